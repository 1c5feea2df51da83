//! The types of literals, integers of every width, and bits.

use super::{Dice, Snippet, snippet};

const INTEGERS: [&str; 12] = [
    "u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "usize", "isize", "u128", "i128",
];

/// A literal takes its type from a later use, or else is `f64` or `i32`.
pub fn literals(_: &mut Dice) -> Snippet {
    snippet(
        "fn single(v: f32) -> f32 { v } fn double(v: f64) -> f32 { v as f32 } fn same<T>(p: T, _: T) -> T { p }
        fn width<T>(_: T) -> f32 { size_of::<T>() as f32 }",
        "let k = 0.1; let third = «k / 3.0 + §¦(k + 1e8) - 1e8¦[k, §][1] * k¦same(k, §) * 1e-44 * 1e38»;
        let i = 100; let j = «i * 3¦i << 2¦i + i + i¦!i¦i * i * i * i * i» / 7;
        let early = third as f64 * 1e3 + j as f64;
        «single(k);¦double(k);¦let _ = same(k, a);¦let _ = a < k;¦let _ = a * k;¦let mut all = Vec::new(); all.push(k); all.push(b);¦let f = |v| v; f(k); f(a);¦»
        «let _: u8 = i;¦let _ = same(i, 1_i16);¦let _ = [a; 101][i];¦let _ = 1_u8 << (i / 50);¦for _ in i..0_i64 {}¦let _ = i as u8;¦»
        early as f32 * a + «width(k)¦width(i)¦16777217.000000001 as f32¦(16777217.000000001) as f64 as f32¦(3_000_000_000 as u32) as f32¦(0.1 + 0.2) as f32¦(200 + 100) as u8 as f32» * b",
    )
}

/// Steps that change the integer `i`, with the help of `j`.
fn integer_steps(dice: &mut Dice, ty: &str) -> String {
    let other = dice.pick(&INTEGERS);
    let operand = format!("«j¦j¦3¦7¦100¦{ty}::MAX¦{ty}::MIN¦({ty}::MAX / 3)»");
    let step = format!(
        "i = «i «+¦-¦*¦&¦|¦^» {operand}¦i «+¦-¦*» {operand}¦i «/¦%» «3¦7¦(j & 15 | 1)»¦i «<<¦>>» «1¦3¦7¦(j & 7)»¦!i¦i as {other} as {ty}¦\
        i.«wrapping¦saturating»_«add¦sub¦mul»({operand})¦i.checked_«add¦sub¦mul¦div»({operand}).unwrap_or(5)¦i.overflowing_«add¦mul»(j).«0¦1 as {ty}»¦\
        i.«min¦max¦rem_euclid¦div_euclid»(«3¦100»)¦i.«wrapping_neg()¦wrapping_pow(3)¦rotate_left(3)¦rotate_right(9)¦swap_bytes()¦wrapping_shl(67)»¦\
        i.«count_ones¦leading_zeros¦trailing_zeros»() as {ty}¦i.abs_diff(j) as {ty}¦if i «<¦>=¦==» j {{ i }} else {{ j - i }}¦{other}::try_from(i).map_or(1, |v| v as {ty})»;\n"
    );
    dice.some(1, 4, &step)
}

/// The low bits are shown by themselves, since a float would round them away.
const INTEGER_RESULT: &str = "i as f32 * § + (i & 63) as f32 * b";

/// Integers that depend on no input.
pub fn known_integers(dice: &mut Dice) -> Snippet {
    let ty = dice.pick(&INTEGERS);
    let start = format!(
        "«1¦77¦127¦{ty}::MAX¦{ty}::MIN¦{ty}::MAX / 5¦-3_i64 as {ty}¦0x9E37_79B9_7F4A_7C15_u64 as {ty}»"
    );
    let steps = integer_steps(dice, ty);
    snippet(
        "",
        format!("let (mut i, j): ({ty}, {ty}) = ({start}, {start});\n{steps} {INTEGER_RESULT}"),
    )
}

/// Integers that depend on the inputs.
pub fn random_integers(dice: &mut Dice) -> Snippet {
    let ty = dice.pick(&INTEGERS);
    let start = format!("«n¦n.abs()¦(n * 4099)¦(a * 50.0)¦(b * 1e4)¦(a > b)» as {ty}");
    let steps = integer_steps(dice, ty);
    snippet(
        "",
        format!("let (mut i, j) = ({start}, {start});\n{steps} {INTEGER_RESULT}"),
    )
}

/// The patterns of floats.
pub fn bits(_: &mut Dice) -> Snippet {
    snippet(
        "",
        "«f32::from_bits(a.to_bits() «& 0xffff_0000¦^ 0x8000_0000¦& 0x007f_ffff | 0x3f80_0000¦+ 1¦>> 1»)¦\
        f32::from_bits(0x5f37_59df - (a.abs().to_bits() >> 1))¦((a.to_bits() >> 23 & 0xff) as i32 - 127) as f32¦\
        f32::from_bits(((b as i32 + 127) as u32) << 23)¦f32::from_bits((12102203.0 * b + 1064866805.0) as u32)¦(a.to_bits() as i32 >> «8¦31») as f32¦\
        f64::from_bits((a as f64 / 3.0).to_bits() «& !0xffff_ffff¦>> 52 << 52¦^ 1 << 63¦+ (1 << 40)») as f32¦((b as f64).to_bits() >> «52¦32¦20») as f32¦\
        (unsafe { std::mem::transmute::<f32, «i32¦u32»>(a) as f32 })¦a.to_«le¦be»_bytes()[«0¦3»] as f32¦\
        ({ let packed = n as u8; ((packed >> 4) as i8 - 8) as f32 * a + ((packed << 4) as i8 >> 4) as f32 })» + b",
    )
}

/// Casts saturate, truncate and round once.
pub fn casts(dice: &mut Dice) -> Snippet {
    let (first, second) = (dice.pick(&INTEGERS), dice.pick(&INTEGERS));
    snippet(
        "#[derive(Clone, Copy)] enum Level { Low = -2, Middle, High = 300 }",
        format!(
            "let v = «a¦a * 100.0¦a * 1e9¦a * 1e30¦a / 0.0¦(a - 1.0).sqrt()¦a.«round¦round_ties_even¦floor¦fract»()¦(a as f64 * 1e10 / 3.0)»;
            «v as {first} as f32¦v as {first} as {second} as f32¦v as {first} as f64 as f32¦1.0 / (v as {first} as f32)» \
            + b * «Level::«Middle¦High» as {second} as f32¦(if a > b {{ Level::Low }} else {{ Level::High }}) as {second} as f32¦'é' as {second} as f32¦\
            [a, b, §][(b as usize).min(2)]¦(a % b).rem_euclid(§)¦a.powi(«2¦3¦-2¦5¦n % 4»)¦a.signum().mul_add(b, §)»"
        ),
    )
}
