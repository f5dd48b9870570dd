//! The one engine: elements, chips, local forces and their sums. It names no plugin.

mod cuts;
mod distribution;
mod fibres;
mod heat;
mod hole;
mod job;
mod laws;
mod layers;
mod loads;
mod machine;
mod mesh;
mod mounting;
mod outcome;
mod pace;
mod projection;
mod resultant;
mod runner;
mod series;
mod steady;
mod stepping;
mod survey;
mod validity;
mod verdict;
mod vibration;
mod wear;
mod workpiece;

pub use self::hole::{Part, Sample};
pub use self::runner::Runner;
pub use self::verdict::Verdict;
pub use self::vibration::{Detail, Margins, Recorded, System, resting};
use crate::data::outcome::Outcome;
use crate::io::error::Result;
use crate::model::Model;

impl Model {
    /// Simulates a steady revolution in each layer.
    pub fn simulate(&self) -> Result<Outcome> {
        Runner::new(self.check()?).outcome(None, false)
    }

    /// Does the same, and also makes the whole hole.
    pub fn simulate_hole(&self) -> Result<Outcome> {
        Runner::new(self.check()?).outcome(None, true)
    }
}
