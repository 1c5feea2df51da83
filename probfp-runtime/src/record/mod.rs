//! What `cargo probfp record` builds into a function, and the journals that this leaves.
//!
//! Each process writes one journal for each function, and writes every change at once, so a panic,
//! an early exit or a signal loses nothing.

mod journal;
mod sample;

pub use crate::{__as_array as as_array, __as_named as as_named};
pub use journal::{Call, Extremes, Journal, Tally};
pub use sample::Sample;

use crate::Rng;
use journal::Writer;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::{any, format, process};

/// Up to this many calls of one process, the journal counts each. Then it lags by a thousandth at most.
pub const COUNTED_CALLS: u64 = 1 << 20;

/// The calls of one function in this process.
pub struct Recorder {
    folder: &'static str,
    function: &'static str,
    series: usize,
    state: Mutex<State>,
}

enum State {
    Unused,
    Open(Open),
    Failed,
}

struct Open {
    writer: Writer,
    tally: Tally,
    /// The count of calls in the journal.
    written: u64,
    sample: Sample<()>,
    rng: Rng,
}

impl Recorder {
    /// `function` names it in the journal, and its numbers belong to this many `series`.
    pub const fn new(folder: &'static str, function: &'static str, series: usize) -> Self {
        Self {
            folder,
            function,
            series,
            state: Mutex::new(State::Unused),
        }
    }

    /// Records one call. If that fails it says so once, and the program goes on.
    pub fn add(&self, call: Call) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if let Err(error) = self.try_add(&mut state, call) {
            *state = State::Failed;
            let _ = writeln!(
                io::stderr(),
                "warning: probfp cannot record in {}: {error}",
                self.folder
            );
        }
    }

    fn try_add(&self, state: &mut State, call: Call) -> io::Result<()> {
        if let State::Unused = state {
            // Processes that call alike must not sample alike.
            let seed = RandomState::new().hash_one(process::id());
            let path = format!("{}/{seed:016x}.journal", self.folder);
            let tally = Tally::new(self.series);
            *state = State::Open(Open {
                writer: Writer::create(path.as_ref(), self.function, &tally)?,
                tally,
                written: 0,
                sample: Sample::default(),
                rng: Rng::new(seed, 0),
            });
        }
        let State::Open(open) = state else {
            return Ok(());
        };
        let has_news = open.tally.add(&call);
        let calls = open.tally.calls + open.tally.skipped;
        if has_news || calls <= COUNTED_CALLS || calls - open.written > calls / 1024 {
            open.written = calls;
            open.writer.update(&open.tally)?;
        }
        let ticket = open.rng.next_u64();
        match !call.is_skipped && open.sample.offer(ticket, call.values.len(), ()) {
            true => open.writer.append(ticket, &call),
            false => Ok(()),
        }
    }
}

/// Whether the value has this type, which need not be `'static`.
pub fn is_named<T: ?Sized, Named>(value: &T) -> bool {
    any::type_name::<T>() == any::type_name::<Named>()
        && (size_of_val(value), align_of_val(value)) == (size_of::<Named>(), align_of::<Named>())
}

/// A reference to the value of a generic type, if that is this type.
#[doc(hidden)]
#[macro_export]
macro_rules! __as_named {
    ($value:expr, $type:ty) => {{
        let value = &$value;
        // SAFETY: the two types have the same path and layout.
        $crate::record::is_named::<_, $type>(value)
            .then(|| unsafe { &*::core::ptr::from_ref(value).cast::<$type>() })
    }};
}

/// The numbers of a struct whose layout is that of this array.
#[doc(hidden)]
#[macro_export]
macro_rules! __as_array {
    ($value:expr, $array:ty) => {{
        let value = &$value;
        // SAFETY: the reader has found the two layouts to be the same.
        unsafe { ::core::mem::transmute_copy::<_, $array>(value) }
    }};
}
