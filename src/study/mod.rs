//! Studies that run one model many times.

pub mod doubts;
pub mod probe;
pub mod statistics;
pub mod sweep;
