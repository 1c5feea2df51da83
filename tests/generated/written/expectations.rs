// read: a cast types a literal, which rustc leaves to fall back
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [200, 100]; let _p = a.as_ptr() as *const u8; (a[0] + a[1]) as f32 }

// read: a cast's type is an expectation for its operand
trait V { fn v(&self) -> f32; } struct S;
impl V for S { fn v(&self) -> f32 { 1.0 } } impl V for &S { fn v(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { ((if n > 2000 { &S } else { &&S }) as &dyn V).v() }

// read: a typed let with ref mut binds a reborrow
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut a, mut b) = (1.0, 2.0); let mut p = &mut a; let ref mut q: &mut f32 = p; *q = &mut b; *p }

// read: the right side of an operator lacks its expectation
trait W { const K: f32; } impl W for [i32] { const K: f32 = 1.0; } impl W for [i32; 2] { const K: f32 = 2.0; }
fn tag<'a, T: W + ?Sized>(r: &'a T, o: &mut f32) -> &'a T { *o = T::K; r }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o = 0.0; let s: &[i32] = &[1]; let _ = s < tag(&[1, 2], &mut o); o }

// read: a range ignores its expectation
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let r: std::ops::Range<f32> = a..a.abs(); r.end }

// read: the tail of a labelled block lacks the type of its breaks
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let r = 'l: { if n > 2000 { break 'l x; } if n > 2000 { a } else { a.abs() } }; r }

// read: a block's tail is not coerced to its expectation
struct A; struct B(f32); impl std::ops::Deref for A { type Target = B; fn deref(&self) -> &B { &B(7.0) } }
impl std::ops::Neg for &A { type Output = &'static B; fn neg(self) -> &'static B { &B(1.0) } }
impl std::ops::Neg for &B { type Output = &'static B; fn neg(self) -> &'static B { &B(2.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let v: &B = -{ &A }; v.0 }

// read: negating a reference to a literal types it too early
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let _b: f32 = -&a; let r = a.abs(); let _: f32 = a; r }

// read: a FnOnce bound reaches a closure through a call
fn o<F: FnOnce() -> f32>(g: Option<F>) -> F { g.unwrap() }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; let mut c = o(Some(move || { k += 1.0; k })); c(); c() }

// doubtful: a FnOnce bound does not reach a closure through a break
fn once<F: FnOnce() -> f32>(g: F) -> F { g }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; let mut c = once(loop { break move || { k += 1.0; k } }); c(); c() }

// read: a FnOnce bound behind a written hole
struct H<F: FnOnce() -> f32>(F);
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; let mut h: H<_> = H(move || { k += 1.0; k }); (h.0)(); (h.0)() }

// doubtful: unread code decides a type that a later value is coerced to
trait W { fn w(&self) -> f32; } impl W for [i32] { fn w(&self) -> f32 { 1.0 } } impl W for [i32; 2] { fn w(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = Vec::new(); assert!(std::collections::BTreeSet::<&[i32]>::from_iter(v.clone()).is_empty()); let a = [n, 2]; v.push(&a); v[0].w() }

// doubtful: a bound that names only a lifetime hides an associated type
trait A { type O; fn o(self) -> Self::O; } struct S; impl A for &S { type O = S; fn o(self) -> S { S } }
trait M { fn m(&self) -> f32 { 1.0 } } impl<T> M for T {} impl S { fn m(&self) -> f32 { 2.0 } }
fn k<'a>(t: &'a S) -> f32 where &'a S: A { t.o().m() }
fn f(x: f32, y: f32, n: i32) -> f32 { k(&S) }

// doubtful: a recursive call defines an impl Trait
fn r(k: u8) -> impl Copy { if k > 0 { let _: f32 = r(0); } 0.5 }
fn f(x: f32, y: f32, n: i32) -> f32 { size_of_val(&r(0)) as f32 }

// read: an `expr` fragment ends a pattern
macro_rules! k { ($a:pat) => { 1.0 }; ($($b:tt)*) => { 2.0 } } macro_rules! p { ($v:expr) => { k!($v(b)) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * p!(a) }

// doubtful: a FnOnce bound and a closure in an array
fn o<F: FnOnce() -> f32 + Copy>(g: [F; 1]) -> F { g[0] }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = x; let mut c = o([move || { k += 1.0; k }]); c(); c() }

