//! The parts that a model has, and the keys of those that no plugin owns.

pub mod calibrated;
pub mod cutting_keys;
pub mod dynamics;
pub mod laws;
pub mod machine;
pub mod mounting;
pub mod setting;
pub mod supply;
pub mod typed;
pub mod wear;
