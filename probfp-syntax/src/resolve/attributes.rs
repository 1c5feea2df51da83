//! Which of an item's attributes are macros, and whether they leave it as it is written.

use super::{Crate, Item, Macro, Scope};
use crate::macros::check_needs_no_brackets;
use crate::syntax::{Attribute, Everything, ItemKind, Parser};
use crate::text::{Result, Token, words};

/// Attributes and tools that the compiler knows, and those of the models.
const BUILT_IN: [&str; 50] = [
    "inline",
    "must_use",
    "derive",
    "allow",
    "repr",
    "test",
    "cfg",
    "cfg_attr",
    "macro_export",
    "macro_use",
    "macro_escape",
    "no_implicit_prelude",
    "no_link",
    "debugger_visualizer",
    "doc",
    "path",
    "warn",
    "deny",
    "forbid",
    "expect",
    "deprecated",
    "cold",
    "track_caller",
    "target_feature",
    "non_exhaustive",
    "automatically_derived",
    "no_mangle",
    "export_name",
    "link",
    "link_name",
    "link_section",
    "used",
    "ignore",
    "should_panic",
    "bench",
    "global_allocator",
    "panic_handler",
    "collapse_debuginfo",
    "coverage",
    "optimize",
    "instruction_set",
    "proc_macro",
    "proc_macro_derive",
    "proc_macro_attribute",
    "rustfmt",
    "clippy",
    "diagnostic",
    "rust_analyzer",
    "miri",
    "default",
];

/// Attribute macros that leave their item's meaning as it is, by crate and name.
const TRANSPARENT: [(&str, &str); 12] = [
    ("multiversion", "multiversion"),
    ("no-panic", "no_panic"),
    ("no_panic", "no_panic"),
    ("unroll", "unroll_for_loops"),
    ("wasm-bindgen", "wasm_bindgen"),
    ("pyo3", "pyfunction"),
    ("pyo3", "pyclass"),
    ("pyo3", "pymethods"),
    ("spirv-std", "spirv"),
    ("profiling", "function"),
    ("assert_no_alloc", "no_alloc"),
    ("serde_with", "serde_as"),
];

/// Crates whose derives write only `impl` blocks of their own traits.
const PLAIN_DERIVES: [&str; 9] = [
    "serde",
    "bytemuck",
    "zerocopy",
    "clap",
    "rkyv",
    "schemars",
    "bincode",
    "borsh",
    "arbitrary",
];

impl Item {
    fn macro_of(&'static self, attribute: &Attribute) -> Result<(Macro, &'static str)> {
        let path = Parser::new(attribute.tokens, attribute.at, &Everything).path(false)?;
        Ok((self.scope.find_macro(&path, None)?, path.last().name.text))
    }

    /// Its attributes that may be macros. Those after a `derive` may also be that one's own.
    fn other_attributes(&self) -> impl Iterator<Item = &Attribute> {
        let is_built_in = |attribute: &Attribute| {
            attribute.tokens.first().is_none_or(|first| {
                BUILT_IN.contains(&first.bare().text)
                    && !self.scope.rebinds_attribute(first.bare().text)
            })
        };
        self.attributes
            .iter()
            .filter(move |attribute| self.krate().model.is_none() && !is_built_in(attribute))
    }