// doubtful: unread code decides a type within an Option
trait W { fn w(&self) -> f32; } impl W for f32 { fn w(&self) -> f32 { 1.0 } } impl W for f64 { fn w(&self) -> f32 { 2.0 } } impl W for i32 { fn w(&self) -> f32 { 3.0 } } impl W for u8 { fn w(&self) -> f32 { 4.0 } } impl W for usize { fn w(&self) -> f32 { 5.0 } } impl W for [i32] { fn w(&self) -> f32 { 6.0 } } impl W for [i32; 2] { fn w(&self) -> f32 { 7.0 } } impl W for i64 { fn w(&self) -> f32 { 8.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o = None; if false { let mut h: std::collections::HashSet<Option<&[i32]>> = Default::default(); h.insert(o); } o = Some(&[1i32, 2]); o.unwrap().w() }

// doubtful: a FnOnce bound and a closure in a tuple
fn id<T>(t: T) -> T { t }
fn o<F: FnOnce() -> f32>(g: (F, u8)) -> F { g.0 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = x; let mut c = o(id((move || { k += 1.0; k }, 1))); c(); c() }

// doubtful: flatten believes an iterator that claims to be fused
struct U(i32); impl Iterator for U { type Item = [i32; 1]; fn next(&mut self) -> Option<[i32; 1]> { self.0 += 1; if self.0 == 2 { None } else { Some([self.0]) } } } impl std::iter::FusedIterator for U {}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = U(0).flatten(); let mut s = 0; for _ in 0..5 { s = s * 5 + i.next().unwrap_or(0); } x + s as f32 }

// read: pending asref
trait V { fn v(&self) -> f32; } impl V for [f32] { fn v(&self) -> f32 { 1.0 } } impl V for Vec<f32> { fn v(&self) -> f32 { 2.0 } }
fn g<K: AsRef<T>, T: ?Sized + V>(_: K, t: &T) -> f32 { t.v() }
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x]; let r = &v; g([x], r) }

// doubtful: operand reborrow in closure plain
struct S; impl std::ops::Add<&mut [f32]> for S { type Output = f32; fn add(self, _: &mut [f32]) -> f32 { 0.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let mut r = &mut a[..]; let mut c = || { r = &mut []; S + r }; c(); r.len() as f32 }

// doubtful: index reborrow in closure
struct S; impl std::ops::Index<&mut [f32]> for S { type Output = f32; fn index(&self, _: &mut [f32]) -> &f32 { &0.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let mut r = &mut a[..]; let mut c = || { r = &mut []; S[r] }; c(); r.len() as f32 }

// read: tuple hint reborrow in closure
fn g<T>(_: (T, T)) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let mut r = &mut a[..]; let mut c = || { r = &mut []; g((&mut [0.0f32][..], r)) }; c(); r.len() as f32 }

// read: copy arguments nested
fn k<T>(_: T) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = (x, None::<std::fmt::Arguments>); let mut c = || { s.0 += 1.0; k(s); }; c(); s.0 }

// read: derive beside other PartialEq
#[derive(PartialEq)] struct W<T>(T); impl PartialEq<W<f32>> for W<f64> { fn eq(&self, _: &W<f32>) -> bool { true } }
fn f(x: f32, y: f32, n: i32) -> f32 { if W(0.1) == W(x) { 1.0 } else { 2.0 } }

