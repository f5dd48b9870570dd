//! The one engine: elements, chips, local forces and their sums. It names no plugin.

mod distribution;
mod hole;
mod job;
mod laws;
mod loads;
mod mesh;
mod outcome;
mod projection;
mod resultant;
mod runner;
mod series;
mod steady;
mod stepping;
mod survey;
mod validity;
mod workpiece;

pub use self::runner::Runner;
use crate::data::outcome::Outcome;
use crate::io::error::Result;
use crate::model::Model;

impl Model {
    /// Simulates a steady revolution in the first layer.
    pub fn simulate(&self) -> Result<Outcome> {
        Runner::new(self.check()?).outcome(None, false)
    }

    /// Does the same, and also makes the whole hole.
    pub fn simulate_hole(&self) -> Result<Outcome> {
        Runner::new(self.check()?).outcome(None, true)
    }
}
