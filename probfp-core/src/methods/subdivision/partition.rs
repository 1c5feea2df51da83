//! The input space, cut into boxes where an event always happens, never does, or is still open.

use super::axis::Axis;
use crate::arithmetic::interval::{Happens, Interval};
use crate::arithmetic::judge::Judge;
use crate::arithmetic::marginal::TINY_MASS;
use crate::arithmetic::model::Model;
use crate::program::step::Action;
use crate::{Method, NodeId, Probability, Question};
use probfp_runtime::Rng;

/// Boxes are of little use in more dimensions.
pub(super) const MAX_AXES: usize = 10;
/// How many boxes where the event always happens are kept as examples.
pub(super) const EXAMPLES: usize = 48;
/// A split that decides this part of a box is repeated along the same axis, as a pole needs.
const GOOD_SPLIT: f64 = 0.3;
/// The work of a box beside its evaluation.
const BOX_COST: u64 = 900;

/// A box: one side of each axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub sides: [u32; MAX_AXES],
    pub mass: f64,
    /// The axes on which the doubt depends, as bits.
    relevant: u16,
    next_axis: u8,
}

/// What evaluates and splits boxes.
pub(super) struct Space<'a> {
    pub axes: Vec<Axis<'a>>,
    judges: [Judge<'a>; 2],
    /// The axes on which each step depends, as bits.
    dependence: Vec<u16>,
    unread: Option<usize>,
    draws: Vec<Interval>,
}

impl<'a> Space<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let axes = Axis::all(model);
        let mut dependence: Vec<u16> = vec![0; model.tape.steps.len()];
        for (index, step) in model.tape.steps.iter().enumerate() {
            dependence[index] = match step.action {
                Action::Draw(input) => {
                    1 << axes
                        .iter()
                        .position(|axis| axis.inputs.contains(&input))
                        .unwrap_or(0)
                }
                _ => step
                    .operands()
                    .iter()
                    .chain(&step.guard)
                    .fold(0, |bits, &used| bits | dependence[used]),
            };
        }
        let judges = [Judge::new(model, false), Judge::new(model, true)];
        Self {
            axes,
            judges,
            dependence,
            unread: model.program.unread.map(NodeId::index),
            draws: vec![Interval::EMPTY; model.marginal_of.len()],
        }
    }
}

/// The boxes of one event.
pub(super) struct Partition {
    pub question: Question,
    /// The event is that the question's happens at any of these steps.
    pub steps: Vec<usize>,
    /// The open boxes, by the binary exponent of their mass, heaviest first.
    open: Vec<Vec<Cell>>,
    heaviest: usize,
    pub open_count: usize,
    /// Open boxes that cannot be split.
    stuck: Vec<Cell>,
    /// The mass of the boxes where the event always happens.
    pub certain: f64,
    /// Some of those, each as often as its mass has it.
    pub examples: Vec<Cell>,
    /// The examples that are due to be replaced, in all.
    replacements: f64,
}

impl Partition {
    /// The whole space as one box.
    pub fn new(question: Question, steps: Vec<usize>, space: &mut Space) -> Self {
        let (open, stuck, examples) = (Vec::new(), Vec::new(), Vec::new());
        let mut partition = Self {
            question,
            steps,
            open,
            heaviest: 0,
            open_count: 0,
            stuck,
            certain: 0.0,
            replacements: 0.0,
            examples,
        };
        let whole = Cell {
            sides: [0; MAX_AXES],
            mass: 1.0,
            relevant: 0,
            next_axis: 0,
        };
        if let Some(cell) = partition.judge(whole, space) {
            partition.keep_open(cell);
        }
        partition
    }

    /// The boxes that are not decided.
    pub fn undecided(&self) -> impl Iterator<Item = &Cell> {
        self.open.iter().flatten().chain(&self.stuck)
    }

    pub fn probability(&self) -> Probability {
        let undecided: f64 = self.undecided().map(|cell| cell.mass).sum();
        Probability::enclosed(self.certain, self.certain + undecided, Method::Proved)
    }

    /// Splits the heaviest open box, and gives the work done; `None` if there is no box to split.
    pub fn split(&mut self, space: &mut Space, depth: f64) -> Option<u64> {
        let cell = self.take_heaviest()?;
        let axis_count = space.axes.len();
        let mut work = BOX_COST;
        for turn in 0..axis_count {
            let axis = (cell.next_axis as usize + turn) % axis_count;
            let halves = match cell.relevant >> axis & 1 {
                0 => 0..0,
                _ => space.axes[axis].split(cell.sides[axis] as usize, depth),
            };
            work += std::mem::take(&mut space.axes[axis].work);
            if halves.is_empty() {
                continue;
            }
            let mut open = [None; 2];
            for (slot, side) in open.iter_mut().zip(halves) {
                let mut half = cell;
                half.sides[axis] = side as u32;
                *slot = self.judge(half, space);
                work += BOX_COST
                    + space.judges[self.question.is_about_error() as usize].cost()
                    + 30 * self.steps.len() as u64;
            }
            let open_mass: f64 = open.iter().flatten().map(|half| half.mass).sum();
            let next_axis = (axis + usize::from(open_mass > (1.0 - GOOD_SPLIT) * cell.mass)) as u8;
            open.into_iter()
                .flatten()
                .for_each(|half| self.keep_open(Cell { next_axis, ..half }));
            return Some(work);
        }
        self.stuck.push(cell);
        Some(work)
    }

    /// Evaluates a box, and gives it back if it is still open.
    fn judge(&mut self, mut cell: Cell, space: &mut Space) -> Option<Cell> {
        cell.mass = 1.0;
        for (axis, &side) in space.axes.iter().zip(&cell.sides) {
            axis.enclose(side as usize, &mut space.draws);
            cell.mass *= axis.mass(side as usize);
        }
        cell.mass = cell.mass.max(TINY_MASS);
        let judge = &mut space.judges[self.question.is_about_error() as usize];
        judge.run(&space.draws);
        let unread = space.unread.filter(|_| judge.may_be_unread(self.question));
        let mut relevant = unread.map(|step| space.dependence[step]);
        for &step in self.steps.as_slice() {
            match judge.at(self.question, step) {
                Happens::Never => {}
                Happens::Always if unread.is_none() => {
                    self.keep_certain(cell);
                    return None;
                }
                _ => relevant = Some(relevant.unwrap_or(0) | space.dependence[step]),
            }
        }
        cell.relevant = relevant?;
        Some(cell)
    }

    fn keep_certain(&mut self, cell: Cell) {
        self.certain += cell.mass;
        self.examples.resize(EXAMPLES, cell);
        let before = self.replacements as usize;
        self.replacements += EXAMPLES as f64 * cell.mass / self.certain;
        // Scattered, so that old and new examples are replaced alike.
        for turn in before..self.replacements as usize {
            self.examples[Rng::new(turn as u64, 0).next_u64() as usize % EXAMPLES] = cell;
        }
    }

    fn keep_open(&mut self, cell: Cell) {
        let rank = -cell.mass.log2() as usize;
        if self.open.len() <= rank {
            self.open.resize_with(rank + 1, Vec::new);
        }
        self.open[rank].push(cell);
        self.heaviest = self.heaviest.min(rank);
        self.open_count += 1;
    }

    fn take_heaviest(&mut self) -> Option<Cell> {
        loop {
            let boxes = self.open.get_mut(self.heaviest)?;
            if let Some(cell) = boxes.pop() {
                self.open_count -= 1;
                return Some(cell);
            }
            *boxes = Vec::new();
            self.heaviest += 1;
        }
    }
}
