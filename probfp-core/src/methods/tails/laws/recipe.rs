//! How a law follows from those of independent values. Equal recipes are one, so that the law
//! of thousands of terms or outputs of the same shape is found once.

use super::law::Sign;
use super::moments::Moments;
use super::patch::size;
use crate::arithmetic::interval::Interval;
use crate::program::builder::KeyMap;
use crate::program::step::Step;
use std::rc::Rc;

/// Weights, rates and frequencies lie on one geometric grid, with this many grades to an octave.
pub(super) const GRADES: f64 = 8.0;
/// The lowest grade of a weight.
const LAST_GRADE: i32 = -96;
/// The smallest weights are joined in one grade, while that adds at most this share to their squares.
const JOINED_SHARE: f64 = 2e-3;

/// The number with this grade.
pub(super) fn graded(grade: i32) -> f64 {
    (f64::from(grade) / GRADES).exp2()
}

/// A recipe's place in [`Recipes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RecipeId(u32);

pub(crate) enum Recipe {
    /// A rounded draw from this marginal.
    Input(usize),
    /// A standard normal value.
    Normal,
    Formula(Formula),
    Sum(Sum),
}

/// A value that lies within `offset` of one with a known law.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub recipe: RecipeId,
    pub offset: Interval,
    /// Holds the value in all calls that are not counted apart.
    pub range: Interval,
}

/// A few operations on independent values. The last node is the result.
#[derive(Clone)]
pub(crate) struct Formula {
    pub nodes: Vec<Node>,
    /// Whether it stands for the result's distance from its value in real arithmetic.
    pub is_error: bool,
    pub sign: Sign,
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Source(Variable),
    /// A value of which nothing is known but its range and the most that its error is.
    Bounded(Interval, f64),
    /// The root of the enclosing sum's condition.
    Scale,
    /// An operation whose operands are nodes.
    Apply(Step),
}

/// A weighted sum of terms.
pub(crate) struct Sum {
    pub groups: Vec<Group>,
    /// The greatest size of a weight, in units of which they are given.
    pub unit: f64,
    /// The grade whose weights go down to zero.
    pub last_grade: i32,
    /// The terms fall into this many classes, and those of each class are independent.
    pub classes: f64,
    /// Whether no term depends on another at all, not even through a value that is known by its range.
    pub is_independent: bool,
    /// The value given which that holds.
    pub condition: Option<Variable>,
    pub moments: Moments,
}

/// The terms of one law whose weights have one sign, and lie in the grade's step below it.
#[derive(Clone, Copy)]
pub(crate) struct Group {
    pub term: RecipeId,
    pub grade: i32,
    pub count: f64,
    /// The mean weight.
    pub weight: f64,
}

/// All recipes so far.
#[derive(Default)]
pub(crate) struct Recipes {
    recipes: Vec<Rc<Recipe>>,
    ids: KeyMap<Key, RecipeId>,
    /// The latest formula, which the next term most likely repeats.
    latest: Option<(Key, RecipeId)>,
    /// For each recipe, the last sum that had it as a term and where its groups are listed there.
    seen: Vec<(usize, usize)>,
    sums: usize,
}

/// The words that tell one recipe or question from another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Key(pub Vec<u64>);

impl std::hash::Hash for Key {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|&word| state.write_u64(word));
    }
}

impl Key {
    pub fn interval(&mut self, range: Interval) {
        self.0
            .extend_from_slice(&[range.lo.to_bits(), range.hi.to_bits(), range.nan as u64]);
    }

    pub fn recipe(&mut self, recipe: RecipeId) {
        self.0.push(recipe.0.into());
    }

    pub fn variable(&mut self, variable: &Variable) {
        let Variable {
            recipe,
            offset,
            range,
        } = variable;
        self.0.extend_from_slice(&[
            (recipe.0 as u64) << 2,
            offset.lo.to_bits(),
            offset.hi.to_bits(),
            range.lo.to_bits(),
            range.hi.to_bits(),
        ]);
    }

    pub fn nodes(&mut self, nodes: &[Node]) {
        let mut rest = nodes;
        while let [node, tail @ ..] = rest {
            match node {
                Node::Source(variable) => self.variable(variable),
                Node::Bounded(range, error) => {
                    self.0.extend_from_slice(&[1, error.to_bits()]);
                    self.interval(*range);
                }
                Node::Scale => self.0.push(2),
                Node::Apply(step) => {
                    let [a, b, c] = step.operands;
                    let flags = (step.library as u64) << 2
                        | (step.is_given as u64) << 1
                        | step.is_whole as u64;
                    self.0.extend_from_slice(&[
                        3 | (step.op() as u64) << 2
                            | flags << 16
                            | ((a | b << 10 | c << 20) as u64) << 32,
                        (step.rounder.format.code() as u64) << 32 | step.source.code() as u64,
                    ]);
                }
            }
            rest = tail;
        }
    }
}

impl Recipes {
    pub fn get(&self, id: RecipeId) -> Rc<Recipe> {
        Rc::clone(&self.recipes[id.0 as usize])
    }

    pub fn input(&mut self, marginal: usize) -> RecipeId {
        self.intern(Key(vec![0, marginal as u64]), || Recipe::Input(marginal))
    }

    pub fn normal(&mut self) -> RecipeId {
        self.intern(Key(vec![1]), || Recipe::Normal)
    }

