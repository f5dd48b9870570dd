//! How a program that embeds the library ends a long call early.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::error::{Error, Result};

/// A flag that the threads of one call heed.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

thread_local! {
    static HEEDED: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

impl Stop {
    /// The one that this thread heeds.
    pub(crate) fn current() -> Self {
        HEEDED.with_borrow(Clone::clone).unwrap_or_default()
    }

    /// Makes this thread heed it from now on.
    pub fn heed(&self) {
        HEEDED.set(Some(self.clone()));
    }

    /// Raises or lowers it.
    pub fn set(&self, is_raised: bool) {
        self.0.store(is_raised, Relaxed);
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.load(Relaxed) { Err(Error::failed("the work was stopped")) } else { Ok(()) }
    }
}

/// Fails if this thread's work is to stop.
#[inline]
pub fn check() -> Result<()> {
    HEEDED.with_borrow(|stop| stop.as_ref().map_or(Ok(()), Stop::check))
}
