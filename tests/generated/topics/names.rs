//! Modules, imports, visibility and `cfg`.

use super::{Dice, Snippet, snippet};

const VISIBILITY: &str = "«pub¦pub¦pub(crate)¦pub(super)¦pub(self)¦»";

/// Modules that import from each other, perhaps in circles, and a block that imports from them.
pub fn globs(dice: &mut Dice) -> Snippet {
    let v = VISIBILITY;
    let contents = |imports: &str| {
        format!(
            "«{v} fn f(v: f32) -> f32 {{ v * § }}¦»
            «{v} fn g(v: f32) -> f32 {{ v + § }}¦¦»
            «{v} const C: f32 = §;¦{v} static C: f32 = §;¦¦»
            «{v} use {imports};¦»
            pub fn h(v: f32) -> f32 {{ v * v - § }}\n"
        )
    };
    let inner = contents("«super::*¦super::super::two::*¦crate::HEREtwo::h as k»");
    let one = contents("«self::inner::*¦super::two::*¦super::two::{self as other, *}»");
    let two = contents("«super::one::*¦super::one::inner::*¦super::*»");
    let items = format!(
        "fn f(v: f32) -> f32 {{ v - § }}
        fn g(v: f32) -> f32 {{ v / § }}
        const C: f32 = §;
        mod one {{ {one} pub mod inner {{ {inner} }} }}
        mod two {{ {two} }}"
    );
    let import = "{ «use «self::¦crate::HERE¦»«one¦two¦one::inner»::«*¦*¦*¦h as f¦{h as g, *}»;¦let f = |v: f32| v * §;» ";
    let imports = dice.some(1, 3, import);
    let ends = "}".repeat(imports.matches("{ «use").count());
    snippet(items, format!("{imports} f(a) + g(b) * C {ends}"))
}

/// Variables, items and imports of one name in nested blocks.
pub fn shadowing(dice: &mut Dice) -> Snippet {
    let statement = "«let f = |v: f32| f(v) * §;¦let a = f(a);¦let f = other::f;¦total += f(a);¦total = total * § + K;¦\
        { fn f(v: f32) -> f32 { v + K } total += f(b); «const K: f32 = §;¦» }¦\
        { total += f(b) * K; use other::«*¦f¦K»; }¦\
        { let f = |v: f32| v - §; { total += f(a); fn f(v: f32) -> f32 { v * § } } total *= f(b); }¦\
        let (a, b) = (b, a);¦if let Some(a) = Some(b * §) { total += a; }¦for a in [a * §, b] { total = total * § + a; }»\n";
    snippet(
        "fn f(v: f32) -> f32 { v * § } const K: f32 = §;
        mod other { pub fn f(v: f32) -> f32 { v - K } pub const K: f32 = §; }",
        format!(
            "let mut total = b;\n{} total + f(a)",
            dice.some(3, 7, statement)
        ),
    )
}

/// One name as a type, a value, a module and a pattern.
pub fn namespaces(_: &mut Dice) -> Snippet {
    snippet(
        "mod kinds {
            pub enum Mode { Low, High } pub const LEVEL: usize = 2;
            pub struct Gain { pub by: f32 } pub fn Gain(by: f32) -> Gain { Gain { by: by * § } }
            pub mod scale { pub fn scale(v: f32) -> f32 { v + § } } pub fn scale(v: f32) -> f32 { v * § }
        }
        use kinds::{Gain, Mode, scale};
        type Real = «f32¦f64»;",
        "{ «use kinds::Mode::*;¦use kinds::Mode::Low;¦use kinds::Mode::High as Low;¦» «use kinds::LEVEL;¦» «type Real = «f32¦f64»;¦»
        let first: f32 = match Mode::«Low¦High» { Low => §, _ => § };
        let second: f32 = match «1¦2»_usize { LEVEL => §, _ => § };
        let third = «Gain(a)¦(Gain { by: a })».by + «scale¦scale::scale»(b);
        (first as Real * third as Real / 3.0 + second as Real) as f32 }",
    )
}

