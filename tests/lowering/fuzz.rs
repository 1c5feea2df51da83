//! Mutates the kernels and an attribute token by token: each result must lower or be refused.
//!
//! `PROBFP_FUZZ=100000` makes it a longer search.

use crate::scratch::Crate;
use probfp::__private::Rng;
use probfp_syntax::{Overrides, find_in_crate};

const ATTRIBUTES: &str = r#"
    const N: usize = 4; struct S { a: f32, v: [f64; N], on: bool }
    #[prob_range(s.a ~ mixture(0.5 * beta(1, 2).scale(2), 0.5 * gamma(2, 1).truncate(0, 9)), s.v ~ [student_t(3).shift(-1); N],
        s.on ~ bernoulli(0.25), (x, y) ~ empirical("rows.csv"), n ~ constant(N - 1), output = -1e3..=f32::MAX, confidence = 0.99,
        precision = float(5, 10), max_error = (1 << 3) as f64, level = warn, test = false, effort = 2.0.sqrt())]
    fn f(s: &mut S, (x, y): (f32, f32), n: u8) { s.v[n as usize] = if s.on { (s.a * x) as f64 } else { y.into() }; }"#;

const SEEDS: [&str; 7] = [
    ATTRIBUTES,
    include_str!("control.rs"),
    include_str!("inference.rs"),
    include_str!("items.rs"),
    include_str!("iterators.rs"),
    include_str!("numbers.rs"),
    include_str!("slices.rs"),
];

const ODD: [&str; 14] = [
    "0",
    "-1",
    "1e308",
    "18446744073709551615",
    "u64::MAX",
    "()",
    "[]",
    "_",
    "self",
    "Self",
    "..",
    "return",
    "&mut",
    "é",
];

/// Words, numbers and single symbols, with the spaces between them.
fn split(text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let ends = text
        .char_indices()
        .skip(1)
        .zip(text.chars())
        .filter(|&((_, next), previous)| !(is_word(previous) && is_word(next)));
    let mut start = 0;
    ends.map(|((end, _), _)| end)
        .chain([text.len()])
        .map(|end| &text[std::mem::replace(&mut start, end)..end])
        .collect()
}

/// Changes one token, most often to another of its kind, and gives its line.
fn mutate(tokens: &mut [&str], near: usize, rng: &mut Rng) -> usize {
    let mut below = |count: usize| rng.next_u64() as usize % count;
    let kind = |token: &str| {
        token
            .chars()
            .next()
            .map(|c| (c.is_numeric(), c.is_alphabetic(), " \n()[]{}".contains(c)))
    };
    let mut nearby = (0..200).map(|_| (near + below(60)) % tokens.len());
    let index = nearby
        .find(|&index| kind(tokens[index]).is_some_and(|(.., is_frame)| !is_frame))
        .unwrap_or(near);
    tokens[index] = match below(8) {
        0 => "",
        1 => ODD[below(ODD.len())],
        _ => (0..200)
            .map(|_| tokens[below(tokens.len())])
            .find(|&other| kind(other) == kind(tokens[index]))
            .unwrap_or(""),
    };
    1 + tokens[..index]
        .iter()
        .filter(|&&token| token == "\n")
        .count()
}

#[test]
fn mutants_lower_or_are_refused() {
    let rounds = std::env::var("PROBFP_FUZZ").map_or(150, |rounds| rounds.parse().unwrap());
    let seeds = SEEDS.map(split);
    let mut lowered = 0;
    for round in 0..rounds {
        let (mut rng, mut tokens) = (
            Rng::new(7, round),
            seeds[round as usize % seeds.len()].clone(),
        );
        let near = rng.next_u64() as usize % tokens.len();
        let line = (0..=round % 3)
            .map(|_| mutate(&mut tokens, near, &mut rng))
            .min()
            .unwrap();
        let source = tokens.concat();
        let project = Crate::new(&[("lib.rs", &source), ("rows.csv", "x,y\n1,2\n3,4\n")]);
        let functions = find_in_crate(&probfp_cargo::Crate::alone(&project.path("lib.rs")));
        // A helper comes before the kernel that uses it.
        let result = functions.and_then(|functions| {
            let next = functions
                .iter()
                .find(|function| function.extent.end.line >= line);
            next.map(|function| function.lower(&Overrides::default()))
                .transpose()
        });
        match result {
            Ok(found) => lowered += u64::from(found.is_some()),
            Err(error) => assert!(
                !error.message.contains("internal error"),
                "round {round}, line {line}: {}",
                source.lines().nth(line - 1).unwrap_or("")
            ),
        }
    }
    assert!(
        lowered > rounds / 50,
        "only {lowered} mutants got as far as a graph"
    );
}
