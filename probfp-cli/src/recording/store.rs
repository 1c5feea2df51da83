//! The folder that `record` keeps within the target folder, and the files that it saves.

use super::Recorded;
use crate::subject::Subject;
use probfp_runtime::record::{Journal, Sample, Tally};
use probfp_syntax::{Overrides, Recording};
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct Store(PathBuf);

impl Store {
    pub fn within(target: &Path) -> Self {
        Self(target.join("probfp"))
    }

    /// The target folder of the instrumented build.
    pub fn build(&self) -> PathBuf {
        self.0.join("build")
    }

    /// Where the processes of the last run wrote.
    pub fn journals(&self) -> PathBuf {
        self.0.join("journals")
    }

    /// Where rows are saved, unless the user names a folder.
    pub fn rows(&self) -> PathBuf {
        self.0.join("recorded")
    }

    /// Forgets the last run.
    pub fn clear(&self) -> io::Result<()> {
        fs::create_dir_all(self.journals())?;
        self.journal_files().try_for_each(fs::remove_file)
    }

    fn journal_files(&self) -> impl Iterator<Item = PathBuf> {
        let paths = fs::read_dir(self.journals())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        paths.filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "journal")
        })
    }

    /// Whether a run has left any journal.
    pub fn has_journals(&self) -> bool {
        self.journal_files().next().is_some()
    }

    /// The calls of each subject in the last run, unless it cannot be read; and the count of the
    /// journals that are of none of them.
    pub fn read(
        &self,
        subjects: &[Subject],
        overrides: &Overrides,
    ) -> (Vec<Option<Recorded>>, usize) {
        let recordings: Vec<_> = subjects
            .iter()
            .map(|subject| subject.recording(overrides))
            .collect();
        let identity = |(subject, recording): (&Subject, &Option<Recording>)| {
            Some(
                recording
                    .as_ref()?
                    .identity(&subject.location.file, subject.location.start.line),
            )
        };
        let identities: Vec<String> = subjects
            .iter()
            .zip(&recordings)
            .map(|pair| identity(pair).unwrap_or_default())
            .collect();
        let series = recordings.iter().map(|recording| {
            recording
                .as_ref()
                .map_or(0, |recording| recording.layout.series.len())
        });
        let mut merged: Vec<_> = series
            .map(|series| (Tally::new(series), Sample::default()))
            .collect();
        let mut strays = 0;
        for path in self.journal_files() {
            let owners = Journal::open(&path)
                .map_or(Vec::new(), |journal| owners(&journal.function, &identities));
            strays += usize::from(owners.is_empty());
            for (owner, journal) in owners
                .into_iter()
                .filter_map(|owner| Some((owner, Journal::open(&path).ok()?)))
            {
                let (tally, sample) = &mut merged[owner];
                tally.merge(&journal.tally);
                for (ticket, call) in journal.calls() {
                    sample.offer(ticket, call.values.len(), call);
                }
            }
        }
        let recorded = recordings
            .into_iter()
            .zip(merged)
            .map(|(recording, (tally, sample))| {
                Some(Recorded {
                    recording: recording?,
                    tally,
                    calls: sample.into_calls().collect(),
                })
            });
        (recorded.collect(), strays)
    }

    /// Saves `NAME.npy`, or else `NAME-2.npy` and so on. It replaces only what it has saved itself, and
    /// of that nothing that is `in_use`.
    pub fn save(
        &self,
        folder: &Path,
        name: &str,
        content: &[u8],
        in_use: &[PathBuf],
    ) -> io::Result<PathBuf> {
        let ledger = self.0.join("saved");
        let saved = fs::read_to_string(&ledger).unwrap_or_default();
        fs::create_dir_all(folder)?;
        let folder = folder.canonicalize()?;
        let is_free = |path: &PathBuf| match path.symlink_metadata() {
            Ok(found) => {
                let is_own =
                    |old: Vec<u8>| saved.lines().any(|line| line == fingerprint(path, &old));
                found.is_file()
                    && !in_use.contains(path)
                    && fs::read(path).is_ok_and(is_own)
                    && fs::remove_file(path).is_ok()
            }
            Err(_) => true,
        };
        let numbered = (2..).map(|number| format!("{name}-{number}"));
        let mut paths = std::iter::once(name.to_owned())
            .chain(numbered)
            .map(|stem| folder.join(stem + ".npy"));
        let path = paths.find(is_free).unwrap_or_default();
        File::create_new(&path)?.write_all(content)?;
        writeln!(
            File::options().create(true).append(true).open(ledger)?,
            "{}",
            fingerprint(&path, content)
        )?;
        Ok(path)
    }
}

fn fingerprint(path: &Path, content: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    (path, content).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// The functions that a journal is of. An identity ends with a line, which an edit may have moved.
fn owners(journal: &str, identities: &[String]) -> Vec<usize> {
    let without_line = |identity: &str| identity.rsplit_once(':').map(|(rest, _)| rest.to_owned());
    let is_exact = identities.iter().any(|identity| identity == journal);
    let is_owner = |&index: &usize| match is_exact {
        true => identities[index] == journal,
        false => without_line(&identities[index]) == without_line(journal),
    };
    (0..identities.len()).filter(is_owner).collect()
}
