//! The whole hole, revolution by revolution, from first contact until it is complete.

use std::f64::consts::TAU;

use cutforce_api::{ChipList, Frame, Problem, Vector2};

use super::Job;
use super::adder::{Adder, Target};
use super::clip::{Position, clip};
use super::flexible::{Path, Spring};
use super::loads::{Loads, turn};
use super::series::Recorder;
use super::steady::Revolution;
use super::wall::Wall;
use crate::error::{Error, Result};
use crate::limits;
use crate::output::outcome::{Hole, Outputs, ProfilePoint};
use crate::progress::Progress;

/// How far the tip travels.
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
}

/// The tool on its way through the workpiece.
struct Descent<'a> {
    job: &'a Job<'a>,
    travel: Travel,
    /// How far the tool sinks in one step.
    advance: f64,
    steps: usize,
    progress: Progress,
}

/// What the steps add up to.
struct Totals {
    /// The loads of all steps.
    sum: Loads,
    max: Option<Outputs>,
}

impl Totals {
    fn raise(&mut self, outputs: Outputs) {
        self.max = Some(self.max.map_or(outputs, |max| max.zip(&outputs, f64::max)));
    }
}

pub fn make(
    job: &Job<'_>,
    adder: &mut Adder,
    frame: Frame,
    mut recorder: Option<&mut Recorder<'_>>,
) -> Result<Hole> {
    let descent = Descent::new(job)?;
    if let Some(recorder) = &mut recorder {
        recorder.expect(job, descent.steps)?;
    }
    let mut totals = Totals { sum: Loads::default(), max: None };
    let profile = match job.stiffness {
        None => descent.rigid(adder, frame, &mut totals, recorder).map(|()| Vec::new()),
        Some(stiffness) => descent.flexible(adder, frame, stiffness, &mut totals, recorder),
    }?;
    let radians = TAU * job.turns_per_step();
    Ok(Hole {
        time_s: descent.travel.seconds(job),
        removed_volume_mm3: totals.sum.removal * radians,
        energy_j: totals.sum.torque * radians / 1e3,
        max: totals.max.unwrap_or(job.outputs(&Loads::default(), Vector2::x())),
        profile,
    })
}

