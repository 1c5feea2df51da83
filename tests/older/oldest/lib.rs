//! Code of the first edition, and macros for the crate of the second.
#![allow(deprecated, unused_macros)]

#[macro_export]
macro_rules! rooted {
    ($module:ident) => {
        ::$module::GAIN
    };
}

#[macro_export]
macro_rules! exported {
    () => {
        2.0
    };
}

pub mod imports {
    macro_rules! exported {
        () => {
            5.0
        };
    }
    use exported as of_root;

    pub fn gain() -> f32 {
        of_root!()
    }
}

#[macro_export]
macro_rules! borrowed {
    () => {
        4.0
    };
}

#[macro_export]
macro_rules! write {
    ($ty:ty) => {
        impl $ty {
            pub fn gain(&self) -> f32 {
                3.0
            }
        }
    };
}

pub fn tripled(x: Result<f32, ()>) -> Result<f32, ()> {
    Ok(3.0 * try!(x))
}
