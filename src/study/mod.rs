//! Studies that run one model many times.

mod axis;
pub mod doubts;
pub mod optimum;
pub mod probe;
pub mod statistics;
pub mod sweep;
mod totals;
pub mod uncertainty;
