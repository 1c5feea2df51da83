//! Code that means something else in a later edition, or that takes several files.
#![allow(array_into_iter, non_local_definitions)]

pub const GAIN: f32 = 3.0;

/// Tells a value from a reference to one.
pub trait Depth {
    fn depth(self) -> f32;
}

impl Depth for f32 {
    fn depth(self) -> f32 {
        1.0
    }
}

impl Depth for &f32 {
    fn depth(self) -> f32 {
        2.0
    }
}

pub fn array_items(x: f32) -> f32 {
    x * [x].into_iter().next().unwrap().depth()
}

/// This edition's prelude has no `FromIterator`.
pub fn own_from_iter(x: f32) -> f32 {
    trait Own {
        fn from_iter(_: [f32; 1]) -> Vec<f32> {
            vec![7.0]
        }
    }
    impl Own for Vec<f32> {}
    x * Vec::<f32>::from_iter([x])[0]
}

#[macro_export]
macro_rules! is_pattern {
    ($pattern:pat) => {
        1.0
    };
    ($($other:tt)*) => {
        2.0
    };
}

#[macro_export]
macro_rules! is_expression {
    ($value:expr) => {
        1.0
    };
    ($($other:tt)*) => {
        2.0
    };
}

#[macro_export]
macro_rules! gain {
    () => {
        $crate::GAIN
    };
}

#[macro_export(local_inner_macros)]
macro_rules! own_gain {
    () => {
        gain!()
    };
}

#[macro_export]
macro_rules! callers_gain {
    () => {
        gain!()
    };
}

pub struct Filter;

pub trait Gain {
    fn gain(&self) -> f32 {
        1.0
    }
}

impl Gain for Filter {}

pub fn includes_an_impl() {
    include!("included.in")
}

pub fn filtered(x: f32) -> f32 {
    x * Filter.gain()
}

pub mod files;

pub mod first_prelude {
    use std::prelude::v1::*;

    trait Own {
        fn try_into(&self) -> Result<u8, ()> {
            Ok(7)
        }
    }
    impl Own for i32 {}

    pub fn own_try_into() -> f32 {
        let count: u8 = 2_i32.try_into().unwrap_or(0);
        count.into()
    }
}

pub fn own_into_iter() -> f32 {
    trait Own: Sized {
        fn into_iter(self) -> std::iter::Once<f32> {
            std::iter::once(9.0)
        }
    }
    impl Own for [f32; 1] {}
    [1.0_f32].into_iter().sum()
}

extern crate self as u16;

pub const MAX: f32 = GAIN;

pub use oldest::borrowed;

#[macro_export(local_inner_macros)]
macro_rules! borrowed_gain {
    () => {
        borrowed!()
    };
}

pub struct Written;

impl Gain for Written {}

pub fn writes_an_impl() {
    oldest::write!(Written);
}

pub fn written(x: f32) -> f32 {
    x * Written.gain()
}
