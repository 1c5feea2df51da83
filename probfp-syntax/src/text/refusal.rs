//! Errors while they still carry their places.

use super::Extent;

/// Why the reader stopped. Boxed, because it rides in every result.
#[derive(Clone)]
pub struct Refusal(pub Box<Details>);

#[derive(Clone)]
pub struct Details {
    pub message: String,
    pub help: Option<String>,
    /// Whether the help is the whole answer, as it is to a mistake of the user's.
    pub is_remedy: bool,
    /// Whether it is about an item of std that is no number, and that the model lacks.
    pub is_of_std: bool,
    pub at: Extent,
    /// The expression of the annotated function that led to `at`.
    pub entry: Option<Extent>,
    /// Other things that stand in the way of the same function.
    pub others: Vec<Refusal>,
}

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

impl Refusal {
    pub(super) fn new(at: Extent, message: String) -> Self {
        Self(Box::new(Details {
            message,
            help: None,
            is_remedy: false,
            is_of_std: false,
            at,
            entry: None,
            others: Vec::new(),
        }))
    }

    /// Adds a way forward.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Adds the way to mend a mistake.
    pub fn remedy(mut self, help: impl Into<String>) -> Self {
        self.0.is_remedy = true;
        self.help(help)
    }

    /// The same words about another place.
    pub fn moved_to(&self, at: Extent) -> Self {
        Self(Box::new(Details {
            at,
            entry: None,
            ..*self.0.clone()
        }))
    }

    /// Adds another thing that stands in the way, unless it says nothing new.
    pub fn and(mut self, mut other: Self) -> Self {
        let more = std::mem::take(&mut other.0.others);
        if std::iter::once(&self)
            .chain(&self.0.others)
            .all(|known| known.0.message != other.0.message)
        {
            self.0.others.push(other);
        }
        more.into_iter().fold(self, Self::and)
    }

    /// Suggests the nearest of `known`, or else lists them.
    pub fn suggest<'a>(self, written: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let lowercase = written.to_lowercase();
        let nearest = known
            .iter()
            .map(|name| (edit_distance(&lowercase, &name.to_lowercase()), name))
            .min_by_key(|&(distance, _)| distance)
            .filter(|&(distance, _)| distance <= (written.len() / 3).max(1));
        match nearest {
            Some((_, name)) => self.remedy(format!("did you mean `{name}`?")),
            None if known.is_empty() => self,
            None => self.remedy(format!("expected one of `{}`", known.join("`, `"))),
        }
    }

    /// Records the innermost expression of the annotated function on the way to the cause.
    pub fn reached_from(mut self, entry: Extent) -> Self {
        self.0.entry.get_or_insert(entry);
        self
    }
}

/// The number of insertions, deletions, replacements and swaps of neighbours between two names.
fn edit_distance(a: &str, b: &str) -> usize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let mut before_last: Vec<usize> = Vec::new();
    let mut last: Vec<usize> = (0..=b.len()).collect();
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(before_last[j - 1] + 1);
            }
            row.push(best);
        }
        before_last = std::mem::replace(&mut last, row);
    }
    last[b.len()]
}
