//! Affine arithmetic, for filters and other linear code in which values come back with both signs.
//!
//! Intervals of a stable feedback loop grow without end. Here each value is a centre plus a
//! weighted sum of unknowns in −1..=1, one for each input, rounding and non-linear result, so what
//! cancels in the filter cancels in the bound.

use crate::arithmetic::interval::{Enclosure, Interval};
use crate::arithmetic::kernels::{Block, LANES, add_scaled, sum_of_sizes};
use crate::program::step::{Action, Step};
use crate::program::tape::Tape;
use probfp_runtime::Op;

/// Bounds the memory of the forms that are alive together.
const MAX_BLOCKS: usize = 1 << 19;
/// Covers the `f64` rounding of the forms themselves, at each step.
const SLACK: f64 = 8.0 * f64::EPSILON;

#[derive(Clone, Default)]
struct Form {
    centre: f64,
    weights: Vec<Block>,
    /// The sum of the weights' sizes.
    radius: f64,
}

/// The factor of each operand of a step that is linear in them.
fn factors(tape: &Tape, step: &Step) -> Option<[f64; 2]> {
    let [a, b] = [0, 1].map(|position| tape.steps[step.operands[position]].constant);
    match (step.action, a, b) {
        _ if step.constant.is_some() => None,
        (Action::Apply(Op::Add), ..) => Some([1.0, 1.0]),
        (Action::Apply(Op::Sub), ..) => Some([1.0, -1.0]),
        (Action::Apply(Op::Cast), ..) => Some([1.0, 0.0]),
        (Action::Apply(Op::Neg), ..) => Some([-1.0, 0.0]),
        (Action::Apply(Op::Mul), Some(factor), _) => Some([0.0, factor]),
        (Action::Apply(Op::Mul), _, Some(factor)) => Some([factor, 0.0]),
        (Action::Apply(Op::Div), _, Some(divisor)) => Some([1.0 / divisor, 0.0]),
        _ => None,
    }
}

/// How often linear steps read each step.
fn linear_uses(tape: &Tape) -> Vec<u32> {
    let mut uses = vec![0; tape.steps.len()];
    let linear = tape
        .steps
        .iter()
        .filter(|step| factors(tape, step).is_some());
    linear
        .flat_map(Step::operands)
        .filter(|&&operand| tape.steps[operand].constant.is_none())
        .for_each(|&operand| uses[operand] += 1);
    uses
}

/// The work of [`run`]; `None` if no value is used twice, where intervals are as good.
pub(crate) fn cost(tape: &Tape) -> Option<u64> {
    let steps = tape.steps.len() as u64;
    linear_uses(tape)
        .iter()
        .any(|&uses| uses > 1)
        .then_some(steps * (2000 + 3 * steps))
}

/// Like [`Enclosure::run`], with each linear step narrowed to the range of its form.
pub(crate) fn run(enclosure: &mut Enclosure, draws: &[Interval]) {
    let tape = enclosure.tape;
    let mut forms = Forms {
        forms: vec![None; tape.steps.len()],
        uses: linear_uses(tape),
        unknowns: 0,
        blocks: 0,
    };
    for (index, step) in tape.steps.iter().enumerate() {
        enclosure.evaluate(index, draws);
        let Some(factors) = factors(tape, step) else {
            continue;
        };
        if let Some(form) = forms.combine(step, factors, &enclosure.values, enclosure.values[index])
        {
            let reach = form.radius + SLACK * form.centre.abs();
            enclosure.values[index] =
                enclosure.values[index].within(form.centre - reach, form.centre + reach);
            forms.keep(index, form);
        }
        step.operands()
            .iter()
            .for_each(|&operand| forms.release(operand));
    }
}

/// The forms of the steps that linear steps have yet to read.
struct Forms {
    forms: Vec<Option<Form>>,
    uses: Vec<u32>,
    unknowns: usize,
    blocks: usize,
}

impl Forms {
    /// The form of a linear step whose result lies in `value`, if all is finite.
    fn combine(
        &mut self,
        step: &Step,
        factors: [f64; 2],
        values: &[Interval],
        value: Interval,
    ) -> Option<Form> {
        let is_bounded = |x: Interval| x.is_finite() && x.has_numbers();
        if !is_bounded(value)
            || !step
                .operands()
                .iter()
                .all(|&operand| is_bounded(values[operand]))
        {
            return None;
        }
        let (mut sum, mut size) = (Form::default(), 0.0);
        for (&operand, factor) in step
            .operands()
            .iter()
            .zip(factors)
            .filter(|(_, factor)| *factor != 0.0)
        {
            let form = self.take(operand, values[operand]);
            sum.centre += factor * form.centre;
            sum.weights
                .resize(sum.weights.len().max(form.weights.len()), [0.0; LANES]);
            add_scaled(&mut sum.weights, factor, &form.weights);
            size += factor.abs() * (form.centre.abs() + form.radius);
            self.keep(operand, form);
        }
        let format = step.rounder.format;
        let is_exact =
            step.op() == Op::Neg || (step.op() == Op::Cast && format.contains(step.source));
        let rounding = if is_exact {
            step.rounder.flushed_under
        } else {
            step.rounder.most_error(value.magnitude().hi)
        };
        self.add_unknown(&mut sum, rounding + SLACK * size + f64::MIN_POSITIVE);
        sum.radius =
            sum_of_sizes(&sum.weights) * (1.0 + SLACK * sum.weights.len() as f64 * LANES as f64);
        (sum.radius + sum.centre).is_finite().then_some(sum)
    }

    /// A step's form, or a new unknown that spans its interval.
    fn take(&mut self, step: usize, value: Interval) -> Form {
        if let Some(form) = self.forms[step].take() {
            self.blocks -= form.weights.len();
            return form;
        }
        let mut form = Form {
            centre: value.lo.midpoint(value.hi),
            weights: Vec::new(),
            radius: 0.0,
        };
        if value.lo < value.hi {
            let radius = (value.hi - form.centre)
                .max(form.centre - value.lo)
                .next_up();
            self.add_unknown(&mut form, radius);
            form.radius = radius;
        }
        form
    }

    /// A form that is not kept only loses what it has in common with others.
    fn keep(&mut self, step: usize, form: Form) {
        if self.uses[step] > 0 && self.blocks + form.weights.len() <= MAX_BLOCKS {
            self.blocks += form.weights.len();
            self.forms[step] = Some(form);
        }
    }

    fn release(&mut self, step: usize) {
        self.uses[step] = self.uses[step].saturating_sub(1);
        if self.uses[step] == 0 {
            self.blocks -= self.forms[step].take().map_or(0, |form| form.weights.len());
        }
    }

    fn add_unknown(&mut self, form: &mut Form, weight: f64) {
        form.weights.resize(self.unknowns / LANES + 1, [0.0; LANES]);
        form.weights.as_flattened_mut()[self.unknowns] = weight;
        self.unknowns += 1;
    }
}
