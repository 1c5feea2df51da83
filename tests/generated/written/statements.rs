// read: tail macro realistic
macro_rules! leaky { ($v:expr) => { if $v > 0.0 { $v } else { 0.01 * $v } - 0.5 } }
fn f(x: f32, y: f32, n: i32) -> f32 { leaky!(x) }

// read: redefined after walk own
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = S.v(); macro_rules! k { () => { 1.0 } } let b: f32 = if n > 0 { k!() } else { x }; macro_rules! k { () => { 5.0 } } a + b + k!() }

// read: expr frag macro as stmt
macro_rules! d { ($v:ident) => { let $v: f32 = 2.0; } } macro_rules! m { ($e:expr) => { $e; } }
fn f(x: f32, y: f32, n: i32) -> f32 { let v = x; m!(d!(v)); v }

// read: abi trait override
trait Q { extern "C" fn q() -> f32 { 1.0 } } macro_rules! d { ($a:literal) => { impl Q for u8 { extern $a fn q() -> f32 { 2.0 } } } } d!("C");
fn f(x: f32, y: f32, n: i32) -> f32 { x * u8::q() }

// read: nfc label
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; 'é: for _ in 0..2 { 'é: for _ in 0..2 { v += 1.0; break 'é; } } v }

// read: lowercase variant ref
enum E { only } use E::*; trait Q { fn q(self) -> f32; } impl Q for E { fn q(self) -> f32 { 1.0 } } impl Q for &E { fn q(self) -> f32 { 2.0 } } fn g(only: &E) -> f32 { only.q() }
fn f(x: f32, y: f32, n: i32) -> f32 { x * g(&E::only) }

// read: path frag assoc
macro_rules! k { ($a:path) => { 1.0 }; ($($b:tt)*) => { 2.0 } } macro_rules! p { ($v:path) => { k!($v::B) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(A) }

// read: range then ty frag
macro_rules! k { ($a:expr) => { 1.0 }; ($($b:tt)*) => { 2.0 } } macro_rules! p { ($v:ty) => { k!(..$v) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(a) }

// read: ty frag plus
macro_rules! k { ($a:ty) => { 1.0 }; ($($b:tt)*) => { 2.0 } } macro_rules! p { ($v:ty) => { k!($v + B) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(A) }

// read: pat frag range
macro_rules! k { ($a:pat) => { 1.0 }; ($($b:tt)*) => { 2.0 } } macro_rules! p { ($v:pat) => { k!($v..3) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(1) }

// read: path frag as ty macro
macro_rules! k { ($a:ty) => { 1.0 }; ($($b:tt)*) => { 2.0 } } macro_rules! p { ($v:path) => { k!($v!()) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(A) }

// read: nested stmt macro semi
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } macro_rules! s { ($e:expr) => { $e; } } macro_rules! o { ($e:expr) => { s!($e) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let v = { o!{x} }; v.w() }

// read: nested empty
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } macro_rules! e { () => {} } macro_rules! o { () => { e!{} } }
fn f(x: f32, y: f32, n: i32) -> f32 { let v = { {x} o!{} }; v.w() }

// doubtful: redefined later impl lost
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} fn g() { macro_rules! k { () => {{ impl S { fn v(&self) -> f32 { 2.0 } } }} } let _ = k!(); macro_rules! k { () => { 0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: expr frag then item
fn g() -> f32 { 1.0 } macro_rules! m { ($e:expr) => {{ $e fn g() -> f32 { 2.0 } g() }} }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; let r = m!(if n > 0 { v = y; }); r * v }

// read: expr frag complete
#[derive(Clone, Copy)] struct S; impl std::ops::Neg for S { type Output = f32; fn neg(self) -> f32 { 1.0 } } impl std::ops::Sub<S> for () { type Output = f32; fn sub(self, _: S) -> f32 { 2.0 } } macro_rules! m { ($e:expr) => {{ $e - S }} }
fn f(x: f32, y: f32, n: i32) -> f32 { x * m!(if n > 0 {}) }

// read: raw cfg stmt
fn f(x: f32, y: f32, n: i32) -> f32 { let v = x; #[r#cfg(any())] let v = y; v }

// read: test fn in block
trait W { fn w(&self) -> f32; } impl W for () { fn w(&self) -> f32 { 1.0 } } impl W for f32 { fn w(&self) -> f32 { 2.0 } } fn g() -> f32 { 1.0 }
fn f(x: f32, y: f32, n: i32) -> f32 { #[test] fn g() {} x * g().w() }

// read: cfg let comma impl
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {}
fn f(x: f32, y: f32, n: i32) -> f32 { #[cfg(any())] let c = |a, b| { impl S { fn v(&self) -> f32 { 2.0 } } }; x * S.v() }

// read: cfg inner impl
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} fn h() { { #![cfg(any())] impl S { fn v(&self) -> f32 { 2.0 } } } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: trait in nested mod
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} pub mod m { pub trait Tr: Sized { fn v(self) -> f32 { 2.0 } fn u(&self) -> f32 { 0.0 } } } impl m::Tr for S { fn u(&self) -> f32 { mod z { use super::{S, Base}; pub fn g() -> f32 { S.v() } } z::g() } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * m::Tr::u(&S) }

// read: trait in nested trait
pub struct S; pub trait Base { fn v(&self) -> f32 { 1.0 } } impl Base for S {} pub mod m { pub trait Tr: Sized { fn v(self) -> f32 { 2.0 } fn u(&self) -> f32 { 0.0 } } } impl m::Tr for S { fn u(&self) -> f32 { trait Z { fn g() -> f32 { S.v() } } impl Z for u8 {} <u8 as Z>::g() } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * m::Tr::u(&S) }

// read: match 'a on 'r#a
macro_rules! k { ('a) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!('r#a) }

// read: match $e:expr on a..b = c
macro_rules! k { ($e:expr) => { 1.0 }; ($($o:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!(a..b = c) }

// read: a fragment within a macro that a macro writes
macro_rules! alias { ($n:ident = $e:expr) => { macro_rules! $n { () => { $e } } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = x; alias!(g = a); let a = y; g!() }

// read: a rest pattern that a macro writes
macro_rules! rest { () => { .. } }
fn f(x: f32, y: f32, n: i32) -> f32 { match &[x, y, 1.0][..] { [a, rest!()] => *a, _ => 9.0 } }

// read: a ref that a pattern macro writes, under a type
macro_rules! r { ($a:ident) => { ref mut $a } }
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut p, mut q) = (x, y); let mut v = &mut p; { let r!(a): &mut f32 = v; *a = &mut q; } *v }

// read: an empty pass of a plus repetition
macro_rules! k { ($($($a:expr),*);+) => { 1.0 }; () => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!() }

// read: an impl by a callback macro in another body
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! mk { () => { impl S { fn v(&self) -> f32 { 2.0 } } } } macro_rules! call { ($($c:tt)*) => { $($c)*!{} } }
const _: () = { call!(mk); };
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// doubtful: an impl after a generic parameter that cfg removes
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
fn other<#[cfg(false)] 'a>() { impl S { fn v(&self) -> f32 { 2.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: an impl in a stringify statement
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
fn other() { struct Z; stringify!({ impl S { fn v(&self) -> f32 { 2.0 } } }); }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: macro_escape
macro_rules! k { () => { 1.0 } }
#[macro_escape] mod m { macro_rules! k { () => { 2.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * k!() }

// read: a macro named macro_rules
macro_rules! macro_rules { ($a:ident) => { $a += 1.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; macro_rules!(a); a }

// doubtful: a marked variable that the matcher does not bind
macro_rules! cnt { ($a:tt) => { 1.0 }; ($a:tt $b:tt) => { 2.0 } }
macro_rules! def { ($p:tt) => { macro_rules! g { $p => { cnt!($v) } } } }
fn f(x: f32, y: f32, n: i32) -> f32 { def!(($v:tt)); x * g!(1) }

// doubtful: a doc comment forwarded into a matcher
macro_rules! def { ($($t:tt)*) => { macro_rules! g { ($($t)* a) => { 1.0 }; (a) => { 2.0 } } } }
def!(/** hi */);
fn f(x: f32, y: f32, n: i32) -> f32 { x * g!(a) }

// read: a literal with an attribute
macro_rules! k { ($l:literal) => { 1.0 }; ($l:expr) => { 2.0 } } macro_rules! e { ($e:expr) => { k!($e) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * e!(#[allow(unused)] 1) }

// doubtful: a macro's expression that cfg removes
macro_rules! win { ($e:expr) => { #[cfg(windows)] $e } }
fn f(x: f32, y: f32, n: i32) -> f32 { [x, win!(y)].iter().sum() }

// read: an expanded import hides an outer macro
mod a { macro_rules! k { ($v:ident) => { $v * 2.0 } } pub(crate) use k as dbg; }
cfg_select! { true => { use a::dbg; fn g(x: f32) -> f32 { dbg!(x) } } }
fn f(x: f32, y: f32, n: i32) -> f32 { g(x) }

// read: a glob's source is kept from a search without expansion
mod a { pub const K: f32 = 1.0; }
macro_rules! w { ($($t:tt)*) => { $($t)* } }
fn f(x: f32, y: f32, n: i32) -> f32 { w! { mod a { pub const K: f32 = 2.0; } let r = { use a::*; assert!(true); K }; } r }

// read: an impl by a call that is substituted into a body
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! imp { () => { impl S { fn v(&self) -> f32 { 2.0 } } } }
macro_rules! anon { ($($i:item)*) => { const _: () = { $($i)* }; } }
anon! { imp!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { S.v() }

// read: an impl by a macro with a raw keyword for a name
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! r#match { () => { impl S { fn v(&self) -> f32 { 2.0 } } } }
fn h() { r#match!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { S.v() }

// read: an impl after a variant that cfg removes
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
enum E { #[cfg(false)] A(Vec<u8>), B([u8; { impl S { fn v(&self) -> f32 { 2.0 } } 1 }]) }
fn f(x: f32, y: f32, n: i32) -> f32 { S.v() }

// doubtful: an impl in a test under another name
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
#[core::prelude::v1::test] fn h() { impl S { fn v(&self) -> f32 { 2.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { S.v() }

// doubtful: core is taken for std
struct Box; impl Box { fn new(x: f32) -> &'static f32 { &3.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { use core::prelude::v1::*; *Box::new(x) }

// doubtful: every edition's prelude is the same
trait TryFrom { fn try_from(n: i32) -> Option<u8>; } impl TryFrom for u8 { fn try_from(n: i32) -> Option<u8> { Some(9) } }
fn f(x: f32, y: f32, n: i32) -> f32 { use std::prelude::v1::*; <u8 as TryFrom>::try_from(3i32).unwrap() as f32 }

// doubtful: a lost glob hides a variable
fn f(x: f32, y: f32, n: i32) -> f32 { let MAX = 3u8; { use std::char::*; MAX as u32 as f32 } }

// doubtful: an unreadable import hides a generic parameter
fn g<T>() -> f32 { use std::num::NonZeroU64 as T; size_of::<T>() as f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { g::<u8>() }

// doubtful: an unreadable member of a module with a primitive's name
mod u8 { pub use std::char::MAX; }
fn f(x: f32, y: f32, n: i32) -> f32 { u8::MAX as u32 as f32 }

// doubtful: expanded glob shadows assert
mod a { macro_rules! k { ($v:expr) => { if !$v { return 0.0 } } } pub(crate) use k as chk; }
mod b { macro_rules! k { ($v:expr) => { } } pub(crate) use k as chk; } use b::chk;
macro_rules! w { ($($t:tt)*) => { $($t)* } }
fn f(x: f32, y: f32, n: i32) -> f32 { w! { use a::chk; chk!(x > 0.0); } x }

// read: impl by a macro whose body is substituted
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! imp { () => { impl S { fn v(&self) -> f32 { 2.0 } } } }
macro_rules! def { ($n:ident $($t:tt)*) => { macro_rules! $n { () => { $($t)* } } } }
def!(k imp!();); fn h() { k!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { S.v() }

// read: impl in renamed test fn
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
use test as check; #[check] fn h() { impl S { fn v(&self) -> f32 { 2.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { S.v() }

// read: cast hole vec
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x, y]; let r: &[f32] = &v as _; r[1] }

// read: cast hole box ref
fn f(x: f32, y: f32, n: i32) -> f32 { let v = Box::new(x); let r: &f32 = &v as _; *r }

// read: forwarded call with an attribute is a statement
macro_rules! set { ($v:ident) => { let $v: f32 = 7.0; }; }
macro_rules! run { ($e:expr) => { $e; }; }
fn f(x: f32, y: f32, n: i32) -> f32 { run!(#[cfg(true)] set!(x)); x }

// doubtful: forwarded call within a stmt fragment is a statement
macro_rules! set { ($v:ident) => { let $v: f32 = 7.0; }; }
macro_rules! st { ($s:stmt) => { $s; }; }
macro_rules! run { ($e:expr) => { st!($e); }; }
fn f(x: f32, y: f32, n: i32) -> f32 { run!(set!(x)); x }

// read: renamed derive
use std::fmt::Debug as Clone;
#[derive(Clone)] struct S(f32);
impl std::clone::Clone for S { fn clone(&self) -> S { S(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { S(x).clone().0 }

// read: macro called before its definition keeps its mark
fn f(x: f32, y: f32, n: i32) -> f32 { let a = x; k!(get); macro_rules! m { ($n:ident) => { let a = 7.0f32; macro_rules! $n { () => { a } } } } use m as k; get!() }

// read: n impl header with a joined >=
struct W<X>(X); trait T { fn v(&self) -> f32 { 1.0 } } trait Fb { fn v(&self) -> f32 { 2.0 } } impl<X> Fb for &W<X> {}
trait G { type A<X>; } impl G for u8 { type A<X> = X; }
impl<X: G<A<u8>= u8>> T for W<X> {}
fn f(x: f32, y: f32, n: i32) -> f32 { (&W(1u8)).v() }

// read: n impl header with a raw where
struct S; trait r#where { fn v(&self) -> f32 { 1.0 } } trait Fb { fn v(&self) -> f32 { 2.0 } } impl Fb for &S {}
impl r#where for S {}
fn f(x: f32, y: f32, n: i32) -> f32 { (&S).v() }

// read: n impl header with a global path in a nested fragment
mod core { pub mod ops { pub trait Neg {} } }
struct S; struct W<T>(T); trait B { fn w(&self) -> f32 { 1.0 } } impl<T: ::core::ops::Neg> B for W<T> {} trait C { fn w(&self) -> f32 { 2.0 } } impl<T> C for &W<T> {}
macro_rules! i { ($t:ty) => { impl $t for S { type Output = S; fn neg(self) -> S { S } } } }
macro_rules! o { ($t:path) => { i!($t); } }
o!(::core::ops::Neg);
fn f(x: f32, y: f32, n: i32) -> f32 { (&W(S)).w() }

// read: line comment between a macro's name and its bang
struct S; trait T { fn v(&self) -> f32 { 1.0 } } trait Fb { fn v(&self) -> f32 { 2.0 } } impl Fb for &S {}
macro_rules! m { () => { impl T for S {} } }
fn other() { m // a remark.
!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { (&S).v() }

// read: bang passed as a token
struct S; trait T { fn v(&self) -> f32 { 1.0 } } trait Fb { fn v(&self) -> f32 { 2.0 } } impl Fb for &S {}
macro_rules! m { () => { impl T for S {} } } macro_rules! run { ($b:tt) => { m $b (); }; }
fn other() { run!(!); }
fn f(x: f32, y: f32, n: i32) -> f32 { (&S).v() }

// doubtful: another attribute imported as test
use std::prelude::v1::derive as test;
#[test(Clone)] struct K(f32);
mod o { pub fn K(a: f32) -> (f32,) { (a + 1.0,) } } use o::*;
fn f(x: f32, y: f32, n: i32) -> f32 { K(x).0 }

// doubtful: an impl whose trait cannot be resolved is dropped
struct S<'a>(&'a mut f32);
fn other() { use std::io::prelude::*; impl Drop for S<'_> { fn drop(&mut self) { *self.0 += 1.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; { let _s = S(&mut a); } a }

// read: the binder of a dyn type is taken for an impl's `for`
trait A<'a> {}
impl dyn for<'a> A<'a> { const C: f32 = 1.0; }
trait B { const C: f32 = 2.0; }
impl<T: ?Sized> B for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { <dyn for<'a> A<'a>>::C }

// read: private supertrait's method is taken through a bound
mod a { trait P { fn m(&self) -> f32 { 1.0 } } impl P for f32 {} pub trait Q: P {} impl Q for f32 {} }
trait E { fn m(&self) -> f32 { 2.0 } }
impl<T> E for T {}
fn g<T: a::Q>(t: T) -> f32 { t.m() }
fn f(x: f32, y: f32, n: i32) -> f32 { g(x) }

// read: braced variant hides an associated function
enum E { V { a: f32 } }
impl E { fn V(a: f32) -> E { E::V { a: a + 1.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let E::V { a } = E::V(x); a }

// doubtful: an own trait's import that cannot be followed is taken for std's
mod a { pub trait A { fn m(self) -> f32; } impl A for u8 { fn m(self) -> f32 { 1.0 } } }
trait B { fn m(&self) -> f32 { 2.0 } }
impl B for u8 {}
fn f(x: f32, y: f32, n: i32) -> f32 { use std::io::prelude::*; use a::A; 1u8.m() }
