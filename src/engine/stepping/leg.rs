//! A stretch of a hole at one feed and speed.

use std::ops::Range;
use std::rc::Rc;

use cutforce_api::{Frame, Vector2};

use super::clip::Position;
use super::floor::Floor;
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
    /// Of a blind hole.
    pub floor: Option<Rc<Floor>>,
}

impl Leg {
    /// Where the tip stands.
    pub fn tip(&self, step: usize) -> f64 {
        self.depth(step).min(self.floor.as_ref().map_or(f64::INFINITY, |floor| floor.depth))
    }

    /// Where it would stand if the feed never stopped.
    pub fn depth(&self, step: usize) -> f64 {
        self.start + (step - self.steps.start) as f64 * self.advance
    }

    pub(super) fn position(&self, job: &Job<'_>, step: usize) -> Position {
        let to_machine = if job.motion.orbit.is_none() {
            Vector2::x()
        } else {
            job.change_of_frame(job.cut_frame(), Frame::Machine, step as f64)
        };
        let center_x = job.motion.orbit.map_or(0.0, |orbit| orbit.offset * to_machine.x);
        let depth = self.depth(step);
        let floor = self.floor.clone().filter(|floor| depth + self.advance > floor.depth);
        Position { depth, advance: self.advance, center_x, to_machine, floor }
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
            first == last
                && last < bottoms.len()
                && shallowest > job.tilt()
                && self.tip(steps.end) == self.depth(steps.end),
        )
    }
}
