//! What is made of a run: totals, series, temperatures, the loads along the edge, and doubts.

pub mod distribution;
pub mod heat;
pub mod series;
pub mod totals;
pub mod validity;
