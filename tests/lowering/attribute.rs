//! The attribute's items, and its errors.

use crate::scratch::{Crate, assert_refused, lower};
use probfp::__private::{Distribution, Format};
use probfp_core::{Blame, Question};
use probfp_syntax::{
    Level, Overrides, Placement, find_in_crate, find_in_file, parse_format, parse_input,
};

#[track_caller]
fn refused(items: &str, words: &str) {
    assert_refused(
        &format!("#[prob_range({items})] fn f(speed: f32) -> f32 {{ speed }}"),
        words,
    );
}

#[test]
fn every_item_reaches_the_contract() {
    let lowered = lower(
        "const N: usize = 16; const SD: f32 = 0.25;
         #[prob_range(output = -1 / 4..=(N as f64).sqrt(), confidence = 0.99, max_overflow = 0, max_nan = 1e-3, max_underflow = 1,
           max_error = 2e-2, max_rel_error = half::f16::EPSILON, exact_inputs = true, precision = float(4, 3), effort = 2.5,
           level = warn, test = false, xs ~ [normal(1, 2 * SD).truncate(0, f64::INFINITY); N / 2],)]
         fn f(xs: &[f32]) -> f32 { xs[7] }",
    )
    .unwrap();
    let contract = &lowered.contract;
    assert_eq!(
        (
            contract.low,
            contract.high,
            contract.confidence,
            contract.effort
        ),
        (Some(-0.25), Some(4.0), 0.99, 2.5)
    );
    assert_eq!(
        [
            contract.max_overflow,
            contract.max_nan,
            contract.max_underflow,
            contract.max_error,
            contract.max_rel_error
        ],
        [0.0, 1e-3, 1.0, 0.02, 1.0 / 1024.0].map(Some)
    );
    assert!(contract.exact_inputs && lowered.has_bounds && !lowered.test);
    assert_eq!(
        (lowered.level, lowered.precision),
        (Level::Warn, Format::ieee(4, 3))
    );
    let law = Distribution::named("normal", &[1.0, 0.5])
        .unwrap()
        .truncate(0.0, f64::INFINITY)
        .unwrap();
    assert_eq!(
        (
            lowered.program.inputs.len(),
            &*lowered.program.inputs[7].name,
            &*lowered.program.inputs[7].law
        ),
        (8, "xs[7]", &law)
    );
    assert_eq!(
        lowered
            .blame(Blame::Item(Question::Error(0.02)))
            .local
            .start
            .line,
        3
    );
}

#[test]
fn mistakes_in_laws() {
    refused("«sped» ~ normal(0, 1)", "did you mean `speed`?");
    assert_refused(
        "#[prob_range()] fn f(«x: f32») {}",
        "`x` has no distribution",
    );
    refused("speed ~ «nromal»(0, 1)", "did you mean `normal`?");
    refused("speed ~ normal(0, «-1»)", "positive");
    refused("speed ~ «normal(0)»", "expected `normal(mean, sd)`");
    refused("speed ~ normal(«0.0 / 0.0», 1)", "NaN");
    refused("speed ~ normal(«1e999», 1)", "outside the range");
    refused("speed ~ normal(«MEAN», 1)", "not a constant");
    refused("speed ~ normal(0, 1).«scael»(2)", "did you mean `scale`?");
    refused(
        "speed ~ «mixture(0.5 * normal(0, 1), 0.4 * normal(0, 2))»",
        "0.9",
    );
    refused(
        "speed ~ mixture(«normal(0, 1)»)",
        "a weight times a distribution",
    );
    refused("speed ~ «0..1»", "uniform(a, b)");
    refused("speed ~ [normal(0, 1); «4»]", "not an array");
    refused(
        "speed ~ normal(0, 1), «speed» ~ normal(0, 2)",
        "two distributions",
    );
    refused("«speed» = normal(0, 1)", "follows `~`");
    refused("speed ~ empirical(«\"absent.csv\"»)", "absent.csv");
    assert_refused(
        "#[prob_range(xs ~ «normal(0, 1)»)] fn f(xs: &[f32]) {}",
        "length of `xs` is not known",
    );
    assert_refused(
        "#[prob_range(xs ~ [normal(0, 1); «3»])] fn f(xs: [f32; 4]) {}",
        "has 4 elements, not 3",
    );
    assert_refused(
        "#[prob_range(n ~ «uniform(-1, 9)»)] fn f(n: usize) {}",
        "does not fit `usize`",
    );
    assert_refused(
        "#[prob_range(on ~ «normal(0, 1)»)] fn f(on: bool) {}",
        "bernoulli",
    );
    assert_refused(
        "struct S { gain: f32 } impl S { #[prob_range(«self.gian» ~ normal(0, 1))] fn f(&self) {} }",
        "did you mean `self.gain`?",
    );
}

