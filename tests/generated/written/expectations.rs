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
