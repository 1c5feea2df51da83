//! Where `half` differs by its version, its features and the target.

use super::Route;
use crate::eval::value::{Float, Value};
use crate::eval::{Flow, Machine};
use crate::resolve::Crate;
use crate::types::{Family, FloatType, Ty};
use probfp_runtime::{Format, Op};

/// Whether the build of `half` uses aarch64's f16 instructions; `None` if the processor decides.
fn uses_fp16(half: &Crate) -> Option<bool> {
    if !half.cfg("target_arch", Some("aarch64"))? || !half.is_since([2, 3, 0])? {
        return Some(false);
    }
    match half.cfg("target_feature", Some("fp16"))? {
        false if half.cfg("feature", Some("std"))? => None,
        known => Some(known),
    }
}

/// Whether it uses x86's F16C. Where the processor decides, that is taken to have it, as all have since 2013.
fn uses_f16c(half: &Crate) -> Option<bool> {
    let is_x86 =
        half.cfg("target_arch", Some("x86_64"))? || half.cfg("target_arch", Some("x86"))?;
    let may =
        is_x86 && (half.is_since([2, 3, 0])? || half.cfg("feature", Some("use-intrinsics"))?);
    Some(may && (half.cfg("feature", Some("std"))? || half.cfg("target_feature", Some("f16c"))?))
}

impl Machine {
    fn unknown_build<T>(&self, name: &str, help: &str) -> Flow<T> {
        self.refuse(format!("what `half` computes for `{name}` hangs on the processor, or on a build that cannot be told"), help)
    }

    /// `from_f64` of any float type.
    pub(in crate::eval) fn narrowed(&mut self, value: &Value, ty: FloatType) -> Flow<Float> {
        let route = match self.precision.apply(ty).family {
            Family::Half(half) if ty.format == Format::F16 => uses_fp16(half).and_then(|fp16| {
                Some(if fp16 {
                    Route::Direct
                } else if uses_f16c(half)? {
                    Route::ThroughF32
                } else {
                    Route::HighWord
                })
            }),
            _ => Some(Route::HighWord),
        };
        if let Some(route) = route {
            return self.float_from(value, ty, route);
        }
        // Most constants come out the same on every route.
        let source = self.float(value)?;
        match self.graph.builder.known(source.node).map(|x| {
            [x, (x as f32).into(), Op::HighWord.value(x, x, x)].map(|x| ty.format.round(x))
        }) {
            Some([direct, second, third]) if direct == second && direct == third => {
                self.float_from(value, ty, Route::Direct)
            }
            _ => self.unknown_build("from_f64", "use `from_f64_const`, or go through `from_f32`"),
        }
    }

    /// Whether `sum` and `product` of this type work in it and start from 0, rather than work in `f32`.
    pub(in crate::eval) fn folds_in_place(&self, ty: FloatType, name: &str) -> Flow<bool> {
        match self.precision.apply(ty).family {
            Family::Half(half) if ty.format == Format::F16 => uses_fp16(half).map_or_else(
                || self.unknown_build(name, "convert the items to `f32`, or use `fold`"),
                Ok,
            ),
            _ => Ok(false),
        }
    }

    /// Before 2.3, a sum of references may multiply them.
    pub(in crate::eval) fn check_sums_references(&self, ty: Ty) -> Flow<()> {
        match ty.family() {
            Some(Family::Half(half)) if half.is_since([2, 3, 0]) != Some(true) => self.refuse(
                "before 2.3, `half` multiplies in a sum of references",
                "add `.copied()`, or update `half`",
            ),
            _ => Ok(()),
        }
    }

    /// Before 2.7, a NaN on the left stays.
    pub(super) fn half_extreme(&mut self, op: Op, a: Float, b: Float) -> Flow<Float> {
        let Family::Half(half) = self.family(a) else {
            return self.float_op(op, &[a, b]);
        };
        let extreme = self.float_op(op, &[a, b])?;
        match half.is_since([2, 7, 0]) {
            Some(true) => Ok(extreme),
            Some(false) => {
                let is_nan = self.test(Op::IsNan, &[a.node])?;
                self.choose(is_nan, &Value::Float(a), &Value::Float(extreme))
                    .and_then(|chosen| self.float(&chosen))
            }
            None => self.unknown_build(op.name(), "compare with `<` instead"),
        }
    }
}
