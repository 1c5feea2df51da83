//! Random choices, and templates that hold them.

use probfp::__private::Rng;
use std::str::Chars;

pub struct Dice(Rng);

impl Dice {
    pub fn new(seed: u64, stream: u64) -> Self {
        Self(Rng::new(seed, stream))
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    pub fn uniform(&mut self) -> f64 {
        self.0.uniform()
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// From `least` to `most` copies of a template, each of which is filled by itself.
    pub fn some(&mut self, least: usize, most: usize, template: &str) -> String {
        template.repeat(least + self.below(most - least + 1))
    }

    /// Replaces each `«a¦b¦»` by one of its options, which may nest, and each `§` by a float literal.
    /// The literals differ, so the result tells which of two rival items was taken.
    pub fn fill(&mut self, template: &str) -> String {
        self.fill_option(&mut template.chars()).0
    }

    /// The text up to the end of this option, and whether another follows.
    fn fill_option(&mut self, rest: &mut Chars) -> (String, bool) {
        let mut text = String::new();
        loop {
            match rest.next() {
                Some('§') => text += &format!("{:.4}", 0.5 + self.uniform()),
                Some('«') => {
                    let (mut options, mut has_more) = (Vec::new(), true);
                    while has_more {
                        let option;
                        (option, has_more) = self.fill_option(rest);
                        options.push(option);
                    }
                    text += &options[self.below(options.len())];
                }
                Some('¦') => return (text, true),
                Some('»') | None => return (text, false),
                Some(other) => text.push(other),
            }
        }
    }
}
