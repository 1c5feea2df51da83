//! A graph as text, since one string literal compiles far faster than an array.
//!
//! The text is a sequence of whole numbers. Each has five bits to a character, lowest first.

use super::{Action, Graph, Node, Output};
use crate::{Format, Library, Op, Wide};
use std::string::String;
use std::vec::Vec;

/// The characters of a zero digit. Those that follow need no escape either.
const LAST_DIGIT: u8 = b'0';
const INNER_DIGIT: u8 = b'_';

const DRAW: usize = 0;
const LITERAL: usize = 1;
const FIRST_OP: usize = 2;

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, mut number: u64) {
        while number >= 32 {
            self.0.push(INNER_DIGIT + (number & 31) as u8);
            number >>= 5;
        }
        self.0.push(LAST_DIGIT + number as u8);
    }

    /// A node before `index`, by its distance, which is mostly small.
    fn earlier(&mut self, node: Option<usize>, index: usize) {
        self.number(match node {
            Some(node) => (index - node) as u64,
            None => 0,
        });
    }

    fn node(&mut self, node: &Node, index: usize) {
        let kind = match node.action {
            Action::Draw(_) => DRAW,
            Action::Literal(_) => LITERAL,
            Action::Apply(op, _) => FIRST_OP + op as usize,
        };
        let flags = (node.library as u64) << 3
            | (node.has_subnormals as u64) << 2
            | (node.has_events as u64) << 1
            | node.is_given as u64;
        self.number((kind as u64) << 5 | flags);
        self.number(node.format.code() as u64);
        self.earlier(node.guard, index);
        match node.action {
            Action::Draw(draw) => self.number(draw as u64),
            // Round numbers end in zeros.
            Action::Literal(Wide { hi, lo }) => {
                self.number(hi.to_bits().swap_bytes());
                self.number(lo.to_bits().swap_bytes());
            }
            Action::Apply(op, operands) => {
                let mut position = 0;
                while position < op.arity() {
                    self.earlier(Some(operands[position]), index);
                    position += 1;
                }
            }
        }
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.bytes[self.at];
            self.at += 1;
            if byte < INNER_DIGIT {
                return number | ((byte - LAST_DIGIT) as u64) << shift;
            }
            number |= ((byte - INNER_DIGIT) as u64) << shift;
            shift += 5;
        }
    }

    fn earlier(&mut self, index: usize) -> Option<usize> {
        match self.number() as usize {
            0 => None,
            distance => Some(index - distance),
        }
    }

    fn operand(&mut self, index: usize) -> usize {
        index - self.number() as usize
    }

    fn node(&mut self, index: usize) -> Node {
        let head = self.number() as usize;
        let format = Format::from_code(self.number() as u32).expect("the code of a format");
        let guard = self.earlier(index);
        let action = match head >> 5 {
            DRAW => Action::Draw(self.number() as usize),
            LITERAL => Action::Literal(Wide {
                hi: f64::from_bits(self.number().swap_bytes()),
                lo: f64::from_bits(self.number().swap_bytes()),
            }),
            kind => {
                let (op, a) = (Op::ALL[kind - FIRST_OP], self.operand(index));
                let b = if op.arity() > 1 {
                    self.operand(index)
                } else {
                    a
                };
                let c = if op.arity() > 2 {
                    self.operand(index)
                } else {
                    a
                };
                Action::Apply(op, [a, b, c])
            }
        };
        Node {
            action,
            format,
            library: Library::ALL[head >> 3 & 3],
            has_subnormals: head & 4 != 0,
            guard,
            has_events: head & 2 != 0,
            is_given: head & 1 != 0,
        }
    }
}

impl Graph {
    /// Text that can stand between quotes as it is.
    pub fn to_text(&self) -> String {
        let (mut writer, count) = (Writer(Vec::new()), self.nodes.len());
        writer.number(count as u64);
        for (index, node) in self.nodes.iter().enumerate() {
            writer.node(node, index);
        }
        writer.number(self.outputs.len() as u64);
        for output in &self.outputs {
            writer.earlier(Some(output.node), count);
            writer.earlier(output.guard, count);
        }
        writer.earlier(self.unread, count);
        writer.earlier(self.assumption, count);
        writer.number(self.flushes.into());
        String::from_utf8(writer.0).expect("the digits are ASCII")
    }

    /// Reads what [`to_text`](Self::to_text) wrote.
    pub(in crate::validate) fn from_text(text: &str) -> Self {
        let mut reader = Reader {
            bytes: text.as_bytes(),
            at: 0,
        };
        let count = reader.number() as usize;
        let nodes = (0..count).map(|index| reader.node(index)).collect();
        let outputs = (0..reader.number()).map(|_| Output {
            node: reader.operand(count),
            guard: reader.earlier(count),
        });
        Self {
            nodes,
            outputs: outputs.collect(),
            unread: reader.earlier(count),
            assumption: reader.earlier(count),
            flushes: reader.number() != 0,
        }
    }
}
