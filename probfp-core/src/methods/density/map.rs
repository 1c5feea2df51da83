//! The law of a function of independent values: every combination of their cells, in intervals.

use super::Resolution;
use super::grid::grid;
use super::histogram::Histogram;
use super::law::{Cell, Law};
use crate::arithmetic::interval::{Enclosure, Interval};
use crate::program::step::Event;
use crate::program::tape::Tape;

/// The cells of each source in the rough pass that places the grid.
const ROUGH_CELLS: [usize; 4] = [1, 1, 16, 5];

/// The cells of each source of a map with this many, when its result should have `count`.
pub(super) fn source_cells(sources: usize, count: usize, resolution: &Resolution) -> usize {
    match sources {
        0 | 1 => count,
        _ => (resolution.cells as f64).powf(2.0 / sources as f64) as usize,
    }
}

/// The work of [`law`].
pub(super) fn cost(tape: &Tape, sources: usize, count: usize, resolution: &Resolution) -> u64 {
    let combinations = (source_cells(sources, count, resolution) as u64).pow(sources as u32);
    let steps = tape
        .steps
        .iter()
        .skip(sources)
        .filter(|step| step.constant.is_none())
        .count() as u64;
    let condensing = if sources > 1 {
        1_000_000 + 5000 * count as u64
    } else {
        5000
    };
    combinations * (steps * Enclosure::STEP_COST + 120) + condensing
}

/// The law of the tape's last step, in about `count` cells.
pub(super) fn law(tape: &Tape, sources: &[&Law], count: usize, resolution: &Resolution) -> Law {
    let each = |count: usize| -> Vec<Vec<Cell>> {
        sources.iter().map(|source| source.coarse(count)).collect()
    };
    let fine = each(source_cells(sources.len(), count, resolution));
    let mut cells = Vec::new();
    if sources.len() <= 1 {
        let law = combine(tape, &fine, resolution, |value, mass| {
            cells.push(Cell { value, mass })
        });
        return Law { cells, ..law };
    }
    combine(
        tape,
        &each(ROUGH_CELLS[sources.len()]),
        resolution,
        |value, mass| cells.push(Cell { value, mass }),
    );
    let rounder = &tape.steps[tape.steps.len() - 1].rounder;
    // A fine grid is cheap, and whoever reads the law joins its cells again.
    let mut histogram = Histogram::new(grid(&cells, 2 * count, rounder, resolution), rounder.max);
    let law = combine(tape, &fine, resolution, |value, mass| {
        histogram.add(value, mass)
    });
    Law {
        cells: histogram.into_cells(),
        ..law
    }
}

/// Hands each combination's result to `take`, and gives the events of the last step.
fn combine(
    tape: &Tape,
    sources: &[Vec<Cell>],
    resolution: &Resolution,
    mut take: impl FnMut(Interval, f64),
) -> Law {
    let mut enclosure = Enclosure::new(tape);
    let root = tape.steps.len() - 1;
    // The constants follow the sources, and need evaluating once.
    let first_varying = (sources.len()..root)
        .find(|&index| tape.steps[index].constant.is_none())
        .unwrap_or(root);
    (sources.len()..first_varying).for_each(|index| enclosure.evaluate(index, &[]));

    let certainty = [Cell {
        value: Interval::EMPTY,
        mass: 1.0,
    }];
    let source = |position: usize| sources.get(position).map_or(&certainty[..], Vec::as_slice);
    let (mut law, count, innermost) = (Law::default(), sources.len(), source(0));
    for third in source(2) {
        for second in source(1) {
            enclosure.values[..count]
                .copy_from_slice(&[Interval::EMPTY, second.value, third.value][..count]);
            let mut position = 0;
            while position < innermost.len() {
                let (first, mut index) = (innermost[position], first_varying);
                enclosure.values.as_mut_slice()[0] = if count > 0 {
                    first.value
                } else {
                    enclosure.values[0]
                };
                while index <= root {
                    enclosure.evaluate(index, &[]);
                    index += 1;
                }
                let (value, mass) = (
                    enclosure.values.as_slice()[root],
                    first.mass * second.mass * third.mass,
                );
                if !value.is_finite() {
                    law.overflow
                        .add(enclosure.raises(root, Event::Overflow), mass);
                }
                if resolution.watches_smallness {
                    law.underflow
                        .add(enclosure.raises(root, Event::Underflow), mass);
                    law.subnormal
                        .add(enclosure.raises(root, Event::Subnormal), mass);
                }
                take(value, mass);
                position += 1;
            }
        }
    }
    law
}
