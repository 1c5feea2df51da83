// doubtful: an async block types a variable
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { let _a = async { let _b: u8 = k; }; } (k + 100) as f32 }

// doubtful: an async block in an assertion
use std::{future::Future, task::{Context, Waker}};
fn run(a: impl Future) -> bool { std::pin::pin!(a).poll(&mut Context::from_waker(Waker::noop())).is_ready() }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; assert!(run(async { v = y; })); v }

// doubtful: an async closure in an assertion
use std::{future::Future, task::{Context, Waker}};
fn run(a: impl Future) -> bool { std::pin::pin!(a).poll(&mut Context::from_waker(Waker::noop())).is_ready() }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; assert!(run((async || { v = y; })())); v }

// read: an unread assignment types its target
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 200; if false { (k, ..) = (1u8, 2); } (k + 100) as f32 }

// read: an unread assignment types its value
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; let mut b = 0u8; if false { (b, ..) = (k, 2); } (k + 100) as f32 }

// read: an unread assignment in an assertion
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; assert!({ (v, ..) = (y, 2); true }); v }

// read: a struct assignment in an assertion
struct S { a: f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; assert!({ S { a: v } = S { a: y }; true }); v }

// doubtful: a union pattern in an assertion
union U { a: f32, b: u32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut u = U { a: x }; assert!(unsafe { let U { ref mut a } = u; *a = y; true }); unsafe { u.a } }

// read: a labelled block under a cast
fn f(x: f32, y: f32, n: i32) -> f32 { ('a: { 3000000000 }) as u64 as f32 }

// read: a brace as the fill
fn f(x: f32, y: f32, n: i32) -> f32 { let w = 2; if x > 9.0 { println!("{:}<w$}", x); } (w - 3) as f32 }

// read: an opening brace as the fill
fn f(x: f32, y: f32, n: i32) -> f32 { let w = 2; if x > 9.0 { println!("{:{<w$}", x); } (w - 3) as f32 }

// read: a star as the fill
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b) = (2, 2); if x > 9.0 { println!("{:.<3}{:*<1$}", a, b); } (a - 3) as f32 + (b - 3) as f32 }

// read: a clone of a variable that is assigned late
struct S(f32); impl Clone for S { fn clone(&self) -> S { S(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let s: S; s = S(x); let v = vec![s; 3]; v[0].0 + v[2].0 }

// read: a clone of a variable that is assigned late, copied
struct S(f32); impl Clone for S { fn clone(&self) -> S { S(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let s: S; s = S(x); let v = [s].to_vec(); v[0].0 }

// doubtful: an unsafe function pointer
trait A { fn m(&self) -> f32 { 1.0 } } impl A for unsafe fn() {} trait B { fn m(&self) -> f32 { 2.0 } } impl B for &fn() {}
fn f(x: f32, y: f32, n: i32) -> f32 { fn g() {} let p: fn() = g; (&p).m() }

// read: an inherent method of a dyn type with Send
trait A {} impl A for f32 {} impl dyn A + Send { fn m(&self) -> f32 { 1.0 } } trait B { fn m(&self) -> f32 { 2.0 } } impl B for dyn A {}
fn f(x: f32, y: f32, n: i32) -> f32 { let d: &dyn A = &x; d.m() }

// read: a trait with a small name
mod m { pub trait ext { fn abs(&self) -> f32 { 7.0 } } impl ext for &f32 {} pub trait tw { fn clone(self) -> f32 where Self: Sized { 7.0 } } impl tw for f32 {} } use m::tw;
fn f(x: f32, y: f32, n: i32) -> f32 { x.clone() }

// read: a trait whose name starts with an underscore
mod m { pub trait _T { fn clone(self) -> f32 where Self: Sized { 7.0 } } impl _T for f32 {} } use m::_T;
fn f(x: f32, y: f32, n: i32) -> f32 { x.clone() }

// read: a trait through the second of two globs
mod m { pub trait T { fn clone(self) -> f32 where Self: Sized { 7.0 } } impl T for f32 {} } mod a { pub use super::m::*; struct T; } use a::*; use m::*;
fn f(x: f32, y: f32, n: i32) -> f32 { x.clone() }

// doubtful: a closure's return in unread tokens
use std::io::Write;
fn f(x: f32, y: f32, n: i32) -> f32 { let c = || { if false { let _ = write!(std::io::sink(), "{}", { if x > 0.0 { return 1u8; } 1 }); } 200 }; (c() + 100) as f32 }

// doubtful: a break in unread tokens
use std::io::Write;
fn f(x: f32, y: f32, n: i32) -> f32 { let k = loop { if false { let _ = write!(std::io::sink(), "{}", { if x > 0.0 { break 1u8; } 1 }); } break 200; }; (k + 100) as f32 }

// doubtful: doubt along a chain of goals
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 200; let b = &a + &0; let c = &b + &0; if false { let _ = std::sync::atomic::AtomicU8::new(c); } (a + 100) as f32 }

// doubtful: doubt through a conversion
trait W { type O; fn w(self) -> Self::O; } impl W for u8 { type O = u8; fn w(self) -> u8 { self } } impl W for i32 { type O = i32; fn w(self) -> i32 { self } } trait P<T> {} impl P<u8> for u8 {} impl P<i32> for i32 {} fn same<A: P<B>, B>(_: A, _: B) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b, c) = (200, 1, 1); same(a, b); same(b, c); if false { std::sync::atomic::AtomicU8::new(c); } (a + 100) as f32 }

// doubtful: a repeated constant with a drop
struct D<'a>(Option<&'a mut f32>); impl Drop for D<'_> { fn drop(&mut self) { if let Some(r) = &mut self.0 { **r += 1.0; } } } impl D<'_> { fn get(&self) -> f32 { 0.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; { let _a = [const { D(None) }; 2]; } let z = D(Some(&mut v)).get(); v + z }

// doubtful: a read copy with a drop
struct D(*mut f32); impl Drop for D { fn drop(&mut self) { unsafe { *self.0 += 1.0; } } } impl D { fn get(&self) -> f32 { 0.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut v, mut w) = (x, y); { let a = D(&raw mut w); let _b = unsafe { std::ptr::read(&a) }; } let z = D(&raw mut v).get(); v + z }

// doubtful: an unknown type in a let
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; let _b: std::ffi::c_uchar = k; (k + 100) as f32 }

