//! The one engine: elements, chips, local forces and their sums. It names no plugin.

mod adder;
mod arms;
mod clip;
mod distribution;
mod findings;
mod flexible;
mod hole;
mod laws;
mod loads;
mod mesh;
mod runner;
mod series;
mod steady;
mod wall;
mod workpiece;

use cutforce_api::{Cut, Engagement, Instant, Motion};

pub use self::runner::Runner;
pub use self::series::{Sampling, SeriesSink};
use crate::model::checked::Checked;

/// Everything that one simulation works with.
struct Job<'a> {
    model: &'a Checked,
    mesh: &'a mesh::Mesh,
    laws: &'a laws::Laws,
    workpiece: &'a workpiece::Workpiece,
    engagement: &'a dyn Engagement,
    motion: Motion,
    cut: &'a dyn Cut,
    /// The time steps of one revolution. Their number is a multiple of the tool's repeats.
    instants: &'a [Instant<'static>],
    /// In N/mm, unless the tool is rigid.
    stiffness: Option<f64>,
    /// Whether the tool goes through every layer, and does not just cut in the first.
    is_whole_hole: bool,
}

impl Job<'_> {
    fn steps(&self) -> usize {
        self.instants.len()
    }

    /// The steps at which the listed teeth stand where each of their copies stands at `step`.
    fn copies(&self, step: usize) -> impl Iterator<Item = usize> + use<> {
        let (steps, repeats) = (self.steps(), self.mesh.edge.repeats());
        (0..repeats).map(move |copy| (step + copy * steps / repeats) % steps)
    }

    /// Orbits per spindle revolution, counter-clockwise.
    fn orbit_rate(&self) -> f64 {
        self.motion.orbit.map_or(0.0, |orbit| orbit.rate)
    }

    /// Spindle revolutions per time step. Steps are counted against the orbit, if there is one.
    fn turns_per_step(&self) -> f64 {
        let relative = 1.0 + self.orbit_rate();
        1.0 / (self.steps() as f64 * relative.abs().max(1e-9).copysign(relative))
    }
}
