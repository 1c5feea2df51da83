//! How the numbers of a type lie in a row of a file: in the order of their declaration.

use super::parts::named_fields;
use super::scalars::is_number;
use crate::attribute::Attribute;
use crate::limits::{ELEMENTS, INDIRECTION};
use crate::resolve::Crate;
use crate::text::keep;
use crate::types::{Head, Ty};

/// The numbers of one value.
pub struct Spread {
    pub count: usize,
    pub form: Form,
}

pub enum Form {
    Number {
        is_float: bool,
    },
    /// It takes nothing from the file, as an enum or a string does not.
    Nothing,
    List(usize, &'static Spread),
    Record(Vec<(&'static str, &'static Spread)>),
}

const NOTHING: Spread = Spread {
    count: 0,
    form: Form::Nothing,
};

impl Spread {
    /// The part at a step such as `[3]` or `.x`, and how many numbers come before it.
    pub fn part(&'static self, step: &str) -> Option<(usize, &'static Self)> {
        match &self.form {
            Form::Nothing => Some((0, self)),
            Form::List(_, element) if element.count == 0 => Some((0, element)),
            Form::List(_, element) => {
                let index: usize = step.strip_prefix('[')?.strip_suffix(']')?.parse().ok()?;
                Some((index * element.count, element))
            }
            Form::Record(fields) => {
                let name = step.strip_prefix('.')?;
                let index = fields.iter().position(|(known, _)| *known == name)?;
                let before = fields[..index].iter().map(|(_, field)| field.count);
                Some((before.sum(), fields[index].1))
            }
            Form::Number { .. } => None,
        }
    }

    /// The lengths of lists within lists, outermost first, and what the innermost holds.
    pub fn lengths(&'static self, most: usize) -> (Vec<usize>, &'static Self) {
        let (mut lengths, mut inner) = (Vec::new(), self);
        while let (Form::List(len, element), true) = (&inner.form, lengths.len() < most) {
            lengths.push(*len);
            inner = element;
        }
        (lengths, inner)
    }

    /// Whether some number in it is a float, or is none.
    pub fn holds(&self, float: bool) -> bool {
        match &self.form {
            Form::Number { is_float } => *is_float == float,
            Form::Nothing => false,
            Form::List(_, element) => element.holds(float),
            Form::Record(fields) => fields.iter().any(|(_, field)| field.holds(float)),
        }
    }

    /// Adds for each number the name of what holds it and its own. An element has neither.
    pub fn add_names<'a>(
        &self,
        (outer, name): (&'a str, &'a str),
        names: &mut Vec<(&'a str, &'a str)>,
    ) {
        match &self.form {
            Form::Number { .. } => names.push((outer, name)),
            Form::Nothing | Form::List(..) => names.resize(names.len() + self.count, ("", "")),
            Form::Record(fields) => {
                for &(field_name, field) in fields {
                    let inner = match field_name.starts_with(char::is_numeric) {
                        true if fields.len() == 1 => (outer, name),
                        true => ("", ""),
                        false => (name, field_name),
                    };
                    field.add_names(inner, names);
                }
            }
        }
    }
}

/// A list whose length neither its type nor the attribute gives.
pub struct OpenList {
    pub key: String,
    /// The const parameter that is its length.
    pub generic: Option<usize>,
    /// Whether it lies within another list.
    pub is_inner: bool,
}

/// Works out the spreads of one item's targets.
pub struct Spreader<'a> {
    pub attribute: &'a Attribute,
    pub krate: &'static Crate,
    /// The length of every open list. Zero leaves them without one.
    pub open_length: usize,
    /// Whether a field with an item of its own has no column.
    pub skips_given: bool,
    pub open: Vec<OpenList>,
    /// How many parts have been looked at, which a type that holds itself has no end of.
    pub parts: usize,
}

impl Spreader<'_> {
    /// A raw pointer is to the first of a list.
    pub fn target(&mut self, ty: Ty, key: &str, lengths: &[usize]) -> &'static Spread {
        let ty = match ty.head {
            Head::Pointer(_) => Ty::new(Head::Slice, ty.arguments),
            _ => ty,
        };
        self.spread(ty, key, lengths, (0, false))
    }

    fn spread(
        &mut self,
        ty: Ty,
        key: &str,
        lengths: &[usize],
        (depth, is_inner): (usize, bool),
    ) -> &'static Spread {
        let ty = ty.referent();
        self.parts += 1;
        if depth > INDIRECTION / 2 || self.parts > ELEMENTS / 100 {
            return &NOTHING;
        }
        if ty.is_std("Box") {
            return self.spread(ty.arguments[0], key, lengths, (depth + 1, is_inner));
        }
        let (count, form) = if is_number(ty) {
            let is_float = ty.is_one_float();
            (1, Form::Number { is_float })
        } else if let Some(element) = ty.element() {
            let inner_lengths = lengths.get(1..).unwrap_or_default();
            let element = self.spread(element, key, inner_lengths, (depth + 1, true));
            let Some(len) = self.length(ty, key, lengths, element, is_inner) else {
                return &NOTHING;
            };
            (len.saturating_mul(element.count), Form::List(len, element))
        } else if let Some(fields) = named_fields(ty, self.krate) {
            let field = |(name, ty)| {
                let key = format!("{key}.{name}");
                let own = self
                    .attribute
                    .input(&key)
                    .map(|index| &self.attribute.inputs[index]);
                let lengths = own.map_or(lengths.to_vec(), |own| {
                    own.lengths.iter().map(|&(len, _)| len).collect()
                });
                match own {
                    Some(_) if self.skips_given => (name, &NOTHING),
                    _ => (name, self.spread(ty, &key, &lengths, (depth + 1, is_inner))),
                }
            };
            let fields: Vec<_> = fields.into_iter().map(field).collect();
            let counts = fields.iter().map(|(_, field)| field.count);
            (counts.fold(0, usize::saturating_add), Form::Record(fields))
        } else {
            return &NOTHING;
        };
        keep(Spread { count, form })
    }

    fn length(
        &mut self,
        list: Ty,
        key: &str,
        lengths: &[usize],
        element: &Spread,
        is_inner: bool,
    ) -> Option<usize> {
        let declared = list.arguments.get(1);
        let constant = declared.and_then(|length| usize::try_from(length.constant()?).ok());
        let known = constant.or(lengths.first().copied());
        if known.is_some() || element.count == 0 {
            return known;
        }
        self.open.push(OpenList {
            key: key.into(),
            generic: match declared.map(|length| length.head) {
                Some(Head::Parameter(index, _)) => Some(index),
                _ => None,
            },
            is_inner,
        });
        Some(self.open_length).filter(|&len| len > 0)
    }
}
