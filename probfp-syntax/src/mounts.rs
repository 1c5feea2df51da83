//! Finds each place in the crate where the compiler may have met an item.
//!
//! A span says only where its token was written. A file may be mounted twice and a macro called in
//! two modules, and names mean something else in each.

use crate::Position;
use crate::resolve::{Crate, Item, Scope};
use crate::syntax::{ItemKind, cut};
use crate::text::{DOC_TEXT, Delimiter, Extent, File, Token, Tokens, keep_all, words};
use std::path::{Path, PathBuf};

/// A place in a file.
pub type Spot = (PathBuf, Position);

#[derive(Clone, Copy)]
pub enum Mount {
    /// The item itself as the reader has it, or the call of a procedural macro that writes it.
    Item(&'static Item),
    Unknown(&'static Scope),
}

impl Mount {
    /// The first item among the tokens, in this place.
    pub fn put(self, tokens: Tokens) -> Option<&'static Item> {
        match self {
            Self::Item(item) => item.replaced_by(tokens),
            Self::Unknown(scope) => scope.adopt(tokens),
        }
    }

    /// Whether no macro had a part in it.
    pub fn is_written_out(self) -> bool {
        matches!(self, Self::Item(item) if item.kind != ItemKind::MacroCall && !item.is_from_macro())
    }

    /// The compiler's tokens with the fragments and the marks that the reader has for the item, if they are the same text.
    pub fn annotate(self, given: Tokens) -> Option<Tokens> {
        let (Self::Item(item), Some(piece)) = (self, cut(given).pop()) else {
            return None;
        };

        let head = given
            .iter()
            .position(|token| token.at.is(piece.tokens[0].at));
        let mut rest = Vec::new();
        push_reversed(piece.tokens, &mut rest);
        let own = aligned(item.tokens, &mut rest).filter(|_| rest.is_empty())?;
        Some(keep_all([&given[..head?], own].concat()))
    }

    /// Whether a procedural macro may have had its tokens before `prob_range`.
    pub fn is_behind_procedural_macro(self) -> bool {
        matches!(self, Self::Item(item) if item.kind == ItemKind::MacroCall || item.meets_procedural_macro())
    }

    /// The reader's tokens for it that are no groups.
    pub fn words(self) -> Vec<&'static Token> {
        match self {
            Self::Item(item) => words(item.tokens).collect(),
            Self::Unknown(_) => Vec::new(),
        }
    }
}

/// The places of the item with these tokens, whose keyword and next word were written at the `spots`.
pub fn mounts(krate: &'static Crate, spots: &[Option<Spot>; 2], tokens: Tokens) -> Vec<Mount> {
    let is_rust = |(path, _): &&Spot| path.extension().is_none_or(|extension| extension != "md");
    let spots: Vec<Extent> = spots
        .iter()
        .flatten()
        .filter(is_rust)
        .filter_map(|(path, position)| File::read(path, Extent::nowhere()).ok()?.at(*position))
        .collect();
    let mut root = krate.root().ok();
    // Without a root, as when rustc reads its standard input, the file is all that is known.
    if let (None, Some(first)) = (
        krate.given.root().filter(|root| root.is_file()),
        spots.first(),
    ) {
        root = Scope::detached(krate, first.file).ok();
    }
    let (mut items, may_be_hidden) = root.map_or((Vec::new(), true), |root| holders(root, &spots));
    let given = cut(tokens).pop().map_or(tokens, |piece| piece.tokens);
    let is_equal = |item: &&'static Item| spelling(item.tokens).eq(spelling(given));
    if items.len() > 1 && items.iter().any(is_equal) {
        items.retain(is_equal);
    }
    let unknown =
        (items.is_empty() || may_be_hidden).then(|| Mount::Unknown(Scope::unknown(krate)));
    items.into_iter().map(Mount::Item).chain(unknown).collect()
}

fn push_reversed(tokens: Tokens, pending: &mut Vec<&'static Token>) {
    for token in tokens.iter().rev() {
        match token.fragment() {
            Some((_, inner)) => push_reversed(inner, pending),
            None => pending.push(token),
        }
    }
}

