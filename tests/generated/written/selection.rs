// doubtful: inherent with Hash bound
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(std::hash::Hash);
fn f(x: f32, y: f32, n: i32) -> f32 { S(x).k() }

// doubtful: inherent with Display bound
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(std::fmt::Display);
fn f(x: f32, y: f32, n: i32) -> f32 { S([x]).k() }

// doubtful: inherent with Send bound
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(Send);
fn f(x: f32, y: f32, n: i32) -> f32 { S(&raw const x).k() }

// doubtful: inherent with ExactSize bound
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(ExactSizeIterator);
fn f(x: f32, y: f32, n: i32) -> f32 { S((0..3).filter(|_|true)).k() }

// doubtful: inherent with Clone bound on map
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(Clone);
fn f(x: f32, y: f32, n: i32) -> f32 { S([x].iter_mut().map(|v|*v)).k() }

// doubtful: inherent with Div bound on Wrapping
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(std::ops::Div);
fn f(x: f32, y: f32, n: i32) -> f32 { S(std::num::Wrapping(1u8)).k() }

// doubtful: inherent with Ord on long tuple
struct S<T>(T); trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for S<T> {} macro_rules! b { ($($b:tt)*) => { impl<T: $($b)*> S<T> { fn k(&self) -> f32 { 1.0 } } } } b!(Ord);
fn f(x: f32, y: f32, n: i32) -> f32 { S((1,1,1,1,1,1,1,1,1,1,1,1,1)).k() }

