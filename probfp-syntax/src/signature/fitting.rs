//! Fits the numbers of a file to the targets of one item.

use super::spread::{Form, OpenList, Spread, Spreader};
use crate::attribute::{Attribute, FileItem};
use crate::limits::ELEMENTS;
use crate::resolve::Crate;
use crate::text::{Refusal, Result};
use crate::types::Ty;
use probfp_data::{Numbers, Request};

/// What a target of unknown type is taken for.
const NUMBER: Spread = Spread {
    count: 1,
    form: Form::Number { is_float: true },
};

/// The numbers of a file, and where they go.
pub struct Fit {
    /// One for each target.
    pub spreads: Vec<&'static Spread>,
    /// For `values` the columns follow one another, and otherwise each goes to one number.
    pub numbers: Numbers,
    /// How many times a row is drawn, as in `[empirical(…); 16]`.
    pub copies: usize,
    /// Whether the file gave a target its length.
    pub gives_length: bool,
}

/// One way to read an item.
#[derive(Clone, Copy)]
struct Way {
    /// Whether each element of `[call; n]` takes a row of its own.
    is_repeated: bool,
    skips_given: bool,
}

pub struct Fitter<'a> {
    attribute: &'a Attribute,
    krate: &'static Crate,
    item: &'a FileItem,
    /// Those of the targets.
    types: &'a [Option<Ty>],
    /// All numbers of `values`.
    fixed: Option<Result<Numbers>>,
    /// That of those, or else of a row.
    shape: Result<Vec<usize>>,
}

impl<'a> Fitter<'a> {
    pub fn new(
        attribute: &'a Attribute,
        krate: &'static Crate,
        item: &'a FileItem,
        types: &'a [Option<Ty>],
    ) -> Self {
        let fixed = item.call.is_fixed.then(|| item.call.column());
        let shape = match fixed.clone() {
            Some(all) if item.call.is_flat => all.map(|all| vec![all.columns[0].len()]),
            Some(all) => all.map(|all| all.shape),
            None => item.call.outline().map(|outline| outline.row),
        };
        Self {
            attribute,
            krate,
            item,
            types,
            fixed,
            shape,
        }
    }

    pub fn width(&self) -> Result<usize> {
        self.shape.clone().map(|shape| shape.iter().product())
    }

    /// The first way that fits. If none does, the refusal is that of the first with the right count.
    pub fn fit(&self) -> Result<Fit> {
        let may_repeat = !self.item.is_tuple && !self.item.targets[0].1.is_empty();
        let has_given_part = self
            .attribute
            .inputs
            .iter()
            .any(|given| given.target.contains('.'));
        let mut refusals = Vec::new();
        for is_repeated in [true, false].into_iter().skip(usize::from(!may_repeat)) {
            for skips_given in [false, true]
                .into_iter()
                .take(1 + usize::from(has_given_part))
            {
                let way = Way {
                    is_repeated,
                    skips_given,
                };
                let length = self.open_length(way);
                let count = length.as_ref().map(|&length| self.count(way, length));
                let is_misfit = count.ok() != self.width().ok();
                match length.and_then(|length| self.read(way, length)) {
                    Ok(fit) => return Ok(fit),
                    Err(refusal) => refusals.push((is_misfit, refusal)),
                }
            }
        }
        refusals.sort_by_key(|&(is_misfit, _)| is_misfit);
        Err(refusals.swap_remove(0).1)
    }

    fn refuse(&self, message: String) -> Refusal {
        self.item.call.at.refuse(message)
    }

    fn spreads(&self, way: Way, open_length: usize) -> (Vec<&'static Spread>, Vec<OpenList>) {
        let mut spreader = Spreader {
            attribute: self.attribute,
            krate: self.krate,
            open_length,
            skips_given: way.skips_given,
            open: Vec::new(),
            parts: 0,
        };
        let spread = |((key, written), ty): (&(String, Vec<usize>), &Option<Ty>)| {
            ty.map_or(&NUMBER, |ty| {
                spreader.target(ty, key, &self.lengths(ty, written, way))
            })
        };
        let spreads = self
            .item
            .targets
            .iter()
            .zip(self.types)
            .map(spread)
            .collect();
        (spreads, spreader.open)
    }

    /// Those that are written, and for a lone list of lists the file's own.
    fn lengths(&self, ty: Ty, written: &[usize], way: Way) -> Vec<usize> {
        let depth =
            std::iter::successors(ty.referent().element(), |ty| ty.referent().element()).count();
        match &self.shape {
            Ok(shape)
                if self.types.len() == 1
                    && (written.is_empty() || way.is_repeated)
                    && shape.len() > 1
                    && depth == written.len() + shape.len() =>
            {
                [written, shape].concat()
            }
            _ => written.to_vec(),
        }
    }

