//! Finds the functions and cores that the command line selects.

use crate::args::{BuildOptions, Selection};
use crate::source::{Source, display_path};
use crate::subject::{Subject, split_input};
use crate::{Exit, fpcore, terminal, unusable, workspace};
use probfp_cargo::Crate;
use probfp_syntax::Error;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What was found.
pub struct Discovery {
    /// In the order of the paths, then of the source.
    pub subjects: Vec<Subject>,
    /// Unusable if a file could not be read. That is reported, and spares the other files.
    pub exit: Exit,
    /// Those that gave subjects. A file may be named twice, or be a module of two crates.
    files: BTreeSet<PathBuf>,
    build: BuildOptions,
    /// The crates of the packages around the named files, by manifest.
    packages: BTreeMap<PathBuf, Vec<Arc<Crate>>>,
}

impl Discovery {
    /// Everything that is selected.
    pub fn of(selection: &Selection) -> Result<Self, Error> {
        let mut this = Self {
            subjects: Vec::new(),
            exit: Exit::Passed,
            files: BTreeSet::new(),
            build: selection.build.clone(),
            packages: BTreeMap::new(),
        };
        if selection.paths.is_empty() {
            this.add_packages(selection)?;
        }
        for path in &selection.paths {
            if path.is_dir() {
                this.add_folder(path)
            } else {
                this.add_file(path)
            }
        }
        if this.subjects.is_empty() && this.exit == Exit::Passed {
            terminal::complain(&Error {
                help: Some(
                    "give a function its inputs with `#[prob_range(x ~ normal(0, 1))]`".into(),
                ),
                ..unusable("found no `#[prob_range]` function and no FPCore")
            });
            this.exit = Exit::Unusable;
        }
        this.distinguish_labels();
        this.check_inputs(selection)?;
        Ok(this)
    }

    /// What is selected and has this name.
    pub fn named(name: &str, selection: &Selection) -> Result<Self, Error> {
        const LISTED: usize = 20;
        let mut this = Self::of(selection)?;
        if this.subjects.is_empty() || this.subjects.iter().any(|subject| subject.is_called(name)) {
            this.subjects.retain(|subject| subject.is_called(name));
            return this.check_inputs(selection).map(|()| this);
        }
        let mut labels: Vec<&str> = this
            .subjects
            .iter()
            .map(|subject| subject.label.as_str())
            .collect();
        labels.sort_by_key(|label| strsim::damerau_levenshtein(label, name));
        labels.truncate(LISTED);
        let help = Some(format!("the nearest names are `{}`", labels.join("`, `")));
        Err(Error {
            help,
            ..unusable(format!("found no function called `{name}`"))
        })
    }

    /// Without feature flags, a file that the default features leave out is read with all of them.
    fn add_packages(&mut self, selection: &Selection) -> Result<(), Error> {
        let (crates, build) = (
            workspace::crates(selection, &selection.build)?,
            &selection.build,
        );
        crates
            .iter()
            .for_each(|krate| self.add(probfp_syntax::find_in_crate(krate)));
        let is_missed = |file: PathBuf| {
            !file
                .canonicalize()
                .is_ok_and(|file| self.files.contains(&file))
                && Source::open(&file).is_ok_and(|source| source.text.contains("prob_range("))
        };
        if build.features.is_empty()
            && !build.all_features
            && !build.no_default_features
            && crates.iter().flat_map(|krate| krate.files()).any(is_missed)
        {
            for krate in workspace::crates(
                selection,
                &BuildOptions {
                    all_features: true,
                    ..build.clone()
                },
            )? {
                self.add(probfp_syntax::find_in_crate(&krate).or(Ok(Vec::new())));
            }
        }
        Ok(())
    }

    fn add(&mut self, found: Result<Vec<impl Into<Subject>>, Error>) {
        let mut found: Vec<Subject> = match found {
            Ok(found) => found.into_iter().map(Into::into).collect(),
            Err(error) => return self.refuse(&error),
        };
        let file_of = |subject: &Subject| {
            let file = &subject.location.file;
            file.canonicalize().unwrap_or_else(|_| file.clone())
        };
        found.retain(|subject| !self.files.contains(&file_of(subject)));
        self.files.extend(found.iter().map(file_of));
        self.subjects.extend(found);
    }

