//! The functions that the models only declare, one `#[native(group)]` to a function here.

mod advance;
mod backwards;
mod consume;
mod floats;
mod iter;
mod lanes;
mod lists;
mod memory;
mod skipping;
mod sorting;
mod structural;

pub use iter::Iter;

use super::instances::Native;
use super::numbers::Route;
use super::value::Value;
use super::{Flow, Machine};
use crate::types::{Family, Head, IntType, Ty};
use probfp_runtime::Op;
use std::time::Duration;

impl Machine {
    pub(super) fn native(&mut self, native: &'static Native, arguments: Vec<Value>) -> Flow<Value> {
        let result = match native.group {
            "float" | "libm" => self.float_native(native, &arguments)?,
            "operator" => self.operator_native(native, &arguments)?,
            "iterator" => self.iterator_native(native, arguments)?,
            "list" => self.list_native(native, &arguments)?,
            "number" => self.number_native(native, &arguments)?,
            "structural" => self.structural_native(native, &arguments)?,
            "memory" => self.memory_native(native, &arguments)?,
            "lane" => self.lane_native(native, &arguments)?,
            "text" => {
                native
                    .generics
                    .iter()
                    .try_for_each(|&ty| self.check_formats_quietly(ty))?;
                Some(self.unknown("text cannot be analysed", "use an enum or a `bool`"))
            }
            _ => None,
        };
        result.map_or_else(
            || {
                self.refuse(
                    format!("`{}` cannot be analysed here", native.name),
                    "write it with loops, indexing and the float methods",
                )
            },
            Ok,
        )
    }

    /// The methods of the operators' traits, on numbers.
    fn operator_native(&mut self, native: &Native, arguments: &[Value]) -> Flow<Option<Value>> {
        Ok(Some(match (native.name, native.operator, arguments) {
            ("neg", _, [value]) => self.negate(value.clone())?,
            ("not", _, [value]) => self.invert(value.clone())?,
            (name, Some(operator), [target, value]) if name.ends_with("_assign") => {
                let place = self.place(target)?;
                let new = self
                    .load(&place)
                    .and_then(|old| self.binary(operator, old, value.clone()))?;
                self.store(&place, new).map(|()| Value::Unit)?
            }
            (_, Some(operator), [left, right]) => {
                self.binary(operator, left.clone(), right.clone())?
            }
            _ => return Ok(None),
        }))
    }

    /// A known number of seconds, to the nearest nanosecond. std rounds the exact product, which no float operation does.
    fn nanoseconds(&mut self, seconds: &Value, ty: Ty) -> Flow<Option<Value>> {
        let seconds = self.float(seconds)?;
        let Some(known) = self.graph.builder.known(seconds.node) else {
            return self.refuse(
                "a `Duration` cannot be made from a float that depends on data",
                "use whole units, as in `Duration::from_micros(integers(0..1000))`",
            );
        };
        Duration::try_from_secs_f64(known)
            .ok()
            .and_then(|duration| u64::try_from(duration.as_nanos()).ok())
            .map(|nanos| self.integer(nanos.into(), ty))
            .transpose()
    }

    /// What numbers of every kind have.
    fn number_native(&mut self, native: &Native, arguments: &[Value]) -> Flow<Option<Value>> {
        Ok(Some(match (native.name, arguments) {
            ("cast", [value]) => self.convert(value, native.output, Route::ThroughF32)?,
            ("checked_cast", [value]) => self.checked_cast(value, native.output.arguments[0])?,
            ("zero" | "one", []) if native.output.family().is_some() => self.float_literal(
                f64::from(u8::from(native.name == "one")).into(),
                native.output,
            )?,
            ("zero" | "one", []) => self.integer((native.name == "one").into(), native.output)?,
            ("MIN" | "MAX", []) if native.output.family().is_some() => {
                return self.float_native(native, arguments);
            }
            ("MIN" | "MAX" | "BITS", []) => {
                let ty = self.int_type(native.generics[0])?;
                let largest = if ty.is_signed { ty.max() } else { -1 };
                self.integer(
                    if native.name == "BITS" {
                        ty.bits.into()
                    } else if native.name == "MIN" {
                        ty.min()
                    } else {
                        largest
                    },
                    native.output,
                )?
            }
            // Checked arithmetic is done in a type with room to spare.
            ("widened", [Value::Int(int)]) if int.ty.bits < 128 => Value::Int(self.convert_int(
                *int,
                IntType {
                    bits: 128,
                    is_signed: true,
                },
            )?),
            ("unsigned", [value @ Value::Int(_)]) => Value::Int(self.bits_of(value)?),
            ("nanoseconds", [seconds]) => return self.nanoseconds(seconds, native.output),
            ("is_half", []) => Value::Bool(super::Truth::Known(matches!(
                native.generics[0].family(),
                Some(Family::Half(_))
            ))),
            ("is_integer", []) => Value::Bool(super::Truth::Known(matches!(
                native.generics[0].head,
                Head::Int(_)
            ))),
            ("min" | "max", [Value::Int(a), Value::Int(b)]) => Value::Int(self.extreme(
                if native.name == "min" {
                    Op::Min
                } else {
                    Op::Max
                },
                *a,
                *b,
            )?),
            ("min" | "max", [Value::Bool(a), Value::Bool(b)]) => {
                Value::Bool(if native.name == "min" {
                    self.and(*a, *b)?
                } else {
                    self.or(*a, *b)?
                })
            }
            ("partial_cmp" | "cmp", [a, b]) => self.number_order(a, b, native.name == "cmp")?,
            (_, [unknown @ Value::Unknown(_), ..] | [_, unknown @ Value::Unknown(_)]) => {
                return self.mismatch(unknown, "");
            }
            _ => return Ok(None),
        }))
    }
}
