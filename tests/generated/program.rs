//! Puts snippets of several topics together as one annotated function.

use crate::dice::Dice;
use crate::topics::{self, Snippet};
use std::collections::BTreeSet;

const CALLS: usize = 32;

/// The floats `x` and `y`, and the integer `n`.
pub type Arguments = (f32, f32, i32);

/// The arguments that every program is called with.
pub fn calls(seed: u64) -> Vec<Arguments> {
    let mut dice = Dice::new(seed, u64::MAX);
    let float = |dice: &mut Dice| (8.0 * dice.uniform() - 4.0) as f32;
    let call = |_| {
        (
            float(&mut dice),
            float(&mut dice),
            dice.below(2001) as i32 - 1000,
        )
    };
    (0..CALLS).map(call).collect()
}

/// A type of result: how it is made of the floats `p` and `q`, and how its numbers are listed.
struct Returned {
    ty: &'static str,
    value: &'static str,
    numbers: &'static str,
}

const PAIR: Returned = Returned {
    ty: "[f32; 2]",
    value: "[p, q]",
    numbers: "result.to_vec()",
};

const OTHER_RESULTS: [Returned; 5] = [
    Returned {
        ty: "(f32, Option<f32>, f32)",
        value: "(p, «(x > y).then_some(q)¦Some(q).filter(|v| *v > y)¦if x < 0.0 { None } else { Some(q) }», y)",
        numbers: "[Some(result.0), result.1, Some(result.2)].into_iter().flatten().collect()",
    },
    Returned {
        ty: "Result<[f32; 2], f32>",
        value: "let r = (if x > y { Ok(p) } else { Err(q) })«¦.map_err(|e| e * §)»?; if r > 1.0 { return Err(r); } Ok([r, q])",
        numbers: "result.map_or_else(|e| vec![e], |both| both.to_vec())",
    },
    Returned {
        ty: "Result<f32, «String¦Box<String>»>",
        value: "if x > § { Err(format!(\"{p} is large\").into()) } else { Ok(p - q) }",
        numbers: "result.into_iter().collect()",
    },
    Returned {
        ty: "Answer",
        value: "match (x > 0.0, y > 0.0) { (true, true) => Answer::Two { second: p, first: q }, (_, true) => Answer::One(p + q), _ => Answer::Nothing }",
        numbers: "match result { Answer::Two { first, second } => vec![first, second], Answer::One(v) => vec![v], Answer::Nothing => vec![] }",
    },
    Returned {
        ty: "Vec<f32>",
        value: "«[p, x, q].into_iter().«filter¦take_while¦skip_while»(|v| *v > y).collect()¦let mut all = vec![p]; if x > y { all.push(q); } all.push(y); all»",
        numbers: "result",
    },
];

const ANSWER: &str = "pub enum Answer { Nothing, One(f32), Two { first: f32, second: f32 } }\n";

pub struct Program {
    pub number: u64,
    pub topics: BTreeSet<&'static str>,
    items: String,
    function: String,
    takes_integer: bool,
    numbers: &'static str,
}

impl Program {
    /// One whose text defines `fn f(x: f32, y: f32, n: i32) -> f32`.
    pub fn written(number: u64, items: &str) -> Self {
        Self {
            number,
            topics: BTreeSet::new(),
            items: items.into(),
            function: "pub fn kernel(x: f32, y: f32, n: i32) -> [f32; 1] { [f(x, y, n)] }\n".into(),
            takes_integer: true,
            numbers: PAIR.numbers,
        }
    }

