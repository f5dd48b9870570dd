//! Vibration in time: the full law, teeth that leave the cut, and the surface of all earlier passes.

use cutforce_api::{ChipList, Edge, Element, Instant, Problem, Vector2};
use nalgebra::{Complex, DVector, Matrix3, Matrix4xX, Vector3};

use super::forced::peak_to_peak;
use super::period::stencil;
use super::slopes::{as_vector, normal, passes, rubbing};
use super::system::System;
use crate::data::number::significant;
use crate::data::results::loads::Outputs;
use crate::data::results::vibration::Transient;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::{Loads, heading, turn};
use crate::engine::cutting::resultant::{Resultant, Target};
use crate::engine::run::SteadyLoads;
use crate::io::context;
use crate::io::error::{Error, Result};
use crate::io::limits;
use crate::io::progress::Progress;

const STEPS_PER_WAVE: f64 = 32.0;

/// The tool's motion from the start of a cut.
pub struct Recorded {
    /// Of one step, in seconds.
    pub tick: f64,
    /// The steps of the cut's shortest period.
    pub period: usize,
    pub fastest_hz: f64,
    /// In mm, in the frame of the cut.
    pub places: Vec<Vector3<f64>>,
    /// Empty unless they were asked for.
    pub loads: Vec<Outputs>,
    pub summary: Transient,
    /// Whether it was stopped early, since the tool had left all bounds.
    pub has_run_away: bool,
}

/// An element that lies in the material at one step, whether or not another tooth shields it.
#[derive(Clone, Copy)]
struct Contact {
    element: u32,
    share: f32,
    /// How far the rigid tool moves into the material in a revolution.
    advance: f32,
    /// The chip that it last had here, if that was below 0: how far it passed over the surface.
    miss: f32,
}

/// The contacts by step and zone. Each tooth is taken alone, as if no other shielded it.
fn contacts(job: &Job<'_>, steps: usize) -> Result<Vec<Vec<Vec<Contact>>>> {
    let alone = |element: &Element| {
        let mut element = *element;
        element.span.tooth = 0;
        element
    };
    let edge =
        Edge::new(job.mesh.edge.elements().iter().map(alone).collect(), job.mesh.edge.repeats());
    let cut = job
        .engagement
        .bind(&edge, steps)
        .map_err(|problem| job.model.locate(&job.model.process, problem))?;
    let mut chips = ChipList::default();
    let mut of_zone = |step: usize, elements: &std::ops::Range<usize>| {
        chips.restart(0);
        cut.chips(&Instant::new(step, steps), elements.clone(), &mut chips);
        let contact = |((element, h), &share): ((usize, f64), &f64)| Contact {
            element: element as u32,
            share: share as f32,
            advance: (h * edge.repeats() as f64) as f32,
            miss: 0.0,
        };
        chips.chips().iter().zip(chips.weights()).map(contact).collect()
    };
    Ok((0..steps)
        .map(|step| job.mesh.zones.iter().map(|elements| of_zone(step, elements)).collect())
        .collect())
}

struct Cutter<'a> {
    job: &'a Job<'a>,
    layer: usize,
    contacts: Vec<Vec<Vec<Contact>>>,
    /// The distinct delays, in steps.
    delays: Vec<f64>,
    /// For each element, its earlier passes: the place of the delay, the delay in revolutions, and the gap.
    passes: Vec<Vec<(usize, f64, f64)>>,
    normals: Vec<Vector3<f64>>,
    rubbing: Vec<f64>,
    /// Of the engaged elements since these were last reset: all, and those that have lost a chip.
    tally: [f64; 2],
}

impl<'a> Cutter<'a> {
    fn new(job: &'a Job<'a>, layer: usize, steps: usize) -> Result<Self> {
        let (elements, mut delays) = (job.mesh.edge.elements(), Vec::<f64>::new());
        let mut pass = |(turns, gap): (f64, f64)| {
            let delay = turns * steps as f64;
            let place =
                delays.iter().position(|known| (known - delay).abs() < 0.05).unwrap_or_else(|| {
                    delays.push(delay);
                    delays.len() - 1
                });
            (place, turns, gap)
        };
        let passes = (0..elements.len())
            .map(|element| passes(job).earlier(element).map(&mut pass).collect())
            .collect();
        Ok(Self {
            job,
            layer,
            contacts: contacts(job, steps)?,
            delays,
            passes,
            normals: elements.iter().map(normal).collect(),
            rubbing: elements.iter().map(|element| rubbing(job, element)).collect(),
            tally: [0.0; 2],
        })
    }

