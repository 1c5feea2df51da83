//! Names types and functions as code beside the annotated function can.

use super::{Printed, joined};
use crate::eval::types;
use crate::resolve::{Item, Model, Scope};
use crate::syntax::ItemKind;
use crate::text::{Delimiter, Kind, Tokens};
use crate::types::{Head, Ty};

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub function: &'static Item,
    pub generics: &'a [Ty],
}

impl Names<'_> {
    pub fn scope(self) -> &'static Scope {
        self.function.scope
    }

    pub fn path(self, item: &'static Item) -> Printed {
        match item.name.text {
            name @ ("Vec" | "Box" | "String") if item.krate().model == Some(Model::Std) => {
                Ok(format!("__v::{name}"))
            }
            name => self
                .scope()
                .path_to(item)
                .ok_or_else(|| format!("`{name}` cannot be named beside it")),
        }
    }

    pub fn ty(self, ty: Ty) -> Printed {
        let all = |types: &[Ty]| joined(types, |&ty| self.ty(ty));
        Ok(match (ty.head, ty.arguments) {
            (Head::Bool | Head::Char | Head::Str | Head::Int(_) | Head::Float(_), _) => {
                format!("::core::primitive::{ty}")
            }
            (Head::Constant(value), _) => format!("{{ {value} }}"),
            (Head::Data(item), arguments) => format!(
                "{}::<{}>",
                self.path(item)?,
                self.arguments(item, arguments)?
            ),
            (Head::Reference(is_mutable), &[target]) => format!(
                "&{} {}",
                if is_mutable { "mut" } else { "" },
                self.ty(target)?
            ),
            (Head::Pointer(is_mutable), &[target]) => format!(
                "*{} {}",
                if is_mutable { "mut" } else { "const" },
                self.ty(target)?
            ),
            (Head::Array, &[element, len]) => format!("[{}; {}]", self.ty(element)?, self.ty(len)?),
            (Head::Slice, &[element]) => format!("[{}]", self.ty(element)?),
            (Head::Tuple, parts) => format!("({})", all(parts)?),
            _ => return Err(format!("the type `{ty}` cannot be named")),
        })
    }

    /// The last generic arguments of an item, but for those of an `impl Trait`.
    fn arguments(self, item: &'static Item, arguments: &[Ty]) -> Printed {
        let parameters = &types().generics(item).parameters;
        let written = arguments
            .iter()
            .zip(parameters.len() - arguments.len()..)
            .filter(|&(_, index)| parameters[index].anonymous.is_none());
        joined(written, |(&argument, index)| match argument.constant() {
            Some(value) if types().const_type(item, index).head == Head::Bool => {
                Ok((value != 0).to_string())
            }
            _ => self.ty(argument),
        })
    }

    /// The type that `Self` is.
    fn owner(self) -> Option<Ty> {
        let block = self.function.parent?;
        Some(if block.kind == ItemKind::Trait {
            self.generics[0]
        } else {
            types().declared(block).with(self.generics)
        })
    }

    /// The annotated function.
    pub fn callee(self) -> Printed {
        let own = self.arguments(
            self.function,
            &self.generics[types().generics(self.function).inherited..],
        )?;
        let header = self
            .function
            .parent
            .and_then(|block| types().header(block))
            .map(|header| header.with(self.generics));
        let owner = match (
            self.owner(),
            header.map(|header| (header.head, header.arguments)),
        ) {
            (Some(ty), Some((Head::Implements(item), [_, arguments @ ..]))) => format!(
                "<{} as {}::<{}>>::",
                self.ty(ty)?,
                self.path(item)?,
                self.arguments(item, arguments)?
            ),
            (Some(ty), _) => format!("<{}>::", self.ty(ty)?),
            _ => "self::".into(),
        };
        Ok(format!("{owner}r#{}::<{own}>", self.function.name.text))
    }

    /// Tokens of the attribute, with what `Self` and the generic parameters stand for.
    pub fn tokens(self, tokens: Tokens) -> Printed {
        let mut text = String::new();
        for (index, token) in tokens.iter().enumerate() {
            let is_first = token.is_word()
                && !tokens[..index]
                    .last()
                    .is_some_and(|before| before.is("::") || before.is("."));
            let generic = types()
                .generics(self.function)
                .parameters
                .iter()
                .position(|generic| generic.name == token.text)
                .map(|index| self.generics[index]);
            text += &match (
                token.kind,
                generic
                    .or(self.owner().filter(|_| token.is("Self")))
                    .filter(|_| is_first),
            ) {
                (Kind::Group(group), _) => match (group.delimiter, self.tokens(group.tokens())?) {
                    (Delimiter::Bracket, inner) => format!("[{inner}]"),
                    (Delimiter::Brace, inner) => format!("{{{inner}}}"),
                    (Delimiter::Fragment(_), inner)
                        if group.tokens().len() == 1
                            || tokens.get(index + 1).is_some_and(|next| next.is("::")) =>
                    {
                        inner
                    }
                    (_, inner) => format!("({inner})"),
                },
                (_, Some(ty)) if tokens.get(index + 1).is_some_and(|next| next.is("::")) => {
                    format!("<{}>", self.ty(ty)?)
                }
                (_, Some(ty)) => self.ty(ty)?,
                (Kind::RawWord, _) => format!("r#{}", token.text),
                _ => token.text.replace("$crate", "crate"),
            };
            text.push(' ');
        }
        Ok(text)
    }

    /// Whether code here can name every field of a struct, and build one.
    pub fn sees_fields(self, item: &'static Item) -> bool {
        let fields = item
            .declaration()
            .into_iter()
            .flat_map(|declared| &declared.variants)
            .flat_map(|variant| &variant.fields);
        item.kind == ItemKind::Enum || { fields }
            .all(|field| self.scope().sees(field.visibility, item.scope))
    }
}

pub fn field(name: &str) -> String {
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        name.to_owned()
    } else {
        format!("r#{name}")
    }
}
