//! What the parts of a test share: its draws, its size and its findings.

use super::Call;
use super::inputs::Inputs;
use std::string::String;
use std::vec::Vec;

/// The nanoseconds that each part of a test aims to take, unoptimised.
pub const BUDGET: u64 = 300_000_000;

const FEWEST_SAMPLES: u64 = 4;
const MOST_SAMPLES: u64 = 200_000;

pub struct Trial<'a> {
    pub inputs: Inputs<'a>,
    pub call: Call,
    /// The number of calls, if the user has chosen it.
    pub samples: Option<u64>,
    /// Whether a broken contract fails the test, and not only a wrong analysis.
    pub is_enforced: bool,
    pub findings: Findings,
}

/// What a test has to say.
#[derive(Debug, Default)]
pub struct Findings {
    pub failures: Vec<String>,
    pub notes: Vec<String>,
}

impl Trial<'_> {
    /// How many calls to make, if each takes `cost` nanoseconds after its draws.
    pub fn affordable(&self, cost: u64) -> u64 {
        let fitting = BUDGET / (self.inputs.cost() + cost);
        self.samples
            .unwrap_or(fitting.clamp(FEWEST_SAMPLES, MOST_SAMPLES))
    }

    /// Draws the next call. False if a draw is too large or too small to be an `f64`.
    pub fn draw(&mut self) -> bool {
        self.inputs.draw(&mut self.call.draws)
    }

    /// Reports that the contract is not shown to hold.
    pub fn object(&mut self, finding: String) {
        match self.is_enforced {
            true => self.findings.failures.push(finding),
            false => self.findings.notes.push(finding),
        }
    }
}
