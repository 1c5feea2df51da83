//! Which method, and which `impl`, rustc selects.

use super::{Dice, Snippet, snippet};

/// Inherent and trait methods of one name, with every kind of receiver.
pub fn autoref(dice: &mut Dice) -> Snippet {
    let receiver = dice.pick(&["self", "&self", "&mut self"]);
    let implement =
        |ty: &str| format!("impl Get for {ty} {{ fn get({receiver}) -> f32 {{ self.0 * § }} }}");
    snippet(
        format!(
            "#[derive(Clone, Copy)] struct S(f32);
            «impl S {{ fn get(«self¦&self¦&mut self») -> f32 {{ self.0 + § }} }}¦»
            trait Get {{ fn get({receiver}) -> f32; }}
            {} «{}¦» «{}¦»
            trait Size: Sized {{ fn abs(«self¦&self») -> f32 {{ § }} }} impl Size for «f32¦&f32» {{}}",
            implement("S"),
            implement("&S"),
            implement("&mut S"),
        ),
        "let mut s = S(a); «s¦s¦(&mut s)¦(&mut &s)¦(&mut &mut s)¦(&s)¦(&&s)».get() + «b¦(&b)¦(&&b)».abs()",
    )
}

/// Methods, fields and coercions along a chain of `Deref`.
pub fn deref(_: &mut Dice) -> Snippet {
    snippet(
        "use std::ops::{Deref, DerefMut};
        struct Inner { v: f32, w: f32 }
        struct Outer { first: Inner, second: Inner, w: f32 }
        impl Inner { fn get(&self) -> f32 { self.v * § + self.w } fn bump(&mut self) { self.v += §; } }
        «impl Outer { fn get(«&self¦&mut self») -> f32 { self.first.v - § } }¦»
        trait Get { fn get(&self) -> f32 { § } } «impl Get for Outer {}¦impl Get for Inner {}¦»
        impl Deref for Outer { type Target = Inner; fn deref(&self) -> &Inner { &self.«first¦second» } }
        impl DerefMut for Outer { fn deref_mut(&mut self) -> &mut Inner { «self.first.w *= §;¦» &mut self.«first¦second» } }
        struct Meters(f32); impl Deref for Meters { type Target = f32; fn deref(&self) -> &f32 { &self.0 } }
        «impl Meters { fn abs(&self) -> f32 { self.0 * § } }¦»
        fn inner(of: &Inner) -> f32 { of.v }",
        "let mut o = «Box::new¦¦»(Outer { first: Inner { v: a, w: § }, second: Inner { v: b, w: § }, w: § });
        «o.bump();¦o.v *= §;¦o.w += a;¦(*o).w -= b;¦»
        o.get() + «o.v¦o.w¦inner(&o)¦(*o).w» * Meters(b).abs()",
    )
}

/// Methods and fields that are out of sight, and traits that are out of scope.
pub fn privacy(_: &mut Dice) -> Snippet {
    snippet(
        "mod shapes {
            pub struct Core { pub v: f32 }
            pub struct S { «pub¦pub(super)¦» v: f32, core: Core }
            impl std::ops::Deref for S { type Target = Core; fn deref(&self) -> &Core { &self.core } }
            impl S {
                pub fn new(v: f32) -> S { S { v, core: Core { v: v * § } } }
                «pub¦pub(crate)¦pub(self)¦» fn area(&self) -> f32 { self.v * § }
            }
            pub trait Area { fn area(&self) -> f32; } impl Area for S { fn area(&self) -> f32 { self.v + § } }
            pub trait Other { fn area(&self) -> f32; } impl Other for S { fn area(&self) -> f32 { self.v - § } }
            impl Core { pub fn area(&self) -> f32 { self.v / § } }
            pub fn within(s: &S) -> f32 { s.area() + s.v }
        }",
        "«use shapes::Area;¦use shapes::Other as _;¦»
        let s = shapes::S::new(a);
        «s.area()¦s.area()¦<shapes::S as shapes::«Area¦Other»>::area(&s)¦shapes::within(&s)» + s.v * b",
    )
}

