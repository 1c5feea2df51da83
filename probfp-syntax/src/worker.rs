//! The thread on which all source is read.
//!
//! It has a large stack, and it outlives a macro invocation, so parsed files are kept from one to
//! the next. The compiler's tokens cannot come here, so they come as text.

use crate::{Error, limits, macros, resolve, text};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

type Job = Box<dyn FnOnce() + Send>;

static JOBS: Mutex<Option<Sender<Job>>> = Mutex::new(None);

/// Runs `job` on the thread and waits for it.
pub fn run<T: Send + 'static>(
    job: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    let mut jobs = JOBS.lock().unwrap_or_else(PoisonError::into_inner);
    let jobs = match &mut *jobs {
        Some(jobs) => jobs,
        vacant => vacant.insert(spawn()?),
    };
    let (reply, result) = channel();
    let sent = jobs.send(Box::new(move || {
        if text::forget_edited() {
            resolve::forget_crates();
        }
        macros::refuel();
        // The receiver waits below, so this cannot fail.
        let _ = reply.send(catch_unwind(AssertUnwindSafe(job)).ok());
    }));
    let result = sent.ok().and_then(|()| result.recv().ok()).flatten();
    result.unwrap_or_else(|| {
        Err(Error::new(
            "internal error: probfp failed to read this function",
        ))
    })
}

fn spawn() -> Result<Sender<Job>, Error> {
    let (jobs, queue) = channel::<Job>();
    thread::Builder::new()
        .name("probfp-syntax".into())
        .stack_size(limits::STACK_BYTES)
        .spawn(move || queue.into_iter().for_each(|job| job()))
        .map_err(|error| Error::new(format!("probfp cannot start a thread: {error}")))?;
    Ok(jobs)
}
