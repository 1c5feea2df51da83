//! Runs the annotated function on its planned arguments.

use super::parts::bound_names;
use super::scalars::drawable;
use super::{Arguments, Formula, Plan, Reference, blockers};
use crate::attribute::Attribute;
use crate::eval::{
    self, Flow, Found, Instance, Keeping, Machine, Precision, Results, Sites, Sought, TRUE, Truth,
    Value, concrete, types,
};
use crate::resolve::Item;
use crate::text::{Extent, Result};
use crate::types::{Head, Ty};
use probfp_core::{Input, NodeId, Output, Program};
use probfp_runtime::Format;
use std::rc::Rc;

/// What holds some outputs.
#[derive(Clone, Copy)]
pub enum Holder {
    Returned,
    /// What the parameter with this index points to.
    Parameter(usize),
    /// What a `&mut` within an argument points to.
    Inner,
}

/// Where the outputs are.
pub type Places = Vec<(Holder, Found)>;

/// A function as a graph.
pub struct Evaluation {
    pub program: Program,
    pub sites: Sites,
    pub results: Places,
    /// Where those of the reference are, if they follow among the outputs.
    pub reference_results: Places,
    /// The variables that `keep` can name.
    pub variables: Vec<String>,
    pub steps: usize,
}

/// How a function is run.
#[derive(Clone, Default)]
pub struct Setting {
    pub precision: Precision,
    pub keep: Vec<String>,
    pub reference: Option<Reference>,
    /// Whether the reference's results are outputs too, for a test to compare, rather than what error is measured from.
    pub shows_reference: bool,
}

struct Run<'a> {
    machine: &'a mut Machine,
    attribute: &'a Attribute,
    shared: Vec<Value>,
    has_formula: bool,
    /// The fixed numbers that are past the normal range of their format, each with its parameter.
    extremes: Vec<(Extent, Ty, f64)>,
    /// The index of each parameter that holds a `&mut`, that reference with its type, and what it led to before the call.
    lent: Vec<(usize, Value, Ty, Value)>,
    parameter: usize,
}

pub fn evaluate(
    function: &'static Item,
    at: Extent,
    attribute: &Attribute,
    arguments: &Arguments,
    setting: &Setting,
) -> Result<Evaluation> {
    let instance = Instance::new(
        eval::body(function)?,
        arguments.generics.clone(),
        function.krate(),
    );
    let mut machine = Machine::new(function.krate(), setting.precision, [at, function.at]);
    if setting.precision.format.is_some() {
        machine.keeping = Keeping::new(instance.body, setting.keep.clone());
    }
    let ran = machine
        .run(|machine| Run::new(machine, attribute).call(function, instance, arguments, setting));
    let variables = std::mem::take(&mut machine.keeping.variables);
    let (([results, reference_results], outputs), steps) = (
        ran.map_err(|refusal| blockers::with_others(refusal, instance))?,
        machine.steps,
    );
    let (program, sites) = machine.finish(function.name.text, outputs);
    Ok(Evaluation {
        program,
        sites,
        results,
        reference_results,
        variables,
        steps,
    })
}

impl<'a> Run<'a> {
    fn new(machine: &'a mut Machine, attribute: &'a Attribute) -> Self {
        Self {
            machine,
            attribute,
            shared: Vec::new(),
            has_formula: false,
            extremes: Vec::new(),
            lent: Vec::new(),
            parameter: 0,
        }
    }

