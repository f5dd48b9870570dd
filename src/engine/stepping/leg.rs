//! A stretch of a hole at one feed and speed.

use std::ops::Range;

use cutforce_api::{Frame, Vector2};

use super::clip::Position;
use crate::engine::job::Job;

#[derive(Clone)]
pub struct Leg {
    /// Counted from the hole's first.
    pub steps: Range<usize>,
    /// The tip's depth at the first of them.
    pub start: f64,
    /// How far the tool sinks in one step.
    pub advance: f64,
    /// Between these heights above the tip lie all chips.
    pub chips: [f64; 2],
    /// How far the top face rises and falls within the hole.
    pub tilt: f64,
}

impl Leg {
    pub fn depth(&self, step: usize) -> f64 {
        self.start + (step - self.steps.start) as f64 * self.advance
    }

    pub(super) fn position(&self, job: &Job<'_>, step: usize) -> Position {
        let to_machine = if job.workpiece.slope == 0.0 {
            Vector2::x()
        } else {
            job.change_of_frame(job.cut_frame(), Frame::Machine, step as f64)
        };
        let center_x = job.motion.orbit.map_or(0.0, |orbit| orbit.offset * to_machine.x);
        Position { depth: self.depth(step), advance: self.advance, center_x, to_machine }
    }

    /// The layers that chips touch during some steps, and whether they touch no face.
    pub fn layers(&self, job: &Job<'_>, steps: Range<usize>) -> (Range<usize>, bool) {
        let bottoms = &job.workpiece.bottoms;
        let shallowest =
            self.depth(steps.start) - self.chips[1] - job.motion.axial_feed - self.advance;
        let deepest = self.depth(steps.end) - self.chips[0];
        let [first, last] =
            [shallowest, deepest].map(|depth| bottoms.partition_point(|&bottom| bottom < depth));
        (
            first..(last + 1).min(bottoms.len()),
            first == last && last < bottoms.len() && shallowest > self.tilt,
        )
    }
}
