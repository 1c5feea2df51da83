//! Lowers the function that the attribute macro was given.
//!
//! Its tokens are the truth about the function. The source files only supply what is around it.

use crate::emit::test_name;
use crate::hygiene::marked;
use crate::lower::{Request, check_is_function, no_crate};
use crate::macros::check_needs_no_brackets;
use crate::mounts::{Mount, Spot, mounts};
use crate::resolve::{Crate, Item};
use crate::syntax::{ItemKind, measure};
use crate::text::{File, Result, Token, Tokens};
use crate::transcript::Transcript;
use crate::{Annotated, Error, Lowered, Origin, Overrides, Position, Recording, worker};
use proc_macro2::{Span, TokenStream};
use std::path::PathBuf;

/// The tokens that the attribute macro was given.
pub struct Invocation {
    transcript: Transcript,
}

/// What the worker thread needs to know of an invocation.
#[derive(Clone)]
struct Given {
    text: String,
    /// Where the item's keyword and the word after it were written.
    spots: [Option<Spot>; 2],
    /// The expansion behind each word, by its offset. It is worked out only for what the reader cannot put together itself.
    hygiene: Option<Vec<(usize, usize)>>,
}

trait Work<T>: Fn(&'static Item, &Token) -> Result<T, Error> + Clone + Send + 'static {}
impl<T, F: Fn(&'static Item, &Token) -> Result<T, Error> + Clone + Send + 'static> Work<T> for F {}

/// Whether this compilation could run a generated test.
fn may_test() -> bool {
    probfp_cargo::Crate::compiling()
        .is_none_or(|krate| krate.root().is_none() || krate.cfg("test", None) != Some(false))
}

impl Invocation {
    /// Takes the attribute's arguments and the item under it. Do not parse them first: their
    /// depth is measured here.
    pub fn new(arguments: TokenStream, item: TokenStream) -> Self {
        Self {
            transcript: Transcript::new(arguments, item),
        }
    }

    /// Whether it is the attribute without items on an `impl` block, which only gives the methods their tests.
    pub fn is_for_methods(&self) -> bool {
        self.transcript.has_no_arguments()
            && self
                .transcript
                .keyword()
                .is_some_and(|(keyword, _)| keyword == "impl")
    }

    /// Lowers the function, or each method of an `impl` block that is to have a test.
    pub fn lower(&self, overrides: &Overrides) -> Result<Vec<Annotated>, Error> {
        if self.is_for_methods() && !may_test() {
            return Ok(Vec::new());
        }
        let overrides = overrides.clone();
        let mut all: Vec<Annotated> = Vec::new();
        let found =
            self.in_each_place(move |item, attribute| lower_all(item, attribute, &overrides))?;
        for (test_name, lowered) in found.into_iter().flatten() {
            match all.iter_mut().find(|known| known.test_name == test_name) {
                Some(known) => known.lowered.push(lowered),
                None => all.push(Annotated {
                    test_name,
                    lowered: vec![lowered],
                }),
            }
        }
        Ok(all)
    }

    /// The function as `cargo probfp record` sees it, and its name's place. Of several attributes, the last records.
    pub fn recording(&self) -> Option<(Recording, Option<Spot>)> {
        let found = self.in_each_place(|item, attribute| {
            check_is_function(item)?;
            let mut recording = request(item, attribute, false).recording(&Overrides::default())?;
            recording.obstacle = recording.obstacle.or(item
                .annotations()
                .next()
                .map(|_| "a later attribute records it"));
            Ok(recording)
        });
        let [_, name] = self.spots();
        Some((found.ok()?.into_iter().next()?, name))
    }

    fn spots(&self) -> [Option<Spot>; 2] {
        let spot = |span: Span| {
            Some((
                span.local_file()?,
                Position {
                    line: span.start().line,
                    column: span.start().column,
                },
            ))
        };
        self.transcript
            .keyword()
            .map_or([None, None], |(_, spans)| spans.map(spot))
    }

    /// `work` on the item and its attribute, in each place where the compiler may have met them.
    fn in_each_place<T: Send + 'static>(&self, work: impl Work<T>) -> Result<Vec<T>, Error> {
        let given = Given {
            text: self.transcript.text.clone(),
            spots: self.spots(),
            hygiene: None,
        };
        match given.clone().run(work.clone())? {
            Some(results) => Ok(results),
            None => Given {
                hygiene: Some(self.transcript.hygiene()),
                ..given
            }
            .run(work)
            .map(Option::unwrap_or_default),
        }
    }

    /// Whether the tokens are past the limits on depth, where the compiler may overflow its stack.
    pub fn is_too_deep(&self) -> bool {
        let text = self.transcript.text.clone();
        worker::run(move || {
            Ok(File::of_text(text.leak())
                .tokens()
                .and_then(measure)
                .is_err())
        })
        .unwrap_or(false)
    }

    /// The first and last token of [`Origin::local`].
    pub fn spans(&self, origin: &Origin) -> (Span, Span) {
        let spans = self
            .transcript
            .spans(origin.local.start, origin.local.end)
            .filter(|_| origin.local.file.as_os_str().is_empty());
        spans.unwrap_or_else(|| (Span::call_site(), Span::call_site()))
    }
}

impl Given {
    /// `None` if it turns out to need the hygiene.
    fn run<T: Send + 'static>(self, work: impl Work<T>) -> Result<Option<Vec<T>>, Error> {
        worker::run(move || {
            let file = File::of_text(self.text.clone().leak());
            let [attribute, tokens @ ..] = file.tokens()? else {
                return Ok(Some(Vec::new()));
            };
            let krate =
                probfp_cargo::Crate::compiling().map_or_else(no_crate, |given| Crate::of(&given));
            let (mut all, places): (Vec<T>, _) = (Vec::new(), mounts(krate, &self.spots, tokens));
            let known = |place: &Mount| {
                if place.is_written_out() {
                    Some(tokens)
                } else {
                    place.annotate(tokens)
                }
            };
            let known: Vec<Option<Tokens>> = places.iter().map(known).collect();
            if self.hygiene.is_none() && known.iter().any(Option::is_none) {
                return Ok(None);
            }
            for (place, known) in places.into_iter().zip(known) {
                if place.is_behind_procedural_macro() {
                    check_needs_no_brackets(tokens)?;
                }
                let hygiene = self.hygiene.as_deref().unwrap_or_default();
                let item = place
                    .put(known.map_or_else(|| marked(tokens, hygiene, &place.words(), krate), Ok)?);
                let item = item.ok_or_else(|| {
                    attribute
                        .at
                        .refuse("`#[prob_range]` applies to functions only")
                })?;
                all.push(work(item, attribute)?);
            }
            Ok(Some(all))
        })
    }
}

