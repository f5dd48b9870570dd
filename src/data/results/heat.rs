//! How hot the edge runs.

use serde::Serialize;

use crate::io::error::Error;

/// The output of the hottest point.
pub const HOTTEST: &str = "temperature.max_c";

/// The chip's steady contact temperature in a dry cut, which is not the tool's.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Temperature {
    /// None if the law has no solution anywhere.
    pub max_c: Option<f64>,
    pub radius_mm: Option<f64>,
    pub height_mm: Option<f64>,
    /// The share of the cutting force that comes from chips with a temperature.
    pub solved_percent: f64,
    /// The parts of the edge that never have one.
    pub handed_over: Vec<Unsolved>,
    /// Whether some layer or stage has no solution at all. It may be hotter than `max_c`.
    #[serde(skip)]
    pub has_unknown_cut: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Unsolved {
    pub zone: String,
    pub from_radius_mm: f64,
    pub to_radius_mm: f64,
}

/// Why there is no temperature, where the law can or cannot give one.
pub fn unknown(law_has_one: bool) -> Error {
    match law_has_one {
        true => Error::failed(
            "the law has no solution in this cut, or in one of its layers or stages, so the temperature is not known",
        )
        .cure("raise the speed or the feed"),
        false => Error::input("this law gives no temperature").cure("set `law: {type: oxley}`"),
    }
}
