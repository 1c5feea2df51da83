// doubtful: zip panics early return
fn f(x: f32, y: f32, n: i32) -> f32 { if x < 0.0 { return y } let a = [x, y, 1.0]; (0..3).map(|i| a[i + 1] - a[i]).zip(&[1.0, 2.0]).map(|(d, w)| d * w).sum() }

// doubtful: zip extra panics for
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, w) = ([x, y, 1.0], [1.0, 2.0]); let mut s = y; if x > 0.0 { for (d, w) in a.iter().enumerate().map(|(i, v)| a[i + 1] - v).zip(&w) { s += d * w } } s }

// doubtful: zip panics nth
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y]; if x > 0.0 { (0..3).map(|i| a[i]).zip(0..2).nth(5).is_some() as u8 as f32 } else { y } }

// doubtful: step panics
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y, 1.0]; if x > 0.0 { (0..4).map(|i| a[i]).step_by(2).zip(0..2).count() as f32 } else { y } }

// read: wrapping_div
fn f(x: f32, y: f32, n: i32) -> f32 { if x > 0.0 { i32::MIN.wrapping_div(-1) as f32 } else { y } }

// read: wrapping_rem
fn f(x: f32, y: f32, n: i32) -> f32 { if x > 0.0 { i8::MIN.wrapping_rem(-1) as f32 } else { y } }

// doubtful: closure self slice
struct P<'a> { rest: &'a [f32] } impl<'a> P<'a> { fn go(&mut self) -> f32 { let first = || self.rest[0]; self.rest = &self.rest[1..]; first() } }
fn f(x: f32, y: f32, n: i32) -> f32 { P { rest: &[x, y] }.go() }

// doubtful: closure through mutref
struct SR<'a> { a: f32, r: &'a f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = SR { a: 0.0, r: &x }; let p = &mut s; let c = || *p.r; p.r = &y; c() }

// doubtful: closure through mutref3
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut a, mut b) = (x, y); let mut p = &mut a; let pp = &mut p; let mut c = || **pp += 1.0; *pp = &mut b; c(); a }

// doubtful: closure returned dangling
fn mk<'a>(v: &'a f32) -> impl Fn() -> f32 + 'a { let mut r = v; let p = &mut r; || **p }
fn f(x: f32, y: f32, n: i32) -> f32 { fn call(c: impl Fn() -> f32, a: f32) -> f32 { let b = a; c() + 0.0 * b } let c = mk(&x); call(c, y) }

// doubtful: closure box
struct SR<'a> { a: f32, r: &'a f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = Box::new(SR { a: 0.0, r: &x }); let mut c = || s.a += *s.r; s.r = &y; c(); s.a }

// doubtful: closure pattern replace
struct SR<'a> { a: f32, r: &'a f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = SR { a: 0.0, r: &x }; let mut c = || s.a += *s.r; let SR { ref mut r, .. } = s; *r = &y; c(); s.a }

// doubtful: closure pattern read
struct SR<'a> { a: f32, r: &'a f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = SR { a: 0.0, r: &x }; let mut c = || { let SR { r: &v, .. } = s; s.a += v }; s.r = &y; c(); s.a }

// doubtful: closure macro replace
struct SR<'a> { a: f32, r: &'a f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = SR { a: 0.0, r: &x }; macro_rules! set { () => { s.r = &y } } let mut c = || s.a += *s.r; set!(); c(); s.a }

// read: closure boxed fnonce
fn f(x: f32, y: f32, n: i32) -> f32 { let mut g: Box<dyn FnOnce() -> f32> = Box::new(move || x); let c = || g(); g = Box::new(move || y); c() + 2.0 * g() }

// doubtful: closure inner move
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let c = || { let mut d = move || { v.push(1.0); v[0] }; d() }; v = vec![y]; c() + v[0] }

// read: call box fnonce reassigned
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c: Box<dyn FnOnce(f32) -> f32> = Box::new(move |w| x + w); c({ c = Box::new(move |w| y + w); 1.0 }) }

// read: fnonce copy state twice mut
fn g<F: FnOnce() -> f32 + Copy>(mut a: F) -> f32 { a() + 3.0 * a() }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = x; g(move || { k += 1.0; k }) }

