//! The cycle of a hole: from the first contact, stage by stage, until the hole is complete.

use cutforce_api::{Frame, Problem, Values};

use super::contact::Contact;
use super::cutting_data::{CuttingData, Process, with_jobs};
use super::segment::{Segment, Stage, SteadyCut, ToolPath};
use crate::engine::cutting::job::{Job, Origin};
use crate::io::error::{Error, Result};

pub struct Cycle {
    contact: Contact,
    /// Each set of the process's values, with the tip's depth from which it holds.
    stages: Vec<(f64, Values)>,
}

fn refuse(job: &Job<'_>, problem: Problem) -> Error {
    job.model.locate(&job.model.process, problem)
}

impl Cycle {
    /// None unless the process makes a hole that has an end.
    pub fn new(job: &Job<'_>) -> Result<Option<Self>> {
        let (workpiece, stop) = (job.workpiece, job.stop().unwrap_or(f64::INFINITY));
        let has_end = stop.min(workpiece.thickness()).is_finite() && job.orbit_rate() >= -0.9;
        let Some(contact) = has_end.then(|| Contact::new(job)).flatten() else { return Ok(None) };
        if stop <= contact.start {
            let message = format!(
                "the tool never reaches the material, which it first touches at a depth of {:.3} mm",
                contact.start
            );
            return Err(refuse(
                job,
                Problem::at("depth", message)
                    .cure("sink it deeper; the depth is that of the tool's tip"),
            ));
        }
        let (process, last) = (Process::of(job), workpiece.bottoms.len() - 1);
        if job.model.stages().is_empty()
            && job.model.layers.iter().all(|layer| process.is_plain(layer))
        {
            return Ok(Some(Self { stages: vec![(contact.start, job.values.clone())], contact }));
        }
        let end = job.stop().unwrap_or(workpiece.thickness() + contact.heights()[1]);
        let faces = workpiece.bottoms[..last]
            .iter()
            .flat_map(|face| contact.bands.iter().flatten().map(move |height| face + height));
        let stages = job.model.stages().iter().filter_map(|stage| stage.get("depth"));
        let mut changes: Vec<f64> = faces
            .chain(stages)
            .filter(|&depth| contact.start < depth && depth < end)
            .chain([contact.start, end])
            .collect();
        changes.sort_by(f64::total_cmp);
        changes.dedup_by(|next, kept| *next - *kept < 1e-9);
        let mut stages: Vec<(f64, Values)> = Vec::new();
        for &[from, to] in changes.array_windows() {
            let depth = (from + to) / 2.0;
            let is_in = |&layer: &usize| {
                contact.bands.iter().any(|[low, high]| {
                    (layer == 0 || depth - low > workpiece.top(layer))
                        && (layer == last || depth - high < workpiece.bottoms[layer])
                })
            };
            let values = process.at(depth, (0..=last).filter(is_in))?;
            if stages.last().is_none_or(|(_, before)| *before != values) {
                stages.push((from, values));
            }
        }
        Ok(Some(Self { contact, stages }))
    }

    /// The same, or why there is none.
    pub fn checked(job: &Job<'_>) -> Result<Self> {
        let problem = if job.motion.axial_feed <= 0.0 {
            Problem::at("type", "this process makes no hole")
                .cure("simulate it without asking for one")
        } else if job.orbit_rate() < -0.9 {
            Problem::new("the orbit keeps up with the spindle")
                .cure("lower the tangential feed, or widen the hole")
        } else {
            Problem::at("/workpiece", "a whole hole needs a thickness")
                .cure("add `workpiece: {thickness: 20}`, or `layers`, or `process.depth`")
        };
        Self::new(job)?.ok_or_else(|| refuse(job, problem))
    }

