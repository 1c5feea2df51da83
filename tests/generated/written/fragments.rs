// read: pat as literal
macro_rules! k { ($l:literal) => { 1.0 }; ($o:tt) => { 2.0 } } macro_rules! p { ($e:pat) => { k!($e) } }
fn f(x: f32, y: f32, n: i32) -> f32 { p!(0) }

// read: stmt as literal
macro_rules! k { ($l:literal) => { 1.0 }; ($o:tt) => { 2.0 } } macro_rules! p { ($e:stmt) => { k!($e) } }
fn f(x: f32, y: f32, n: i32) -> f32 { p!(0) }

// read: negative literal twice
macro_rules! k { ($l:literal) => { 1.0 }; ($o:expr) => { 2.0 } } macro_rules! e { ($e:expr) => { k!($e) } } macro_rules! via { ($l:literal) => { e!($l) } }
fn f(x: f32, y: f32, n: i32) -> f32 { via!(-1.5) }

// read: negated literal fragment
macro_rules! k { ($l:literal) => { 1.0 }; ($o:expr) => { 2.0 } } macro_rules! e { ($e:expr) => { k!($e) } } macro_rules! via { ($l:literal) => { e!(-$l) } }
fn f(x: f32, y: f32, n: i32) -> f32 { via!(-1.5) + 4.0 * via!(1.5) }

// doubtful: char range
trait C { fn count(&self) -> usize { 99 } } impl C for std::ops::Range<char> {}
fn f(x: f32, y: f32, n: i32) -> f32 { ('a'..'e').count() as f32 }

// read: named width argument
fn f(x: f32, y: f32, n: i32) -> f32 { let w = 2; let _t = format!("{:p$}", x, p = w); (w - 3) as f32 }

// read: a captured precision
fn f(x: f32, y: f32, n: i32) -> f32 { let digits = 2; let _t = format!("{x:.digits$}"); (digits - 3) as f32 }

// read: a starred precision and a width by position
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b, c) = (2, 2, 2); assert!(x < 9.0, concat!("{} {:.*}", " {:4$}"), c, a, x, y, b); (a - 3) as f32 + 2.0 * (b - 3) as f32 + 1e18 * (c - 3) as f32 }

// doubtful: dollar as the fill of a format
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 2; if x > 9.0 { println!("{:$>8}", k); } (k - 3) as f32 }

// doubtful: captured width inside a macro
macro_rules! m { ($v:expr) => {{ let w = 2; if $v > 9.0 { println!("{:w$}", $v); } (w - 3) as f32 }} }
fn f(x: f32, y: f32, n: i32) -> f32 { m!(x) }

// doubtful: captured width in a macro beside the caller's variable
macro_rules! show { ($v:expr) => {{ let p = 3usize; if $v > 9.0 { println!("{:.p$}", $v); } }} }
fn f(x: f32, y: f32, n: i32) -> f32 { let p = 2; show!(x); (p - 3) as f32 }

// doubtful: format string that a macro writes
macro_rules! row { () => { "{:1$}" } }
fn f(x: f32, y: f32, n: i32) -> f32 { let w = 2; if x > 9.0 { println!(row!(), x, w); } (w - 3) as f32 }

// doubtful: width in a write
use std::fmt::Write;
fn f(x: f32, y: f32, n: i32) -> f32 { let w = 2; if false { let mut s = String::new(); let _ = write!(s, "{x:w$}"); } (w - 3) as f32 }

// doubtful: captured width in an unread write
use std::io::Write;
fn f(x: f32, y: f32, n: i32) -> f32 { let w = 2; debug_assert!(writeln!(std::io::sink(), "{:w$}", 1.0).is_ok()); (w - 3) as f32 }

// doubtful: closure takes an Option payload
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o = Some(vec![x]); let c = || match o { Some(ref mut v) if n > 0 => { v.push(y); v.len() } Some(v) => v.len(), None => 0 }; o = None; c() as f32 + o.is_some() as u8 as f32 }

// doubtful: wide integer edges
fn f(x: f32, y: f32, n: i32) -> f32 { let w = n as i128; ((w << 100).leading_zeros() + (w as u128).count_ones() + ((w as u128).next_power_of_two() as u32 & 4095) + (w.rem_euclid(7) as u32)) as f32 }

// doubtful: closure takes a field and the variable is replaced
fn f(x: f32, y: f32, n: i32) -> f32 { let mut p = (vec![x], 1); let c = || { p.0.push(y); p.0 }; p = (vec![], 2); c().len() as f32 + p.0.len() as f32 * 10.0 }

// doubtful: closure takes a field in a loop and outlives it
fn f(x: f32, y: f32, n: i32) -> f32 { let mut last = None; let mut t = 0.0; for k in 0..2 { let mut p = (vec![k as f32], 1); let c = || { p.0.push(y); p.0 }; if let Some(old) = last.replace(c) { t = old()[0]; } } t }