// doubtful: upcast beats deref
trait Sup { fn v(&self) -> f32; } trait Sub: Sup {} struct A; struct B; impl Sup for A { fn v(&self) -> f32 { 1.0 } } impl Sup for B { fn v(&self) -> f32 { 2.0 } } impl Sub for A {}
impl std::ops::Deref for dyn Sub { type Target = dyn Sup; fn deref(&self) -> &(dyn Sup + 'static) { &B } }
fn f(x: f32, y: f32, n: i32) -> f32 { let s: &(dyn Sub + 'static) = &A; let t: &dyn Sup = s; t.v() }

// read: realistic match order
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { -self } } impl Ab for f64 { fn abs(self) -> f64 { -self } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 2.0; match a { _ if x > 0.0 => a.abs(), 0.0f32 => x, _ => y } }

// read: let else pattern first
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let 0u8 = a else { return a.count_ones() as f32 }; x }

// read: operator goal before right
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
struct W<T>(T); impl std::ops::Add<u32> for W<u8> { type Output = f32; fn add(self, o: u32) -> f32 { o as f32 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; W(a) + a.count_ones() }

// read: comparison hint intvar
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let mut r = 0.0; let _ = a == if x > 9.0 { 1u8 } else { r = a.count_ones() as f32; 2 }; r }

// read: neg block open
struct W<T>(T); impl<T> std::ops::Neg for W<T> { type Output = W<u8>; fn neg(self) -> W<u8> { W(0) } } fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let _r = -{ W(a) }; z(&a) }

// read: struct hint with base
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
struct S<T> { a: f32, b: T } impl<T> std::ops::Neg for S<T> { type Output = S<u8>; fn neg(self) -> S<u8> { S { a: z(&self.b), b: 0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let s = S { a: y, b: 1 }; let r: S<u8> = -S { a: x, ..s }; r.a }

// read: timing unsized hint through call
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
fn id<T>(t: T) -> T { t }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let mut r = 0.0; let _: &[u8] = &id([a, { r = a.count_ones() as f32; 1 }]); r }

// read: timing ufcs shl out
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let _: i32 = std::ops::Shl::shl(a, 1u8); a.count_ones() as f32 }

// read: timing nested winnow
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
trait A {} impl A for u8 {} trait B {} impl B for u16 {} trait C {} struct W<T>(T); impl<T: A + B> C for W<T> {} impl C for W<i32> {} fn c<T: C>(_: T) {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; c(W(a)); a.count_ones() as f32 }

// doubtful: repeat needs Copy
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
#[derive(Clone)] struct W<T>(T); impl Copy for W<u8> {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [W(1); 2]; z(&a[0].0) }

// read: wf of annotation
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 } trait Only {} impl Only for u8 {}
struct B<T: Only>(T); type A<T> = (T, Option<B<T>>);
fn f(x: f32, y: f32, n: i32) -> f32 { let a: A<_> = (1, None); z(&a.0) }

// doubtful: index mut picks literal
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
struct S(f32); impl std::ops::Index<u8> for S { type Output = f32; fn index(&self, _: u8) -> &f32 { &self.0 } } impl std::ops::Index<i32> for S { type Output = f32; fn index(&self, _: i32) -> &f32 { &self.0 } } impl std::ops::IndexMut<u8> for S { fn index_mut(&mut self, _: u8) -> &mut f32 { &mut self.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let mut s = S(x); if false { s[a] = y; } z(&a) }

// read: where Debug tuple
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
fn d<T: std::fmt::Debug>(_: T) {} fn g<const N: usize>() -> f32 where [u8; N]: std::fmt::Debug { let a = 1; d([a; N]); z(&a) }
fn f(x: f32, y: f32, n: i32) -> f32 { g::<2>() }

// doubtful: Display by format
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
struct W<T>(T); impl std::fmt::Display for W<u8> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; assert!(x < 9.0, "{}", W(a)); z(&a) }

// doubtful: copied needs Copy
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 }
#[derive(Clone)] struct W<T>(T); impl Copy for W<u8> {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let _ = [W(a)].iter().copied(); z(&a) }

// doubtful: inherent on Arguments
trait G { fn as_str(&self) -> Option<u8> { None } } impl<T> G for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { if format_args!("a").as_str().is_some() { x } else { y } }

// read: impl by callback macro with repetition
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
macro_rules! mk { () => { impl S { fn v(&self) -> f32 { 2.0 } } } } macro_rules! call { ($($m:ident)::+) => { $($m)::+!(); } }
fn other() { call!(mk); }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: impl after a cfg'd field with generics
struct S; trait T { fn v(&self) -> f32 { 1.0 } } impl T for S {}
struct Q { #[cfg(false)] a: Vec<u8>, b: [u8; { impl S { fn v(&self) -> f32 { 2.0 } } 1 }] }
fn f(x: f32, y: f32, n: i32) -> f32 { x * S.v() }

// read: timing unsized hint if
trait Tm: Sized { fn count_ones(self) -> u32 { 99 } } impl<T> Tm for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; let mut r = 0.0; let _: &[u8] = &if x > 9.0 { [a] } else { r = a.count_ones() as f32; [1] }; r }

