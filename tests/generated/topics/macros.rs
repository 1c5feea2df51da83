//! `macro_rules!`.

use super::{Dice, Snippet, snippet};

/// Variables and labels belong to the place that wrote them; items do not.
pub fn hygiene(dice: &mut Dice) -> Snippet {
    let statement = "«let t = t * §;¦total += outer!(t);¦total = inner!(t + total);¦bind!(t, total * §);¦hidden!(b);¦total += both!(t);¦\
        { fn helper(v: f32) -> f32 { v - § } total += call!(t); }¦total += call!(total);¦\
        'again: for i in 0..3 { repeat!({ total += §; if i == 1 { «break¦continue» 'again; } }); total *= §; }»\n";
    snippet(
        "fn helper(v: f32) -> f32 { v * § }
        macro_rules! inner { ($e:expr) => {{ let t: f32 = §; $e * t }}; }
        macro_rules! bind { ($name:ident, $e:expr) => { let $name = $e; }; }
        macro_rules! hidden { ($e:expr) => { let t = $e; let total = t; }; }
        macro_rules! both { ($name:ident) => {{ let $name: f32 = §; let t: f32 = §; inner!($name - t) }}; }
        macro_rules! call { ($e:expr) => { «¦¦$crate::HERE»helper($e) }; }
        macro_rules! repeat { ($body:block) => { 'again: for _ in 0..2 { $body } }; }",
        format!(
            "let (t, mut total) = (a, b); macro_rules! outer {{ ($e:expr) => {{ t - $e * § }}; }}\n{} total + t",
            dice.some(2, 5, statement)
        ),
    )
}

/// Which rule matches, and what a fragment keeps together.
pub fn fragments(_: &mut Dice) -> Snippet {
    snippet(
        "macro_rules! times { «($e:expr) => { $e * 3.0 }¦($($t:tt)*) => { $($t)* * 3.0 }»; }
        macro_rules! kind {
            «(a) => { § };¦» «($l:literal) => { $l * § };¦» «($i:ident) => { $i + § };¦» «(- $t:tt) => { $t - § };¦»
            «($p:tt + $q:tt) => { $p * $q };¦» ($e:expr) => { $e / § };
        }
        macro_rules! forward { «($e:expr) => { kind!($e) }¦($($t:tt)+) => { kind!($($t)+) }»; }
        macro_rules! cast { ($e:expr => $t:ty) => { ($e as $t / 3 as $t) as f32 }; }
        macro_rules! test { ($e:expr, $p:pat $(if $guard:expr)?) => { match $e { $p $(if $guard)? => §, _ => § } }; }",
        "let first: f32 = «kind¦forward»!(«a¦b¦2.5¦-2.5¦-a¦a + b¦(a)¦a * b»);
        let second: f32 = «times!(a + b)¦2.0 / times!(a - b)¦-times!(b + 1.0)¦cast!(a + b => «f64¦i32¦f32»)¦test!((a > b, 2), (true, 1 | 2) «if b > 0.0¦»)»;
        first + second",
    )
}

/// Repetitions, nested and recursive.
pub fn repetition(dice: &mut Dice) -> Snippet {
    let terms = dice.some(0, 4, ", «a¦b¦§¦a - b¦b * §»");
    let rows = dice.some(1, 3, "«a¦b» => [«¦a¦a, b¦b, §, a»];");
    snippet(
        "macro_rules! sum { «($($e:expr),*) => { 0.0 $(+ $e)* }¦($e:expr) => { $e }; ($e:expr, $($rest:expr),+) => { $e + sum!($($rest),+) }»; }
        macro_rules! horner { ($v:expr; $c:expr) => { $c }; ($v:expr; $c:expr $(, $rest:expr)+ $(,)?) => { $c + $v * horner!($v; $($rest),+) }; }
        macro_rules! table { ($($scale:ident => [$($e:expr),*];)*) => {{ let mut t = 1.0_f32; $( t *= §; $( t += $scale * $e; )* )* t }}; }
        macro_rules! count { () => { 0 }; ($head:tt $($tail:tt)*) => { 1 + count!($($tail)*) }; }
        macro_rules! pairs { ($($p:expr),*; $($q:expr),*) => { 1.0 $(* ($p - $q))* }; }
        macro_rules! reverse { ([] $($done:tt)*) => { $($done)-* }; ([$head:tt $($tail:tt)*] $($done:tt)*) => { reverse!([$($tail)*] $head $($done)*) }; }",
        format!("«sum!(a{terms})¦horner!(a; b{terms})¦table!({rows})» * «count!(a + (b, a) «=>¦= >¦'x¦..=¦-1») as f32¦pairs!(a, b; §, a)¦reverse!([a b §])»"),
    )
}

/// Macros that write functions, `impl`s, modules and other macros.
pub fn macro_items(_: &mut Dice) -> Snippet {
    snippet(
        "trait Scale { fn scale(self) -> f32; fn offset() -> f32 { § } }
        macro_rules! offset { ($k:expr) => { fn offset() -> f32 { $k } }; () => {}; }
        macro_rules! scales { ($($t:ty => $k:expr),*) => { $(impl Scale for $t { fn scale(self) -> f32 { self as f32 * $k } offset!(«§¦»); })* }; }
        scales!(f32 => §, f64 => §, i32 => §);
        macro_rules! function { ($(#[$meta:meta])* $v:vis $name:ident, $op:tt) => { $(#[$meta])* $v fn $name(p: f32) -> f32 { p $op § } }; }
        mod usual { function!(pub f, *); } use usual::*;
        «function!(f, +);¦function!(#[cfg(any())] f, -);¦»
        macro_rules! wrap { ($name:ident { $($item:item)* }) => { mod $name { $($item)* pub const K: f32 = §; } }; }
        wrap!(inside { pub fn g(v: f32) -> f32 { v - K } });
        macro_rules! define { ($name:ident, $k:expr) => { macro_rules! $name { ($e:expr) => { $e * $k }; } }; }
        define!(made, § + §);
        struct S(f32); impl S { function!(h, /); }",
        "«function!(f, /);¦¦» f(a) + «b.scale()¦(b as f64).scale()¦3.scale()¦2.5.scale()¦<f64 as Scale>::offset()» * «inside::g(b)¦made!(b)¦S::h(a)»",
    )
}

/// A macro is the last one of its name above the call.
pub fn macro_scopes(_: &mut Dice) -> Snippet {
    const DEFINE: &str = "macro_rules! k { () => { § }; }";
    snippet(
        format!(
            "{DEFINE}
            fn early(v: f32) -> f32 {{ v * k!() }}
            «#[macro_use]¦» mod first {{ «#![macro_use]¦¦» pub fn f(v: f32) -> f32 {{ v + k!() }} {DEFINE} }}
            fn middle(v: f32) -> f32 {{ «{DEFINE}¦» v - k!() }}
            «{DEFINE}¦#[cfg(any())] {DEFINE}¦»
            mod second {{ macro_rules! j {{ () => {{ k!() * § }}; }} pub(crate) use j; «{DEFINE}¦» pub fn g(v: f32) -> f32 {{ v * j!() }} }}"
        ),
        format!("let v = «early¦middle¦first::f¦second::g»(a) * k!(); «{DEFINE}¦{{ {DEFINE} }}¦» v + b * «k!()¦second::j!()»"),
    )
}