    fn call(
        mut self,
        function: &'static Item,
        instance: &'static Instance,
        arguments: &Arguments,
        setting: &Setting,
    ) -> Flow<([Places; 2], Vec<Output>)> {
        let parameters = &function.declaration()?.parameters;
        for (name, _, plan) in &arguments.shared {
            self.machine.here = parameters
                .iter()
                .find(|parameter| name.starts_with(parameter.pattern.at.text()))
                .map_or(function.name.at, |parameter| parameter.at);
            let root = name.split(['.', '[']).next().unwrap_or(name);
            let value = self.bound_value(root, plan, name)?;
            self.shared.push(value);
        }
        let mut values = Vec::new();
        for (index, (parameter, (_, plan))) in
            parameters.iter().zip(&arguments.parameters).enumerate()
        {
            (self.machine.here, self.parameter) = (parameter.at, index);
            values.push(self.value(plan, "_")?);
        }
        if self.has_formula {
            self.machine
                .end_arguments(&values, self.attribute.contract.exact_inputs)?;
        }
        // An argument raises no event unless it is drawn, but a weight that is lost must count.
        for (at, ty, value) in std::mem::take(&mut self.extremes) {
            self.machine.here = at;
            self.machine.float_literal(value.into(), ty)?;
        }
        self.machine.here = function.name.at;
        let start = (self.machine.start(), values.clone());
        let (returned, output) = (
            self.machine.enter(instance, values)?,
            concrete(
                types().declared(function).with(&arguments.generics),
                function.krate(),
            ),
        );
        self.machine.here = function
            .declaration()?
            .ty
            .as_ref()
            .map_or(function.name.at, |ty| ty.at);
        let (places, Results { mut outputs, .. }) =
            self.results(function, returned.clone(), output, arguments)?;
        self.machine.forget(returned, output)?;
        self.machine.check_all_dropped()?;
        for (pattern, _) in instance
            .body
            .parameters
            .iter()
            .filter(|_| setting.precision.format.is_some())
        {
            self.machine.note_variables(instance, pattern);
        }
        let Some(reference) = setting.reference else {
            return Ok(([places, Vec::new()], outputs));
        };

        let ((callee, output), here) =
            (reference.instance(function, arguments)?, self.machine.here);
        self.machine.here = reference.at;
        let (attribute, lent) = (self.attribute, self.lent);
        let (more, expected) = self.machine.again(start.0, |machine| {
            let returned = machine.enter(callee, start.1)?;
            Run {
                lent,
                ..Run::new(machine, attribute)
            }
            .results(function, returned, output, arguments)
            .map(|(places, results)| (places, results.outputs))
        })?;
        if expected.len() != outputs.len() {
            let counts = format!(
                "the reference gives {} numbers, and the function {}",
                expected.len(),
                outputs.len()
            );
            return Err(reference
                .at
                .refuse(counts)
                .remedy("give one for each, in the same order")
                .into());
        }
        check_pairs([(&places, &outputs), (&more, &expected)], reference.at)?;
        self.machine.here = here;
        if setting.shows_reference {
            outputs.extend(expected);
        } else {
            for (result, expected) in outputs.iter_mut().zip(&expected) {
                result.node = self.machine.against(result, expected)?;
            }
        }
        Ok(([places, more], outputs))
    }

