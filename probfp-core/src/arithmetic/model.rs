//! A program, prepared once for all methods.

use crate::arithmetic::marginal::{Marginal, TINY_MASS};
use crate::arithmetic::trace::Trace;
use crate::program::step::{Action, Event, Step};
use crate::program::tape::Tape;
use crate::{Program, Question};
use probfp_runtime::Sampler;
use std::any::Any;
use std::sync::{Arc, OnceLock};

/// How many earlier marginals an input's is compared with.
const MARGINAL_LOOKBACK: usize = 32;

/// What the methods share.
pub(crate) struct Model<'a> {
    pub program: &'a Program,
    pub tape: Tape,
    /// The step of each component of the result.
    pub outputs: Vec<usize>,
    /// The distinct pairs of law and format among the inputs.
    pub marginals: Vec<Marginal>,
    /// Each input's entry in `marginals`.
    pub marginal_of: Vec<usize>,
    /// The inputs of each table whose rows are drawn whole.
    pub tables: Vec<Vec<usize>>,
    /// Whether error is measured from the rounded inputs.
    pub exact_inputs: bool,
    samplers: OnceLock<Vec<Sampler>>,
    derived: Link,
}

/// Something that follows from a model alone, and is worth finding only once. The model keeps it
/// without knowing what it is, and so depends on none of its users.
pub(crate) trait Derived: Any + Send + Sync {
    fn derive(model: &Model) -> Self;
}

/// A list that grows behind a shared reference.
#[derive(Default)]
struct Link(OnceLock<(Box<dyn Any + Send + Sync>, Box<Link>)>);

impl<'a> Model<'a> {
    pub fn new(program: &'a Program, exact_inputs: bool) -> Self {
        let tape = Tape::new(&program.nodes, &program.inputs, program.flushes);
        let mut marginals: Vec<Marginal> = Vec::new();
        let mut marginal_of = vec![0; program.inputs.len()];
        for step in &tape.steps {
            let Action::Draw(input) = step.action else {
                continue;
            };
            let law = &program.inputs[input].law;
            let is_same = |known: &Marginal| {
                known.rounder.format == step.rounder.format
                    && (Arc::ptr_eq(&known.law, law) || known.law == *law)
            };
            let back = marginals
                .iter()
                .rev()
                .take(MARGINAL_LOOKBACK)
                .position(is_same)
                .unwrap_or_else(|| {
                    marginals.push(Marginal {
                        law: Arc::clone(law),
                        rounder: step.rounder,
                        is_whole: step.is_whole,
                    });
                    0
                });
            marginal_of[input] = marginals.len() - 1 - back;
        }
        Self {
            program,
            tape,
            outputs: program
                .outputs
                .iter()
                .map(|output| output.node.index())
                .collect(),
            marginals,
            marginal_of,
            tables: tables(program),
            exact_inputs,
            samplers: OnceLock::new(),
            derived: Link::default(),
        }
    }

    pub fn marginal(&self, input: usize) -> &Marginal {
        &self.marginals[self.marginal_of[input]]
    }

    pub fn sampler(&self, input: usize) -> &Sampler {
        let samplers = self
            .samplers
            .get_or_init(|| self.marginals.iter().map(|m| m.law.sampler()).collect());
        &samplers[self.marginal_of[input]]
    }

    /// The model's `T`, which is derived on first use.
    pub fn derived<T: Derived>(&self) -> &T {
        let (mut link, mut fresh) = (&self.derived, None);
        loop {
            // Deriving may lengthen the list, so it is done before the end is locked.
            if link.0.get().is_none() && fresh.is_none() {
                fresh = Some(T::derive(self));
            }
            let (entry, next) = link.0.get_or_init(|| {
                let value = fresh.take().unwrap_or_else(|| T::derive(self));
                (Box::new(value), Box::default())
            });
            match entry.downcast_ref() {
                Some(value) => return value,
                None => link = next,
            }
        }
    }

    /// Whether the program's assumption holds in a call.
    pub fn admits(&self, trace: &Trace) -> bool {
        self.program
            .assumption
            .is_none_or(|node| trace.values[node.index()] != 0.0)
    }

    /// Whether the graph describes a call.
    pub fn describes(&self, trace: &Trace) -> bool {
        let unread = self.program.unread;
        unread.is_none_or(|node| trace.values[node.index()] == 0.0)
    }

    /// Each draw that can raise `event` beyond the range of `f64`, where no arithmetic sees it, with
    /// its step and the probability that it does.
    pub fn unseen_draws(&self, event: Event) -> Vec<(usize, f64)> {
        let of_law = |Marginal { law, .. }: &Marginal| match event {
            Event::Underflow => law.too_small(),
            Event::Subnormal => None,
            // Elsewhere an infinite draw stands for these.
            Event::Overflow => law.has_infinity().then(|| law.too_large())?,
        };
        let masses: Vec<Option<f64>> = self.marginals.iter().map(of_law).collect();
        if masses.iter().all(Option::is_none) {
            return Vec::new();
        }
        let of_step = |(index, step): (usize, &Step)| match step.action {
            Action::Draw(input) if step.has_events => {
                Some((index, masses[self.marginal_of[input]]?.max(TINY_MASS)))
            }
            _ => None,
        };
        self.tape
            .steps
            .iter()
            .enumerate()
            .filter_map(of_step)
            .collect()
    }

    /// The values of a table's input, row by row.
    pub fn column(&self, input: usize) -> &[f64] {
        self.program.inputs[input]
            .row
            .as_ref()
            .map_or(&[], |row| &row.values)
    }

    /// The sets of steps that a question is about. Its event, for one set, is that it happens at
    /// any of those steps, and its probability is that of the worst set.
    pub fn targets(&self, question: Question) -> Vec<Vec<usize>> {
        match question {
            Question::Overflow | Question::Underflow | Question::Subnormal => {
                vec![(0..self.tape.steps.len()).collect()]
            }
            Question::Nan => vec![self.outputs.clone()],
            // The unread calls may have results where the graph has none.
            _ if self.outputs.is_empty() => vec![Vec::new()],
            _ => self.outputs.iter().map(|&output| vec![output]).collect(),
        }
    }
}

fn tables(program: &Program) -> Vec<Vec<usize>> {
    let mut tables = std::collections::BTreeMap::<u32, Vec<usize>>::new();
    for (index, input) in program.inputs.iter().enumerate() {
        if let Some(row) = &input.row {
            tables.entry(row.table).or_default().push(index);
        }
    }
    tables.into_values().collect()
}

impl Question {
    /// The operations' event that this asks about, if it is not about the result.
    pub(crate) fn event(self) -> Option<Event> {
        match self {
            Self::Overflow => Some(Event::Overflow),
            Self::Underflow => Some(Event::Underflow),
            Self::Subnormal => Some(Event::Subnormal),
            _ => None,
        }
    }

    pub(crate) fn is_about_smallness(self) -> bool {
        matches!(self, Self::Underflow | Self::Subnormal)
    }

    pub(crate) fn is_about_error(self) -> bool {
        matches!(self, Self::Error(_) | Self::RelativeError(_))
    }
}
