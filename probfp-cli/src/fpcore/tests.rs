//! FPCore's semantics, checked by running the lowered program on given inputs.

use super::*;
use probfp_core::Kind;
use probfp_runtime::Format;
use std::f64::consts;

fn lower_with(text: &str, overrides: &Overrides) -> Result<Program, Error> {
    crate::jobs::on_deep_stack(|| {
        let cores = parse(Path::new("test.fpcore"), text)?;
        Ok(cores.last().expect("a core").lower(overrides)?.program)
    })
}

fn lower(text: &str) -> Program {
    lower_with(text, &Overrides::default()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Every node's value, and whether one on the path taken overflowed.
fn run(program: &Program, inputs: &[f64]) -> (Vec<f64>, bool) {
    let (mut values, mut overflowed) = (Vec::<f64>::new(), false);
    for node in &program.nodes {
        values.push(match node.kind {
            Kind::Input(index) => node.format.round(inputs[index as usize]),
            Kind::Literal(exact) => node.format.round_wide(exact),
            Kind::Apply(op, operands) => {
                let [a, b, c] = operands.map(|id| values[id.index()]);
                let result = op.apply(node.format, a, b, c);
                overflowed |= op.overflows(a, b, c, result)
                    && node.guard.is_none_or(|id| values[id.index()] == 1.0);
                result
            }
        });
    }
    (values, overflowed)
}

fn results(program: &Program, inputs: &[f64]) -> Vec<f64> {
    let (values, _) = run(program, inputs);
    program
        .outputs
        .iter()
        .map(|output| values[output.node.index()])
        .collect()
}

fn of_x_and_y(body: &str) -> Program {
    lower(&format!(
        "(FPCore (x y) :pre (and (<= -9 x 9) (<= -9 y 9)) {body})"
    ))
}

/// The value of `body` at x = 3 and y = −2.
fn value(body: &str) -> f64 {
    results(&of_x_and_y(body), &[3.0, -2.0])[0]
}

fn supports(program: &Program) -> Vec<(f64, f64)> {
    program
        .inputs
        .iter()
        .map(|input| input.law.support())
        .collect()
}

#[test]
fn loops_update_together_or_in_turn() {
    let cases = [
        (
            "(while (< i 2) ([i 0 (+ i 1)] [a x b] [b y a]) (- a b))",
            5.0,
        ),
        (
            "(while* (< i 2) ([i 0 (+ i 1)] [a x b] [b y a]) (- a b))",
            0.0,
        ),
        (
            "(while (> x 0.5) ([x x (/ x 2)] [n 0 (+ n 1)]) (+ n x))",
            3.375,
        ),
        ("(while (> y 0) ([y y (- y 1)]) y)", -2.0),
        // Ten tenths fall short of 1 in binary64.
        ("(while (< t 1) ([t 0 (+ t 0.1)] [n 0 (+ n 1)]) n)", 11.0),
        (
            "(for ([i 2] [j 3]) ([s x (+ (* s 10) (+ (* 3 i) j))]) s)",
            3012345.0,
        ),
        ("(for* ([i 3]) ([s 0 (+ s i)] [t s (+ t s)]) t)", 4.0),
        ("(for ([i 0]) ([s y 1]) s)", -2.0),
        ("(ref (tensor ([i 2] [j 3]) (+ (* x i) j)) 1 2)", 5.0),
        ("(ref (tensor* ([i 3]) ([p 1 (* p y)]) p) 2)", -8.0),
        (
            "(for ([i 2]) ([s 0 (if (> i 0) (ref (array x) (- i 1)) s)]) s)",
            3.0,
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(value(body), expected, "{body}");
    }
}

#[test]
fn the_remainder_is_from_the_nearest_multiple() {
    let program = of_x_and_y("(remainder x y)");
    let cases = [
        (5.0, 3.0, -1.0),
        (4.0, -3.0, 1.0),
        (-5.0, 3.0, 1.0),
        (1.0, 2.0, 1.0),
        (3.0, 2.0, -1.0),
        (5.0, 2.0, 1.0),
        (-7.0, 2.0, 1.0),
        (6.0, 3.0, 0.0),
        (1.5 * 2f64.powi(1023), 2f64.powi(1023), -2f64.powi(1022)),
        (2.0, f64::INFINITY, 2.0),
    ];
    for (x, y, expected) in cases {
        assert_eq!(results(&program, &[x, y]), [expected], "{x} and {y}");
        assert!(!run(&program, &[x, y]).1);
    }
    assert!(results(&program, &[1.0, 0.0])[0].is_nan());
}

#[test]
fn special_functions_have_their_closed_forms() {
    let cases = [
        ("(tgamma (+ x 2))", 24.0),
        ("(tgamma (/ 1 y))", -2.0 * consts::PI.sqrt()),
        ("(lgamma x)", consts::LN_2),
        ("(+ (erfc y) (erf y))", 1.0),
    ];
    for (body, expected) in cases {
        assert!((value(body) / expected - 1.0).abs() < 1e-15, "{body}");
    }
}

#[test]
fn numbers_in_every_notation() {
    let cases = [
        ("-.5e1", -5.0),
        ("+3/8", 0.375),
        ("-1/3", -1.0 / 3.0),
        ("0x1.8p3", 12.0),
        ("-0X.Cp-1", -0.375),
        ("0x1p-1074", 5e-324),
        ("0x1.fffffffffffffp1023", f64::MAX),
        (
            "0x1.00000000000008000000000000000000000001",
            1.0 + f64::EPSILON,
        ),
        ("(digits -5 -2 2)", -1.25),
        ("(digits 1 -1 10)", 0.1),
        ("PI_4", consts::FRAC_PI_4),
        ("(PI)", consts::PI),
        ("M_2_SQRTPI", consts::FRAC_2_SQRT_PI),
        ("INFINITY", f64::INFINITY),
        // Just above a tie of binary32, by less than binary64 can hold.
        (
            ":precision binary32 0x1.0000010000000001",
            1.0 + f64::from(f32::EPSILON),
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(value(body), expected, "{body}");
    }
}

#[test]
fn operations_and_bindings() {
    let cases = [
        ("(- (- x) y)", -1.0),
        ("(fma x y 1)", -5.0),
        ("(fmod (- x) y)", -1.0),
        ("(pow y x)", -8.0),
        ("(pow y -2)", 0.25),
        ("(fdim x y)", 5.0),
        ("(fdim y x)", 0.0),
        ("(fmax NAN y)", -2.0),
        ("(- (round 2.5) (nearbyint 2.5))", 1.0),
        ("(let ([x y] [y x]) (- x y))", -5.0),
        ("(let* ([x y] [y x]) (- x y))", 0.0),
        ("(+ (let ([x 10]) x) x)", 13.0),
        ("(let ([E x]) E)", 3.0),
        (
            "(ref (array (array 1 2) (array x y)) 1 (- (size (array 0 0) 0) 1))",
            -2.0,
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(value(body), expected, "{body}");
    }
}

#[test]
fn conditions() {
    let holds = |condition: &str| value(&format!("(if {condition} 1 0)")) == 1.0;
    for condition in [
        "(< y 0 x)",
        "(>= x 3 y)",
        "(!= x y 0)",
        "(!= NAN NAN)",
        "(and)",
        "(or FALSE (signbit y))",
        "(isinf (/ y 0))",
        "(isnormal y)",
    ] {
        assert!(holds(condition), "{condition}");
    }
    for condition in [
        "(< y x 3)",
        "(!= x y 3)",
        "(== x 3 y)",
        "(not TRUE)",
        "(isinf NAN)",
        "(isnormal 1e-310)",
        "(isnormal INFINITY)",
    ] {
        assert!(!holds(condition), "{condition}");
    }
}

#[test]
fn the_context_rounds_results_and_never_operands() {
    // In binary16 the step at 2048 is 2.
    let cases = [
        (":precision binary16 (+ 2048 x)", 2052.0),
        (
            ":precision (float 5 16) (! :precision binary32 (+ 2048 x))",
            2051.0,
        ),
        (
            ":precision binary16 (cast (! :precision binary32 (+ 2048 x)))",
            2052.0,
        ),
        (
            ":precision binary16 (- (! :precision binary32 (+ 2048 x)) 2048)",
            3.0,
        ),
        (
            ":precision binary16 (if (< y x) (! :precision binary32 2051) x)",
            2051.0,
        ),
        ("(let ([n 2051]) (! :precision binary16 n))", 2051.0),
    ];
    for (body, expected) in cases {
        assert_eq!(value(body), expected, "{body}");
    }
    let text =
        "(FPCore ((! :precision binary32 x) y) :precision binary80 :pre (<= 0 x y 1) (array x y))";
    let overrides = Overrides {
        precision: Some(Format::F16),
        ..Overrides::default()
    };
    assert_eq!(
        results(&lower_with(text, &overrides).unwrap(), &[2051.0, 2051.0]),
        [2051.0, 2052.0]
    );
}

#[test]
fn an_overflow_off_the_path_is_none() {
    for body in [
        "(if (== x 0) 0 (/ y x))",
        "(if (and (!= x 0) (< (/ y x) 1)) 1 0)",
    ] {
        assert!(!run(&of_x_and_y(body), &[0.0, 1.0]).1, "{body}");
    }
    assert!(run(&of_x_and_y("(if (== y 0) 0 (/ y x))"), &[0.0, 1.0]).1);
}

#[test]
fn cores_call_each_other() {
    let text = "(FPCore square (x) (* x x))
                (FPCore ((v 2)) :pre (and (< 0 (ref v 0) 9) (< 0 (ref v 1) 9)) (+ (square (ref v 0)) (square (ref v 1))))";
    assert_eq!(results(&lower(text), &[3.0, 4.0]), [25.0]);
}

#[test]
fn ranges_become_uniform_inputs() {
    let cases = [
        ("(and (< 1 x 2) (>= 4 y -3))", [(1.0, 2.0), (-3.0, 4.0)]),
        (
            "(let ([k 2]) (and (<= (fabs x) (* k 3/2)) (== y k) (<= x 1)))",
            [(-3.0, 1.0), (2.0, 2.0)],
        ),
        (
            "(and (<= 0 x PI) (<= 9 y 9))",
            [(0.0, consts::PI), (9.0, 9.0)],
        ),
    ];
    for (pre, expected) in cases {
        let program = lower(&format!("(FPCore (x y) :pre {pre} (+ x y))"));
        assert_eq!(supports(&program), expected, "{pre}");
        assert_eq!(program.assumption, None, "{pre}");
    }
}

#[test]
fn other_conditions_are_assumed_and_not_rounded_to_the_format() {
    let program =
        lower("(FPCore (x y) :precision binary16 :pre (and (< 0 x y 4096) (> (+ x y) 2048)) x)");
    assert_eq!(supports(&program), [(0.0, 4096.0); 2]);
    let is_met =
        |inputs: [f64; 2]| run(&program, &inputs).0[program.assumption.unwrap().index()] == 1.0;
    assert_eq!(
        [[0.5, 2048.0], [2048.0, 0.5], [1.0, 2.0]].map(is_met),
        [true, false, false]
    );
}

#[test]
fn refusals_name_the_cause_and_its_place() {
    let cases = [
        (
            "(FPCore (n) :pre (< 0 n 9) (for ([i n]) () n))",
            "constant count",
            36,
        ),
        ("(FPCore (x) :pre (>= x 0) x)", "`x` has no upper bound", 9),
        (
            "(FPCore (x) :pre (or (< 0 x 1) (< 2 x 3)) x)",
            "`x` has no range",
            9,
        ),
        ("(FPCore (x) :pre (< 2 x 1) x)", "no input satisfies", 17),
        ("(FPCore (x y) :pre (== x y) x)", "probability 0", 19),
        (
            "(FPCore (x) :pre (and (< 0 x 1) (> (* x x) 2)) x)",
            "fewer than one",
            17,
        ),
        ("(FPCore () :round toZero 1)", "nearestEven", 18),
        ("(FPCore () :precision (posit 1 16) 1)", "`posit`", 22),
        ("(FPCore () :precision (float 15 80) 1)", "`float`", 22),
        ("(FPCore () (logb 1))", "`logb`", 11),
        (
            "(FPCore (n) :pre (< 0 n 1) (while (< n 1) ([n n n]) n))",
            "passes through",
            34,
        ),
        ("(FPCore () (+ 1 2 3))", "takes 2", 11),
        ("(FPCore () (+ 1 TRUE))", "truth value", 16),
        ("(FPCore () (ref (array 1) 1))", "index below 1", 26),
        ("(FPCore () z)", "`z` is not", 11),
        ("(FPCore () 1/0)", "`1/0` is not", 11),
        ("(FPCore () 1e999)", "range of binary64", 11),
        ("(FPCore () 1,5)", "`1,5` is not", 11),
        ("(FPCore (x x) x)", "two arguments", 11),
        ("(FPCore f () (f))", "recursive", 13),
        ("(FPCore () 1 2)", "one body", 13),
        ("(FPCore () (+ 1 2]", "expected `)`", 17),
        ("(FPCore () :name \"x)", "never closed", 17),
        ("(define x 1)", "expected `(FPCore", 0),
    ];
    for (text, cause, column) in cases {
        let error = lower_with(text, &Overrides::default()).expect_err(text);
        assert!(error.message.contains(cause), "{text}: {error}");
        assert_eq!(error.origin.local.start.column, column, "{text}");
    }
}

#[test]
fn nesting_up_to_the_limit_is_read_and_deeper_is_refused() {
    let nested = |depth: usize| {
        format!(
            "(FPCore () {}0{})",
            "(+ 1 ".repeat(depth),
            ")".repeat(depth)
        )
    };
    assert_eq!(results(&lower(&nested(990)), &[]), [990.0]);
    let error = lower_with(&nested(10_000), &Overrides::default()).unwrap_err();
    assert!(error.message.contains("more than 1000 deep"), "{error}");
}

#[test]
fn doubling_at_each_level_is_refused() {
    let calls: String = (1..60)
        .map(|level| format!("(FPCore f{level} (x) (+ (f{0} x) (f{0} x)))", level - 1))
        .collect();
    let arrays = format!(
        "(FPCore () (let* ([a 1] {}) a))",
        "[a (array a a)]".repeat(60)
    );
    for text in [format!("(FPCore f0 (x) x) {calls}"), arrays] {
        let error = lower_with(&text, &Overrides::default()).unwrap_err();
        assert!(error.message.contains("operations"), "{error}");
    }
}
