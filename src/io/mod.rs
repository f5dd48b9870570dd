//! Errors with their place, limits, text as people save it, and files written whole or not at all.

pub mod bundled;
pub mod context;
pub mod digest;
pub mod encoding;
pub mod error;
pub mod guard;
pub mod inputs;
pub mod limits;
pub mod paths;
pub mod progress;
pub mod text;
pub mod write;