    /// `jobs` has one for each stage.
    fn path<'a>(&self, jobs: &[Job<'a>]) -> ToolPath<'a> {
        let heights: Vec<[f64; 2]> = jobs
            .iter()
            .map(|job| Contact::new(job).as_ref().unwrap_or(&self.contact).heights())
            .collect();
        let last = &jobs[jobs.len() - 1];
        let through = last.workpiece.thickness() + heights[jobs.len() - 1][1];
        // At the bottom of a blind hole the tool rests until it has cleaned it. That takes as long as
        // it would take to feed on to `end`.
        let bottom = last.stop().filter(|&stop| stop < through);
        let end = match bottom {
            Some(bottom) => bottom + last.motion.axial_feed * turns_to_clean(last),
            None => last.stop().unwrap_or(through),
        };
        let mut path = ToolPath { contact: self.contact.clone(), ..ToolPath::default() };
        for (stage, (mut job, &(from, _))) in jobs.iter().copied().zip(&self.stages).enumerate() {
            let next = self.stages.get(stage + 1).map(|&(depth, _)| depth);
            let to = next.unwrap_or(end).max(from);
            path.seconds += 60.0 * (to - from) / (job.motion.axial_feed * job.motion.spindle_speed);
            path.stages.push(Stage { depths: [from, to], data: CuttingData::of(&job) });

            let (first, mut start) = (path.steps(), self.contact.start);
            if let Some(before) = path.segments.last() {
                start = before.depth(first as f64);
                let orbits = |job: &Job<'_>| job.turned(Frame::Orbit, first as f64);
                let seconds = before.job.seconds(first) - job.seconds(first);
                job.origin = Origin { seconds, orbits: orbits(&before.job) - orbits(&job) };
            }
            let advance = job.motion.axial_feed * job.turns_per_step();
            let step_at = |depth: f64, round: fn(f64) -> f64| {
                first + round((depth - start) / advance).min(1e15) as usize
            };
            let last_step =
                if next.is_some() { step_at(to, f64::floor) } else { step_at(to, f64::ceil) + 1 };
            let bottom = bottom.filter(|_| next.is_none());
            let rest = bottom.map_or(last_step, |bottom| step_at(bottom, f64::ceil));
            for (steps, start, advance) in
                [(first..rest, start, advance), (rest..last_step, bottom.unwrap_or(to), 0.0)]
            {
                if !steps.is_empty() {
                    path.segments.push(Segment {
                        job,
                        stage,
                        steps,
                        start,
                        advance,
                        heights: heights[stage],
                    });
                }
            }
        }
        path.steady_cuts = steady_cuts(&path);
        path
    }
}

/// How many revolutions the teeth take to pass over all of the hole's bottom once.
fn turns_to_clean(job: &Job<'_>) -> f64 {
    1.0 / job.mesh.edge.repeats() as f64
        + job.motion.orbit.map_or(0.0, |orbit| 1.0 / orbit.rate.abs())
}

/// The layers that the edge is in during each stage, each with that stage's job.
fn steady_cuts<'a>(path: &ToolPath<'a>) -> Vec<SteadyCut<'a>> {
    let mut cuts: Vec<SteadyCut<'a>> = Vec::new();
    for &Segment { job, stage, heights: [low, high], .. } in &path.segments {
        let ([from, to], workpiece) = (path.stages[stage].depths, job.workpiece);
        for (layer, bottom) in workpiece.bottoms.iter().enumerate() {
            let is_in = workpiece.top(layer) < to - low.max(0.0) && from - high < bottom - 1e-6;
            let is_known =
                cuts.iter().any(|cut| cut.layer == layer && cut.job.values == job.values);
            if (is_in || cuts.is_empty()) && !is_known {
                cuts.push(SteadyCut { job, layer, depth: from.midpoint(to) });
            }
        }
    }
    cuts
}

/// Runs `work` on the path of a `cycle`. Without one, the path has a steady cut in each layer.
pub fn with_path<T>(
    job: &Job<'_>,
    cycle: Option<&Cycle>,
    work: impl FnOnce(&ToolPath<'_>) -> Result<T>,
) -> Result<T> {
    if let Some(cycle) = cycle {
        let values: Vec<&Values> = cycle.stages.iter().map(|(_, values)| values).collect();
        return with_jobs(job, &values, |jobs| work(&cycle.path(jobs)));
    }
    let layers = 0..job.workpiece.bottoms.len();
    let values = layers.map(|layer| Process::of(job).in_layer(job.workpiece, layer));
    let values = values.collect::<Result<Vec<_>>>()?;
    with_jobs(job, &Vec::from_iter(values.iter().map(|values| &**values)), |jobs| {
        let cuts = (0..).zip(jobs).map(|(layer, &job)| SteadyCut { job, layer, depth: 0.0 });
        work(&ToolPath { steady_cuts: cuts.collect(), ..ToolPath::default() })
    })
}
