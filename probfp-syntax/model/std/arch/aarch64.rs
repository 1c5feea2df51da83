//! NEON on `f32`.

use super::{Lanes, and, lanewise, mask, not, of_bits, of_whole, or, whole, xor};

#[derive(Clone, Copy)] #[repr(C, align(16))] pub struct float32x4_t(Lanes);
#[derive(Clone, Copy)] #[repr(C, align(16))] pub struct uint32x4_t(Lanes);
#[derive(Clone, Copy)] #[repr(C, align(16))] pub struct int32x4_t(Lanes);
#[derive(Clone, Copy)] #[repr(C, align(16))] pub struct uint64x2_t(Lanes);
#[derive(Clone, Copy)] #[repr(C, align(8))] pub struct float32x2_t([f32; 2]);

lanewise! {
    float32x4_t -> float32x4_t {
        vaddq_f32(a, b) a + b;
        vsubq_f32(a, b) a - b;
        vmulq_f32(a, b) a * b;
        vdivq_f32(a, b) a / b;
        vfmaq_f32(a, b, c) b.mul_add(c, a);
        vfmsq_f32(a, b, c) (-b).mul_add(c, a);
        vnegq_f32(a) -a;
        vabsq_f32(a) a.abs();
        vsqrtq_f32(a) a.sqrt();
        vrndq_f32(a) a.trunc();
        vrndaq_f32(a) a.round();
        vrndnq_f32(a) a.round_ties_even();
        vrndmq_f32(a) a.floor();
        vrndpq_f32(a) a.ceil();
    }
    float32x4_t -> uint32x4_t {
        vceqq_f32(a, b) mask(a == b);
        vcltq_f32(a, b) mask(a < b);
        vcleq_f32(a, b) mask(a <= b);
        vcgtq_f32(a, b) mask(a > b);
        vcgeq_f32(a, b) mask(a >= b);
    }
    uint32x4_t -> uint32x4_t {
        vandq_u32(a, b) and(a, b);
        vorrq_u32(a, b) or(a, b);
        veorq_u32(a, b) xor(a, b);
        vmvnq_u32(a) not(a);
    }
    int32x4_t -> uint32x4_t {
        vcltq_s32(a, b) mask(whole(a) < whole(b));
    }
}

pub fn vreinterpretq_f32_u32(a: uint32x4_t) -> float32x4_t { float32x4_t(a.0) }
pub fn vreinterpretq_f32_u64(a: uint64x2_t) -> float32x4_t { float32x4_t(a.0) }
pub fn vreinterpretq_s32_f32(a: float32x4_t) -> int32x4_t { int32x4_t(a.0) }
pub fn vreinterpretq_u32_f32(a: float32x4_t) -> uint32x4_t { uint32x4_t(a.0) }
pub fn vreinterpretq_u64_f32(a: float32x4_t) -> uint64x2_t { uint64x2_t(a.0) }

pub fn vdupq_n_f32(a: f32) -> float32x4_t { float32x4_t([a; 4]) }
pub fn vdupq_n_s32(a: i32) -> int32x4_t { int32x4_t([of_whole(a); 4]) }
pub fn vld1q_f32(source: *const f32) -> float32x4_t { float32x4_t(*source.cast::<Lanes>()) }
pub fn vld1q_u32(source: *const u32) -> uint32x4_t { uint32x4_t((*source.cast::<[u32; 4]>()).map(of_bits)) }
pub fn vld1q_dup_f32(source: *const f32) -> float32x4_t { vdupq_n_f32(*source) }
pub fn vst1q_f32(target: *mut f32, a: float32x4_t) { *target.cast::<Lanes>() = a.0 }

