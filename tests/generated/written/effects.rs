// read: an assertion's argument changes a variable
fn f(x: f32, _: f32, _: i32) -> f32 { let mut y = x; assert!({ y *= 2.0; true }); y }

// read: the crate's own `assert!`
macro_rules! assert { ($e:expr) => { if $e { return 1e30 } } }
fn f(x: f32, _: f32, _: i32) -> f32 { assert!(x > 0.0); x }

// read: a `move` closure keeps its state
fn f(x: f32, _: f32, _: i32) -> f32 { let mut s = x; let mut next = move || { s += 1.0; s }; next(); next() + s }

// read: code that never runs gives a literal its type
fn f(x: f32, _: f32, _: i32) -> f32 { let k = 0.1; if false { return k * x; } (k as f64 * 3.0) as f32 }

// doubtful: `fold` on a `zip` may not take the item that has no partner
fn f(x: f32, y: f32, _: i32) -> f32 {
    let values = [x, y, x + y, 2.0];
    let mut all = values.iter();
    all.by_ref().zip(0..2).map(|pair| pair.0).sum::<f32>() * all.sum::<f32>()
}

// read: `for` on a `zip` takes it
fn f(x: f32, y: f32, _: i32) -> f32 {
    let (values, mut total) = ([x, y, x + y, 2.0], 0.0);
    let mut all = values.iter();
    for (value, _) in all.by_ref().zip(0..2) { total += value }
    total * all.sum::<f32>()
}

// doubtful: arrays compare with their elements' `ne`
struct V(f32);
impl PartialEq for V { fn eq(&self, other: &V) -> bool { self.0 < other.0 } fn ne(&self, _: &V) -> bool { self.0 < 0.5 } }
fn f(x: f32, y: f32, _: i32) -> f32 { if [V(x)] != [V(y)] { x } else { y } }
