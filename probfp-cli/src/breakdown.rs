//! The figures of a function by operation and by source line.

use crate::source::Source;
use crate::subject::{Kernel, Subject};
use probfp_core::{Cause, Kind, Node, Profile, Site, Survey};
use probfp_runtime::Rounding;
use probfp_syntax::{Location, Origin};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

/// What happens at an operation, or on a line.
#[derive(Clone, Copy, Default)]
pub struct Figures {
    /// For a line, the range of the value that it computes last.
    pub range: Option<(f64, f64)>,
    pub overflow: f64,
    pub underflow: f64,
    /// The part in the result's rounding error.
    pub share: f64,
}

/// An operation, literal or parameter.
pub struct Operation {
    pub origin: Origin,
    pub figures: Figures,
    pub cause: Option<Cause>,
    role: Role,
}

/// How well an operation's range stands for its line, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Condition,
    Literal,
    Parameter,
    Value,
}

pub struct Line {
    pub number: usize,
    pub text: String,
    pub figures: Figures,
}

/// Lines of one file: the whole function, or the lines of its helpers that compute something.
pub struct Listing {
    pub file: PathBuf,
    pub lines: Vec<Line>,
}

pub struct Breakdown {
    /// In order of first appearance.
    pub operations: Vec<Operation>,
    /// The function comes first.
    pub listings: Vec<Listing>,
}

impl Breakdown {
    pub fn new(subject: &Subject, kernel: &Kernel, survey: &Survey, profile: &Profile) -> Self {
        let operations = operations(kernel, survey, profile);
        let listings = listings(&subject.extent, &operations, survey);
        Self {
            operations,
            listings,
        }
    }

    /// The operations that overflow, underflow or add to the error, worst first.
    pub fn notable(&self, most: usize) -> Vec<&Operation> {
        /// A smaller share of the error is not worth a row.
        const LEAST_SHARE: f64 = 0.01;
        let key = |operation: &Operation| {
            let Figures {
                overflow,
                underflow,
                share,
                ..
            } = operation.figures;
            [
                overflow,
                if share < LEAST_SHARE { 0.0 } else { share },
                underflow,
            ]
        };
        let mut notable: Vec<&Operation> = self
            .operations
            .iter()
            .filter(|operation| key(operation) != [0.0; 3])
            .collect();
        notable.sort_by_key(|operation| std::cmp::Reverse(key(operation).map(f64::to_bits)));
        notable.truncate(most);
        notable
    }
}

fn role(node: &Node) -> Role {
    match node.kind {
        Kind::Input(_) => Role::Parameter,
        Kind::Literal(_) => Role::Literal,
        Kind::Apply(op, _) if op.rounding() == Rounding::Logical => Role::Condition,
        Kind::Apply(..) => Role::Value,
    }
}

fn operations(kernel: &Kernel, survey: &Survey, profile: &Profile) -> Vec<Operation> {
    let roles: HashMap<Site, Role> = kernel
        .program()
        .nodes
        .iter()
        .map(|node| (node.site, role(node)))
        .collect();
    let shares = survey.error.iter().flat_map(|error| &error.shares);
    let shares: HashMap<Site, _> = shares.map(|share| (share.site, share)).collect();
    // The simulation says where calls overflow, and the analysis says better how often.
    let correction =
        Some(survey.overflow.estimate * profile.samples.len() as f64 / profile.overflowed as f64)
            .filter(|ratio| ratio.is_normal() && survey.overflow.is_known())
            .unwrap_or(1.0);
    let operations = profile.sites.iter().map(|site| {
        let (role, share) = (
            roles.get(&site.site).copied().unwrap_or(Role::Value),
            shares.get(&site.site),
        );
        let figures = Figures {
            range: site.range.filter(|_| role != Role::Condition),
            overflow: correction * site.overflow,
            underflow: site.underflow,
            share: share.map_or(0.0, |share| share.fraction),
        };
        Operation {
            origin: kernel.site(site.site).clone(),
            figures,
            cause: share.map(|share| share.cause),
            role,
        }
    });
    operations.collect()
}

/// An operation in a helper counts on its own line and on that of the call.
fn listings(extent: &Location, operations: &[Operation], survey: &Survey) -> Vec<Listing> {
    let own = (extent.start.line..=extent.end.line)
        .map(|number| ((extent.file.as_path(), number), Vec::new()));
    let mut lines: BTreeMap<(&Path, usize), Vec<&Operation>> = own.collect();
    for operation in operations {
        let places = [&operation.origin.local, operation.origin.written()];
        let [local, written] = places.map(|place| (place.file.as_path(), place.start.line));
        for key in [local]
            .into_iter()
            .chain((written != local).then_some(written))
        {
            lines.entry(key).or_default().push(operation);
        }
    }
    let mut listings: BTreeMap<(bool, &Path), Vec<Line>> = BTreeMap::new();
    for ((file, number), operations) in lines {
        let Ok(source) = Source::open(file) else {
            continue;
        };
        let is_elsewhere =
            file != extent.file || !(extent.start.line..=extent.end.line).contains(&number);
        let line = Line {
            number,
            text: source.line(number).to_owned(),
            figures: combine(&operations, survey),
        };
        listings.entry((is_elsewhere, file)).or_default().push(line);
    }
    listings
        .into_iter()
        .map(|((_, file), lines)| Listing {
            file: file.to_owned(),
            lines,
        })
        .collect()
}

fn combine(operations: &[&Operation], survey: &Survey) -> Figures {
    let last = operations.iter().max_by_key(|operation| operation.role);
    let is_shown = |operation: &&&Operation| {
        last.is_some_and(|last| match last.role {
            Role::Value => operation.origin.written() == last.origin.written(),
            role => operation.role == role,
        })
    };
    let ranges = operations
        .iter()
        .filter(is_shown)
        .filter_map(|operation| operation.figures.range);
    // Two operations may overflow in one call, so their sum can pass the whole function's figure.
    let total = |part: fn(&Figures) -> f64, whole: f64| {
        let parts = operations.iter().map(|operation| part(&operation.figures));
        parts.clone().sum::<f64>().min(parts.fold(whole, f64::max))
    };
    Figures {
        range: ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))),
        overflow: total(|figures| figures.overflow, survey.overflow.estimate),
        underflow: total(|figures| figures.underflow, survey.underflow.estimate),
        share: total(|figures| figures.share, 1.0),
    }
}