    /// Where the tool's frame points at a step.
    fn heading(&self, step: usize) -> Vector2<f64> {
        if self.job.mesh.outline.rotates {
            heading(-(step as f64) / self.contacts.len() as f64)
        } else {
            Vector2::x()
        }
    }

    /// The loads at the last of `places`, and the process damping. Before the first, the tool was rigid.
    fn loads(
        &mut self,
        places: &[Vector3<f64>],
        resultant: &mut Resultant,
    ) -> Result<(Loads, Matrix3<f64>)> {
        let (job, now, steps) = (self.job, places.len() - 1, self.contacts.len());
        let moved = |&delay: &f64| {
            let (back, weights) = stencil(delay);
            let samples = (back..)
                .zip(weights)
                .filter_map(|(back, weight)| Some(places[now.checked_sub(back)?] * weight));
            places[now] - samples.sum::<Vector3<f64>>()
        };
        let moves: Vec<Vector3<f64>> = self.delays.iter().map(moved).collect();
        let repeats = job.mesh.edge.repeats();
        let copies: Vec<_> = (0..repeats)
            .map(|copy| (now + copy * steps / repeats) % steps)
            .map(|step| (step, self.heading(step)))
            .collect();
        let (mut sums, mut damping) = ([Loads::default()], Matrix3::zeros());
        for zone in 0..job.mesh.zones.len() {
            let fill = |&(step, heading): &(usize, Vector2<f64>), chips: &mut ChipList| {
                for contact in &mut self.contacts[step][zone] {
                    let (element, share) = (contact.element as usize, f64::from(contact.share));
                    let n = turn(self.normals[element].xy(), heading).push(self.normals[element].z);
                    let (mut rigid, mut h, mut miss) =
                        (f64::INFINITY, f64::INFINITY, f64::from(contact.miss));
                    for &(delay, turns, gap) in &self.passes[element] {
                        let stock = turns * f64::from(contact.advance) + gap;
                        // The first pass is the element's own, one revolution ago. Its surface holds all earlier passes.
                        (rigid, h) = (
                            rigid.min(stock),
                            h.min(stock - n.dot(&moves[delay]) + std::mem::take(&mut miss)),
                        );
                    }
                    contact.miss = h.min(0.0) as f32;
                    self.tally[0] += share;
                    if h > 1e-12 {
                        chips.push(element, h, share);
                        if self.rubbing[element] > 0.0 {
                            damping += share * self.rubbing[element] * n * n.transpose();
                        }
                    } else if rigid > 0.0 {
                        self.tally[1] += share;
                    }
                }
                Target { sum: 0, heading, lay: job.steady_lay(heading) }
            };
            resultant.add(job, (self.layer, zone), copies.iter(), fill, &mut sums)?;
        }
        Ok((job.total(sums.into_iter()), damping))
    }
}

/// The steps of one revolution.
fn steps(job: &Job<'_>, system: &System, revolutions: usize) -> Result<usize> {
    let periods = system.steps / system.period;
    let per_period =
        (STEPS_PER_WAVE * system.waves(system.spindle_speed)).max((job.steps() / periods) as f64);
    let steps = (per_period as usize * periods).next_multiple_of(periods * job.mesh.edge.repeats());
    let elements = (job.mesh.edge.elements().len() * job.mesh.edge.repeats()) as f64;
    let most = (limits::TRANSIENT_STEPS.min(limits::HOLE_WORK / elements) / steps as f64).floor();
    let message = format!(
        "a transient of {revolutions} revolutions, each of {steps} steps, is over the limit of work"
    );
    match () {
        () if revolutions < 10 => Err(Error::input(
            "a transient of under 10 revolutions does not show whether the cut is stable",
        )
        .cure("take 10 or more; 100 is usual")),
        () if most < 10.0
            || (steps * job.mesh.edge.elements().len()) as f64 > limits::REVOLUTION_WORK =>
        {
            Err(job.model.locate(
                &job.model.process,
                Problem::new(message).cure(
                    "raise the speed, lower `resolution.elements`, or leave out the fastest mode",
                ),
            ))
        }
        () if revolutions as f64 > most => {
            Err(Error::input(message).cure(format!("take at most {}", significant(most, 9))))
        }
        () => Ok(steps),
    }
}

/// The root mean square of what changes from period to period, over one of the tenths of `places`.
fn unrest(places: &[Vector3<f64>], period: usize, tenth: usize) -> f64 {
    let part = (places.len() * tenth / 10).max(period)..places.len() * (tenth + 1) / 10;
    let count = part.len().max(1) as f64;
    (part.map(|step| (places[step] - places[step - period]).norm_squared()).sum::<f64>() / count)
        .sqrt()
}

