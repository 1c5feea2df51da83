//! Runs a generated test and reports its findings.

use super::comparison::Comparison;
use super::confirmation::confirm;
use super::decision::decide;
use super::inputs::Inputs;
use super::subject::Subject;
use super::trial::{Findings, Trial};
use super::{Call, Graph, Law, Prediction};
use std::io::{Write, stderr};
use std::panic::resume_unwind;
use std::string::ToString;
use std::{env, format, thread, vec};

/// A debug build copies large arrays often.
const STACK_BYTES: usize = 256 << 20;

/// A generated test.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// The function's name.
    pub name: &'a str,
    /// Calls the user's own function once, unless there is a reason why that cannot be written.
    pub function: Result<fn(&mut Call), &'a str>,
    /// The expressions that one call evaluates.
    pub steps: u64,
    /// The text of its [`Graph`] in the written types. There is none under `analysis = false`.
    pub written: Option<&'a str>,
    /// That of the graph that was analysed, if it is another.
    pub analysed: Option<&'a str>,
    /// The laws of its attribute.
    pub laws: &'a [Law<'a>],
    /// The inputs in order, as the index of a law and how many follow it.
    pub draws: &'a [(usize, usize)],
    /// The names of the first inputs.
    pub names: &'a [&'a str],
    /// What is to be tested.
    pub predictions: &'a [Prediction],
    /// Whether error is measured from the rounded arguments.
    pub exact_inputs: bool,
    /// Multiplies the most calls under `analysis = false`.
    pub effort: f64,
    /// Whether a broken contract fails the test, and not only a wrong analysis.
    pub is_enforced: bool,
}

impl Plan<'_> {
    /// Runs the test.
    ///
    /// # Panics
    ///
    /// If the function is not its graph, or the samples contradict the contract or the analysis.
    #[track_caller]
    pub fn run(&self) {
        let (samples, seed) = (
            setting("PROBFP_SAMPLES", 1),
            setting("PROBFP_SEED", 0).unwrap_or(0),
        );
        let findings = thread::scope(|scope| {
            match thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || self.examine(samples, seed))
            {
                Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => self.examine(samples, seed),
            }
        });
        for note in &findings.notes {
            // Unlike `eprintln!`, this is shown for a test that passes. A closed stream is no fault.
            let _ = stderr().write_all(format!("note: `{}`: {note}\n", self.name).as_bytes());
        }
        assert!(
            findings.failures.is_empty(),
            "`{}`, with PROBFP_SEED={seed}:\n  {}",
            self.name,
            findings.failures.join("\n  ")
        );
    }

    pub(super) fn examine(&self, samples: Option<u64>, seed: u64) -> Findings {
        match Inputs::new(self.laws, self.draws, seed) {
            Ok(inputs) => {
                let mut trial = Trial {
                    inputs,
                    call: Call::default(),
                    samples,
                    is_enforced: self.is_enforced,
                    findings: Findings::default(),
                };
                self.conduct(&mut trial);
                trial.findings
            }
            Err(error) => Findings {
                failures: vec![error.to_string()],
                notes: vec![],
            },
        }
    }

    fn conduct(&self, trial: &mut Trial) {
        let subject = self.function.map(Subject::new);
        let Some(written) = self.written.map(Graph::from_text) else {
            return match subject {
                Ok(subject) => decide(trial, subject, self.predictions, self.effort),
                Err(reason) => {
                    trial.object(format!("the function cannot be called, because {reason}"))
                }
            };
        };
        match subject {
            Ok(subject) => Comparison {
                graph: &written,
                subject,
                steps: self.steps,
                names: self.names,
            }
            .run(trial),
            Err(reason) => trial.findings.notes.push(format!(
                "the function is not compared with what the analysis read, because {reason}"
            )),
        }
        if trial.findings.failures.is_empty() {
            let analysed = self.analysed.map_or(written, Graph::from_text);
            confirm(trial, &analysed, self.predictions, self.exact_inputs);
        }
    }
}

/// The whole number in an environment variable.
#[track_caller]
fn setting(name: &str, least: u64) -> Option<u64> {
    let text = env::var_os(name).filter(|text| !text.is_empty())?;
    let digits = text.to_string_lossy().trim().replace('_', "");
    let scientific = || {
        digits
            .parse::<f64>()
            .ok()
            .filter(|value| value.fract() == 0.0 && (0.0..1e19).contains(value))
    };
    let value = digits
        .parse()
        .ok()
        .or_else(|| scientific().map(|value| value as u64))
        .filter(|&value| value >= least);
    assert!(
        value.is_some(),
        "{name} must be a whole number of at least {least}, but is {text:?}"
    );
    value
}