    fn refuse(&mut self, error: &Error) {
        terminal::complain(error);
        self.exit = Exit::Unusable;
    }

    fn add_file(&mut self, path: &Path) {
        match Source::open(path) {
            Err(reason) => self.refuse(&unreadable(path, reason)),
            Ok(_) if has_extension(path, "rs") => {
                let roots = self.crates_around(path);
                self.add(roots.and_then(|roots| probfp_syntax::find_in_file(path, &roots)));
            }
            Ok(source) if has_extension(path, "fpcore") || source.text.contains("(FPCore") => {
                self.add(fpcore::parse(path, &source.text));
            }
            Ok(_) => self.refuse(&unreadable(path, "it is neither a .rs file nor FPCore")),
        }
    }

    fn crates_around(&mut self, file: &Path) -> Result<Vec<Arc<Crate>>, Error> {
        let crates = match workspace::manifest_around(file).map(|path| self.packages.entry(path)) {
            Some(Entry::Occupied(known)) => known.get().clone(),
            Some(Entry::Vacant(new)) => {
                let crates = workspace::crates_of(new.key(), &self.build)?;
                new.insert(crates).clone()
            }
            None => Vec::new(),
        };
        if crates.is_empty() && self.build != BuildOptions::default() {
            return Err(unreadable(file, "cargo's flags need a package around it"));
        }
        Ok(crates)
    }

    /// Hidden folders, build directories and links to folders are passed over.
    fn add_folder(&mut self, folder: &Path) {
        let entries = folder
            .read_dir()
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = match entries {
            Ok(entries) => entries,
            Err(error) => return self.refuse(&unreadable(folder, error)),
        };
        entries.retain(|path| {
            !path
                .file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
        });
        entries.sort();
        for path in entries {
            if path.is_dir() {
                if !path.is_symlink() && !path.join("CACHEDIR.TAG").exists() {
                    self.add_folder(&path);
                }
            } else if has_extension(&path, "fpcore")
                || (has_extension(&path, "rs") && path.is_file() && may_have_attribute(&path))
            {
                self.add_file(&path);
            }
        }
    }

    fn distinguish_labels(&mut self) {
        let longer: [fn(&Subject) -> String; 2] = [
            |subject| subject.path.clone(),
            |subject| {
                format!(
                    "{} ({})",
                    subject.label,
                    crate::source::display_line(&subject.location)
                )
            },
        ];
        for relabel in longer {
            let mut counts = BTreeMap::new();
            for subject in &self.subjects {
                *counts.entry(subject.label.clone()).or_insert(0) += 1;
            }
            for subject in self
                .subjects
                .iter_mut()
                .filter(|subject| counts[&subject.label] > 1)
            {
                subject.label = relabel(subject);
            }
        }
    }

    /// A misspelt `--input` would otherwise change nothing, silently.
    fn check_inputs(&self, selection: &Selection) -> Result<(), Error> {
        let overrides = selection.overrides();
        let mut names = overrides
            .inputs
            .iter()
            .filter_map(|item| split_input(item))
            .flat_map(|(names, _)| names);
        let is_unused = |name: &&str| {
            !self.subjects.is_empty()
                && !self
                    .subjects
                    .iter()
                    .any(|subject| subject.has_parameter(name, &overrides))
        };
        match names.find(is_unused) {
            Some(name) => Err(unusable(format!(
                "`--input` names `{name}`, but no selected function has that parameter"
            ))),
            None => Ok(()),
        }
    }
}

fn unreadable(path: &Path, reason: impl std::fmt::Display) -> Error {
    unusable(format!("cannot read {}: {reason}", display_path(path)))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Other Rust files in a folder need not even parse.
fn may_have_attribute(path: &Path) -> bool {
    std::fs::read(path).map_or(true, |bytes| {
        probfp_data::decode_text(bytes).is_ok_and(|text| text.contains("prob_range"))
    })
}
