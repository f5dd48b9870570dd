//! What the steps of a hole add up to.

use std::f64::consts::TAU;
use std::ops::Range;

use cutforce_api::{Frame, Vector2};

use crate::data::outcome::{Hole, Outputs, ProfilePoint};
use crate::engine::job::Job;
use crate::engine::loads::{Loads, turn};
use crate::engine::series::Recorder;
use crate::engine::steady::Revolution;
use crate::engine::stepping::{Leg, Stretch};
use crate::io::error::Result;

pub struct Ledger<'a, 's> {
    frame: Frame,
    recorder: Option<&'a mut Recorder<'s>>,
    /// In mm³.
    volume: f64,
    /// In J.
    energy: f64,
    max: Option<Outputs>,
}

/// A steady revolution, and the sum of its steps.
pub struct Repeatable(Revolution, Loads);

impl<'a, 's> Ledger<'a, 's> {
    pub fn new(frame: Frame, recorder: Option<&'a mut Recorder<'s>>) -> Self {
        Self { frame, recorder, volume: 0.0, energy: 0.0, max: None }
    }

    fn count(&mut self, job: &Job<'_>, loads: &Loads) {
        let radians = TAU * job.turns_per_step();
        self.volume += loads.removal * radians;
        self.energy += loads.torque * radians / 1e3;
    }

    fn raise(&mut self, outputs: Outputs) {
        self.max = Some(self.max.map_or(outputs, |max| max.zip(&outputs, f64::max)));
    }

    pub fn add(&mut self, job: &Job<'_>, leg: &Leg, stretch: &Stretch) -> Result<()> {
        for (step, zones, deflection) in stretch.iter() {
            let (zones, given) = (zones.iter().copied(), job.cut_frame());
            let mut total = job.total(zones.clone());
            self.count(job, &total);
            total.side = turn(total.side, job.change_of_frame(given, self.frame, step as f64));
            self.raise(job.outputs(&total, Vector2::x()));
            if let Some(recorder) = &mut self.recorder {
                recorder.step(job, step, Some(leg.tip(step)), given, zones, deflection)?;
            }
        }
        Ok(())
    }

    /// Takes note of a steady revolution's peaks. Over many orbits, the machine sees every direction.
    pub fn repeatable(&mut self, job: &Job<'_>, revolution: Revolution) -> Repeatable {
        let max = revolution.total_stats(job, self.frame).max;
        let wanders = self.frame == Frame::Machine && job.motion.orbit.is_some();
        self.raise(if wanders { max.in_any_direction() } else { max });
        let sum = (0..job.steps()).map(|step| job.total(revolution.zones(step))).sum();
        Repeatable(revolution, sum)
    }

    pub fn repeat(
        &mut self,
        job: &Job<'_>,
        leg: &Leg,
        mut steps: Range<usize>,
        steady: &Repeatable,
    ) -> Result<()> {
        let Repeatable(revolution, sum) = steady;
        self.count(job, sum);
        let Some(recorder) = &mut self.recorder else { return Ok(()) };
        steps.try_for_each(|step| {
            let (depth, zones) = (Some(leg.depth(step)), revolution.zones(step));
            recorder.step(job, step, depth, revolution.frame, zones, Vector2::zeros())
        })
    }

    pub fn close(self, job: &Job<'_>, time_s: f64, profile: Vec<ProfilePoint>) -> Hole {
        Hole {
            time_s,
            removed_volume_mm3: self.volume,
            energy_j: self.energy,
            max: self.max.unwrap_or(job.outputs(&Loads::default(), Vector2::x())),
            profile,
            delamination: None,
        }
    }
}
