//! Laws and tails of recipes. Nothing here knows the program's graph.
//!
//! `input` gives an input's cells, and `grid` a formula's, in the arithmetic of `patch`. For a sum,
//! `moments` has a quick tail bound, and `curve` a sharp one from each term's `spectrum`.
//!
//! All laws are conditioned on the inputs' box. Where a step turns finite operands into a result
//! that is not finite, any finite one stands for it: those calls are counted apart.

mod bands;
mod condition;
mod curve;
mod grid;
mod input;
mod law;
mod moments;
mod patch;
mod recipe;
mod spectrum;
mod variable;

pub(super) use condition::root;
pub(super) use input::Trimmed;
pub(super) use law::Sign;
pub(super) use moments::{Moments, Reach};
pub(super) use patch::without_mishap;
pub(super) use recipe::{Key, Node, RecipeId, Variable};

use super::work::Work;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::marginal::Marginal;
use crate::arithmetic::model::Model;
use crate::program::builder::KeyMap;
use crate::program::rounder::Rounder;
use curve::Curve;
use law::{Cell, Law};
use patch::Patch;
use probfp_runtime::{Distribution, Format};
use recipe::{Recipe, Recipes, Sum};
use spectrum::Spectrum;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// The work of finding one cell's moments.
const MOMENTS_COST: u64 = 280;

/// How finely laws are computed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    /// The cells of each of two operands.
    pub cells: usize,
    /// A condensed law has two to this power steps in an octave.
    pub bits: u32,
    /// The most slices of a condition.
    pub slices: usize,
    /// The step in the logarithm of a variance that n normal sources share, times √n.
    pub rungs: f64,
}

/// A recipe, with the ends of the range that its scale is given to lie in.
type Conditioned = (RecipeId, u64, u64);
/// A marginal, the count of its cells, and whether they keep to one binade each.
type InputGrid = (usize, usize, bool);

/// The recipes of a program, and all that has been computed of them at one resolution.
pub(super) struct Laws<'a> {
    model: &'a Model<'a>,
    pub recipes: Recipes,
    pub work: Work,
    /// What is kept of each marginal.
    pub trimmed: Vec<Trimmed>,
    /// The most that is cut from each tail of a law.
    tail_mass: f64,
    normal: Option<(Marginal, Trimmed)>,
    pub resolution: Resolution,
    inputs: KeyMap<InputGrid, Rc<[(Cell, Patch)]>>,
    spectra: KeyMap<Conditioned, Option<Rc<Spectrum>>>,
    curves: KeyMap<(Conditioned, bool), Option<Rc<RefCell<Curve>>>>,
}

impl<'a> Laws<'a> {
    /// `None` if some input has no finite values.
    pub fn new(
        model: &'a Model<'a>,
        tail_mass: f64,
        resolution: Resolution,
        work: Work,
    ) -> Option<Self> {
        let trim = |marginal: &Marginal| {
            let costs = marginal.law.costs();
            work.spend(4 * (costs.quantile + costs.mass) + 20_000)?;
            Trimmed::new(marginal, tail_mass)
        };
        Some(Self {
            model,
            recipes: Recipes::default(),
            trimmed: model.marginals.iter().map(trim).collect::<Option<_>>()?,
            work,
            tail_mass,
            normal: None,
            resolution,
            inputs: KeyMap::default(),
            spectra: KeyMap::default(),
            curves: KeyMap::default(),
        })
    }

    /// Forgets all laws, and computes them at this resolution from now on.
    pub fn refine(&mut self, resolution: Resolution) {
        self.resolution = resolution;
        self.spectra.clear();
        self.curves.clear();
    }

    /// The moments of a term, given that its scale lies in this range.
    pub fn moments(&mut self, term: RecipeId, scale: Interval) -> Option<Moments> {
        Some(self.spectrum(term, scale)?.law.moments)
    }

    /// Whether a term's sign is a fair coin.
    pub fn is_symmetric(&mut self, term: RecipeId, scale: Interval) -> bool {
        self.spectrum(term, scale)
            .is_some_and(|spectrum| spectrum.law.sign == Sign::Fair)
    }

