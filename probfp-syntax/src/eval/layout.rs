//! Takes the bytes of one type for another: `transmute`, unions and cast pointers.
//!
//! It knows the types whose layout Rust fixes: numbers, arrays, and structs that are `repr(C)` or
//! have one field.

use super::value::{Int, Value};
use super::{Flow, Machine, field_types};
use crate::limits::ELEMENTS;
use crate::resolve::Crate;
use crate::syntax::{ItemKind, Number, Operator};

use crate::types::{Family, Head, IntType, Ty};
use std::collections::VecDeque;
use std::rc::Rc;

/// A number or some padding, with its size in bytes.
type Leaf = (Value, usize);

fn number_size(krate: &'static Crate, ty: Ty) -> Option<usize> {
    match (ty.head, ty.float_type()) {
        (Head::Int(int), _) => Some(
            usize::from(if int.bits == 0 {
                krate.pointer_width()?
            } else {
                int.bits
            }) / 8,
        ),
        (_, Some(float))
            if !matches!(float.family, Family::Soft)
                || float.format.bits() == 8 && ty.arguments.is_empty() =>
        {
            Some(float.format.bits() as usize / 8)
        }
        _ => None,
    }
}

/// The fields of a struct whose layout is fixed, and its least alignment.
fn fixed_fields(krate: &'static Crate, ty: Ty) -> Option<(Vec<Ty>, usize)> {
    let Head::Data(item) = ty.head else {
        return None;
    };
    let fields = field_types(ty, 0, krate);
    let hints = || item.representation();
    let alignment = hints()
        .filter_map(|hint| Number::of(hint.text).whole())
        .max();
    let is_fixed = fields.len() == 1
        || hints().any(|hint| hint.is("C") || hint.is("transparent"))
        || ty.is_std("PhantomData");
    (item.kind == ItemKind::Struct
        && is_fixed
        && !hints().any(|hint| hint.is("packed"))
        && ty.family().is_none()
        && !ty.is_std("Vec")
        && !ty.is_std("Box"))
    .then(|| (fields, alignment.unwrap_or(1) as usize))
}

/// The size and the alignment, where there is no padding between fields.
fn measure(krate: &'static Crate, ty: Ty) -> Option<(usize, usize)> {
    if let Some(size) = number_size(krate, ty) {
        return Some((size, size));
    }
    if ty.head == Head::Array {
        let (size, alignment) = measure(krate, ty.arguments[0])?;
        return Some((
            size.checked_mul(ty.arguments[1].constant()?.try_into().ok()?)
                .filter(|&size| size <= 8 * ELEMENTS)?,
            alignment,
        ));
    }
    let (fields, least) = fixed_fields(krate, ty)?;
    let (end, alignment) = fields
        .into_iter()
        .try_fold((0, least), |(offset, widest), field| {
            measure(krate, field)
                .filter(|(_, alignment)| offset % alignment == 0)
                .map(|(size, alignment)| (offset + size, widest.max(alignment)))
        })?;
    Some((end.next_multiple_of(alignment), alignment))
}

pub fn size_of(krate: &'static Crate, ty: Ty) -> Option<usize> {
    measure(krate, ty).map(|(size, _)| size)
}

/// The one number type that fills a type, and how many of it.
pub fn leaves(krate: &'static Crate, ty: Ty) -> Option<(Ty, usize)> {
    let parts = match ty.head {
        _ if number_size(krate, ty).is_some() => return Some((ty, 1)),
        Head::Array => vec![leaves(krate, ty.arguments[0]).and_then(|(leaf, count)| {
            Some((
                leaf,
                count * usize::try_from(ty.arguments[1].constant()?).ok()?,
            ))
        })?],
        _ => fixed_fields(krate, ty)?
            .0
            .into_iter()
            .map(|field| leaves(krate, field))
            .collect::<Option<_>>()?,
    };
    let (leaf, count) = (
        parts.first()?.0,
        parts.iter().map(|(_, count)| count).sum::<usize>(),
    );
    (parts.iter().all(|(other, _)| *other == leaf)
        && size_of(krate, ty)? == count * number_size(krate, leaf)?)
    .then_some((leaf, count))
}

impl Machine {
    pub(super) fn unknown_layout<T>(&self, ty: Ty) -> Flow<T> {
        ty.doubt().map_or_else(
            || {
                self.refuse(
                    format!("the bytes of `{ty}` cannot be analysed"),
                    "convert its numbers one by one, with `to_bits` and `from_bits`",
                )
            },
            |_| self.unknown_type(ty),
        )
    }

    /// The first bytes of a value as another type. What they do not cover is taken from `old`.
    pub(super) fn reinterpret(
        &mut self,
        value: Value,
        from: Ty,
        to: Ty,
        old: Option<Value>,
    ) -> Flow<Value> {
        match (from.head, to.head) {
            _ if from == to => return Ok(value),
            (_, Head::Array)
                if to.arguments[0] == from && to.arguments[1].constant() == Some(1) =>
            {
                return Ok(Value::List([value].into_iter().collect()));
            }
            (Head::Array, _) if from.arguments[0] == to && old.is_some() => {
                return self.part(&value, super::memory::Step::Index(0));
            }
            (Head::Reference(false), Head::Reference(false)) => {
                return self.reinterpret(value, from.arguments[0], to.arguments[0], None);
            }
            (Head::Reference(true), Head::Reference(true)) => {
                return Ok(self
                    .place(&value)?
                    .then(super::memory::Step::View(
                        from.arguments[0],
                        to.arguments[0],
                    ))
                    .into_value());
            }
            _ => {}
        }
        let mut bytes = VecDeque::new();
        self.flatten(value, from, &mut bytes)?;
        if let Some(old) = old {
            let (mut rest, covered) = (
                VecDeque::new(),
                bytes.iter().map(|(_, size)| size).sum::<usize>(),
            );
            self.flatten(old, to, &mut rest)?;
            self.skip(&mut rest, covered, to)?;
            bytes.extend(rest);
        }
        self.assemble(&mut bytes, to)
    }

