//! Finds the annotated functions in source files, for the command line.

use crate::lower::{Request, lower};
use crate::read::Home;
use crate::refusal::{Extent, Result};
use crate::source::{
    Context, Def, Item, ItemKind, Namespace, Scope, Target, locate, manifest_dir, name_of,
};
use crate::{Error, Location, Lowered, Overrides, Placement, worker};
use probfp_cargo::Crate;
use proc_macro2::{LineColumn, TokenStream, TokenTree};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

const ATTRIBUTE: &str = "prob_range";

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
    /// The root file of its crate, where that was given.
    root: Option<PathBuf>,
    /// Which of its `prob_range` attributes this is.
    index: usize,
}

/// One `prob_range` attribute.
pub struct Annotation {
    extent: Extent,
    arguments: TokenStream,
    /// The crate that it was imported from.
    probfp: String,
}

impl Function {
    /// Lowers it exactly as the macro does.
    pub fn lower(&self, overrides: &Overrides) -> Result<Lowered, Error> {
        let (function, overrides) = (self.clone(), overrides.clone());
        worker::run(move || lower(function.request()?, &overrides))
    }

    fn request(&self) -> Result<Request, Error> {
        let (file, start) = (&self.location.file, self.location.start);
        let changed = || {
            Error::new(format!(
                "{} has changed since it was searched",
                file.display()
            ))
        };
        let position = LineColumn {
            line: start.line,
            column: start.column,
        };
        let (context, item) = Context::of_file(file, self.root.as_deref())?
            .item_at(position)
            .ok_or_else(changed)?;
        check_is_function(&item)?;
        let Annotation {
            extent,
            arguments,
            probfp,
        } = annotations(&context.scope, &item)
            .into_iter()
            .nth(self.index)
            .ok_or_else(changed)?;
        Ok(Request {
            home: Home {
                extents: [extent, item.extent],
                scope: context.scope.clone(),
                probfp,
                hygiene: HashMap::new(),
            },
            arguments,
            placement: placement(&context),
            function: Def {
                scope: context.scope,
                item,
            },
            block: context.block,
            base: manifest_dir(file)
                .or(file.parent())
                .unwrap_or(file)
                .to_owned(),
            test_name: None,
        })
    }
}

pub fn placement(context: &Context) -> Placement {
    match &context.block {
        Some(_) => Placement::Associated,
        None if context.scope.outwards().any(|scope| scope.is_block()) => Placement::Body,
        None => Placement::Module,
    }
}

fn check_is_function(item: &Item) -> Result<()> {
    match item.kind {
        ItemKind::MacroDefinition | ItemKind::MacroCall => Err(Extent::from(item.name_span)
            .refuse(format!(
                "the functions that `{}!` generates cannot be read from the source",
                item.name
            ))
            .help("`cargo build` checks them")),
        _ => not_a_function(item),
    }
}

/// Refuses the attribute on anything but a function.
pub fn not_a_function(item: &Item) -> Result<()> {
    match item.kind {
        ItemKind::Function => Ok(()),
        _ => Err(Extent::from(item.name_span)
            .refuse("`#[prob_range]` applies to functions only")
            .help("put it on each function or method to be checked")),
    }
}

/// The annotated functions of a crate, in source order.
pub fn find_in_crate(krate: &Arc<Crate>) -> Result<Vec<Function>, Error> {
    let root = canonical(
        krate
            .root()
            .ok_or_else(|| Error::new("the crate has no file"))?,
    )?;
    worker::run(move || {
        let mut search = Search {
            root: Some(root.clone()),
            found: Vec::new(),
            files: Vec::new(),
        };
        search.visit(&Context::of(Scope::root(&root)?))?;
        Ok(search.found)
    })
}

/// The annotated functions of one file. Names resolve in the crate around it, if there is one.
pub fn find_in_file(file: &Path, _roots: &[Arc<Crate>]) -> Result<Vec<Function>, Error> {
    let file = canonical(file)?;
    worker::run(move || {
        let mut search = Search {
            root: None,
            found: Vec::new(),
            files: Vec::new(),
        };
        search.visit(&Context::of_file(&file, None)?)?;
        Ok(search.found)
    })
}

fn canonical(file: &Path) -> Result<PathBuf, Error> {
    file.canonicalize()
        .map_err(|error| Error::new(format!("cannot read {}: {error}", file.display())))
}

