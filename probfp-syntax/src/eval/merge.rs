//! Joins the values of two paths into one that a condition selects.

use super::closure::Callable;
use super::list::{Buffer, List};
use super::value::{Case, FALSE, Float, Truth, Value};
use super::{Flow, Machine};
use probfp_runtime::Op;
use std::rc::Rc;

impl Machine {
    /// `if condition { a } else { b }`.
    pub(super) fn choose(&mut self, condition: Truth, a: &Value, b: &Value) -> Flow<Value> {
        let node = match condition {
            Truth::Known(holds) => return Ok(if holds { a } else { b }.clone()),
            Truth::Node(node) => node,
        };
        self.spend(1)?;
        Ok(match (a, b) {
            _ if a.is_same(b) => a.clone(),
            (Value::Bits(a), Value::Bits(b)) => {
                Value::Bits(Rc::new((self.choose_int(condition, a.0, b.0)?, a.1)))
            }
            (Value::Float(_) | Value::Bits(_), Value::Float(_) | Value::Bits(_)) => {
                let (a, b) = (self.stored_float(a)?, self.stored_float(b)?);
                // A running sum of `half` values is in `f32`, while its first term is not.
                let formats = [a, b].map(|side| self.graph.format(side.node));
                let format = formats[usize::from(!formats[0].contains(formats[1]))];
                let operands = [
                    node,
                    self.in_format(a, format)?.node,
                    self.in_format(b, format)?.node,
                ];
                Value::Float(Float {
                    node: self.apply(Op::Select, &operands, format)?,
                    ty: a.ty,
                })
            }
            (Value::Int(a), Value::Int(b)) => Value::Int(self.choose_int(condition, *a, *b)?),
            // Rust lets nothing read a variable on a path that has not assigned it.
            (value, Value::Unset) | (Value::Unset, value) => value.clone(),
            (unknown @ Value::Unknown(_), _) | (_, unknown @ Value::Unknown(_)) => unknown.clone(),
            (Value::Bool(a), Value::Bool(b)) => Value::Bool(self.choose_truth(condition, *a, *b)?),
            (Value::List(a), Value::List(b)) if a.len() == b.len() => {
                Value::List(self.choose_elements(condition, a, b)?)
            }
            (Value::List(_) | Value::Ragged(_), Value::List(_) | Value::Ragged(_)) => {
                let ((a, a_len), (b, b_len)) =
                    (self.sized_list(a.clone())?, self.sized_list(b.clone())?);
                let (shared, longer) = (
                    a.len().min(b.len()),
                    if a.len() > b.len() { &a } else { &b },
                );
                let mut list =
                    self.choose_elements(condition, &a.slice(0, shared), &b.slice(0, shared))?;
                (shared..longer.len()).for_each(|index| list.push(longer.get(index).clone()));
                Value::Ragged(Rc::new((list, self.choose_int(condition, a_len, b_len)?)))
            }
            (Value::Record(a), Value::Record(b)) if a.len() == b.len() => {
                Value::record(self.choose_each(condition, a, b)?)
            }
            (Value::Variants(_), Value::Variants(_)) => self.choose_variants(condition, a, b)?,
            (Value::Erased(a), Value::Erased(b)) if a.0 == b.0 => {
                Value::Erased(Rc::new((a.0, self.choose(condition, &a.1, &b.1)?)))
            }
            (Value::Function(a), Value::Function(b)) => {
                Value::Function(Rc::new(self.choose_callable(condition, a, b)?))
            }
            (Value::Moved, _) | (_, Value::Moved) => self.unknown(
                "data decides whether this has been moved, and so where it is dropped",
                "move it in both branches, or in neither",
            ),
            _ => self.unknown(
                "data decides which reference or iterator this is",
                "use it within each branch instead",
            ),
        })
    }

    pub(super) fn choose_each(
        &mut self,
        condition: Truth,
        a: &[Value],
        b: &[Value],
    ) -> Flow<Vec<Value>> {
        a.iter()
            .zip(b)
            .map(|(a, b)| self.choose(condition, a, b))
            .collect()
    }

    fn choose_elements(&mut self, condition: Truth, a: &List, b: &List) -> Flow<List> {
        let mut merged = b.clone();
        if a.buffer != b.buffer {
            merged.buffer = Buffer::ANY;
        }
        for index in a.differences(b) {
            self.spend(1)?;
            if !a.get(index).is_same(b.get(index)) {
                *merged.get_mut(index) = self.choose(condition, a.get(index), b.get(index))?;
            }
        }
        Ok(merged)
    }

    fn choose_variants(&mut self, condition: Truth, a: &Value, b: &Value) -> Flow<Value> {
        let all = [a, b].into_iter().flat_map(|value| {
            if let Value::Variants(cases) = value {
                &cases[..]
            } else {
                &[]
            }
        });
        let mut variants: Vec<usize> = all.map(|case| case.variant).collect();
        variants.sort_unstable();
        variants.dedup();
        let mut cases = Vec::new();
        for variant in variants {
            let fields = match (a.case(variant), b.case(variant)) {
                (Some(first), Some(second)) => {
                    self.choose_each(condition, &first.fields, &second.fields)?
                }
                (first, second) => first
                    .or(second)
                    .map(|only| only.fields.clone())
                    .unwrap_or_default(),
            };
            cases.push(Case {
                variant,
                holds: self.choose_truth(
                    condition,
                    a.is_variant(variant),
                    b.is_variant(variant),
                )?,
                fields,
            });
        }
        cases.retain(|case| case.holds != FALSE);
        Ok(Value::Variants(Rc::new(cases)))
    }

    fn choose_callable(
        &mut self,
        condition: Truth,
        a: &Rc<Callable>,
        b: &Rc<Callable>,
    ) -> Flow<Callable> {
        Ok(match (&**a, &**b) {
            (Callable::Closure(first), Callable::Closure(second)) if first.is_like(second) => {
                Callable::Closure(first.with(self.choose_each(
                    condition,
                    &first.values,
                    &second.values,
                )?))
            }
            _ => Callable::Either(
                condition,
                Value::Function(a.clone()),
                Value::Function(b.clone()),
            ),
        })
    }
}