    /// Its `prob_range` attributes, under any name.
    pub fn annotations(&'static self) -> impl Iterator<Item = &'static Attribute> {
        self.other_attributes()
            .filter(|attribute| self.is_annotation(attribute))
    }

    pub(super) fn is_annotation(&'static self, attribute: &Attribute) -> bool {
        let name = attribute
            .tokens
            .iter()
            .map(Token::bare)
            .take_while(|token| token.group().is_none())
            .last();
        let renames = |name: &Token| {
            self.scope
                .visible()
                .filter_map(|scope| scope.names(false).imported.get(name.text))
                .flatten()
                .any(|import| import.path.last().is_some_and(|last| last.is("prob_range")))
        };
        match self.macro_of(attribute) {
            Ok((Macro::Native(found), _)) => found == "prob_range",
            Ok((Macro::Procedural(krate), _)) if !is_part_of(krate, "probfp") => false,
            _ => name.is_some_and(|name| name.is("prob_range") || renames(name)),
        }
    }

    /// Whether an attribute may be a macro, or a derive other than std's. It needs no name to be resolved.
    pub(super) fn has_attribute_macro(&self) -> bool {
        let is_foreign = |derive: Attribute| {
            self.krate().model.is_none()
                && derive
                    .tokens
                    .last()
                    .is_some_and(|last| Crate::std().exported(last.bare().text, false).is_none())
        };
        !self.attributes.is_empty()
            && (self.other_attributes().next().is_some() || self.derive_lists().any(is_foreign))
    }

    /// Whether it is a test under another name than `#[test]`, in a build without tests.
    pub(super) fn is_absent_test(&'static self) -> bool {
        let is_test = |attribute: &Attribute| match self.macro_of(attribute) {
            Ok((Macro::Native(name), _) | (_, name)) => name == "test",
            Err(_) => attribute.tokens.last().is_some_and(|last| last.is("test")),
        };
        self.other_attributes().any(is_test) && self.krate().cfg("test", None) == Some(false)
    }

    /// The attribute macros that may change it.
    pub(super) fn rewriters(
        &'static self,
    ) -> impl Iterator<Item = (&'static Attribute, Option<&'static Crate>)> {
        self.other_attributes()
            .filter(|attribute| !self.is_annotation(attribute))
            .filter_map(|attribute| match self.macro_of(attribute) {
                Ok((Macro::Procedural(krate), name))
                    if TRANSPARENT
                        .iter()
                        .any(|&(package, known)| known == name && is_part_of(krate, package)) =>
                {
                    None
                }
                Ok((Macro::Procedural(krate), _)) => Some((attribute, Some(krate))),
                Ok((Macro::Native(_), _)) => None,
                _ if self.attribute("derive").is_some() || self.meets_procedural_macro() => None,
                _ => Some((attribute, None)),
            })
    }

    /// Whether an attribute macro other than `prob_range` is on it or its parent.
    pub fn meets_procedural_macro(&'static self) -> bool {
        let is_procedural = |attribute: &Attribute| {
            !self.is_annotation(attribute)
                && matches!(self.macro_of(attribute), Ok((Macro::Procedural(_), _)))
        };
        self.other_attributes().any(is_procedural)
            || self.parent.is_some_and(Self::meets_procedural_macro)
    }

    /// Refuses an item that an attribute macro on it or around it may have changed.
    pub(super) fn check_is_as_written(&'static self) -> Result<()> {
        if self.depth > 0 && self.meets_procedural_macro() {
            check_needs_no_brackets(self.tokens)?;
        }
        // The tokens that `prob_range` was given have been through those already.
        let outer = |item: &&'static Self| {
            item.parent
                .or(item.scope.owner)
                .filter(|_| !item.is_replacement)
        };
        std::iter::successors(Some(self), outer).try_for_each(Self::check_is_there)
    }

    /// Refuses an item that a `cfg` or an attribute macro of its own may have removed or changed.
    pub(super) fn check_is_there(&'static self) -> Result<()> {
        self.doubt.clone().map_or(Ok(()), Err)?;
        // Finding the macro may lead past the item again.
        if self.attributes.is_empty()
            || self.other_attributes().next().is_none()
            || self.details().is_under_question.replace(true)
        {
            return Ok(());
        }
        let rewriter = self.rewriters().next();
        self.details().is_under_question.set(false);
        match rewriter {
            Some((attribute, _)) => Err(attribute
                .at
                .refuse(format!(
                    "this attribute macro may change `{}`",
                    self.label()
                ))
                .help("if it is on the annotated function, put it above `#[prob_range]`")),
            None => Ok(()),
        }
    }

