//! A tool's path: segments at one feed and speed, or at rest.

use std::ops::Range;

use super::contact::Contact;
use super::cutting_data::{CuttingData, with_jobs};
use crate::engine::cutting::job::Job;
use crate::io::error::Result;

/// The way of the tool through one cut. Without a hole that has an end, it has only `steady_cuts`.
#[derive(Default)]
pub struct ToolPath<'a> {
    pub segments: Vec<Segment<'a>>,
    pub stages: Vec<Stage>,
    /// Each layer with each set of cutting data that it is cut with.
    pub steady_cuts: Vec<SteadyCut<'a>>,
    pub contact: Contact,
    /// From first contact until the hole is complete.
    pub seconds: f64,
}

/// The depths between which one set of cutting data holds.
#[derive(Clone)]
pub struct Stage {
    pub depths: [f64; 2],
    pub data: CuttingData,
}

/// Time steps in which the tip sinks evenly, or rests.
pub struct Segment<'a> {
    pub job: Job<'a>,
    /// Its place among the path's stages.
    pub stage: usize,
    /// Counted from the path's first.
    pub steps: Range<usize>,
    /// The tip's depth at the first of them.
    pub start: f64,
    /// How far the tip sinks in one step; 0 at rest.
    pub advance: f64,
    /// The chips of the job's steady cut lie between these heights above the tip.
    pub heights: [f64; 2],
}

/// One job in one layer.
#[derive(Clone, Copy)]
pub struct SteadyCut<'a> {
    pub job: Job<'a>,
    pub layer: usize,
    /// Of the tip, in the middle of the stage; 0 without a hole.
    pub depth: f64,
}

impl Segment<'_> {
    /// Of the tip. Outside the segment, it is where the tip would be if the segment went on.
    pub fn depth(&self, step: f64) -> f64 {
        self.start + (step - self.steps.start as f64) * self.advance
    }
}

impl ToolPath<'_> {
    pub fn steps(&self) -> usize {
        self.segments.last().map_or(0, |segment| segment.steps.end)
    }

    /// Of the tip at any time, also between two steps and before the first.
    pub fn depth(&self, step: f64) -> f64 {
        let next =
            self.segments.partition_point(|segment| segment.steps.start as f64 <= step).max(1);
        let end = self.segments.get(next).map_or(f64::INFINITY, |next| next.start);
        self.segments[next - 1].depth(step).min(end)
    }
}

impl SteadyCut<'_> {
    /// Runs `work` on the same cut at a share of its speed, with the same feed per revolution.
    pub fn slowed<T>(&self, share: f64, work: impl FnOnce(&Job<'_>) -> Result<T>) -> Result<T> {
        let slowed = CuttingData::of(&self.job).scaled(1.0, share);
        with_jobs(&self.job, &[&slowed.values], |jobs| work(&jobs[0]))
    }
}
