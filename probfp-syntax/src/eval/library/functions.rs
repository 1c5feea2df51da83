//! Free functions of the standard library and `libm`, and constructors.

use super::Call;
use super::iter::Iter;
use crate::eval::infer::{Fallback, Known};
use crate::eval::list::List;
use crate::eval::shape::{Hint, Shape};
use crate::eval::value::{TRUE, Value};
use crate::eval::{Flow, Machine};
use crate::tree::{Callee, Expr, FloatType, Name, StdFunction, Type};
use probfp_runtime::Op;

impl Machine<'_> {
    /// Evaluates the arguments of a direct call, with what the callee tells of their types.
    pub(in crate::eval) fn item_arguments(
        &mut self,
        callee: &Callee,
        arguments: &[Expr],
        hint: Hint,
    ) -> Flow<Vec<Value>> {
        match (callee, arguments) {
            (Callee::Constructor(ty, variant), _) => {
                let written = self.shape(ty)?;
                let shapes = match (&written, hint) {
                    (Shape::Adt(adt, _), Some(hint @ Shape::Adt(hinted, _)))
                        if adt.id == hinted.id =>
                    {
                        self.field_shapes(hint, *variant)?
                    }
                    _ => self.field_shapes(&written, *variant)?,
                };
                arguments
                    .iter()
                    .enumerate()
                    .map(|(index, argument)| self.eval(argument, shapes.get(index)))
                    .collect()
            }
            (Callee::Associated(ty, name, _), [source]) if name.text == "from" => {
                let value = self.eval(source, None)?;
                // Of the two types that a literal can have, only `f32` converts to `f32`.
                match (&value, ty) {
                    (Value::Float(float), Type::Float(FloatType::F32))
                        if self.types.known(float.ty).is_none()
                            && source.is_literal_arithmetic() =>
                    {
                        self.shape(ty)
                            .and_then(|shape| self.conform(&value, &shape))?;
                    }
                    (_, Type::Adt(..)) => {}
                    _ => self.default_literals(source, &value),
                }
                Ok(vec![value])
            }
            _ => self.eval_all(arguments),
        }
    }

    pub(in crate::eval) fn library_function(&mut self, callee: &Callee, call: Call) -> Flow<Value> {
        match callee {
            Callee::Associated(ty, name, _) => self.shape(ty).and_then(|owner| {
                self.associated_function(
                    &owner,
                    name,
                    Call {
                        name: &name.text,
                        ..call
                    },
                )
            }),
            Callee::Constructor(ty, variant) => self
                .shape(ty)
                .and_then(|shape| self.construct(&shape, *variant, call.arguments)),
            Callee::Libm(ty, name) => self.libm(*ty, name, &call.arguments),
            Callee::Std(function) => self.std_function(*function, &call),
            Callee::Defined(_) => self.mismatch("a library function"),
        }
    }

    fn construct(&mut self, shape: &Shape, variant: usize, fields: Vec<Value>) -> Flow<Value> {
        let shapes = self.field_shapes(shape, variant)?;
        match shape {
            Shape::Adt(adt, _) if shapes.len() == fields.len() => {
                fields
                    .iter()
                    .zip(&shapes)
                    .try_for_each(|(field, shape)| self.conform(field, shape))?;
                Ok(Value::data(adt, variant, fields))
            }
            _ => self.mismatch("another number of fields"),
        }
    }

    fn libm(&mut self, ty: FloatType, name: &Name, arguments: &[Value]) -> Flow<Value> {
        let shape = Shape::Var(self.types.float(ty));
        arguments
            .iter()
            .try_for_each(|argument| self.conform(argument, &shape))?;
        let operands = arguments
            .iter()
            .map(|argument| self.float(argument))
            .collect::<Flow<Vec<_>>>()?;
        if let Some(op) = name.op.filter(|op| {
            op.rounding() == probfp_runtime::Rounding::Library && op.arity() == operands.len()
        }) {
            let nodes: Vec<_> = operands.iter().map(|x| x.node).collect();
            let node = self.libm_operation(op, &nodes, self.graph.format(nodes[0]))?;
            return Ok(Value::Float(crate::eval::value::Float {
                node,
                ..operands[0]
            }));
        }
        self.float_function(name, &operands)?
            .map_or_else(|| self.mismatch("another number of arguments"), Ok)
    }

    fn std_function(&mut self, function: StdFunction, call: &Call) -> Flow<Value> {
        let iter = match (function, &call.arguments[..]) {
            (StdFunction::FromFn, [make]) => return self.array_from_fn(make, call),
            (StdFunction::Swap, [a, b]) => return self.exchange(a, b).map(|()| Value::Unit),
            (StdFunction::Replace, [Value::Mut(place), new]) => {
                let old = self.load(place)?;
                return self.store(place, new.clone()).map(|()| old);
            }
            (StdFunction::Drop, [_]) => return Ok(Value::Unit),
            (StdFunction::Identity, [value]) => return Ok(value.clone()),
            (StdFunction::Min | StdFunction::Max, [a, b]) => {
                let (a, b) = (self.int(a)?, self.int(b)?);
                return self
                    .extreme(
                        if function == StdFunction::Min {
                            Op::Min
                        } else {
                            Op::Max
                        },
                        a,
                        b,
                    )
                    .map(Value::Int);
            }
            (StdFunction::Zip, [a, b]) => Iter::Zip(
                Box::new(self.iterate(a.clone())?),
                Box::new(self.iterate(b.clone())?),
            ),
            (StdFunction::Once, [value]) => Iter::Once(Some((TRUE, value.clone()))),
            (StdFunction::Repeat, [value]) => Iter::Repeat(value.clone()),
            (StdFunction::RepeatN, [value, count]) => Iter::Take(
                Box::new(Iter::Repeat(value.clone())),
                self.size(count.clone())?,
            ),
            (StdFunction::Successors, [first, next]) => {
                Iter::Successors(first.clone(), next.clone())
            }
            _ => return self.mismatch("other arguments"),
        };
        Ok(iter.into_value())
    }

    /// The length of an array that only its later uses decide.
    fn guess_length(&mut self, list: &mut List) -> Flow<usize> {
        let var = self.types.keyed(self.frame.instance, self.here.id, 0);
        list.guessed_length = self.types.known(var).is_none().then_some(var);
        let likely = Known::Count(self.types.likely_length.unwrap_or(1));
        match self
            .types
            .guess(var, likely, Fallback::Length, self.here.at)
        {
            Known::Count(length) => self.reserve(length),
            _ => self.mismatch("a length"),
        }
    }

    fn array_from_fn(&mut self, make: &Value, call: &Call) -> Flow<Value> {
        let written = match call.generics {
            [element, length, ..] => Some(Shape::List(
                element.clone().into(),
                Some(length.clone().into()),
            )),
            _ => None,
        };
        let shape = written.as_ref().filter(|shape| matches!(shape, Shape::List(_, Some(length)) if self.count_of(length).is_some())).or(call.hint);
        let mut list = List::default();
        let length = match self.length_of(shape)? {
            Some(length) => length,
            None => self.guess_length(&mut list)?,
        };
        for index in 0..length {
            let index = self.usize(index);
            list.push(self.call(make, vec![index], shape.and_then(Shape::element))?);
        }
        let array = Value::List(list);
        written
            .map_or(Ok(()), |shape| self.conform(&array, &shape))
            .map(|()| array)
    }
}
