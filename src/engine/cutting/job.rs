//! One cut with all its parts built: its time steps, its frames and its outputs.

use std::f64::consts::TAU;

use cutforce_api::{ChipList, Cut, Engagement, Frame, Instant, Motion, Setup, Values, Vector2};

use super::fibres::Lay;
use super::laws::Laws;
use super::loads::{Loads, heading, turn};
use super::mesh::Mesh;
use crate::data::results::loads::Outputs;
use crate::data::results::outcome::Work;
use crate::model::checked::Checked;
use crate::model::workpiece::Workpiece;

/// Everything that one simulation works with.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub model: &'a Checked,
    pub mesh: &'a Mesh,
    pub laws: &'a Laws,
    pub workpiece: &'a Workpiece,
    pub setup: Setup<'a>,
    /// Of the process, as a stage or a layer may have changed them.
    pub values: &'a Values,
    pub engagement: &'a dyn Engagement,
    pub motion: Motion,
    pub cut: &'a dyn Cut,
    /// The time steps of one revolution. Their number is a multiple of the tool's repeats.
    pub instants: &'a [Instant<'static>],
    /// In N/mm, unless the tool is rigid.
    pub stiffness: Option<f64>,
    /// True when the whole hole is simulated, not one steady revolution.
    pub sums_volume: bool,
    pub origin: Origin,
}

/// The time and the orbit's angle that a job counts its steps from. After a change of feed or speed
/// they are not 0, so that both go on without a jump.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub seconds: f64,
    pub orbits: f64,
}

impl Job<'_> {
    pub fn steps(&self) -> usize {
        self.instants.len()
    }

    /// Adds the chips that a zone of the listed teeth meets in endless material.
    pub fn chips(&self, at: &Instant<'_>, zone: usize, out: &mut ChipList) {
        self.cut.chips(at, self.mesh.zones[zone].clone(), out);
    }

    /// The same for a rigid tool at one step, as a list of their own.
    pub fn rigid_chips(&self, step: usize, zone: usize) -> ChipList {
        let mut chips = ChipList::default();
        chips.restart(self.mesh.zones[zone].start);
        self.chips(&self.instants[step], zone, &mut chips);
        chips
    }

    /// Whether the tool only sinks along its own axis, as a drill does.
    pub fn is_axial(&self) -> bool {
        self.motion.uniform && self.motion.orbit.is_none()
    }

    /// The material of a layer, if its laws take values from one.
    pub fn work(&self, layer: usize) -> Option<Work> {
        self.model.work(self.laws.of_layer(layer).map(|bound| bound.section))
    }

    /// The steps at which the listed teeth stand where each of their copies stands at `step`.
    pub fn copies(&self, step: usize) -> impl Iterator<Item = usize> + use<> {
        let (steps, repeats) = (self.steps(), self.mesh.edge.repeats());
        (0..repeats).map(move |copy| (step + copy * steps / repeats) % steps)
    }

    /// Orbits per spindle revolution, counter-clockwise.
    pub fn orbit_rate(&self) -> f64 {
        self.motion.orbit.map_or(0.0, |orbit| orbit.rate)
    }

    /// Spindle revolutions per time step. Steps are counted against the orbit, if there is one.
    pub fn turns_per_step(&self) -> f64 {
        let relative = 1.0 + self.orbit_rate();
        1.0 / (self.steps() as f64 * relative.abs().max(1e-9).copysign(relative))
    }

    /// The frame that a [`Cut`](cutforce_api::Cut) works in.
    pub fn cut_frame(&self) -> Frame {
        if self.motion.orbit.is_some() { Frame::Orbit } else { Frame::Machine }
    }

    /// How far `frame` has turned against the machine's after `step` steps, in turns.
    pub fn turned(&self, frame: Frame, step: f64) -> f64 {
        let rate = match frame {
            Frame::Tool => -1.0,
            Frame::Orbit => self.orbit_rate(),
            _ => return 0.0,
        };
        self.origin.orbits + rate * step * self.turns_per_step()
    }

    /// The time after `step` steps; 0 if the spindle's speed is not known.
    pub fn seconds(&self, step: usize) -> f64 {
        match self.motion.spindle_speed {
            0.0 => 0.0,
            rpm => self.origin.seconds + 60.0 * (step as f64 * self.turns_per_step()).abs() / rpm,
        }
    }

    /// In a steady cut, the highest edge is at the layer's top.
    pub fn steady_lay(&self, heading: Vector2<f64>) -> Lay {
        Lay { depth: self.mesh.heights[1], heading }
    }

    /// Whether the steady chips are held against the hole's volume: unlike teeth on an orbit can miss it.
    pub fn checks_volume(&self) -> bool {
        self.motion.orbit.is_some() && self.stiffness.is_none() && self.mesh.outline.repeats == 1
    }

    /// Where the feed stops, if the hole has a `depth`.
    pub fn stop(&self) -> Option<f64> {
        self.model.cycle.values.get("depth")
    }

    /// How far the top face rises and falls within the hole.
    pub fn tilt(&self) -> f64 {
        self.workpiece.slope.abs() * (self.mesh.outline.radius + self.offset())
    }

    /// From the hole's axis to the tool's.
    pub fn offset(&self) -> f64 {
        self.motion.orbit.map_or(0.0, |orbit| orbit.offset)
    }

    /// What turns a vector of frame `from` into frame `to`, after `step` steps.
    pub fn change_of_frame(&self, from: Frame, to: Frame, step: f64) -> Vector2<f64> {
        if from == to {
            Vector2::x()
        } else {
            heading(self.turned(from, step) - self.turned(to, step))
        }
    }

    /// What the margins add to the loads of the edges.
    pub fn margin(&self, edges: &Loads) -> Option<Loads> {
        let margin = self.mesh.outline.margin?;
        let cutting = margin.cutting_factor * edges.cutting;
        Some(Loads {
            cutting,
            torque: cutting * self.mesh.outline.radius,
            thrust: margin.thrust_factor * edges.thrust,
            ..Loads::default()
        })
    }

    /// The loads of the whole tool, from those of its zones.
    pub fn total(&self, zones: impl Iterator<Item = Loads>) -> Loads {
        let mut total: Loads = zones.sum();
        total += self.margin(&total).unwrap_or_default();
        total
    }

    #[inline]
    pub fn outputs(&self, loads: &Loads, change_of_frame: Vector2<f64>) -> Outputs {
        if !self.mesh.outline.rotates {
            let power = loads.cutting * self.motion.cutting_speed / 60.0;
            return Outputs::turning(loads.cutting, loads.thrust, -loads.side.x, power);
        }
        let (side, torque) = (turn(loads.side, change_of_frame), loads.torque / 1e3);
        let power = torque * (self.motion.spindle_speed * (TAU / 60.0));
        Outputs::rotating([loads.thrust, torque, power, side.x, side.y, side.norm(), loads.cutting])
    }
}
