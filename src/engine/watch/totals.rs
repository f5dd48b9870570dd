//! What the steps of a hole add up to.

use std::f64::consts::TAU;

use cutforce_api::{Frame, Vector2};

use crate::data::results::loads::Outputs;
use crate::data::results::outcome::{Hole, ProfilePoint};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::Loads;
use crate::engine::run::{Revolution, Watcher};
use crate::engine::stock::Site;
use crate::io::error::Result;

pub struct Totals {
    frame: Frame,
    volume_mm3: f64,
    energy_j: f64,
    max: Option<Outputs>,
    /// The peaks of the last revolution that was cut.
    last: Option<Outputs>,
}

impl Totals {
    pub fn new(frame: Frame) -> Self {
        Self { frame, volume_mm3: 0.0, energy_j: 0.0, max: None, last: None }
    }

    pub fn into_hole(self, job: &Job<'_>, time_s: f64, profile: Vec<ProfilePoint>) -> Hole {
        let max = self.max.unwrap_or(job.outputs(&Loads::default(), Vector2::x()));
        Hole { time_s, removed_volume_mm3: self.volume_mm3, energy_j: self.energy_j, max, profile }
    }
}

impl Watcher for Totals {
    fn revolution(&mut self, site: &Site<'_>, revolution: &Revolution) -> Result<()> {
        let job = &site.segment.job;
        let radians = TAU * job.turns_per_step();
        self.volume_mm3 += revolution.sum.removal * radians;
        self.energy_j += revolution.sum.torque * radians / 1e3;
        let greater = |a: Outputs, b: Outputs| a.zip(&b, f64::max);
        if !revolution.is_repeat {
            let outputs = revolution.iter().map(|(step, zones, _)| {
                let change = job.change_of_frame(job.cut_frame(), self.frame, step as f64);
                job.outputs(&job.total(zones.iter().copied()), change)
            });
            self.last = outputs.reduce(greater);
        } else if self.frame == Frame::Machine && job.motion.orbit.is_some() {
            // Over many orbits, the machine sees the side force in every direction.
            self.last = self.last.map(Outputs::in_any_direction);
        }
        self.max = self.max.into_iter().chain(self.last).reduce(greater);
        Ok(())
    }
}
