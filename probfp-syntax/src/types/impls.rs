//! Where the `impl` blocks for a trait or a type may be.
//!
//! The orphan rule keeps them in the crates of the trait and of its types. Most stand beside one of
//! those, which spares the walk through a whole crate.

use super::{Head, Ty, Types};
use crate::resolve::{Crate, Item, Model, Role, Scope, Writing};
use crate::syntax::ItemKind;
use crate::text::{Address, Extent, Refusal, Result, Table, keep, words};
use std::cell::RefCell;

#[derive(Default)]
pub struct Impls {
    scopes: RefCell<Table<Address, &'static Sorted>>,
}

/// The `impl` blocks of one scope.
#[derive(Default)]
struct Sorted {
    inherent: Vec<&'static Item>,
    by_trait: Table<Address, Vec<&'static Item>>,
    /// Those whose trait cannot be found from where they stand, and why.
    lost: Vec<(&'static Item, Refusal)>,
}

impl Impls {
    fn sorted(&self, scope: &'static Scope) -> &'static Sorted {
        if let Some(known) = self.scopes.borrow().get(&Address::of(scope)) {
            return known;
        }
        let mut sorted = Sorted::default();
        for &block in scope
            .items()
            .iter()
            .filter(|item| item.kind == ItemKind::Impl)
        {
            match block.implemented_trait() {
                Ok(Some(item)) => sorted
                    .by_trait
                    .entry(Address::of(item))
                    .or_default()
                    .push(block),
                Ok(None) => sorted.inherent.push(block),
                Err(refusal) => sorted.lost.push((block, refusal)),
            }
        }
        self.scopes
            .borrow_mut()
            .entry(Address::of(scope))
            .or_insert(keep(sorted))
    }

    fn of_trait(&self, item: &'static Item, scopes: &[&'static Scope]) -> Vec<&'static Item> {
        scopes
            .iter()
            .filter_map(|scope| self.sorted(scope).by_trait.get(&Address::of(item)))
            .flatten()
            .copied()
            .collect()
    }

    /// Why a block that may name this trait cannot be read.
    fn lost(&self, item: &'static Item, scopes: &[&'static Scope]) -> Option<Refusal> {
        let may_name = |block: &Item| {
            let mut names = words(block.tokens).take_while(|word| !word.is("for"));
            names.any(|name| {
                name.text == item.name.text || block.scope.renames(item.name.text, name.text)
            })
        };
        let mut lost = scopes.iter().flat_map(|scope| &self.sorted(scope).lost);
        lost.find(|(block, _)| may_name(block))
            .map(|(_, refusal)| refusal.clone())
    }

    /// The blocks for a trait that stand beside it or one of the types.
    pub fn nearby(&self, item: &'static Item, statement: Ty) -> Vec<&'static Item> {
        self.of_trait(item, &neighbourhood(item, statement))
    }

    /// All blocks that could make the statement, and why there may be more.
    pub fn everywhere(
        &self,
        item: &'static Item,
        statement: Ty,
        asker: &'static Crate,
        at: Extent,
    ) -> (Vec<&'static Item>, Option<Refusal>) {
        let (mut scopes, mut gap) = (neighbourhood(item, statement), None);
        let mut crates: Vec<&'static Crate> = scopes
            .iter()
            .map(|scope| scope.krate)
            .chain(
                statement
                    .has_variables()
                    .then_some(asker)
                    .filter(|_| may_be_local(statement)),
            )
            .collect();
        crates.sort_by_key(|krate| krate.number);
        crates.dedup_by_key(|krate| krate.number);
        for krate in crates
            .into_iter()
            .filter(|krate| krate.model != Some(Model::Std))
        {
            gap = gap.or(add_crate(krate, &mut scopes, item.name.text, statement, at).err());
        }
        if let Head::Data(data) = statement.arguments[0].referent().head {
            gap = gap.or(data
                .check_derives_cannot_write(Writing::of(Role::Trait, item.name.text), at)
                .err());
        }
        (
            self.of_trait(item, &scopes),
            gap.or_else(|| self.lost(item, &scopes)),
        )
    }
}

/// Whether a variable could become a type of the crate that asks; one directly within a list is an element's.
fn may_be_local(statement: Ty) -> bool {
    statement.arguments[1..]
        .iter()
        .any(|argument| matches!(argument.referent().head, Head::Variable(_)))
}

/// Adds the crate's other scopes, and refuses if something there that cannot be read could write a block with the name, for one of the types within `subject`.
fn add_crate(
    krate: &'static Crate,
    scopes: &mut Vec<&'static Scope>,
    name: &str,
    subject: Ty,
    at: Extent,
) -> Result<()> {
    let (all, gap) = krate.scopes();
    let known = scopes.len();
    for &scope in &all {
        if !scopes[..known].iter().any(|other| other.is(scope)) {
            scopes.push(scope);
        }
    }
    gap?;
    let mut unread = all.iter().flat_map(|scope| scope.unread()).peekable();
    let types = unread.peek().map(|_| names_of(subject, krate, &all));
    let role = match subject.head {
        Head::Implements(item) if item.krate().is(krate) || subject.has_variables() => Role::Trait,
        Head::Implements(_) => Role::ForeignTrait,
        _ => Role::Member,
    };
    unread.try_for_each(|item| {
        item.check_cannot_write(
            Writing {
                name,
                role,
                types: types.as_deref(),
            },
            at,
        )
    })
}

