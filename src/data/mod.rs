//! Plain values that compute nothing of cutting: tables, outcomes, statistics and units.

pub mod drill_size;
pub mod frame;
mod hardness;
pub mod heat;
pub mod number;
pub mod outcome;
pub mod series;
pub mod sheet;
pub mod shown;
pub mod spectrum;
pub mod statistics;
pub mod table;
pub mod units;
pub mod verdict;
pub mod vibration;
