//! SIMD, lane by lane. A register of any 32-bit lanes holds floats, which may be only their bits.

pub mod aarch64;
pub mod x86_64;
pub use x86_64 as x86;

type Lanes = [f32; 4];

/// All bits, or none.
#[native(lane)] fn mask(holds: bool) -> f32;
#[native(lane)] fn and(a: f32, b: f32) -> f32;
#[native(lane)] fn or(a: f32, b: f32) -> f32;
#[native(lane)] fn xor(a: f32, b: f32) -> f32;
#[native(lane)] fn not(a: f32) -> f32;
#[native(lane)] fn top_bit(a: f32) -> bool;
#[native(lane)] fn of_bits(bits: u32) -> f32;

fn whole(lane: f32) -> i32 { lane.to_bits() as i32 }
fn of_whole(value: i32) -> f32 { of_bits(value as u32) }

/// Declares functions that do the same in each of four lanes.
macro_rules! lanewise {
    ($($from:ident -> $to:ident { $($name:ident($($operand:ident),+) $lane:expr;)+ })+) => {$($(
        pub fn $name($($operand: $from),+) -> $to {
            fn lane($($operand: f32),+) -> f32 { $lane }
            $to([lane($($operand.0[0]),+), lane($($operand.0[1]),+), lane($($operand.0[2]),+), lane($($operand.0[3]),+)])
        }
    )+)+};
}
use lanewise;
