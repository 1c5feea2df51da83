//! Finds the numbers that make up the annotated function's result.

use super::infer::Known;
use super::value::Value;
use super::{Flow, Machine};
use crate::limits::ELEMENTS;
use crate::tree::{FloatType, Function, Type};
use probfp_core::Output;

/// Where the generated test finds the outputs within a value.
#[derive(Clone, PartialEq)]
pub enum Part {
    Float(FloatType),
    Int,
    List(Box<Part>),
    /// Of a tuple, or of a struct.
    Fields(Option<Known>, Vec<(String, Part)>),
}

type Results = Vec<(Option<usize>, Part)>;

impl Machine<'_> {
    /// The returned value, or if there is none, what has changed behind the `&mut` parameters.
    pub(super) fn results(
        &mut self,
        function: &Function,
        returned: Value,
        arguments: &[Value],
        initial: &[Value],
    ) -> Flow<(Vec<Output>, Results)> {
        let mut outputs = Vec::new();
        if !matches!(returned, Value::Unit) {
            let part = self.outputs(returned, None, String::new(), &mut outputs)?;
            return Ok((outputs, part.map(|part| (None, part)).into_iter().collect()));
        }
        let mut results = Vec::new();
        for (index, argument) in arguments
            .iter()
            .enumerate()
            .filter(|(_, argument)| matches!(argument, Value::Mut(_)))
        {
            let mut names = Vec::new();
            function.parameters[index].pattern.names(&mut names);
            let is_only = arguments
                .iter()
                .filter(|argument| matches!(argument, Value::Mut(_)))
                .count()
                == 1;
            let path = names
                .first()
                .filter(|_| !is_only)
                .map_or_else(String::new, |name| format!("({name})"));
            self.here.at = function.parameters[index].at;
            let part = self.outputs(argument.clone(), Some(&initial[index]), path, &mut outputs)?;
            results.extend(part.map(|part| (Some(index), part)));
        }
        Ok((outputs, results))
    }

    /// Adds the numbers in `value`, unless it is as it was `before`.
    fn outputs(
        &mut self,
        value: Value,
        before: Option<&Value>,
        path: String,
        outputs: &mut Vec<Output>,
    ) -> Flow<Option<Part>> {
        self.spend(1)?;
        let value = if let Value::Mut(place) = &value {
            self.load(place)?
        } else {
            value
        };
        if before.is_some_and(|before| before.is_same(&value)) {
            return Ok(None);
        }
        let (node, part) = match self.deref(value)? {
            Value::Float(float) => (float.node, Part::Float(self.type_of(float))),
            Value::Int(int) => (self.integer_node(int.value)?, Part::Int),
            Value::Bool(_) | Value::Unit => return Ok(None),
            Value::List(list) => {
                let mut element = None;
                for (index, item) in list.iter().enumerate() {
                    element =
                        self.outputs(item.clone(), None, format!("{path}[{index}]"), outputs)?;
                }
                return Ok(element.map(|element| Part::List(Box::new(element))));
            }
            value @ (Value::Tuple(_) | Value::Data(_)) => {
                return self.field_outputs(&value, before, &path, outputs);
            }
            _ => return self.unreadable_result(),
        };
        if outputs.len() >= ELEMENTS {
            return self.refuse(
                format!("the result has more than {ELEMENTS} numbers"),
                "check a smaller size",
            );
        }
        outputs.push(Output {
            path,
            node,
            guard: None,
        });
        Ok(Some(part))
    }

    fn field_outputs(
        &mut self,
        value: &Value,
        before: Option<&Value>,
        path: &str,
        outputs: &mut Vec<Output>,
    ) -> Flow<Option<Part>> {
        use super::memory::Step;
        let (adt, fields): (_, Vec<_>) = match value {
            Value::Tuple(values) => (
                None,
                (0..values.len())
                    .map(|index| (index.to_string(), Step::Position(index)))
                    .collect(),
            ),
            Value::Data(data) if !data.adt.is_enum => {
                let fields = data.adt.variants[0]
                    .fields
                    .iter()
                    .enumerate()
                    .filter(|(_, (_, ty))| !matches!(ty.referent(), Type::Opaque));
                (
                    Some(Known::Adt(data.adt.clone())),
                    fields
                        .map(|(index, (name, _))| (name.clone(), Step::Field(0, index)))
                        .collect(),
                )
            }
            Value::Data(data)
                if data
                    .adt
                    .variants
                    .iter()
                    .all(|variant| variant.fields.is_empty()) =>
            {
                return Ok(None);
            }
            _ => return self.unreadable_result(),
        };
        let mut parts = Vec::new();
        for (name, step) in fields {
            let field = value.part(step).cloned().unwrap_or_default();
            let part = self.outputs(
                field,
                before.and_then(|before| before.part(step)),
                format!("{path}.{name}"),
                outputs,
            )?;
            parts.extend(part.map(|part| (name, part)));
        }
        Ok((!parts.is_empty()).then_some(Part::Fields(adt, parts)))
    }

    fn unreadable_result<T>(&self) -> Flow<T> {
        self.refuse(
            "the result must be a number, or an array, a tuple or a struct of numbers",
            "for an `Option` or a `Result`, annotate a function that calls this one and `unwrap_or`",
        )
    }
}