// read: wf assoc const path
fn z<T>(_: &T) -> f32 { size_of::<T>() as f32 } trait Only {} impl Only for u8 {}
struct B<T: Only>(T); trait Mk<T> { fn m(_: T) {} } impl<S, T> Mk<T> for (S, T) {} type A<T> = (B<T>, T);
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 1; A::<_>::m(a); z(&a) }

// read: a number added to a Wrapping, and a Duration on the right
fn f(x: f32, y: f32, n: i32) -> f32 { let mut w = std::num::Wrapping(n as u8); w += 200; w *= std::num::Wrapping(3); w.0 as f32 + (3 * std::time::Duration::from_millis(250)).as_secs_f32() }

// read: a function in a tuple becomes a pointer
fn f(x: f32, y: f32, n: i32) -> f32 { let g: (fn(f32) -> f32, i32) = (f32::abs, 1); (g.0)(x) + ([0.1, 0.2] as [f32; 2])[0] }

// doubtful: a cast to `_` skips its coercion
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let mut p = &mut a; let r: &mut f32 = &mut p as _; *r = y; a }

// doubtful: a cast to `&_` decides its hole too early
struct A(f32, B); struct B(f32); impl std::ops::Deref for A { type Target = B; fn deref(&self) -> &B { &self.1 } } impl std::ops::DerefMut for A { fn deref_mut(&mut self) -> &mut B { &mut self.1 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = A(x, B(y)); let p = &a as &_; let _q: &B = p; p.0 }

// doubtful: a FnOnce bound does not cross subtyping
fn mk<F: FnOnce() -> f32>() -> Option<F> { None }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; let mut c = mk().unwrap_or(move || { k += 1.0; k }); c(); c() }

// read: a loop body is not made ()
fn sz<T>(_: T) -> f32 { size_of::<T>() as f32 }
trait Un<U> {} impl Un<f32> for () {} impl Un<f64> for u8 {} fn put<T: Un<U>, U>(_: U) -> T { panic!() }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 0.1; while false { put(a) } sz(a) }

// read: nor is an if without else
fn sz<T>(_: T) -> f32 { size_of::<T>() as f32 }
trait Un<U> {} impl Un<f32> for () {} impl Un<f64> for u8 {} fn put<T: Un<U>, U>(_: U) -> T { panic!() }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = 0.1; if false { put(a) }; sz(a) }

// read: a where clause coerces an operand
struct A(f32, B); struct B(f32); impl std::ops::Deref for A { type Target = B; fn deref(&self) -> &B { &self.1 } } impl std::ops::DerefMut for A { fn deref_mut(&mut self) -> &mut B { &mut self.1 } }
struct P<T>(T); impl<T> std::ops::Add<&A> for P<T> { type Output = f32; fn add(self, _: &A) -> f32 { 1.0 } } impl std::ops::Add<&B> for P<f32> { type Output = f32; fn add(self, _: &B) -> f32 { 2.0 } }
fn k<T>(p: P<T>, a: &A) -> f32 where P<T>: for<'a> std::ops::Add<&'a B, Output = f32> { p + a }
fn f(x: f32, y: f32, n: i32) -> f32 { k(P(x), &A(x, B(y))) }

