//! Tells when the orbits of a flexible tool repeat, and then stands in for them.

use std::collections::VecDeque;

use crate::engine::job::Job;
use crate::engine::stepping::Stretch;

/// The relative change from one orbit to the next below which they repeat.
const TOLERANCE: f64 = 5e-4;
/// The most revolutions that are kept of an orbit.
const KEPT: usize = 128;
/// The fewest revolutions that are compared, however short an orbit is.
const FEWEST: f64 = 16.0;

/// The revolutions since the last face.
#[derive(Default)]
pub struct Orbits {
    last: VecDeque<Stretch>,
    /// How many revolutions the present orbit has had.
    count: usize,
    /// Thrust, torque and side force, summed over the orbit before and over the present one.
    sums: [[f64; 3]; 2],
    repeat: bool,
}

impl Orbits {
    /// Takes note of a whole revolution away from all faces.
    pub fn note(&mut self, job: &Job<'_>, stretch: &Stretch) {
        if job.motion.orbit.is_none() {
            return;
        }
        let per_orbit = 1.0 / (job.orbit_rate() * job.turns_per_step() * job.steps() as f64).abs();
        let length = (per_orbit * (FEWEST / per_orbit).ceil()).round() as usize;
        if self.last.len() >= length.min(KEPT) {
            self.last.pop_front();
        }
        self.last.push_back(stretch.clone());
        for (_, zones, _) in stretch.iter() {
            let total = job.total(zones.iter().copied());
            let loads = [total.thrust, total.torque, total.side.norm()];
            self.sums[1].iter_mut().zip(loads).for_each(|(sum, load)| *sum += load);
        }
        self.count += 1;
        if self.count >= length {
            let [before, now] = self.sums;
            self.repeat = before.iter().zip(now).all(|(a, b)| (a - b).abs() <= TOLERANCE * b.abs());
            (self.sums, self.count) = ([now, [0.0; 3]], 0);
        }
    }

    /// The next revolution, which starts at step `first`, once the orbits repeat.
    pub fn next(&mut self, first: usize) -> Option<&Stretch> {
        if !self.repeat {
            return None;
        }
        self.last.rotate_left(1);
        let next = self.last.back_mut()?;
        next.steps = first..first + next.steps.len();
        Some(next)
    }
}
