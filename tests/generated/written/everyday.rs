// read: lists of several kinds are compared
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x, 0.0]; let s: &[f32] = &v; (v[..] == [x, 0.0]) as u8 as f32 + (v == [y, 0.0]) as u8 as f32 + (s == [x, 0.0]) as u8 as f32 + (v == s) as u8 as f32 + (v == vec![0.5, 0.0]) as u8 as f32 + (&v[..] != &[0.0, 0.0]) as u8 as f32 }

// read: a table of functions cast to pointers
fn sq(v: f32) -> f32 { v * v }
fn f(x: f32, y: f32, n: i32) -> f32 { [sq as fn(f32) -> f32, f32::abs][1](x) + (sq as fn(f32) -> f32)(y) }

// read: derives by their paths
#[derive(::core::clone::Clone, std::marker::Copy, core::cmp::PartialEq, std::fmt::Debug, std::default::Default)] struct S(f32);
fn f(x: f32, y: f32, n: i32) -> f32 { let s = S(x); if s.clone() == S::default() { y } else { s.0 } }

// read: a literal falls back to the type that a Display is for
struct P<T>(T); impl std::fmt::Display for P<f64> { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
fn f(x: f32, y: f32, n: i32) -> f32 { x * P(0.1).0 as f32 }

// read: skips within skips of plain sources
fn f(x: f32, y: f32, n: i32) -> f32 { let a = [x, y, 1.0, 2.0, 3.0, 4.0]; a.iter().map(|v| v * x).zip(&a[1..]).step_by(2).skip(2).map(|(p, q)| p * q).sum::<f32>() + std::iter::successors(Some(1), |k| Some(k * 2)).take_while(|&k| k < 99).step_by(2).skip(1).sum::<i32>() as f32 }

// read: pointers into a clone and into a sibling field
struct S { a: Vec<f32>, o: Vec<f32> }
fn f(x: f32, y: f32, n: i32) -> f32 { let a = vec![x, y]; let mut s = S { a: a.clone(), o: vec![] }; let (p, q) = (a.as_ptr(), s.a.as_mut_ptr()); for i in 0..2 { unsafe { *q.add(i) = *p.add(1 - i) + 1.0; s.o.push(*q.add(i)); } } s.a[0] * s.o[1] }

// read: a getter between a pointer and its use
struct M(Vec<f32>); impl M { fn len(&self) -> usize { self.0.len() } }
fn f(x: f32, y: f32, n: i32) -> f32 { let mut m = M(vec![x, y]); let p = m.0.as_mut_ptr(); for i in 0..m.len() { if !m.0.is_empty() && i < m.0.len() { unsafe { *p.add(i) *= 2.0 } } } m.0[1] }

// read: a cycle beside a value with a Drop
struct G(f32); impl Drop for G { fn drop(&mut self) { self.0 = 0.0; } }
fn f(x: f32, y: f32, n: i32) -> f32 { let _g = G(x); [x, y].iter().cycle().take(3).sum() }

// read: a generator is skipped and stepped
fn f(x: f32, y: f32, n: i32) -> f32 { let mut s = x; std::iter::repeat_with(move || { s = s * 0.5 + y; s }).skip(3).take(4).sum::<f32>() + [x, y, 1.0].iter().map(move |v| { s += v; s }).enumerate().skip(1).map(|p| p.1).sum::<f32>() }

// read: a part of a list is converted
fn f(x: f32, y: f32, n: i32) -> f32 { let v = vec![x, y, 1.0]; let (a, b): ([f32; 2], &[f32; 2]) = (v[..2].try_into().unwrap(), v[1..].try_into().unwrap()); let c: Vec<f32> = v[1..].into(); a[0] - b[0] * c[1] }

// read: the size of a slice
fn f(x: f32, y: f32, n: i32) -> f32 { let v: Vec<f32> = [x, y, 1.0].into_iter().filter(|v| *v > 0.0).collect(); (size_of_val(&v[..]) + 100 * size_of_val(&[0_u16; 3][1..]) + 1000 * size_of_val(&x)) as f32 }

// read: a range of pointers
fn f(x: f32, y: f32, n: i32) -> f32 { let mut v = [x, y]; let mut r = v.as_mut_ptr_range(); while r.start != r.end { unsafe { *r.start *= 3.0; r.start = r.start.add(1); } } let r = v.as_ptr_range(); unsafe { *r.start - *r.end.sub(1) } }