    /// What one row fills of a target.
    fn unit(&self, way: Way, spread: &'static Spread) -> &'static Spread {
        match way.is_repeated {
            true => spread.lengths(self.item.targets[0].1.len()).1,
            false => spread,
        }
    }

    /// The numbers that one row must have.
    fn count(&self, way: Way, open_length: usize) -> usize {
        let spreads = self.spreads(way, open_length).0.into_iter();
        spreads
            .map(|spread| self.unit(way, spread).count)
            .fold(0, usize::saturating_add)
    }

    /// The length of the open lists, which share what the other numbers leave over.
    fn open_length(&self, way: Way) -> Result<usize> {
        let (_, open) = self.spreads(way, 1);
        let Some(first) = open.first() else {
            return Ok(0);
        };
        let [others, one, two] = [0, 1, 2].map(|length| self.count(way, length));
        let (each, left) = (one - others, self.width()?.saturating_sub(others));
        let problem = match left.checked_rem(each) {
            _ if two - one != each => {
                "it is a list of lists, and the file has another shape".into()
            }
            Some(1..) => format!("the {left} number(s) left for it are no multiple of {each}"),
            _ => return Ok(left.checked_div(each).unwrap_or(0)),
        };
        Err(self
            .refuse(format!(
                "the length of `{}` is not known: {problem}",
                first.key
            ))
            .remedy("give the lengths, as in `(a[..8], b[..2][..8]) ~ …`"))
    }

    fn read(&self, way: Way, open_length: usize) -> Result<Fit> {
        let (spreads, open) = self.spreads(way, open_length);
        let total = spreads
            .iter()
            .map(|spread| spread.count)
            .fold(0, usize::saturating_add);
        let (count, targets) = (self.count(way, open_length), self.targets());
        if count == 0 {
            return Err(self
                .refuse(format!("{targets} holds no number that a file can fill"))
                .remedy(
                    "a file fills floats, integers and `bool`s, also in lists, tuples and structs",
                ));
        }
        if total.max(count) > ELEMENTS {
            return Err(self
                .refuse(format!("{total} numbers are past the limit of {ELEMENTS}"))
                .remedy("check a smaller size"));
        }
        let mut numbers = self.numbers(&self.column_names(way, &spreads))?;
        numbers.warnings.extend(self.sharing(&open, open_length));
        numbers.warnings.extend(self.reshaping(way, &spreads));
        Ok(Fit {
            spreads,
            numbers,
            copies: total / count,
            gives_length: open.iter().any(|list| !list.key.contains('.')),
        })
    }

    fn numbers(&self, names: &[String]) -> Result<Numbers> {
        let (call, names) = (
            &self.item.call,
            names.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        let has_header = || {
            let is_record = call
                .outline()
                .is_ok_and(|outline| outline.is_one_row && !outline.is_array);
            is_record && call.has_rows() && !names.contains(&"")
        };
        let Some(all) = self.fixed.clone().filter(|_| !has_header()) else {
            let is_misfit = self.width().is_ok_and(|width| width != names.len());
            return call.select(Request::Row(&names)).map_err(|refusal| match is_misfit {
                true if !self.item.is_tuple && !call.is_fixed => refusal.remedy(format!(
                    "a row fills {} whole; to draw each number alone, add `.flatten()` or `column = \"…\"`",
                    self.targets()
                )),
                _ => refusal,
            });
        };
        match all? {
            all if all.columns[0].len() == names.len() => Ok(all),
            all => Err(self
                .refuse(format!(
                    "{} holds {} number(s), but the file has {}, in the shape {:?}",
                    self.targets(),
                    names.len(),
                    all.columns[0].len(),
                    all.shape
                ))
                .remedy("to draw from them, write `empirical(…).flatten()`")),
        }
    }

    /// What a header may call each number: `x`, or `from_x` where two fields are called `x`.
    fn column_names(&self, way: Way, spreads: &[&'static Spread]) -> Vec<String> {
        let mut pairs = Vec::new();
        for ((target, _), spread) in self.item.targets.iter().zip(spreads) {
            let name = target.rsplit('.').next().unwrap_or(target);
            let name = if way.is_repeated { "" } else { name };
            self.unit(way, spread).add_names(("", name), &mut pairs);
        }
        let name = |&(outer, name): &(&str, &str)| match !outer.is_empty()
            && pairs.iter().filter(|other| other.1 == name).count() > 1
        {
            true => format!("{outer}_{name}"),
            false => name.into(),
        };
        pairs.iter().map(name).collect()
    }

    fn targets(&self) -> String {
        let names: Vec<&str> = self.item.targets.iter().map(|(name, _)| &**name).collect();
        match self.item.is_tuple {
            true => format!("`({})`", names.join(", ")),
            false => format!("`{}`", names[0]),
        }
    }

    /// The warning for lists that nothing says are equally long.
    fn sharing(&self, open: &[OpenList], length: usize) -> Option<String> {
        let first = open.first()?;
        let are_tied =
            first.generic.is_some() && open.iter().all(|list| list.generic == first.generic);
        let is_alone = open.len() == 1 && (!first.is_inner || !self.item.targets[0].1.is_empty());
        (length > 0 && !are_tied && !is_alone).then(|| format!(
            "the lists in {} are taken to have {length} elements each, but may share the numbers otherwise; give their lengths, as in `({}[..{length}], …) ~ …`",
            self.targets(),
            first.key
        ))
    }

    /// The warning for a matrix that the file has in another shape, such as its transpose.
    fn reshaping(&self, way: Way, spreads: &[&'static Spread]) -> Option<String> {
        let ([spread], Ok(shape)) = (spreads, &self.shape) else {
            return None;
        };
        let (lengths, _) = self.unit(way, spread).lengths(usize::MAX);
        let is_vector = shape.iter().filter(|&&length| length > 1).count() < 2;
        (!is_vector && lengths.len() == shape.len() && lengths != *shape).then(|| format!(
            "{} has the shape {lengths:?} and takes the numbers in order, but the file has them as {shape:?} and may mean their transpose; save them in the same shape{}",
            self.targets(),
            if self.item.call.is_fixed { ", or add `.flatten()`" } else { "" }
        ))
    }
}
