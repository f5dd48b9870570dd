//! Text, CSV, plots and HTML, from plain results. Nothing here runs a model.

pub mod csv;
mod figures;
pub mod fit;
pub mod html;
pub mod measurement;
pub mod plan;
pub mod plot;
pub mod record;
pub mod summary;
pub mod text;
pub mod vibration;
