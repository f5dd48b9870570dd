//! Modes, and what a tool that has them does in a cut.

use serde::Serialize;
use serde_json::{Value, json};

use super::checks::is_over;

/// One way of vibrating, without its direction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Mode {
    pub frequency_hz: f64,
    /// As a share of the critical.
    pub damping: f64,
    pub stiffness_n_per_um: f64,
}

/// How the least stable motion changes from one period of the cut to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It comes back with another phase.
    Hopf,
    /// It comes back reversed.
    Flip,
    /// It comes back as it was.
    Fold,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hopf => "hopf",
            Self::Flip => "flip",
            Self::Fold => "fold",
        }
    }
}

/// The least stable small motion about the steady cut.
#[derive(Clone, Copy, Debug)]
pub struct Stability {
    /// Over one revolution of the spindle.
    pub growth: f64,
    pub frequency_hz: f64,
    pub kind: Kind,
}

/// The output that says whether a cut chatters.
pub const GROWTH: &str = "stability.growth";

pub fn is_stable(growth: f64) -> bool {
    !is_over(growth)
}

/// What the modes add to an outcome. Lengths are in µm.
#[derive(Clone, Debug)]
pub struct Vibration {
    pub stability: Stability,
    /// If it chatters, a speed nearby at which it does not.
    pub better_speed_rpm: Option<f64>,
    /// Of the forced motion, along x, y and z. None if only the stability was asked for.
    pub peak_to_peak: Option<[f64; 3]>,
    pub surface_error: Option<f64>,
    pub transient: Option<Transient>,
}

/// The last tenth of a simulation in time.
#[derive(Clone, Copy, Debug)]
pub struct Transient {
    pub is_stable: bool,
    pub revolutions: usize,
    pub peak_to_peak: [f64; 3],
}

/// Lengths along x, y and z, by their names as outputs.
pub fn by_axis(peak_to_peak: [f64; 3]) -> impl Iterator<Item = (&'static str, f64)> {
    ["peak_to_peak_x_um", "peak_to_peak_y_um", "peak_to_peak_z_um"].into_iter().zip(peak_to_peak)
}

impl Vibration {
    pub fn stability_json(&self) -> Value {
        let Stability { growth, frequency_hz, kind } = self.stability;
        let mut fields = json!({"stable": is_stable(growth), "growth": growth, "chatter_frequency_hz": frequency_hz, "kind": kind.name()});
        if let Some(rpm) = self.better_speed_rpm {
            fields["better_speed_rpm"] = json!(rpm);
        }
        fields
    }

    pub fn forced_json(&self) -> Option<Value> {
        let error = self.surface_error.map(|error| ("surface_error_um", error));
        Some(by_axis(self.peak_to_peak?).chain(error).collect())
    }

    pub fn transient_json(&self) -> Option<Value> {
        let transient = self.transient?;
        let mut fields: Value = by_axis(transient.peak_to_peak).collect();
        fields["stable"] = json!(transient.is_stable);
        fields["revolutions"] = json!(transient.revolutions);
        Some(fields)
    }
}
