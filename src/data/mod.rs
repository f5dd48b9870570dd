//! Plain values that compute nothing of cutting: tables, outcomes, statistics and units.

pub mod drill_size;
mod hardness;
pub mod number;
pub mod results;
pub mod sheet;
pub mod shown;
pub mod spectrum;
pub mod statistics;
pub mod table;
pub mod units;
