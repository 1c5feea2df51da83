//! The law of a formula: its patches on every combination of the cells of at most two values.
//! Where a third comes in, what has been computed of two is first condensed to a law of its own.

use super::Laws;
use super::law::{Cell, Law, Sign, condensed};
use super::patch::{Dependence, Operation, Patch};
use super::recipe::{Formula, Node, Recipe, Variable};
use crate::arithmetic::interval::Interval;
use crate::program::step::Step;

/// The work of one operation on one cell, of its error, and of condensing the cell.
const VALUE_COST: u64 = 260;
const ERROR_COST: u64 = 700;
const BIN_COST: u64 = 130;
/// Bounds the memory of one node.
const MAX_CELLS: usize = 200_000;

/// A node's patches, for each combination of the cells of its axes.
#[derive(Clone, Default)]
struct Table {
    axes: Vec<usize>,
    values: Vec<Patch>,
    /// Empty unless error is measured.
    errors: Vec<Patch>,
}

struct Grid<'f> {
    formula: &'f Formula,
    /// The masses of each axis' cells.
    axes: Vec<Vec<f64>>,
    tables: Vec<Table>,
    /// The sources on which each node depends, a bit each.
    sources: Vec<u64>,
    apart: Dependence,
    has_mishap: bool,
}

impl Laws<'_> {
    /// The law of a formula, given that its scale lies in this range.
    pub(super) fn of_formula(&mut self, formula: &Formula, scale: Interval) -> Option<Law> {
        let is_exact = |node: &Node| match node {
            Node::Source(source) => source.offset.lo == source.offset.hi,
            Node::Bounded(range, _) => range.lo == range.hi,
            Node::Scale | Node::Apply(_) => true,
        };
        let sources = formula
            .nodes
            .iter()
            .filter(|node| matches!(node, Node::Source(_)));
        let count = self.resolution.cells * if sources.count() == 1 { 4 } else { 1 };
        let mut grid = Grid {
            formula,
            axes: Vec::new(),
            tables: Vec::new(),
            sources: Vec::new(),
            apart: match formula.nodes.iter().all(is_exact) {
                true => Dependence::None,
                false => Dependence::Slight,
            },
            has_mishap: false,
        };
        for node in &formula.nodes {
            let (table, sources) = match node {
                Node::Source(source) => {
                    let (cells, errors) = self.source(source, count, formula.is_error)?;
                    cells.first()?;
                    (grid.axis(&cells, errors), 1 << (grid.axes.len() - 1))
                }
                Node::Bounded(range, error) => (grid.constant(*range, *error), 0),
                Node::Scale => (grid.constant(scale, 0.0), 0),
                Node::Apply(step) => {
                    let sources = step.operands.map(|operand| grid.sources[operand]);
                    (
                        grid.apply(step, self)?,
                        sources[0] | sources[1] | sources[2],
                    )
                }
            };
            grid.tables.push(table);
            grid.sources.push(sources);
            grid.release();
        }
        let cells = grid.cells(formula.nodes.len() - 1, self.resolution.bits, self)?;
        Law::new(
            cells,
            if grid.has_mishap {
                Sign::Unknown
            } else {
                formula.sign
            },
        )
    }

    /// A source's cells, and their errors if those are wanted.
    fn source(
        &mut self,
        source: &Variable,
        count: usize,
        is_error: bool,
    ) -> Option<(Vec<Cell>, Vec<Patch>)> {
        match &*self.recipes.get(source.recipe) {
            Recipe::Input(marginal) => {
                let (cells, errors) = self
                    .input_cells(*marginal, count, is_error)
                    .iter()
                    .copied()
                    .unzip();
                Some((cells, if is_error { errors } else { Vec::new() }))
            }
            _ if is_error => None,
            Recipe::Normal => Some((self.normal_cells(count)?, Vec::new())),
            Recipe::Sum(_) | Recipe::Formula(_) => Some((self.quantile_cells(source), Vec::new())),
        }
    }
}