// read: fnonce copy field
struct W<F>(F); impl<F: FnOnce() -> f32 + Copy> W<F> { fn go(&mut self) -> f32 { (self.0)() } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = x; let mut w = W(move || { k += 1.0; k }); w.go() + 3.0 * w.go() }

// read: deref fn call
struct W<T>(T, T); impl<T> std::ops::Deref for W<T> { type Target = T; fn deref(&self) -> &T { &self.0 } } impl<T> std::ops::DerefMut for W<T> { fn deref_mut(&mut self) -> &mut T { &mut self.1 } } fn mk(v: f32) -> impl FnMut() -> f32 { move || v }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut w = W(mk(x), mk(y)); w() }

// read: index mut counts
struct T<F>(F, f32); impl<F> std::ops::Index<u8> for T<F> { type Output = F; fn index(&self, _: u8) -> &F { &self.0 } } impl<F> std::ops::IndexMut<u8> for T<F> { fn index_mut(&mut self, _: u8) -> &mut F { self.1 += 1.0; &mut self.0 } } fn mk() -> impl FnMut() { || () }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = T(mk(), x); t[0](); t.1 }

// read: deref raw write
struct W<T>(T, T); impl<T> std::ops::Deref for W<T> { type Target = T; fn deref(&self) -> &T { &self.0 } } impl<T> std::ops::DerefMut for W<T> { fn deref_mut(&mut self) -> &mut T { &mut self.1 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut a, mut b) = (x, y); let mut w = W(&raw mut a, &raw mut b); unsafe { **w = 9.0 } a }

// read: deref nested ref mut
struct W<T>(T, T); impl<T> std::ops::Deref for W<T> { type Target = T; fn deref(&self) -> &T { &self.0 } } impl<T> std::ops::DerefMut for W<T> { fn deref_mut(&mut self) -> &mut T { &mut self.1 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut a, mut b) = (Some(x), Some(y)); let mut w = W(&mut a, &mut b); match *w { &mut Some(ref mut k) => *k, _ => 0.0 } }

// doubtful: index nested ref
fn f(x: f32, y: f32, n: i32) -> f32 { let (p, q) = ([x, x], [y, y]); let mut a = [&p]; a[0][{ a[0] = &q; 0 }] }

// doubtful: index box behind ref
fn f(x: f32, y: f32, n: i32) -> f32 { let (p, q) = (Box::new([x, x]), Box::new([y, y])); let mut r = &p; r[{ r = &q; 0 }] }

// doubtful: zip peekable sum
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y, 1.0, 2.0]; let mut i = a.iter(); i.by_ref().zip(0..2).peekable().count(); i.sum() }

// doubtful: zip data skip
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = 0.0; for _ in (0..5).map(|v| { t += 1.0; v }).zip((0..n & 3).skip(1)) {} t }

// doubtful: zip ragged
fn f(x: f32, y: f32, n: i32) -> f32 { let mut w = vec![x]; if y > 0.0 { w.push(y) } let mut t = 0.0; for _ in (0..5).map(|v| { t += 1.0; v }).zip(w.iter().skip(1)) {} t }

// doubtful: zip data skip2
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = 0.0; for _ in (0..5).map(|v| { t += 1.0; v }).zip((0..n & 3).fuse()) {} t }

// doubtful: take repoll
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = [x, y, 1.0].into_iter().map_while(|v| (v > 0.0).then_some(v)).take(3); let a: f32 = i.by_ref().sum(); a + 2.0 * i.sum::<f32>() }

// doubtful: zip repoll byref
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = 0..5; let mut t = 0.0; let mut i = std::iter::from_fn(|| { t += 1.0; Some(1) }).zip(0..n & 1); for _ in &mut i {} for _ in &mut i {} t }

// doubtful: peekable own nth
struct I(f32); impl Iterator for I { type Item = f32; fn next(&mut self) -> Option<f32> { let v = self.0; self.0 += 0.1; Some(v) } fn nth(&mut self, k: usize) -> Option<f32> { self.0 += 0.1 * k as f32; self.next() } }
fn f(x: f32, y: f32, n: i32) -> f32 { I(x).peekable().nth(9).unwrap() }