struct Search {
    /// Without one, the search stays in its file.
    root: Option<PathBuf>,
    found: Vec<Function>,
    /// The files of the modules that have been searched.
    files: Vec<Rc<Path>>,
}

impl Search {
    fn visit(&mut self, context: &Context) -> Result<()> {
        for item in &context.contents().items {
            let count = match item.kind {
                ItemKind::MacroDefinition | ItemKind::MacroCall => {
                    usize::from(mentions_attribute(&item.tokens))
                }
                _ => annotations(&context.scope, item).len(),
            };
            self.found.extend((0..count).map(|index| {
                Function {
                    name: item.name.clone(),
                    path: context
                        .path
                        .iter()
                        .chain([&item.name])
                        .cloned()
                        .collect::<Vec<_>>()
                        .join("::"),
                    location: locate(item.name_span.into()),
                    extent: locate(item.extent),
                    root: self.root.clone(),
                    index,
                }
            }));
            self.descend(context, item)?;
        }
        Ok(())
    }

    fn descend(&mut self, context: &Context, item: &Rc<Item>) -> Result<()> {
        let is_file = item.kind == ItemKind::Module && item.body().is_none();
        if is_file && self.root.is_none() {
            return Ok(());
        }
        let places = match context.within(item) {
            // The file of a module for another platform may well be missing.
            Err(_) if item.is_conditional || item.attributes_named("cfg_attr").next().is_some() => {
                return Ok(());
            }
            places => places?,
        };
        for (inner, _) in places {
            if is_file && self.files.contains(&inner.scope.file) {
                continue;
            }
            self.files.extend(is_file.then(|| inner.scope.file.clone()));
            self.visit(&inner)?;
        }
        Ok(())
    }
}

/// The item's `prob_range` attributes, under any name and within any `cfg_attr`.
pub fn annotations(scope: &Rc<Scope>, item: &Item) -> Vec<Annotation> {
    let mut pending: Vec<Vec<TokenTree>> = item
        .attributes
        .iter()
        .rev()
        .map(|brackets| brackets.stream().into_iter().collect())
        .collect();
    let mut found = Vec::new();
    while let Some(tokens) = pending.pop() {
        let (path, arguments) = match tokens.split_last() {
            Some((TokenTree::Group(arguments), path)) => (path, arguments.stream()),
            _ => (&tokens[..], TokenStream::new()),
        };
        let Some(path) = path_names(path) else {
            continue;
        };
        let extent = Extent(tokens[0].span(), tokens[tokens.len() - 1].span());
        if path == ["cfg_attr"] {
            let inner: Vec<TokenTree> = arguments.into_iter().collect();
            let parts = inner
                .split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
            pending.extend(
                parts
                    .skip(1)
                    .map(<[TokenTree]>::to_vec)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .rev(),
            );
            continue;
        }
        let resolved = match scope.resolve(&path, Namespace::Value, extent) {
            Ok(Target::External(resolved)) => resolved,
            _ => path,
        };
        if resolved.last().is_some_and(|name| name == ATTRIBUTE) {
            let probfp = if resolved.len() == 2 {
                resolved[0].clone()
            } else {
                "probfp".into()
            };
            found.push(Annotation {
                extent,
                arguments,
                probfp,
            });
        }
    }
    found
}

/// The names in the tokens, if they are a path.
fn path_names(tokens: &[TokenTree]) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Ident(name) => names.push(name_of(name)),
            TokenTree::Punct(colon) if colon.as_char() == ':' => {}
            _ => return None,
        }
    }
    Some(names).filter(|names| !names.is_empty())
}

/// Whether `#[… prob_range …]` occurs in a macro's tokens.
fn mentions_attribute(tokens: &[TokenTree]) -> bool {
    let mut pending: Vec<(TokenTree, bool)> =
        tokens.iter().map(|token| (token.clone(), false)).collect();
    while let Some((token, is_in_brackets)) = pending.pop() {
        match token {
            TokenTree::Ident(name) if is_in_brackets && name == ATTRIBUTE => return true,
            TokenTree::Group(group) => {
                let is_in_brackets =
                    is_in_brackets || group.delimiter() == proc_macro2::Delimiter::Bracket;
                pending.extend(
                    group
                        .stream()
                        .into_iter()
                        .map(|token| (token, is_in_brackets)),
                );
            }
            _ => {}
        }
    }
    false
}
