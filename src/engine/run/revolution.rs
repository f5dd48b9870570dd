//! The loads and deflections of up to one revolution, step by step.

use std::iter::StepBy;
use std::ops::Range;

use cutforce_api::Vector2;

use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::Loads;

/// In the cut's frame.
#[derive(Clone, Default)]
pub struct Revolution {
    pub steps: Range<usize>,
    /// 1, unless only every so many of those steps are taken.
    stride: usize,
    zones: usize,
    /// Step after step, each zone by zone.
    pub(super) loads: Vec<Loads>,
    deflections: Vec<Vector2<f64>>,
    /// The loads on the whole tool, summed over the steps. A sample at a held depth has none.
    pub sum: Loads,
    /// Whether watchers have already seen these loads, at earlier steps.
    pub is_repeat: bool,
}

impl Revolution {
    /// Empties it, for other steps.
    pub(super) fn restart(&mut self, steps: Range<usize>, stride: usize, zones: usize) {
        let count = steps.len().div_ceil(stride);
        self.loads.clear();
        self.loads.resize(count * zones, Loads::default());
        self.deflections.clear();
        self.deflections.resize(count, Vector2::zeros());
        (self.steps, self.stride, self.zones, self.sum) = (steps, stride, zones, Loads::default());
    }

    pub(super) fn add_up(&mut self, job: &Job<'_>) {
        self.sum = self.iter().map(|(_, zones, _)| job.total(zones.iter().copied())).sum();
    }

    pub(super) fn taken_steps(&self) -> StepBy<Range<usize>> {
        self.steps.clone().step_by(self.stride)
    }

    /// Each step, with the loads on its zones and the tip's deflection.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[Loads], Vector2<f64>)> {
        let each = self.taken_steps().zip(self.loads.chunks(self.zones)).zip(&self.deflections);
        each.map(|((step, loads), &deflection)| (step, loads, deflection))
    }

    pub(super) fn iter_mut(
        &mut self,
    ) -> impl Iterator<Item = (usize, &mut [Loads], &mut Vector2<f64>)> {
        let each =
            self.taken_steps().zip(self.loads.chunks_mut(self.zones)).zip(&mut self.deflections);
        each.map(|((step, loads), deflection)| (step, loads, deflection))
    }
}
