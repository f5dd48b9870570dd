//! The plates of a workpiece, as a tool on its path meets them.

use std::ops::Range;

use cutforce_api::{ChipList, Frame, Instant, Vector2};

use super::clip::Position;
use super::floor::Floor;
use super::surface::{self, Memory};
use crate::engine::cutting::job::Job;
use crate::engine::path::{Segment, ToolPath};

pub struct Plates<'a> {
    pub path: &'a ToolPath<'a>,
    /// For each segment.
    memories: Vec<Memory>,
    /// Of a blind hole that a helix makes.
    floor: Option<Floor>,
}

/// The plates during one segment of the path.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub plates: &'a Plates<'a>,
    pub segment: &'a Segment<'a>,
    index: usize,
    /// Set while the tip is held at one depth to take a sample: that depth, and the step that reaches it.
    pub held: Option<(f64, usize)>,
}

/// What the edge meets during some steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Surroundings {
    /// Its steady chips, deep inside this layer.
    Inside(usize),
    /// Nothing, below the last plate.
    Air,
    /// A face, a blind hole's bottom, or the surface of an earlier feed.
    Changing,
}

impl<'a> Plates<'a> {
    /// `path` has segments.
    pub fn new(path: &'a ToolPath<'a>) -> Self {
        let rest = path.segments.last().filter(|last| last.advance == 0.0 && !last.job.is_axial());
        let floor = rest.map(|rest| Floor::new(&rest.job, rest.start));
        Self { path, memories: surface::memories(path), floor }
    }

    pub fn sites(&'a self) -> impl Iterator<Item = Site<'a>> {
        let segments = self.path.segments.iter().enumerate();
        segments.map(move |(index, segment)| Site { plates: self, segment, index, held: None })
    }
}

impl<'a> Site<'a> {
    /// The same with the tip held at `depth`.
    pub fn held_at(self, depth: f64) -> Self {
        let Segment { steps, start, advance, .. } = self.segment;
        let step = steps.start + (((depth - start) / advance) as usize).min(steps.len() - 1);
        Self { held: Some((depth, step)), ..self }
    }

    /// Of the tip.
    pub fn depth(&self, step: usize) -> f64 {
        self.held.map_or_else(|| self.segment.depth(step as f64), |(depth, _)| depth)
    }

    /// The first step whose chips no earlier segment shows in.
    pub fn settled(&self) -> usize {
        self.plates.memories[self.index].until
    }

    pub fn is_settled(&self, step: usize) -> bool {
        self.held.map_or(step, |(_, step)| step) >= self.settled()
    }

    /// The segment whose feed makes the chips at `step`.
    pub fn cause(&self, step: usize) -> &'a Segment<'a> {
        let earlier = &self.plates.path.segments[self.plates.memories[self.index].cause];
        if self.is_settled(step) { self.segment } else { earlier }
    }

    /// Adds the chips of a zone while an earlier feed shows in them, before they are clipped to the faces.
    pub fn remembered_chips(&self, step: usize, at: &Instant<'_>, zone: usize, out: &mut ChipList) {
        let (job, step) = (&self.cause(step).job, self.held.map_or(step, |(_, step)| step));
        job.chips(at, zone, out);
        if job.is_axial() {
            let (first, cutting) = (job.mesh.zones[zone].start, std::mem::take(out));
            out.restart(first);
            surface::axial_chips(self.plates.path, step, at, (first, &cutting), out);
        }
    }

    pub fn position(&self, step: usize) -> Position<'a> {
        let job = &self.segment.job;
        let to_machine = match job.motion.orbit {
            Some(_) => job.change_of_frame(job.cut_frame(), Frame::Machine, step as f64),
            None => Vector2::x(),
        };
        let advance =
            if self.held.is_some() { 1e-12 } else { job.motion.axial_feed * job.turns_per_step() };
        let depth = self.depth_of_chips(step);
        let floor = self
            .plates
            .floor
            .as_ref()
            .filter(|floor| self.held.is_none() && depth + advance > floor.depth);
        Position { depth, advance, center_x: job.offset() * to_machine.x, to_machine, floor }
    }

    /// A helix at rest meets the chips that it would meet if it fed on, clipped to the hole's floor.
    fn depth_of_chips(&self, step: usize) -> f64 {
        match &self.plates.path.segments[..self.index] {
            [.., feeding] if self.segment.advance == 0.0 && self.plates.floor.is_some() => {
                feeding.depth(step as f64)
            }
            _ => self.depth(step),
        }
    }

    /// The least and the greatest depth that chips reach during some steps.
    fn reach(&self, job: &Job<'_>, steps: &Range<usize>) -> [f64; 2] {
        let ([low, high], earlier) = (self.segment.heights, self.cause(steps.start));
        // A bent tool may recut with all of its flank.
        let flank = if job.stiffness.is_some() { job.mesh.heights[1] } else { high };
        let slack = earlier.job.motion.axial_feed * (1.0 + job.turns_per_step());
        let highest = high.max(flank).max(earlier.heights[1]) + slack;
        [
            self.depth(steps.start) - highest,
            self.depth_of_chips(steps.end) - low.min(earlier.heights[0]),
        ]
    }

    /// The layers that chips touch during some steps.
    pub fn layers(&self, job: &Job<'_>, steps: &Range<usize>) -> Range<usize> {
        let bottoms = &job.workpiece.bottoms;
        let [first, last] =
            self.reach(job, steps).map(|depth| bottoms.partition_point(|&bottom| bottom < depth));
        first..(last + 1).min(bottoms.len())
    }

    /// Whether chips touch a tilted top face during some steps.
    pub fn meets_tilt(&self, job: &Job<'_>, steps: &Range<usize>) -> bool {
        job.tilt() > 0.0 && self.reach(job, steps)[0] <= job.tilt()
    }

    pub fn surroundings(&self, job: &Job<'_>, steps: &Range<usize>) -> Surroundings {
        let (layers, [highest, lowest]) = (self.layers(job, steps), self.reach(job, steps));
        let is_steady = self.is_settled(steps.start) && self.position(steps.end).floor.is_none();
        if layers.is_empty() {
            Surroundings::Air
        } else if is_steady && highest > job.tilt() && lowest <= job.workpiece.bottoms[layers.start]
        {
            Surroundings::Inside(layers.start)
        } else {
            Surroundings::Changing
        }
    }
}
