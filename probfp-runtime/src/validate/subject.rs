//! Calls the user's function, which may panic.

use super::Call;
use core::cell::Cell;
use std::boxed::Box;
use std::format;
use std::panic::{self, AssertUnwindSafe};
use std::string::String;
use std::sync::Once;

std::thread_local! {
    static IS_CALLING: Cell<bool> = const { Cell::new(false) };
}

/// Rough nanoseconds for unwinding.
pub const PANIC_COST: u64 = 20_000;

pub struct Subject {
    function: fn(&mut Call),
    pub panics: u64,
    first_message: Option<String>,
}

impl Subject {
    pub fn new(function: fn(&mut Call)) -> Self {
        // Each panic would print a message, and perhaps a backtrace. Those of other threads still do.
        static QUIET: Once = Once::new();
        QUIET.call_once(|| {
            let usual = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !IS_CALLING.get() {
                    usual(panic);
                }
            }));
        });
        Self {
            function,
            panics: 0,
            first_message: None,
        }
    }

    /// Leaves the results in `call`, and says whether the function returned.
    pub fn run(&mut self, call: &mut Call) -> bool {
        call.results.clear();
        call.next_place = 0;
        // Where a panic ends the process, its message is all that there is to see.
        IS_CALLING.set(cfg!(panic = "unwind"));
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| (self.function)(call)));
        IS_CALLING.set(false);
        let Err(payload) = outcome else {
            return true;
        };
        self.panics += 1;
        if self.first_message.is_none() {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            self.first_message = text.or(payload.downcast_ref().copied()).map(Into::into);
        }
        false
    }

    /// A note on the panics in so many calls, if there were any.
    pub fn note(&self, calls: u64) -> Option<String> {
        let cause = self
            .first_message
            .as_ref()
            .map(|text| format!(", first with {text:?}"));
        (self.panics > 0).then(|| {
            format!(
                "{} of {calls} calls are left out, since they panicked{}",
                self.panics,
                cause.unwrap_or_default()
            )
        })
    }
}
