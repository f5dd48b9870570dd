//! How far the tip travels, from first contact until the hole is complete.

use cutforce_api::{ChipList, Problem};

use crate::engine::job::Job;
use crate::engine::stepping::Leg;
use crate::io::error::Result;
use crate::io::limits;

#[derive(Clone, Copy)]
pub struct Travel {
    /// The tip's depth at first contact.
    start: f64,
    /// Its depth when the hole is complete.
    end: f64,
    /// Between these heights above the tip lie all chips.
    chips: [f64; 2],
    /// How far the top face rises and falls within the hole.
    tilt: f64,
}

impl Travel {
    /// None unless the process makes a hole in a workpiece of known thickness.
    pub fn new(job: &Job<'_>) -> Option<Self> {
        let thickness = job.workpiece.thickness().filter(|_| job.motion.axial_feed > 0.0)?;
        let (offset, slope) =
            (job.motion.orbit.map_or(0.0, |orbit| orbit.offset), job.workpiece.slope.abs());
        let mut chips = ChipList::default();
        job.cut.chips(&job.instants[0], 0..job.mesh.edge.elements().len(), &mut chips);
        let (mut start, mut low, mut high) =
            (f64::INFINITY, f64::INFINITY, job.motion.orbit.map_or(0.0, |orbit| orbit.overrun));
        let elements = job.mesh.edge.elements();
        let mut touch = |index: usize| {
            for end in elements[index].ends {
                (start, low) =
                    (start.min(end.height - slope * (end.radius + offset)), low.min(end.height));
            }
        };
        if job.motion.orbit.is_some() {
            (0..elements.len()).for_each(touch);
        } else {
            for (index, h) in chips.chips().iter() {
                touch(index);
                let [a, b] = elements[index].ends;
                high = high.max(a.height.max(b.height) + h / elements[index].sin_kappa);
            }
        }
        let tilt = slope * (job.mesh.outline.radius + offset);
        start.is_finite().then_some(Self { start, end: thickness + high, chips: [low, high], tilt })
    }

    pub fn seconds(&self, job: &Job<'_>) -> f64 {
        60.0 * (self.end - self.start) / (job.motion.axial_feed * job.motion.spindle_speed)
    }

    /// The travel of a hole that can be made within the limits of work.
    pub fn checked(job: &Job<'_>) -> Result<Self> {
        let refuse = |problem| job.model.locate(&job.model.process, problem);
        if job.motion.axial_feed <= 0.0 {
            return Err(refuse(
                Problem::at("type", "this process makes no hole")
                    .cure("simulate it without asking for one"),
            ));
        }
        if job.orbit_rate() < -0.9 {
            return Err(refuse(
                Problem::new("the orbit keeps up with the spindle")
                    .cure("lower the tangential feed, or widen the hole"),
            ));
        }
        let travel = Self::new(job).ok_or_else(|| {
            refuse(
                Problem::at("/workpiece", "a whole hole needs a thickness")
                    .cure("add `workpiece: {thickness: 20}`, or `layers`"),
            )
        })?;
        let advance = job.motion.axial_feed * job.turns_per_step();
        let steps = (travel.end - travel.start) / advance;
        let faces = job.workpiece.bottoms.len() as f64 + 1.0;
        let near_faces =
            (faces * (travel.chips[1] - travel.chips[0]) + 2.0 * travel.tilt) / advance;
        let elements = (job.mesh.edge.elements().len() * job.mesh.edge.repeats()) as f64;
        let work =
            elements * if job.stiffness.is_some() { 4.0 * steps } else { steps.min(near_faces) };
        if work > limits::HOLE_WORK || steps / job.steps() as f64 > limits::HOLE_REVOLUTIONS {
            let message = format!(
                "a hole of {:.0} revolutions at this resolution is over the limit of work",
                steps / job.steps() as f64
            );
            return Err(refuse(Problem::at("/workpiece", message).cure(
                "check the feed and the thickness, or lower `resolution.steps` and \
                 `resolution.elements`",
            )));
        }
        Ok(travel)
    }

    /// All of it, at the feed of `job`.
    pub fn leg(&self, job: &Job<'_>) -> Leg {
        let advance = job.motion.axial_feed * job.turns_per_step();
        let steps = ((self.end - self.start) / advance).ceil() as usize + 1;
        let mut chips = self.chips;
        if job.stiffness.is_some() {
            // A bent tool may recut with all of its flank.
            let heights = job.mesh.edge.elements().iter().map(|element| element.ends[1].height);
            chips[1] = heights.fold(chips[1], f64::max);
        }
        Leg { steps: 0..steps, start: self.start, advance, chips, tilt: self.tilt }
    }
}