/// The steady chips meet a tool at rest. Each mode is bent by a hundredth of the cutting force,
/// since the start alone would not stir a symmetric drill sideways.
pub fn run(
    job: &Job<'_>,
    resultant: &mut Resultant,
    layer: usize,
    system: &System,
    revolutions: usize,
    keeps_loads: bool,
) -> Result<Recorded> {
    let steps = steps(job, system, revolutions)?;
    let (structure, rpm) = (&system.structure, system.spindle_speed);
    let (mut cutter, tick) = (Cutter::new(job, layer, steps)?, system.seconds(rpm) / steps as f64);
    let swings: Vec<Complex<f64>> =
        structure.modes.iter().map(|mode| (mode.pole() * tick).exp()).collect();
    let kicks =
        DVector::from_iterator(swings.len(), structure.modes.iter().map(|mode| mode.kick()));
    let nudge = 0.01
        * SteadyLoads::new(&Job { stiffness: None, ..*job }, resultant, layer)?
            .total_stats(job, job.motion.frame)
            .max
            .get("cutting_n")
            .unwrap_or(0.0);
    let mut states: Vec<Complex<f64>> =
        structure.modes.iter().map(|mode| Complex::new(0.0, nudge / mode.stiffness)).collect();
    let (mut places, mut kept) = (Vec::with_capacity(steps * revolutions), Vec::new());
    let bound = if job.mesh.outline.rotates { job.mesh.outline.radius } else { 10.0 };
    let (progress, mut shapes) =
        (Progress::new("transient", revolutions), Matrix4xX::zeros(swings.len()));
    for step in 0..steps * revolutions {
        let (tool, mut place) = (cutter.heading(step % steps), Vector3::zeros());
        for (index, (mode, z)) in structure.modes.iter().zip(&states).enumerate() {
            let shape = structure.shapes[mode.shape].at(tool, system.machine);
            shapes.set_column(index, &shape);
            place += shape.xyz() * z.im;
        }
        if place.norm() > bound {
            break;
        }
        if step == steps * revolutions * 9 / 10 {
            cutter.tally = [0.0; 2];
        }
        places.push(place);
        let (mut loads, damping) = cutter.loads(&places, resultant)?;
        if damping != Matrix3::zeros() {
            // It acts on the mean of the speeds before and after the impulse.
            let (mut speed, mut agility) = (Vector3::zeros(), Matrix3::zeros());
            for ((mode, z), shape) in structure.modes.iter().zip(&states).zip(shapes.column_iter())
            {
                let (along, gain) = (shape.xyz(), 0.5 * tick * mode.kick() * mode.pole().im);
                speed += along * ((mode.pole() * z).im + gain * shape.dot(&as_vector(&loads)));
                agility += gain * along * along.transpose();
            }
            let damping = damping * (60.0 / rpm);
            let force =
                -(Matrix3::identity() + damping * agility).try_inverse().unwrap_or_default()
                    * damping
                    * speed;
            (loads.side, loads.thrust) = (loads.side + force.xy(), loads.thrust + force.z);
        }
        for (index, (z, swing)) in states.iter_mut().zip(&swings).enumerate() {
            *z = (*z + kicks[index] * tick * shapes.column(index).dot(&as_vector(&loads))) * swing;
        }
        kept.extend(keeps_loads.then(|| job.outputs(&loads, Vector2::x())));
        if (step + 1) % steps == 0 {
            progress.advance(1);
            context::check_stop()?;
        }
    }
    let (period, has_run_away) =
        (steps * system.period / system.steps, places.len() < steps * revolutions);
    let last = &places[places.len() * 9 / 10..];
    let size = places.iter().map(|place| place.norm()).fold(0.0, f64::max);
    let (earlier, now) = (unrest(&places, period, 5), unrest(&places, period, 9));
    let is_dying = now < 0.95 * earlier && cutter.tally[1] < 0.02 * cutter.tally[0];
    let summary = Transient {
        is_stable: !has_run_away && (now <= 1e-4 * size || is_dying),
        revolutions: places.len().div_ceil(steps),
        peak_to_peak: peak_to_peak(last),
    };
    let fastest_hz =
        structure.modes.iter().map(|mode| mode.omega).fold(0.0, f64::max) / std::f64::consts::TAU;
    Ok(Recorded { tick, period, fastest_hz, places, loads: kept, summary, has_run_away })
}
