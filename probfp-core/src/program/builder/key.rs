//! What makes two nodes equal.

use crate::{Kind, Node, NodeId};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// A node's identity, packed so that hashing it is quick in an unoptimised build.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(u64, u64, u64);

/// A map whose keys are made of [`Key`]s and indices.
pub(crate) type KeyMap<K, V> = HashMap<K, V, BuildHasherDefault<KeyHasher>>;

impl Key {
    pub fn new(node: &Node, guard: Option<NodeId>) -> Self {
        let (tag, first, second) = match node.kind {
            Kind::Input(index) => (0, index as u64, 0),
            Kind::Literal(exact) => (1, exact.hi.to_bits(), exact.lo.to_bits()),
            Kind::Apply(op, [a, b, c]) => {
                (2 + op as u64, (a.0 as u64) << 32 | b.0 as u64, c.0 as u64)
            }
        };
        let tag = tag << 5 | (node.stage as u64) << 2 | node.library as u64;
        let format = node.format.code();
        let guard = guard.map_or(0, |id| id.0 + 1);
        Self(
            tag << 48 | (format as u64) << 32 | guard as u64,
            first,
            second,
        )
    }
}

#[derive(Default)]
pub(crate) struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word) as u128 * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
