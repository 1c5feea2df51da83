//! Computes the laws of some recipes, and of those that they need, at one resolution.

use super::law::Law;
use super::plan::{Recipe, Term};
use super::{Resolution, input, map, maximum, sum};
use crate::arithmetic::marginal::Marginal;
use crate::arithmetic::model::Model;
use crate::program::step::Action;

/// The cells of a law that is read off directly, for each cell of the resolution.
const READ_CELLS: usize = 4;
/// Bounds the memory of one law.
const MAX_CELLS: usize = 1 << 17;

/// The recipes to compute, each with its number of cells; 0 for those that are not needed.
pub(super) struct Demand<'a> {
    model: &'a Model<'a>,
    resolution: Resolution,
    cells: Vec<usize>,
    feeds_pole: Vec<bool>,
}

impl<'a> Demand<'a> {
    pub fn new(model: &'a Model<'a>, wanted: &[usize], resolution: Resolution) -> Self {
        let recipes = &model.plan().recipes;
        let mut cells = vec![0; recipes.len()];
        let mut feeds_pole = vec![resolution.feeds_pole; recipes.len()];
        wanted
            .iter()
            .for_each(|&recipe| cells[recipe] = READ_CELLS * resolution.cells);
        for (index, recipe) in recipes.iter().enumerate().rev() {
            let each = match recipe {
                _ if cells[index] == 0 => continue,
                Recipe::Input(_) => continue,
                Recipe::Map { sources, .. } => {
                    map::source_cells(sources.len(), cells[index], &resolution)
                }
                Recipe::Sum { terms, .. } => sum::term_cells(terms, &resolution),
                Recipe::Maximum(_) => cells[index],
            };
            for (source, is_at_pole) in recipe.sources() {
                cells[source] = cells[source].max(each.min(MAX_CELLS));
                feeds_pole[source] |= is_at_pole || feeds_pole[index];
            }
        }
        Self {
            model,
            resolution,
            cells,
            feeds_pole,
        }
    }

    pub fn cost(&self) -> u64 {
        let cost = |(index, recipe): (usize, &Recipe)| match (recipe, self.cells[index]) {
            (_, 0) => 0,
            (Recipe::Input(step), cells) => input::cost(self.marginal(*step), cells),
            (Recipe::Map { tape, sources }, cells) => {
                map::cost(tape, sources.len(), cells, &self.resolution)
            }
            (Recipe::Sum { terms, .. }, _) => sum::cost(terms, &self.resolution_of(index)),
            (Recipe::Maximum(terms), cells) => (terms.len() * cells) as u64 * maximum::CELL_COST,
        };
        self.model.plan().recipes.iter().enumerate().map(cost).sum()
    }

    /// The cells of all laws together.
    pub fn size(&self) -> usize {
        self.cells.iter().sum()
    }

    /// Each recipe's law; an empty one if it was not needed.
    pub fn compute(&self) -> Vec<Law> {
        let mut laws: Vec<Law> = Vec::with_capacity(self.cells.len());
        for (index, recipe) in self.model.plan().recipes.iter().enumerate() {
            let cells = self.cells[index];
            let resolution = &self.resolution_of(index);
            laws.push(match recipe {
                _ if cells == 0 => Law::default(),
                Recipe::Input(step) => input::law(
                    self.marginal(*step),
                    &self.model.tape.steps[*step],
                    cells,
                    resolution,
                ),
                Recipe::Map { tape, sources } => map::law(
                    tape,
                    &sources
                        .iter()
                        .map(|&source| &laws[source])
                        .collect::<Vec<_>>(),
                    cells,
                    resolution,
                ),
                Recipe::Sum { rounder, terms } => {
                    sum::law(&with_laws(terms, &laws), rounder, cells, resolution)
                }
                Recipe::Maximum(terms) => {
                    let law = maximum::law(&with_laws(terms, &laws));
                    terms[0].signed(&Law {
                        cells: law.coarse(4 * cells),
                        ..law
                    })
                }
            });
        }
        laws
    }

    fn resolution_of(&self, recipe: usize) -> Resolution {
        Resolution {
            feeds_pole: self.feeds_pole[recipe],
            ..self.resolution
        }
    }

    fn marginal(&self, step: usize) -> &Marginal {
        let Action::Draw(input) = self.model.tape.steps[step].action else {
            unreachable!("an input's recipe names a draw")
        };
        self.model.marginal(input)
    }
}

fn with_laws<'a>(terms: &[Term], laws: &'a [Law]) -> Vec<(Term, &'a Law)> {
    terms
        .iter()
        .map(|&term| (term, &laws[term.recipe]))
        .collect()
}