// read: an index that needs a coercion is passed over
struct A(f32, B); struct B(f32); impl std::ops::Deref for A { type Target = B; fn deref(&self) -> &B { &self.1 } } impl std::ops::DerefMut for A { fn deref_mut(&mut self) -> &mut B { &mut self.1 } }
struct P; impl std::ops::Index<&B> for &P { type Output = f32; fn index(&self, _: &B) -> &f32 { &2.0 } } impl std::ops::Index<&A> for P { type Output = f32; fn index(&self, _: &A) -> &f32 { &1.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { (&P)[&A(x, B(y))] }

// read: an associated type within dyn is not normalised
trait As { type O; } impl As for u8 { type O = f32; } trait T<U> {} impl<U> T<U> for () {} impl dyn T<f32> { fn m(&self) -> f32 { 1.0 } } trait M { fn m(&self) -> f32 { 2.0 } } impl<U: ?Sized> M for U {}
fn f(x: f32, y: f32, n: i32) -> f32 { let d: &dyn T<<u8 as As>::O> = &(); d.m() }

// read: dyn bounds are not canonical
trait T {} impl T for () {} impl dyn T + Send { fn m(&self) -> f32 { 1.0 } } trait M { fn m(&self) -> f32 { 2.0 } } impl<U: ?Sized> M for U {}
fn f(x: f32, y: f32, n: i32) -> f32 { let d: &(dyn T + Send + Send) = &(); d.m() }

// read: a binding that a supertrait implies
trait P { type O; } trait T: P<O = f32> {} impl P for () { type O = f32; } impl T for () {} impl dyn T { fn m(&self) -> f32 { 1.0 } } trait M { fn m(&self) -> f32 { 2.0 } } impl<U: ?Sized> M for U {}
fn f(x: f32, y: f32, n: i32) -> f32 { let d: &dyn T<O = f32> = &(); d.m() }

// read: the bounds of a type in a turbofish
fn sz<T>(_: T) -> f32 { size_of::<T>() as f32 }
trait B {} impl B for f32 {} struct S<U: B>(U); type F<U> = (U, Option<S<U>>); fn id<T>(t: T) -> T { t }
fn f(x: f32, y: f32, n: i32) -> f32 { sz(id::<F<_>>((0.1, None)).0) }

// read: the where clause of a GAT
fn sz<T>(_: T) -> f32 { size_of::<T>() as f32 }
trait B {} impl B for f32 {} trait G { type O<U> where U: B; } impl G for () { type O<U> = U where U: B; }
fn f(x: f32, y: f32, n: i32) -> f32 { let a: <() as G>::O<_> = 0.1; sz(a) }

// read: a failed coercion types a literal
struct S<U>(U); impl std::ops::Deref for S<f32> { type Target = u8; fn deref(&self) -> &u8 { &1 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let s = S(0.1); let _ = if true { &&s } else { &s }; size_of_val(&s) as f32 }

// read: a comparison hints though there are two impls
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
struct S; impl PartialEq<S> for f32 { fn eq(&self, _: &S) -> bool { true } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let mut o = 0.0; let _ = x == if n > 2000 { a } else { o = a.abs(); a }; o }

// read: a reference on the left of < gives no hint
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let mut o = 0.0; let _ = &x < &if false { a } else { o = a.abs(); a }; o }

// read: casts through a pointer with a hole
#[repr(C)] struct P { a: f32, b: f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut p = P { a: x, b: y }; unsafe { *(&mut p as *mut _ as *mut f32) += 1.0; let r: *const f32 = &[y, x] as *const _; *(&p as *const _ as *const f32) } }

// read: rest in parentheses on the left of an assignment
fn f(x: f32, y: f32, n: i32) -> f32 { let a; ((..), a, ..) = ((), 1.0f32, 2.0, 3.0); a }

// read: closure's result hints its parameter
trait W { fn w(&self) -> f32; } impl W for [f32] { fn w(&self) -> f32 { 1.0 } } impl W for [f32; 2] { fn w(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y]; let c = |v| v; let _: &[f32] = c(&a); c(&a).w() }

// read: closure that a macro writes is checked last
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } } fn g<T>(h: impl Fn() -> T, _: T) -> T { h() } macro_rules! c { ($a:expr) => { || $a } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; g(c!(a.abs()), { let z: f32 = a; z }) }

// read: n element expects an open type
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let r = ['l: { if n > 2000 { break 'l (x, x); } (a, a.abs()) }]; r[0].1 }

// read: right operand expects an open type
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; 1.0 * 'l: { if n > 2000 { break 'l x; } if n > 2000 { a } else { a.abs() } } }

// read: let with ref and no type expects nothing
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; let ref r = 'l: { if n > 2000 { break 'l (x, x); } (a, a.abs()) }; r.1 }

// read: comparison hints a call though there are two impls
trait Ab { fn abs(self) -> Self; } impl Ab for f32 { fn abs(self) -> f32 { 100.0 } } impl Ab for f64 { fn abs(self) -> f64 { 200.0 } } struct S; impl PartialEq<S> for f32 { fn eq(&self, _: &S) -> bool { true } } fn h<T>(_: T, t: T) -> T { t }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = -0.5; (100f32 == h(a, a.abs())) as u8 as f32 }
