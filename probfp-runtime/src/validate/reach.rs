//! Finds the numbers in a value whose type only the compiler knows.
//!
//! A type made of std's alone is [`Plain`]. Any other is split into parts by the first of the traits
//! below that fits it: a method call tries `&&Probe` before `&Probe`, so more `&`s come first. That
//! works only on concrete types, so [`outputs!`](super::outputs) spells out each level.

use super::Call;
use super::call::{for_each_float, for_each_integer};

use core::iter::{self, Empty, Once};
use core::{option, slice};
use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

/// Gives each number in a value to a [`Call`](crate::validate::Call).
#[doc(hidden)]
#[macro_export]
macro_rules! __outputs {
    ($call:expr, $value:expr) => {{
        let value = &$value;
        let call: &mut $crate::validate::Call = &mut *$call;
        {
            use $crate::validate::reach::*;
            let place = Place::of_next_value(call);
            $crate::__outputs!(@split call, place, value, [level level level level level]);
        }
    }};
    (@split $call:ident, $place:ident, $value:expr, []) => {
        Plain::give($value, $call, $place)
    };
    (@split $call:ident, $place:ident, $value:expr, [$level:tt $($second:tt $($rest:tt)*)?]) => {{
        let value = $value;
        let value = (&&&Probe(value)).__target();
        let (a, b, c, d) = (&&&&&&&Probe(value)).__parts($call, $place);
        for (index, part) in ::core::iter::Iterator::enumerate(a) {
            let place = $place.within(0, index);
            $crate::__outputs!(@split $call, place, &part, [$($second $($rest)*)?]);
        }
        // These go one level less deep, which keeps the code small.
        $crate::__outputs!(@others $call, $place, [$($($rest)*)?], b 1, c 2, d 3);
    }};
    (@others $call:ident, $place:ident, $levels:tt, $($parts:ident $field:literal),+) => {$(
        for part in $parts {
            let place = $place.within($field, 0);
            $crate::__outputs!(@split $call, place, &part, $levels);
        }
    )+};
}

/// A hash of the way to a number. It does not shift when an earlier number is absent.
#[derive(Clone, Copy)]
pub struct Place(u64);

impl Place {
    /// That of a whole value.
    pub fn of_next_value(call: &mut Call) -> Self {
        call.absent(1);
        Self(call.next_place).within(0, 0)
    }

    /// That of an element of a field.
    #[must_use]
    pub fn within(self, field: u64, index: usize) -> Self {
        let mixed = (self.0 ^ field << 56 ^ index as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self((mixed ^ mixed >> 32).wrapping_add(1))
    }
}

/// A type whose numbers can be found without help from the compiler.
#[diagnostic::on_unimplemented(
    message = "the generated test cannot find the numbers in `{Self}`",
    label = "with `analysis = false`, the result must lead to its numbers",
    note = "they are reached through tuples, `Option`, `Result`, `IntoIterator` for a reference, `AsRef<[_]>` and `Into<f64>`",
    note = "implement one of those, or annotate a function that calls this one and returns an array or a tuple"
)]
pub trait Plain {
    /// Gives its numbers to `call`.
    fn give(&self, call: &mut Call, place: Place);
}

macro_rules! plain {
    ($([$($generics:tt)*] $type:ty, |$this:pat_param, $call:pat_param, $place:pat_param| $body:expr;)+) => {$(
        impl<$($generics)*> Plain for $type {
            fn give(&self, $call: &mut Call, $place: Place) {
                let $this = self;
                $body
            }
        }
    )+};
}
macro_rules! number {
    ($generics:tt $type:ty, $from:expr) => {
        plain!($generics $type, |this, call, place| call.output_at(place.0, this););
    };
}
for_each_float!(number);
for_each_integer!(number);

fn give_each<T: Plain>(items: &[T], call: &mut Call, place: Place) {
    for (index, item) in items.iter().enumerate() {
        item.give(call, place.within(0, index));
    }
}

plain! {
    [] (), |_, _, _| ();
    [] bool, |_, _, _| ();
    [] char, |_, _, _| ();
    [] str, |_, _, _| ();
    [] String, |_, _, _| ();
    [T: Plain + ?Sized] &T, |this, call, place| T::give(this, call, place);
    [T: Plain + ?Sized] &mut T, |this, call, place| T::give(this, call, place);
    [T: Plain + ?Sized] Box<T>, |this, call, place| T::give(this, call, place);
    [T: Plain] [T], |this, call, place| give_each(this, call, place);
    [T: Plain, const N: usize] [T; N], |this, call, place| give_each(this, call, place);
    [T: Plain] Vec<T>, |this, call, place| give_each(this, call, place);
    [T: Plain] Option<T>, |this, call, place| give_each(this.as_slice(), call, place);
    [T: Plain, E: Plain] Result<T, E>, |this, call, place| (this.as_ref().ok(), this.as_ref().err()).give(call, place);
    [E: Plain] Failure<'_, E>, |this, call, place| this.0.give(call, place);
}

macro_rules! plain_tuples {
    ([$($done:tt)*]) => {};
    ([$($name:ident $field:tt)*] $next:ident $index:tt $($rest:tt)*) => {
        plain! {
            [$($name: Plain,)* $next: Plain] ($($name,)* $next,), |this, call, place| {
                $(this.$field.give(call, place.within($field, 0));)*
                this.$index.give(call, place.within($index, 0));
            };
        }
        plain_tuples!([$($name $field)* $next $index] $($rest)*);
    };
}
plain_tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

