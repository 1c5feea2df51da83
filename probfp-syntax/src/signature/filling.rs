//! Fills parts of the arguments from files: with rows that are drawn whole, or with fixed numbers.

use super::Plan;
use super::fitting::{Fit, Fitter};
use super::parts::{Part, named_fields};
use super::plan::Planner;
use super::scalars::{absent, drawn, fixed, is_number};
use super::spread::{Form, Spread};
use crate::attribute::{Attribute, FileItem, Law, Source};
use crate::text::{Result, Token, keep_all};
use crate::types::Ty;

/// The numbers of a file that go to one part.
#[derive(Clone, Copy)]
pub struct Slot {
    spread: &'static Spread,
    /// How many of the item's numbers come before them.
    offset: usize,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    /// By the index of the first.
    Laws(usize),
    Fixed(&'static [f64]),
}

impl Slot {
    /// That of the part at a step such as `[3]` or `.x`.
    pub fn part(self, step: &str) -> Option<Self> {
        let (before, spread) = self.spread.part(step)?;
        Some(Self {
            spread,
            offset: self.offset + before,
            ..self
        })
    }

    /// Its length, if it is a list whose elements each have numbers of their own.
    pub fn length(self) -> Option<usize> {
        match self.spread.form {
            Form::List(len, element) if element.count > 0 => Some(len),
            _ => None,
        }
    }
}

/// What the files add to an attribute, now that the types are known.
#[derive(Default)]
pub struct Filled {
    /// By the index of their inputs.
    slots: Vec<(usize, Slot)>,
    /// They follow the attribute's own.
    laws: Vec<Law>,
    /// Each input that has turned out to be one law, with that law.
    plain: Vec<(usize, usize)>,
    warnings: Vec<String>,
}

impl Filled {
    pub fn slot(&self, input: usize) -> Option<Slot> {
        Some(self.slots.iter().find(|(known, _)| *known == input)?.1)
    }

    pub fn add_to(self, attribute: &mut Attribute) {
        attribute.laws.extend(self.laws);
        attribute.warn(self.warnings);
        for (input, law) in self.plain {
            attribute.inputs[input].source = Source::Law(law);
        }
    }
}

impl Planner<'_> {
    /// Gives a slot to each input that a file fills.
    pub(super) fn fill_from_files(&mut self) -> Result<()> {
        let mut items = self.attribute.files.items.iter().enumerate();
        items.try_for_each(|(index, item)| self.fill(index, item))
    }

    fn fill(&mut self, index: usize, item: &FileItem) -> Result<()> {
        let types: Vec<_> = item
            .targets
            .iter()
            .map(|(target, _)| self.type_of(target, item))
            .collect();
        // An override may be meant for another function.
        let is_idle = item.is_override && !matches!(item.as_column, Some(Ok(_)));
        if types.iter().all(Option::is_none) && (is_idle || item.call.is_fixed) {
            return Ok(());
        }
        let fitter = Fitter::new(self.attribute, self.function.krate(), item, &types);
        let is_single = types[0].is_none_or(is_number);
        let law = match &item.as_column {
            None => return self.install(index, item, fitter.fit()?),
            Some(column) if is_single || !fitter.width().is_ok_and(|width| width > 1) => {
                column.clone()?
            }
            Some(Err(_)) => return self.install(index, item, fitter.fit()?),
            // The file has one row, which may be a sample of single numbers.
            Some(Ok(law)) => match fitter.fit() {
                Ok(fit) if !is_sample(item, &fit) => return self.install(index, item, fit),
                Ok(_) => {
                    self.filled.warnings.push(format!(
                        "each number of `{0}` is drawn alone from the array's only row, which may instead fill it whole; add `.flatten()` for the first, or write `({0},) ~ …` for the second",
                        item.targets[0].0
                    ));
                    *law
                }
                Err(_) => *law,
            },
        };
        let input = self.input_of(index, &item.targets[0].0);
        self.filled.plain.extend(input.map(|input| (input, law)));
        Ok(())
    }

