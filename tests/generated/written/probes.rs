// doubtful: unfused iterator under fuse
struct C(i32); impl Iterator for C { type Item = i32; fn next(&mut self) -> Option<i32> { self.0 += 1; if self.0 % 3 == 0 { None } else { Some(self.0) } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = C(0).fuse(); i.next(); i.next(); i.next(); i.next().unwrap_or(-1) as f32 }

// doubtful: a const pointer sees a later write
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let p = &raw const a; a = y; unsafe { *p } }

// doubtful: addr_of sees a write through addr_of_mut
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let p = std::ptr::addr_of!(a); let q = std::ptr::addr_of_mut!(a); unsafe { *q = y; *p } }

// doubtful: as_ptr of a Vec before as_mut_ptr
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x, x]; let p = v.as_ptr(); let q = v.as_mut_ptr(); unsafe { *q = y; *p } }

// doubtful: a pointer into a Vec that is moved
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = vec![x, x]; let p = v.as_mut_ptr(); let w = v; unsafe { *p = y; } w[0] }

// doubtful: a pointer into a Vec that is swapped
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = vec![x]; let mut b = vec![y]; let p = a.as_mut_ptr(); std::mem::swap(&mut a, &mut b); unsafe { *p } }

// doubtful: pointers to equal arrays differ
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y]; let b = a; if a.as_ptr() == b.as_ptr() { 1.0 } else { 2.0 } }

// doubtful: closure clone calls own clone
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let k = K(x); let g = move || { let r = &k; r.0 }; let h = g.clone(); h() }

// doubtful: iterator clone calls own clone
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let it = vec![K(x)].into_iter(); it.clone().next().unwrap().0 }

// doubtful: cycle clones items
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0 + 1.0) } }
fn f(x: f32, y: f32, n: i32) -> f32 { [K(x)].into_iter().cycle().take(3).map(|k| k.0).sum() }

// doubtful: unfused iterator resumes under map
struct C(i32); impl Iterator for C { type Item = i32; fn next(&mut self) -> Option<i32> { self.0 += 1; if self.0 % 3 == 0 { None } else { Some(self.0) } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = C(0).map(|v| v * 2); i.next(); i.next(); i.next(); i.next().unwrap_or(-1) as f32 }

// doubtful: from_fn resumes after None
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0; let mut i = std::iter::from_fn(|| { k += 1; (k != 2).then_some(k) }); i.next(); i.next(); i.next().unwrap_or(-1) as f32 }

// doubtful: map_while resumes after None
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = [1, -1, 3].into_iter().map_while(|v| (v > 0).then_some(v)); i.next(); i.next(); i.next().unwrap_or(-1) as f32 }

// doubtful: scan resumes after None
fn f(x: f32, y: f32, n: i32) -> f32 { let mut i = [1, -1, 3].into_iter().scan(0, |s, v| { *s += v; (v > 0).then_some(*s) }); i.next(); i.next(); i.next().unwrap_or(-1) as f32 }

// doubtful: Display has an effect through a pointer
struct P(*mut f32); impl std::fmt::Display for P { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { unsafe { *self.0 = 9.0 }; Ok(()) } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let p = P(&mut a); let _s = format!("{p}"); a }

// doubtful: format argument advances an IterMut
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let i = a.iter_mut(); let _s = format!("{}", i.map(|v| { *v = 1.0; 1 }).sum::<i32>()); a[0] }

// doubtful: Option and drop order
struct D(*mut f32, f32); impl Drop for D { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let p = &raw mut a; { let r = Some(D(p, 1.0)).xor(Some(D(p, 2.0))); } a }

// doubtful: forgotten and temporary balance
struct D(*mut f32, f32); impl Drop for D { fn drop(&mut self) { unsafe { *self.0 = *self.0 * 2.0 + self.1 } } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let p = &raw mut a; { let d = D(p, 1.0); let e = unsafe { std::ptr::read(&d) }; D(p, 2.0).1; } a }

// doubtful: fill drops and clones
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0 + 1.0) } fn clone_from(&mut self, o: &K) { self.0 = o.0 + 7.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [K(x), K(y)]; a.fill(K(1.0)); a[0].0 }

// doubtful: clone_from_slice calls clone_from
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0) } fn clone_from(&mut self, o: &K) { self.0 += o.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [K(x)]; a.clone_from_slice(&[K(y)]); a[0].0 }