/// The user's items under the names of std's.
pub fn prelude(dice: &mut Dice) -> Snippet {
    let (items, body) = dice.pick(&[
        ("mod f32 { pub mod consts { pub const PI: f32 = §; } «pub const EPSILON: f32 = §;¦» }", "a * «f32¦std::f32¦core::f32»::consts::PI + «f32¦<f32>»::EPSILON"),
        ("«fn drop(v: &mut f32) { *v *= §; }¦»", "let mut v = a; drop(&mut v); v + b"),
        ("«fn Some(v: f32) -> Option<f32> { Option::Some(v * §) }¦»", "Some(a).unwrap_or(b)"),
        ("mod std { pub mod mem { pub fn swap(p: &mut f32, q: &mut f32) { *p += *q; } } }", "let (mut p, mut q) = (a, b); «std¦::std¦core»::mem::swap(&mut p, &mut q); p - q * §"),
        ("mod wide { pub type f32 = f64; }", "let v = { «use wide::*;¦» (a as f32 / 3.0 + b as f32 * 0.1) as f64 }; v as f32"),
        ("mod libm { pub fn sqrtf(v: f32) -> f32 { v * § } }", "libm::sqrtf(a.abs()) + b"),
        ("struct Vec(f32); impl Vec { fn new() -> Self { Vec(§) } fn push(&mut self, v: f32) { self.0 *= v; } fn len(&self) -> f32 { self.0 } }", "let mut v = Vec::new(); v.push(a); v.len() as f32 + b"),
        ("«macro_rules! vec { ($v:expr; $count:expr) => { [$v * §; $count] }; }¦»", "let v = vec![a; 2]; v[0] + v[1] * b"),
    ]);
    snippet(items, body)
}

fn predicate(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 || dice.below(2) == 0 {
        return dice.fill(
            "«debug_assertions¦unix¦windows¦feature = \"fast\"¦target_pointer_width = \"64\"¦target_endian = \"big\"¦\
            panic = \"unwind\"¦target_feature = \"sse2\"¦target_arch = \"aarch64\"¦doc¦custom¦all()¦any()¦true¦false»",
        );
    }
    let (first, second) = (predicate(dice, depth - 1), predicate(dice, depth - 1));
    dice.fill(&format!("«not({first})¦«all¦any»({first}, {second}«,¦»)»"))
}

/// `cfg` on everything that can carry it.
pub fn conditions(dice: &mut Dice) -> Snippet {
    let [p, q, r] = [(); 3].map(|()| predicate(dice, 2));
    snippet(
        format!(
            "#[cfg({p})] fn f(v: f32) -> f32 {{ v * § }}
            #[cfg(not({p}))] fn f(v: f32) -> f32 {{ v + § }}
            mod usual {{ pub const K: f32 = §; }} use usual::*;
            «#[cfg({q})]¦#[cfg_attr({r}, cfg({q}))]¦#[cfg({q})] #[cfg({r})]» const K: f32 = §;
            struct Pair(#[cfg({q})] f32, f32, f32);
            enum Step {{ #[cfg({r})] Zero, One }}
            trait Gain {{ fn gain(&self) -> f32 {{ § }} }}
            impl Gain for Step {{ #[cfg({p})] fn gain(&self) -> f32 {{ § }} }}"
        ),
        format!(
            "let mut v = f(a) * K;
            {} v",
            dice.some(1, 3, &format!(
                "«#[cfg({q})] let mut v = v * §;¦#[cfg({r})] {{ v += b; }}¦if cfg!({q}) {{ v -= §; }}¦\
                v += [#[cfg({p})] a, b][0];¦v += Pair(#[cfg({q})] a, b, §).«0¦1»;¦v *= Step::One as u8 as f32 + Step::One.gain();¦\
                v = match 1 {{ #[cfg({r})] 1 => v * §, _ => v + § }};»\n"
            ))
        ),
    )
}