    /// A standard normal value, without the tails that are cut from any input.
    pub fn standard_normal(&mut self) -> Option<Variable> {
        if self.normal.is_none() {
            let marginal = Marginal {
                law: Arc::new(Distribution::named("normal", &[0.0, 1.0]).ok()?),
                rounder: Rounder::new(Format::F64),
                is_whole: false,
            };
            let trimmed = Trimmed::new(&marginal, self.tail_mass)?;
            self.normal = Some((marginal, trimmed));
        }
        Some(Variable {
            recipe: self.recipes.normal(),
            offset: Interval::point(0.0),
            range: self.normal.as_ref()?.1.draws,
        })
    }

    fn spectrum(&mut self, term: RecipeId, scale: Interval) -> Option<Rc<Spectrum>> {
        let recipe = self.recipes.get(term);
        let is_scaled = matches!(&*recipe, Recipe::Formula(formula)
            if formula.nodes.iter().any(|node| matches!(node, Node::Scale)));
        let key = conditioned(term, if is_scaled { scale } else { Interval::ANYTHING });
        if let Some(known) = self.spectra.get(&key) {
            return known.clone();
        }
        let spectrum = self.law(&recipe, scale).map(|law| {
            self.work.add(MOMENTS_COST * law.cells.len() as u64);
            Rc::new(Spectrum::new(Rc::new(law), self.work.clone()))
        });
        // A law that the budget cut short may yet be found.
        if spectrum.is_some() || !self.work.is_spent() {
            self.spectra.insert(key, spectrum.clone());
        }
        spectrum
    }

    fn law(&mut self, recipe: &Recipe, scale: Interval) -> Option<Law> {
        self.work.spend(0)?;
        match recipe {
            Recipe::Input(marginal) => {
                let cells = self.input_cells(*marginal, 4 * self.resolution.cells, false);
                let is_symmetric = self.trimmed[*marginal].is_symmetric;
                let sign = if is_symmetric {
                    Sign::Fair
                } else {
                    Sign::Unknown
                };
                Law::new(cells.iter().map(|cell| cell.0).collect(), sign)
            }
            Recipe::Formula(formula) => self.of_formula(formula, scale),
            Recipe::Normal | Recipe::Sum(_) => None,
        }
    }

    /// The cells of a marginal, with the errors that count as those of the function.
    fn input_cells(
        &mut self,
        marginal: usize,
        count: usize,
        is_error: bool,
    ) -> Rc<[(Cell, Patch)]> {
        let new = || {
            let (trimmed, marginal) = (&self.trimmed[marginal], &self.model.marginals[marginal]);
            self.work.add(Trimmed::cost(marginal, count));
            let mut cells = trimmed.cells(marginal, count, is_error);
            if self.model.exact_inputs {
                cells.iter_mut().for_each(|cell| cell.1 = Patch::ZERO);
            }
            cells.into()
        };
        Rc::clone(
            self.inputs
                .entry((marginal, count, is_error))
                .or_insert_with(new),
        )
    }

    fn normal_cells(&mut self, count: usize) -> Option<Vec<Cell>> {
        let (marginal, trimmed) = self.normal.as_ref()?;
        let new = || {
            self.work.add(Trimmed::cost(marginal, count));
            trimmed.cells(marginal, count, false).into()
        };
        let cells = self
            .inputs
            .entry((usize::MAX, count, false))
            .or_insert_with(new);
        Some(cells.iter().map(|cell| cell.0).collect())
    }

    fn curve(
        &mut self,
        id: RecipeId,
        sum: &Sum,
        sign: f64,
        scale: Interval,
    ) -> Option<Rc<RefCell<Curve>>> {
        let key = (conditioned(id, scale), sign > 0.0);
        if let Some(known) = self.curves.get(&key) {
            return known.clone();
        }
        let mut terms = sum.groups.iter();
        if sign < 0.0
            && sum.classes == 1.0
            && terms.all(|group| self.is_symmetric(group.term, scale))
        {
            let mirrored = self.curve(id, sum, 1.0, scale);
            self.curves.insert(key, mirrored.clone());
            return mirrored;
        }
        let spectra = sum
            .groups
            .iter()
            .map(|group| self.spectrum(group.term, scale));
        let spectra = spectra.collect::<Option<Vec<_>>>()?;
        let curve = Rc::new(RefCell::new(Curve::new(
            sum,
            spectra,
            sign,
            self.work.clone(),
        )));
        self.curves.insert(key, Some(Rc::clone(&curve)));
        Some(curve)
    }
}

fn conditioned(recipe: RecipeId, scale: Interval) -> Conditioned {
    (recipe, scale.lo.to_bits(), scale.hi.to_bits())
}