// doubtful: peekable own count
struct I(u32); impl Iterator for I { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; if self.0 > 2 { None } else { Some(5.0) } } fn count(self) -> usize { 7 } }
fn f(x: f32, y: f32, n: i32) -> f32 { I(0).peekable().count() as f32 }

// doubtful: fused lie
struct I(u32); impl Iterator for I { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; if self.0 == 1 { None } else { Some(5.0) } } } impl std::iter::FusedIterator for I {}
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = I(0).fuse(); i.next(); i.next().unwrap_or(x) }

// doubtful: size_hint effect
struct I(u32, *mut f32); impl Iterator for I { type Item = f32; fn next(&mut self) -> Option<f32> { self.0 += 1; if self.0 > 2 { None } else { Some(5.0) } } fn size_hint(&self) -> (usize, Option<usize>) { unsafe { *self.1 += 1.0 } (0, None) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let _v: Vec<f32> = I(0, &raw mut t).collect(); t }

// doubtful: repeat_n rev
struct VC(f32); impl Clone for VC { fn clone(&self) -> VC { VC(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { std::iter::repeat_n(VC(x), 2).rev().next().unwrap().0 }

// doubtful: repeat_n eager
struct PC(*mut f32); impl Clone for PC { fn clone(&self) -> PC { unsafe { *self.0 += 1.0 } PC(self.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; let _i = std::iter::repeat_n(PC(p), 4); t }

// doubtful: repeat nth
struct PC(*mut f32); impl Clone for PC { fn clone(&self) -> PC { unsafe { *self.0 += 1.0 } PC(self.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; std::iter::repeat(PC(p)).nth(3); t }

// doubtful: i128 range rev
fn f(x: f32, y: f32, n: i32) -> f32 { (i128::MAX - (0..=i128::MAX).next_back().unwrap()) as f32 + x }

// doubtful: i128 range rev2
fn f(x: f32, y: f32, n: i32) -> f32 { (-5..i128::MAX).rev().next().unwrap() as u8 as f32 }

// doubtful: packed size
#[repr(C, packed)] struct P(u32, u8);
fn f(x: f32, y: f32, n: i32) -> f32 { size_of::<P>() as f32 }

// doubtful: packed2 size
#[repr(C, packed(2))] struct P(u8);
fn f(x: f32, y: f32, n: i32) -> f32 { size_of::<P>() as f32 }

// read: ptr slice from window
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y, 1.0]; let p = &mut a as *mut [f32; 3] as *mut [f32; 2] as *mut [f32]; unsafe { (&*p).len() as f32 } }

// read: ptr unsize grow
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y, 1.0]; let p = a.as_mut_ptr() as *mut [f32; 2] as *mut [f32]; unsafe { (&mut *p).fill(0.0) } a[2] }

// doubtful: ptr array cmp
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let p = a.as_mut_ptr(); if p.wrapping_add(1 << 62) == p { x } else { y } }

// doubtful: ptr vec in vec insert
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![vec![x]]; let p = v[0].as_mut_ptr(); v.insert(0, vec![y]); unsafe { *p } }

// doubtful: ptr vec in array rotate
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = [vec![x], vec![y]]; let p = v[0].as_mut_ptr(); v.rotate_left(1); unsafe { *p } }

// doubtful: ptr vec in vec sort
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = [vec![1.0], vec![0.0]]; let p = v[0].as_mut_ptr(); v.sort_by(|a: &Vec<f32>, b| a[0].total_cmp(&b[0])); unsafe { *p + x } }

// doubtful: ptr const via fn
fn at(v: &Vec<f32>) -> *const f32 { v.as_ptr() }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let p = at(&v); let q = v.as_mut_ptr(); unsafe { *q = y; *p } }

// doubtful: ptr const vec moved
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x]; let p = v.as_ptr(); let mut w = v; let q = w.as_mut_ptr(); unsafe { *q = y; *p } }

