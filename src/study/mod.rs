//! Studies that run one model many times: sweeps, optima, lobes, uncertainty and fits.

mod axis;
pub mod fit;
pub mod limit;
pub mod lobes;
pub mod optimum;
pub mod plan;
mod response;
pub mod sweep;
mod totals;
pub mod uncertainty;
pub mod view;