    fn flatten(&mut self, value: Value, ty: Ty, leaves: &mut VecDeque<Leaf>) -> Flow<()> {
        self.spend(1)?;
        let size = size_of(self.krate, ty).map_or_else(|| self.unknown_layout(ty), Ok)?;
        let (parts, types): (Vec<Value>, Vec<Ty>) = match value {
            Value::List(list) => (
                list.iter().cloned().collect(),
                vec![ty.arguments[0]; list.len()],
            ),
            Value::Record(fields) => (Rc::unwrap_or_clone(fields), self.field_types(ty, 0)),
            Value::Unit => return Ok(()),
            number => {
                leaves.push_back((number, size));
                return Ok(());
            }
        };
        let used: usize = types
            .iter()
            .filter_map(|&part| size_of(self.krate, part))
            .sum();
        parts
            .into_iter()
            .zip(types)
            .try_for_each(|(part, ty)| self.flatten(part, ty, leaves))?;
        let padding = self.unknown(
            "this reads padding, which is undefined behaviour",
            "keep to the fields",
        );
        leaves.extend(std::iter::repeat_n((padding, 1), size.saturating_sub(used)));
        Ok(())
    }

    fn assemble(&mut self, leaves: &mut VecDeque<Leaf>, ty: Ty) -> Flow<Value> {
        let size = size_of(self.krate, ty).map_or_else(|| self.unknown_layout(ty), Ok)?;
        if number_size(self.krate, ty).is_some() {
            return self.take_number(leaves, ty, size);
        }
        let types = if ty.head == Head::Array {
            vec![ty.arguments[0]; ty.arguments[1].constant().unwrap_or(0) as usize]
        } else {
            self.field_types(ty, 0)
        };
        let parts = types
            .iter()
            .map(|&part| self.assemble(leaves, part))
            .collect::<Flow<Vec<_>>>()?;
        self.skip(
            leaves,
            size - types
                .iter()
                .filter_map(|&part| size_of(self.krate, part))
                .sum::<usize>(),
            ty,
        )?;
        match ty.head {
            Head::Array => Ok(Value::List(parts.into_iter().collect())),
            _ => self.construct(ty, 0, parts),
        }
    }

    /// Passes over some bytes. Only what has no value can be cut.
    fn skip(&self, leaves: &mut VecDeque<Leaf>, mut bytes: usize, ty: Ty) -> Flow<()> {
        while bytes > 0
            && let Some((value, size)) = leaves.pop_front()
        {
            match value {
                Value::Unknown(_) | Value::Unset if size > bytes => {
                    leaves.push_front((value, size - bytes))
                }
                _ if size > bytes => return self.unknown_layout(ty),
                _ => {}
            }
            bytes = bytes.saturating_sub(size);
        }
        Ok(())
    }

    fn take_number(&mut self, leaves: &mut VecDeque<Leaf>, ty: Ty, size: usize) -> Flow<Value> {
        let (wide, float) = (IntType::unsigned(8 * size as u8), ty.float_type());
        let (mut bits, mut filled) = (
            Int {
                value: super::Integer::Known(0),
                ty: wide,
            },
            0,
        );
        while filled < size {
            let (value, own) = match leaves.pop_front() {
                Some((value @ (Value::Unknown(_) | Value::Unset), own)) => {
                    leaves.push_front((value.clone(), own));
                    return self.skip(leaves, size - filled, ty).map(|()| value);
                }
                Some((Value::Float(same), own)) if own == size && Some(same.ty) == float => {
                    return Ok(Value::Float(same));
                }
                Some(leaf) => leaf,
                None => {
                    return self.refuse(
                        "this reads past the end of a value, which is undefined behaviour",
                        "check the sizes of the two types",
                    );
                }
            };
            if own != size && self.krate.cfg("target_endian", Some("little")) != Some(true) {
                return self.unknown_layout(ty);
            }
            let (part, taken) = (self.bits_of(&value)?, own.min(size - filled));
            if own > taken {
                let rest = self.int_op(Operator::Shr, part, part.with(8 * taken as i128))?;
                leaves.push_front((Value::Int(rest), own - taken));
            }
            let shifted = self
                .convert_int(part, wide)
                .and_then(|part| self.int_op(Operator::Shl, part, part.with(8 * filled as i128)))?;
            (bits, filled) = (self.int_op(Operator::BitOr, bits, shifted)?, filled + taken);
        }
        match float {
            Some(float) => Ok(Value::Bits(Rc::new((bits, float)))),
            None => self
                .int_type(ty)
                .and_then(|ty| self.convert_int(bits, ty))
                .map(Value::Int),
        }
    }
}
