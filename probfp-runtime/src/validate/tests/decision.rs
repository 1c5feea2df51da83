//! `analysis = false`, mostly on a function that is NaN in a tenth of its calls.

use super::*;

fn root(call: &mut Call) {
    outputs!(call, (call.real(0) - 1.1).sqrt());
}

fn decide(function: fn(&mut Call), event: Event, limit: f64) -> Findings {
    let predictions = &[Prediction {
        event,
        limit,
        floor: 0.0,
        bound: 1.0,
    }];
    Plan {
        function: Ok(function),
        predictions,
        ..PLAN
    }
    .examine(None, 0)
}

#[test]
fn a_limit_is_kept_broken_or_open() {
    assert_passes(&decide(root, Event::Nan, 0.11));
    assert_fails(
        &decide(root, Event::Nan, 0.09),
        "but the contract allows 9e-2",
    );
    assert_fails(
        &decide(root, Event::Nan, 0.1),
        "leaves the limit of 1e-1 open",
    );
    assert_passes(&decide(root, Event::Above(1.0), 5e-5));
    assert_fails(&decide(root, Event::Above(1.0), 1e-9), "PROBFP_SAMPLES=38");
    assert_fails(&decide(root, Event::Overflow, 0.0), "never happens");
}

#[test]
fn an_infinite_result_is_an_overflow() {
    let function = |call: &mut Call| outputs!(call, call.draw::<f32>(0) * 2e38);
    assert_fails(
        &decide(function, Event::Overflow, 0.2),
        "the contract allows",
    );
}

#[test]
fn nothing_passes_unseen() {
    assert_fails(
        &decide(|call| outputs!(call, true), Event::Nan, 0.1),
        "a number to check",
    );
    assert_fails(
        &decide(root, Event::Underflow, 0.1),
        "do not show underflow",
    );
    assert_fails(&PLAN.examine(None, 0), "cannot be called");
}

#[test]
fn a_component_keeps_its_count_when_another_is_absent() {
    let function =
        |call: &mut Call| outputs!(call, ((call.real(1) < 1.5).then_some(0.0), call.real(0)));
    assert_fails(
        &decide(function, Event::Above(1.8), 0.15),
        "the contract allows",
    );
}
