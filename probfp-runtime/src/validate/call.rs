//! One call of the user's function: its draws, and the numbers that it gives.

use crate::{Format, Wide};
use std::boxed::Box;
use std::vec::Vec;

/// What generated code takes its arguments from and leaves its results in.
#[derive(Default)]
pub struct Call {
    /// Only the reference in real arithmetic sees their low parts.
    pub(super) draws: Vec<Wide>,
    pub(super) results: Vec<Component>,
    pub(super) next_place: u64,
    /// The results of the function that `reference` names, under `analysis = false`.
    pub(super) reference: Vec<Component>,
}

/// One number of a result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    /// The same in every call that gives this number.
    pub place: u64,
    pub value: f64,
    /// An integer, whose zero has no sign.
    pub is_whole: bool,
}

impl Call {
    /// The draw with this number.
    pub fn real(&self, index: usize) -> f64 {
        self.draws.as_slice()[index].hi
    }

    /// That draw, rounded to `format`.
    pub fn rounded(&self, index: usize, format: Format) -> f64 {
        format.round(self.real(index))
    }

    /// That draw, rounded to the nearest `T`, ties to even. A `bool` is true unless the draw is zero.
    pub fn draw<T: Drawn>(&self, index: usize) -> T {
        T::nearest(self.real(index))
    }

    /// Gives the next output.
    pub fn output(&mut self, value: &impl Number) {
        self.output_at(self.next_place, value);
        self.next_place += 1;
    }

    /// Passes over `count` outputs that this call does not return. The last ones need no mention.
    pub fn absent(&mut self, count: usize) {
        self.next_place += count as u64;
    }

    /// Sets the outputs so far aside, as those of the reference.
    pub fn end_reference(&mut self) {
        self.reference = core::mem::take(&mut self.results);
        self.next_place = 0;
    }

    pub(super) fn output_at<T: Number>(&mut self, place: u64, value: &T) {
        self.results.push(Component {
            place,
            value: value.to_nearest_f64(),
            is_whole: T::IS_WHOLE,
        });
    }
}

/// A type that can be drawn.
pub trait Drawn {
    /// The value nearest to `real`.
    fn nearest(real: f64) -> Self;
}

/// A type that can be an output.
pub trait Number {
    /// Whether it is no float.
    const IS_WHOLE: bool;

    /// Exact, but for integers past 2⁵³.
    fn to_nearest_f64(&self) -> f64;
}

/// Expands `$implement!` for each float type, with its generic parameters and its conversion from `f64`.
macro_rules! for_each_float {
    ($implement:ident) => {
        $implement!([] f32, |real| real as f32);
        $implement!([] f64, f64::from);
        $implement!([] $crate::E8M0, Self::from_f64);
        macro_rules! soft {
            ($generics:tt $type:ty, $bits:ty) => { $implement!($generics $type, Self::from_f64); };
        }
        $crate::soft::for_each_type!(soft);
    };
}

/// The same for the integer types.
macro_rules! for_each_integer {
    ($implement:ident) => {
        for_each_integer!($implement: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
    ($implement:ident: $($type:ty)+) => {
        $($implement!([] $type, |real: f64| real.round_ties_even() as $type);)+
    };
}
pub(super) use {for_each_float, for_each_integer};

macro_rules! number {
    ([$($generics:tt)*] $type:ty, $from:expr, $is_whole:literal, $to:expr) => {
        impl<$($generics)*> Drawn for $type {
            fn nearest(real: f64) -> Self {
                $from(real)
            }
        }

        impl<$($generics)*> Number for $type {
            const IS_WHOLE: bool = $is_whole;

            fn to_nearest_f64(&self) -> f64 {
                $to(*self)
            }
        }
    };
}
macro_rules! float {
    ($generics:tt $type:ty, $from:expr) => { number!($generics $type, $from, false, f64::from); };
}
macro_rules! integer {
    ($generics:tt $type:ty, $from:expr) => { number!($generics $type, $from, true, |value| value as f64); };
}
for_each_float!(float);
for_each_integer!(integer);
number!([] bool, |real| real != 0.0, true, f64::from);

macro_rules! references {
    ($($reference:ty),+) => {$(
        impl<T: Number> Number for $reference {
            const IS_WHOLE: bool = T::IS_WHOLE;

            fn to_nearest_f64(&self) -> f64 {
                (**self).to_nearest_f64()
            }
        }
    )+};
}
references!(&T, &mut T);

/// A reference within an argument, which nothing else owns.
pub fn leak<'a, T>(value: T) -> &'a mut T {
    Box::leak(Box::new(value))
}
