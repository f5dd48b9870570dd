//! Studies that run one model many times: sweeps, optima, lobes, uncertainty and fits.

pub mod fit;
pub mod limit;
pub mod lobes;
pub mod optimum;
pub mod plan;
mod response;
pub mod sweep;
pub mod uncertainty;
pub mod view;
