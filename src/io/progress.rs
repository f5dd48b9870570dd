//! A progress bar, which appears in a terminal once work has taken a moment.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::context;

const PATIENCE: Duration = Duration::from_millis(400);

pub struct Progress {
    what: &'static str,
    total: usize,
    done: AtomicUsize,
    /// None if this bar is never shown.
    start: Option<Instant>,
    bar: OnceLock<ProgressBar>,
    /// Of the call. Work within other work shows no bar of its own.
    may_show: Arc<AtomicBool>,
}

impl Progress {
    pub fn new(what: &'static str, total: usize) -> Self {
        let may_show = context::setting(|call| call.may_show_progress.clone());
        Self {
            what,
            total,
            done: AtomicUsize::new(0),
            start: may_show.swap(false, Relaxed).then(Instant::now),
            may_show,
            bar: OnceLock::new(),
        }
    }

    pub fn advance(&self, by: usize) {
        let done = self.done.fetch_add(by, Relaxed) + by;
        if self.start.is_some_and(|start| start.elapsed() > PATIENCE) {
            let bar = self.bar.get_or_init(|| {
                let style =
                    ProgressStyle::with_template("{prefix} {wide_bar} {percent} %, {eta} left")
                        .unwrap_or(ProgressStyle::default_bar());
                ProgressBar::new(self.total as u64)
                    .with_style(style)
                    .with_prefix(self.what)
                    .with_position(done as u64)
            });
            bar.set_position(done as u64);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
        self.may_show.fetch_or(self.start.is_some(), Relaxed);
    }
}
