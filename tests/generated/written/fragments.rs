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
