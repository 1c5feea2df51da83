//! Checks expressions, and those that build arrays, tuples and structs.

use super::{Checker, Expectation};
use crate::limits::EVALUATION_DEPTH;
use crate::syntax::ItemKind;
use crate::syntax::ast::{self, ExprKind as E, Path};
use crate::text::{Extent, Result, Token};
use crate::tree::{Expr, Kind};
use crate::types::{Head, Ty};

impl Checker {
    pub(super) fn expr(&mut self, written: &'static ast::Expr, expected: Expectation) -> Expr {
        let outer = std::mem::replace(&mut self.solver.at, written.at);
        self.solver.at = self.place_of(written.at);
        self.depth += 1;
        let checked = match self.depth > EVALUATION_DEPTH {
            true => {
                let refusal = written
                    .at
                    .refuse("expressions and macros nest too deeply here");
                let parts = self.reach_of_unread(written.at, |_| true, true);
                Ok(self.unread(
                    written.at,
                    refusal.help("name the inner parts with `let`"),
                    parts,
                ))
            }
            false => self.expr_kind(written, expected),
        };
        self.depth -= 1;
        self.solver.at = outer;
        let expr = checked.unwrap_or_else(|refusal| self.unread(written.at, refusal, Vec::new()));
        self.diverges |= expr.ty().head == Head::Never;
        expr
    }

    /// An expression about whose type nothing is said.
    pub(super) fn free(&mut self, written: &'static ast::Expr) -> Expr {
        self.expr(written, Expectation::None)
    }

    /// An expression that is coerced to a type.
    pub(super) fn expr_as(&mut self, written: &'static ast::Expr, ty: Ty) -> Expr {
        let expr = self.expr(written, Expectation::Type(ty));
        self.coerce(expr, ty)
    }

    /// The expected type, if its head is known.
    pub(super) fn hint(&mut self, expected: Expectation) -> Option<Ty> {
        let Expectation::Type(ty) = expected else {
            return None;
        };
        Some(self.solver.structure(ty)).filter(|&ty| {
            !self.solver.inference.is_open(ty) && !matches!(ty.head, Head::Unknown(_))
        })
    }

    /// The type that each way out of a loop or a labelled block is coerced to.
    pub(super) fn target(&mut self, expected: Expectation) -> Ty {
        match expected {
            Expectation::Type(ty) if ty.doubt().is_none() => ty,
            _ => self.fresh(),
        }
    }

    fn expr_kind(&mut self, written: &'static ast::Expr, expected: Expectation) -> Result<Expr> {
        let at = written.at;
        Ok(match &written.kind {
            E::Literal(token) => self.literal(token, expected)?,
            E::Path(path) => self.value_path(path)?,
            E::Grouped(inner) => {
                let inner = self.expr(inner, expected);
                // Invisible brackets leave their contents' place as it is.
                if at.text().starts_with('(') && self.home.contains(at) {
                    Expr { at, ..inner }
                } else {
                    inner
                }
            }
            E::Negate(operand) => self.unary(at, operand, true, expected),
            E::Not(operand) => self.unary(at, operand, false, expected),
            E::Deref(operand) => self.deref_expr(at, operand),
            E::Borrow {
                is_mutable,
                is_raw,
                operand,
            } => self.borrow_expr(at, operand, *is_mutable, *is_raw, expected),
            E::Binary(operator, left, right) => self.binary(at, *operator, left, right),
            E::And(left, right) => self.logical(at, Kind::And, left, right),
            E::Or(left, right) => self.logical(at, Kind::Or, left, right),
            E::Assign(None, target, value) => self.assignment(at, target, value),
            E::Assign(Some(operator), target, value) => self.update(at, *operator, target, value),
            E::Cast(operand, ty) => self.cast(at, operand, ty, expected),
            E::Array(items) => self.array(at, items, expected),
            E::Repeat(item, length) => self.repeat(at, item, length, expected),
            E::Tuple(items) => self.tuple(at, items, expected),
            E::Struct { path, fields, rest } => {
                self.struct_expr(at, path, fields, rest.as_deref(), expected)
            }
            E::Field(base, name) => self.field(at, base, name),
            E::Index(base, index) => self.index(at, base, index),
            E::Range {
                start,
                end,
                is_inclusive,
            } => self.range(
                at,
                start.as_deref(),
                end.as_deref(),
                *is_inclusive,
                expected,
            ),
            E::Call(callee, arguments) => self.call(at, callee, arguments, expected),
            E::Method(receiver, segment, arguments) => {
                self.method_call(at, receiver, segment, arguments, expected)
            }
            E::Closure(closure) => self.closure(at, closure, expected),
            E::Block(block, label) => self.block(block, *label, expected),
            E::Macro(call) => self.macro_expr(call, None, expected),
            E::Discard => return Err(at.refuse("expected a value")),
            E::Async(tokens) => {
                let refusal = at.refuse("`async` code cannot be analysed");
                self.unread_tokens(
                    at,
                    refusal.help("move the arithmetic to a plain function"),
                    tokens,
                )
            }
            _ => self.control(written, expected)?,
        })
    }

    /// Expressions that have one type.
    fn alike(
        &mut self,
        items: impl IntoIterator<Item = &'static ast::Expr>,
        expected: Expectation,
    ) -> (Ty, Vec<Expr>) {
        let (mut merge, first) = (self.merging(expected), self.target(expected));
        for item in items {
            let item = self.expr(item, Expectation::Type(merge.so_far().unwrap_or(first)));
            self.merge(&mut merge, item);
        }
        self.merged(merge)
    }

    fn element_hint(&mut self, expected: Expectation) -> Expectation {
        self.hint(expected)
            .and_then(Ty::element)
            .map_or(Expectation::None, Expectation::Type)
    }

