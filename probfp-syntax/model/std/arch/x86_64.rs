//! SSE, SSE2, SSE4.1 and FMA on `f32`.

use super::{Lanes, and, lanewise, mask, not, of_whole, or, top_bit, whole, xor};

#[derive(Clone, Copy)] #[repr(C, align(16))] pub struct __m128(Lanes);
#[derive(Clone, Copy)] #[repr(C, align(16))] pub struct __m128i(Lanes);

/// A float that is whole, as an `i32`. One that does not fit becomes the least.
fn converted(x: f32) -> f32 { of_whole(if x.abs() < 2147483648.0_f32 { x as i32 } else { i32::MIN }) }

lanewise! {
    __m128 -> __m128 {
        _mm_add_ps(a, b) a + b;
        _mm_sub_ps(a, b) a - b;
        _mm_mul_ps(a, b) a * b;
        _mm_div_ps(a, b) a / b;
        _mm_sqrt_ps(a) a.sqrt();
        _mm_floor_ps(a) a.floor();
        _mm_ceil_ps(a) a.ceil();
        _mm_fmadd_ps(a, b, c) a.mul_add(b, c);
        _mm_fmsub_ps(a, b, c) a.mul_add(b, -c);
        _mm_fnmadd_ps(a, b, c) (-a).mul_add(b, c);
        _mm_min_ps(a, b) if a < b { a } else { b };
        _mm_max_ps(a, b) if a > b { a } else { b };
        _mm_and_ps(a, b) and(a, b);
        _mm_andnot_ps(a, b) and(not(a), b);
        _mm_or_ps(a, b) or(a, b);
        _mm_xor_ps(a, b) xor(a, b);
        _mm_blendv_ps(a, b, choice) if top_bit(choice) { b } else { a };
        _mm_cmpeq_ps(a, b) mask(a == b);
        _mm_cmpneq_ps(a, b) mask(a != b);
        _mm_cmplt_ps(a, b) mask(a < b);
        _mm_cmple_ps(a, b) mask(a <= b);
        _mm_cmpgt_ps(a, b) mask(a > b);
        _mm_cmpge_ps(a, b) mask(a >= b);
        _mm_cmpord_ps(a, b) mask(!a.is_nan() && !b.is_nan());
        _mm_cmpunord_ps(a, b) mask(a.is_nan() || b.is_nan());
    }
    __m128i -> __m128i {
        _mm_and_si128(a, b) and(a, b);
        _mm_andnot_si128(a, b) and(not(a), b);
        _mm_or_si128(a, b) or(a, b);
        _mm_xor_si128(a, b) xor(a, b);
        _mm_add_epi32(a, b) of_whole(whole(a) + whole(b));
        _mm_sub_epi32(a, b) of_whole(whole(a) - whole(b));
        _mm_cmpeq_epi32(a, b) mask(whole(a) == whole(b));
        _mm_cmplt_epi32(a, b) mask(whole(a) < whole(b));
        _mm_cmpgt_epi32(a, b) mask(whole(a) > whole(b));
    }
    __m128 -> __m128i {
        _mm_cvttps_epi32(a) converted(a);
        _mm_cvtps_epi32(a) converted(a.round_ties_even());
    }
    __m128i -> __m128 {
        _mm_cvtepi32_ps(a) whole(a) as f32;
    }
}

pub fn _mm_castps_si128(a: __m128) -> __m128i { __m128i(a.0) }
pub fn _mm_castsi128_ps(a: __m128i) -> __m128 { __m128(a.0) }
pub fn _mm_slli_epi32(a: __m128i, count: i32) -> __m128i { __m128i(a.0.map(|lane| of_whole(if count < 32 { whole(lane) << count } else { 0 }))) }

pub fn _mm_setr_ps(a: f32, b: f32, c: f32, d: f32) -> __m128 { __m128([a, b, c, d]) }
pub fn _mm_set_ps(d: f32, c: f32, b: f32, a: f32) -> __m128 { __m128([a, b, c, d]) }
pub fn _mm_set_ss(a: f32) -> __m128 { __m128([a, 0.0, 0.0, 0.0]) }
pub fn _mm_set1_ps(a: f32) -> __m128 { __m128([a; 4]) }
pub fn _mm_set_ps1(a: f32) -> __m128 { __m128([a; 4]) }
pub fn _mm_setzero_ps() -> __m128 { __m128([0.0; 4]) }
pub fn _mm_set1_epi32(a: i32) -> __m128i { __m128i([of_whole(a); 4]) }
pub fn _mm_setzero_si128() -> __m128i { _mm_set1_epi32(0) }

pub fn _mm_loadu_ps(source: *const f32) -> __m128 { __m128(*source.cast::<Lanes>()) }
pub fn _mm_load_ps(source: *const f32) -> __m128 { _mm_loadu_ps(source) }
pub fn _mm_storeu_ps(target: *mut f32, a: __m128) { *target.cast::<Lanes>() = a.0 }
pub fn _mm_store_ps(target: *mut f32, a: __m128) { _mm_storeu_ps(target, a) }
pub fn _mm_cvtss_f32(a: __m128) -> f32 { a.0[0] }

pub fn _mm_add_ss(mut a: __m128, b: __m128) -> __m128 { a.0[0] += b.0[0]; a }
pub fn _mm_sub_ss(mut a: __m128, b: __m128) -> __m128 { a.0[0] -= b.0[0]; a }
pub fn _mm_mul_ss(mut a: __m128, b: __m128) -> __m128 { a.0[0] *= b.0[0]; a }
pub fn _mm_div_ss(mut a: __m128, b: __m128) -> __m128 { a.0[0] /= b.0[0]; a }
pub fn _mm_sqrt_ss(mut a: __m128) -> __m128 { a.0[0] = a.0[0].sqrt(); a }
pub fn _mm_hadd_ps(a: __m128, b: __m128) -> __m128 { __m128([a.0[0] + a.0[1], a.0[2] + a.0[3], b.0[0] + b.0[1], b.0[2] + b.0[3]]) }

pub fn _mm_shuffle_ps(a: __m128, b: __m128, order: i32) -> __m128 {
    let order = order as usize;
    __m128([a.0[order & 3], a.0[order >> 2 & 3], b.0[order >> 4 & 3], b.0[order >> 6 & 3]])
}
pub fn _mm_movehl_ps(a: __m128, b: __m128) -> __m128 { __m128([b.0[2], b.0[3], a.0[2], a.0[3]]) }
pub fn _mm_movelh_ps(a: __m128, b: __m128) -> __m128 { __m128([a.0[0], a.0[1], b.0[0], b.0[1]]) }
pub fn _mm_unpacklo_ps(a: __m128, b: __m128) -> __m128 { __m128([a.0[0], b.0[0], a.0[1], b.0[1]]) }
pub fn _mm_unpackhi_ps(a: __m128, b: __m128) -> __m128 { __m128([a.0[2], b.0[2], a.0[3], b.0[3]]) }
pub fn _mm_movemask_ps(a: __m128) -> i32 { top_bit(a.0[0]) as i32 + 2 * top_bit(a.0[1]) as i32 + 4 * top_bit(a.0[2]) as i32 + 8 * top_bit(a.0[3]) as i32 }
