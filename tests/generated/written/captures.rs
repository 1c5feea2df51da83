// read: for_each struct update
#[derive(Debug,Clone,Default)] struct S{sum:f32,k:f32}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=S{sum:0.0,k:2.0}; [x,y].iter().for_each(|v|s=S{sum:s.sum+v*s.k,..s}); s.sum }

// doubtful: closure struct update read
struct S{a:f32,b:f32}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=S{a:x,b:y}; let mut c=||{s.b*=2.0; S{a:1.0,..s}}; let t=c(); s.b+t.a }

// doubtful: closure index to mut ref
struct S<'a>{a:&'a mut f32,c:f32} impl<'a> std::ops::Deref for S<'a>{type Target=&'a mut f32;fn deref(&self)->&&'a mut f32{&self.a}} impl<'a> std::ops::DerefMut for S<'a>{fn deref_mut(&mut self)->&mut &'a mut f32{self.c+=1.0;&mut self.a}}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=x; let mut s=S{a:&mut a,c:y}; let mut c=||{**s+=1.0}; c(); s.c }

// doubtful: own wrapper unfused
struct U<I>(I); impl<I:Iterator<Item=f32>> Iterator for U<I>{type Item=f32; fn next(&mut self)->Option<f32>{self.0.next().filter(|v|*v>0.0)}}
fn f(x: f32, y: f32, n: i32) -> f32 { U([x,y,1.0].into_iter()).position(|v|v==1.0).map_or(-1.0,|i|i as f32) }

// doubtful: own fused by data effect
struct U{i:usize,a:[f32;3],calls:f32} impl Iterator for U{type Item=f32; fn next(&mut self)->Option<f32>{self.calls+=1.0; let v=*self.a.get(self.i)?; self.i+=1; (v>0.0).then_some(v)}}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut u=U{i:0,a:[x,-1.0,-1.0],calls:0.0}; u.all(|v|v<9.0); u.calls }

// doubtful: take max nested
fn f(x: f32, y: f32, n: i32) -> f32 { (0..usize::MAX).take(3).next_back().unwrap() as f32*x }

// doubtful: step max rev
fn f(x: f32, y: f32, n: i32) -> f32 { (0..usize::MAX).step_by(1<<62).next_back().unwrap() as f32 }

// doubtful: test fn impl
struct S; trait T{fn g(&self)->f32{3.0}} impl T for S{} #[test] fn t(){impl S{fn g(&self)->f32{2.0}}}
fn f(x: f32, y: f32, n: i32) -> f32 { S.g()*x }

// doubtful: cfg block Drop
struct D<'a>(&'a mut f32); fn h(){#[cfg(test)] {impl Drop for D<'_>{fn drop(&mut self){*self.0=0.0}}}}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=x; {let _d=D(&mut a);} a }

// doubtful: ignored macro argument
struct S; trait T{fn g(&self)->f32{3.0}} impl T for S{} macro_rules! no{($($t:tt)*)=>{0}} fn h(){let _a=no!({impl S{fn g(&self)->f32{2.0}}});}
fn f(x: f32, y: f32, n: i32) -> f32 { S.g()*x }

// doubtful: attribute argument impl
struct S; trait T{fn g(&self)->f32{3.0}} impl T for S{} fn h(){#[cfg_attr(any(),foo({impl S{fn g(&self)->f32{2.0}}}))] let _a=1;}
fn f(x: f32, y: f32, n: i32) -> f32 { S.g()*x }

// doubtful: unicode normalised
fn f(x: f32, y: f32, n: i32) -> f32 { let é=x; let é=y; é }

// doubtful: assert slice pointer generic
fn h<T:Copy>(t:T,g:fn(T)->bool){assert!(g(t))}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=x; h(&raw mut a,|p|unsafe{*p+=1.0;true}); a }

// doubtful: assert Fn pointer capture
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=x; let p=&raw mut a; let g=||unsafe{*p+=1.0;true}; let r=&g; assert!(r()); a }

// read: own by_ref sum
struct G{i:i32,v:f32} impl Iterator for G{type Item=f32; fn next(&mut self)->Option<f32>{self.i+=1; if self.i>4{return None} let t=self.v+self.i as f32; if self.i==2&&t>2.0{None}else{Some(t)}}}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut g=G{i:0,v:x}; g.by_ref().sum::<f32>() }

// read: own generic next
struct G{i:i32,v:f32} impl Iterator for G{type Item=f32; fn next(&mut self)->Option<f32>{self.i+=1; if self.i>4{return None} let t=self.v+self.i as f32; if self.i==2&&t>2.0{None}else{Some(t)}}} fn h(mut i:impl Iterator<Item=f32>)->f32{i.next(); i.next().unwrap_or(9.0)}
fn f(x: f32, y: f32, n: i32) -> f32 { h(&mut G{i:0,v:x}) }

// doubtful: effect skip zip rev
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=0.0; let t=[x,y,1.0,2.0,5.0].iter().map(|v|{s+=v;s}).skip(2).zip([x,y,x].iter()).rev().fold(0.0,|a,(b,c)|a*2.0+b*c); t+s }

// doubtful: effect skip collect
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=0.0; let t:Vec<f32>=vec![x,y,1.0].into_iter().map(|v|{s+=v;s}).skip(3).collect(); t.len() as f32+s }

