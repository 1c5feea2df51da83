//! Both tails of the result on a logarithmic scale, against what the contract allows.

use super::plot::{Anchor, Plot, Point};
use super::section::Output;
use crate::figures;
use crate::shape::Scale;

const CURVE_POINTS: usize = 160;
const DOTS: usize = 48;

/// Nothing when the simulated results have fewer than two finite values.
pub fn figure(output: &Output) -> Option<String> {
    let (sample, allowed) = (&output.sample, output.contract.alpha() / 2.0);
    sample.pieces().nth(1)?;
    let decades = (2.0 - allowed.log10()).ceil().max(6.0);
    let height = |probability: f64| 1.0 + probability.log10() / decades;
    let reach = output
        .law
        .as_ref()
        .and_then(|law| law.reach(10f64.powf(-decades)));
    let ends = reach
        .into_iter()
        .chain(sample.finite_range(0.0))
        .flat_map(<[f64; 2]>::from)
        .chain(output.declared_ends());
    let scale = Scale::fit(sample, output.body()?, output.format)
        .including(ends, 1.0)
        .padded(0.03);
    let curve = |points, tail: &dyn Fn(f64) -> f64| smaller_tail(&scale, decades, points, tail);

    let mut plot = Plot::new(&scale, &format!("x, a value of the {}", output.name), 0);
    decade_levels(&mut plot, decades);
    let smaller = |x| sample.frequency(sample.count_below(x).min(sample.count_above(x)));
    plot.dots(curve(DOTS, &smaller).into_iter().filter(|&(_, y)| y >= 0.0));
    if let Some(law) = &output.law {
        plot.line(
            "analysis",
            above_the_axis(&curve(CURVE_POINTS, &|x| law.below(x).min(law.above(x)))),
        );
        plot.key("analysis", "analysis");
    }
    plot.key("dots", "simulation");
    plot.line(
        "guide worst",
        [(0.0, height(allowed)), (1.0, height(allowed))],
    );
    plot.label(
        "worst",
        (0.5, height(allowed) + 0.02),
        Anchor::Middle,
        &format!("α/2 = {}", figures::number(allowed)),
    );
    for end in output.declared_ends() {
        plot.guide("declared", scale.position(end));
    }
    if output.declared_ends().next().is_some() {
        plot.key("declared", "declared range");
    }
    let caption = "P(result &lt; x) on the left and P(result &gt; x) on the right. A range holds when both tails are under α/2 at its ends.";
    Some(plot.finish("Tails", caption))
}

/// The curve from just before it rises above the axis until just after it is back.
fn above_the_axis(curve: &[Point]) -> Vec<Point> {
    let is_above = |&(_, y): &Point| y > 0.0;
    let (Some(first), Some(last)) = (
        curve.iter().position(is_above),
        curve.iter().rposition(is_above),
    ) else {
        return Vec::new();
    };
    curve[first.saturating_sub(1)..curve.len().min(last + 2)].to_vec()
}

/// A vertical axis from 1 down through this many powers of ten.
pub fn decade_levels(plot: &mut Plot, decades: f64) {
    for decade in (0..=decades as i32).step_by(1 + decades as usize / 9) {
        plot.level(
            1.0 - f64::from(decade) / decades,
            &if decade == 0 {
                "1".into()
            } else {
                format!("1e-{decade}")
            },
        );
    }
}

/// Points of a probability on such an axis, evenly spread.
pub fn smaller_tail(
    scale: &Scale,
    decades: f64,
    points: usize,
    tail: &dyn Fn(f64) -> f64,
) -> Vec<Point> {
    let positions = (0..=points).map(|index| index as f64 / points as f64);
    positions
        .map(|x| (x, 1.0 + tail(scale.value(x)).log10() / decades))
        .collect()
}