    fn no_results(&self) -> Results<'a> {
        Results {
            contract: &self.attribute.contract,
            outputs: Vec::new(),
            skips_integers: false,
        }
    }

    /// The numbers that are returned, or if there can be none, those that have changed behind a `&mut`.
    fn results(
        &mut self,
        function: &'static Item,
        returned: Value,
        output: Ty,
        arguments: &Arguments,
    ) -> Flow<(Places, Results<'a>)> {
        let success = if output.is_std("Result") {
            output.arguments[0]
        } else {
            output
        };
        let parameters = &function.declaration()?.parameters;
        for skips_integers in [true, false]
            .into_iter()
            .filter(|_| !self.machine.holds_number(success, &mut Vec::new()))
            .collect::<Vec<_>>()
        {
            let (mut results, mut found) = (
                Results {
                    skips_integers,
                    ..self.no_results()
                },
                Vec::new(),
            );
            for (index, reference, ty, before) in &self.lent {
                let mut names = Vec::new();
                bound_names(&parameters[*index].pattern, &mut names);
                let path = names
                    .first()
                    .filter(|_| self.lent.len() > 1)
                    .map_or_else(String::new, |name| format!("({name})"));
                self.machine.here = parameters[*index].at;
                let within = self.machine.find_results(
                    reference.clone(),
                    Sought {
                        ty: *ty,
                        path: &path,
                        before: Some(before),
                        guard: TRUE,
                    },
                    &mut results,
                )?;
                let is_direct = matches!(
                    arguments.parameters[*index].0.head,
                    Head::Reference(true) | Head::Pointer(true)
                );
                found.extend(within.map(|within| {
                    (
                        if is_direct {
                            Holder::Parameter(*index)
                        } else {
                            Holder::Inner
                        },
                        within,
                    )
                }));
            }
            if !found.is_empty() {
                return Ok((found, results));
            }
        }
        let mut results = self.no_results();
        let found = self.machine.find_results(
            returned,
            Sought {
                ty: output,
                path: "",
                before: None,
                guard: TRUE,
            },
            &mut results,
        )?;
        Ok((
            found
                .map(|found| (Holder::Returned, found))
                .into_iter()
                .collect(),
            results,
        ))
    }

    fn value(&mut self, plan: &Plan, name: &str) -> Flow<Value> {
        self.machine.spend(1)?;
        Ok(match plan {
            Plan::Draw(ty, law) => self.draw(*ty, *law, name.to_owned())?,
            Plan::Whole(ty, value) => self.machine.integer(*value, *ty)?,
            Plan::Fixed(ty, value) => self.fixed(*ty, *value)?,
            Plan::Absent(_, reason) => Value::Unknown(Rc::new(reason.clone())),
            Plan::List(_, runs) => {
                let elements = runs
                    .iter()
                    .flat_map(|(len, element)| std::iter::repeat_n(element, *len))
                    .enumerate();
                Value::List(
                    elements
                        .map(|(index, element)| self.value(element, &format!("{name}[{index}]")))
                        .collect::<Flow<_>>()?,
                )
            }
            Plan::Record(ty, fields) => {
                let values = fields
                    .iter()
                    .map(|(field, plan)| self.value(plan, &format!("{name}.{field}")))
                    .collect::<Flow<Vec<_>>>()?;
                self.machine
                    .note_construction(*ty)
                    .map(|()| Value::record(values))?
            }
            Plan::Behind(ty, inner) => self.behind(*ty, inner, name)?,
            Plan::Formula(formula) => self.formula(formula, name)?,
            Plan::Named(name, inner) => self.bound_value(name, inner, name)?,
            Plan::Shared(index) => self.shared[*index].clone(),
        })
    }

    /// A part of a variable, which `keep` may leave in its written type.
    fn bound_value(&mut self, variable: &str, plan: &Plan, name: &str) -> Flow<Value> {
        let format = self.machine.precision.format;
        if self.machine.keeping.keeps(variable) {
            self.machine.precision.format = None;
        }
        let value = self.value(plan, name);
        self.machine.precision.format = format;
        value
    }

    fn fixed(&mut self, ty: Ty, value: f64) -> Flow<Value> {
        let Some(float) = ty.float_type() else {
            return self.machine.integer(value as i128, ty);
        };
        let format = self.machine.precision.apply(float).format;
        if value != 0.0 && !(format.min_normal()..=format.max()).contains(&value.abs()) {
            self.extremes.push((self.machine.here, ty, value));
        }
        self.has_formula = true;
        self.machine.float_literal(value.into(), ty)
    }

    fn behind(&mut self, ty: Ty, inner: &Plan, name: &str) -> Flow<Value> {
        let (value, target) = (self.value(inner, name)?, ty.arguments[0]);
        match (ty.head, inner) {
            (Head::Pointer(_), Plan::Behind(reference, _)) => {
                self.machine.cast(value, *reference, ty)
            }
            (Head::Reference(is_mutable), _) => {
                // The caller keeps it.
                self.machine.forget(value.clone(), target)?;
                if !is_mutable {
                    return Ok(value);
                }
                let reference = self.machine.lend(value.clone());
                self.lent
                    .push((self.parameter, reference.clone(), target, value));
                Ok(reference)
            }
            _ => Ok(value),
        }
    }

    fn formula(&mut self, formula: &Formula, name: &str) -> Flow<Value> {
        let (outer, mut values) = (
            std::mem::replace(&mut self.machine.here, formula.at),
            formula
                .named
                .iter()
                .map(|&index| self.shared[index].clone())
                .collect::<Vec<_>>(),
        );
        for &(law, ty) in &formula.draws {
            values.push(self.draw(
                ty.unwrap_or(formula.ty),
                law,
                format!("{} in {name}", self.attribute.laws[law].at.compact()),
            )?);
        }
        let value = formula.function.map_or(Ok(Value::Unset), |function| {
            self.machine.enter(function, values)
        });
        (self.machine.here, self.has_formula) = (outer, true);
        value
    }

    fn draw(&mut self, ty: Ty, law: usize, name: String) -> Flow<Value> {
        let law = &self.attribute.laws[law];
        let input = Input {
            name,
            law: law.distribution.clone(),
            is_bool: ty.head == Head::Bool,
            row: law.row.clone(),
        };
        if ty.wraps_float() {
            return self.machine.wrapped_input(input, ty);
        }
        let format = ty.float_type().map_or(Format::F64, |float| {
            self.machine.precision.apply(float).format
        });
        let node: NodeId = self.machine.input(input, format)?;
        match (ty.float_type(), law.distribution.support()) {
            (Some(ty), _) => Ok(Value::Float(eval::Float { node, ty })),
            _ if ty.head == Head::Bool => Ok(Value::Bool(Truth::Node(node))),
            (_, (low, high)) if low == high => {
                self.machine.integer(low.round_ties_even() as i128, ty)
            }
            (_, (low, high)) => {
                let int = self.machine.int_type(ty)?;
                let ((least, most), (low, high)) =
                    (drawable(int), (low.floor() as i128, high.ceil() as i128));
                let is_plain = law.distribution.is_whole() && least <= low && high <= most;
                self.machine
                    .drawn_int(node, (low.max(least), high.min(most)), is_plain, int)
                    .map(Value::Int)
            }
        }
    }
}

/// Results that are changed in place are paired by their places, and those within enums by their variants.
fn check_pairs(
    [(places, own), (more, other)]: [(&Places, &[Output]); 2],
    at: Extent,
) -> Result<()> {
    let are_changed = places
        .iter()
        .chain(more)
        .all(|(holder, _)| !matches!(holder, Holder::Returned));
    let [first, second] = [places, more]
        .map(|places| Vec::from_iter(places.iter().flat_map(|(_, found)| found.cases())));
    let differ = |&index: &usize| {
        are_changed && own[index].path != other[index].path
            || !first[index].is_empty()
                && !second[index].is_empty()
                && first[index] != second[index]
    };
    (0..own.len()).find(differ).map_or(Ok(()), |index| {
        let refusal = at.refuse(format!(
            "the reference gives another place or variant where the function gives `result{}`",
            own[index].path
        ));
        Err(refusal.remedy("give the same results in both"))
    })
}
