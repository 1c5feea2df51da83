//! `let`, and the loops that update its variables: `while`, `for` and `tensor`.

use super::Fault;
use super::definition::variable;
use super::evaluate::{Evaluator, Value};
use super::sexpr::{Sexpr, Span};
use probfp_core::{Doubt, MAX_OPERATIONS, Unrolling};
use probfp_runtime::Format;

/// Names with what gives them their values.
struct Bindings<'a> {
    /// Each name, and the expressions after it.
    rows: Vec<(&'a str, &'a [Sexpr])>,
    /// Whether each sees the new values of those before it, as in `let*`.
    is_sequential: bool,
}

impl<'a> Bindings<'a> {
    /// `shape` is that of one row, as in `name first next`.
    fn read(head: &str, list: &'a Sexpr, shape: &str) -> Result<Self, Fault> {
        let malformed = |form: &Sexpr| {
            Fault::new(
                form.span,
                format!("expected bindings such as `([{shape}] …)`"),
            )
        };
        let row = |form: &'a Sexpr| match form.list() {
            Some([name, rest @ ..]) if 1 + rest.len() == shape.split(' ').count() => {
                Ok((variable(name)?, rest))
            }
            _ => Err(malformed(form)),
        };
        let rows = list.list().ok_or_else(|| malformed(list))?;
        Ok(Self {
            rows: rows.iter().map(row).collect::<Result<_, _>>()?,
            is_sequential: head.ends_with('*'),
        })
    }

    fn of_loop(head: &str, list: Option<&'a Sexpr>) -> Result<Self, Fault> {
        let none = Self {
            rows: Vec::new(),
            is_sequential: false,
        };
        list.map_or(Ok(none), |list| Self::read(head, list, "name first next"))
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(|&(name, _)| name)
    }
}

impl<'a> Evaluator<'a> {
    pub fn let_form(
        &mut self,
        head: &str,
        list: &'a Sexpr,
        body: &'a Sexpr,
    ) -> Result<Value, Fault> {
        let bindings = Bindings::read(head, list, "name value")?;
        self.within(&bindings, |this| this.value(body))
    }

    /// Each pass that data decides leaves a select, as an `if` would.
    pub fn while_loop(
        &mut self,
        head: &str,
        [condition, list, body]: &'a [Sexpr; 3],
        span: Span,
    ) -> Result<Value, Fault> {
        let variables = Bindings::of_loop(head, Some(list))?;
        self.within(&variables, |this| {
            let (mut unrolling, mut exits) = (Unrolling::default(), Vec::new());
            loop {
                let holds = this.truth(condition)?;
                match this.builder.certain(holds) {
                    Some(0.0) => break,
                    Some(_) => {}
                    None => {
                        exits.push((this.builder.guard(), holds, this.current(&variables)));
                        let guard =
                            this.build(span, |builder, site| builder.branch(holds, true, site))?;
                        this.builder.set_guard(Some(guard));
                        unrolling.passes += 1;
                        if unrolling.passes > Unrolling::MOST_PASSES {
                            let most = Unrolling::MOST_PASSES;
                            let message = format!(
                                "some calls make more than {most} passes through this loop"
                            );
                            return Err(Fault::new(condition.span, message));
                        }
                        if !unrolling.goes_on(this.builder.is_rare(guard)) {
                            this.build(span, |builder, site| {
                                builder.give_up(Doubt::UnfinishedLoop, site).map(|()| guard)
                            })?;
                            break;
                        }
                    }
                }
                this.assign(&variables, 1, Self::rebind)?;
            }
            for (guard, holds, before) in exits.into_iter().rev() {
                this.builder.set_guard(guard);
                let pairs = this.current(&variables).into_iter().zip(before);
                for (name, (after, before)) in variables.names().zip(pairs) {
                    let value = this.either(holds, after, before, span)?;
                    this.rebind(name, value);
                }
            }
            this.value(body)
        })
    }

    /// `for` gives its body after the last pass, and `tensor` gives that of every pass.
    pub fn counted_loop(
        &mut self,
        head: &str,
        (indices, list): (&'a Sexpr, Option<&'a Sexpr>),
        body: &'a Sexpr,
        span: Span,
    ) -> Result<Value, Fault> {
        let (indices, variables) = (
            Bindings::read("", indices, "index count")?,
            Bindings::of_loop(head, list)?,
        );
        let counts = indices
            .rows
            .iter()
            .map(|(_, count)| self.index(&count[0], MAX_OPERATIONS, "count"));
        let counts: Vec<usize> = counts.collect::<Result<_, _>>()?;
        let passes = counts
            .iter()
            .fold(1, |passes: usize, &count| passes.saturating_mul(count));
        self.spend(passes.min(usize::MAX / 2), span)?;
        self.within(&variables, |this| {
            let mut elements = Vec::new();
            for pass in 0..passes {
                let mut stride = passes;
                for (name, count) in indices.names().zip(&counts) {
                    stride /= count;
                    let index = (pass / stride % count) as f64;
                    let format = if this.format.round(index) == index {
                        this.format
                    } else {
                        Format::F64
                    };
                    let index = this.literal(index.into(), format, span)?;
                    this.bind(name, Value::number(index));
                }
                this.assign(&variables, 1, Self::rebind)?;
                if head.starts_with("tensor") {
                    elements.push((this.numbers(body)?, body.span));
                }
                indices.names().for_each(|name| this.unbind(name));
            }
            match head.starts_with("tensor") {
                true => this.stack(elements, &counts, span),
                false => this.value(body),
            }
        })
    }

    /// Runs `inner` with the names bound to their first values.
    fn within(
        &mut self,
        bindings: &Bindings<'a>,
        inner: impl FnOnce(&mut Self) -> Result<Value, Fault>,
    ) -> Result<Value, Fault> {
        self.assign(bindings, 0, Self::bind)?;
        let value = inner(self);
        bindings.names().for_each(|name| self.unbind(name));
        value
    }

    /// Gives each name the value of the expression in this column of its row.
    fn assign(
        &mut self,
        bindings: &Bindings<'a>,
        column: usize,
        set: fn(&mut Self, &'a str, Value),
    ) -> Result<(), Fault> {
        let mut pending = Vec::new();
        for &(name, forms) in &bindings.rows {
            let value = self.value(&forms[column])?;
            match bindings.is_sequential {
                true => set(self, name, value),
                false => pending.push((name, value)),
            }
        }
        pending
            .into_iter()
            .for_each(|(name, value)| set(self, name, value));
        Ok(())
    }

    fn rebind(&mut self, name: &'a str, value: Value) {
        self.unbind(name);
        self.bind(name, value);
    }

    fn current(&self, bindings: &Bindings<'a>) -> Vec<Value> {
        bindings
            .names()
            .filter_map(|name| self.bound(name))
            .collect()
    }
}