// doubtful: own trait on Rev only, autoref fallback
trait L: Sized { fn k(self) -> f32 { 1.0 } } impl L for std::iter::Rev<std::ops::Range<i32>> {} trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { (0..3).take(1).k() }

// doubtful: ExactSize bound on a filter
trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T: ExactSizeIterator> L for T {} trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { (0..3).filter(|_| true).k() }

// doubtful: Neg bound on unsigned
trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T: std::ops::Neg> L for T {} trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { 1u32.k() }

// doubtful: Hash bound on a float
trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T: std::hash::Hash> L for T {} trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { x.k() }

// doubtful: format argument advances a ChunksExactMut
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = [x, y]; let i = a.chunks_exact_mut(1); let _s = format!("{}", i.map(|v| { v[0] = 1.0; 1 }).sum::<i32>()); a[0] }

// doubtful: closure copies a tuple with an unmodelled type
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = (x, None::<std::num::NonZeroU8>); let mut g = || { let u = k; k.0 += u.0; }; g(); k.0 }

// doubtful: array reference is rebound in the index
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b) = ([x, x], [y, y]); let mut s = &a; s[{ s = &b; 0 }] }

// doubtful: array reference is rebound in the index of a write
fn f(x: f32, y: f32, n: i32) -> f32 { let (mut a, mut b) = ([x, x], [y, y]); let mut s = &mut a; s[{ s = &mut b; 0 }] = 9.0; a[0] + 2.0 * b[0] }

// doubtful: method on a cast of a struct to itself
#[derive(Clone, Copy)] struct S(f32); impl S { fn b(&mut self) { self.0 += 1.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = S(x); (s as S).b(); s.0 }

// doubtful: mut borrow of a cast of a reference
fn f(x: f32, y: f32, n: i32) -> f32 { let (a, b) = (x, y); let mut r = &a; *(&mut (r as &f32)) = &b; *r }

// doubtful: match on a cast with ref mut
fn f(x: f32, y: f32, n: i32) -> f32 { let mut o = Some(x); if let Some(ref mut v) = o as Option<f32> { *v += 1.0 } o.unwrap() }