// doubtful: an unknown type as an argument
fn g(_: std::ffi::c_uchar) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; g(k); (k + 100) as f32 }

// doubtful: a literal cast to an unknown type
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { let _ = [0u8; 4].iter().map(|v| *v).eq([k]); } (k + 100) as f32 }

// doubtful: an unread pattern types a literal
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { match k { std::ffi::c_uchar::MAX => {} _ => {} } } (k + 100) as f32 }

// doubtful: a byte string types a literal
fn f(x: f32, y: f32, n: i32) -> f32 { let k = [200]; if false { let _ = &k == b"a"; } (k[0] + 100) as f32 }

// doubtful: a byte string pattern types a literal
fn f(x: f32, y: f32, n: i32) -> f32 { let k = [200]; if false { match &k { b"a" => {} _ => {} } } (k[0] + 100) as f32 }

// doubtful: a huge literal types another
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 1; if false { let _ = k + 340282366920938463463374607431768211455u128; } (k - 2) as f32 }

// doubtful: an unread struct types a literal
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { let _ = std::num::Saturating(1u8) + std::num::Saturating(k); } (k + 100) as f32 }

// doubtful: an await types a literal
async fn g(_: u8) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { let _ = async { g(k).await }; } (k + 100) as f32 }

// doubtful: an unknown bound types a literal
fn g<T: std::net::ToSocketAddrs>(_: T) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 60000; if false { g(("a", k)); } (k + 10000) as f32 }

// doubtful: an unknown closure bound types a result
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { let h: std::thread::JoinHandle<u8> = std::thread::spawn(move || k); } (k + 100) as f32 }

// doubtful: an unread call takes a closure by name
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; let c = move || k; if false { let h: std::thread::JoinHandle<u8> = std::thread::spawn(c); } (k + 100) as f32 }

// doubtful: an unread call takes an adaptor
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; let i = (0..2).map(move |_| k); if false { let _: std::collections::VecDeque<u8> = i.collect(); } (k + 100) as f32 }

// doubtful: a field of an unknown type
struct S { a: std::ffi::c_uchar }
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { S { a: k }; } (k + 100) as f32 }

// doubtful: a branch of unknown type
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { let _ = if x > 0.0 { k } else { "1".parse::<u8>().unwrap() }; } (k + 100) as f32 }

// doubtful: an index by a literal of unknown use
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 1; if false { let d = std::collections::VecDeque::from([1.0]); let _ = d[k]; } (k - 2) as f32 }

// doubtful: text indexed by a range
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 1; if false { let _ = &"ab"[k..]; } (k - 2) as f32 }

// doubtful: a loop over something unknown
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 200; if false { for b in "a".bytes() { k = b; } } (k + 100) as f32 }

// doubtful: a compound assignment by something unknown
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 200; if false { k += "a".as_bytes()[0]; } (k + 100) as f32 }

// doubtful: an asm operand
fn f(x: f32, y: f32, n: i32) -> f32 { let k = 200; if false { unsafe { std::arch::asm!("/* {0} */", in(reg_byte) k + 0u8); } } (k + 100) as f32 }

// doubtful: a try on something unknown
fn g(k: u8) -> std::io::Result<u8> { let j = 200; if false { return Ok(j); } Ok(((j + 100) > 100) as u8) }
fn f(x: f32, y: f32, n: i32) -> f32 { g(1).unwrap() as f32 }

