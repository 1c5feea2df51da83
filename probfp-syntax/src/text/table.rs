//! Storage that is quick in an unoptimised build.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

/// Keeps a value until the process ends.
pub fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Keeps a list until the process ends.
pub fn keep_all<T>(values: Vec<T>) -> &'static [T] {
    values.leak()
}

/// The identity of something that is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(usize);

impl Address {
    pub fn of<T>(value: &'static T) -> Self {
        Self(std::ptr::from_ref(value).addr())
    }
}

impl Hash for Address {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.0);
    }
}

/// A hash map for short keys.
pub type Table<K, V> = HashMap<K, V, BuildHasherDefault<Mixer>>;

#[derive(Default)]
pub struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        let mut index = 0;
        while index < bytes.len() {
            self.0 = self.0.wrapping_mul(131) ^ bytes[index] as u64;
            index += 1;
        }
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = self.finish() ^ word as u64;
    }

    fn finish(&self) -> u64 {
        let product = self.0 as u128 * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    }
}