    pub fn formula(&mut self, nodes: &[Node], is_error: bool, sign: Sign) -> RecipeId {
        let mut key = Key(Vec::with_capacity(1 + 5 * nodes.len()));
        key.0.push(2 | (is_error as u64) << 8 | (sign as u64) << 16);
        key.nodes(nodes);
        if let Some((latest, id)) = &self.latest
            && *latest == key
        {
            return *id;
        }
        let nodes = nodes.to_vec();
        let id = self.intern(key.clone(), || {
            Recipe::Formula(Formula {
                nodes,
                is_error,
                sign,
            })
        });
        self.latest = Some((key, id));
        id
    }

    /// The sum of these terms with their weights, whose `moments` are known.
    pub fn sum(
        &mut self,
        terms: &[(RecipeId, f64)],
        moments: Moments,
        classes: f64,
        is_independent: bool,
        condition: Option<Variable>,
    ) -> RecipeId {
        let (mut groups, unit) = self.grouped(terms);
        let last_grade = join_smallest(&mut groups);
        let mut key = Key(vec![
            3,
            unit.to_bits(),
            last_grade.unsigned_abs().into(),
            classes.to_bits(),
            is_independent.into(),
            moments.variance.to_bits(),
            moments.scale.to_bits(),
        ]);
        condition
            .iter()
            .for_each(|condition| key.variable(condition));
        for group in &groups {
            let place = (group.term.0 as u64) << 32 | group.grade.unsigned_abs() as u64;
            key.0
                .extend_from_slice(&[place, group.count.to_bits(), group.weight.to_bits()]);
        }
        self.intern(key, || {
            Recipe::Sum(Sum {
                groups,
                unit,
                last_grade,
                classes,
                is_independent,
                condition,
                moments,
            })
        })
    }

    fn grouped(&mut self, terms: &[(RecipeId, f64)]) -> (Vec<Group>, f64) {
        const SLOTS: usize = 2 * (1 - LAST_GRADE) as usize;
        let (mut unit, mut index) = (f64::MIN_POSITIVE, 0);
        while index < terms.len() {
            if size(terms[index].1) > unit {
                unit = size(terms[index].1);
            }
            index += 1;
        }
        self.sums += 1;
        let (mut groups, mut slots) = (Vec::<Group>::new(), Vec::<u32>::new());
        let (mut rest, mut latest) = (terms, (1.0, 0));
        while let [(term, weight), tail @ ..] = rest {
            rest = tail;
            let weight = weight / unit;
            if weight == 0.0 {
                continue;
            } else if size(weight) != latest.0 {
                let grade = (GRADES * size(weight).log2()) as i32;
                latest = (
                    size(weight),
                    if grade < LAST_GRADE {
                        LAST_GRADE
                    } else {
                        grade
                    },
                );
            }
            let seen = &mut self.seen.as_mut_slice()[term.0 as usize];
            if seen.0 != self.sums {
                *seen = (self.sums, slots.len());
                slots.extend_from_slice(&[0; SLOTS]);
            }
            let slot = &mut slots.as_mut_slice()
                [seen.1 + 2 * -latest.1 as usize + (weight < 0.0) as usize];
            if *slot == 0 {
                groups.push(Group {
                    term: *term,
                    grade: latest.1,
                    count: 0.0,
                    weight: 0.0,
                });
                *slot = groups.len() as u32;
            }
            let group = &mut groups.as_mut_slice()[*slot as usize - 1];
            group.count += 1.0;
            group.weight += (weight - group.weight) / group.count;
        }
        (groups, unit)
    }

    fn intern(&mut self, key: Key, recipe: impl FnOnce() -> Recipe) -> RecipeId {
        *self.ids.entry(key).or_insert_with(|| {
            self.recipes.push(Rc::new(recipe()));
            self.seen.push((0, 0));
            RecipeId(self.recipes.len() as u32 - 1)
        })
    }
}

/// Joins the lowest grades of terms of one law, as a filter's long memory has them; gives the last grade.
fn join_smallest(groups: &mut Vec<Group>) -> i32 {
    const FEW: usize = 16;
    let (mut sizes, mut squares) = ([0.0; 1 + -LAST_GRADE as usize], 0.0);
    if groups.len() <= FEW || groups.iter().any(|group| group.term != groups[0].term) {
        return LAST_GRADE;
    }
    for group in groups.iter() {
        sizes[-group.grade as usize] += group.count * size(group.weight);
        squares += group.count * group.weight * group.weight;
    }
    let (mut last, mut total) = (LAST_GRADE, sizes[-LAST_GRADE as usize]);
    while last < -1
        && (total + sizes[-(last + 1) as usize]) * graded(last + 1) <= JOINED_SHARE * squares
    {
        last += 1;
        total += sizes[-last as usize];
    }
    let mut joined = [Group {
        grade: last,
        count: 0.0,
        weight: 0.0,
        ..groups[0]
    }; 2];
    groups.retain(|group| {
        if group.grade <= last {
            let side = &mut joined[usize::from(group.weight < 0.0)];
            side.count += group.count;
            side.weight += (group.weight - side.weight) * group.count / side.count;
        }
        group.grade > last
    });
    groups.extend(joined.into_iter().filter(|side| side.count > 0.0));
    last
}
