// read: vec cfg
fn f(x: f32, y: f32, n: i32) -> f32 { vec![#[cfg(any())] 1.0, x, y].iter().sum() }

// read: cfg expr frag in stmt
macro_rules! a { ($($e:expr),*) => { $($e;)* } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; a!(#[cfg(any())] { v += 1.0 }, v *= 2.0); v }

// read: box slice into_iter
trait W { fn w(self) -> f32; } impl W for f32 { fn w(self) -> f32 { 1.0 } } impl W for &f32 { fn w(self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let b: Box<[f32]> = Box::new([x]); b.into_iter().next().unwrap().w() }

// read: same args two macros
macro_rules! a { ($v:ident) => { $v += 1.0 } } macro_rules! b { ($v:ident) => { $v *= 3.0 } } macro_rules! both { ($t:tt) => { a!$t; b!$t; } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; both!((v)); v }

// read: same block redefined
macro_rules! two { ($k:ident $b:block) => { macro_rules! $k { () => { 1.0 } } fn g() -> f32 $b macro_rules! $k { () => { 5.0 } } fn h() -> f32 $b } } two!(k { k!() });
fn f(x: f32, y: f32, n: i32) -> f32 { x * g() + h() }

// read: shared call redefined
macro_rules! two { ($k:ident $v:ident $($s:tt)*) => { macro_rules! $k { () => { $v += 1.0 } } $($s)* macro_rules! $k { () => { $v *= 3.0 } } $($s)* } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; two!(k v k!();); v }

// read: cfg_select pattern const
mod m { pub const ZERO: i32 = 0; } cfg_select! { unix => { use m::ZERO; } _ => {} }
fn f(x: f32, y: f32, n: i32) -> f32 { match n { ZERO => x, _ => y } }

// read: cfg_select pattern glob
mod m { pub const ZERO: i32 = 0; } cfg_select! { unix => { use m::*; } _ => {} }
fn f(x: f32, y: f32, n: i32) -> f32 { match n { ZERO => x, _ => y } }

// read: cfg_select trait
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} mod m { pub trait Tr: Sized { fn v(self) -> f32 { 2.0 } } impl Tr for super::S {} } cfg_select! { unix => { use m::Tr; } _ => {} }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: cfg_select calls macro
mod m { pub const K: f32 = 1.0; } use m::*; macro_rules! d { () => { const K: f32 = 2.0; } } cfg_select! { unix => { d!(); } _ => {} }
fn f(x: f32, y: f32, n: i32) -> f32 { x * K }

// read: select impl via macro
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} macro_rules! i { () => { impl S { fn v(&self) -> f32 { 2.0 } } } } cfg_select! { unix => { i!(); } _ => {} }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: select float alias
mod m { pub type f32 = f64; } mod q { cfg_select! { unix => { use super::m::f32; } _ => {} } pub fn g() -> usize { size_of::<f32>() } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * q::g() as f32 }

// read: lowercase trait
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} mod m { pub trait tr: Sized { fn v(self) -> f32 { 2.0 } } impl tr for super::S {} } use m::tr;
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: cjk trait
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} mod m { pub trait 量: Sized { fn v(self) -> f32 { 2.0 } } impl 量 for super::S {} } use m::量;
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: seen hidden
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} mod m { pub trait Tr: Sized { fn v(self) -> f32 { 2.0 } } impl Tr for super::S {} } mod a { pub use super::m::*; struct Tr; } use a::*; use m::*;
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: seen restricted
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} mod a { pub use super::o::m::*; } mod o { use super::*; use super::a::*; use self::m::*; pub mod m { pub(super) trait Tr: Sized { fn v(self) -> f32 { 2.0 } } impl Tr for super::super::S {} } pub fn g() -> f32 { S.v() } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * o::g() }

// doubtful: two glob both traits
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} mod m { pub trait Tr: Sized { fn v(self) -> f32 { 2.0 } } impl Tr for super::S {} } mod q { pub trait Tr {} } use q::*; use m::*;
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: no implicit prelude
#[no_implicit_prelude] mod m { pub trait C { fn into(&self) -> f32 { 7.0 } } impl C for f32 {} pub fn g(x: f32) -> f32 { x.into() } }
fn f(x: f32, y: f32, n: i32) -> f32 { m::g(x) }

// read: turbofish split
macro_rules! k { (<$t:ty>) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(<Option<f32>>) }

// read: split ge
macro_rules! k { ($t:ty = $e:expr) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(Option<f32>= None) }

// read: ty or expr dispatch
fn g(x: f32) -> f32 { x * 2.0 } macro_rules! k { ($t:path) => { 1.0 }; ($e:expr) => { $e } }
fn f(x: f32, y: f32, n: i32) -> f32 { k!(g(x)) }

// read: ty or expr sum
macro_rules! k { ($t:ty) => { 1.0 }; ($e:expr) => { $e } }
fn f(x: f32, y: f32, n: i32) -> f32 { k!(x + y) }