/// Provided methods and constants, supertraits and blanket `impl`s.
pub fn defaults(_: &mut Dice) -> Snippet {
    snippet(
        "trait Base { const K: f32 = §; fn gain(&self) -> f32 { Self::K } fn make() -> f32 { § } }
        trait Stage: Base { fn apply(&self, v: f32) -> f32 { self.gain() * v + Self::make() } }
        struct A; struct B(f32);
        impl Base for A { «const K: f32 = §;¦» «fn make() -> f32 { Self::K * § }¦» }
        impl Base for B { «fn gain(&self) -> f32 { self.0 }¦» }
        «impl<T: Base> Stage for T {}¦impl Stage for A {} impl Stage for B { fn apply(&self, v: f32) -> f32 { v - self.gain() } }»
        impl A { «const K: f32 = §;¦» «fn gain(&self) -> f32 { § }¦» «fn make() -> f32 { § }¦» }
        fn through<T: Stage>(stage: &T, v: f32) -> f32 { stage.apply(v) + stage.gain() * T::K }",
        "«A.apply(a)¦through(&A, a)¦through(&B(b), a)¦Stage::apply(&B(a), b)» + b * «A::K¦<A as Base>::K¦A.gain()¦Base::gain(&A)¦A::make()¦<B>::make()»",
    )
}

/// Associated types, const parameters, and `impl`s for single instances.
pub fn generics(_: &mut Dice) -> Snippet {
    snippet(
        "trait Real: Copy + std::ops::Mul<Output = Self> { type Wide: Real; fn of(v: f32) -> Self; fn back(self) -> f32; fn abs(self) -> Self; }
        impl Real for f32 { type Wide = «f32¦f64»; fn of(v: f32) -> f32 { v + § } fn back(self) -> f32 { self } fn abs(self) -> f32 { self * § } }
        impl Real for f64 { type Wide = «f32¦f64»; fn of(v: f32) -> f64 { v as f64 / 3.0 } fn back(self) -> f32 { self as f32 } fn abs(self) -> f64 { self«.abs()¦» - § } }
        fn square<T: Real>(v: f32) -> f32 { let w = «T¦T::Wide¦<T::Wide as Real>::Wide»::of(v); (w * w.abs()).back() }
        struct Tagged<T, const N: usize = 2>(T);
        impl Tagged<f32> { fn weight(&self) -> f32 { self.0 * § } }
        impl Tagged<f32, 3> { fn weight(&self) -> f32 { self.0 + § } }
        impl<const N: usize> Tagged<f64, N> { fn weight(&self) -> f32 { self.0 as f32 * N as f32 } }
        trait Pick<T> { fn pick(&self, v: T) -> f32; }
        impl Pick<u8> for f32 { fn pick(&self, v: u8) -> f32 { self * v as f32 } }
        impl Pick<i32> for f32 { fn pick(&self, v: i32) -> f32 { self + v as f32 } }",
        "square::<«f32¦f64»>(a) + «Tagged::<f32>(b)¦Tagged::<_, 3>(b)¦Tagged::<_, 5>(b as f64)».weight() * b.pick(«3¦3_u8¦3_i32¦b'a'»)",
    )
}

/// `impl Trait` and `dyn Trait` hide a type's own methods.
pub fn opaque(_: &mut Dice) -> Snippet {
    snippet(
        "trait Shape { fn size(&self) -> f32; fn twice(&self) -> f32 { self.size() * 2.0 } }
        struct Disc(f32);
        impl Disc { fn size(&self) -> f32 { self.0 * § } }
        impl Shape for Disc { fn size(&self) -> f32 { self.0 + § } }
        impl Shape for f32 { fn size(&self) -> f32 { self - § } }
        impl<T: Shape> Shape for &T { fn size(&self) -> f32 { (**self).size() / § } }
        fn make(v: f32) -> ««impl Shape¦impl Shape¦Disc» { Disc(v) }¦Box<«dyn Shape¦Disc»> { Box::new(Disc(v)) }»
        fn measure(shape: impl Shape) -> f32 { shape.size() }
        fn scaler(by: f32) -> impl Fn(f32) -> f32 { move |v| v * by }",
        "make(a).«size¦twice»() + «measure(Disc(b))¦measure(&Disc(b))¦measure(&&b)¦(&Disc(b) as &dyn Shape).size()¦scaler(a)(b)»",
    )
}

