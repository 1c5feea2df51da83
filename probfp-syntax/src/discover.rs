//! Finds the annotated functions in source files, for the command line.

use crate::lower::Request;
use crate::resolve::{Crate, Item, Scope, Trail};
use crate::syntax::ItemKind;
use crate::text::{Extent, File, Result, words};
use crate::{Error, Location, Lowered, Overrides, Recording, worker};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

thread_local! {
    /// What the worker thread knows of each [`Function`].
    static FOUND: RefCell<Vec<Result<Request>>> = RefCell::default();
}

/// An annotated function in a source file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// Its own name.
    pub name: String,
    /// Its name behind those of the modules, type or function around it: `filter::Biquad::step`.
    pub path: String,
    /// Its name in the source.
    pub location: Location,
    /// From its first attribute to its closing brace.
    pub extent: Location,
    index: usize,
}

impl Function {
    /// Lowers it exactly as the macro does.
    pub fn lower(&self, overrides: &Overrides) -> Result<Lowered, Error> {
        let (index, overrides) = (self.index, overrides.clone());
        worker::run(move || {
            FOUND
                .with_borrow(|found| found[index].clone())?
                .lower(&overrides)
        })
    }

    /// What `cargo probfp record` builds into it, and what its attribute says of those numbers.
    pub fn recording(&self, overrides: &Overrides) -> Result<Recording, Error> {
        let (index, overrides) = (self.index, overrides.clone());
        worker::run(move || {
            Ok(FOUND
                .with_borrow(|found| found[index].clone())?
                .recording(&overrides)?)
        })
    }
}

/// The annotated functions of a crate in source order, and then those that only its tests have.
pub fn find_in_crate(krate: &Arc<probfp_cargo::Crate>) -> Result<Vec<Function>, Error> {
    let krate = krate.clone();
    worker::run(move || Ok(search_builds(&krate, None)?))
}

/// The annotated functions of one file. Names resolve in the first of `roots` that has it, and
/// otherwise in the file alone.
pub fn find_in_file(
    file: &Path,
    roots: &[Arc<probfp_cargo::Crate>],
) -> Result<Vec<Function>, Error> {
    let (path, roots) = (file.to_owned(), roots.to_vec());
    worker::run(move || {
        let file = Some(File::read(&path, Extent::nowhere())?);
        let within = |root| {
            search_builds(root, file)
                .ok()
                .filter(|found| !found.is_empty())
        };
        Ok(roots.iter().find_map(within).map_or_else(
            || search_builds(&probfp_cargo::Crate::alone(&path), file),
            Ok,
        )?)
    })
}

fn search_builds(
    krate: &Arc<probfp_cargo::Crate>,
    only: Option<&'static File>,
) -> Result<Vec<Function>> {
    let mut found = search(Crate::of(krate).root()?, only)?;
    // Reading the tests can take a question to cargo, so it waits for a file with more attributes than were found.
    let has_more = |path: &PathBuf| {
        let Ok(file) = File::read(path, Extent::nowhere()) else {
            return false;
        };
        let count =
            file.text.matches("prob_range(").count() + file.text.matches("prob_range]").count();
        only.is_none_or(|only| std::ptr::eq(only, file))
            && count
                > found
                    .iter()
                    .filter(|function| function.extent.file == file.path)
                    .count()
    };
    if krate.files().iter().any(has_more) {
        let mut more = search(Crate::of(&krate.with_tests()).root()?, only)?;
        more.retain(|new| {
            found
                .iter()
                .all(|known| known.location != new.location || known.path != new.path)
        });
        found.extend(more);
    }
    Ok(found)
}

fn search(root: &'static Scope, only: Option<&'static File>) -> Result<Vec<Function>> {
    let Trail { items, gap, .. } = root.items_leading_to(&|_| false, &["prob_range"]);
    gap.or_else(|refusal| if only.is_some() { Ok(()) } else { Err(refusal) })?;
    let mut found = Vec::new();
    for &item in items
        .iter()
        .filter(|item| only.is_none_or(|file| std::ptr::eq(file, item.at.file)))
    {
        let requests: Vec<Result<Request>> = match item.kind {
            ItemKind::MacroCall => item
                .expanded()
                .err()
                .filter(|_| mentions_attribute(item))
                .map(|refusal| {
                    Err(refusal.help("`cargo build` checks the functions that it generates"))
                })
                .into_iter()
                .collect(),
            ItemKind::Impl => item
                .annotations()
                .filter(|attribute| !attribute.input().is_empty())
                .map(|attribute| Ok(request(item, attribute)))
                .collect(),
            _ => item
                .annotations()
                .map(|attribute| Ok(request(item, attribute)))
                .collect(),
        };
        for request in requests {
            let index = FOUND.with_borrow_mut(|all| (all.len(), all.push(request)).0);
            found.push(Function {
                name: item.name.text.into(),
                path: path(item, &items),
                location: item.name.at.locate(),
                extent: item.at.locate(),
                index,
            });
        }
    }
    Ok(found)
}

pub fn request(function: &'static Item, attribute: &crate::syntax::Attribute) -> Request {
    let (file, manifest) = (
        &attribute.at.file.path,
        function.krate().given.env("CARGO_MANIFEST_DIR"),
    );
    let folder = file
        .ancestors()
        .skip(1)
        .find(|folder| folder.join("Cargo.toml").is_file())
        .or(file.parent());
    Request {
        function,
        arguments: attribute.input(),
        at: attribute.at,
        base: manifest.map_or_else(|| folder.unwrap_or(file).into(), Into::into),
        wants_test: false,
    }
}

fn mentions_attribute(call: &'static Item) -> bool {
    words(call.tokens).any(|word| word.is("prob_range"))
}

/// The names of the modules, the type and the functions around an item, and its own.
fn path(item: &'static Item, all: &[&'static Item]) -> String {
    let holder = item.scope.outwards().any(Scope::is_block).then(|| {
        let around = all.iter().filter(|other| {
            other.kind == ItemKind::Function
                && **other != item
                && other.at.contains(item.at)
                && item.scope.outwards().any(|scope| scope.is(other.scope))
        });
        around.max_by_key(|other| other.at.start)
    });
    let mut names: Vec<String> = holder.flatten().map_or_else(
        || item.scope.path().iter().map(|&name| name.into()).collect(),
        |holder| vec![path(holder, all)],
    );
    names.extend(item.parent.map(|block| {
        match block.kind {
            ItemKind::Impl => crate::eval::types()
                .declared(block)
                .referent()
                .to_string()
                .split('<')
                .next()
                .unwrap_or_default()
                .to_owned(),
            _ => block.name.text.into(),
        }
    }));
    names.push(item.name.text.into());
    names.join("::")
}
