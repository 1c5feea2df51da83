//! What the templates of a procedural macro hold: the strings and the macro calls in its source.

use super::Crate;
use crate::text::{Extent, File, Kind, Table, Token, Tokens, words};

/// What comes before the name that an item defines.
pub(super) const DEFINERS: [&str; 11] = [
    "fn", "struct", "enum", "union", "type", "trait", "const", "static", "mod", "ref", "!",
];

/// The libraries of macros, which only pass on what they are given.
const TOOLS: [&str; 3] = ["syn", "quote", "proc-macro2"];

#[derive(Default)]
pub(super) struct Vocabulary {
    words: Table<&'static str, ()>,
    /// The names that follow `struct` and the like, but for the members of a trait's block.
    defined: Table<&'static str, ()>,
    /// The parts of strings such as `"is_{}"`, which may be joined to a name of the input.
    affixes: Table<String, ()>,
    /// Whether a template has an `impl` block without a trait.
    pub has_inherent_block: bool,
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
                all.add_source(file.tokens().unwrap_or_default());
            }
            for library in given
                .dependency_names()
                .iter()
                .filter_map(|name| given.dependency(name)?.ok())
            {
                if may_have_templates(&library)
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

    fn add_source(&mut self, tokens: Tokens) {
        for (index, token) in tokens.iter().enumerate() {
            match (token.kind, &tokens[..index]) {
                (Kind::Group(_), [.., hash]) if hash.is("#") => {}
                (Kind::Group(group), [.., bang, _] | [.., bang]) if bang.is("!") => {
                    self.imports |= group
                        .tokens()
                        .windows(2)
                        .any(|pair| is_own_import(pair[0].text, pair[1].text));
                    self.add_template(group.tokens(), false);
                }
                (Kind::Group(group), _) => self.add_source(group.tokens()),
                (Kind::Literal, _) => self.add_string(token),
                _ => {}
            }
        }
    }

    fn add_template(&mut self, tokens: Tokens, is_of_trait: bool) {
        // Within the header of an `impl` block, whether it has named a trait.
        let (mut header, mut before) = (None, "");
        for token in tokens {
            match token.kind {
                Kind::Group(group) if token.is("{") => {
                    self.has_inherent_block |= header == Some(false);
                    self.add_template(group.tokens(), header.take().unwrap_or(is_of_trait));
                }
                Kind::Group(group) => self.add_template(group.tokens(), is_of_trait),
                Kind::Literal => self.add_string(token),
                _ if token.is("impl") && !matches!(before, "->" | ":") => header = Some(false),
                _ if token.is("for") => header = header.and(Some(true)),
                _ => self.add_word(token.text, DEFINERS.contains(&before) && !is_of_trait),
            }
            before = token.text;
        }
    }

    fn add_string(&mut self, literal: &'static Token) {
        let all: Vec<_> = pieces(literal).collect();
        let is_lone = !literal.text.contains(' ');
        let patterns = literal
            .text
            .split([' ', '('])
            .filter(|chunk| is_lone || chunk.contains('{') && chunk.contains('}'));
        let affixes = patterns
            .flat_map(|pattern| pattern.split(|character: char| !character.is_alphanumeric()));
        self.affixes
            .extend(affixes.flat_map(parts).map(|part| (part, ())));
        // Prose has no braces or semicolons, and starts with no jump.
        let is_code = literal.text.contains([';', '{'])
            || matches!(all.first(), Some(&("return" | "break" | "continue")));
        self.has_inherent_block |= is_code && all.contains(&"impl") && !all.contains(&"for");
        self.imports |= all
            .windows(2)
            .take(2)
            .any(|pair| is_own_import(pair[0], pair[1]));
        for (index, word) in all.iter().enumerate().filter(|_| is_code || all.len() == 1) {
            self.add_word(
                word,
                all[..index]
                    .last()
                    .is_some_and(|before| DEFINERS.contains(before)),
            );
        }
    }

    fn add_word(&mut self, word: &'static str, is_defined: bool) {
        self.words.insert(word, ());
        if is_defined {
            self.defined.insert(word, ());
        }
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.contains_key(word)
    }

    pub fn defines(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    /// Whether the name is made of words of the input, in any case, and perhaps of affixes.
    pub fn can_join(&self, name: &str, input: &[&'static Token]) -> bool {
        let mut missing: Vec<String> = parts(name).collect();
        let count = missing.len();
        for token in input
            .iter()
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
        missing.len() < count && missing.iter().all(|part| self.affixes.contains_key(part))
    }
}

impl Crate {
    pub(super) fn vocabulary(&'static self) -> &'static Vocabulary {
        self.index.vocabulary.get_or_init(|| Vocabulary::of(self))
    }

    /// Whether a call of a procedural macro of this crate could write the word.
    pub fn could_write(&'static self, word: &str, input: Tokens) -> bool {
        self.vocabulary().has(word) || self.vocabulary().can_join(word, &Vec::from_iter(input))
    }
}

/// Whether a library of a macro makes tokens, or is no published one.
fn may_have_templates(library: &probfp_cargo::Crate) -> bool {
    let is_published = library.root().is_some_and(|root| {
        root.ancestors()
            .any(|folder| folder.join("Cargo.toml.orig").is_file())
    });
    let makes_tokens = library
        .dependency_names()
        .iter()
        .any(|name| matches!(&**name, "quote" | "proc_macro2"));
    !TOOLS.contains(&library.package())
        && !library.is_proc_macro()
        && (makes_tokens || !is_published)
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