    pub fn new(seed: u64, number: u64) -> Self {
        let mut writer = Writer {
            dice: Dice::new(seed, number),
            topics: BTreeSet::new(),
            items: String::new(),
            modules: 0,
            is_root_taken: false,
            takes_integer: false,
        };
        let snippets = writer.dice.pick(&[1, 1, 2, 3]);
        let (p, q) = (
            writer.float(snippets - snippets / 3),
            writer.float(snippets / 3),
        );
        let Writer {
            mut dice,
            mut topics,
            mut items,
            takes_integer,
            ..
        } = writer;
        let returned = OTHER_RESULTS.get(dice.below(20)).unwrap_or(&PAIR);
        topics.extend((returned.ty != PAIR.ty).then_some("results"));
        items += if returned.ty == "Answer" { ANSWER } else { "" };
        let (ty, value) = (dice.fill(returned.ty), dice.fill(returned.value));
        let integer = if takes_integer { ", n: i32" } else { "" };
        Self {
            number,
            topics,
            items,
            function: format!(
                "pub fn kernel(x: f32, y: f32{integer}) -> {ty} {{\nlet p: f32 = {p};\nlet q: f32 = {q};\n{value}\n}}\n"
            ),
            takes_integer,
            numbers: returned.numbers,
        }
    }

    /// What the reader is given.
    pub fn as_crate(&self) -> String {
        let integer = if self.takes_integer {
            ", n ~ integers(-1000..=1000)"
        } else {
            ""
        };
        let attribute =
            format!("#[probfp::prob_range(x ~ uniform(-4, 4), y ~ uniform(-4, 4){integer})]");
        format!("{}\n{attribute}\n{}", self.items, self.function)
    }

    /// What rustc is given: the module `p{number}` of a batch, whose `numbers` calls the function.
    pub fn as_module(&self) -> String {
        let Self {
            number,
            items,
            function,
            numbers,
            ..
        } = self;
        let integer = if self.takes_integer { ", n" } else { "" };
        format!(
            "{items}\n{function}pub fn numbers(x: f32, y: f32, n: i32) -> Vec<f32> {{ let result = kernel(x, y{integer}); {numbers} }}\n"
        )
        .replace("crate::", &format!("crate::p{number}::"))
    }
}

struct Writer {
    dice: Dice,
    topics: BTreeSet<&'static str>,
    items: String,
    modules: usize,
    /// The items of two snippets could clash.
    is_root_taken: bool,
    takes_integer: bool,
}

impl Writer {
    /// An expression in which each of so many snippets feeds the next.
    fn float(&mut self, snippets: usize) -> String {
        if snippets == 0 {
            return self.dice.fill("«x¦y¦x * y¦x - y * §»");
        }
        let (name, topic) = self.dice.pick(topics::ALL);
        self.topics.insert(name);
        let Snippet { items, body } = topic(&mut self.dice);
        let [items, body] = [items, body].map(|template| self.dice.fill(&template));
        let uses_integer = body
            .split(|letter: char| !letter.is_alphanumeric())
            .any(|word| word == "n");
        self.takes_integer |= uses_integer;
        let (a, b) = (self.float(snippets - 1), self.dice.fill("«y¦y + x * §»"));
        let operands = format!("let (a, b): (f32, f32) = ({a}, {b});");
        // A module's paths do not lead into a block.
        let needs_module = [&items, &body].iter().any(|text| {
            text.contains("super::") || text.contains("self::") || text.contains("HERE")
        });
        match self.dice.below(3) {
            0 if !needs_module => format!("{{ {operands}\n{{ {items}\n{body} }} }}"),
            1 if !self.is_root_taken => {
                self.is_root_taken = true;
                self.items += &items.replace("HERE", "");
                format!("{{ {operands}\n{} }}", body.replace("HERE", ""))
            }
            _ => {
                self.modules += 1;
                let module = format!("part{}", self.modules);
                let (parameter, argument) = if uses_integer {
                    (", n: i32", ", n")
                } else {
                    ("", "")
                };
                let text = format!(
                    "mod {module} {{\n{items}\npub fn run(a: f32, b: f32{parameter}) -> f32 {{\n{body}\n}}\n}}\n"
                );
                self.items += &text.replace("HERE", &format!("{module}::"));
                format!("{{ {operands} crate::{module}::run(a, b{argument}) }}")
            }
        }
    }
}