// doubtful: effect skip take
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=0.0; let t:f32=[x,y,1.0].iter().map(|v|{s+=v;s}).skip(3).take(2).sum(); t+s }

// doubtful: effect zip empty rev
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=0.0; let e:[f32;0]=[]; let t=[x,y].into_iter().map(|v|{s+=v;s}).zip(e).next_back().is_some(); s+t as u8 as f32 }

// doubtful: bound T: TryInto<f64> on x
struct W<T>(T); impl<T> W<T> where T: TryInto<f64> { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W(x).g()*x }

// doubtful: bound T: Into<Box<T>> on x
struct W<T>(T); impl<T> W<T> where T: Into<Box<T>> { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W(x).g()*x }

// doubtful: bound T: Default on 'a'
struct W<T>(T); impl<T> W<T> where T: Default { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W('a').g()*x }

// doubtful: bound T: std::iter::FusedIterator on [x].iter()
struct W<T>(T); impl<T> W<T> where T: std::iter::FusedIterator { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W([x].iter()).g()*x }

// doubtful: bound T: AsRef<[f32]> on [x].iter()
struct W<T>(T); impl<T> W<T> where T: AsRef<[f32]> { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W([x].iter()).g()*x }

// doubtful: bound T: std::fmt::LowerExp on true
struct W<T>(T); impl<T> W<T> where T: std::fmt::LowerExp { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W(true).g()*x }

// doubtful: bound T: ToString on [x]
struct W<T>(T); impl<T> W<T> where T: ToString { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W([x]).g()*x }

// doubtful: bound T: TryFrom<bool> on 1u8
struct W<T>(T); impl<T> W<T> where T: TryFrom<bool> { fn g(&self)->f32{2.0} } trait Fb{fn g(&self)->f32{3.0}} impl<T> Fb for W<T>{}
fn f(x: f32, y: f32, n: i32) -> f32 { W(1u8).g()*x }

// doubtful: maybe sized nested bound
trait A{fn g(&self)->f32;} impl<T:std::ops::Index<usize,Output:Copy>+?Sized> A for T{fn g(&self)->f32{2.0}} trait B{fn g(&self)->f32{3.0}} impl B for &[f32]{}
fn f(x: f32, y: f32, n: i32) -> f32 { let a:&[f32]=&[x]; a.g()*x }

// doubtful: pub in macro module glob
const K:f32=3.0; macro_rules! e{()=>{mod a{pub(in crate::a) const K:f32=2.0;}}} e!();
fn f(x: f32, y: f32, n: i32) -> f32 { use a::*; K*x }

// doubtful: impl by macro with comment
struct S; trait T{fn g(&self)->f32{3.0}} impl T for S{} macro_rules! w{()=>{impl S{fn g(&self)->f32{2.0}}}} fn h(){w! /* c */ ();}
fn f(x: f32, y: f32, n: i32) -> f32 { S.g()*x }

// doubtful: impl under cfg statement
struct S; trait T{fn g(&self)->f32{3.0}} impl T for S{} fn h(){#[cfg(any())] {impl S{fn g(&self)->f32{2.0}}} }
fn f(x: f32, y: f32, n: i32) -> f32 { S.g()*x }

// doubtful: impl in stringify
struct S; trait T{fn g(&self)->f32{3.0}} impl T for S{} fn h(){let _=stringify!({impl S{fn g(&self)->f32{2.0}}});}
fn f(x: f32, y: f32, n: i32) -> f32 { S.g()*x }

// doubtful: closure moves field then reassigned
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=(vec![x],y); let mut o=0.0; let c=||{let v=s.0; s.1+=v[0];}; s.0=vec![7.0]; c(); s.1+s.0[0] }

// doubtful: closure reads through field then reassigned
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s=(&x,y); let mut c=||{s.1+=*s.0;}; s.0=&7.0; c(); s.1 }

// doubtful: assert generic copy pointer
trait B{fn b(self)->bool;} impl B for *mut f32{fn b(self)->bool{unsafe{*self+=1.0};true}} fn h<T:B+Copy>(t:T){assert!(t.b())}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=x; h(&raw mut a); a }

// doubtful: range own method
trait T{fn start_bound(&self)->f32{2.0} fn len(&mut self)->usize{9}} impl T for std::ops::Range<i64>{}
fn f(x: f32, y: f32, n: i32) -> f32 { (0i64..3).len() as f32*x }

// doubtful: chain own len
trait T{fn len(&mut self)->usize{9}} impl<I:Iterator> T for I{}
fn f(x: f32, y: f32, n: i32) -> f32 { (0..3).chain(0..2).len() as f32 }

// doubtful: trait default param
trait K<T = f32> { fn k(&self, v: T) -> T { v } } impl<T> K<T> for u8 {}
fn f(x: f32, y: f32, n: i32) -> f32 { size_of_val(&<u8 as K>::k(&1, 0.1)) as f32 }

// doubtful: block const shadows const parameter
fn h<const N: usize>() -> f32 { const N: usize = 1; N as f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { h::<3>() }

// doubtful: block alias shadows type parameter
fn h<T>() -> f32 { type T = f64; size_of::<T>() as f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { h::<f32>() }