// doubtful: an assertion takes an erased reference
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; let r: &mut dyn std::any::Any = &mut v; assert!({ *r.downcast_mut::<f32>().unwrap() = y; true }); v }

// read: a shared closure behind a reference in an assertion
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; let mut c = || { v = y; true }; let r = &mut c; assert!(r()); v }

// read: an assertion takes an iterator
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let i = a.iter_mut(); assert!(i.map(|v| *v = 0.0).count() == 2); a[0] }

// read: an assertion takes a generic copy closure
fn g<F: FnOnce() -> bool>(c: F) { assert!(c()); }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; g(|| { v = y; true }); v }

// read: an assertion takes chunks
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let i = a.chunks_exact_mut(1); assert!(i.map(|v| v[0] = 0.0).count() == 2); a[0] }

// doubtful: an assertion takes a drain
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = vec![x, y]; let i = a.drain(..1); assert!(i.count() == 1); a[0] }

// read: a print of arguments that were formatted
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; let _ = format_args!("{}", { v = y; 1 }); v }

// read: a glob that cannot be followed hides the prelude
mod m { pub use std::mem::forget as drop; } use m::*; struct D<'a>(&'a mut f32); impl Drop for D<'_> { fn drop(&mut self) { *self.0 += 1.0; } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = x; drop(D(&mut v)); v }

// doubtful: an expression macro that cannot be expanded
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! w { ($($t:tt)*) => {{ impl S { fn v(&self) -> f32 { 2.0 } } 0 }} }
fn o() { let _ = w!(a <- b); }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// doubtful: cfg removes a macro call that writes an impl
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! w { ($($t:tt)*) => {{ impl S { fn v(&self) -> f32 { 2.0 } } 0 }} }
fn o() { let _ = [1, #[cfg(false)] w!()]; }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// doubtful: an inner cfg removes the head of a loop
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
fn o() { for _ in { impl S { fn v(&self) -> f32 { 2.0 } } 0..1 } { #![cfg(false)] } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// doubtful: a type takes the plus of +=
macro_rules! m { ($t:ty = $e:expr) => { 1.0 }; ($i:ident += $e:expr) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + m!(a += 1) }

// read: an underscore is no optional operand
macro_rules! m { ($e:expr) => { 1.0 }; ($($t:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + m!(a.. _) }

// read: pub(in) through an import
use a::b as z;
mod a { pub mod b { macro_rules! m { () => { pub(in super::super::z) fn g() -> f32 { 1.0 } } } m!(); } fn g() -> f32 { 2.0 } pub fn h() -> f32 { use b::*; g() } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + a::h() }

// read: a macro's name with a combining mark
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! w् { ($($t:tt)*) => {{ impl S { fn v(&self) -> f32 { 2.0 } } 0 }} }
fn o() { w्!(); }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// read: U+200E before impl
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
fn o() { ‎impl S { fn v(&self) -> f32 { 2.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// read: U+200E after a float's dot
macro_rules! m { ($a:tt) => { 1.0 }; ($a:tt $b:tt) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + m!(1.‎) }

// read: <-= is <- and =
macro_rules! m { (<- =) => { 1.0 }; (<-=) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + m!(<-=) }

// read: callback
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! w { ($($t:tt)*) => {{ impl S { fn v(&self) -> f32 { 2.0 } } 0 }} }
macro_rules! call { ($p:ident) => { 1 + $p!() } }
fn o() { let _ = call!(w); }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// doubtful: split call
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! w { ($($t:tt)*) => {{ impl S { fn v(&self) -> f32 { 2.0 } } 0 }} }
macro_rules! call { ($a:tt, $b:tt, $c:tt) => { 1 + $a $b $c } }
fn o() { let _ = call!(w, !, ()); }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// doubtful: path frag type
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! t { () => { [u8; { impl S { fn v(&self) -> f32 { 2.0 } } 1 }] } } use t as t2; macro_rules! call { ($p:path) => { struct U($p!()); } } call!(self::t2);
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// read: return global phantom 2
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
fn o() -> usize { return ::std::stringify!({ impl S { fn v(&self) -> f32 { 2.0 } } }).len(); }
fn f(x: f32, y: f32, n: i32) -> f32 { x + S.v() }

// doubtful: failed item macro shadows glob
mod a { pub fn g() -> f32 { 1.0 } } use a::*; macro_rules! d { () => { fn g() -> f32 { 2.0 } } } macro_rules! m { ($($t:tt)*) => { d!(); } } m!(a <- b);
fn f(x: f32, y: f32, n: i32) -> f32 { g() }

// read: raw after suffix
macro_rules! m { ($a:tt $b:tt) => { 1.0 }; ($($t:tt)*) => { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + m!("a"r"\" \"") }
