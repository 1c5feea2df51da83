//! Visits the items of a crate, and enters only those bodies that may hold what is sought.

use super::expand::parse_call;
use super::{Item, Link, Macro, Scope};
use crate::limits::MACRO_DEPTH;
use crate::syntax::{Attribute, Configuration, ItemKind, cut, inner_attributes};
use crate::text::{self, Delimiter, Extent, Group, Result, Token, Tokens};

/// The word before each `!` in a stretch of text, or `$` where it is hidden. That is quicker than cutting it into tokens.
pub(super) fn called_macros(at: Extent) -> impl Iterator<Item = &'static str> {
    let text = at.text();
    // A `!` without an operand may be on its way into a call.
    let is_call = move |&(end, _): &(usize, &str)| {
        let is_separator = text[..end].ends_with(')') && text[end + 1..].starts_with(['*', '+']);
        is_separator
            || text[end + 1..]
                .trim_start()
                .starts_with(|next: char| !next.is_ascii() || "([{/$,;)]}".contains(next))
    };
    let name = move |(end, _): (usize, &str)| {
        let before = text[..end].trim_end();
        let rest = before
            .trim_end_matches(|character: char| character.is_alphanumeric() || character == '_');
        // A comment or a macro's variable hides the name, and a raw one may be a keyword.
        let is_hidden = text[before.len()..end].contains('\n')
            || rest.ends_with(['$', '#'])
            || before.ends_with(['/', '*', '+', '?'])
            || !text[end + 1..]
                .trim_start()
                .starts_with(['(', '[', '{', '/', '$'])
            || !before[rest.len()..].is_ascii()
            || rest.ends_with(|last: char| !last.is_ascii());
        if is_hidden {
            "$"
        } else {
            &before[rest.len()..]
        }
    };
    text.match_indices('!')
        .filter(is_call)
        .map(name)
        .filter(|name| !matches!(*name, "" | "if" | "while" | "return" | "match"))
}

/// Whether a stretch of text calls a macro by a path, or after an import of its own.
pub(super) fn may_call_by_path(at: Extent) -> bool {
    let is_qualified = |before: &str| {
        before
            .trim_end_matches(|character: char| character.is_alphanumeric() || character == '_')
            .trim_end()
            .ends_with("::")
    };
    called_macros(at).next().is_some()
        && (at.text().contains("use")
            || at
                .text()
                .split('!')
                .any(|before| is_qualified(before.trim_end())))
}

/// Whether one of these names stands in the text as a word.
fn mentions(at: Extent, names: &[&str]) -> bool {
    let mut words = at
        .text()
        .split(|character: char| !character.is_alphanumeric() && character != '_');
    !names.is_empty() && words.any(|word| names.contains(&word))
}

/// What a walk through a crate has met.
pub struct Trail {
    pub items: Vec<&'static Item>,
    /// The names of the macros that may lead to what was sought.
    pub macros: Vec<&'static str>,
    /// Why a module could not be read.
    pub gap: Result<()>,
}

struct Walk<'a> {
    is_asked: &'a dyn Fn(&Group) -> bool,
    visit: &'a mut dyn FnMut(&'static Item),
    /// The item that the walk is in.
    owner: Link,
    /// How many macro calls in expressions lead here.
    depth: usize,
    /// How many `impl` blocks it has met.
    blocks: usize,
    gap: Result<()>,
}