// doubtful: closure clone deferred
struct VC(f32); impl Clone for VC { fn clone(&self) -> VC { VC(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let v; v = VC(x); let c = move || { let w = &v; w.0 }; c.clone()() }

// doubtful: closure clone after drop
struct VC(f32); impl Clone for VC { fn clone(&self) -> VC { VC(self.0 + 1.0) } }
struct DD(*mut f32, f32); impl Drop for DD { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = y; let _d = DD(&raw mut t, 1.0); let mut v: Vec<VC> = Vec::new(); v.push(VC(x)); v.into_iter().clone().next().unwrap().0 }

// doubtful: closure clone transmute
struct VC(f32); impl Clone for VC { fn clone(&self) -> VC { VC(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let v: VC = unsafe { std::mem::transmute(x) }; let c = move || { let w = &v; w.0 }; c.clone()() }

// read: derive split clone copy
#[derive(Copy)] struct KC(f32); impl Clone for KC { fn clone(&self) -> KC { KC(self.0 + 1.0) } }
#[derive(Clone)] #[derive(Copy)] struct W(KC);
fn f(x: f32, y: f32, n: i32) -> f32 { W(KC(x)).clone().0.0 }

// read: derive const generic
#[derive(Copy)] struct KC(f32); impl Clone for KC { fn clone(&self) -> KC { KC(self.0 + 1.0) } }
#[derive(Clone, Copy)] struct W<const N: usize>(KC);
fn f(x: f32, y: f32, n: i32) -> f32 { W::<1>(KC(x)).clone().0.0 }

// read: derive union clone
#[derive(Copy)] struct KC(f32); impl Clone for KC { fn clone(&self) -> KC { KC(self.0 + 1.0) } }
#[derive(Clone, Copy)] union W<T: Copy> { a: T }
fn f(x: f32, y: f32, n: i32) -> f32 { unsafe { W { a: KC(x) }.clone().a.0 } }

// read: maybeuninit clone
#[derive(Copy)] struct KC(f32); impl Clone for KC { fn clone(&self) -> KC { KC(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { unsafe { std::mem::MaybeUninit::new(KC(x)).clone().assume_init().0 } }

// read: derive eq order safe
struct E(usize); impl PartialEq for E { fn eq(&self, o: &E) -> bool { [1][self.0] == [1][o.0] } } #[derive(PartialEq)] struct W(E, i32);
fn f(x: f32, y: f32, n: i32) -> f32 { if x > 0.0 { (W(E(3), 1) == W(E(3), 2)) as u8 as f32 } else { y } }

// doubtful: box ne tuple
struct VN(f32); impl PartialEq for VN { fn eq(&self, o: &VN) -> bool { self.0 == o.0 } fn ne(&self, o: &VN) -> bool { (self.0 - o.0).abs() > 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { if (Box::new(VN(x)),) != (Box::new(VN(y)),) { x } else { y } }

// doubtful: reverse lt tuple
#[derive(PartialEq)] struct VL(f32); impl PartialOrd for VL { fn partial_cmp(&self, o: &VL) -> Option<std::cmp::Ordering> { self.0.partial_cmp(&o.0) } fn lt(&self, o: &VL) -> bool { self.0 > o.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { if (std::cmp::Reverse(VL(x)),) < (std::cmp::Reverse(VL(y)),) { x } else { y } }

// doubtful: dyn ne
trait T { fn v(&self) -> f32; } impl T for f32 { fn v(&self) -> f32 { *self } } impl PartialEq for dyn T { fn eq(&self, o: &Self) -> bool { self.v() == o.v() } fn ne(&self, _: &Self) -> bool { false } }
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b): (&'static dyn T, &'static dyn T) = (&1.0f32, &2.0f32); if [a] == [b] { x } else { y } }

// doubtful: sort big ties zeros
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [0.0f32; 24]; for i in 0..24 { a[i] = if i % 3 == 0 { -0.0 } else if i % 3 == 1 { 0.0 } else { i as f32 - 12.5 } } a.sort_unstable_by(|p, q| p.partial_cmp(q).unwrap()); a.iter().fold(0.0, |t, v| t * 2.0 + v.is_sign_negative() as u8 as f32) }

// doubtful: drop balance const
struct DD(*mut f32, f32); impl Drop for DD { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
struct Z; impl Drop for Z { fn drop(&mut self) { let _k = 1; } } const C: Z = Z;
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; { let _a = [C; 2]; } let _k = DD(p, 1.0).1; t }

// doubtful: drop balance transmute
struct DD(*mut f32, f32); impl Drop for DD { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
struct Z(u8); impl Drop for Z { fn drop(&mut self) { self.0 = 1; } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; let _k = DD(p, 1.0).1; { let _a: Z = unsafe { std::mem::transmute(1u8) }; } t }

// doubtful: drop clone_from
struct DD(*mut f32, f32); impl Drop for DD { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
impl Clone for DD { fn clone(&self) -> DD { DD(self.0, self.1 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; { let mut a = vec![DD(p, 1.0), DD(p, 2.0)]; let b = vec![DD(p, 5.0)]; a.clone_from(&b); } t }

// read: assert iter ptr
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; let i = (0..2).map(move |_| unsafe { *p += 1.0 }); assert!(i.clone().count() == 2); t }

// read: assert dyn list ptr
trait T { fn go(&self) -> bool; } impl T for u8 { fn go(&self) -> bool { true } } impl T for *mut f32 { fn go(&self) -> bool { unsafe { **self += 1.0 } true } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; let a: [&dyn T; 2] = [&0u8, &p]; assert!(a[1].go()); t }

// read: drop inert generic
trait G { fn go(&self) -> bool; } impl G for *mut f32 { fn go(&self) -> bool { unsafe { **self += 1.0 } true } } struct W<T: G>(T); impl<T: G> Drop for W<T> { fn drop(&mut self) { assert!(self.0.go()); } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; { let _w = W(&raw mut t); } t }

// doubtful: guard ptr change
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = x; let p = &raw mut t; unsafe { match *p { a if { *p = y; true } => a, _ => 0.0 } } }

// doubtful: a pointer writes behind a borrowed `Vec`
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let p = v.as_mut_ptr(); let r = &v; unsafe { *p = y; } r[0] }

// doubtful: a closure reaches a reference through a shared one
struct SR<'a> { a: f32, r: &'a f32 }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = SR { a: x, r: &x }; let p = &mut s; let q = &p; let c = || *q.r; p.r = &y; c() }

// doubtful: a shared borrow of a Vec through a reference or an index misses a pointer's write
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let r = &mut v; let p = r.as_mut_ptr(); let s = &*r; unsafe { *p = 7.0; } s[0] }

// doubtful: a struct update moves a Vec unnoticed
struct S { v: Vec<f32> }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = S { v: vec![x] }; let p = s.v.as_mut_ptr(); let t = S { ..s }; unsafe { *p = 7.0; } t.v[0] }