/// The reader's `own` tokens, each at the place of the next of those that are `given`.
fn aligned(own: Tokens, given: &mut Vec<&'static Token>) -> Option<Tokens> {
    let mut placed = |token: &'static Token| {
        if let Some((kind, inner)) = token.fragment() {
            let inner = aligned(inner, given)?;
            let at = inner
                .first()
                .zip(inner.last())
                .map_or(token.at, |(first, last)| first.at.to(last.at));
            return Some(Token::around(Delimiter::Fragment(kind), inner, at));
        }
        let next = given
            .pop()
            .filter(|next| next.text == token.text || token.text == DOC_TEXT)?;
        let (Some(group), Some(other)) = (token.group(), next.group()) else {
            return Some(Token {
                at: next.at,
                ..*token
            });
        };
        let mut rest = Vec::new();
        push_reversed(other.tokens(), &mut rest);
        let inner = aligned(group.tokens(), &mut rest).filter(|_| rest.is_empty())?;
        Some(Token::around(group.delimiter, inner, next.at))
    };
    own.iter()
        .map(&mut placed)
        .collect::<Option<_>>()
        .map(keep_all)
}

/// The characters of the tokens, which the compiler cuts into symbols in its own way, but for those of documentation.
fn spelling(tokens: Tokens) -> impl Iterator<Item = u8> {
    words(tokens)
        .filter(|word| !word.is("doc") && word.string().is_none())
        .flat_map(|word| word.text.bytes())
        .filter(|byte| !b"#=!".contains(byte))
}

/// The items that have a token of their own at the first spot, and one at the other; and whether a call that cannot be read may lead there too.
fn holders(root: &'static Scope, spots: &[Extent]) -> (Vec<&'static Item>, bool) {
    let Some(&keyword) = spots.first() else {
        return (Vec::new(), true);
    };
    let has = |tokens: Tokens, spot: Extent| {
        tokens.iter().any(|token: &'static Token| {
            token.bare().group().is_none() && token.bare().at.contains(spot)
        })
    };
    let holds = |item: &&'static Item| match item.kind {
        ItemKind::Function => spots.iter().all(|&spot| has(item.tokens, spot)),
        ItemKind::Impl => has(item.tokens, keyword),
        ItemKind::MacroCall => {
            item.brackets()
                .is_some_and(|input| input.at.contains(keyword) && has(input.tokens(), keyword))
                && item.expanded().is_err()
        }
        _ => false,
    };
    let trail = root.items_leading_to(
        &|group| spots.iter().any(|&spot| group.at.contains(spot)),
        &[],
    );
    let found: Vec<_> = trail.items.iter().copied().filter(holds).collect();
    let macros = if found.iter().any(|item| item.is_from_macro()) {
        &trail.macros[..]
    } else {
        &[]
    };
    let may_lead_there = |call: &&'static Item| {
        call.kind == ItemKind::MacroCall
            && !found.contains(call)
            && !(call.scope.is_block() && call.calls_model_macro())
            && call.expanded().is_err()
            && (words(call.tokens).any(|word| macros.contains(&word.text))
                || may_mount(call, keyword.file))
    };
    let may_be_hidden = trail.items.iter().any(may_lead_there);
    (found, may_be_hidden)
}

/// Whether a call that cannot be read names a file or a module on the way from its crate's root to this file.
fn may_mount(call: &'static Item, file: &File) -> bool {
    let root = call.krate().given.root().unwrap_or(Path::new(""));
    let below = file
        .path
        .ancestors()
        .take_while(|part| !root.starts_with(part));
    let stems: Vec<_> = below
        .filter_map(|part| part.file_stem()?.to_str())
        .filter(|stem| *stem != "mod")
        .collect();
    let is_stem = |word: &Token| {
        word.text
            .split(['"', '/', '\\', '.'])
            .any(|part| stems.contains(&part))
    };
    let input = || words(call.tokens);
    input().any(|word| word.is("include") || word.is("path")) && input().any(is_stem)
        || input()
            .zip(input().skip(1))
            .zip(input().skip(2))
            .any(|((first, name), end)| first.is("mod") && is_stem(name) && end.is(";"))
}
