//! What users do with a model. This is the public interface, which the command, scripts and Python call.

pub mod fit;
pub mod lobes;
pub mod measure;
pub mod optimum;
pub mod plan;
mod response;
pub mod simulation;
pub mod sweep;
pub mod uncertainty;
pub mod view;
