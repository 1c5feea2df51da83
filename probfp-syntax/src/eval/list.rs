//! A sequence whose copies share what they have not changed.
//!
//! Each branch works on its own copy of memory. With a tree of chunks, a write under a branch and
//! the comparison afterwards cost a few chunks, not the whole array.

use super::value::Value;
use std::cell::Cell;
use std::rc::Rc;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
enum Chunk {
    Leaf(Vec<Value>),
    Branch(Vec<Rc<Chunk>>),
}

/// Which buffer of the compiled code a list stands for. It outlasts moves, borrows and writes, but not a `clone`.
#[derive(Clone, Copy, PartialEq)]
pub struct Buffer(u32);

impl Buffer {
    /// One that data has chosen.
    pub const ANY: Self = Self(0);

    pub fn fresh() -> Self {
        thread_local! {
            static LATEST: Cell<u32> = const { Cell::new(0) };
        }
        LATEST.set(LATEST.get().wrapping_add(1));
        Self(LATEST.get())
    }

    pub fn may_be(self, other: Self) -> bool {
        self == other || self == Self::ANY || other == Self::ANY
    }
}

/// A stretch of the values in a tree.
#[derive(Clone)]
pub struct List {
    root: Rc<Chunk>,
    /// The bits of an index below those that the root decides.
    shift: u32,
    pub buffer: Buffer,
    start: usize,
    len: usize,
}

impl Default for List {
    fn default() -> Self {
        Self {
            root: Rc::new(Chunk::Leaf(Vec::new())),
            shift: 0,
            buffer: Buffer::fresh(),
            start: 0,
            len: 0,
        }
    }
}

impl List {
    pub fn len(&self) -> usize {
        self.len
    }

    /// The element at `index`, which is less than the length.
    pub fn get(&self, index: usize) -> &Value {
        let (index, mut chunk, mut shift) = (self.start + index, &*self.root, self.shift);
        loop {
            match chunk {
                Chunk::Leaf(values) => return &values[index % WIDTH],
                Chunk::Branch(children) => chunk = &children[(index >> shift) % WIDTH],
            }
            shift -= BITS;
        }
    }

    /// The element at `index`, which is at most the length; at the length it is made.
    pub fn get_mut(&mut self, index: usize) -> &mut Value {
        let (index, mut chunk, mut shift) = (self.start + index, &mut self.root, self.shift);
        loop {
            let position = (index >> shift) % WIDTH;
            match Rc::make_mut(chunk) {
                Chunk::Leaf(values) => {
                    if position == values.len() {
                        values.push(Value::Unset);
                    }
                    return &mut values[position];
                }
                Chunk::Branch(children) => {
                    shift -= BITS;
                    if position == children.len() {
                        children.push(Rc::new(if shift == 0 {
                            Chunk::Leaf(Vec::new())
                        } else {
                            Chunk::Branch(Vec::new())
                        }));
                    }
                    chunk = &mut children[position];
                }
            }
        }
    }

    pub fn push(&mut self, value: Value) {
        if (self.start + self.len) >> self.shift == WIDTH {
            self.root = Rc::new(Chunk::Branch(vec![self.root.clone()]));
            self.shift += BITS;
        }
        *self.get_mut(self.len) = value;
        self.len += 1;
    }

    /// `len` elements from `start`, which lie within the list.
    pub fn slice(&self, start: usize, len: usize) -> Self {
        Self {
            root: self.root.clone(),
            shift: self.shift,
            buffer: self.buffer,
            start: self.start + start,
            len,
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Value> {
        (0..self.len).map(|index| self.get(index))
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.root, &other.root)
            && (self.start, self.len, self.buffer.0) == (other.start, other.len, other.buffer.0)
    }

    /// The indices at which two lists of one length may differ.
    pub fn differences(&self, other: &Self) -> Vec<usize> {
        if (self.start, self.shift) != (other.start, other.shift) {
            return (0..self.len).collect();
        }
        let mut indices = Vec::new();
        self.compare(&self.root, &other.root, self.shift, 0, &mut indices);
        indices
    }

    fn compare(
        &self,
        a: &Rc<Chunk>,
        b: &Rc<Chunk>,
        shift: u32,
        first: usize,
        indices: &mut Vec<usize>,
    ) {
        if Rc::ptr_eq(a, b)
            || first >= self.start + self.len
            || first + (WIDTH << shift) <= self.start
        {
            return;
        }
        match (&**a, &**b) {
            (Chunk::Branch(a), Chunk::Branch(b)) => {
                for (position, (a, b)) in a.iter().zip(b).enumerate() {
                    self.compare(a, b, shift - BITS, first + (position << shift), indices);
                }
            }
            _ => indices.extend(
                first.saturating_sub(self.start)..(first + WIDTH - self.start).min(self.len),
            ),
        }
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let mut list = Self::default();
        values.into_iter().for_each(|value| list.push(value));
        list
    }
}
