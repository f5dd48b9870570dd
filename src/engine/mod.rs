//! The one engine: a tool follows a path through a stock, and checks watch it. It names no plugin.
//!
//! Each module uses only those above it.

mod cutting;

mod path;

mod stock;

mod run;

mod watch;

mod vibration;

mod checks;

mod runner;

pub use self::checks::{Detail, Sample, Slowdown};
pub use self::path::Stage;
pub use self::run::Sampling;
pub use self::runner::{Findings, Runner, Series, Wanted};
pub use self::vibration::{Margins, Recorded, System, resting};