// doubtful: one trait at two autoref levels
struct S<T>(T); trait A{fn k(&self)->f32;} impl<T:std::hash::Hash> A for S<T>{fn k(&self)->f32{1.0}} impl<T> A for &S<T>{fn k(&self)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { (&S(x)).k() }

// doubtful: one trait at two levels ExactSize
struct S<T>(T); trait A{fn k(&self)->f32;} impl<T:ExactSizeIterator> A for S<T>{fn k(&self)->f32{1.0}} impl<T> A for &S<T>{fn k(&self)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { (&S((0..2).chain(0..2))).k() }

// doubtful: const falls back by bound
struct S<T>(T); trait M{const K:f32=2.0;} impl<T> M for S<T>{} impl<T:Sync> S<T>{const K:f32=1.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { <S<*const f32>>::K }

// doubtful: deref fallback by bound
struct S<T>(T,I); struct I; impl I{fn k(&self)->f32{2.0}} impl<T> std::ops::Deref for S<T>{type Target=I;fn deref(&self)->&I{&self.1}} impl<T:std::hash::Hash> S<T>{fn k(&self)->f32{1.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { S(x,I).k() }

// doubtful: Default bound on long array
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T: Default> L for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { [x;33].k() }

// doubtful: Default on long tuple
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:Default> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { (1,1,1,1,1,1,1,1,1,1,1,1,1).k() }

// doubtful: Default on array of none
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:Default> L for T{} struct S;
fn f(x: f32, y: f32, n: i32) -> f32 { let a:[S;0]=[]; a.k() }

// doubtful: Sum of Option bound
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:std::iter::Product> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { Some(x).k() }

// doubtful: Ord on slice reference
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:Ord> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { (&[1][..]).k() }

// doubtful: Into array on pair of five
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:Into<[f32;5]>> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { (x,x,x,x,x).k() }

// doubtful: Extend on tuple
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:Extend<(f32,f32)>> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { (vec![x],vec![x]).k() }

// doubtful: AsRef on own array
trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {} trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T:AsMut<Vec<f32>>> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { vec![x].k() }

// doubtful: skip past end
struct C(i32); impl Iterator for C { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; (self.0 < 5).then_some(self.0 as f32) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c=C(3); c.by_ref().skip(3).next(); c.0 as f32 }

// doubtful: own iterator nth past end
struct C(i32); impl Iterator for C { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; (self.0 < 5).then_some(self.0 as f32) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c=C(3); c.nth(3); c.0 as f32 }

// doubtful: own iterator step_by past end
struct C(i32); impl Iterator for C { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; (self.0 < 5).then_some(self.0 as f32) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c=C(0); let s:f32=c.by_ref().step_by(3).sum(); s+c.0 as f32 }

// doubtful: own iterator step_by end on gap
struct C(i32); impl Iterator for C { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; (self.0 < 5).then_some(self.0 as f32) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c=C(0); for _ in (&mut c).step_by(5){} c.0 as f32 }

// doubtful: own iterator step_by resumes
struct C(i32); impl Iterator for C{type Item=i32;fn next(&mut self)->Option<i32>{self.0+=1;(self.0!=2&&self.0<9).then_some(self.0)}}
fn f(x: f32, y: f32, n: i32) -> f32 { C(0).nth(2).unwrap_or(-1) as f32 }

// doubtful: impl by nested macro in const
struct S; trait T{fn k(&self)->f32{1.0}} impl T for S{} macro_rules! i{($n:ident)=>{impl S{fn $n(&self)->f32{2.0}}}} macro_rules! j{()=>{i!(k);}} const _:()={j!();};
fn f(x: f32, y: f32, n: i32) -> f32 { S.k() }

// doubtful: impl by macro in argument
struct S; trait T{fn k(&self)->f32{1.0}} impl T for S{} macro_rules! i{()=>{{impl S{fn k(&self)->f32{2.0}} 1}}} fn z(){assert!(i!()==1);}
fn f(x: f32, y: f32, n: i32) -> f32 { S.k() }

// doubtful: impl by nested macro in a body keeps literal open
trait T{fn k(self)->f32;} impl T for f32{fn k(self)->f32{1.0}} macro_rules! i{($t:ty)=>{impl T for $t{fn k(self)->f32{2.0}}}} macro_rules! j{()=>{i!(f64);}} const _:()={j!();};
fn f(x: f32, y: f32, n: i32) -> f32 { T::k(1.0) }

// doubtful: Drop by nested macro in const
struct D<'a>(&'a mut f32); macro_rules! i{()=>{impl Drop for D<'_>{fn drop(&mut self){*self.0+=1.0}}}} macro_rules! j{()=>{i!();}} const _:()={j!();};
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=x; D(&mut a); a }

// doubtful: impl by expression macro in const
struct S; trait T{fn k(&self)->f32{1.0}} impl T for S{} macro_rules! i{()=>{{impl S{fn k(&self)->f32{2.0}}}}} const _:()=i!();
fn f(x: f32, y: f32, n: i32) -> f32 { S.k() }

// doubtful: impl by renamed macro
struct S; trait T{fn k(&self)->f32{1.0}} impl T for S{} macro_rules! i{()=>{impl S{fn k(&self)->f32{2.0}}}} use i as j; fn z(){j!();}
fn f(x: f32, y: f32, n: i32) -> f32 { S.k() }

// doubtful: trait of enclosing impl in nested fn
mod m{pub trait A:Sized{fn k(self)->f32{1.0} fn g(self)->f32;}} trait B{fn k(&self)->f32{2.0}} impl B for f32{} impl m::A for f32{fn g(self)->f32{fn h(v:f32)->f32{v.k()} h(self)}}
fn f(x: f32, y: f32, n: i32) -> f32 { m::A::g(x) }

// doubtful: restricted fields hide constructor
mod a{pub mod b{pub struct S(pub(crate) f32,pub(super) f32); impl S{pub fn abs(self)->f32{7.0}}}} fn S(a:f32,b:f32)->f32{a}
fn f(x: f32, y: f32, n: i32) -> f32 { use a::b::*; S(x,y).abs() }

// doubtful: import of struct with private constructor
mod a{pub struct S(f32); impl S{pub fn abs(self)->f32{7.0}}} fn S(a:f32)->f32{a}
fn f(x: f32, y: f32, n: i32) -> f32 { use a::S; S(x).abs() }

// doubtful: import of private function beside public module
mod a{pub mod g{} fn g()->f32{1.0}} fn g()->f32{2.0}
fn f(x: f32, y: f32, n: i32) -> f32 { use a::g; g() }

// doubtful: import of private const beside public type
mod a{pub type K=f32; const K:f32=1.0;} mod b{pub const K:f32=2.0;} use a::K; use b::*;
fn f(x: f32, y: f32, n: i32) -> f32 { K }

// doubtful: import of private module beside public function
mod a{mod g{pub const K:f32=1.0;} pub fn g(){}} mod g{pub const K:f32=2.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { use a::g; g::K }

// doubtful: private const makes no pattern
mod a{pub mod k{} const k:i32=1;} use a::k;
fn f(x: f32, y: f32, n: i32) -> f32 { match n&1{k=>x,_=>y} }

// doubtful: module with private import of same name
mod a{pub mod sqrt{pub fn sqrt(v:f32)->f32{1.0}} use self::sqrt::sqrt;} mod b{pub fn sqrt(v:f32)->f32{2.0}} use a::sqrt; use b::*;
fn f(x: f32, y: f32, n: i32) -> f32 { sqrt(x) }

// doubtful: two imports of one name
mod a{pub struct S(f32); impl S{pub fn abs(self)->f32{7.0}}} mod b{pub fn S(v:f32)->f32{v}} use a::S; use b::S;
fn f(x: f32, y: f32, n: i32) -> f32 { S(x).abs() }

// doubtful: public import of restricted value
mod a{pub mod b{pub mod g{} pub(super) fn g()->f32{1.0}} pub use self::b::g;} fn g()->f32{2.0}
fn f(x: f32, y: f32, n: i32) -> f32 { use a::*; g() }

// doubtful: private enum variants by glob
mod a{enum E{K=1} pub use self::E::*;} const K:i32=2;
fn f(x: f32, y: f32, n: i32) -> f32 { use a::*; K as i32 as f32 }

// doubtful: macro metavariable hygiene
macro_rules! o{($d:tt $n:ident)=>{macro_rules! i{($d $n:expr,$d a:expr)=>{$d $n-2.0*$d a}}}} o!($ a);
fn f(x: f32, y: f32, n: i32) -> f32 { i!(x,y) }

// doubtful: metavariable from caller tokens
macro_rules! o{(($($p:tt)*) $($b:tt)*)=>{macro_rules! i{($a:expr,$($p)*)=>{$a-2.0*$($b)*}}}} o!(($a:expr) $a);
fn f(x: f32, y: f32, n: i32) -> f32 { i!(x,y) }
