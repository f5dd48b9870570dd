//! Tells when the revolutions of a segment repeat, and then stands in for them.

use std::collections::VecDeque;
use std::ops::Range;

use super::revolution::Revolution;
use crate::engine::cutting::job::Job;
use crate::engine::stock::Surroundings;

/// The relative change from one orbit to the next below which a bending tool's orbits repeat.
const TOLERANCE: f64 = 5e-4;
/// The most revolutions that are kept of an orbit.
const KEPT: usize = 128;
/// The fewest revolutions that are compared, however short an orbit is.
const FEWEST: f64 = 16.0;

/// The revolutions since the surroundings last changed.
#[derive(Default)]
pub struct Repeats {
    surroundings: Option<Surroundings>,
    last: VecDeque<Revolution>,
    /// How many revolutions the present orbit has had.
    count: usize,
    /// Thrust, torque and side force, summed over the orbit before and over the present one.
    sums: [[f64; 3]; 2],
    do_repeat: bool,
}

impl Repeats {
    /// Takes note of a revolution that has been cut.
    pub fn note(&mut self, job: &Job<'_>, surroundings: Surroundings, revolution: &Revolution) {
        if self.surroundings != Some(surroundings) {
            *self = Self { surroundings: Some(surroundings), ..Self::default() };
        }
        match surroundings {
            Surroundings::Changing => {}
            Surroundings::Inside(layer) if job.laws.turn_with_fibres(layer) => {}
            Surroundings::Inside(_) if job.stiffness.is_some() => {
                self.compare_orbits(job, revolution)
            }
            Surroundings::Inside(_) | Surroundings::Air => {
                (self.last, self.do_repeat) = ([revolution.clone()].into(), true);
            }
        }
    }

    /// A bending tool recuts its wall, and so takes some orbits to repeat itself.
    fn compare_orbits(&mut self, job: &Job<'_>, revolution: &Revolution) {
        if job.motion.orbit.is_none() {
            return;
        }
        let per_orbit = 1.0 / (job.orbit_rate() * job.turns_per_step() * job.steps() as f64).abs();
        let length = (per_orbit * (FEWEST / per_orbit).ceil()).round() as usize;
        if self.last.len() >= length.min(KEPT) {
            self.last.pop_front();
        }
        self.last.push_back(revolution.clone());
        for (_, zones, _) in revolution.iter() {
            let total = job.total(zones.iter().copied());
            let loads = [total.thrust, total.torque, total.side.norm()];
            self.sums[1].iter_mut().zip(loads).for_each(|(sum, load)| *sum += load);
        }
        self.count += 1;
        if self.count >= length {
            let [before, now] = self.sums;
            self.do_repeat =
                before.iter().zip(now).all(|(a, b)| (a - b).abs() <= TOLERANCE * b.abs());
            (self.sums, self.count) = ([now, [0.0; 3]], 0);
        }
    }

    /// The revolution at `steps`, if it is known without being cut.
    pub fn next(
        &mut self,
        surroundings: Surroundings,
        steps: &Range<usize>,
    ) -> Option<&Revolution> {
        let is_known = self.do_repeat && self.surroundings == Some(surroundings);
        if !is_known || self.last[0].steps.len() != steps.len() {
            return None;
        }
        self.last.rotate_left(1);
        let next = self.last.back_mut()?;
        (next.steps, next.is_repeat) = (steps.clone(), true);
        Some(next)
    }
}
