// doubtful: unknown self Arc nongeneric
struct S; trait M{fn k(&self)->f32{2.0}} impl M for S{} impl S{fn k(self:std::sync::Arc<Self>)->f32{1.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { S.k() }

// doubtful: inherent unknown arg
struct S<T>(T); trait M{fn k(&self)->f32{2.0}} impl<T> M for S<T>{} impl S<std::cell::Cell<f32>>{fn k(&self)->f32{1.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { S(x).k() }

// doubtful: receiver unknown arg trait
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl L for Option<f32>{}
fn f(x: f32, y: f32, n: i32) -> f32 { None::<std::cell::Cell<f32>>.k() }

// doubtful: unknown marker
struct S<T>(std::marker::PhantomData<T>); trait T{const K:f32;} impl T for S<std::num::NonZeroU8>{const K:f32=1.0;} impl T for S<u8>{const K:f32=2.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { <S<std::num::NonZeroU8> as T>::K }

// doubtful: unknown const marker
struct S<const N:u32>; const U:u32=1f32.next_up().to_bits(); trait T{const K:f32;} impl T for S<U>{const K:f32=1.0;} impl T for S<0>{const K:f32=2.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { <S<U> as T>::K }

// doubtful: const unknown
struct S<const N:u32>; trait M{const K:f32=2.0;} impl<const N:u32> M for S<N>{} impl S<{1f32.next_up().to_bits()}>{const K:f32=1.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { S::<1>::K }

// doubtful: doubt unknown wrapper
fn g<T>(v:T)->std::cell::Cell<T>{std::cell::Cell::new(v)}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=0.1; if false{g(a).set(x);} (size_of_val(&a) as f32) }

// doubtful: doubt unknown bound arg
fn g<T,R:std::ops::RangeBounds<T>>(v:T,_:R)->T{v}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=g(0.1,x..y); (a as f64-0.1) as f32 }

// doubtful: doubt unknown field
struct S<T>{v:T,c:Option<std::rc::Rc<T>>}
fn f(x: f32, y: f32, n: i32) -> f32 { let s=S{v:0.1,c:None}; if false{let _:&Option<std::rc::Rc<f32>> =&s.c;} (s.v as f64-0.1) as f32 }

// doubtful: doubt unknown input
fn g<T>(v:T,_:Option<std::rc::Rc<T>>){}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=0.1; g(a,None::<std::rc::Rc<f32>>); (size_of_val(&a) as f32) }

// read: unread destructure rest

fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=0.1; if false{(a,..)=(x,y,y);} (size_of_val(&a) as f32) }

// read: unread destructure
struct P{v:f32}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=0.1; if false{P{v:a}=P{v:x};} (size_of_val(&a) as f32) }

// doubtful: async decides

fn f(x: f32, y: f32, n: i32) -> f32 { let a=0.1; if false{let _=async{let _z:f32=a;};} (size_of_val(&a) as f32) }

// doubtful: doubt break

fn f(x: f32, y: f32, n: i32) -> f32 { let a=loop{if false{std::pin::pin!(break 1f32);} break 0.1}; (size_of_val(&a) as f32) }

// doubtful: doubt jump

fn f(x: f32, y: f32, n: i32) -> f32 { let c=||{if false{std::pin::pin!(return 1f32);} 0.1}; let a=c(); (size_of_val(&a) as f32) }

// doubtful: doubt macro names

fn f(x: f32, y: f32, n: i32) -> f32 { let a=0.1; macro_rules! m{()=>{a*x}} if false{std::pin::pin!(m!());} (size_of_val(&a) as f32) }

// doubtful: doubt timing
trait Ab:Sized{fn abs(self)->f32{7.0}} impl Ab for f32{} impl Ab for f64{}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=2.0; if false{x.midpoint(a);} let r=a.abs(); let _:f32=a; r }

// doubtful: doubt inherent f32
struct S<T>(T); trait M{fn k(&self)->f32{2.0}} impl<T> M for S<T>{} impl S<f32>{fn k(&self)->f32{1.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=0.1; if false{1f64.midpoint(a);} S(a).k() }

// read: super Fn return
struct E(f32); struct D(f32,E); impl std::ops::Deref for D{type Target=E;fn deref(&self)->&E{&self.1}} trait F<'a>:Fn()->&'a E{} impl<'a,T:Fn()->&'a E> F<'a> for T{} fn g<'a>(c:impl F<'a>)->f32{c().0}
fn f(x: f32, y: f32, n: i32) -> f32 { let d=D(x,E(y)); g(||&d) }

// read: super Fn timing
trait Ab:Sized{fn abs(self)->f32{7.0}} impl Ab for f32{} impl Ab for f64{} trait F:Fn(f32)->f32{} impl<T:Fn(f32)->f32> F for T{} fn g(c:impl F)->f32{c(1.0)}
fn f(x: f32, y: f32, n: i32) -> f32 { g(|v|{let a=-2.0; let _=[a,v]; a.abs()}) }

// read: tuple closure return
struct E(f32); struct D(f32,E); impl std::ops::Deref for D{type Target=E;fn deref(&self)->&E{&self.1}} fn g<'a,F:Fn()->&'a E>(c:(F,))->f32{c.0().0}
fn f(x: f32, y: f32, n: i32) -> f32 { let d=D(x,E(y)); g((||&d,)) }

// read: labelled closure return
struct E(f32); struct D(f32,E); impl std::ops::Deref for D{type Target=E;fn deref(&self)->&E{&self.1}} fn g<'a>(c:impl Fn()->&'a E)->f32{c().0}
fn f(x: f32, y: f32, n: i32) -> f32 { let d=D(x,E(y)); g('a:{||&d}) }

// read: labelled cast break

fn f(x: f32, y: f32, n: i32) -> f32 { ('a:{if n>0{break 'a 1<<31} 1}) as u64 as f32 }

// read: labelled cast float

fn f(x: f32, y: f32, n: i32) -> f32 { ('a:{1.00000005960464477539062500001}) as f32 }

// read: cast hint slice
trait W{fn w(&self)->f32;} impl W for [f32]{fn w(&self)->f32{1.0}} impl W for [f32;2]{fn w(&self)->f32{2.0}} fn g<'a,T:W+?Sized>(t:&'a T,o:&mut f32)->&'a T{*o=t.w();t}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o=0.0; let a=[x,y]; let _=g(&a,&mut o) as &[f32]; o }

// read: operand hint deref
struct E; struct D(E); impl std::ops::Deref for D{type Target=E;fn deref(&self)->&E{&self.0}} trait N{const N:f32;} impl N for E{const N:f32=1.0;} impl N for D{const N:f32=2.0;} fn g<'a,T:N>(t:&'a T,o:&mut f32)->&'a T{*o=T::N;t} struct P; impl std::ops::Add<&E> for P{type Output=();fn add(self,_:&E){}}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o=0.0; let d=D(E); P+g(&d,&mut o); o }

// read: second element hint
struct E; struct D(E); impl std::ops::Deref for D{type Target=E;fn deref(&self)->&E{&self.0}} trait N{const N:f32;} impl N for E{const N:f32=1.0;} impl N for D{const N:f32=2.0;} fn g<'a,T:N>(t:&'a T,o:&mut f32)->&'a T{*o=T::N;t}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o=0.0; let d=D(E); let r=[&E,g(&d,&mut o)]; o }

// read: alias struct bound literal
trait K{} impl K for f32{} struct C<T:K>{c:T} type A<T> =C<T>;
fn f(x: f32, y: f32, n: i32) -> f32 { let c=A{c:0.1}.c; (size_of_val(&c) as f32) }

// read: qualified variant bound
trait K{} impl K for f32{} enum C<T:K>{V(T)}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=0.1; <C<_>>::V(a); (size_of_val(&a) as f32) }

