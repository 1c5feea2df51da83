//! Turns a function's syntax into a typed [`tree`](crate::tree), as rustc's type checker does. It runs nothing.

mod assignments;
mod blocks;
mod calls;
mod casts;
mod closures;
mod coercion;
mod control;
mod effects;
mod exprs;
mod formatting;
mod literals;
mod macros;
mod operators;
mod paths;
mod patterns;
mod places;
mod unread;
mod variables;

use crate::resolve::Item;
use crate::syntax::ast;
use crate::text::{Address, Extent, Refusal, Result, Table, Token, keep};
use crate::tree::{Binding, Block, Body, Expr, Kind, Local, Pattern, Typed};
use crate::types::{Head, Site, Solver, Sort, Ty, Types};
use variables::Variables;

/// What the surroundings of an expression say about its type. It is a hint, and proves nothing.
#[derive(Clone, Copy)]
enum Expectation {
    None,
    Type(Ty),
    /// It is cast to this type, or loses its size to it. Only a literal, an array and a closure heed that.
    Cast(Ty),
}

impl Expectation {
    /// For a value that may go behind a pointer to this type.
    fn of_pointee(ty: Ty) -> Self {
        if ty.is_unsized() {
            Self::Cast(ty)
        } else {
            Self::Type(ty)
        }
    }
}

struct Checker {
    solver: Solver,
    site: Site,
    /// In an attribute, what the function's generic parameters stand for.
    generics: Vec<Ty>,
    variables: Variables,
    /// Where the code being checked is written. What a macro adds from elsewhere is blamed on its call.
    home: Extent,
    macro_call: Option<Extent>,
    macro_depth: usize,
    /// How many expressions are being checked at once.
    depth: usize,
    types: usize,
    /// Whether the code so far never ends normally.
    diverges: bool,
    /// The closures that a bound has made no more than a `FnOnce`, and whether rustc surely agrees or it makes no difference.
    once_closures: Table<Address, bool>,
    casts: Vec<casts::Cast>,
    /// Whether the function names itself.
    is_recursive: bool,
    blockers: Vec<Refusal>,
}

/// The body of a function or a constant.
pub fn item(types: &'static Types, item: &'static Item) -> Result<&'static Body> {
    let declared = item.declaration()?;
    match declared.obstacle {
        Some(keyword) if keyword.is("async") => {
            return Err(keyword
                .at
                .refuse("an `async` function cannot be analysed")
                .help("move the arithmetic to a plain function"));
        }
        Some(_) => {
            return Err(item
                .name
                .at
                .refuse(format!("`{}` can change between calls", item.name.text))
                .help("pass it as a parameter"));
        }
        None => {}
    }
    let value = declared.value.as_ref().ok_or_else(|| {
        item.name
            .at
            .refuse(format!("`{}` has no body to analyse", item.name.text))
    })?;
    let mut checker = Checker::new(
        Solver::within(types, Site::of(item)),
        Site::of(item),
        item.at.to(value.at),
    );
    let hidden: Vec<Ty> = types
        .generics(item)
        .opaque
        .iter()
        .map(|_| checker.fresh())
        .collect();
    for index in 0..hidden.len() {
        for &bound in types.opaque_bounds(item, index) {
            checker.solver.require(opened(bound, item, &hidden));
        }
    }
    let output = checker
        .solver
        .normalise(opened(types.declared(item), item, &hidden));
    let mut parameters = Vec::new();
    for (parameter, &ty) in declared.parameters.iter().zip(types.inputs(item)) {
        let ty = checker.solver.normalise(ty);
        parameters.push((
            checker.pattern(&parameter.pattern, ty, Binding::Value),
            checker.typed(ty),
        ));
    }
    let value = checker.returning(value, output);
    Ok(checker.finish(parameters, value, hidden))
}

/// An expression outside any function, of a given type or else of its own.
pub fn constant(
    types: &'static Types,
    site: Site,
    value: &'static ast::Expr,
    ty: Option<Ty>,
) -> &'static Body {
    let mut checker = Checker::new(Solver::concrete(types, site.scope.krate), site, value.at);
    let ty = ty.unwrap_or_else(|| checker.fresh());
    let value = checker.returning(value, ty);
    checker.finish(Vec::new(), value, Vec::new())
}