// doubtful: a pointer into the copy of a Vec misses the Vec's own methods
fn first(v: &Vec<f32>) -> *const f32 { v.as_ptr() }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x, y]; let p = first(&v); v.remove(0); unsafe { *p } }

// doubtful: pointers to two buffers of one variable compare equal
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let p = v.as_ptr(); v = vec![y]; if p == v.as_ptr() { x } else { y } }

// doubtful: a pointer to a type of no size advances
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [(); 3]; let p = a.as_ptr(); if p.wrapping_add(1) == p { x } else { y } }

// doubtful: an empty take drains its source from the back
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = 0; (0..3).map(|_| c += 1).take(0).nth_back(0); x + c as f32 }

// doubtful: an empty step_by drains its source from the back
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = 0; let mut i = (0..3).map(|_| c += 1).step_by(7); i.next(); i.next_back(); x + c as f32 }

// doubtful: fuse passes through a zip that has ended
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = 0..9; let mut i = a.by_ref().zip(0..0).fuse(); i.next(); i.next(); x + a.next().unwrap() as f32 }

// doubtful: flatten asks a fused outer iterator again
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = 0..9; let mut i = a.by_ref().zip(0..0).flat_map(|p| [p.0]); i.next(); i.next(); x + a.next().unwrap() as f32 }

// doubtful: flatten forgets an inner iterator that has ended
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = 0..9; let mut i = std::iter::once(a.by_ref().zip(0..0)).flatten(); i.next(); i.next(); x + a.next().unwrap() as f32 }