    fn label(&self) -> &str {
        match self.kind {
            ItemKind::Impl => "impl",
            ItemKind::Use => "use",
            _ => self.name.text,
        }
    }

    fn derive_lists(&self) -> impl Iterator<Item = Attribute> {
        self.attributes
            .iter()
            .filter(|attribute| attribute.is("derive"))
            .flat_map(|list| list.parts())
    }

    fn derives(&'static self) -> impl Iterator<Item = (Result<(Macro, &'static str)>, Attribute)> {
        self.derive_lists()
            .map(|derive| (self.macro_of(&derive), derive))
    }

    /// Its derives that cannot be read, with their crates where those are known.
    pub(super) fn foreign_derives(
        &'static self,
    ) -> impl Iterator<Item = (Attribute, Option<&'static Crate>)> {
        self.derives()
            .filter(|_| self.krate().model.is_none())
            .filter_map(|(found, derive)| match found {
                Ok((Macro::Procedural(krate), _))
                    if !PLAIN_DERIVES.iter().any(|plain| is_part_of(krate, plain)) =>
                {
                    Some((derive, Some(krate)))
                }
                Err(_) => Some((derive, None)),
                _ => None,
            })
    }

    /// Whether it derives the standard trait of this name.
    pub fn derives_std(&'static self, name: &str) -> bool {
        let all = self.details().derives.get_or_init(|| {
            self.derives()
                .filter_map(|(found, _)| {
                    if let Ok((Macro::Native(name), _)) = found {
                        Some(name)
                    } else {
                        None
                    }
                })
                .collect()
        });
        all.contains(&name)
    }

    /// Whether its derived `clone` just copies it. For that the derive must have seen `Copy`, and no type parameter.
    pub fn derives_clone_as_copy(&'static self) -> Result<bool> {
        if !self.derives_std("Clone") || !self.derives_std("Copy") {
            return Ok(false);
        }
        let list_of = |name| {
            self.attributes
                .iter()
                .position(|list| list.is("derive") && words(list.input()).any(|word| word.is(name)))
        };
        let has_no_types = self
            .declaration()?
            .generics
            .iter()
            .all(|generic| generic.const_type.is_some());
        Ok(self.kind == ItemKind::Union || has_no_types && list_of("Copy") <= list_of("Clone"))
    }
}

impl Scope {
    /// Whether an import or a module here has the name of an attribute that the compiler's prelude supplies.
    fn rebinds_attribute(&'static self, name: &str) -> bool {
        let is_of_prelude = |name: &&str| {
            matches!(
                *name,
                "derive"
                    | "test"
                    | "bench"
                    | "global_allocator"
                    | "default"
                    | "rustfmt"
                    | "clippy"
                    | "diagnostic"
                    | "rust_analyzer"
                    | "miri"
            )
        };
        let rebound = |scope: &'static Self| {
            scope.rebound_attributes.get_or_init(|| {
                let imports = scope
                    .written()
                    .iter()
                    .filter(|item| item.kind == ItemKind::Use)
                    .flat_map(|item| item.imports());
                // A module can only hide a tool, and `mod test` is common.
                let tools = scope.written().iter().filter(|item| {
                    item.kind == ItemKind::Module
                        && !matches!(item.name.text, "test" | "bench" | "default" | "derive")
                });
                imports
                    .filter_map(|import| import.name)
                    .chain(tools.map(|module| module.name.text))
                    .filter(is_of_prelude)
                    .collect()
            })
        };
        is_of_prelude(&name) && self.visible().any(|scope| rebound(scope).contains(&name))
    }
}

/// Whether it is the package, or one such as `package-macros`.
fn is_part_of(krate: &Crate, package: &str) -> bool {
    krate
        .name()
        .strip_prefix(package)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '_']))
}