/// All that a crate may call its own types and traits within this one.
fn names_of(ty: Ty, krate: &Crate, scopes: &[&'static Scope]) -> Vec<&'static str> {
    let own = |part: Ty| match part.head {
        Head::Data(item) if item.krate().is(krate) => Some(item.name.text),
        Head::Implements(item) if item.krate().is(krate) && part != ty => Some(item.name.text),
        _ => None,
    };
    let (mut names, mut known): (Vec<_>, _) = (ty.parts().filter_map(own).collect(), 0);
    let items = scopes.iter().flat_map(|scope| scope.items());
    let aliases: Vec<_> = items
        .filter(|item| matches!(item.kind, ItemKind::Alias | ItemKind::Use))
        .collect();
    while std::mem::replace(&mut known, names.len()) < names.len() {
        for alias in &aliases {
            for (before, word) in words(alias.tokens).zip(words(alias.tokens).skip(1)) {
                if (before.is("type") || before.is("as"))
                    && !names.contains(&word.text)
                    && words(alias.tokens).any(|old| names.contains(&old.text))
                {
                    names.push(word.text);
                }
            }
        }
    }
    names
}

/// The scope where a type is defined, or where the model has the methods of a built-in one.
fn home(ty: Ty) -> Option<&'static Scope> {
    let module = match ty.head {
        Head::Data(item) => return Some(item.scope),
        Head::Dyn => {
            return ty.arguments.iter().find_map(|bound| {
                if let Head::Implements(item) = bound.head {
                    Some(item.scope)
                } else {
                    None
                }
            });
        }
        Head::Float(_) => "floats",
        Head::Int(_) | Head::Bool | Head::Char => "integers",
        Head::Array => "array",
        Head::Slice => "slice",
        Head::Pointer(_) => "ptr",
        Head::Str => "string",
        _ => return None,
    };
    Crate::std_module(module).ok()
}

fn neighbourhood(item: &'static Item, statement: Ty) -> Vec<&'static Scope> {
    let mut scopes: Vec<&'static Scope> = Vec::new();
    // The model has the `impl` blocks of numbers beside their traits.
    let types = statement.parts().filter(|ty| {
        !matches!(
            ty.head,
            Head::Float(_) | Head::Int(_) | Head::Bool | Head::Char
        )
    });
    for scope in types.filter_map(home).chain([item.scope]) {
        if !scopes.iter().any(|known| known.is(scope)) {
            scopes.push(scope);
        }
    }
    scopes
}

impl Types {
    /// The functions or constants of this name in the inherent `impl` blocks that could be for the type.
    pub fn inherent(
        &'static self,
        ty: Ty,
        name: &'static str,
        at: Extent,
    ) -> Result<Vec<&'static Item>> {
        let Some(home) = home(ty) else {
            return Ok(Vec::new());
        };
        let mut scopes = vec![home];
        let mut members = self.members_in(&scopes, ty, name)?;
        // Only other generic arguments could have a second member of one name.
        if home.krate.model.is_none() && (members.is_empty() || !ty.arguments.is_empty()) {
            let gap = add_crate(home.krate, &mut scopes, name, ty, at);
            members = self.members_in(&scopes, ty, name)?;
            if members.is_empty() {
                gap?;
                if let Head::Data(data) = ty.head {
                    data.check_derives_cannot_write(Writing::of(Role::Member, name), at)?;
                }
            }
        }
        Ok(members)
    }

    fn members_in(
        &'static self,
        scopes: &[&'static Scope],
        ty: Ty,
        name: &'static str,
    ) -> Result<Vec<&'static Item>> {
        let mut members = Vec::new();
        for &block in scopes
            .iter()
            .flat_map(|scope| &self.impls.sorted(scope).inherent)
        {
            match self.declared(block).head {
                Head::Unknown(reason)
                    if block
                        .members()
                        .iter()
                        .any(|member| member.name.text == name) =>
                {
                    return Err(reason.0.clone());
                }
                head if head == ty.head || matches!(head, Head::Parameter(..)) => {
                    members.extend(block.member(name, false)?)
                }
                _ => {}
            }
        }

        let mut distinct: Vec<&'static Item> = Vec::new();
        for member in members {
            if !distinct.iter().any(|known| {
                known
                    .parent
                    .zip(member.parent)
                    .is_some_and(|(a, b)| self.are_copies(a, b))
            }) {
                distinct.push(member);
            }
        }
        Ok(distinct)
    }

    /// Whether two `impl` blocks are one, which each expansion of a macro in an expression writes anew.
    pub(super) fn are_copies(&'static self, a: &'static Item, b: &'static Item) -> bool {
        let heading = |block| self.header(block).unwrap_or_else(|| self.declared(block));
        let spelling = |block: &'static Item| words(block.tokens).map(|word| word.text);
        let meaning = |block| [vec![heading(block)], self.own_predicates(block).to_vec()].concat();
        let is_exact = |ty: &Ty| !ty.is_blurred() && ty.doubt().is_none();
        a.at.is(b.at)
            && a.scope.is_block()
            && a.scope.module().is(b.scope.module())
            && meaning(a) == meaning(b)
            && meaning(a).iter().all(is_exact)
            && spelling(a).eq(spelling(b))
    }
}