// doubtful: nth past the end uses up a take
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = 0..9; let mut i = a.by_ref().zip(0..0).take(3); i.nth(5); i.next(); x + a.next().unwrap() as f32 }

// doubtful: std does not sort elements of no size
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = 0; [(); 2].sort_by(|_, _| { c += 1; std::cmp::Ordering::Equal }); x + c as f32 }

// doubtful: a long sort whose ties are not transitive
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a: [i32; 23] = std::array::from_fn(|i| (i * 11 % 23) as i32); a.sort_by(|p, q| if (p - q).abs() < 3 { std::cmp::Ordering::Equal } else { p.cmp(q) }); x + a.iter().enumerate().map(|(i, v)| v * i as i32).sum::<i32>() as f32 }

// doubtful: cycle ends at a pass that a filter empties
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = 0; let p = &raw mut c; x + (0..1).filter(move |_| unsafe { *p += 1; *p > 2 }).cycle().next().unwrap_or(9) as f32 }

// doubtful: nth on a step_by asks its source again after None
fn f(x: f32, y: f32, n: i32) -> f32 { [0, 1, 2].into_iter().map_while(|v| (v > 0).then_some(v)).step_by(2).nth(1).unwrap_or(9) as f32 }

// doubtful: advance_by on a skip asks its source again after None
fn f(x: f32, y: f32, n: i32) -> f32 { [0, 1, 2, 3].into_iter().map_while(|v| (v != 1).then_some(v)).skip(2).chain(7..9).nth(0).unwrap() as f32 }

// doubtful: nth through a chain makes a skip under an empty take skip
fn f(x: f32, y: f32, n: i32) -> f32 { let mut it = 0..9; it.by_ref().skip(2).take(0).chain(0..1).nth(0); it.next().unwrap() as f32 }

// doubtful: the span of an i128 range that data ends wraps
fn f(x: f32, y: f32, n: i32) -> f32 { (n as i128..i128::MAX).take(3).count() as f32 }

// doubtful: a fold on a zip does not run a flat_map of empty arrays to its end
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = x; (0..3).flat_map(|_| { c += 1.0; [0; 0] }).zip(0..5).count(); c }

// doubtful: the clone of an iterator copies a value with a derived Clone and a Drop
#[derive(Clone)] struct D(*mut f32); impl Drop for D { fn drop(&mut self) { unsafe { *self.0 += 1.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = x; { let it = [D(&raw mut c)].into_iter(); for _d in it.clone() {} } c }

