// read: a recursion that data ends
fn g(x: f32) -> f32 { if x < 1.0 { x } else { g(x / 2.0) } }
fn f(x: f32, _: f32, _: i32) -> f32 { g(x * x) }

// read: loops that data ends
fn f(x: f32, y: f32, _: i32) -> f32 {
    let (mut a, mut b) = (x * x, y);
    while a > 1.0 { a *= 0.5 }
    for _ in 0..x as usize { b += 1.0 }
    loop { b *= 0.5; if b < 1.0 { break a + b } }
}

// read: bits of a float
fn f(x: f32, _: f32, n: i32) -> f32 { f32::from_bits(x.to_bits() >> 1 ^ (n as u32 & 0xff)) }

// read: a `Vec` whose length depends on data
fn f(x: f32, y: f32, _: i32) -> f32 {
    let mut all = vec![x];
    if x > 0.0 { all.push(y) }
    let kept: Vec<f32> = [x, y, 5.0].into_iter().filter(|value| *value > y).collect();
    all.iter().sum::<f32>() + kept[0]
}

// read: the order of variants that hold numbers
#[derive(PartialEq, PartialOrd)]
enum Form { Dot, Line(f32), Area(f32, f32) }
fn form(a: f32, b: f32) -> Form { if a < -2.0 { Form::Dot } else if a < 1.0 { Form::Line(b) } else { Form::Area(1.0, b) } }
fn f(x: f32, y: f32, _: i32) -> f32 { if form(x, y) < form(y, x) { x } else { y } }

// read: the methods of integers
fn f(_: f32, _: f32, n: i32) -> f32 {
    let (m, b) = (n.unsigned_abs(), n as u8);
    let counts = n.count_ones() + 3 * n.leading_zeros() + 5 * n.trailing_zeros() + 7 * (m + 1).ilog2() + m.isqrt() + m.next_power_of_two() + m.div_ceil(7);
    let bytes = b.saturating_add(200) as u32 + b.saturating_mul(3) as u32 + b.rotate_left(3) as u32 + b.reverse_bits() as u32 + b.checked_sub(9).unwrap_or(1) as u32;
    (counts + bytes) as f32 + (n.rem_euclid(-7) + n.div_euclid(7) + n.signum() + n.pow(2) + (n as i16).swap_bytes() as i32 + n.abs_diff(5) as i32) as f32
}

// read: a `Duration`
use std::time::Duration;
fn f(x: f32, _: f32, n: i32) -> f32 { x * (Duration::from_millis((n + 1000) as u64) * 3 + Duration::from_secs_f32(0.1)).as_secs_f32() }

// read: the methods of a `Vec`
fn f(x: f32, y: f32, _: i32) -> f32 {
    let mut all = vec![x, y, 1.0, 2.0, 3.0];
    all.insert(1, x * y);
    let taken = all.remove(2) + all.swap_remove(0) * 2.0 + all.pop().unwrap() * 3.0;
    all.resize(5, y);
    all.rotate_left(2);
    all.copy_within(0..2, 3);
    all.reverse();
    all.iter().fold(taken, |total, value| total * 0.5 + value)
}
