//! The way of the tip from first contact until the hole is complete, in parts of one feed and speed.

use std::rc::Rc;

use cutforce_api::{Frame, Motion, Problem, Values};

use super::contact::{Contact, Removal};
use crate::engine::job::{Job, Origin};
use crate::engine::pace::{self, Process};
use crate::engine::stepping::{Floor, Leg};
use crate::io::error::{Error, Result};
use crate::io::limits;

pub struct Course {
    pub contact: Contact,
    /// The tip's depth from which each set of values holds.
    paces: Vec<(f64, Values)>,
}

/// A course with its jobs built.
pub struct Route<'a> {
    pub legs: Vec<Run<'a>>,
    pub parts: Vec<Part>,
    pub seconds: f64,
}

/// A leg, and the job that cuts it.
pub struct Run<'a> {
    pub job: Job<'a>,
    pub leg: Leg,
    /// The part whose feed makes its chips. That is the one before, just after a change.
    pub part: usize,
}

/// A stretch of depth with one feed and speed.
#[derive(Clone)]
pub struct Part {
    pub depths: [f64; 2],
    pub motion: Motion,
    pub(in crate::engine) values: Values,
    /// The keys that state them, each with its value and unit.
    pub keys: Vec<(String, f64, String)>,
}

fn refuse(job: &Job<'_>, problem: Problem) -> Error {
    job.model.locate(&job.model.process, problem)
}

impl Course {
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
            && job.model.layers.iter().all(|layer| process.changeable(&layer.values).is_empty())
        {
            return Ok(Some(Self { paces: vec![(contact.start, job.values.clone())], contact }));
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
        let mut paces: Vec<(f64, Values)> = Vec::new();
        for &[from, to] in changes.array_windows() {
            let depth = (from + to) / 2.0;
            let is_in = |&layer: &usize| {
                contact.bands.iter().any(|[low, high]| {
                    (layer == 0 || depth - low > workpiece.top(layer))
                        && (layer == last || depth - high < workpiece.bottoms[layer])
                })
            };
            let values = process.at(depth, (0..=last).filter(is_in))?;
            if paces.last().is_none_or(|(_, before)| *before != values) {
                paces.push((from, values));
            }
        }
        Ok(Some(Self { contact, paces }))
    }

    /// The same, or why there is none.
    pub fn checked(job: &Job<'_>) -> Result<Self> {
        Self::new(job)?.ok_or_else(|| {
            refuse(
                job,
                match () {
                    () if job.motion.axial_feed <= 0.0 => {
                        Problem::at("type", "this process makes no hole")
                            .cure("simulate it without asking for one")
                    }
                    () if job.orbit_rate() < -0.9 => {
                        Problem::new("the orbit keeps up with the spindle")
                            .cure("lower the tangential feed, or widen the hole")
                    }
                    () => Problem::at("/workpiece", "a whole hole needs a thickness")
                        .cure("add `workpiece: {thickness: 20}`, or `layers`, or `process.depth`"),
                },
            )
        })
    }

