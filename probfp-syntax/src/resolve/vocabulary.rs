//! The words from which a procedural macro can make names: those of its input, and of the templates in its source.

use super::Crate;
use crate::text::{Extent, File, Kind, Table, Token, Tokens, words};

/// What comes before the name that an item defines.
pub(super) const DEFINERS: [&str; 11] = [
    "fn", "struct", "enum", "union", "type", "trait", "const", "static", "mod", "ref", "!",
];

/// The libraries of macros, which only pass on what they are given.
const TOOLS: [&str; 4] = ["syn", "quote", "proc-macro2", "unicode-ident"];

/// What stands in the strings and the macro calls of a crate of macros and its libraries.
#[derive(Default)]
pub(super) struct Vocabulary {
    parts: Table<String, ()>,
    /// The names that follow `struct` and the like.
    defined: Table<&'static str, ()>,
    /// Whether a template imports from the caller's crate, outside any braces.
    pub imports: bool,
}

impl Vocabulary {
    fn of(krate: &'static Crate) -> Self {
        let (mut all, mut crates, mut next) = (Self::default(), vec![krate.given.clone()], 0);
        while let Some(given) = crates.get(next).cloned() {
            let files = given
                .files()
                .into_iter()
                .filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
            for file in files.filter_map(|path| File::read(&path, Extent::nowhere()).ok()) {
                all.add_templates(file.tokens().unwrap_or_default());
            }
            for library in given
                .dependency_names()
                .iter()
                .filter_map(|name| given.dependency(name)?.ok())
            {
                if !TOOLS.contains(&library.package())
                    && !library.is_proc_macro()
                    && crates
                        .iter()
                        .all(|known| known.package() != library.package())
                {
                    crates.push(library);
                }
            }
            next += 1;
        }
        all
    }

    fn add_templates(&mut self, tokens: Tokens) {
        for (index, token) in tokens.iter().enumerate() {
            let is_input = tokens[..index]
                .iter()
                .rev()
                .take(2)
                .any(|before| before.is("!"));
            match token.kind {
                Kind::Group(group) if is_input => {
                    self.imports |= group
                        .tokens()
                        .windows(2)
                        .any(|pair| is_own_import(pair[0].text, pair[1].text));
                    self.add(words(group.tokens()).flat_map(pieces));
                }
                Kind::Group(group) => self.add_templates(group.tokens()),
                Kind::Literal => {
                    self.imports |= pieces(token)
                        .zip(pieces(token).skip(1))
                        .take(2)
                        .any(|(first, next)| is_own_import(first, next));
                    self.add(pieces(token));
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, template: impl Iterator<Item = &'static str>) {
        let mut before = "";
        for word in template {
            if DEFINERS.contains(&before) {
                self.defined.insert(word, ());
            }

            self.parts.extend(parts(word).map(|part| (part, ())));
            before = word;
        }
    }

    pub fn defines(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }
}

impl Crate {
    pub(super) fn vocabulary(&'static self) -> &'static Vocabulary {
        self.index.vocabulary.get_or_init(|| Vocabulary::of(self))
    }

    /// Whether a procedural macro of this crate could write the name, given this input.
    pub fn could_write(&'static self, name: &str, input: Tokens) -> bool {
        could_write(name, input, Some(self))
    }
}

pub(super) fn could_write(
    name: &str,
    input: impl IntoIterator<Item = &'static Token>,
    source: Option<&'static Crate>,
) -> bool {
    let mut missing: Vec<String> = parts(name).collect();
    for token in input
        .into_iter()
        .flat_map(|token| words(std::slice::from_ref(token)))
    {
        // A macro may count through a range.
        if token.text.starts_with("..") {
            missing.retain(|part| !part.starts_with(|first: char| first.is_ascii_digit()));
        }
        for known in pieces(token).flat_map(parts) {
            missing.retain(|part| *part != known);
        }
    }
    missing
        .iter()
        .all(|part| source.is_some_and(|krate| krate.vocabulary().parts.contains_key(part)))
}

fn is_own_import(first: &str, next: &str) -> bool {
    first == "use" && matches!(next, "self" | "super" | "crate")
}

/// The token, or the words within a literal.
fn pieces(token: &'static Token) -> impl Iterator<Item = &'static str> {
    let is_literal = matches!(token.kind, Kind::Literal);
    let is_gap =
        move |character: char| is_literal && !character.is_alphanumeric() && character != '_';
    token.text.split(is_gap).filter(|piece| !piece.is_empty())
}

/// `low`, `pass` and `2` of `LowPass2` or `LOW_PASS_2`.
pub(super) fn parts(word: &str) -> impl Iterator<Item = String> {
    let (mut spaced, mut before) = (String::new(), '_');
    let mut characters = word.chars().peekable();
    while let Some(this) = characters.next() {
        let starts_word = this.is_uppercase()
            && (!before.is_uppercase()
                || characters.peek().is_some_and(|next| next.is_lowercase()));
        if starts_word || this.is_ascii_digit() != before.is_ascii_digit() {
            spaced.push('_');
        }
        spaced.extend(this.to_lowercase());
        before = this;
    }
    let parts: Vec<_> = spaced
        .split('_')
        .filter(|part| !part.is_empty())
        .map(str::to_owned)
        .collect();
    parts.into_iter()
}
