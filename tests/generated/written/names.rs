// read: `cfg` on statements, items and methods
#[cfg(debug_assertions)] const K: f32 = 1.5;
#[cfg(not(debug_assertions))] const K: f32 = 2.5;
struct S;
impl S { #[cfg(any())] fn g(&self) -> f32 { 1.0 } #[cfg(all())] fn g(&self) -> f32 { 2.0 } }
fn f(x: f32, _: f32, _: i32) -> f32 { #[cfg(feature = "a")] let x = 2.0 * x; x * K + S.g() }

// read: a module in a block lends its macros to the statements after it
macro_rules! k { () => { 1.5 }; }
fn f(x: f32, _: f32, _: i32) -> f32 { #[macro_use] mod inner { macro_rules! k { () => { 0.75 }; } } x * k!() }

// read: a bound picks the crate's own trait on a float
trait Real { fn sqrt(self) -> Self; }
impl Real for f32 { fn sqrt(self) -> f32 { self } }
fn g<T: Real>(x: T) -> T { x.sqrt() }
fn f(x: f32, y: f32, _: i32) -> f32 { g(x) + y.abs().sqrt() }

// read: a type without `Debug` has its own `impl` beside the blanket one
trait Scale { fn scale(&self) -> f32; }
impl<T: std::fmt::Debug> Scale for T { fn scale(&self) -> f32 { 2.0 } }
struct Quiet;
impl Scale for Quiet { fn scale(&self) -> f32 { 3.0 } }
fn f(x: f32, y: f32, _: i32) -> f32 { x * Quiet.scale() + y.scale() }

// read: a constant within a bound
const LANES: usize = 8 / 4;
struct V([f32; LANES]);
impl From<[f32; 2]> for V { fn from(lanes: [f32; 2]) -> V { V(lanes) } }
fn splat<R>(x: f32) -> R where R: From<[f32; LANES]> { std::array::from_fn(|lane| x + lane as f32).into() }
fn f(x: f32, _: f32, _: i32) -> f32 { splat::<V>(x).0[1] }

// read: each of many modules imports a name that their parent's globs bring
macro_rules! modules { ($($name:ident)+) => { $(mod $name { use super::Gain; } pub use self::$name::*;)+ } }
mod all { modules!(a b c d e g h i j k l m); mod z { pub struct Gain(pub f32); } pub use self::z::*; }
fn f(x: f32, y: f32, n: i32) -> f32 { all::Gain(x).0 }

// read: an impl in an expression macro is counted twice
trait Tr {} fn w<T: Tr>(_: T) -> f32 { size_of::<T>() as f32 }
macro_rules! e { () => {{ impl Tr for u8 {} 0.0f32 }} }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = e!(); a + w(1) }

// doubtful: a private glob that comes first keeps a public one's name in
mod m { use std::f32::consts::*; pub use self::k::*; mod k { pub const E: f32 = 200.0; } }
const E: f32 = 3.0;
fn f(x: f32, y: f32, n: i32) -> f32 { use m::*; E }

// doubtful: a glob has passed a name on before a macro's private item hides it
mod a { pub fn g() -> f32 { 1.0 } }
macro_rules! d { () => { fn g() -> f32 { 2.0 } } }
mod m { pub use super::a::*; d!(); }
fn g() -> f32 { 3.0 }
fn f(x: f32, y: f32, n: i32) -> f32 { use m::*; g() }

// doubtful: a shift in a signature hides a ?Sized
struct W<'a, U: ?Sized>(&'a U); impl<U> W<'_, U> { fn g(&self) -> f32 { 1.0 } }
trait B { fn g(&self) -> f32 { 2.0 } } impl<U: ?Sized> B for W<'_, U> {}
fn h<U>(o: &U, _: [u8; 1 << 1]) -> f32 where U: ?Sized { W(o).g() }
fn f(x: f32, y: f32, n: i32) -> f32 { h(&x, [0; 2]) }

// doubtful: an associated type's ?Sized in parentheses
trait P { type O: (?Sized); } impl P for () { type O = f32; }
struct W<'a, U: ?Sized>(&'a U); impl<U> W<'_, U> { fn g(&self) -> f32 { 1.0 } }
trait B { fn g(&self) -> f32 { 2.0 } } impl<U: ?Sized> B for W<'_, U> {}
fn h<T: P>(o: &T::O) -> f32 { W(o).g() }
fn f(x: f32, y: f32, n: i32) -> f32 { h::<()>(&x) }

// read: a ManuallyDrop of a slice is taken to have a size
struct M<T: ?Sized>(std::marker::PhantomData<T>); impl<T> M<T> { fn g(&self) -> f32 { 1.0 } }
trait B { fn g(&self) -> f32 { 2.0 } } impl<T: ?Sized> B for M<T> {}
fn f(x: f32, y: f32, n: i32) -> f32 { M::<std::mem::ManuallyDrop<[f32]>>(std::marker::PhantomData).g() }

// doubtful: a clash with a name that is public only nearby
mod m { mod a { pub(super) fn g() -> f32 { 1.0 } } mod b { pub fn g() -> f32 { 2.0 } } pub use self::a::*; pub use self::b::*; } fn g() -> f32 { 3.0 }
fn f(x: f32, y: f32, n: i32) -> f32 { use m::*; g() }