impl<'a> Descent<'a> {
    fn new(job: &'a Job<'a>) -> Result<Self> {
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
        let travel = Travel::new(job).ok_or_else(|| {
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
        let steps = steps.ceil() as usize + 1;
        Ok(Self { job, travel, advance, steps, progress: Progress::new("hole", steps) })
    }

    fn depth(&self, step: usize) -> f64 {
        self.travel.start + step as f64 * self.advance
    }

    fn position(&self, step: usize) -> Position {
        let job = self.job;
        let to_machine = if job.workpiece.slope == 0.0 {
            Vector2::x()
        } else {
            job.change_of_frame(job.cut_frame(), Frame::Machine, step as f64)
        };
        let center_x = job.motion.orbit.map_or(0.0, |orbit| orbit.offset * to_machine.x);
        Position { depth: self.depth(step), advance: self.advance, center_x, to_machine }
    }

    /// The layers that chips up to `height` touch during some steps, and whether they touch no face.
    fn layers(&self, steps: std::ops::Range<usize>, height: f64) -> (std::ops::Range<usize>, bool) {
        let bottoms = &self.job.workpiece.bottoms;
        let shallowest =
            self.depth(steps.start) - height - self.job.motion.axial_feed - self.advance;
        let deepest = self.depth(steps.end) - self.travel.chips[0];
        let [first, last] =
            [shallowest, deepest].map(|depth| bottoms.partition_point(|&bottom| bottom < depth));
        (
            first..(last + 1).min(bottoms.len()),
            first == last && last < bottoms.len() && shallowest > self.travel.tilt,
        )
    }

    fn rigid(
        &self,
        adder: &mut Adder,
        frame: Frame,
        totals: &mut Totals,
        mut recorder: Option<&mut Recorder<'_>>,
    ) -> Result<()> {
        let (job, steps) = (self.job, self.job.steps());
        let table = self.steady_chips();
        let mut loads = vec![Loads::default(); job.mesh.zones.len() * steps];
        // The last layer that was cut steadily: its revolution, and the sum of its steps.
        let mut steady: Option<(usize, Revolution, Loads)> = None;
        for first in (0..self.steps).step_by(steps) {
            self.progress.advance(steps);
            let (layers, is_steady) = self.layers(first..first + steps, self.travel.chips[1]);
            if is_steady {
                let (_, revolution, sum) = match steady.take() {
                    Some(known) if known.0 == layers.start => steady.insert(known),
                    _ => {
                        let revolution = Revolution::new(job, adder, layers.start)?;
                        totals.raise(steady_max(job, &revolution, frame));
                        let sum = (0..steps).map(|step| job.total(revolution.zones(step))).sum();
                        steady.insert((layers.start, revolution, sum))
                    }
                };
                totals.sum += *sum;
                if let Some(recorder) = &mut recorder {
                    for step in first..first + steps {
                        recorder.step(
                            job,
                            step,
                            Some(self.depth(step)),
                            revolution.frame,
                            revolution.zones(step),
                            Vector2::zeros(),
                        )?;
                    }
                }
                continue;
            }
            loads.fill(Loads::default());
            let count = steps.min(self.steps - first);
            for (layer, zone) in
                layers.flat_map(|layer| (0..job.mesh.zones.len()).map(move |zone| (layer, zone)))
            {
                let fill = |(step, copy): (usize, usize), chips: &mut ChipList| {
                    let (heading, own) = (job.instants[copy].heading, &table[zone]);
                    clip(
                        job,
                        (layer, zone),
                        &self.position(first + step),
                        heading,
                        &own[copy % own.len()],
                        chips,
                    );
                    Target { sum: step, heading }
                };
                let instants =
                    (0..count).flat_map(|step| job.copies(step).map(move |copy| (step, copy)));
                adder.add(job, (layer, zone), instants, fill, &mut loads[zone * steps..])?;
            }
            for step in 0..count {
                let zones = loads.iter().skip(step).step_by(steps).copied();
                self.record(first + step, frame, zones, Vector2::zeros(), totals, &mut recorder)?;
            }
        }
        Ok(())
    }

    /// The chips of the listed teeth in endless material, by zone and step.
    fn steady_chips(&self) -> Vec<Vec<ChipList>> {
        let job = self.job;
        let instants = if job.motion.uniform { &job.instants[..1] } else { job.instants };
        let zone = |elements: &std::ops::Range<usize>| {
            let chips = |instant| {
                let mut chips = ChipList::default();
                chips.restart(elements.start);
                job.cut.chips(instant, elements.clone(), &mut chips);
                chips
            };
            instants.iter().map(chips).collect()
        };
        job.mesh.zones.iter().map(zone).collect()
    }

    fn flexible(
        &self,
        adder: &mut Adder,
        frame: Frame,
        stiffness: f64,
        totals: &mut Totals,
        mut recorder: Option<&mut Recorder<'_>>,
    ) -> Result<Vec<ProfilePoint>> {
        let job = self.job;
        let (mut path, mut spring) = (Path::straight(job), Spring::new(job, stiffness, 1e-3)?);
        let mut wall = Wall::new(job, job.workpiece.thickness().unwrap_or_default());
        let top = job
            .mesh
            .edge
            .elements()
            .iter()
            .map(|element| element.ends[1].height)
            .fold(self.travel.chips[1], f64::max);
        let (mut loads, mut steady) =
            (vec![Loads::default(); job.mesh.zones.len()], ChipList::default());
        for step in 0..self.steps {
            self.progress.advance(1);
            let (position, (layers, _)) = (self.position(step), self.layers(step..step + 1, top));
            spring.balance(job, &mut path, step, |path| {
                let bend = path.at(step, Some(wall.facing(position.depth)));
                loads.fill(Loads::default());
                for (layer, (zone, elements)) in layers.clone().flat_map(|layer| {
                    job.mesh.zones.iter().enumerate().map(move |zone| (layer, zone))
                }) {
                    let fill = |copy: usize, chips: &mut ChipList| {
                        let mut instant = job.instants[copy];
                        instant.bend = Some(&bend);
                        steady.restart(elements.start);
                        job.cut.chips(&instant, elements.clone(), &mut steady);
                        clip(job, (layer, zone), &position, instant.heading, &steady, chips);
                        Target { sum: zone, heading: instant.heading }
                    };
                    adder.add(job, (layer, zone), job.copies(step), fill, &mut loads)?;
                }
                Ok::<_, Error>(loads.iter().map(|zone| zone.side).sum())
            })?;
            wall.cut(job, step, position.depth, path.deflection(step));
            self.record(
                step,
                frame,
                loads.iter().copied(),
                path.deflection(step),
                totals,
                &mut recorder,
            )?;
        }
        Ok(wall.profile())
    }

    fn record(
        &self,
        step: usize,
        frame: Frame,
        zones: impl Iterator<Item = Loads> + Clone,
        deflection: Vector2<f64>,
        totals: &mut Totals,
        recorder: &mut Option<&mut Recorder<'_>>,
    ) -> Result<()> {
        let job = self.job;
        let mut total = job.total(zones.clone());
        totals.sum += total;
        total.side = turn(total.side, job.change_of_frame(job.cut_frame(), frame, step as f64));
        totals.raise(job.outputs(&total, Vector2::x()));
        recorder.as_mut().map_or(Ok(()), |recorder| {
            recorder.step(job, step, Some(self.depth(step)), job.cut_frame(), zones, deflection)
        })
    }
}

/// The greatest loads of a steady stretch. Over many orbits, the machine sees every direction.
fn steady_max(job: &Job<'_>, revolution: &Revolution, frame: Frame) -> Outputs {
    let max = revolution.total_stats(job, frame).max;
    if frame == Frame::Machine && job.motion.orbit.is_some() { max.in_any_direction() } else { max }
}
