//! Reads a program as sums of independent terms, in one pass over its tape.
//!
//! `layout` finds the trees of linear steps. `sums`, `products` and `forms` turn each into weighted
//! atoms, `draft` writes an atom as a formula, and `terms` makes a variable of them. `overlap`,
//! `conditioning`, `squares` and `ratios` rewrite what is not independent as it stands. Intervals
//! carry each variable's cut on through the other steps, and `inquiry` writes out what stays in doubt.

mod conditioning;
mod draft;
mod factors;
mod forms;
mod inquiry;
mod layout;
mod overlap;
mod products;
mod ratios;
mod squares;
mod state;
mod sums;
mod terms;

pub(super) use inquiry::{Inquiry, SourceError};
pub(super) use ratios::Ratios;
pub(super) use state::Reading;

use super::laws::{Laws, Resolution, without_mishap};
use super::work::Work;
use crate::arithmetic::error::worst_error;
use crate::arithmetic::interval::{Enclosure, Interval, image};
use crate::arithmetic::model::Model;
use crate::program::builder::KeyMap;
use crate::program::rounder::Rounder;
use crate::program::step::{Action, Event};
use forms::Forms;
use layout::{Layout, Role};
use probfp_runtime::Format;
use state::Marks;

/// The part of the least limit that all cuts may take, and the most cuts for one step.
const CUT_SHARE: f64 = 0.02;
const CUTS_PER_STEP: f64 = 8.0;
/// The cuts take no more than this, so that conditioning on them changes little.
const MOST_RISK: f64 = 1e-5;
/// The work of one step, besides that of its tree.
const STEP_COST: u64 = 330;

impl<'a> Reading<'a> {
    /// `None` if the work runs out, or a step may have a mishap that cannot be set apart.
    pub fn new(
        model: &'a Model<'a>,
        limit: f64,
        follows_error: bool,
        resolution: Resolution,
        work: Work,
    ) -> Option<Self> {
        let (steps, count) = (model.tape.steps.as_slice(), model.tape.steps.len());
        work.spend(STEP_COST * count as u64)?;
        let tail = MOST_RISK.min(CUT_SHARE * limit) / (CUTS_PER_STEP * count as f64);
        let mut laws = Laws::new(model, tail, resolution, work)?;
        let trimmed = || {
            model
                .marginal_of
                .iter()
                .map(|&marginal| &laws.trimmed[marginal])
        };
        let draws: Vec<Interval> = trimmed().map(|trimmed| trimmed.draws).collect();
        let mut reading = Self {
            model,
            risk: trimmed().map(|trimmed| trimmed.outside).sum(),
            inputs: (0..model.marginals.len())
                .map(|marginal| laws.recipes.input(marginal))
                .collect(),
            laws,
            doubts: Vec::new(),
            steps,
            layout: Layout::new(model),
            enclosure: Enclosure::new(&model.tape),
            errors: vec![0.0; if follows_error { count } else { 0 }],
            summaries: std::iter::repeat_with(|| None).take(count).collect(),
            rarity: -tail.ln(),
            limit,
            double: Rounder::new(Format::F64),
            normals: KeyMap::default(),
            scales: KeyMap::default(),
            monomials: Vec::new(),
            marks: Marks::new(count),
            known_terms: [true, follows_error]
                .map(|is_used| vec![None; 2 * count * usize::from(is_used)]),
            variances: 0,
        };
        let (mut forms, mut index) = (Forms::new(count), 0);
        while index < count {
            match (reading.layout.roles.as_slice()[index], steps[index].action) {
                (_, Action::Draw(_)) => {
                    reading.enclosure.evaluate(index, &draws);
                    reading.range(index).is_finite().then_some(())?;
                    reading.follow_error(index);
                }
                (Role::Plain | Role::Opaque, _) => reading.read_plain(index)?,
                (Role::Sum, _) => reading.read_sum(index, &mut forms)?,
                (Role::Product, _) => reading.read_product(index)?,
                (Role::Inner, _) => {}
            }
            index += 1;
        }
        Some(reading)
    }

    /// Reads a step by intervals.
    fn read_plain(&mut self, index: usize) -> Option<()> {
        self.enclosure.evaluate(index, &[]);
        let (step, operands) = (
            &self.steps[index],
            &self.enclosure.operands.as_slice()[index],
        );
        if step.constant.is_some() {
            (!self.enclosure.raises(index, Event::Overflow).is_possible()).then_some(())?;
        } else if operands[0].is_finite() && operands[1].is_finite() && operands[2].is_finite() {
            if self.has_mishap(index) {
                self.doubts.push((index, 1.0));
            }
        } else if !self.range(index).is_finite() {
            // An infinite constant may pass through, as a mask does, if nothing else can go wrong.
            let finite = operands.map(|operand| operand.numbers().within(f64::MIN, f64::MAX));
            let (value, overflow) = image(step, &finite);
            (value.is_finite() && !overflow.is_possible()).then_some(())?;
        }
        self.follow_error(index);
        Some(())
    }

    /// Whether a step with finite operands may have a mishap. Its range is then that without one.
    fn has_mishap(&mut self, index: usize) -> bool {
        let range = &mut self.enclosure.values.as_mut_slice()[index];
        let has_mishap = !range.is_finite();
        if has_mishap {
            *range = without_mishap(*range, &self.steps[index]);
        }
        has_mishap
    }

    /// Takes in that a step's real result lies in `real`; tells whether it may still be too large.
    fn narrow(&mut self, index: usize, real: Interval) -> bool {
        let (rounder, range) = (
            &self.steps[index].rounder,
            &mut self.enclosure.values.as_mut_slice()[index],
        );
        let fits = -rounder.max <= real.lo && real.hi <= rounder.max;
        let narrowed = range.within(
            rounder.round_extended(real.lo),
            rounder.round_extended(real.hi),
        );
        if narrowed.has_numbers() {
            *range = if fits { narrowed.numbers() } else { narrowed };
        }
        !fits
    }

    fn follow_error(&mut self, index: usize) {
        if !self.errors.is_empty() {
            self.errors[index] = worst_error(self.model, &self.enclosure, &self.errors, index);
        }
    }
}