    pub(super) fn array(
        &mut self,
        at: Extent,
        items: &'static [ast::Expr],
        expected: Expectation,
    ) -> Expr {
        let element = match expected {
            Expectation::Cast(ty) => self.element_hint(Expectation::Type(ty)),
            _ => self.element_hint(expected),
        };
        let (ty, items) = self.alike(items, element);
        let ty = if items.is_empty() { self.fresh() } else { ty };
        self.node(
            at,
            Ty::new(
                Head::Array,
                [ty, Ty::plain(Head::Constant(items.len() as i128))],
            ),
            Kind::Array(items),
        )
    }

    fn repeat(
        &mut self,
        at: Extent,
        item: &'static ast::Expr,
        length: &'static ast::Expr,
        expected: Expectation,
    ) -> Expr {
        let (element, length) = (
            self.element_hint(expected),
            self.solver
                .lowering(self.site)
                .constant(length, Ty::usize()),
        );
        let (ty, mut items) = self.alike([item], element);
        let kind = Kind::Repeat(Box::new(items.remove(0)));
        self.node(at, Ty::new(Head::Array, [ty, length]), kind)
    }

    fn tuple(&mut self, at: Extent, items: &'static [ast::Expr], expected: Expectation) -> Expr {
        let hints = self
            .hint(expected)
            .filter(|hint| hint.head == Head::Tuple)
            .map_or(&[][..], |hint| hint.arguments);
        let (mut types, mut checked) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            let hint = hints.get(index).copied();
            let item = self.expr(item, hint.map_or(Expectation::None, Expectation::Type));
            let coerced = match hint {
                Some(hint) if hint.doubt().is_none() => self.try_coerce(item, hint),
                _ => Err(item),
            };
            let (ty, item) = coerced.map_or_else(
                |item| (item.ty(), item),
                |item| (hint.unwrap_or(item.ty()), item),
            );
            types.push(ty);
            checked.push(item);
        }
        self.node(at, Ty::new(Head::Tuple, types), Kind::Tuple(checked))
    }

    fn struct_expr(
        &mut self,
        at: Extent,
        path: &'static Path,
        fields: &'static [(Token, ast::Expr)],
        rest: Option<&'static ast::Expr>,
        expected: Expectation,
    ) -> Expr {
        let (ty, variant, types) = match self.constructor(path).and_then(|(ty, variant)| {
            Ok((
                ty,
                variant,
                self.named_fields(ty, variant, fields.iter().map(|(name, _)| name))?,
            ))
        }) {
            Ok(found) => found,
            Err(refusal) => {
                let parts = fields
                    .iter()
                    .map(|(_, value)| value)
                    .chain(rest)
                    .map(|value| self.free(value))
                    .collect();
                return self.unread(at, refusal, parts);
            }
        };
        let hint = self.input_hints(&[ty], ty, expected)[0];
        self.solver.inference.unify(ty, hint);
        let values = fields
            .iter()
            .zip(types)
            .map(|((_, value), (index, ty))| (index, self.argument(value, ty, ty)))
            .collect();
        let rest = rest.map(|rest| Box::new(self.expr_as(rest, ty)));
        match (ty.head, values) {
            // A union holds the field that was written, as if that were a variant.
            (Head::Data(item), values) if item.kind == ItemKind::Union => {
                let values: Vec<(usize, Expr)> = values;
                let variant = values.first().map_or(0, |&(index, _)| index);
                self.node(
                    at,
                    ty,
                    Kind::Struct {
                        variant,
                        fields: values.into_iter().map(|(_, value)| (0, value)).collect(),
                        rest,
                    },
                )
            }
            (_, fields) => self.node(
                at,
                ty,
                Kind::Struct {
                    variant,
                    fields,
                    rest,
                },
            ),
        }
    }

    /// The index and the type of each of a variant's fields that is named.
    pub(super) fn named_fields<'a>(
        &mut self,
        ty: Ty,
        variant: usize,
        names: impl Iterator<Item = &'a Token>,
    ) -> Result<Vec<(usize, Ty)>> {
        let Head::Data(item) = ty.head else {
            return Err(self.solver.at.refuse("expected a struct or a variant"));
        };
        let (declared, types) = (
            &item.declaration()?.variants[variant],
            self.solver.types.fields(item, variant),
        );
        let field = |name: &Token| {
            let index = declared
                .field(name.text)
                .ok_or_else(|| name.at.refuse(format!("there is no field `{}`", name.text)))?;
            Ok((
                index,
                self.solver
                    .normalise(types.get(index).unwrap_or(&types[0]).with(ty.arguments)),
            ))
        };
        names.map(field).collect()
    }

    fn range(
        &mut self,
        at: Extent,
        start: Option<&'static ast::Expr>,
        end: Option<&'static ast::Expr>,
        is_inclusive: bool,
        expected: Expectation,
    ) -> Expr {
        let name = match (start, end, is_inclusive) {
            (Some(_), Some(_), false) => "Range",
            (Some(_), Some(_), true) => "RangeInclusive",
            (Some(_), None, _) => "RangeFrom",
            (None, Some(_), false) => "RangeTo",
            (None, Some(_), true) => "RangeToInclusive",
            (None, None, _) => "RangeFull",
        };
        let element = self.fresh();
        let ends: Vec<_> = start.into_iter().chain(end).collect();
        let ty = self.std_type(name, &[element][..ends.len().min(1)]);
        let hint = self.input_hints(&[element], ty, expected)[0];
        let fields = ends
            .into_iter()
            .map(|end| self.argument(end, element, hint))
            .enumerate()
            .collect();
        self.node(
            at,
            ty,
            Kind::Struct {
                variant: 0,
                fields,
                rest: None,
            },
        )
    }
}
