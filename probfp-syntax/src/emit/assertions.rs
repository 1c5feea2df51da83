//! Where a function's module cannot be read, asks the compiler to confirm what its float types were taken for.

use crate::resolve::Item;
use crate::text::words;
use probfp_runtime::Format;

/// Each name, with a constant function that only the type that was meant has.
const FLOATS: [(&str, &str); 12] = [
    ("f32", "to_radians(0.0)"),
    ("f64", "to_radians(0.0)"),
    ("f16", "from_f32_const(0.0)"),
    ("bf16", "from_f32_const(0.0)"),
    ("Tf32", "from_f64_const(0.0).next_up()"),
    ("F8E4M3", "from_f64_const(0.0).next_up()"),
    ("F8E5M2", "from_f64_const(0.0).next_up()"),
    ("F8E4M3Fnuz", "from_f64_const(0.0).next_up()"),
    ("F8E5M2Fnuz", "from_f64_const(0.0).next_up()"),
    ("F6E2M3", "from_f64_const(0.0).next_up()"),
    ("F6E3M2", "from_f64_const(0.0).next_up()"),
    ("F4E2M1", "from_f64_const(0.0).next_up()"),
];

/// `const _` items.
pub fn assertions(function: &'static Item) -> String {
    let all: Vec<_> = words(function.tokens)
        .filter(|_| function.scope.is_unknown())
        .collect();
    let is_named = |name: &str| {
        all.windows(3).any(|three| {
            three[1].is(name)
                && !three[0].is("::")
                && (three[2].is("::") || matches!(three[0].text, ":" | "->" | "as" | "&" | "<"))
        })
    };
    let assertion = |&(name, witness): &(&str, &str)| {
        let format = Format::named(&name.to_lowercase()).filter(|_| is_named(name))?;
        let (digits, exponent) = (format.mantissa_bits() + 1, format.max_exponent() + 1);
        Some(format!(
            "const _: () = ::core::assert!(<{name}>::MANTISSA_DIGITS == {digits} && <{name}>::MAX_EXP == {exponent} && <{name}>::{witness}.is_finite(), \
             \"probfp took `{name}` for another type, since it cannot read this module\");"
        ))
    };
    FLOATS.iter().filter_map(assertion).collect()
}