impl Grid<'_> {
    fn axis(&mut self, cells: &[Cell], errors: Vec<Patch>) -> Table {
        self.axes.push(cells.iter().map(|cell| cell.mass).collect());
        Table {
            axes: vec![self.axes.len() - 1],
            values: cells.iter().map(|cell| cell.patch).collect(),
            errors,
        }
    }

    fn constant(&self, range: Interval, error: f64) -> Table {
        let error = Patch::anywhere(Interval::new(-error, error));
        Table {
            axes: Vec::new(),
            values: vec![Patch::anywhere(range)],
            errors: self.formula.is_error.then_some(error).into_iter().collect(),
        }
    }

    fn apply(&mut self, step: &Step, laws: &mut Laws) -> Option<Table> {
        let axes_of = |grid: &Self| {
            let mut axes = step
                .operands
                .map(|operand| grid.tables[operand].axes.clone())
                .concat();
            axes.sort_unstable();
            axes.dedup();
            axes
        };
        for operand in step.operands {
            if axes_of(self).len() > 2 && self.tables[operand].axes.len() == 2 {
                self.seal(operand, laws)?;
            }
        }
        let axes = axes_of(self);
        let length = |position: usize| axes.get(position).map_or(1, |&axis| self.axes[axis].len());
        let (rows, columns) = (length(0), length(1));
        let cost = VALUE_COST + if self.formula.is_error { ERROR_COST } else { 0 };
        (axes.len() <= 2 && rows * columns <= MAX_CELLS).then_some(())?;
        laws.work.spend(cost * (rows * columns) as u64 + 10_000)?;

        let [a, b, c] = step.operands.map(|operand| &self.tables[operand]);
        // How far each operand's index moves with a row, and with a column.
        let [(a_row, a_column), (b_row, b_column), (c_row, c_column)] = [a, b, c].map(|table| {
            let has = |position: usize| {
                axes.get(position)
                    .is_some_and(|axis| table.axes.contains(axis))
            };
            let per_row = if has(1) { columns } else { 1 };
            (usize::from(has(0)) * per_row, usize::from(has(1)))
        });
        let [first, second, third] = step.operands.map(|operand| self.sources[operand]);
        let dependence = |shared: u64| {
            if shared == 0 {
                self.apart
            } else {
                Dependence::Any
            }
        };
        let dependences = [first & second, (first | second) & third].map(dependence);
        let mut operation = Operation::new(step, dependences);
        let (mut values, mut errors) = (Vec::with_capacity(rows * columns), Vec::new());
        let (p, q, r) = (
            a.values.as_slice(),
            b.values.as_slice(),
            c.values.as_slice(),
        );
        for row in 0..rows {
            let (mut i, mut j, mut k, mut column) = (row * a_row, row * b_row, row * c_row, 0);
            while column < columns {
                let value = operation.value(&p[i], &q[j], &r[k]);
                if self.formula.is_error {
                    let carried = [&a.errors[i], &b.errors[j], &c.errors[k]];
                    errors.push(operation.error([&p[i], &q[j], &r[k]], carried, &value));
                }
                values.push(value);
                (i, j, k, column) = (i + a_column, j + b_column, k + c_column, column + 1);
            }
        }
        self.has_mishap |= operation.has_mishap;
        Some(Table {
            axes,
            values,
            errors,
        })
    }

    /// Gives a node an axis of its own, if all that is still to come sees its sources through it alone.
    fn seal(&mut self, node: usize, laws: &mut Laws) -> Option<()> {
        let is_bypass = |(index, later): (usize, &Node)| {
            let Node::Apply(step) = later else {
                return false;
            };
            step.operands
                .iter()
                .any(|&operand| match operand.cmp(&node) {
                    std::cmp::Ordering::Less => self.sources[operand] & self.sources[node] != 0,
                    std::cmp::Ordering::Equal => index < self.tables.len(),
                    std::cmp::Ordering::Greater => false,
                })
        };
        let mut later = self.formula.nodes.iter().enumerate().skip(node + 1);
        (!self.formula.is_error && !later.any(is_bypass)).then_some(())?;
        let cells = self.cells(node, laws.resolution.bits - 1, laws)?;
        self.tables[node] = self.axis(&cells, Vec::new());
        Some(())
    }

    /// Frees the tables that no later node reads.
    fn release(&mut self) {
        let (nodes, done) = (&self.formula.nodes, self.tables.len());
        let Node::Apply(step) = &nodes[done - 1] else {
            return;
        };
        for operand in step.operands {
            let reads =
                |node: &Node| matches!(node, Node::Apply(step) if step.operands.contains(&operand));
            if !nodes[done..].iter().any(reads) {
                self.tables[operand] = Table::default();
            }
        }
    }

    fn cells(&self, node: usize, bits: u32, laws: &mut Laws) -> Option<Vec<Cell>> {
        let table = &self.tables[node];
        let patches = if self.formula.is_error {
            &table.errors
        } else {
            &table.values
        };
        let cell = |(&mass, &patch): (&f64, &Patch)| Cell { mass, patch };
        match table.axes[..] {
            [] => Some(vec![cell((&1.0, &patches[0]))]),
            [axis] => Some(self.axes[axis].iter().zip(patches).map(cell).collect()),
            [rows, columns, ..] => {
                laws.work.spend(BIN_COST * patches.len() as u64)?;
                let (mut masses, columns) = (
                    Vec::with_capacity(patches.len()),
                    self.axes[columns].as_slice(),
                );
                for row in &self.axes[rows] {
                    let mut rest = columns;
                    while let [column, tail @ ..] = rest {
                        masses.push(row * column);
                        rest = tail;
                    }
                }
                condensed(&masses, patches, bits)
            }
        }
    }
}