fn request(function: &'static Item, attribute: &Token, wants_test: bool) -> Request {
    Request {
        function,
        arguments: attribute.group().map_or(&[][..], |group| group.tokens()),
        at: attribute.at,
        base: std::env::var_os("CARGO_MANIFEST_DIR")
            .map(PathBuf::from)
            .unwrap_or_default(),
        wants_test,
    }
}

fn lower_all(
    item: &'static Item,
    attribute: &Token,
    overrides: &Overrides,
) -> Result<Vec<(String, Lowered)>, Error> {
    let is_in_module = crate::lower::placement(item) == crate::Placement::Module;
    let request = request(
        item,
        attribute,
        may_test() && overrides.keep.is_none() && is_in_module,
    );
    if item.kind != ItemKind::Impl || !request.arguments.is_empty() {
        check_is_function(item)?;
        // The attributes after this one are still on the item, and each makes a test of its own.
        return Ok(vec![(
            test_name(item, item.annotations().count()),
            request.lower(overrides)?,
        )]);
    }
    let mut all = Vec::new();
    for &method in item.members().iter().filter(|_| is_in_module) {
        for (index, attribute) in method.annotations().enumerate() {
            let request = Request {
                function: method,
                arguments: attribute.input(),
                at: attribute.at,
                base: request.base.clone(),
                wants_test: true,
            };
            // The method's own attribute reports what is wrong with it.
            all.extend(
                request
                    .lower(&Overrides::default())
                    .ok()
                    .map(|lowered| (test_name(method, index), lowered)),
            );
        }
    }
    Ok(all)
}
