//! The modules that are named after the number types.

macro_rules! constants {
    ($float:ident) => {
        constants!($float: $float, EPSILON MIN MIN_POSITIVE MAX NAN INFINITY NEG_INFINITY);
        constants!($float: u32, RADIX MANTISSA_DIGITS DIGITS);
        constants!($float: i32, MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP);
        pub mod consts {
            constants!(@native $float, PI TAU FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI);
            constants!(@native $float, SQRT_2 FRAC_1_SQRT_2 E LOG2_10 LOG2_E LOG10_2 LOG10_E LN_2 LN_10 GOLDEN_RATIO EULER_GAMMA);
        }
    };
    ($float:ident: $ty:ident, $($name:ident)+) => { $(pub const $name: $ty = $float::$name;)+ };
    (@native $float:ident, $($name:ident)+) => { $(#[native(float)] pub const $name: $float;)+ };
}

macro_rules! integers {
    ($($integer:ident)+) => { $(pub mod $integer { constants!($integer: $integer, MIN MAX); })+ };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

pub mod f32 { constants!(f32); }
pub mod f64 { constants!(f64); }
