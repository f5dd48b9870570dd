//! What travels with one call into the library: how it shows units, decodes files, reports its
//! progress and is stopped. Two calls at the same time each have their own.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use encoding_rs::Encoding;

use super::error::{Error, Result};

/// The settings of one call. Work that goes to another thread takes them along with [`Context::run`].
#[derive(Clone, Default)]
pub struct Context {
    /// Text and plots are in inches. Files and JSON stay metric.
    pub(crate) shows_inches: bool,
    /// Of all files that are not Unicode, if the user has named one.
    pub(crate) code_page: Option<&'static Encoding>,
    /// True while a progress bar may appear. A bar takes it until its work is done.
    pub(crate) may_show_progress: Arc<AtomicBool>,
    is_stopped: Arc<AtomicBool>,
}

thread_local! {
    static CURRENT: RefCell<Context> = RefCell::default();
}

impl Context {
    /// That of the call which this thread works for.
    pub(crate) fn current() -> Self {
        CURRENT.with_borrow(Clone::clone)
    }

    /// Does `work` on this thread, as part of this context's call.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        /// Puts the thread's earlier context back, even after a panic.
        struct Earlier(Context);
        impl Drop for Earlier {
            fn drop(&mut self) {
                CURRENT.with_borrow_mut(|current| std::mem::swap(current, &mut self.0));
            }
        }
        let _earlier = Earlier(CURRENT.replace(self.clone()));
        work()
    }

    /// Makes the call end soon, with an error. Any thread may do so.
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }
}

/// Reads a setting of the current call.
#[inline]
pub(crate) fn setting<T>(read: impl FnOnce(&Context) -> T) -> T {
    CURRENT.with_borrow(read)
}

/// Fails if the current call has been stopped.
#[inline]
pub(crate) fn check_stop() -> Result<()> {
    if setting(|context| context.is_stopped.load(Relaxed)) {
        return Err(Error::failed("the work was stopped"));
    }
    Ok(())
}