impl Scope {
    /// The items within it. A body is entered only if `is_start` accepts it, it has one of the `words`, or
    /// it names a macro or an import that leads to such a place.
    pub fn items_leading_to(
        &'static self,
        is_start: &dyn Fn(&Group) -> bool,
        words: &[&'static str],
    ) -> Trail {
        let (mut macros, mut words) = (Vec::new(), words.to_vec());
        loop {
            let (known, mut items) = (macros.len() + words.len(), Vec::new());
            let leads = |group: &Group| {
                is_start(group)
                    || words.iter().any(|word| group.at.text().contains(word))
                    || !macros.is_empty()
                        && called_macros(group.at).any(|name| name == "$" || macros.contains(&name))
            };
            let gap = self.visit(&leads, &mut |item| items.push(item));
            let writers = items.iter().filter(|item| {
                item.kind == ItemKind::MacroDefinition
                    && !macros.contains(&item.name.text)
                    && (item
                        .brackets()
                        .is_some_and(|rules| leads(rules) || mentions(rules.at, &macros))
                        || item.depth > 0
                            && text::words(&item.tokens[2..]).any(|word| word.is("!")))
            });
            macros.extend(writers.map(|item| item.name.text).collect::<Vec<_>>());
            for import in items
                .iter()
                .filter(|item| item.kind == ItemKind::Use)
                .flat_map(|item| item.imports())
            {
                for names in [&mut macros, &mut words] {
                    let renames = import
                        .path
                        .last()
                        .is_some_and(|last| names.contains(&last.text));
                    names.extend(import.name.filter(|name| renames && !names.contains(name)));
                }
            }
            if macros.len() + words.len() == known {
                return Trail { items, macros, gap };
            }
        }
    }

    /// Calls `visit` on each item within it, in source order, those in the blocks that `is_asked`
    /// accepts included. Says why a module could not be read.
    pub fn visit(
        &'static self,
        is_asked: &dyn Fn(&Group) -> bool,
        visit: &mut dyn FnMut(&'static Item),
    ) -> Result<()> {
        let mut walk = Walk {
            is_asked,
            visit,
            owner: None,
            depth: 0,
            blocks: 0,
            gap: Ok(()),
        };
        walk.scope(self);
        walk.gap
    }
}

impl Walk<'_> {
    /// The text of a group that a macro has filled in is that of its definition, so there the tokens are asked too.
    fn enters(&self, group: &Group) -> bool {
        let may_lead =
            |token: &Token| token.is("!") || token.group().is_some_and(|inner| self.enters(inner));
        (self.is_asked)(group)
            || group.at.text().contains('$') && group.tokens().iter().any(may_lead)
    }

    fn scope(&mut self, scope: &'static Scope) {
        scope.items().iter().for_each(|item| self.item(item));
    }

    fn item(&mut self, item: &'static Item) {
        (self.visit)(item);
        self.blocks += usize::from(item.kind == ItemKind::Impl);
        let outer = self.owner.replace(item);
        match item.kind {
            ItemKind::Function if item.is_absent_test() => {}
            ItemKind::Use
            | ItemKind::ExternBlock
            | ItemKind::MacroDefinition
            | ItemKind::MacroCall => {}
            ItemKind::Module => match item.module() {
                Ok(module) => module.into_iter().for_each(|module| self.scope(module)),
                Err(refusal) => self.gap = Err(refusal),
            },
            ItemKind::Impl | ItemKind::Trait => {
                self.tokens(item.scope, &item.tokens[..item.tokens.len() - 1], item.link);
                if item.body().is_some_and(|body| self.enters(body)) {
                    item.members().iter().for_each(|member| self.item(member));
                }
            }
            _ => self.tokens(item.scope, item.tokens, item.link),
        }
        self.owner = outer;
    }

    fn tokens(&mut self, scope: &'static Scope, tokens: Tokens, link: Link) {
        let before = self.blocks;
        for (index, token) in tokens.iter().enumerate() {
            let Some(group) = token.group() else { continue };
            let is_call = matches!(&tokens[..index], [.., name, bang] if bang.is("!") && (name.bare().is_name() || name.fragment().is_some()));
            let is_done = is_attribute(tokens, index)
                || is_call && self.expansion(scope, &tokens[..=index], link);
            if !is_done && self.enters(group) {
                self.group(scope, group, link);
            }
        }
        self.doubt_removal(scope, tokens, before, true);
    }

    /// Within an expression or a signature, it is not known how many tokens a `cfg` removes. That matters if blocks have been met since `before`.
    fn doubt_removal(
        &mut self,
        scope: &'static Scope,
        tokens: Tokens,
        before: usize,
        minds_outer: bool,
    ) {
        let removes = |&index: &usize| match tokens[index].group() {
            Some(group) if is_attribute(tokens, index) => {
                minds_outer && is_left_out(scope, vec![Attribute::new(group.tokens(), group.at)])
            }
            group => group.is_some_and(|group| {
                group.may_have_inner_attribute()
                    && is_left_out(scope, inner_attributes(group.tokens()))
            }),
        };
        if self.blocks > before
            && let Some(index) = (0..tokens.len()).find(removes)
        {
            self.gap = Err(tokens[index]
                .at
                .refuse("cannot tell whether this removes an `impl` block"));
        }
    }

    fn group(&mut self, scope: &'static Scope, group: &'static Group, mut link: Link) {
        if group.delimiter != Delimiter::Brace {
            return self.tokens(scope, group.tokens(), link);
        }
        if !is_left_out(scope, inner_attributes(group.tokens())) {
            let inner = scope.block(group, link, self.owner);
            if !inner.is(scope) {
                self.scope(inner);
            }
            let before = self.blocks;
            self.statements(inner, group.tokens(), &mut link);
            self.doubt_removal(scope, group.tokens(), before, false);
        }
    }

    /// Enters what is no item, with the macros that are defined by then.
    fn statements(&mut self, scope: &'static Scope, tokens: Tokens, link: &mut Link) {
        for piece in cut(tokens) {
            match piece.kind {
                _ if is_left_out(scope, piece.attributes.clone()) => {}
                ItemKind::Other => self.tokens(scope, piece.tokens, *link),
                ItemKind::MacroDefinition | ItemKind::Module => {
                    *link = scope.item_of(&piece).or(*link)
                }
                ItemKind::MacroCall => match scope
                    .item_of(&piece)
                    .filter(|call| !call.calls_model_macro())
                {
                    Some(call) => self.statements(scope, call.expanded().unwrap_or_default(), link),
                    None => self.tokens(scope, piece.tokens, *link),
                },
                _ => {}
            }
        }
    }

    /// Enters what the macro call that ends these tokens writes, and says whether it has.
    fn expansion(&mut self, scope: &'static Scope, tokens: Tokens, link: Link) -> bool {
        let (name, mut start) = (tokens.len() - 3, tokens.len() - 3);
        let is_segment =
            |token: &Token| token.is_name() || matches!(token.text, "crate" | "self" | "super");
        while start >= 1 && tokens[start - 1].is("::") && tokens[start].is_word() {
            start -= 1 + usize::from(start >= 2 && is_segment(&tokens[start - 2]));
        }
        let at = tokens[name].at.to(tokens[name + 2].at);
        let whole = Token::around(Delimiter::Parenthesis, &[], at);
        // The text does not show a call that a macro has put together.
        let is_pieced = self.depth > 0
            || tokens[start..]
                .iter()
                .any(|token| token.mark.is_some() || token.fragment().is_some());
        let is_asked = is_pieced
            || [&whole, &tokens[name + 2]]
                .into_iter()
                .filter_map(Token::group)
                .any(|group| self.enters(group));
        let Some(call) = parse_call(&tokens[start..], at).filter(|_| is_asked) else {
            return false;
        };
        let scope = scope.of_call(self.owner);
        let (written, scope) = match (
            scope.expand(&call, link, self.depth),
            scope.find_macro(&call.path, link),
        ) {
            (Ok(written), found) => (
                written,
                found.map_or(scope, |found| {
                    scope.of_expansion(&call, found, link, self.owner)
                }),
            ),
            (Err(refusal), Ok(Macro::Native(name))) => {
                if name == "include" {
                    self.gap = Err(refusal);
                }
                return name == "stringify";
            }
            (Err(_), Ok(Macro::Procedural(_)) | Err(_)) if !call.input.may_hold_impl => {
                return false;
            }
            (Err(_), Ok(Macro::Rules(item))) if item.krate().model.is_some() => return false,
            // As a statement it is an item that cannot be read, and casts its doubt.
            (Err(_), _) => (&tokens[start..], scope),
        };
        if let Some(block) = Token::around(Delimiter::Brace, written, at)
            .group()
            .filter(|_| self.depth < MACRO_DEPTH)
        {
            self.depth += 1;
            self.group(scope, block, link);
            self.depth -= 1;
        }
        true
    }
}

/// Whether the token is the brackets of an attribute.
fn is_attribute(tokens: Tokens, index: usize) -> bool {
    tokens[index].is("[")
        && matches!(&tokens[..index], [.., hash, Token { text: "!", .. }] | [.., hash] if hash.is("#"))
}

/// Whether a `cfg` among these attributes is known to be false.
fn is_left_out(scope: &'static Scope, attributes: Vec<Attribute>) -> bool {
    !attributes.is_empty() && matches!(scope.krate.configure(attributes), Ok(None))
}