// read: blanket LowerExp
struct Q; trait T{fn k(&self)->f32;} impl<A:std::fmt::LowerExp> T for A{fn k(&self)->f32{1.0}} impl T for Q{fn k(&self)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { T::k(&Q) }

// read: blanket Debug box
struct Q; trait T{fn k(&self)->f32;} impl<A:std::fmt::Debug> T for A{fn k(&self)->f32{1.0}} impl T for Box<Q>{fn k(&self)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { T::k(&Box::new(Q)) }

// doubtful: hash picks literal ufcs
struct S<T>(T); trait Tr<A>{fn k(&self,a:A)->f32;} impl<T> Tr<u8> for S<T>{fn k(&self,_:u8)->f32{1.0}} impl<T:std::hash::Hash> Tr<i32> for S<T>{fn k(&self,_:i32)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { Tr::k(&S(x),1) }

// doubtful: missing impl picks literal
struct S<T>(T); trait Tr<A>{fn k(&self,a:A)->f32;} impl<T> Tr<u8> for S<T>{fn k(&self,_:u8)->f32{1.0}} impl<T:std::ops::Div> Tr<i32> for S<T>{fn k(&self,_:i32)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { Tr::k(&S(std::num::Wrapping(1u8)),1) }

// doubtful: param Debug inherent
struct S<T>(T); trait M{fn k(&self)->f32{2.0}} impl<T> M for S<T>{} impl<T:std::fmt::Debug> S<T>{fn k(&self)->f32{1.0}} fn g<T>(t:T)->f32{S(t).k()}
fn f(x: f32, y: f32, n: i32) -> f32 { g(x) }

// doubtful: floatvar Hash
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:std::hash::Hash> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { 1.0.k() }

// doubtful: vec nodebug
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:std::fmt::Debug> L for T{} struct Q;
fn f(x: f32, y: f32, n: i32) -> f32 { vec![Q].k() }

// read: mutref debug
struct S<T>(T); trait M{fn k(&self)->f32{2.0}} impl<T> M for S<T>{} impl<T:std::fmt::Debug> S<T>{fn k(&self)->f32{1.0}} #[derive(Debug)] struct Q;
fn f(x: f32, y: f32, n: i32) -> f32 { S(&mut Q).k() }

// doubtful: closure kind
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:Fn()> L for T{} fn m<F:FnMut()>(f:F)->F{f}
fn f(x: f32, y: f32, n: i32) -> f32 { m(||{}).k() }

// doubtful: unsafe fn item Fn
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:Fn()> L for T{} unsafe fn u(){}
fn f(x: f32, y: f32, n: i32) -> f32 { u.k() }

// doubtful: derive default enum
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:Default> L for T{} struct Q; #[derive(Default)] enum E<T>{#[default] A,B(T)}
fn f(x: f32, y: f32, n: i32) -> f32 { E::B(Q).k() }

// read: blanket derive assoc
trait H{type A;} struct Q; #[derive(Clone)] struct Z; impl H for Z{type A=Q;} #[derive(Clone)] struct S<T:H>(T::A); trait T{const K:f32;} impl<A:Clone> T for A{const K:f32=1.0;} impl T for S<Z>{const K:f32=2.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { <S<Z> as T>::K }

// doubtful: unsized param
trait A{fn k(&self)->f32{size_of_val(self) as f32}} impl<T> A for T{} fn g<T:?Sized>(t:&T)->f32{t.k()}
fn f(x: f32, y: f32, n: i32) -> f32 { g(&x) }

// doubtful: unsized self in trait
trait A{fn k(&self)->f32{size_of_val(self) as f32}} impl<T> A for T{} trait B{fn g(&self)->f32{self.k()}} impl B for f32{}
fn f(x: f32, y: f32, n: i32) -> f32 { x.g() }

// read: blanket Sized tail
struct U([f32]); trait T{const K:f32;} impl<A> T for A{const K:f32=1.0;} impl T for U{const K:f32=2.0;}
fn f(x: f32, y: f32, n: i32) -> f32 { <U as T>::K }

// read: by value unsized step
trait A{fn k(self)->f32 where Self:Sized{1.0}} impl A for [f32]{} trait B{fn k(&self)->f32{2.0}} impl B for [f32]{}
fn f(x: f32, y: f32, n: i32) -> f32 { [x].k() }

// read: box slice into_iter
trait R:Sized{fn r(self)->f32;} impl R for f32{fn r(self)->f32{1.0}} impl R for &f32{fn r(self)->f32{2.0}} impl R for &mut f32{fn r(self)->f32{3.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { let b:Box<[f32]> =vec![x].into_boxed_slice(); b.into_iter().map(|v|v.r()).sum() }

// read: result ref into_iter
trait R:Sized{fn r(self)->f32;} impl R for f32{fn r(self)->f32{1.0}} impl R for &f32{fn r(self)->f32{2.0}} impl R for &mut f32{fn r(self)->f32{3.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { (&Ok::<f32,u8>(x)).into_iter().map(|v|v.r()).sum() }

// read: box lt
#[derive(PartialEq,PartialOrd)] struct Q(i32); impl Q{fn lt(&self,_:&Q)->bool{false}}
fn f(x: f32, y: f32, n: i32) -> f32 { if Box::new(Q(1)).lt(&Box::new(Q(2))){1.0}else{2.0} }

// read: box len
struct Q; impl Iterator for Q{type Item=f32;fn next(&mut self)->Option<f32>{None}} impl ExactSizeIterator for Q{fn len(&self)->usize{0}} impl Q{fn len(&self)->usize{5}}
fn f(x: f32, y: f32, n: i32) -> f32 { Box::new(Q).len() as f32 }

// doubtful: manuallydrop eq
#[derive(PartialEq)] struct Q(i32); impl Q{fn eq(&self,_:&Q)->bool{false}}
fn f(x: f32, y: f32, n: i32) -> f32 { let m=std::mem::ManuallyDrop::new(Q(1)); if m.eq(&m){1.0}else{2.0} }

// doubtful: peekable len
trait D{fn len(&self)->usize{77}} impl<T> D for &T{}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=[x]; let p=a.iter().peekable(); (&p).len() as f32 }

// read: slice cmp
trait D{fn cmp(&self,_:&[i32])->std::cmp::Ordering{std::cmp::Ordering::Equal}} impl D for &[i32]{}
fn f(x: f32, y: f32, n: i32) -> f32 { let a:&[i32]=&[1]; a.cmp(&[2]) as i32 as f32 }

// doubtful: clone_into
trait D{fn clone_into(&mut self,o:&mut f32){*o=7.0}} impl D for f32{}
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut a,mut b)=(x,y); a.clone_into(&mut b); b }

// doubtful: iter as_ref
trait D{fn as_ref(&mut self)->&[f32]{&[7.0]}} impl D for std::slice::Iter<'_,f32>{}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=[x]; let mut i=a.iter(); i.as_ref()[0] }

// read: peekable ref clone
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:Iterator> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { let a=[x]; let p=a.iter().peekable(); (&p).clone().k() }

// doubtful: itermut ref clone
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T:Iterator> L for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a=[x]; let p=a.iter_mut().map(|v|*v); let c=(&p).clone(); c.k() }

// read: dyn send inherent
trait A{} impl A for f32{} impl dyn A{fn k(&self)->f32{1.0}} trait M{fn k(&self)->f32{2.0}} impl<T:?Sized> M for T{}
fn f(x: f32, y: f32, n: i32) -> f32 { let d:&(dyn A+Send)=&x; d.k() }

// read: box dyn send rebox
trait A{fn k(&self)->f32;} impl A for f32{fn k(&self)->f32{1.0}} impl A for Box<dyn A>{fn k(&self)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { let b:Box<dyn A+Send> =Box::new(x); b.k() }

// doubtful: unsafe fn ptr
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl L for fn(){} fn u(){}
fn f(x: f32, y: f32, n: i32) -> f32 { let p:unsafe fn()=u; p.k() }

// doubtful: hrtb
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl<T> L for fn(T){} fn u(_:&u8){}
fn f(x: f32, y: f32, n: i32) -> f32 { let p:fn(&u8)=u; p.k() }

// doubtful: adaptor inherent
struct S<T>(T); trait M{fn k(&self)->f32{2.0}} impl<T> M for S<T>{} impl S<std::iter::Once<f32>>{fn k(&self)->f32{1.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { S([x].into_iter()).k() }

// read: try_from error
trait K{fn k(&self)->f32;} impl<T> K for Result<T,std::convert::Infallible>{fn k(&self)->f32{1.0}} impl<T> K for Result<T,std::num::TryFromIntError>{fn k(&self)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { i64::try_from(n).k() }

// read: format args
trait M{fn k(&self)->f32{2.0}} impl<T> M for T{} trait L:Sized{fn k(self)->f32{1.0}} impl L for &str{}
fn f(x: f32, y: f32, n: i32) -> f32 { format_args!("a").k() }

// read: env over alias bound
struct P; trait Tr<A>{fn k(&self,a:A)->f32;} impl Tr<u8> for P{fn k(&self,_:u8)->f32{1.0}} impl Tr<i32> for P{fn k(&self,_:i32)->f32{2.0}} trait H{type A:Tr<i32>;} impl H for f32{type A=P;} fn g<T:H>(a:T::A)->f32 where T::A:Tr<u8>{a.k(1)}
fn f(x: f32, y: f32, n: i32) -> f32 { g::<f32>(P) }

// doubtful: lifetime where
struct P<'a>(&'a f32); trait Tr<A>{fn k(&self,a:A)->f32;} impl Tr<u8> for P<'_>{fn k(&self,_:u8)->f32{1.0}} impl Tr<i32> for P<'_>{fn k(&self,_:i32)->f32{2.0}} fn g<'a>(p:P<'a>)->f32 where P<'a>:Tr<u8>{p.k(1)}
fn f(x: f32, y: f32, n: i32) -> f32 { g(P(&x)) }

// doubtful: hrtb where
struct P; trait Tr<A>{fn k(&self,a:A)->f32;} impl Tr<u8> for P{fn k(&self,_:u8)->f32{1.0}} impl Tr<i32> for P{fn k(&self,_:i32)->f32{2.0}} fn g(p:P)->f32 where for<'a> &'a P:Tr<u8>{Tr::k(&&p,1)} impl Tr<u8> for &P{fn k(&self,_:u8)->f32{3.0}} impl Tr<i32> for &P{fn k(&self,_:i32)->f32{4.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { g(P) }

// read: dyn over blanket
trait Tr<A>{fn k(&self,a:A)->f32;} impl Tr<u8> for f32{fn k(&self,_:u8)->f32{1.0}} impl<T:?Sized> Tr<i32> for T{fn k(&self,_:i32)->f32{2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { let d:&dyn Tr<u8> =&x; Tr::k(d,1) }

// read: rpitit refined
trait Ab:Sized{fn abs(self)->f32{7.0}} impl Ab for f32{} impl Ab for f64{} trait G{fn g(&self)->impl Ab;} impl G for f32{fn g(&self)->f32{*self}}
fn f(x: f32, y: f32, n: i32) -> f32 { x.g().abs() }

// read: const param type named
struct N; impl N{const K:f32=1.0;} trait T{const K:f32=2.0;} impl<A> T for A{} fn g<const N:usize>()->f32{N::K}
fn f(x: f32, y: f32, n: i32) -> f32 { g::<3>() }

// doubtful: index coerces
struct A(B); struct B; impl std::ops::Deref for A{type Target=B;fn deref(&self)->&B{&self.0}} impl std::ops::Index<&[u8]> for A{type Output=f32;fn index(&self,_:&[u8])->&f32{&1.0}} impl std::ops::Index<&[u8;1]> for B{type Output=f32;fn index(&self,_:&[u8;1])->&f32{&2.0}}
fn f(x: f32, y: f32, n: i32) -> f32 { A(B)[&[1u8]] }

// read: never fallback trait
trait O{type O;} impl<F:FnOnce()->R,R> O for F{type O=R;} trait K{const K:f32;} impl K for (){const K:f32=1.0;} impl K for <fn()->! as O>::O{const K:f32=2.0;} fn g<T:K>(_:impl Fn()->T)->f32{T::K}
fn f(x: f32, y: f32, n: i32) -> f32 { g(||loop{}) }

// doubtful: unknown bound method
trait C{fn contains(&self,_:&f32)->bool{false}} impl<T> C for T{} fn g<R:std::ops::RangeBounds<f32>>(r:R,x:f32)->bool{r.contains(&x)}
fn f(x: f32, y: f32, n: i32) -> f32 { if g(-9f32..9f32,x){1.0}else{2.0} }

// read: a comparison hints no type to a fold
trait Ab:Sized{fn abs(self)->f32{7.0}} impl Ab for f32{} impl Ab for f64{}
fn f(x: f32, y: f32, n: i32) -> f32 { (1.5f32<[x].iter().fold(-1.0,|a,_|a.abs())) as u8 as f32 }

// doubtful: a reference to an open type is unsized to dyn
trait T { fn m(&self) -> f32 { 1.0 } } struct S; impl T for S {} impl S { fn m(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o: Option<&_> = None; if let Some(r) = o { let _d: &dyn T = r; } o = Some(&S); o.unwrap().m() }

// doubtful: lists compare only with lists of the same element
#[derive(PartialEq)] struct W<T>(T); impl PartialEq<W<f64>> for W<f32> { fn eq(&self, _: &W<f64>) -> bool { true } }
fn f(x: f32, y: f32, n: i32) -> f32 { if [W(x)] == [W(0.1)] { 1.0 } else { 2.0 } }

// read: the model lacks From of a reference to an Option
fn f(x: f32, y: f32, n: i32) -> f32 { let o: Option<f32> = None; let p = Option::from(&o); if false { let _: Option<&f32> = p; } if p.is_some() { x } else { y } }

// read: the model lacks BorrowMut for Box
use std::borrow::BorrowMut; trait K { fn k(&self) -> f32; } impl K for f32 { fn k(&self) -> f32 { 1.0 } } impl K for Box<f32> { fn k(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut b = Box::new(x); let r = b.borrow_mut(); let _s: &f32 = r; K::k(r) }

// read: f128 keeps a float literal open
trait A { fn abs(self) -> Self; } impl A for f32 { fn abs(self) -> f32 { 7.0 } } impl A for f64 { fn abs(self) -> f64 { 8.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = 0.5; a = n.into(); a.abs() as f32 }

// read: a doubtful method goes on through Deref and types a literal
struct W<T>(T); impl<T: std::hash::Hash> W<T> { fn m(&self) -> f32 { size_of::<T>() as f32 } } impl std::ops::Deref for W<u8> { type Target = u8; fn deref(&self) -> &u8 { &self.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { W(1).m() }

// read: the bounds of an inherent impl count against each other
struct W<T>(T); trait A {} trait B {} impl A for u8 {} impl B for u16 {} impl<T: A + B> W<T> { fn m(&self) -> f32 { 1.0 } } trait F { fn m(&self) -> f32 { 2.0 } } impl<T> F for W<T> {}
fn f(x: f32, y: f32, n: i32) -> f32 { W(1).m() }

// read: a derive on a packed struct needs Copy
#[derive(Clone)] struct N(f32); #[derive(Clone)] #[repr(C, packed)] struct P<T>(T); trait K { fn k(self) -> f32; } impl K for P<N> { fn k(self) -> f32 { 1.0 } } impl K for &P<N> { fn k(self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { (&P(N(x))).clone().k() }

// doubtful: an inherent block of the model lacks its bound
struct N(f32); trait R { fn resize(&mut self, n: usize, v: N); } impl R for Vec<N> { fn resize(&mut self, _: usize, v: N) { self.push(v) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![N(x)]; v.resize(1, N(y)); v.len() as f32 }

// doubtful: a method of the model lacks a bound that types a literal
struct W<T>(T); impl<T> Iterator for W<T> { type Item = u8; fn next(&mut self) -> Option<u8> { None } } impl DoubleEndedIterator for W<f32> { fn next_back(&mut self) -> Option<u8> { None } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 0.1; let _ = W(a).rev(); size_of_val(&a) as f32 }

// doubtful: an impl Trait with ?Sized is taken to have a size
trait A { fn m(&self) -> f32 { size_of_val(self) as f32 } }
impl<T> A for T {}
fn g(v: &(impl AsRef<[f32]> + ?Sized)) -> f32 { v.m() }
fn f(x: f32, y: f32, n: i32) -> f32 { x + g(&[x, y, x, y]) }

// read: a written Sized bound looks only at the head
use std::marker::PhantomData as P;
struct W<T: ?Sized>(P<T>);
impl<T: ?Sized> W<T> where T: Sized { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<T: ?Sized> F for W<T> {}
struct S([f32]);
fn f(x: f32, y: f32, n: i32) -> f32 { x + W::<S>(P).m() }

// read: the blocks of the model do not ask for a size
use std::marker::PhantomData as P;
struct W<T: ?Sized>(P<T>);
impl<T: ?Sized> W<T> where T: IntoIterator { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<T: ?Sized> F for W<T> {}
fn f(x: f32, y: f32, n: i32) -> f32 { x + W::<dyn Iterator<Item = u8>>(P).m() }

// doubtful: a ?Sized that cfg removes counts
struct W<'a, T: ?Sized>(&'a T);
impl<#[cfg(any())] T: ?Sized, #[cfg(all())] T> W<'_, T> { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<T: ?Sized> F for W<'_, T> {}
fn f(x: f32, y: f32, n: i32) -> f32 { x + W(&[x][..]).m() }

// doubtful: two adaptors are one type to a repeated parameter
struct W<A, B>(A, B);
impl<T> W<T, T> { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<A, B> F for W<A, B> {}
fn f(x: f32, y: f32, n: i32) -> f32 { x + W((0..2).rev(), (0..2).skip(1)).m() }

// doubtful: a where clause on one adaptor types a literal for another
trait Tr<X> { fn k(&self, _: X) -> f32 { size_of::<X>() as f32 } }
impl<A, X> Tr<X> for A {}
fn g<I: Iterator>(i: I) -> f32 where std::iter::Take<I>: Tr<u8> { i.skip(1).k(1) }
fn f(x: f32, y: f32, n: i32) -> f32 { x + g(0..1) }

// doubtful: a higher-ranked bound holds by one lifetime
use std::marker::PhantomData as P;
struct W<T: ?Sized>(P<T>);
impl<T: ?Sized> W<T> where T: for<'a> Tr<'a> { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<T: ?Sized> F for W<T> {}
trait Tr<'a> {}
impl Tr<'static> for u8 {}
fn f(x: f32, y: f32, n: i32) -> f32 { x + W::<u8>(P).m() }

// doubtful: a reference is Send without Sync
use std::marker::PhantomData as P;
struct W<T: ?Sized>(P<T>);
impl<T: ?Sized> W<T> where T: Send { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<T: ?Sized> F for W<T> {}
fn g<U: Send>() -> f32 { W::<&U>(P).m() }
fn f(x: f32, y: f32, n: i32) -> f32 { x + g::<f32>() }

// doubtful: Peekable is Clone without its item
use std::marker::PhantomData as P;
struct W<T: ?Sized>(P<T>);
impl<T: ?Sized> W<T> where T: Clone { fn m(&self) -> f32 { 1.0 } }
trait F { fn m(&self) -> f32 { 2.0 } }
impl<T: ?Sized> F for W<T> {}
#[derive(Clone)] struct I;
struct N;
impl Iterator for I { type Item = N; fn next(&mut self) -> Option<N> { None } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + W::<std::iter::Peekable<I>>(P).m() }

// doubtful: an unasked bound types a literal before a method
trait Ab { fn abs(self) -> Self; }
impl Ab for f32 { fn abs(self) -> f32 { 7.0 } }
struct W<T>(T);
impl std::fmt::Display for W<f32> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1.0; assert!(x < 9.0, "{}", W(a)); x + a.abs() }

// read: a shift by a literal has its output too early
use std::ops::Shl;
trait Ab { fn abs(self) -> Self; }
impl Ab for i32 { fn abs(self) -> i32 { 7 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let _v = [a, 1i32.shl(2)]; x + a.abs() as f32 }

// read: an operator on a Wrapping of a literal has its output too early
use std::num::Wrapping;
trait Ab { fn abs(self) -> Self; }
impl Ab for i32 { fn abs(self) -> i32 { 7 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let _v: Wrapping<i32> = Wrapping(a) + Wrapping(a); x + a.abs() as f32 }

// read: an own Index on a Box is passed over when its index needs a coercion
use std::ops::Index;
struct S;
impl Index<&[u8; 1]> for S { type Output = f32; fn index(&self, _: &[u8; 1]) -> &f32 { &1.0 } }
impl Index<&[u8]> for Box<S> { type Output = f32; fn index(&self, _: &[u8]) -> &f32 { &2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { x + Box::new(S)[&[1u8]] }