// doubtful: joint punctuation is one tt
macro_rules! a { ($a:tt) => { 1.0 }; ($a:tt $b:tt) => { 2.0 }; ($($t:tt)*) => { 3.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { a!(<-) + 4.0 * a!(..=) + 16.0 * a!('a) + 64.0 * a!(&&) + 256.0 * a!(-1) + 1024.0 * a!(>>=) + 4096.0 * a!(1.e1) }

// doubtful: label defined between macro and use
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; 'a: for _ in 0..2 { macro_rules! m { () => { continue 'a } } 'a: for _ in 0..3 { s += 1.0; m!(); } } s }

// doubtful: inner cfg in a block
fn g() -> f32 { 1.0 }
fn f(x: f32, y: f32, n: i32) -> f32 { fn g() -> f32 { #![cfg(any())] 2.0 } g() }

// doubtful: inner cfg in an impl
struct S; trait T { fn k() -> f32 { 1.0 } } impl T for S {} impl S { #![cfg(any())] fn k() -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { S::k() }

// doubtful: impl in an array length
struct S; trait T { fn k(&self) -> f32 { 1.0 } } impl T for S {} struct U([u8; { impl S { fn k(&self) -> f32 { 2.0 } } 1 }]);
fn f(x: f32, y: f32, n: i32) -> f32 { S.k() }

// doubtful: filter then take a count from data
fn f(x: f32, y: f32, n: i32) -> f32 { [-1.0, 2.0, 3.0].into_iter().filter(|v| *v > 0.0).take((n & 1) as usize).sum() }

// doubtful: blanket impl on slice reference
trait K { const V: f32; } impl K for [f32] { const V: f32 = 1.0; } impl K for &[f32] { const V: f32 = 2.0; } trait B { fn s(&self) -> f32; } impl<T: K> B for T { fn s(&self) -> f32 { T::V } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x]; let s = &a[..]; s.s() }

// doubtful: blanket impl for Sized and impl for slice
trait B { fn s(&self) -> f32; } impl<T> B for T { fn s(&self) -> f32 { 1.0 } } impl B for [f32] { fn s(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x]; a[..].s() }

// doubtful: u128 range across the sign bit
fn f(x: f32, y: f32, n: i32) -> f32 { ((1u128 << 127) - 1..(1u128 << 127) + 2).count() as f32 }

// doubtful: own nth_back under rev
struct C(i32); impl Iterator for C { type Item = i32; fn next(&mut self) -> Option<i32> { Some(1) } } impl DoubleEndedIterator for C { fn next_back(&mut self) -> Option<i32> { Some(2) } fn nth_back(&mut self, _: usize) -> Option<i32> { Some(7) } }
fn f(x: f32, y: f32, n: i32) -> f32 { C(0).rev().nth(1).unwrap() as f32 }

// doubtful: empty mut slice promoted
fn g() -> &'static mut [f32] { &mut [] } fn h(a: [f32; 2], s: &mut [f32]) -> f32 { s.len() as f32 + a[0] }
fn f(x: f32, y: f32, n: i32) -> f32 { let s = g(); h([x, y], s) }

// doubtful: Send bound on a pointer
trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T: Send> L for T {} trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { (&raw const x).k() }

// doubtful: impls on fn pointer types by safety
trait T { fn k(&self) -> f32; } impl T for fn() { fn k(&self) -> f32 { 1.0 } } impl T for unsafe fn() { fn k(&self) -> f32 { 2.0 } } fn g() {}
fn f(x: f32, y: f32, n: i32) -> f32 { (g as unsafe fn()).k() }

// doubtful: impls on dyn with auto traits
trait A {} impl A for f32 {} trait T { fn k(&self) -> f32; } impl T for dyn A { fn k(&self) -> f32 { 1.0 } } impl T for dyn A + Send { fn k(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let b: Box<dyn A + Send> = Box::new(x); b.k() }

// doubtful: impls on Vec IntoIter and array IntoIter
trait T { fn k(&self) -> f32 { 1.0 } } impl T for std::vec::IntoIter<f32> {} trait M { fn k(&mut self) -> f32 { 2.0 } } impl<A> M for A {}
fn f(x: f32, y: f32, n: i32) -> f32 { [x].into_iter().k() }

// doubtful: private model method hides own trait
trait T { fn of_parts(a: u64, b: u32) -> std::time::Duration { std::time::Duration::from_secs(77) } } impl T for std::time::Duration {}
fn f(x: f32, y: f32, n: i32) -> f32 { std::time::Duration::of_parts(1, 1).as_secs_f32() }

// doubtful: model helper leaks through a glob
fn repeated(a: f32, n: usize) -> Vec<f32> { vec![9.0] }
fn f(x: f32, y: f32, n: i32) -> f32 { use std::vec::*; repeated(x, 1)[0] }

// doubtful: own trait and Wrapping inherent
trait T { fn reverse_bits(self) -> Self; } impl T for std::num::Wrapping<u8> { fn reverse_bits(self) -> Self { self } }
fn f(x: f32, y: f32, n: i32) -> f32 { std::num::Wrapping(1u8).reverse_bits().0 as f32 }

// doubtful: own trait and Chunks by value method
trait T { fn as_slice(&self) -> &[f32] { &[7.0] } } impl<A: Iterator> T for A {}
fn f(x: f32, y: f32, n: i32) -> f32 { vec![x].into_iter().as_slice()[0] }

// doubtful: own trait and IterMut as_slice
trait T { fn as_slice(&self) -> &[f32] { &[7.0] } } impl<A: Iterator> T for A {}
fn f(x: f32, y: f32, n: i32) -> f32 { [x].iter_mut().as_slice()[0] }

// doubtful: std impl the model lacks, own fallback
trait L: Sized { fn k(self) -> f32 { 1.0 } } impl<T: std::ops::Div> L for T {} trait M { fn k(&self) -> f32 { 2.0 } } impl<T> M for T {}
fn f(x: f32, y: f32, n: i32) -> f32 { std::num::Wrapping(1u8).k() }

// doubtful: peekable under fuse
fn f(x: f32, y: f32, n: i32) -> f32 { let mut c = [x, y].into_iter().peekable().fuse(); c.next(); c.next().unwrap() }

// doubtful: zip goes on taking from the left after data ends the right
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; let s: f32 = [1.0, 2.0, 3.0, 4.0].into_iter().inspect(|v| k += v).zip([x, y, x, y].into_iter().take_while(|v| *v < 0.0)).map(|p| p.0).sum(); k }

// doubtful: zip with a range that data ends, in a loop
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; for _ in [1.0, 2.0, 3.0, 4.0, 5.0].into_iter().inspect(|v| k += v).zip(0..(n & 3)) {} k }

// doubtful: filter on data then take a count from data
fn f(x: f32, y: f32, n: i32) -> f32 { [x, y, 3.0].into_iter().filter(|v| *v > 0.0).take((n & 1) as usize).sum() }

// doubtful: chain of an Option then take from data
fn f(x: f32, y: f32, n: i32) -> f32 { (x > 0.0).then_some(x).into_iter().chain([y, 1.0]).take((n & 1) as usize).sum() }

// doubtful: blanket Sized impl beside str and dyn
trait A {} impl A for f32 {} trait B { fn s(&self) -> f32; } impl<T> B for T { fn s(&self) -> f32 { 1.0 } } impl B for dyn A { fn s(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let b: Box<dyn A> = Box::new(x); (*b).s() }

// doubtful: impl for Box of Sized and Box of slice
trait B { fn s(&self) -> f32; } impl<T> B for Box<T> { fn s(&self) -> f32 { 1.0 } } impl B for Box<[f32]> { fn s(&self) -> f32 { 2.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { vec![x].into_boxed_slice().s() }

// doubtful: fn pointer ABI
trait T { fn k(&self) -> f32; } impl T for fn() { fn k(&self) -> f32 { 1.0 } } impl T for extern "C" fn() { fn k(&self) -> f32 { 2.0 } } extern "C" fn g() {}
fn f(x: f32, y: f32, n: i32) -> f32 { (g as extern "C" fn()).k() }

// doubtful: DerefMut to a mut reference field
struct W<'a>(&'a mut f32, f32); impl<'a> std::ops::Deref for W<'a> { type Target = &'a mut f32; fn deref(&self) -> &&'a mut f32 { &self.0 } } impl<'a> std::ops::DerefMut for W<'a> { fn deref_mut(&mut self) -> &mut &'a mut f32 { self.1 += 1.0; &mut self.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let mut w = W(&mut a, 0.0); **w += 1.0; w.1 }

// doubtful: IndexMut to a mut reference element
struct W<'a>(&'a mut f32, f32); impl<'a> std::ops::Index<u8> for W<'a> { type Output = &'a mut f32; fn index(&self, _: u8) -> &&'a mut f32 { &self.0 } } impl<'a> std::ops::IndexMut<u8> for W<'a> { fn index_mut(&mut self, _: u8) -> &mut &'a mut f32 { self.1 += 1.0; &mut self.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; let mut w = W(&mut a, 0.0); *w[0] = 1.0; w.1 }

// doubtful: FnMut called through own DerefMut
struct W<F>(F); impl<F> std::ops::Deref for W<F> { type Target = F; fn deref(&self) -> &F { &self.0 } } impl<F> std::ops::DerefMut for W<F> { fn deref_mut(&mut self) -> &mut F { &mut self.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; let mut w = W(move || { s += 1.0; s }); w(); (*w)() }

// doubtful: binding read after a guard changes it
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = x; match a { _ if { a = y; false } => 0.0, v => v } }

// doubtful: field binding read after a guard changes it
fn f(x: f32, y: f32, n: i32) -> f32 { let mut t = (n, x); match t { (0.., _) if { t.1 = y; false } => 0.0, (_, v) => v } }

// doubtful: inner or-pattern runs the guard twice
fn f(x: f32, y: f32, n: i32) -> f32 { let mut k = 0.0; match (n, 0) { (0.. | 5.., _) if { k += 1.0; false } => 0.0, _ => k } }

// doubtful: Option clone_from
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0) } fn clone_from(&mut self, o: &K) { self.0 += o.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = Some(K(x)); a.clone_from(&Some(K(y))); a.unwrap().0 }

// doubtful: Vec clone_from
struct K(f32); impl Clone for K { fn clone(&self) -> K { K(self.0) } fn clone_from(&mut self, o: &K) { self.0 += o.0 } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut a = vec![K(x)]; a.clone_from(&vec![K(y)]); a[0].0 }

// doubtful: Box ne of own type
struct K(f32); impl PartialEq for K { fn eq(&self, o: &K) -> bool { true } fn ne(&self, o: &K) -> bool { true } }
fn f(x: f32, y: f32, n: i32) -> f32 { (Box::new(K(x)) != Box::new(K(y))) as u8 as f32 }
