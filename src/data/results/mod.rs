//! What a simulation gives, the paths that name its numbers, and the checks on them.

pub mod checks;
pub mod frame;
pub mod heat;
pub mod limit;
pub mod loads;
pub mod outcome;
pub mod output;
pub mod series;
pub mod vibration;
