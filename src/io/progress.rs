//! A progress bar, which appears in a terminal once work has taken a moment.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);

/// Set while a bar could be shown: by the command, and not while another bar runs.
static IS_FREE: AtomicBool = AtomicBool::new(false);

/// Lets long work show its progress, if standard error is a terminal.
pub fn allow() {
    IS_FREE.store(std::io::stderr().is_terminal(), Relaxed);
}

pub struct Progress {
    what: &'static str,
    total: usize,
    done: AtomicUsize,
    /// None if this bar is never shown.
    start: Option<Instant>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new(what: &'static str, total: usize) -> Self {
        Self {
            what,
            total,
            done: AtomicUsize::new(0),
            start: IS_FREE.swap(false, Relaxed).then(Instant::now),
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
        IS_FREE.fetch_or(self.start.is_some(), Relaxed);
    }
}
