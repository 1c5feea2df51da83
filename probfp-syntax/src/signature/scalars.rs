//! Which laws a single value can follow, and what to tell a user who gave it none.

use super::Plan;
use super::parts::Part;
use crate::attribute::Law;
use crate::syntax::ItemKind;
use crate::text::{Extent, Result};
use crate::types::{Head, IntType, Ty};

/// The most of a law that may lie outside its integer type.
const NEGLIGIBLE: f64 = 1e-30;

/// Whether it is a float, an integer or a `bool`.
pub fn is_number(ty: Ty) -> bool {
    ty.is_one_float() || matches!(ty.head, Head::Int(_) | Head::Bool)
}

/// A number of a file, as a value of this type.
pub fn fixed(value: f64, ty: Ty, name: &str, at: Extent) -> Result<Plan> {
    let (least, most) = match ty.head {
        Head::Int(int) => drawable(int),
        Head::Bool => (0, 1),
        _ if ty.wraps_float() => {
            return Err(at.refuse(format!("`values` cannot fill a `{ty}`")).remedy(
                "take the numbers as `f32` and convert them, or draw them with `empirical`",
            ));
        }
        _ => return Ok(Plan::Fixed(ty, value)),
    };
    if value.fract() == 0.0 && (least as f64..=most as f64).contains(&value) {
        return Ok(Plan::Fixed(ty, value));
    }
    let list = name.split('[').next().unwrap_or(name);
    Err(at.refuse(format!(
        "the file has a number for `{list}` that is not a whole one from {least} to {most}, as a `{ty}` needs"
    )))
}

/// One draw of a law, as a value of this type.
pub fn drawn(law: &Law, index: usize, ty: Ty, name: &str) -> Result<Plan> {
    let (distribution, (low, high)) = (&law.distribution, law.distribution.support());
    match ty.head {
        _ if ty.float_type().is_some() || ty.wraps_float() => Ok(Plan::Draw(ty, index)),
        Head::Bool if distribution.atom(0.0) + distribution.atom(1.0) > 1.0 - 1e-12 => {
            Ok(Plan::Draw(ty, index))
        }
        Head::Bool => Err(law
            .at
            .refuse(format!("`{name}` is a `bool`, so its law must give 0 or 1"))
            .remedy("use `bernoulli(p)`")),
        Head::Int(int) => {
            let (least, most) = drawable(int);
            match distribution.cdf((least as f64 - 0.5).min((least as f64).next_down()))
                + distribution.sf((most as f64 + 0.5).next_down().max(most as f64))
            {
                outside if outside > NEGLIGIBLE => Err(law
                    .at
                    .refuse(format!(
                        "`{name}` is an integer, and its law does not fit `{int}`{}",
                        if int.bits % 64 == 0 {
                            " or passes 2⁵³"
                        } else {
                            ""
                        }
                    ))
                    .remedy(format!(
                        "use `integers(a..b)`, or add `.truncate({least}, {most})`"
                    ))),
                _ if low == high && low.fract() == 0.0 => Ok(Plan::Whole(ty, low as i128)),
                _ => Ok(Plan::Draw(ty, index)),
            }
        }
        _ => Err(ty.doubt().cloned().unwrap_or_else(|| {
            law.at
                .refuse(format!("`{name}` is a `{ty}`, which a law cannot give"))
                .remedy(format!(
                    "write a value with laws in it, as in `{name} ~ {}`",
                    example(ty)
                ))
        })),
    }
}

/// The values of an integer type that a draw, which is an `f64`, can tell apart.
pub fn drawable(int: IntType) -> (i128, i128) {
    let int = IntType {
        bits: if int.bits == 0 { 64 } else { int.bits },
        ..int
    };
    (int.min().max(1 - (1 << 53)), int.max().min((1 << 53) - 1))
}

pub fn absent(part: &Part, ty: Ty) -> Result<Plan> {
    let refusal = part
        .at
        .refuse(format!("`{}` has no distribution", part.key))
        .remedy(format!(
            "add one to the attribute, as in `{} ~ {}`",
            part.key,
            example(ty)
        ));
    if part.is_optional || !is_number(ty) {
        Ok(Plan::Absent(ty, ty.doubt().cloned().unwrap_or(refusal)))
    } else {
        Err(refusal)
    }
}

/// What an item for this type may look like.
pub fn example(ty: Ty) -> String {
    match ty.head {
        _ if ty.is_one_float() => "normal(0, 1)".into(),
        Head::Int(_) => "integers(0..8)".into(),
        Head::Bool => "bernoulli(0.5)".into(),
        Head::Char => "'a'".into(),
        Head::Reference(_) if ty.arguments[0].head == Head::Str => "\"text\"".into(),
        Head::Reference(_) | Head::Array | Head::Slice => example(ty.arguments[0]),
        Head::Pointer(_) => "[normal(0, 1); 256]".into(),
        Head::FunctionPointer => "name_of_a_function".into(),
        Head::Dyn => "&Type::new(…)".into(),
        _ if ty.is_std("Option") => format!("Some({})", example(ty.arguments[0])),
        Head::Data(item) if item.kind == ItemKind::Enum => {
            let first = item
                .declaration()
                .ok()
                .and_then(|declared| declared.variants.first());
            format!(
                "{}::{}",
                item.name.text,
                first.map_or_else(String::new, |first| format!(
                    "{}{}",
                    first.name,
                    if first.fields.is_empty() { "" } else { "(…)" }
                ))
            )
        }
        Head::Data(item) if item.native().is_some() || item.kind == ItemKind::Union => {
            format!("{}::new(…)", item.name.text)
        }
        _ => "normal(0, 1)".into(),
    }
}