// doubtful: transmute_copy and a temporary balance
struct D(*mut f32); impl Drop for D { fn drop(&mut self) { unsafe { *self.0 += 1.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = x; let p = &raw mut c; { let a = D(p); let _b: D = unsafe { std::mem::transmute_copy(&a) }; D(p).0; } c }

// doubtful: ptr::copy and a temporary balance
struct D(*mut f32); impl Drop for D { fn drop(&mut self) { unsafe { *self.0 += 1.0 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = x; let p = &raw mut c; { let a = D(p); let mut m = std::mem::MaybeUninit::<D>::uninit(); let _b = unsafe { std::ptr::copy(&a, m.as_mut_ptr(), 1); m.assume_init() }; D(p).0; } c }

// doubtful: a value from MaybeUninit hides its own clone
struct C(f32); impl Clone for C { fn clone(&self) -> C { C(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut m = std::mem::MaybeUninit::<C>::uninit(); let c = unsafe { (*m.as_mut_ptr()).0 = x; m.assume_init() }; std::iter::once(c).clone().next().unwrap().0 }

// doubtful: a skip past the end of a source that data ends
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; for _ in (0..n & 3).map(|_| s += 1.0).skip(2).zip(0..5) {} s }

// doubtful: a pointer into a closure's capture outlives the call
fn second(_a: f32, p: *mut f32) -> f32 { unsafe { *p } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let mut c = move || &raw mut a; let p = c(); second(y, p) }

// doubtful: a pointer into a leaked buffer outlives its variable
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut ps, mut s) = (vec![], 0.0); for v in [x, y] { let mut m = std::mem::ManuallyDrop::new(vec![v]); ps.push(m.as_mut_ptr()); s = unsafe { *ps[0] } } s }

// doubtful: a pattern borrows a Vec behind a mutable reference
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let p = v.as_mut_ptr(); let &mut ref r = &mut v; unsafe { *p = y }; r[0] }

// doubtful: a shared borrow of a dyn value that owns a Vec
trait T { fn get(&self) -> f32; } impl T for Vec<f32> { fn get(&self) -> f32 { self[0] } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let p = v.as_mut_ptr(); let m: &mut dyn T = &mut v; let r = &*m; unsafe { *p = y }; r.get() }

// read: clamp compares its bounds
#[derive(PartialEq, Eq)] struct K(i32, *mut f32);
impl PartialOrd for K { fn partial_cmp(&self, o: &K) -> Option<std::cmp::Ordering> { Some(self.cmp(o)) } }
impl Ord for K { fn cmp(&self, o: &K) -> std::cmp::Ordering { unsafe { *self.1 += 1.0 }; self.0.cmp(&o.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; let p = &raw mut s; let _ = K(n, p).clamp(K(0, p), K(5, p)); s }

// read: concat borrows each part twice
struct B([f32; 1], *mut f32);
impl std::borrow::Borrow<[f32]> for B { fn borrow(&self) -> &[f32] { unsafe { *self.1 += 1.0 }; &self.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; let _: Vec<f32> = [B([y], &raw mut s)].concat(); s }

// doubtful: a bitwise copy of a Vec shares its buffer
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x]; let mut w: Vec<f32> = unsafe { std::mem::transmute_copy(&v) }; w[0] = 9.0; std::mem::forget(w); v[0] }

// doubtful: a pointer into the copy of a Vec misses a write at an index that data chooses
fn f(x: f32, y: f32, n: i32) -> f32 { let m = [vec![x], vec![y]]; let p = m[0].as_ptr(); let mut w = m; w[(n & 1) as usize][0] = 9.0; unsafe { *p } }

// doubtful: a pointer into the copy of a Vec misses a write after a merge
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b) = (vec![x], vec![y]); let p = a.as_ptr(); let mut w = if n > 0 { (a, b) } else { (b, a) }; w.0[0] = 9.0; unsafe { *p } }

// doubtful: a raw borrow through a pointer into the copy of a Vec loses its origin
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x]; let q = unsafe { &raw const *v.as_ptr() }; let mut w = v; w[0] = 9.0; unsafe { *q } }

// doubtful: a shared raw slice of Vecs misses a pointer's write
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [vec![x]]; let p = a[0].as_mut_ptr(); unsafe { let s = std::slice::from_raw_parts(a.as_ptr(), 1); *p = 9.0; s[0][0] } }

// doubtful: an own Index copies a Vec that a pointer then writes
struct S(Vec<f32>);
impl std::ops::Index<usize> for S { type Output = f32; fn index(&self, i: usize) -> &f32 { &self.0[i] } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = S(vec![x]); let p = s.0.as_mut_ptr(); s[{ unsafe { *p = 9.0 }; 0 }] }

// read: an or-pattern without a value declares its variables twice
struct D(*mut f32, f32);
impl Drop for D { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; let p = &raw mut s; { let ((a, b) | (b, a)): (D, D); a = D(p, 1.0); b = D(p, 2.0); } s }

// doubtful: a pointer far below its slice wraps past address zero
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y]; let p = a.as_ptr(); (p.wrapping_add(((n & 1) as isize * -(1 << 52)) as usize) < p) as u8 as f32 }

// doubtful: a getter writes through a pointer of its own
struct M(Vec<f32>, *mut f32); impl M { fn get(&self) -> f32 { unsafe { *self.1 = 9.0 }; self.0[0] } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut m = M(vec![x], std::ptr::dangling_mut()); m.1 = m.0.as_mut_ptr(); m.get() }

// doubtful: a getter is given a pointer to write through
fn get(v: &Vec<f32>, p: &*mut f32) -> f32 { unsafe { **p = 9.0 }; v[0] }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x]; let p = v.as_mut_ptr(); get(&v, &p) }

// doubtful: a fold over a zip leaves out the last step
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; (0..5).map(|_| s += 1.0).step_by(3).zip(0..9).count(); s }
