//! `report`: writes the HTML page, and never over anything but a page.

use crate::args::ReportOptions;
use crate::discover::Discovery;
use crate::finding::{self, Finding};
use crate::recording::Store;
use crate::source::display_path;
use crate::{Exit, html, jobs, terminal, unusable, workspace};
use probfp_syntax::Error;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

pub fn report(options: &ReportOptions) -> Result<Exit, Error> {
    let (selection, output) = (&options.selection, options.output.as_path());
    let is_stdout = output == Path::new("-");
    if !is_stdout && !is_replaceable(output) {
        return Err(refusal(output, "it exists and is not an HTML page"));
    }
    let discovery = Discovery::of(selection)?;
    if discovery.subjects.is_empty() {
        return Ok(discovery.exit);
    }
    let overrides = selection.overrides();
    let store = workspace::target_folder(selection).map(|target| Store::within(&target));
    let recorded = store
        .ok()
        .filter(Store::has_journals)
        .map_or(Vec::new(), |store| {
            store.read(&discovery.subjects, &overrides).0
        });
    let numbered: Vec<_> = discovery.subjects.iter().enumerate().collect();
    let results = jobs::map(&numbered, selection, |&(index, subject)| {
        let finding = Finding::of(subject, &overrides);
        (
            html::section(
                index,
                &finding,
                recorded.get(index).and_then(Option::as_ref),
            ),
            finding,
        )
    });
    let (sections, findings): (Vec<String>, Vec<Finding>) = results.into_iter().unzip();
    let page = html::page(&findings, &sections, &overrides);
    if is_stdout {
        terminal::print(&page)?;
    } else {
        write(output, &page).map_err(|error| refusal(output, error))?;
        if !selection.quiet {
            terminal::announce(
                "Wrote",
                &format!("{} ({})", display_path(output), finding::tally(&findings)),
            );
        }
    }
    Ok(discovery.exit.max(finding::usability(&findings)))
}

fn refusal(output: &Path, reason: impl std::fmt::Display) -> Error {
    let help = Some("choose another file with `-o FILE`".into());
    Error {
        help,
        ..unusable(format!(
            "cannot write the report to {}: {reason}",
            display_path(output)
        ))
    }
}

/// The content decides, so that no source or data file is lost under any name or link.
fn is_replaceable(path: &Path) -> bool {
    let mut start = Vec::new();
    if path.is_file()
        && fs::File::open(path)
            .and_then(|file| file.take(64).read_to_end(&mut start))
            .is_err()
    {
        return false;
    }
    let start = start.trim_ascii_start().to_ascii_lowercase();
    !path.is_dir()
        && (start.is_empty() || start.starts_with(b"<!doctype html") || start.starts_with(b"<html"))
}

fn write(path: &Path, page: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, page)
}