    /// The input for an item's target, unless an override has replaced it.
    fn input_of(&self, item: usize, target: &str) -> Option<usize> {
        let input = self.attribute.input(target)?;
        matches!(self.attribute.inputs[input].source, Source::File(own) if own == item)
            .then_some(input)
    }

    fn install(&mut self, index: usize, item: &FileItem, fit: Fit) -> Result<()> {
        let (first, columns) = (self.law_count(), &fit.numbers.columns);
        let content = if item.call.is_fixed {
            Content::Fixed(keep_all(columns.concat().repeat(fit.copies)))
        } else {
            let row = Law::columns(item.call.at, first, columns)?;
            for _ in 0..fit.copies {
                let table = self.law_count();
                self.filled
                    .laws
                    .extend(row.iter().map(|law| law.in_table(table)));
            }
            Content::Laws(first)
        };
        let mut offset = 0;
        for ((target, _), &spread) in item.targets.iter().zip(&fit.spreads) {
            if let Some(input) = self.input_of(index, target) {
                let slot = Slot {
                    spread,
                    offset,
                    content,
                };
                self.filled.slots.push((input, slot));
                if let (Form::Number { .. }, Content::Laws(first)) = (&spread.form, content) {
                    self.filled.plain.push((input, first + offset));
                }
            }
            offset += spread.count;
        }
        self.filled.warnings.extend(fit.numbers.warnings);
        Ok(())
    }

    fn law_count(&self) -> usize {
        self.attribute.laws.len() + self.filled.laws.len()
    }

    /// The type behind any references, if the target is one part.
    fn type_of(&mut self, target: &str, item: &FileItem) -> Option<Ty> {
        let mut steps = target.split(['.', '[']);
        let root = Token::word(steps.next()?.to_owned().leak(), item.call.at);
        let (_, mut ty, _) = self.part_at(keep_all(vec![root]))?;
        for step in steps {
            while ty.is_std("Box") {
                ty = ty.arguments[0].referent();
            }
            ty = match step.ends_with(']') {
                true => ty.element()?,
                false => {
                    named_fields(ty, self.function.krate())?
                        .into_iter()
                        .find(|(name, _)| *name == step)?
                        .1
                }
            }
            .referent();
        }
        Some(ty)
    }

    /// The index of the one law that the part's numbers follow, if its input is that.
    pub(super) fn law_of(&self, part: &Part) -> Option<usize> {
        match self.given(part)?.source {
            Source::Law(law) => Some(law),
            _ if self.filled.slot(part.given?).is_some() => None,
            _ => Some(
                self.filled
                    .plain
                    .iter()
                    .find(|(input, _)| Some(*input) == part.given)?
                    .1,
            ),
        }
    }

    /// A part that has no parts, and no law of its own.
    pub(super) fn filled_scalar(&self, part: &Part, ty: Ty) -> Result<Plan> {
        let Some(given) = self
            .given(part)
            .filter(|given| matches!(given.source, Source::File(_)))
        else {
            return absent(part, ty);
        };
        let Some(slot) = part.slot.filter(|_| part.name.starts_with(&given.target)) else {
            return Err(given.target_at.refuse(format!(
                "`{}` is not a single number, so it cannot be a column",
                given.target
            )));
        };
        match (&slot.spread.form, slot.content) {
            (Form::Number { .. }, Content::Fixed(values)) => {
                fixed(values[slot.offset], ty, &part.name, given.at)
            }
            (Form::Number { .. }, Content::Laws(first)) => {
                let index = first + slot.offset;
                drawn(
                    &self.filled.laws[index - self.attribute.laws.len()],
                    index,
                    ty,
                    &part.name,
                )
            }
            _ => absent(part, ty),
        }
    }
}

/// An array with one long axis is a sample, wherever one law can give all of the target.
fn is_sample(item: &FileItem, fit: &Fit) -> bool {
    let is_mixed = fit.spreads[0].holds(true) && fit.spreads[0].holds(false);
    !fit.gives_length && !is_mixed && item.call.outline().is_ok_and(|outline| outline.is_array)
}