#[test]
fn mistakes_in_options() {
    refused("«max_overflw» = 0", "did you mean `max_overflow`?");
    refused("output = «2..=1»", "reversed");
    refused("output = «3»", "must be a range");
    refused("confidence = «99.9»", "strictly between 0 and 1");
    refused("max_nan = «-0.1»", "a probability");
    refused("max_error = «f64::INFINITY»", "finite");
    refused("effort = «0»", "positive");
    refused("precision = «fp16»", "did you mean `f16`?");
    refused("precision = «float(12, 3)»", "2 to 11 exponent bits");
    refused("level = «allow»", "`deny` or `warn`");
    refused("test = false, «test» = true", "given twice");
    refused("test = false «effort» = 2", "expected a comma");
    refused("«speed»", "`name ~ distribution`");
}

#[test]
fn rows_of_a_file_are_drawn_whole() {
    let source = "#[prob_range((a, b) ~ empirical(\"rows.csv\").scale(2))] fn f(a: f32, b: f32) -> f32 { a - b }";
    let lowered = Crate::new(&[("lib.rs", source), ("rows.csv", "b,a\n1,2\n3,4\n")])
        .lower(&Overrides::default())
        .unwrap();
    let rows: Vec<_> = lowered
        .program
        .inputs
        .iter()
        .map(|input| input.row.as_ref().unwrap())
        .collect();
    assert_eq!(
        (&*rows[0].values, &*rows[1].values, rows[0].table),
        (&[4.0, 8.0][..], &[2.0, 6.0][..], rows[1].table)
    );
    assert!(lowered.data_files[0].ends_with("rows.csv"));
}

#[test]
fn overrides_replace_and_supply_items() {
    let project = Crate::new(&[(
        "lib.rs",
        "#[prob_range(x ~ constant(1))] fn f(x: f32, y: half::f16) -> f32 { x }",
    )]);
    let inputs = ["x ~ constant(2)", "y ~ constant(3)", "z ~ constant(4)"]
        .map(String::from)
        .into();
    let overrides = Overrides {
        precision: Some(Format::BF16),
        all_types: false,
        keep: None,
        inputs,
    };
    let program = project.lower(&overrides).unwrap().program;
    assert_eq!(
        [0, 1].map(|index| (
            program.inputs[index].law.support().0,
            program.nodes[index].format
        )),
        [(2.0, Format::BF16), (3.0, Format::F16)]
    );
    assert_eq!(
        project
            .lower(&Overrides {
                all_types: true,
                ..overrides
            })
            .unwrap()
            .program
            .nodes[1]
            .format,
        Format::BF16
    );
    assert_eq!(parse_format("float(5, 10)"), Ok(Format::F16));
    assert_eq!(
        parse_input("x ~ uniform(1, 2)").unwrap()[0]
            .law
            .as_ref()
            .unwrap()
            .support(),
        (1.0, 2.0)
    );
}

#[test]
fn functions_are_found_through_modules_and_renamings() {
    let project = Crate::new(&[
        (
            "lib.rs",
            "mod a; #[path = \"odd/name.rs\"] mod b; #[cfg(absent)] mod gone; const K: f32 = 3.0;",
        ),
        (
            "a.rs",
            "mod deep; use pf::prob_range as checked; struct S; impl S { #[checked] fn m() {} }",
        ),
        (
            "a/deep/mod.rs",
            "#[cfg_attr(test, inline, probfp::prob_range())]\nfn f() -> f32 { crate::b::g() }",
        ),
        (
            "odd/name.rs",
            "pub fn g() -> f32 {\n super::K } fn outer() { if true { #[prob_range] fn inner() {} } }",
        ),
    ]);
    let functions =
        find_in_crate(&probfp_cargo::Crate::alone(&project.path("lib.rs")).with_tests()).unwrap();
    let found: Vec<_> = functions
        .iter()
        .map(|function| {
            (
                &*function.path,
                function.lower(&Overrides::default()).unwrap().placement,
            )
        })
        .collect();
    assert_eq!(
        found,
        [
            ("a::deep::f", Placement::Module),
            ("a::S::m", Placement::Associated),
            ("b::outer::inner", Placement::Body)
        ]
    );

    let lowered = find_in_file(
        &project.path("a/deep/mod.rs"),
        &[probfp_cargo::Crate::alone(&project.path("lib.rs"))],
    )
    .unwrap()[0]
        .lower(&Overrides::default())
        .unwrap();
    assert_eq!(crate::run(&lowered.program, &[]), [3.0]);
    let origin = lowered.site(lowered.program.nodes[0].site);
    assert!(
        origin.written().file.ends_with("lib.rs")
            && origin.local.file.ends_with("mod.rs")
            && origin.local.start.line == 2
    );
}