/// `From`, also between instances of one struct, and `Default`.
pub fn conversions(_: &mut Dice) -> Snippet {
    snippet(
        "struct Metres; struct Feet;
        struct Length<U>(f32, std::marker::PhantomData<U>);
        fn length<U>(v: f32) -> Length<U> { Length(v, std::marker::PhantomData) }
        impl From<Length<Feet>> for Length<Metres> { fn from(l: Length<Feet>) -> Self { length(l.0 * §) } }
        impl From<Length<Metres>> for Length<Feet> { fn from(l: Length<Metres>) -> Self { length(l.0 / §) } }
        impl<U> From<Length<U>> for f32 { fn from(l: Length<U>) -> f32 { l.0 + § } }
        impl<U> Default for Length<U> { fn default() -> Self { length(§) } }
        «impl Length<Feet> { fn into(self) -> Length<Metres> { length(self.0 - §) } }¦»
        #[derive(Default)] struct Both { near: Length<f32>, far: f32 }
        fn fail(v: f32) -> Result<f32, Length<«Feet¦Metres»>> { Err(length::<Feet>(v))? }",
        "let l: Length<«Metres¦Metres¦Feet»> = «Length::from¦Into::into¦From::from»(length::<«Feet¦Metres»>(a));
        let m: Length<Metres> = length::<«Feet¦Metres»>(b).into();
        «l.0¦f32::from(l)» + m.0 * «Both::default().near.0¦Both { far: b, ..Default::default() }.near.0¦fail(a).unwrap_or_else(|e| e.0)»",
    )
}

/// Overloaded operators, by value and by reference.
pub fn operators(_: &mut Dice) -> Snippet {
    snippet(
        "use std::ops::*;
        #[derive(Clone, Copy)] struct V(f32);
        impl Add for V { type Output = V; fn add(self, o: V) -> V { V(self.0 + o.0 * §) } }
        impl Add<&V> for V { type Output = V; fn add(self, o: &V) -> V { V(self.0 * § + o.0) } }
        impl Add<V> for &V { type Output = V; fn add(self, o: V) -> V { V(self.0 - o.0) } }
        impl Mul<V> for f32 { type Output = V; fn mul(self, o: V) -> V { V(self * o.0 + §) } }
        impl AddAssign for V { fn add_assign(&mut self, o: V) { self.0 = self.0 * § + o.0; } }
        impl Neg for V { type Output = V; fn neg(self) -> V { V(§ - self.0) } }
        impl Index<usize> for V { type Output = f32; fn index(&self, i: usize) -> &f32 { if i == 0 { &self.0 } else { &§ } } }
        impl PartialEq for V { fn eq(&self, o: &V) -> bool { self.0 < o.0 } «fn ne(&self, o: &V) -> bool { self.0 < § }¦» }
        impl PartialOrd for V { fn partial_cmp(&self, o: &V) -> Option<std::cmp::Ordering> { o.0.partial_cmp(&self.0) } «fn lt(&self, o: &V) -> bool { o.0 > § }¦» }
        impl std::iter::Sum for V { fn sum<I: Iterator<Item = V>>(all: I) -> V { all.fold(V(§), |s, v| v + s) } }",
        "let (mut p, q) = (V(a), V(b));
        p «=¦+=» «p + q¦p + &q¦&p + q¦b * -q¦p.add(q)¦[p, q].into_iter().sum::<V>()»;
        if «p == q¦p != q¦p < q¦p >= q¦&p < &q¦[p] != [q]¦(p, 1) < (q, 2)¦Some(p) == Some(q)» { p[0] } else { q[«0¦1»] * § }",
    )
}