/// What an `Err` holds. It is passed over unless it is [`Plain`].
pub struct Failure<'a, E>(&'a E);

/// A value to be split.
pub struct Probe<'a, T: ?Sized>(pub &'a T);

/// Declares a trait for each rank of `__target`, which follows references.
macro_rules! targets {
    ($($name:ident: $($probe:ty, |$this:ident| $body:expr),+;)+) => {$(
        #[doc(hidden)]
        pub trait $name<'a, T: ?Sized> {
            fn __target(&self) -> &'a T;
        }
        $(impl<'a, T: ?Sized> $name<'a, T> for $probe {
            fn __target(&self) -> &'a T {
                let $this = self.0;
                $body
            }
        })+
    )+};
}
targets! {
    TwoReferences: &&Probe<'a, &&T>, |this| this, &&Probe<'a, &&mut T>, |this| this;
    OneReference: &Probe<'a, &T>, |this| this, &Probe<'a, &mut T>, |this| this;
    NoReference: Probe<'a, T>, |this| this;
}

type No = Empty<()>;
const NO: No = iter::empty();

/// Declares a trait for each rank of `__parts`. Its parameter `X` is what else an `impl` must infer.
macro_rules! ranks {
    ($($name:ident {$(
        [$($generics:tt)*] $extra:ty, $probe:ty $(where [$($bounds:tt)*])?
        => $parts:ty, |$this:pat_param, $call:pat_param, $place:pat_param| $body:expr;
    )+})+) => {$(
        #[doc(hidden)]
        pub trait $name<X> {
            type Parts;
            fn __parts(&self, call: &mut Call, place: Place) -> Self::Parts;
        }
        $(impl<'a, $($generics)*> $name<$extra> for $probe $(where $($bounds)*)? {
            type Parts = $parts;
            fn __parts(&self, $call: &mut Call, $place: Place) -> Self::Parts {
                let $this = self.0;
                $body
            }
        })+
    )+};
}
ranks! {
    ByPlain {
        [T: Plain + ?Sized] (), &&&&&&Probe<'a, T> => (No, No, No, No), |this, call, place| {
            this.give(call, place);
            (NO, NO, NO, NO)
        };
    }
    ByStructure {
        [E] (), &&&&&Probe<'a, Failure<'_, E>> => (No, No, No, No), |_, _, _| (NO, NO, NO, NO);
        [T: ?Sized] (), &&&&&Probe<'a, Box<T>> => (Once<&'a T>, No, No, No), |this, _, _| (iter::once(&**this), NO, NO, NO);
        [T, E] (), &&&&&Probe<'a, Result<T, E>>
        => (option::IntoIter<&'a T>, option::IntoIter<Failure<'a, E>>, No, No),
        |this, _, _| (this.as_ref().ok().into_iter(), this.as_ref().err().map(Failure).into_iter(), NO, NO);
        [A] (), &&&&&Probe<'a, (A,)> => (Once<&'a A>, No, No, No), |(a,), _, _| (iter::once(a), NO, NO, NO);
        [A, B] (), &&&&&Probe<'a, (A, B)> => (Once<&'a A>, Once<&'a B>, No, No),
        |(a, b), _, _| (iter::once(a), iter::once(b), NO, NO);
        [A, B, C] (), &&&&&Probe<'a, (A, B, C)> => (Once<&'a A>, Once<&'a B>, Once<&'a C>, No),
        |(a, b, c), _, _| (iter::once(a), iter::once(b), iter::once(c), NO);
        [A, B, C, D] (), &&&&&Probe<'a, (A, B, C, D)> => (Once<&'a A>, Once<&'a B>, Once<&'a C>, Once<&'a D>),
        |(a, b, c, d), _, _| (iter::once(a), iter::once(b), iter::once(c), iter::once(d));
    }
    ByIteration {
        [T: ?Sized] (), &&&&Probe<'a, T> where [&'a T: IntoIterator]
        => (<&'a T as IntoIterator>::IntoIter, No, No, No), |this, _, _| (this.into_iter(), NO, NO, NO);
    }
    BySlice {
        [T: AsRef<[E]> + ?Sized, E: 'a] E, &&&Probe<'a, T> => (slice::Iter<'a, E>, No, No, No),
        |this, _, _| (this.as_ref().iter(), NO, NO, NO);
    }
    ByArray {
        [T: AsRef<[E; N]> + ?Sized, E: 'a, const N: usize] [E; N], &&Probe<'a, T> => (slice::Iter<'a, E>, No, No, No),
        |this, _, _| (this.as_ref().iter(), NO, NO, NO);
    }
    ByConversion {
        [T: Clone + Into<f64>] (), &Probe<'a, T> => (No, No, No, No), |this, call, place| {
            this.clone().into().give(call, place);
            (NO, NO, NO, NO)
        };
    }
    // It ends at the last level, as the error that it is not `Plain`.
    ByNothing {
        [T: ?Sized] (), Probe<'a, T> => (Once<&'a T>, No, No, No), |this, _, _| (iter::once(this), NO, NO, NO);
    }
}