    pub fn with_route<T>(
        &self,
        job: &Job<'_>,
        work: impl FnOnce(&Route<'_>) -> Result<T>,
    ) -> Result<T> {
        let paces: Vec<&Values> = self.paces.iter().map(|(_, values)| values).collect();
        pace::with_jobs(job, &paces, |jobs| work(&self.route(jobs)))
    }

    fn route<'a>(&self, jobs: &[Job<'a>]) -> Route<'a> {
        let heights = |job: &Job<'_>| Contact::new(job).as_ref().unwrap_or(&self.contact).heights();
        let last = &jobs[jobs.len() - 1];
        let through = last.workpiece.thickness() + heights(last)[1];
        let floor =
            last.stop().filter(|&stop| stop < through).map(|stop| Rc::new(Floor::new(last, stop)));
        let end = match &floor {
            Some(floor) => floor.depth + last.motion.axial_feed * memory(last),
            None => last.stop().unwrap_or(through),
        };
        let mut route = Route { legs: Vec::new(), parts: Vec::new(), seconds: 0.0 };
        let removals: Vec<Removal> =
            jobs.iter().filter(|_| jobs.len() > 1).map(Removal::new).collect();
        // What has been removed beyond what the present feed would have, as a length of the hole.
        let mut surplus = 0.0;
        for (part, (job, &(from, _))) in jobs.iter().zip(&self.paces).enumerate() {
            let next = self.paces.get(part + 1).map(|&(depth, _)| depth);
            let to = next.unwrap_or(end).max(from);
            route.seconds +=
                60.0 * (to - from) / (job.motion.axial_feed * job.motion.spindle_speed);
            let keys = Process::of(job)
                .changeable(job.values)
                .into_iter()
                .map(|(key, x, unit)| (key, x, unit.into()));
            route.parts.push(Part {
                depths: [from, to],
                motion: job.motion,
                values: job.values.clone(),
                keys: keys.collect(),
            });

            let before = route
                .legs
                .last()
                .map(|run| (run.job, run.leg.steps.end, run.leg.depth(run.leg.steps.end)));
            let (first, start) = before.map_or((0, from), |(_, step, depth)| (step, depth));
            let advance = job.motion.axial_feed * job.turns_per_step();
            let steps = (to - start) / advance;
            let steps = (if next.is_some() { steps.floor() } else { steps.ceil() + 1.0 }).min(1e15)
                as usize;
            let mut job = *job;
            let mut carried = (0, job, part);
            if let Some((timed, ..)) = before {
                let orbits = timed.turned(Frame::Orbit, first as f64)
                    - job.turned(Frame::Orbit, first as f64);
                job.origin = Origin { seconds: timed.seconds(first) - job.seconds(first), orbits };
                // The surface that an earlier feed has left gives its chips until the volumes agree.
                surplus += removals[part - 1].at(start) - removals[part].at(start);
                let feed = job.motion.axial_feed;
                let left = |old: usize, turns: f64| {
                    let gain =
                        |removal: &Removal| removal.at(start + feed * turns) - removal.at(start);
                    surplus + jobs[old].motion.axial_feed / feed * gain(&removals[old])
                        - gain(&removals[part])
                };
                let longest = 2.0 * memory(&job) / job.turns_per_step();
                let is_left = |old: usize, count: usize| {
                    left(old, count as f64 * job.turns_per_step()) * surplus > 0.0
                };
                if let Some(old) =
                    (0..part).rfind(|&old| surplus.abs() > 1e-12 && !is_left(old, longest as usize))
                {
                    let count =
                        first_false(0, longest as usize, |count| is_left(old, count)).min(steps);
                    surplus = left(old, count as f64 * job.turns_per_step());
                    carried = (count, jobs[old], old);
                }
            }
            for (steps, chips, part) in [
                (first..first + carried.0, carried.1, carried.2),
                (first + carried.0..first + steps, job, part),
            ] {
                let mut heights = heights(&chips);
                if job.stiffness.is_some() {
                    // A bent tool may recut with all of its flank.
                    heights[1] = heights[1].max(job.mesh.heights[1]);
                }
                let start = start + (steps.start - first) as f64 * advance;
                let leg = Leg { steps, start, advance, chips: heights, floor: floor.clone() };
                route.legs.extend((!leg.steps.is_empty()).then_some(Run {
                    job: Job { cut: chips.cut, ..job },
                    leg,
                    part,
                }));
            }
        }
        route
    }
}

/// By bisection, where `holds` is true at `low` and false at `high`.
fn first_false(mut low: usize, mut high: usize, holds: impl Fn(usize) -> bool) -> usize {
    while high > low + 1 {
        let middle = low.midpoint(high);
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    high
}

/// For how many revolutions the surface remembers an earlier feed.
fn memory(job: &Job<'_>) -> f64 {
    1.0 / job.mesh.edge.repeats() as f64
        + job.motion.orbit.map_or(0.0, |orbit| 1.0 / orbit.rate.abs())
}

impl Route<'_> {
    pub fn steps(&self) -> usize {
        self.legs.last().map_or(0, |run| run.leg.steps.end)
    }

    /// Refuses a hole that takes too long to step through.
    pub fn check_work(&self, job: &Job<'_>) -> Result<()> {
        let steps_near_faces = |Run { job, leg, .. }: &Run<'_>| {
            let (faces, steps) = (job.workpiece.bottoms.len() + 1, leg.steps.len() as f64);
            match job.stiffness {
                Some(_) => 4.0 * steps,
                None if (0..faces - 1).any(|layer| job.laws.turn_with_fibres(layer)) => steps,
                None => steps.min(
                    (faces as f64 * (leg.chips[1] - leg.chips[0]) + 2.0 * job.tilt()) / leg.advance,
                ),
            }
        };
        let elements = (job.mesh.edge.elements().len() * job.mesh.edge.repeats()) as f64;
        let revolutions = self.steps() as f64 / job.steps() as f64;
        if elements * self.legs.iter().map(steps_near_faces).sum::<f64>() > limits::HOLE_WORK
            || revolutions > limits::HOLE_REVOLUTIONS
        {
            let message = format!(
                "a hole of {revolutions:.0} revolutions at this resolution is over the limit of work"
            );
            return Err(refuse(job, Problem::at("/workpiece", message).cure(
                "check the feed and the thickness, or lower `resolution.steps` and `resolution.elements`",
            )));
        }
        Ok(())
    }
}