// doubtful: a private import that cannot be read hides a glob
fn id() -> f32 { 1.0 }
mod g { pub fn id() -> f32 { 2.0 } }
mod a { pub use super::g::*; use std::process::id; }
fn f(x: f32, y: f32, n: i32) -> f32 { { use a::*; id() } }

// doubtful: a private glob whose search is refused clashes
fn id() -> f32 { 1.0 }
mod g { pub fn id() -> f32 { 2.0 } }
mod a { use std::process::*; pub use super::g::*; }
fn f(x: f32, y: f32, n: i32) -> f32 { { use a::*; id() } }

// read: two blocks from one macro differ in what their bounds name
struct W<T>(T); trait Tr {} struct A<T>(T); struct B<T>(T); impl<T> Tr for B<T> {}
trait Lo { fn v(&self) -> f32 { 1.0 } } impl<T> Lo for W<T> {}
macro_rules! m { () => { impl<T> W<T> where P<T>: Tr { pub fn v(&self) -> f32 { 2.0 } } } }
mod a { use super::{W, Tr, A as P}; m!(); }
mod b { use super::{W, Tr, B as P}; m!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { W(x).v() }

// doubtful: two blocks from one macro are for pointer types that are one to the reader
struct W<T>(Option<T>);
macro_rules! m { () => { impl W<P> { pub fn v(&self) -> f32 { K } } } }
mod a { use super::W; type P = unsafe fn(); const K: f32 = 1.0; m!(); }
mod b { use super::W; type P = fn(); const K: f32 = 2.0; m!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { W::<fn()>(None).v() }

// read: a shift within a type fragment hides a ?Sized
struct W<T: ?Sized>(std::marker::PhantomData<T>);
trait Lo { fn v(&self) -> f32 { 1.0 } } impl<T: ?Sized> Lo for W<T> {}
macro_rules! m { ($t:ty) => { impl<T> W<T> where $t: Copy, T: ?Sized { fn v(&self) -> f32 { 2.0 } } } }
m!([u8; 1 << 2]);
fn f(x: f32, y: f32, n: i32) -> f32 { W::<[f32]>(std::marker::PhantomData).v() }

// doubtful: a clash in one namespace of an import
mod a { pub fn g() -> f32 { 1.0 } } mod b { pub fn g() -> f32 { 2.0 } } mod m { use super::a::*; pub use super::b::*; pub mod g {} } fn g() -> f32 { 3.0 }
fn f(x: f32, y: f32, n: i32) -> f32 { use m::g; g() }

// read: an item macro's import leads through what a macro writes
mod m { macro_rules! g { () => { const K: f32 = 9.0; } } pub(crate) use g as k; } use m::*;
mod o { macro_rules! g { () => { const K: f32 = 1.0; } } pub(crate) use g; }
macro_rules! d { () => { pub(crate) use super::o::g as k; } } mod q { d!(); }
use q::k; k!();
fn f(x: f32, y: f32, n: i32) -> f32 { K }

// doubtful: an unreadable import of a macro hides another
mod m { macro_rules! g { ($($t:tt)*) => { 9 } } pub(crate) use g as offset_of; } use m::*;
use std::mem::offset_of; struct S(u8);
fn f(x: f32, y: f32, n: i32) -> f32 { offset_of!(S, 0) as f32 }

// doubtful: a generic parameter is the rival of a hindered name
mod a { pub const N: usize = 1; } mod b { pub const N: usize = 2; } mod m { use super::a::*; pub use super::b::*; }
fn h<const N: usize>() -> f32 { use m::*; N as f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { h::<3>() }

// doubtful: an import compiles by the same item in another namespace
mod a { pub type G = u8; } mod b { pub struct G(pub f32); } mod m { use super::a::*; pub use super::b::*; } type G = u64;
fn f(x: f32, y: f32, n: i32) -> f32 { use m::G; size_of::<G>() as f32 }

// doubtful: a joined >= hides a ?Sized
struct W<'a, U: ?Sized>(&'a U); impl<U> W<'_, U> { fn g(&self) -> f32 { 1.0 } }
trait B { fn g(&self) -> f32 { 2.0 } } impl<U: ?Sized> B for W<'_, U> {}
trait G { type A<T>; } impl G for () { type A<T> = u8; }
fn h<T: G<A<u8>=u8>, U: ?Sized>(o: &U) -> f32 { W(o).g() }
fn f(x: f32, y: f32, n: i32) -> f32 { h::<(), f32>(&x) }

// doubtful: a type macro writes an impl Trait with ?Sized
struct W<'a, U: ?Sized>(&'a U); impl<U> W<'_, U> { fn g(&self) -> f32 { 1.0 } }
trait B { fn g(&self) -> f32 { 2.0 } } impl<U: ?Sized> B for W<'_, U> {}
macro_rules! t { () => { impl Send + ?Sized } } fn r(x: &t!()) -> f32 { W(x).g() }
fn f(x: f32, y: f32, n: i32) -> f32 { r(&x) }
