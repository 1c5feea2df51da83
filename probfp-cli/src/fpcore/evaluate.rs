//! Turns an expression into nodes: variables, branches and calls.

use super::definition::{Definition, Properties};
use super::sexpr::{Datum, MAX_DEPTH, Sexpr, Span};
use super::{Fault, Library, number};
use probfp_core::{Builder, MAX_OPERATIONS, NodeId, Site, TooManyOperations};
use probfp_runtime::{Format, Op, Wide};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// Equal subexpressions are merged, so the count of nodes alone would not bound the work.
const MAX_STEPS: usize = 3 * MAX_OPERATIONS;

/// Refuses an expression that takes this many steps, if they are too many.
pub fn check_steps(steps: usize, span: Span) -> Result<(), Fault> {
    match steps > MAX_STEPS {
        true => Err(Fault::new(span, TooManyOperations.to_string())),
        false => Ok(()),
    }
}

/// What an expression gives.
#[derive(Clone)]
pub enum Value {
    Truth(NodeId),
    Numbers(Array),
}

/// Numbers in row-major order; a single one has no dimensions.
#[derive(Clone)]
pub struct Array {
    pub shape: Rc<[usize]>,
    pub nodes: Rc<[NodeId]>,
}

impl Value {
    pub fn number(node: NodeId) -> Self {
        Self::Numbers(Array {
            shape: Rc::new([]),
            nodes: Rc::new([node]),
        })
    }
}

/// The spans behind the sites of a program.
#[derive(Default)]
pub struct Sites {
    pub spans: Vec<Span>,
    indices: BTreeMap<Span, u32>,
}

impl Sites {
    pub fn at(&mut self, span: Span) -> Site {
        let index = *self.indices.entry(span).or_insert_with(|| {
            self.spans.push(span);
            self.spans.len() as u32 - 1
        });
        Site {
            span: index,
            line: span.start.line as u32,
        }
    }
}

