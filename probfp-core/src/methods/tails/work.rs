//! The count of work that all parts of the method share.

use std::cell::Cell;
use std::rc::Rc;

/// The work done so far, and the most that may be.
#[derive(Clone, Debug, Default)]
pub(super) struct Work(Rc<(Cell<u64>, Cell<u64>)>);

impl Work {
    pub fn done(&self) -> u64 {
        self.0.0.get()
    }

    /// Lets the work go on until it is this much in all.
    pub fn allow(&self, most: u64) {
        self.0.1.set(most);
    }

    pub fn is_spent(&self) -> bool {
        self.done() > self.0.1.get()
    }

    pub fn is_half_spent(&self) -> bool {
        self.done() > self.0.1.get() / 2
    }

    /// Counts work that is done whatever is left.
    pub fn add(&self, work: u64) {
        self.0.0.set(self.done() + work);
    }

    /// Counts work; `None` if there was no room for it.
    pub fn spend(&self, work: u64) -> Option<()> {
        self.add(work);
        (!self.is_spent()).then_some(())
    }
}
