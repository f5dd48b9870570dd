//! The known tools, laws and processes, and the loading and checking of laws from outside.

pub mod conformance;
pub mod discovery;
mod known;
mod native;
mod program;
pub mod rhai_law;
mod trace;
pub mod watchdog;

pub use self::known::Registry;
pub(crate) use self::known::{Entry, Provider, RESERVED, Role, check_description, is_word};