pub struct Evaluator<'a> {
    library: &'a Library,
    pub builder: Builder,
    pub sites: Sites,
    /// The rounding context.
    pub format: Format,
    /// Replaces the `:precision` of each core that is called.
    precision: Option<Format>,
    /// The bindings of each name, innermost last.
    scope: HashMap<&'a str, Vec<Value>>,
    calls: Vec<&'a str>,
    depth: usize,
    steps: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(library: &'a Library, format: Format, precision: Option<Format>) -> Self {
        Self {
            library,
            builder: Builder::default(),
            sites: Sites::default(),
            format,
            precision,
            scope: HashMap::new(),
            calls: Vec::new(),
            depth: 0,
            steps: 0,
        }
    }

    pub fn bind(&mut self, name: &'a str, value: Value) {
        self.scope.entry(name).or_default().push(value);
    }

    pub fn unbind(&mut self, name: &'a str) {
        self.scope.entry(name).or_default().pop();
    }

    pub fn bound(&self, name: &str) -> Option<Value> {
        self.scope.get(name)?.last().cloned()
    }

    /// Adds a node that was written at `span`.
    pub fn build(
        &mut self,
        span: Span,
        add: impl FnOnce(&mut Builder, Site) -> Result<NodeId, TooManyOperations>,
    ) -> Result<NodeId, Fault> {
        self.spend(1, span)?;
        add(&mut self.builder, self.sites.at(span))
            .map_err(|error| Fault::new(span, error.to_string()))
    }

    /// Counts work against the limit.
    pub fn spend(&mut self, steps: usize, span: Span) -> Result<(), Fault> {
        self.steps += steps;
        check_steps(self.steps, span)
    }

    pub fn literal(&mut self, exact: Wide, format: Format, span: Span) -> Result<NodeId, Fault> {
        self.build(span, |builder, site| builder.literal(exact, format, site))
    }

    pub fn apply(
        &mut self,
        op: Op,
        operands: &[NodeId],
        format: Format,
        span: Span,
    ) -> Result<NodeId, Fault> {
        self.build(span, |builder, site| {
            builder.apply(op, operands, format, site)
        })
    }

    /// Runs `inner` on the path where `condition` is `taken`.
    pub fn in_branch<T>(
        &mut self,
        (condition, taken): (NodeId, bool),
        span: Span,
        inner: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let outer = self.builder.guard();
        let guard = self.build(span, |builder, site| builder.branch(condition, taken, site))?;
        self.builder.set_guard(Some(guard));
        let result = inner(self);
        self.builder.set_guard(outer);
        result
    }

    pub fn value(&mut self, form: &'a Sexpr) -> Result<Value, Fault> {
        self.spend(1, form.span)?;
        if self.depth == MAX_DEPTH {
            return Err(Fault::new(
                form.span,
                format!("expressions and calls nest more than {MAX_DEPTH} deep"),
            ));
        }
        self.depth += 1;
        let value = match (&form.datum, form.application()) {
            (Datum::Atom(atom), _) => self.atom(atom, form.span),
            (_, Some((head, rest))) => self.application(head, rest, form),
            _ => Err(Fault::new(
                form.span,
                "expected a number, a variable or `(operation …)`",
            )),
        };
        self.depth -= 1;
        value
    }

    pub fn number(&mut self, form: &'a Sexpr) -> Result<NodeId, Fault> {
        match self.value(form)? {
            Value::Numbers(Array { shape, nodes }) if shape.is_empty() => Ok(nodes[0]),
            Value::Numbers(_) => Err(Fault::new(form.span, "expected a number, found an array")),
            Value::Truth(_) => Err(Fault::new(
                form.span,
                "expected a number, found a truth value",
            )),
        }
    }

    pub fn truth(&mut self, form: &'a Sexpr) -> Result<NodeId, Fault> {
        match self.value(form)? {
            Value::Truth(node) => Ok(node),
            Value::Numbers(_) => Err(Fault::new(form.span, "expected a truth value")),
        }
    }

    pub fn numbers(&mut self, form: &'a Sexpr) -> Result<Array, Fault> {
        match self.value(form)? {
            Value::Numbers(array) => Ok(array),
            Value::Truth(_) => Err(Fault::new(
                form.span,
                "expected numbers, found a truth value",
            )),
        }
    }

    fn atom(&mut self, atom: &str, span: Span) -> Result<Value, Fault> {
        if let Some(value) = self.bound(atom) {
            return Ok(value);
        }
        if let "TRUE" | "FALSE" = atom {
            return self
                .build(span, |builder, site| builder.truth(atom == "TRUE", site))
                .map(Value::Truth);
        }
        let exact = match number::is_numeral(atom) {
            true => number::parse(atom).ok_or("a number within the range of binary64"),
            false => number::constant(atom).ok_or("a variable or a constant"),
        };
        let exact = exact.map_err(|kind| Fault::new(span, format!("`{atom}` is not {kind}")))?;
        self.literal(exact, self.format, span).map(Value::number)
    }

    fn application(
        &mut self,
        head: &'a str,
        rest: &'a [Sexpr],
        form: &'a Sexpr,
    ) -> Result<Value, Fault> {
        let span = form.span;
        let expected = |shape: &str| Err(Fault::new(span, format!("expected `({head} {shape})`")));
        match (head, rest) {
            ("if", [condition, yes, no]) => self.branch(condition, yes, no, span),
            ("if", _) => expected("condition then else"),
            ("let" | "let*", [bindings, body]) => self.let_form(head, bindings, body),
            ("let" | "let*", _) => expected("([name value] …) body"),
            ("!", _) => match Properties::split(rest) {
                (properties, [inner]) => self.in_format(properties.format(None)?, inner),
                _ => expected(":property value … expression"),
            },
            ("digits", _) => self.digits(rest, span),
            ("array", _) => self.array(rest, span),
            ("ref", [array, indices @ ..]) => self.element(array, indices),
            ("ref", []) => expected("array index …"),
            ("dim" | "size", _) => self.measure(head, rest, span),
            ("while" | "while*", _) => match rest.try_into() {
                Ok(parts) => self.while_loop(head, parts, span),
                Err(_) => expected("condition ([name first next] …) body"),
            },
            ("for" | "for*" | "tensor*", [indices, variables, body]) => {
                self.counted_loop(head, (indices, Some(variables)), body, span)
            }
            ("for" | "for*" | "tensor*", _) => {
                expected("([index count] …) ([name first next] …) body")
            }
            ("tensor", [indices, body]) => self.counted_loop(head, (indices, None), body, span),
            ("tensor", _) => expected("([index count] …) element"),
            _ if self.library.by_identifier.contains_key(head) => self.call(head, rest, span),
            // Herbie writes `(PI)`.
            (_, []) if number::constant(head).is_some() => self.atom(head, span),
            _ => self.operation(head, rest, span),
        }
    }

    fn in_format(&mut self, format: Option<Format>, form: &'a Sexpr) -> Result<Value, Fault> {
        let outer = self.format;
        self.format = format.unwrap_or(outer);
        let value = self.value(form);
        self.format = outer;
        value
    }

    fn digits(&mut self, parts: &[Sexpr], span: Span) -> Result<Value, Fault> {
        let exact = match parts.iter().map(Sexpr::atom).collect::<Vec<_>>()[..] {
            [Some(significand), Some(exponent), Some(base)] => {
                number::digits(significand, exponent, base)
            }
            _ => None,
        };
        let message = "expected `(digits significand exponent base)`: integers, for a value within the range of binary64";
        self.literal(
            exact.ok_or_else(|| Fault::new(span, message))?,
            self.format,
            span,
        )
        .map(Value::number)
    }

    fn branch(
        &mut self,
        condition: &'a Sexpr,
        yes: &'a Sexpr,
        no: &'a Sexpr,
        span: Span,
    ) -> Result<Value, Fault> {
        let condition = self.truth(condition)?;
        // In a loop, the other side may have an index that is out of range.
        if let Some(holds) = self.builder.certain(condition) {
            return self.value(if holds == 0.0 { no } else { yes });
        }
        let yes = self.in_branch((condition, true), span, |this| this.value(yes))?;
        let no = self.in_branch((condition, false), span, |this| this.value(no))?;
        self.either(condition, yes, no, span)
    }

    pub fn either(
        &mut self,
        condition: NodeId,
        yes: Value,
        no: Value,
        span: Span,
    ) -> Result<Value, Fault> {
        match (yes, no) {
            (Value::Truth(yes), Value::Truth(no)) => {
                self.select(condition, yes, no, span).map(Value::Truth)
            }
            (
                Value::Numbers(Array { shape, nodes: yes }),
                Value::Numbers(Array {
                    shape: other,
                    nodes: no,
                }),
            ) if shape == other => {
                let nodes = yes
                    .iter()
                    .zip(&*no)
                    .map(|(&yes, &no)| self.select(condition, yes, no, span));
                Ok(Value::Numbers(Array {
                    shape,
                    nodes: nodes.collect::<Result<_, _>>()?,
                }))
            }
            _ => Err(Fault::new(
                span,
                "the two ways through this give different types",
            )),
        }
    }

    /// `if` does not round, so its result has a format that holds both sides.
    pub fn select(
        &mut self,
        condition: NodeId,
        yes: NodeId,
        no: NodeId,
        span: Span,
    ) -> Result<NodeId, Fault> {
        let formats = [yes, no].map(|node| self.builder.node(node).format);
        let holds_both = |wide: &Format| formats.iter().all(|&narrow| wide.contains(narrow));
        let format = formats.into_iter().find(holds_both).unwrap_or(Format::F64);
        let yes = self.apply(Op::Cast, &[yes], format, span)?;
        let no = self.apply(Op::Cast, &[no], format, span)?;
        self.apply(Op::Select, &[condition, yes, no], format, span)
    }

    fn call(&mut self, name: &'a str, operands: &'a [Sexpr], span: Span) -> Result<Value, Fault> {
        let library = self.library;
        let form = &library.forms[library.by_identifier[name]];
        self.spend(form.list().map_or(0, <[_]>::len), span)?;
        let callee = Definition::read(form)?;
        if self.calls.contains(&name) {
            return Err(Fault::new(
                span,
                format!("`{name}` is recursive, which is not supported"),
            ));
        }
        if operands.len() != callee.arguments.len() {
            return Err(Fault::new(
                span,
                format!("`{name}` takes {} argument(s)", callee.arguments.len()),
            ));
        }
        let format = callee.properties.format(self.precision)?;
        let mut scope = HashMap::new();
        for (argument, operand) in callee.arguments.iter().zip(operands) {
            let value = self.value(operand)?;
            scope.insert(
                argument.name,
                vec![self.rounded(value, argument.format.or(format), argument.span)?],
            );
        }
        let outer = std::mem::replace(&mut self.scope, scope);
        self.calls.push(name);
        let value = self.in_format(format, callee.body)?;
        self.calls.pop();
        self.scope = outer;
        self.rounded(value, Some(self.format), span)
    }

    fn rounded(
        &mut self,
        value: Value,
        format: Option<Format>,
        span: Span,
    ) -> Result<Value, Fault> {
        let (Value::Numbers(Array { shape, nodes }), Some(format)) = (&value, format) else {
            return Ok(value);
        };
        let nodes = nodes
            .iter()
            .map(|&node| self.apply(Op::Cast, &[node], format, span));
        Ok(Value::Numbers(Array {
            shape: shape.clone(),
            nodes: nodes.collect::<Result<_, _>>()?,
        }))
    }
}
