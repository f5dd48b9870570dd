//! Whether the machine and the laminate bear the loads.

use serde::Serialize;
use serde_json::{Value, json};

/// The shares of what the machine has, by the key of `machine`.
#[derive(Clone, Debug, Default)]
pub struct MachineLoad(pub Vec<(&'static str, f64)>);

impl MachineLoad {
    /// The greatest share.
    pub fn binding(&self) -> (&'static str, f64) {
        self.0.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// A limit that a search has met to the last digits is kept.
    pub fn fits(&self) -> bool {
        self.binding().1 <= 1.0 + 1e-5
    }

    pub fn to_json(&self) -> Value {
        json!({"load": self.0.iter().copied().collect::<Value>(), "fits": self.fits(), "binds": self.binding().0})
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Delamination {
    /// Of one ply.
    pub critical_thrust_n: f64,
    /// The least ratio of critical to actual thrust.
    pub margin: f64,
    /// Where the tip first stands then.
    pub depth_mm: f64,
}
