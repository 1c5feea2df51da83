use super::*;
use core::hint::black_box;
use std::format;

fn compare(graph: &Graph, function: fn(&mut Call)) -> Findings {
    examine(
        graph,
        Plan {
            function: Ok(function),
            ..PLAN
        },
    )
}

/// Compares a function of two `f32`s.
macro_rules! compare {
    ($graph:expr, |$x:ident, $y:ident| $result:expr) => {
        compare($graph, |call| {
            let ($x, $y): (f32, f32) = (call.draw(0), call.draw(1));
            call.output(&$result);
        })
    };
}

fn sketch() -> (Sketch, usize, usize) {
    let mut sketch = Sketch::new(Format::F32);
    let (x, y) = (sketch.draw(0), sketch.draw(1));
    (sketch, x, y)
}

#[test]
fn a_misread_graph_fails_and_shows_the_call() {
    let (mut sketch, x, y) = sketch();
    let quotient = sketch.apply(Op::Div, &[x, y]);
    let graph = sketch.returning(quotient);
    assert!(compare!(&graph, |x, y| (x / y)).notes.is_empty());
    assert_passes(&compare!(&graph, |x, y| (x / y)));
    assert_fails(&compare!(&graph, |x, y| (x * y.recip())), "misread");

    let findings = examine(
        &graph,
        Plan {
            function: Ok(|call| call.output(&(call.real(1) / call.real(0)))),
            laws: &[
                Law::Named("constant", &[1.0]),
                Law::Named("constant", &[4.0]),
            ],
            draws: &[(0, 1), (1, 1)],
            ..PLAN
        },
    );
    assert_fails(
        &findings,
        "x = 1.0, y = 4.0\n    the function: 4.0\n    as analysed:  0.25",
    );
}

#[test]
fn the_written_graph_is_compared_and_the_analysed_one_is_sampled() {
    let identity = |format| {
        let mut sketch = Sketch::new(format);
        let x = sketch.draw(0);
        sketch.returning(x)
    };
    // Only f16 rounds these draws to infinity.
    let plan = Plan {
        function: Ok(|call| call.output(&call.draw::<f32>(0))),
        analysed: Some(&identity(Format::F16).to_text()),
        laws: &[Law::Named("uniform", &[1e5, 2e5])],
        predictions: &[Prediction {
            event: Event::Overflow,
            limit: 0.1,
            floor: 1.0,
            bound: 1.0,
        }],
        ..PLAN
    };
    assert_fails(
        &examine(&identity(Format::F32), plan),
        "overflow in 20000 of 20000",
    );
}

#[test]
fn a_library_function_hides_no_misreading_of_the_last_place() {
    let (mut sketch, x, y) = sketch();
    let power = sketch.apply(Op::Exp, &[x]);
    let product = sketch.apply(Op::Mul, &[power, y]);
    let sum = sketch.apply(Op::Add, &[product, x]);
    let graph = sketch.returning(sum);
    assert_passes(&compare!(&graph, |x, y| (x.exp() * y + x)));
    assert_passes(&compare!(&graph, |x, y| (libm::expf(x) * y + x)));
    assert_fails(&compare!(&graph, |x, y| x.exp().mul_add(y, x)), "misread");
}

/// A power by a constant, as an optimiser that misses by one step might compute it.
fn rewritten(x: f32) -> f32 {
    x.powf(black_box(3.0)).next_up()
}

#[test]
fn an_allowed_miss_raises_no_alarm_through_any_operation() {
    /// Cancels to nothing but the miss, magnified, around several points of interest.
    fn operand(x: f32, y: f32) -> f32 {
        (rewritten(x) - x * x * x) * 1e5 + ((y * 8.0).floor() * 0.5 - 6.0)
    }
    // The limit of `Saturate` is always a positive constant.
    for &op in Op::ALL
        .iter()
        .filter(|&&op| !op.is_on_bits() && op != Op::Saturate)
    {
        for position in 0..op.arity() {
            let (mut s, x, y) = sketch();
            let [three, large, eight, half, six] =
                [3.0, 1e5, 8.0, 0.5, 6.0].map(|value| s.number(value));
            let power = s.apply(Op::Powf, &[x, three]);
            let chain = |s: &mut Sketch, start, steps: &[(Op, usize)]| {
                steps.iter().fold(start, |value, &(op, other)| {
                    s.apply(op, &[value, other][..op.arity()])
                })
            };
            let cube = chain(&mut s, x, &[(Op::Mul, x), (Op::Mul, x)]);
            let centre = chain(
                &mut s,
                y,
                &[
                    (Op::Mul, eight),
                    (Op::Floor, y),
                    (Op::Mul, half),
                    (Op::Sub, six),
                ],
            );
            let value = chain(
                &mut s,
                power,
                &[(Op::Sub, cube), (Op::Mul, large), (Op::Add, centre)],
            );
            let mut operands = [centre; 3];
            operands[position] = value;
            let result = s.apply(op, &operands[..op.arity()]);
            let graph = s.returning(result);
            let mut values = Vec::new();
            let rewritable = graph.rewritable();
            let mut rng = crate::Rng::new(1, 0);
            for _ in 0..300 {
                let draws = [1.0 + rng.uniform(), 1.0 + rng.uniform()].map(crate::Wide::from);
                graph.run(&draws, &mut values);
                let mut operands = [values[centre]; 3];
                operands[position] = operand(values[x] as f32, values[y] as f32).into();
                let [a, b, c] = operands;
                let actual = Library::Std.apply(op, Format::F32, a, b, c);
                let enclosure = graph.enclose(&draws, &rewritable)[result];
                assert!(
                    enclosure.contains(actual),
                    "{op:?} of {operands:?} is {actual}, not in {enclosure:?}"
                );
            }
        }
    }
}

