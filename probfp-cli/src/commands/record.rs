//! `record`: runs the user's code with its annotated functions instrumented, and reports on their real arguments.

use crate::args::{RecordOptions, Selection};
use crate::discover::Discovery;
use crate::finding::Finding;
use crate::recording::{self, Data, Recorded, Rows, Store};
use crate::source::{display_line, display_path, shorten};
use crate::subject::Subject;
use crate::terminal::{self, BAD, BOLD, DIM, METHODS, Table, printable};
use crate::{Exit, figures, unusable, workspace};
use probfp_runtime::record::COUNTED_CALLS;
use probfp_syntax::{Error, Overrides};
use std::io;
use std::path::{Path, PathBuf};

pub fn record(options: &RecordOptions) -> Result<Exit, Error> {
    let selection = &options.selection_of_run();
    let store = Store::within(&workspace::target_folder(selection).map_err(unusable)?);
    let discovery = Discovery::of(selection)?;
    if discovery.subjects.is_empty() {
        return Ok(discovery.exit);
    }
    let has_succeeded = run(options, &store)?;
    let (recorded, strays) = store.read(&discovery.subjects, &selection.overrides());
    let saver = Saver {
        folder: options.output.clone().unwrap_or_else(|| store.rows()),
        in_use: files_in_use(&discovery),
        store,
    };
    let (mut exit, mut notes) = (discovery.exit, String::new());
    for (subject, recorded) in discovery.subjects.iter().zip(&recorded) {
        let Some(recorded) = recorded else {
            notes += &note(&format!(
                "`{}` is not recorded: it is no Rust function that can be read",
                subject.label
            ));
            continue;
        };
        if recorded.tally.calls == 0 {
            let reason = match recorded.recording.obstacle {
                Some(obstacle) => obstacle,
                None if recorded.tally.skipped > 0 => {
                    "its generic arguments had other types than the attribute names"
                }
                None => "it was not called, or not where probfp has its `std` feature",
            };
            notes += &note(&format!("`{}` is not recorded: {reason}", subject.label));
            continue;
        }
        let (text, is_contradicted) =
            report(subject, recorded, &saver, selection).map_err(|error| {
                unusable(format!(
                    "cannot save in {}: {error}",
                    display_path(&saver.folder)
                ))
            })?;
        terminal::print(&text)?;
        exit = exit.max(if is_contradicted {
            Exit::Failed
        } else {
            Exit::Passed
        });
    }
    if strays > 0 {
        notes += &note(
            "functions outside the selection were called too; select them with `--workspace` or `--features`",
        );
    }
    if !has_succeeded {
        notes += &note("the run failed; the calls that it made until then are recorded");
    }
    terminal::print(&notes)?;
    match recorded.iter().flatten().any(|recorded| recorded.tally.calls > 0) {
        true => Ok(exit),
        false => Err(Error {
            help: Some("generated tests are not recorded; call the functions from a test of your own, or use `cargo probfp record -- run`".into()),
            ..unusable("no call was recorded")
        }),
    }
}

/// Tells whether cargo succeeded.
fn run(options: &RecordOptions, store: &Store) -> Result<bool, Error> {
    store.clear().map_err(|error| {
        unusable(format!(
            "cannot write to {}: {error}",
            display_path(&store.journals())
        ))
    })?;
    let mut cargo = workspace::cargo_run(&options.selection, &options.cargo);
    cargo
        .env("CARGO_TARGET_DIR", store.build())
        .env("PROBFP_RECORD", store.journals());
    // The standard output is for the results.
    let status = cargo.stdout(io::stderr()).status();
    Ok(status
        .map_err(|error| unusable(format!("cannot run cargo: {error}")))?
        .success())
}

/// The data files that contracts read as they are written, whatever `--input` replaces.
fn files_in_use(discovery: &Discovery) -> Vec<PathBuf> {
    let files = discovery
        .subjects
        .iter()
        .filter_map(|subject| Some(subject.recording(&Overrides::default())?.data_files));
    files
        .flatten()
        .filter_map(|file| file.canonicalize().ok())
        .collect()
}

struct Saver {
    store: Store,
    folder: PathBuf,
    in_use: Vec<PathBuf>,
}

impl Saver {
    fn save(&self, subject: &Subject, suffix: &str, content: &[u8]) -> io::Result<PathBuf> {
        let name = format!("{}{suffix}", subject.label.replace("::", "."));
        let is_safe = |character: char| character.is_alphanumeric() || "._".contains(character);
        let words: Vec<&str> = name
            .split(|character| !is_safe(character))
            .filter(|word| !word.is_empty())
            .collect();
        self.store
            .save(&self.folder, &words.join("-"), content, &self.in_use)
    }
}

/// As the function's attribute would name the file.
fn from_package(subject: &Subject, file: &Path) -> String {
    let manifest = workspace::manifest_around(&subject.location.file).unwrap_or_default();
    let relative = manifest
        .parent()
        .and_then(|package| file.strip_prefix(package).ok());
    relative.unwrap_or(file).display().to_string()
}

fn note(text: &str) -> String {
    format!("{DIM}note:{DIM:#} {}\n", printable(text))
}

fn to_paste(items: &[String]) -> String {
    items
        .iter()
        .map(|item| format!("    {BOLD}{},{BOLD:#}\n", printable(item)))
        .collect()
}

