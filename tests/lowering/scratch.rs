//! Lowers source text that rustc never sees.

use probfp_syntax::{Error, Lowered, Overrides, find_in_crate};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A folder of source files that lasts as long as this value.
pub struct Crate(PathBuf);

impl Crate {
    /// The first file is the root.
    pub fn new(files: &[(&str, &str)]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "lowering-{}-{}",
            std::process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        );
        let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        for (path, text) in files.iter().chain(&[("Cargo.toml", "")]) {
            fs::create_dir_all(dir.join(path).parent().unwrap()).unwrap();
            fs::write(dir.join(path), text).unwrap();
        }
        Self(dir)
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.join(file)
    }

    /// Lowers the first annotated function under `lib.rs`.
    pub fn lower(&self, overrides: &Overrides) -> Result<Lowered, Error> {
        find_in_crate(&probfp_cargo::Crate::alone(&self.path("lib.rs")))?[0].lower(overrides)
    }
}

impl Drop for Crate {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).unwrap();
    }
}

pub fn lower(source: &str) -> Result<Lowered, Error> {
    Crate::new(&[("lib.rs", source)]).lower(&Overrides::default())
}

/// Asserts that one line of source is refused in these words, at the part between `«` and `»`.
#[track_caller]
pub fn assert_refused(marked: &str, words: &str) {
    let source = marked.replace(['«', '»'], "");
    let Err(error) = lower(&source) else {
        panic!("{marked} was accepted")
    };
    assert!(
        error.to_string().contains(words),
        "{:.200} gave: {error}",
        marked
    );
    if let Some((before, rest)) = marked.split_once('«') {
        let (at, blamed) = (error.origin.written(), rest.split_once('»').unwrap().0);
        assert_eq!(
            (at.start.column, &source[at.start.column..at.end.column]),
            (before.len(), blamed),
            "{marked}"
        );
    }
}

/// The same for the body of `fn f(x: f32, xs: [f32; 4]) -> f32`, which other items may follow.
#[track_caller]
pub fn assert_body_refused(body: &str, items: &str, words: &str) {
    assert_refused(
        &format!(
            "#[prob_range(x ~ normal(0, 1), xs ~ normal(0, 1))] fn f(x: f32, xs: [f32; 4]) -> f32 {{ {body} }} {items}"
        ),
        words,
    );
}