#[test]
fn a_branch_on_an_allowed_miss_may_go_either_way_but_no_third() {
    let (mut sketch, x, y) = sketch();
    let three = sketch.number(3.0);
    let power = sketch.apply(Op::Powf, &[x, three]);
    let square = sketch.apply(Op::Mul, &[x, x]);
    let cube = sketch.apply(Op::Mul, &[square, x]);
    let is_less = sketch.apply(Op::Lt, &[cube, power]);
    let choice = sketch.apply(Op::Select, &[is_less, x, y]);
    let graph = sketch.returning(choice);
    let findings = compare!(&graph, |x, y| if x * x * x < rewritten(x) { x } else { y });
    assert_passes(&findings);
    assert!(findings.notes[0].contains("only as far as Rust fixes"));
    assert_fails(
        &compare!(&graph, |x, y| if x * x * x < rewritten(x) { -x } else { y }),
        "misread",
    );
}

#[test]
fn signs_count_where_rust_fixes_them() {
    let (mut sketch, x, _) = sketch();
    let zero = sketch.apply(Op::Sub, &[x, x]);
    let negative = sketch.apply(Op::Neg, &[zero]);
    let nan = sketch.apply(Op::Div, &[zero, zero]);
    let least = sketch.apply(Op::Min, &[zero, negative]);
    let signed = sketch.apply(Op::Copysign, &[x, nan]);
    let graph = |node| Sketch(sketch.0.clone(), Format::F32).returning(node);
    assert_fails(
        &compare(&graph(negative), |call| call.output(&0.0)),
        "misread",
    );
    assert_passes(&compare(&graph(negative), |call| call.output(&0_u8)));
    assert_passes(&compare(&graph(nan), |call| call.output(&-f32::NAN)));
    assert_passes(&compare(&graph(least), |call| call.output(&-0.0)));
    assert_passes(&compare!(&graph(signed), |x, _y| x));
    assert_passes(&compare!(&graph(signed), |x, _y| -x));
}

#[test]
fn a_result_must_be_present_in_the_right_calls() {
    let (mut sketch, x, y) = sketch();
    let is_less = sketch.apply(Op::Lt, &[x, y]);
    sketch.0.outputs.push(Output {
        node: x,
        guard: Some(is_less),
    });
    let graph = sketch.returning(y);
    fn optional<const IS_LESS: bool>(call: &mut Call) {
        let (x, y): (f32, f32) = (call.draw(0), call.draw(1));
        if (x < y) == IS_LESS {
            call.output(&x)
        } else {
            call.absent(1)
        }
        call.output(&y);
    }
    assert_passes(&compare(&graph, optional::<true>));
    assert_fails(
        &compare(&graph, optional::<false>),
        "number 0 of the result is",
    );
    let longer = |call: &mut Call| {
        optional::<true>(call);
        call.output(&7.0);
    };
    assert_fails(
        &compare(&graph, longer),
        "number 2 of the result is 7.0, not nothing",
    );
}

#[test]
fn panics_and_unread_calls_are_left_out_and_counted() {
    let (mut sketch, x, y) = sketch();
    let is_less = sketch.apply(Op::Lt, &[x, y]);
    let mut graph = sketch.returning(x);
    let function = |call: &mut Call| {
        assert!(call.draw::<f32>(0) >= call.draw(1), "too small");
        call.output(&call.draw::<f32>(0));
    };
    let panicking = compare(&graph, function);
    graph.unread = Some(is_less);
    let unread = compare(&graph, function);
    assert_passes(&panicking);
    assert_passes(&unread);
    let count: u32 = unread.notes[0].split(' ').next().unwrap().parse().unwrap();
    assert!((9_500..10_500).contains(&count), "{unread:?}");
    let start = format!("{count} of 20000 calls are left out, since");
    assert_eq!(
        panicking.notes,
        [format!("{start} they panicked, first with \"too small\"")]
    );
    assert_eq!(
        unread.notes,
        [format!("{start} the analysis does not follow them")]
    );
}
