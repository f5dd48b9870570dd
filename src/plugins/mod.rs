//! Force laws from outside: finding, loading, checking and starting them.

pub mod conformance;
pub mod discovery;
mod native;
mod program;
pub mod rhai_law;
mod trace;
pub mod watchdog;
