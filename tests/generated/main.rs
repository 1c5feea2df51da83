//! Seeded programs, with rustc as the judge: each must match its graph bit for bit, or be refused.
//!
//! `PROBFP_PROGRAMS=5000` makes more of them, and `PROBFP_SEED` others. With `--nocapture` the
//! test shows what was refused, and why.

mod compiler;
mod dice;
mod judge;
mod program;
mod topics;
mod written;

use judge::Verdict;
use program::Program;
use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

/// How many programs rustc compiles at once.
const BATCH: u64 = 500;
/// A reader that refused everything would misread nothing.
const MOST_REFUSED: f64 = 0.2;
/// Some programs are ambiguous or break a rule of privacy, and rustc weeds them out.
const MOST_INVALID: f64 = 0.1;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

#[derive(Default)]
struct Counts {
    matched: usize,
    refused: usize,
    misread: usize,
    invalid: usize,
}

impl Counts {
    fn add(&mut self, verdict: Option<&Verdict>) {
        *match verdict {
            Some(Verdict::Matched) => &mut self.matched,
            Some(Verdict::Refused(_)) => &mut self.refused,
            Some(Verdict::Misread(_)) => &mut self.misread,
            None => &mut self.invalid,
        } += 1;
    }

    fn print(&self, label: &str) {
        let Self {
            matched,
            refused,
            misread,
            invalid,
        } = self;
        println!("{label:24} {matched:8} {refused:8} {misread:8} {invalid:8}");
    }
}

#[derive(Default)]
struct Report {
    total: Counts,
    by_topic: BTreeMap<&'static str, Counts>,
    /// The programs that were refused for each reason.
    refusals: BTreeMap<String, Vec<u64>>,
    misreadings: Vec<String>,
}

impl Report {
    /// There is no verdict on a program that rustc rejects.
    fn add(&mut self, program: &Program, file: &Path, verdict: Option<Verdict>) {
        self.total.add(verdict.as_ref());
        for topic in &program.topics {
            self.by_topic
                .entry(topic)
                .or_default()
                .add(verdict.as_ref());
        }
        match verdict {
            Some(Verdict::Refused(reason)) => self
                .refusals
                .entry(reason)
                .or_default()
                .push(program.number),
            Some(Verdict::Misread(how)) => {
                self.misreadings
                    .push(format!("{} {:?}: {how}", file.display(), program.topics))
            }
            _ => {}
        }
    }

    fn print(&self) {
        let mut refusals = Vec::from_iter(&self.refusals);
        refusals.sort_by_key(|(_, programs)| programs.len());
        for (reason, programs) in refusals {
            println!("{:5} like p{}.rs: {reason}", programs.len(), programs[0]);
        }
        println!("{:24}  matched  refused  misread  invalid", "programs with");
        self.by_topic
            .iter()
            .for_each(|(topic, counts)| counts.print(topic));
        self.total.print("all");
    }
}

#[test]
fn each_program_matches_its_graph_or_is_refused() {
    let (count, seed) = (setting("PROBFP_PROGRAMS", BATCH), setting("PROBFP_SEED", 0));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    fs::create_dir_all(&folder).unwrap();
    let calls = program::calls(seed);
    let mut report = Report::default();
    for start in (0..count).step_by(BATCH as usize) {
        let numbers = start..count.min(start + BATCH);
        let programs: Vec<Program> = numbers.map(|number| Program::new(seed, number)).collect();
        let results = compiler::run(&folder.join("batch"), &programs, &calls);
        for program in &programs {
            let file = folder.join(format!("p{}.rs", program.number));
            fs::write(&file, program.as_crate()).unwrap();
            let results = results.get(&program.number);
            report.add(
                program,
                &file,
                results.map(|results| judge::judge(&file, &calls, results)),
            );
        }
    }

    report.print();
    let Counts {
        refused, invalid, ..
    } = report.total;
    let refusal_rate = refused as f64 / (count as usize - invalid) as f64;
    println!(
        "{:.1}% of the valid programs in {} are refused",
        100.0 * refusal_rate,
        folder.display()
    );
    assert!(
        report.misreadings.is_empty(),
        "{}",
        report.misreadings.join("\n")
    );
    assert!(invalid as f64 <= MOST_INVALID * count as f64);
    assert!(refusal_rate <= MOST_REFUSED);
}
