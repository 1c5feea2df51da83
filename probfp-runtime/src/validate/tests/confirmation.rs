//! Mostly on x², for x uniform on 0..400 in f16: it overflows from 255.94, with chance 0.36.

use super::*;

const OVERFLOW: f64 = 1.0 - 255.9375 / 400.0;
const WIDE: Plan = Plan {
    laws: &[Law::Named("uniform", &[0.0, 400.0])],
    ..PLAN
};

fn square() -> Graph {
    let mut sketch = Sketch::new(Format::F16);
    let x = sketch.draw(0);
    let square = sketch.apply(Op::Mul, &[x, x]);
    sketch.returning(square)
}

fn predict(graph: &Graph, plan: Plan, event: Event, [limit, floor, bound]: [f64; 3]) -> Findings {
    let predictions = &[Prediction {
        event,
        limit,
        floor,
        bound,
    }];
    examine(
        graph,
        Plan {
            predictions,
            ..plan
        },
    )
}

#[test]
fn true_predictions_pass() {
    for (event, p) in [
        (Event::Overflow, OVERFLOW),
        (Event::Below(10_000.0), 0.25),
        (Event::Error(200.0), OVERFLOW),
        (Event::Nan, 0.0),
    ] {
        assert_passes(&predict(
            &square(),
            WIDE,
            event,
            [0.5, p * 0.999, p * 1.001],
        ));
    }
}

#[test]
fn a_wrong_prediction_fails_in_either_direction() {
    for figures in [[0.5, 0.0, 0.3], [0.5, 0.42, 0.45]] {
        assert_fails(
            &predict(&square(), WIDE, Event::Overflow, figures),
            "but the analysis found",
        );
    }
}

#[test]
fn a_broken_contract_fails_unless_it_only_warns() {
    let check = |is_enforced| {
        predict(
            &square(),
            Plan {
                is_enforced,
                ..WIDE
            },
            Event::Above(40_000.0),
            [0.4, 0.0, 1.0],
        )
    };
    assert_fails(&check(true), "the contract allows 4e-1");
    assert_passes(&check(false));
    assert!(check(false).notes[1].contains("the contract allows"));
}

#[test]
fn only_what_the_function_runs_and_returns_is_counted() {
    let mut sketch = Sketch::new(Format::F16);
    let (x, y) = (sketch.draw(0), sketch.draw(1));
    let quarter = sketch.number(100.0);
    let is_small = sketch.apply(Op::Lt, &[y, quarter]);
    let square = sketch.apply(Op::Mul, &[x, x]);
    let mut graph = sketch.returning(square);
    (graph.nodes[square].guard, graph.outputs[0].guard) = (Some(is_small), Some(is_small));
    let exactly = |p| [0.9, p, p];
    assert_passes(&predict(
        &graph,
        WIDE,
        Event::Overflow,
        exactly(OVERFLOW / 4.0),
    ));
    assert_passes(&predict(&graph, WIDE, Event::Above(-1.0), exactly(0.25)));
    graph.nodes[square].has_events = false;
    assert_passes(&predict(&graph, WIDE, Event::Overflow, exactly(0.0)));
}

#[test]
fn too_few_samples_are_reported() {
    assert_eq!(
        predict(&square(), WIDE, Event::Nan, [1e-6, 0.0, 0.0]).notes[1],
        "20000 samples are too few to see NaN at its limit of 1e-6; that takes PROBFP_SAMPLES=3000000"
    );
}

#[test]
fn an_f64_input_has_a_rounding_error_unless_inputs_are_exact() {
    let mut sketch = Sketch::new(Format::F64);
    let x = sketch.draw(0);
    let identity = sketch.returning(x);
    // On 1..2 the error of rounding is uniform up to 2⁻⁵³.
    let check = |exact_inputs| {
        predict(
            &identity,
            Plan {
                exact_inputs,
                ..PLAN
            },
            Event::Error(f64::EPSILON / 4.0),
            [0.9, 0.499, 0.501],
        )
    };
    assert_passes(&check(false));
    assert_fails(&check(true), "in 0 of 20000");
}