/// One function's part of the results, and whether its data contradict a law.
fn report(
    subject: &Subject,
    recorded: &Recorded,
    saver: &Saver,
    selection: &Selection,
) -> io::Result<(String, bool)> {
    let (data, alpha, calls) = (
        recorded.data(),
        recorded.recording.alpha,
        recorded.tally.calls,
    );
    let mut text = format!(
        "{BOLD}{}{BOLD:#} {DIM}{}{DIM:#}: {}{} call{}\n\n{}\n",
        printable(&subject.label),
        printable(&display_line(&subject.location)),
        if calls > COUNTED_CALLS { "about " } else { "" },
        figures::count(calls as usize),
        if calls == 1 { "" } else { "s" },
        table(&data, alpha),
    );
    let contradictions: Vec<String> = data
        .iter()
        .flat_map(|data| recording::contradictions(data, alpha))
        .collect();
    for contradiction in &contradictions {
        text += &format!("{BAD}contradiction:{BAD:#} {}\n", printable(contradiction));
    }
    text += if contradictions.is_empty() { "" } else { "\n" };
    let rows = Rows::of(recorded);
    if let Some(rows) = &rows {
        let file = saver.save(subject, "", &rows.npy()?)?;
        let mut overrides = selection.overrides();
        overrides.inputs = rows.items(&file.display().to_string());
        text += &format!(
            "{} rows are in {}. On them:\n\n{}\nTo draw those rows:\n\n{}\n",
            figures::count(rows.calls.len()),
            printable(&display_path(&file)),
            verdict(&Finding::of(subject, &overrides)),
            to_paste(&rows.items(&from_package(subject, &file))),
        );
    }
    let fitted = recording::fitted_items(recorded, &data, |name, values| {
        let mut content = Vec::new();
        probfp_data::write_npy(&mut content, values.len(), values)?;
        saver
            .save(subject, &format!(".{name}"), &content)
            .map(|file| from_package(subject, &file))
    })?;
    text += &format!(
        "Fitted laws, which err on the heavy side:\n\n{}\n",
        to_paste(&fitted)
    );
    text.extend(
        caveats(recorded, &data, rows.map_or(0, |rows| rows.calls.len()))
            .iter()
            .map(|caveat| note(caveat)),
    );
    Ok((text + "\n", !contradictions.is_empty()))
}

fn table(data: &[Data], alpha: f64) -> Table {
    let heading = format!("its {} range", figures::percent(1.0 - alpha));
    let mut table = Table::with_headings(&[
        "parameter",
        "all values",
        "middle 99%",
        "declared law",
        &heading,
    ]);
    for data in data {
        let all = Some((data.extremes.least, data.extremes.greatest))
            .filter(|(least, greatest)| least <= greatest);
        let declared = data
            .common_law()
            .map(|declared| recording::declared_range(declared, alpha));
        let [all, middle, declared] = [all, data.sample.central_range(0.01), declared]
            .map(|ends| ends.map_or("–".into(), figures::range));
        let law = data
            .declared
            .first()
            .map_or("–".into(), |declared| shorten(&declared.text, 48));
        table.push([
            data.name.into(),
            all.into(),
            middle.into(),
            law.into(),
            declared.into(),
        ]);
    }
    table
}

fn verdict(finding: &Finding) -> String {
    match &finding.result {
        Ok(analysis) => {
            let problems = analysis.survey.outcome.problems.iter().map(|problem| {
                let place = display_line(analysis.kernel.blame(problem.blame).written());
                format!("{}: {}\n", printable(&place), printable(&problem.headline))
            });
            let table = terminal::summary_table("function", &[(&finding.subject.label, finding)]);
            format!(
                "{table}{DIM}{METHODS}{DIM:#}\n{}",
                problems.collect::<String>()
            )
        }
        Err(error) => format!("there is no verdict: {}\n", printable(&error.message)),
    }
}

/// What the sample does not show, or does not hold.
fn caveats(recorded: &Recorded, data: &[Data], rows: usize) -> Vec<String> {
    let (tally, sampled) = (&recorded.tally, recorded.calls.len());
    // An event of probability 3 / n is missed by n calls once in twenty times.
    let unseen = |calls: usize| figures::bound((3.0 / calls as f64).min(1.0));
    let mut caveats = vec![format!(
        "{} calls can miss whatever has a probability under {}, so past their extremes a fitted tail is a guess",
        figures::count(tally.calls as usize),
        unseen(tally.calls as usize),
    )];
    if rows > 0 && (rows as u64) < tally.calls {
        caveats.push(format!(
            "the verdict on the rows can miss whatever has a probability under {}",
            unseen(rows)
        ));
    }
    if data
        .iter()
        .filter(|data| !data.is_fixed)
        .map(|data| data.extremes.widest)
        .sum::<u64>()
        > 1
    {
        caveats.push(
            "fitted laws are independent, whereas the rows keep how the numbers go together".into(),
        );
    }
    if rows < sampled {
        caveats.push(format!(
            "{} of {} sampled calls are in no row: they have a NaN, or lists of other lengths",
            figures::count(sampled - rows),
            figures::count(sampled)
        ));
    }
    if tally.skipped > 0 {
        caveats.push(format!(
            "{} more calls had other generic types than the attribute names",
            figures::count(tally.skipped as usize)
        ));
    }
    let left_out = recorded.recording.layout.left_out.iter();
    caveats.extend(left_out.map(|(name, reason)| format!("`{name}` is not recorded: {reason}")));
    caveats
}
