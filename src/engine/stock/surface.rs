//! The surface that earlier passes have left, and the chips that it gives after a change of feed.
//!
//! When the feed changes, each tooth still meets the surface that the old feed left. A drill's chip
//! reaches its new thickness one tooth later, and that is worked out exactly. On a helix the surface
//! lasts for up to an orbit. There the old chips are kept until the removed volume is right again.

use cutforce_api::{ChipList, Instant, Ray};

use crate::engine::cutting::job::Job;
use crate::engine::path::{ToolPath, chips_at};

/// How the earlier segments of a path show in the chips of one segment.
#[derive(Clone, Copy)]
pub struct Memory {
    /// From this step on, the chips are those of the segment's own steady cut.
    pub until: usize,
    /// The segment whose feed makes the chips until then. For a drill, it is the fastest in reach.
    pub cause: usize,
}

/// One for each segment.
pub fn memories(path: &ToolPath<'_>) -> Vec<Memory> {
    let segments = &path.segments;
    if !segments[0].job.is_axial() {
        return helical_memories(path);
    }
    let tooth_period = segments[0].job.steps() / segments[0].job.mesh.edge.repeats();
    let memory = |own: usize| {
        let first = segments[own].steps.start;
        let in_reach = (0..=own).filter(|&other| segments[other].steps.end + tooth_period > first);
        let cause = in_reach.max_by(|&a, &b| segments[a].advance.total_cmp(&segments[b].advance));
        // At rest the chips end, and never become steady.
        let length =
            if segments[own].advance == 0.0 { segments[own].steps.len() } else { tooth_period };
        Memory { until: if own == 0 { 0 } else { first + length }, cause: cause.unwrap_or(own) }
    };
    (0..segments.len()).map(memory).collect()
}

/// Adds the chips that a drill meets at `step`: the stock between each element and the lowest earlier
/// pass over it. `cutting` are the chips at the fastest feed in reach, counted from the element `first`.
pub fn axial_chips(
    path: &ToolPath<'_>,
    step: usize,
    at: &Instant<'_>,
    (first, cutting): (usize, &ChipList),
    out: &mut ChipList,
) {
    let (job, now) = (&path.segments[0].job, step as f64);
    let (passes, depth) = (job.mesh.edge.passes(Ray::Axial), path.depth(now));
    for index in cutting.chips().iter().map(|(element, _)| first + element) {
        let element = &job.mesh.edge.elements()[index];
        let further = |turns: f64| {
            let sunk = depth - path.depth(now - turns * job.steps() as f64);
            sunk * element.sin_kappa
                + at.bent(at.turn(element.direction) * element.cos_kappa, turns)
        };
        if let Some((h, weight)) = passes.chip(index, 0.0, 0.0, further) {
            out.push(index, h, weight);
        }
    }
}

fn helical_memories(path: &ToolPath<'_>) -> Vec<Memory> {
    let segments = &path.segments;
    let mut memories: Vec<Memory> =
        (0..segments.len()).map(|cause| Memory { until: 0, cause }).collect();
    let feeding = segments.iter().filter(|segment| segment.advance > 0.0 && path.stages.len() > 1);
    let removals: Vec<Removal> = feeding.map(|segment| Removal::new(&segment.job)).collect();
    // How much more has been removed than the present feed would have removed, as a length of the hole.
    let mut surplus = 0.0;
    for (own, segment) in segments.iter().enumerate().take(removals.len()).skip(1) {
        let (job, start) = (&segment.job, segment.start);
        surplus += removals[own - 1].at(start) - removals[own].at(start);
        // What is left of it after so many steps with the chips of the segment `old`.
        let left = |old: usize, steps: usize| {
            let gain = |removal: &Removal| {
                removal.at(start + segment.advance * steps as f64) - removal.at(start)
            };
            let feeds = segments[old].job.motion.axial_feed / job.motion.axial_feed;
            surplus + feeds * gain(&removals[old]) - gain(&removals[own])
        };
        let orbit = job.motion.orbit.map_or(0.0, |orbit| 1.0 / orbit.rate.abs());
        let longest = (2.0 * (orbit + 1.0) / job.turns_per_step()) as usize;
        let is_left = |old: usize, steps: usize| left(old, steps) * surplus > 0.0;
        if let Some(old) = (0..own).rfind(|&old| surplus.abs() > 1e-12 && !is_left(old, longest)) {
            let steps =
                first_false(0, longest, |steps| is_left(old, steps)).min(segment.steps.len());
            surplus = left(old, steps);
            memories[own] = Memory { until: segment.steps.start + steps, cause: old };
        }
    }
    memories
}

/// By bisection, where `holds` is true at `low` and false at `high`.
fn first_false(mut low: usize, mut high: usize, holds: impl Fn(usize) -> bool) -> usize {
    while high > low + 1 {
        let middle = low.midpoint(high);
        if holds(middle) { low = middle } else { high = middle }
    }
    high
}

/// How far the removed volume has come, if one feed has held from the start.
struct Removal {
    /// For each element that cuts: the mean height of its chips, and their share of the volume.
    parts: Vec<[f64; 2]>,
    thickness: f64,
}

impl Removal {
    fn new(job: &Job<'_>) -> Self {
        let mut sums = vec![[0.0; 2]; job.mesh.edge.elements().len()];
        for chips in
            (0..if job.motion.uniform { 1 } else { job.steps() }).map(|step| chips_at(job, step))
        {
            for ((index, h), weight) in chips.chips().iter().zip(chips.weights()) {
                let element = &job.mesh.edge.elements()[index];
                let stock = if job.motion.orbit.is_none() {
                    h / element.sin_kappa
                } else {
                    h * element.sin_kappa
                };
                let own = weight * h * element.width * element.radius;
                sums[index] =
                    [sums[index][0] + own * (element.height + stock / 2.0), sums[index][1] + own];
            }
        }
        let whole: f64 = sums.iter().map(|[_, volume]| volume).sum();
        let parts = sums
            .iter()
            .filter(|[_, volume]| *volume > 0.0)
            .map(|[moment, volume]| [moment / volume, volume / whole]);
        Self { parts: parts.collect(), thickness: job.workpiece.thickness() }
    }

    /// With the tip at `depth`, as the length of a whole hole of that volume.
    fn at(&self, depth: f64) -> f64 {
        self.parts
            .iter()
            .map(|[height, share]| share * (depth - height).clamp(0.0, self.thickness))
            .sum()
    }
}
