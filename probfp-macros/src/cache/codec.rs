//! An outcome as text: a sequence of fields, each written as `length:content`.

use probfp_core::{Blame, Check, Method, Outcome, Probability, Problem, Program, Question};
use std::fmt::{Display, Write};
use std::str::FromStr;

const METHODS: [Method; 3] = [Method::Proved, Method::Computed, Method::Sampled];

/// `None` if it blames a site that is no node's. A site is stored as a node, since its line moves.
pub fn encode(outcome: &Outcome, program: &Program) -> Option<String> {
    let Outcome {
        checks,
        problems,
        warnings,
    } = outcome;
    let mut writer = Writer(String::new());
    writer.field(checks.len());
    for &Check {
        question,
        limit,
        probability,
    } in checks
    {
        let Probability {
            estimate,
            margin,
            bound,
            floor,
            method,
        } = probability;
        writer.question(question);
        [limit, estimate, margin, bound, floor]
            .into_iter()
            .for_each(|x| writer.number(x));
        writer.field(method);
    }
    writer.field(problems.len());
    for Problem {
        blame,
        headline,
        notes,
        helps,
    } in problems
    {
        writer.field(matches!(blame, Blame::Site(_)));
        match *blame {
            Blame::Site(site) => {
                writer.field(program.nodes.iter().position(|node| node.site == site)?)
            }
            Blame::Item(question) => writer.question(question),
        }
        writer.field(headline);
        writer.texts(notes);
        writer.texts(helps);
    }
    writer.texts(warnings);
    Some(writer.0)
}

pub fn decode(text: &str, program: &Program) -> Option<Outcome> {
    let mut reader = Reader(text);
    Some(Outcome {
        checks: reader.list(Reader::check)?,
        problems: reader.list(|reader| reader.problem(program))?,
        warnings: reader.list(Reader::field)?,
    })
}

struct Writer(String);

impl Writer {
    fn field(&mut self, content: impl Display) {
        let content = content.to_string();
        write!(self.0, "{}:{content}", content.len()).expect("a string takes any text");
    }

    fn number(&mut self, value: f64) {
        self.field(format_args!("{value:e}"));
    }

    fn texts(&mut self, texts: &[String]) {
        self.field(texts.len());
        texts.iter().for_each(|text| self.field(text));
    }

    fn question(&mut self, question: Question) {
        let (name, value) = match question {
            Question::Overflow => ("overflow", 0.0),
            Question::Nan => ("nan", 0.0),
            Question::Underflow => ("underflow", 0.0),
            Question::Subnormal => ("subnormal", 0.0),
            Question::Below(end) => ("below", end),
            Question::Above(end) => ("above", end),
            Question::Error(size) => ("error", size),
            Question::RelativeError(size) => ("relative", size),
        };
        self.field(name);
        self.number(value);
    }
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn field<T: FromStr>(&mut self) -> Option<T> {
        let (length, rest) = self.0.split_once(':')?;
        let (content, rest) = rest.split_at_checked(length.parse().ok()?)?;
        self.0 = rest;
        content.parse().ok()
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.field::<usize>()?).map(|_| read(self)).collect()
    }

    fn question(&mut self) -> Option<Question> {
        let (name, value): (String, f64) = (self.field()?, self.field()?);
        Some(match name.as_str() {
            "overflow" => Question::Overflow,
            "nan" => Question::Nan,
            "underflow" => Question::Underflow,
            "subnormal" => Question::Subnormal,
            "below" => Question::Below(value),
            "above" => Question::Above(value),
            "error" => Question::Error(value),
            "relative" => Question::RelativeError(value),
            _ => return None,
        })
    }

    fn method(&mut self) -> Option<Method> {
        let name: String = self.field()?;
        METHODS
            .into_iter()
            .find(|method| method.to_string() == name)
    }

    fn check(&mut self) -> Option<Check> {
        Some(Check {
            question: self.question()?,
            limit: self.field()?,
            probability: Probability {
                estimate: self.field()?,
                margin: self.field()?,
                bound: self.field()?,
                floor: self.field()?,
                method: self.method()?,
            },
        })
    }

    fn problem(&mut self, program: &Program) -> Option<Problem> {
        let is_site = self.field()?;
        Some(Problem {
            blame: if is_site {
                Blame::Site(program.nodes.get(self.field::<usize>()?)?.site)
            } else {
                Blame::Item(self.question()?)
            },
            headline: self.field()?,
            notes: self.list(Self::field)?,
            helps: self.list(Self::field)?,
        })
    }
}