pub fn vget_low_f32(a: float32x4_t) -> float32x2_t { float32x2_t([a.0[0], a.0[1]]) }
pub fn vget_high_f32(a: float32x4_t) -> float32x2_t { float32x2_t([a.0[2], a.0[3]]) }
pub fn vget_lane_f32(a: float32x2_t, lane: i32) -> f32 { a.0[lane as usize] }
pub fn vgetq_lane_f32(a: float32x4_t, lane: i32) -> f32 { a.0[lane as usize] }
pub fn vgetq_lane_u32(a: uint32x4_t, lane: i32) -> u32 { a.0[lane as usize].to_bits() }
pub fn vgetq_lane_u64(a: uint64x2_t, lane: i32) -> u64 { crate::mem::transmute([a.0[2 * lane as usize], a.0[2 * lane as usize + 1]]) }
pub fn vsetq_lane_f32(value: f32, mut a: float32x4_t, lane: i32) -> float32x4_t { a.0[lane as usize] = value; a }
pub fn vsetq_lane_u32(value: u32, mut a: uint32x4_t, lane: i32) -> uint32x4_t { a.0[lane as usize] = of_bits(value); a }
pub fn vsetq_lane_u64(value: u64, mut a: uint64x2_t, lane: i32) -> uint64x2_t {
    [a.0[2 * lane as usize], a.0[2 * lane as usize + 1]] = crate::mem::transmute::<u64, [f32; 2]>(value);
    a
}
pub fn vdups_laneq_f32(a: float32x4_t, lane: i32) -> f32 { a.0[lane as usize] }
pub fn vdupq_lane_f32(a: float32x2_t, lane: i32) -> float32x4_t { vdupq_n_f32(a.0[lane as usize]) }
pub fn vdupq_laneq_f32(a: float32x4_t, lane: i32) -> float32x4_t { vdupq_n_f32(a.0[lane as usize]) }

pub fn vmulq_n_f32(a: float32x4_t, b: f32) -> float32x4_t { vmulq_f32(a, vdupq_n_f32(b)) }
pub fn vmuls_laneq_f32(a: f32, b: float32x4_t, lane: i32) -> f32 { a * b.0[lane as usize] }
pub fn vmul_lane_f32(a: float32x2_t, b: float32x2_t, lane: i32) -> float32x2_t { float32x2_t(a.0.map(|x| x * b.0[lane as usize])) }
pub fn vfmaq_lane_f32(a: float32x4_t, b: float32x4_t, c: float32x2_t, lane: i32) -> float32x4_t { vfmaq_f32(a, b, vdupq_lane_f32(c, lane)) }
pub fn vsub_f32(a: float32x2_t, b: float32x2_t) -> float32x2_t { float32x2_t([a.0[0] - b.0[0], a.0[1] - b.0[1]]) }
pub fn vaddvq_f32(a: float32x4_t) -> f32 { (a.0[0] + a.0[1]) + (a.0[2] + a.0[3]) }

pub fn vbslq_f32(choice: uint32x4_t, a: float32x4_t, b: float32x4_t) -> float32x4_t {
    float32x4_t(crate::array::from_fn(|lane| or(and(choice.0[lane], a.0[lane]), and(not(choice.0[lane]), b.0[lane]))))
}

/// Four of the eight lanes.
fn picked(a: Lanes, b: Lanes, lanes: [usize; 4]) -> Lanes { lanes.map(|lane| if lane < 4 { a[lane] } else { b[lane - 4] }) }

fn extracted(a: Lanes, b: Lanes, start: i32) -> Lanes { picked(a, b, [0, 1, 2, 3].map(|lane| lane + start as usize)) }

pub fn vextq_f32(a: float32x4_t, b: float32x4_t, start: i32) -> float32x4_t { float32x4_t(extracted(a.0, b.0, start)) }
pub fn vextq_u32(a: uint32x4_t, b: uint32x4_t, start: i32) -> uint32x4_t { uint32x4_t(extracted(a.0, b.0, start)) }
pub fn vrev64q_f32(a: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, a.0, [1, 0, 3, 2])) }
pub fn vtrn1q_f32(a: float32x4_t, b: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, b.0, [0, 4, 2, 6])) }
pub fn vtrn2q_f32(a: float32x4_t, b: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, b.0, [1, 5, 3, 7])) }
pub fn vuzp1q_f32(a: float32x4_t, b: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, b.0, [0, 2, 4, 6])) }
pub fn vuzp2q_f32(a: float32x4_t, b: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, b.0, [1, 3, 5, 7])) }
pub fn vzip1q_f32(a: float32x4_t, b: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, b.0, [0, 4, 1, 5])) }
pub fn vzip2q_f32(a: float32x4_t, b: float32x4_t) -> float32x4_t { float32x4_t(picked(a.0, b.0, [2, 6, 3, 7])) }
pub fn vzip2q_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { uint64x2_t(picked(a.0, b.0, [2, 3, 6, 7])) }