// doubtful: ty maybe
macro_rules! k { ($p:ty) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(?Sized) }

// read: nested rep backtrack
macro_rules! k { ($(a $(b)?)* b z) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(a b z) }

// read: nested opt ident colon
macro_rules! k { ($($a:ident $(: u8)?),* : u8 ;) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(a, b : u8 ;) }

// read: doc in matcher 2
macro_rules! k { (/** d */ $e:expr) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(3) }

// read: inner doc
macro_rules! k { () => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(/*! d */) }

// doubtful: doc text 2
macro_rules! k { (#[doc = r" d "]) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(/** d */) }

// doubtful: expr kw final
macro_rules! k { ($e:expr) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(final) }

// doubtful: ty kw try
macro_rules! k { ($e:ty) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(try) }

// doubtful: pat range
macro_rules! k { ($p:pat) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(..=5) }

// doubtful: pat box
macro_rules! k { ($p:pat) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(box a) }

// read: forward stmt a as pat
macro_rules! k { ($l:pat) => { 1.0 }; ($o:tt) => { 2.0 } } macro_rules! p { ($e:stmt) => { k!($e) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(a) }

// read: larrow ident
macro_rules! k { ($a:ident <- $b:expr) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(a < -1) }

// read: raw lifetime
macro_rules! k { ($l:lifetime) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!('r#a) }

// read: lit suffix
macro_rules! k { ($l:literal) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!("a"b) }

// read: dollar crate
macro_rules! k { ($a:tt $b:tt) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!($crate) }

// read: cfg tuple one
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } impl W for (f32,) { fn w(&self) -> f32 { 3.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { (#[cfg(any())] y, x).w() }

// read: trailing semi macro
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } impl W for (f32,) { fn w(&self) -> f32 { 3.0 } } macro_rules! s { ($e:expr) => { $e; } }
fn f(x: f32, y: f32, n: i32) -> f32 { #[allow(semicolon_in_expressions_from_macros)] let v = s!(x); v.w() }

// read: empty macro after tail
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } impl W for (f32,) { fn w(&self) -> f32 { 3.0 } } macro_rules! e { () => {} }
fn f(x: f32, y: f32, n: i32) -> f32 { let v = { {x} e!{} }; v.w() }

// doubtful: cfg inner match
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; match n { #![cfg(any())] _ => v += 1.0 }; v }

// read: inner cfg spaced
fn g() -> f32 { #![ cfg(any())] 1.0 } struct S; trait T { fn h(&self) -> f32 { 2.0 } } impl T for S {} impl S { #![ cfg(any())] fn h(&self) -> f32 { 1.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.h() }

// read: inner cfg by meta
struct S; trait T { fn h(&self) -> f32 { 2.0 } } impl T for S {} macro_rules! i { ($m:meta) => { impl S { #![$m] fn h(&self) -> f32 { 1.0 } } } } i!(cfg(any()));
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.h() }

// read: impl for brace macro
struct S; macro_rules! t { () => { S } } trait T { fn g(&self) -> f32 { 1.0 } } impl T for t!{} { fn g(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.g() }

// read: lrm
fn f(x: f32, y: f32, n: i32) -> f32 { let k = x; let k‎ = y; k }

// read: nel
fn f(x: f32, y: f32, n: i32) -> f32 { let k = x; let k = y; k }

// read: parenthesised arguments after colons
macro_rules! k { ($p:path) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(Fn::(x)) }

// read: a macro's trailing semicolon
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } impl W for (f32,) { fn w(&self) -> f32 { 3.0 } } macro_rules! s { ($e:expr) => { $e; } }
fn f(x: f32, y: f32, n: i32) -> f32 { #[allow(semicolon_in_expressions_from_macros)] let v = { s!(x) }; v.w() }

// doubtful: a path fragment ends an expression
macro_rules! m { ($s:expr) => { 1.0 }; ($($t:tt)*) => { 2.0 } } macro_rules! p { ($e:path) => { m!($e {}) } }
fn f(x: f32, y: f32, n: i32) -> f32 { p!(a) }

// read: a semicolon is a statement to a macro
macro_rules! m { ($($s:stmt)*) => { $($s)* } } macro_rules! count { ($($s:stmt)*) => { 0.0 $(+ { stringify!($s); 1.0 })* } }
fn f(x: f32, y: f32, n: i32) -> f32 { m!(let a = x; let b = a + y;); b * count!(let a = 1; let b = 2;) }

// read: lists of each kind compare, and boxes and tuples convert
fn f(x: f32, y: f32, n: i32) -> f32 { let (v, b): (Vec<f32>, Box<[f32]>) = (vec![x, y], [x, 1.0].into()); let (_, _, _, _, e) = [x, y, x, y, 2.0].into(); (v == [x, y]) as u8 as f32 + (v[..] == Vec::from(b)) as u8 as f32 + *Box::<f32>::from(y) * e }