/// The right side of a `~`, as a function of earlier arguments and of draws, whose types are inferred.
pub fn argument(
    types: &'static Types,
    site: Site,
    generics: &[Ty],
    value: &'static ast::Expr,
    ty: Option<Ty>,
    names: &[(&'static str, Option<Ty>)],
) -> &'static Body {
    let mut checker = Checker::new(Solver::concrete(types, site.scope.krate), site, value.at);
    checker.generics = generics.to_vec();
    let (ty, mut parameters) = (ty.unwrap_or_else(|| checker.fresh()), Vec::new());
    for &(name, ty) in names {
        let ty = ty.unwrap_or_else(|| checker.fresh());
        let local = checker.declare(&Token::word(name, value.at), ty, false);
        parameters.push(checker.parameter(local, ty));
    }
    let value = checker.returning(value, ty);
    // A draw that may be a number or a reference to one is the number.
    for (_, typed) in &parameters {
        checker.solver.settle();
        let operand = checker
            .solver
            .waiting_on(typed.ty)
            .into_iter()
            .find(|&other| checker.solver.is_scalar(other) || other.family().is_some());
        let guess = operand.unwrap_or_else(|| checker.solver.inference.fresh(Sort::Float));
        if checker.solver.inference.is_open(typed.ty) {
            checker.solver.inference.unify(typed.ty, guess);
        }
    }
    checker.finish(parameters, value, Vec::new())
}

/// Within its own function, an `impl Trait` is the type behind it.
fn opened(ty: Ty, function: &'static Item, hidden: &[Ty]) -> Ty {
    match ty.head {
        Head::Opaque(owner, index) if owner == function => hidden[index],
        _ => ty.map(|part| opened(part, function, hidden)),
    }
}

impl Checker {
    fn new(solver: Solver, site: Site, home: Extent) -> Self {
        Self {
            solver,
            site,
            generics: Vec::new(),
            variables: Variables::new(),
            home,
            macro_call: None,
            macro_depth: 0,
            depth: 0,
            types: 0,
            diverges: false,
            once_closures: Table::default(),
            casts: Vec::new(),
            is_recursive: false,
            blockers: Vec::new(),
        }
    }

    fn parameter(&mut self, local: Local, ty: Ty) -> (Pattern, Typed) {
        let typed = self.typed(ty);
        (
            Pattern::Bind {
                local,
                typed,
                binding: Binding::Value,
                inner: None,
            },
            typed,
        )
    }

    fn finish(
        mut self,
        parameters: Vec<(Pattern, Typed)>,
        value: Expr,
        hidden: Vec<Ty>,
    ) -> &'static Body {
        if self.is_recursive && !hidden.is_empty() {
            let reason = keep(
                value
                    .at
                    .refuse("a call of the function itself may decide its `impl` type"),
            );
            hidden
                .iter()
                .for_each(|&ty| self.solver.inference.cast_doubt(ty, reason));
        }
        self.solver.finish();
        self.decide_casts();
        let value = match self.solver.contradiction.take() {
            Some(refusal) => self.unread(value.at, refusal, Vec::new()),
            None => value,
        };
        effects::decide(&mut self.solver, &value);
        let hidden = hidden
            .into_iter()
            .map(|ty| self.solver.inference.resolve(ty))
            .collect();
        keep(Body {
            name: self.site.owner.map_or("", |owner| owner.name.text),
            parameters,
            value,
            slots: self.variables.slots(),
            variables: self.variables.names,
            types: self.types,
            inference: self.solver.inference,
            hidden,
            blockers: self.blockers,
        })
    }

    fn fresh(&mut self) -> Ty {
        self.solver.inference.fresh(Sort::Any)
    }

    fn typed(&mut self, ty: Ty) -> Typed {
        self.is_recursive |=
            matches!(ty.head, Head::Function(item) if Some(item) == self.site.owner);
        self.solver.note_type(ty);
        self.types += 1;
        Typed {
            id: self.types - 1,
            ty,
        }
    }

    fn place_of(&self, at: Extent) -> Extent {
        self.macro_call
            .filter(|_| !self.home.contains(at))
            .unwrap_or(at)
    }

    fn node(&mut self, at: Extent, ty: Ty, kind: Kind) -> Expr {
        Expr {
            at: self.place_of(at),
            typed: self.typed(ty),
            kind,
        }
    }

    /// The expression as a temporary of this type, even where it is a place.
    fn moved(&mut self, expr: Expr, ty: Ty) -> Expr {
        let (at, tail) = (
            expr.at,
            // A function is known by its type.
            Some(Box::new(if let Kind::Function = expr.kind {
                expr
            } else {
                Expr {
                    typed: self.typed(ty),
                    ..expr
                }
            })),
        );
        self.node(
            at,
            ty,
            Kind::Block(Block {
                label: None,
                statements: Vec::new(),
                tail,
                slots: Vec::new(),
            }),
        )
    }

    fn ty(&mut self, written: &'static ast::Type) -> Ty {
        let ty = self.solver.lowering(self.site).ty(written);
        self.instantiated(ty)
    }

    /// A written type, as it is here. The bounds of a struct in it may decide a `_`.
    fn instantiated(&mut self, ty: Ty) -> Ty {
        let ty = ty.with(&self.generics);
        for part in ty.parts().filter(|part| part.has_variables()) {
            if let Head::Data(item) | Head::Projection(item) = part.head {
                self.solver.require_bounds(item, part.arguments);
            }
        }
        self.solver.normalise(ty)
    }

    /// A type of the model of std.
    fn std_type(&self, name: &'static str, arguments: impl Into<Vec<Ty>>) -> Ty {
        Ty::new(Head::Data(self.solver.types.std(name)), arguments)
    }
}
