//! How the loads of a steady cut change with the tool's place, now and when the surface was cut.

use std::collections::BTreeMap;

use cutforce_api::{ChipList, Element, Passes, Problem, Ray, Vector2};
use nalgebra::{Matrix3, Matrix4, Matrix4x3, Vector3, Vector4};

use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::Loads;
use crate::engine::cutting::projection;
use crate::engine::cutting::resultant::Resultant;
use crate::io::error::Result;

/// The cutting stiffness at each time step of one tooth period, in the frame of the cut.
pub struct Slopes {
    /// Of a whole revolution.
    pub steps: usize,
    /// The x, y and z of the force, and the torque.
    pub loads: Vec<Vector4<f64>>,
    pub delayed: Vec<Delayed>,
    /// The sum of b h² over all steps.
    pub chips: f64,
    /// Process damping: the force against a speed of 1 mm per revolution. Empty without it.
    pub damping: Vec<Matrix3<f64>>,
}

/// The chips that share one delay: the time since their surface was cut.
pub struct Delayed {
    /// In revolutions.
    pub delay: f64,
    /// How much the loads rise for each mm by which the tool is now deeper in the material than one delay ago.
    pub stiffness: Vec<Matrix4x3<f64>>,
    /// The sum of b n nᵀ, which turns such a move into the squared change of the chips.
    pub thinning: Vec<Matrix3<f64>>,
}

/// The normal n of an element, from the material into the tool.
pub fn normal(element: &Element) -> Vector3<f64> {
    let side = -element.cos_kappa * element.direction;
    Vector3::new(side.x, side.y, element.sin_kappa)
}

pub fn as_vector(loads: &Loads) -> Vector4<f64> {
    Vector4::new(loads.side.x, loads.side.y, loads.thrust, loads.torque)
}

pub fn passes<'a>(job: &Job<'a>) -> &'a Passes {
    job.mesh.edge.passes(if job.motion.uniform { Ray::Axial } else { Ray::Nearest })
}

/// The force of process damping on a whole element, for a speed of 1 mm per revolution along its normal.
pub fn rubbing(job: &Job<'_>, element: &Element) -> f64 {
    let path = 1e3 * job.mesh.speed_of(element, &job.motion) / job.motion.spindle_speed;
    let coefficient = job.model.dynamics.shared.values.get("process_damping").unwrap_or(0.0);
    // On the axis an element has no cutting speed, and moves only with the feed.
    coefficient * element.width / path.hypot(job.motion.axial_feed)
}

/// The time since the tooth that limits a chip of thickness `h`.
fn delay(passes: &Passes, element: usize, h: f64) -> f64 {
    let advance = |&(turns, gap): &(f64, f64)| (h - gap) / turns;
    passes
        .earlier(element)
        .max_by(|a, b| advance(a).total_cmp(&advance(b)))
        .map_or(1.0, |(turns, _)| turns)
}

/// The listed teeth at one step, in the tool's frame.
#[derive(Default)]
struct Moment {
    loads: Vector4<f64>,
    damping: Matrix3<f64>,
    chips: f64,
    /// By the delay in half steps.
    delayed: BTreeMap<u64, Share>,
}

/// What the chips of about one delay add to a [`Delayed`].
#[derive(Default)]
struct Share {
    stiffness: Matrix4x3<f64>,
    thinning: Matrix3<f64>,
    /// Of the stiffness, and that times the delay.
    size: [f64; 2],
}

struct Prober<'a> {
    job: &'a Job<'a>,
    layer: usize,
    /// By step and zone.
    chips: Vec<Vec<ChipList>>,
}

impl Prober<'_> {
    /// Half the range of thickness that a chip passes through in its step.
    fn spread(&self, step: usize, zone: usize, element: usize, h: f64) -> f64 {
        let count = self.chips.len();
        let change = |other: usize| {
            let chips = self.chips[other % count][zone].chips();
            Some((chips.thickness[chips.element.binary_search(&(element as u32)).ok()?] - h).abs())
        };
        let in_step =
            [step + 1, step + count - 1].into_iter().filter_map(change).fold(0.0, f64::max);
        let steps =
            self.job.mesh.elements_of(zone)[element].arc() * count as f64 / std::f64::consts::TAU;
        (0.5 * in_step * steps.max(1.0)).clamp(1e-3 * h, (1.0 - 1e-9) * h)
    }

    /// A slope is taken as the secant over that range, since a power law's is infinite at h = 0.
    fn moment(&self, step: usize, resultant: &mut Resultant) -> Result<Moment> {
        let (job, mut moment) = (self.job, Moment::default());
        for (zone, chips) in
            self.chips[step].iter().enumerate().filter(|(_, chips)| !chips.is_empty())
        {
            let Some(bound) = job.laws.of(self.layer, zone) else { continue };
            resultant.chips.restart(0);
            for ((element, h), &weight) in chips.chips().iter().zip(chips.weights()) {
                let spread = self.spread(step, zone, element, h);
                [h - spread, h, h + spread]
                    .into_iter()
                    .for_each(|h| resultant.chips.push(element, h, weight));
            }
            resultant.evaluate_at(job, bound, zone, job.steady_lay(job.instants[step].heading))?;
            let (range, probes) = (job.mesh.zones[zone].clone(), resultant.chips.chips().thickness);
            for (index, (own, h)) in chips.chips().iter().enumerate() {
                let probe = |chip: usize| {
                    let loads = projection::of_chip(resultant.loaded(job), chip, range.start + own);
                    as_vector(&job.total([loads].into_iter()))
                };
                let (thin, steady, thick) =
                    (probe(3 * index), probe(3 * index + 1), probe(3 * index + 2));
                let slope = (thick - thin) / (probes[3 * index + 2] - probes[3 * index]);
                if !slope.norm().is_finite() {
                    let problem =
                        Problem::new(format!("its forces have no slope at h = {h:.3e} mm"))
                            .cure("check its formula for chips just thinner and thicker");
                    return Err(job
                        .model
                        .locate(&job.model.laws[bound.section], problem)
                        .into_failure());
                }
                let element = &job.mesh.elements_of(zone)[own];
                let (n, turns) = (normal(element), delay(passes(job), range.start + own, h));
                let Share { stiffness, thinning, size: [size, sum] } = moment
                    .delayed
                    .entry((2.0 * turns * job.steps() as f64).round() as u64)
                    .or_default();
                *stiffness += slope * n.transpose();
                let weight = slope.norm().max(1e-100);
                (*size, *sum) = (*size + weight, *sum + weight * turns);
                let width = chips.weights()[index] * element.width;
                *thinning += width * n * n.transpose();
                moment.chips += width * h * h;
                moment.loads += steady;
                moment.damping +=
                    chips.weights()[index] * rubbing(job, element) * n * n.transpose();
            }
        }
        Ok(moment)
    }
}

fn rotation(heading: Vector2<f64>) -> Matrix4<f64> {
    let mut rotation = Matrix4::identity();
    (rotation.m11, rotation.m12, rotation.m21, rotation.m22) =
        (heading.x, -heading.y, heading.y, heading.x);
    rotation
}

impl Slopes {
    pub fn new(job: &Job<'_>, resultant: &mut Resultant, layer: usize) -> Result<Self> {
        let steps = if job.mesh.outline.rotates { job.steps() } else { 1 };
        let distinct =
            if job.motion.uniform && !job.laws.turn_with_fibres(layer) { 1 } else { steps };
        let zones = 0..job.mesh.zones.len();
        let chips_at = |step| zones.clone().map(|zone| job.rigid_chips(step, zone)).collect();
        let prober = Prober { job, layer, chips: (0..distinct).map(chips_at).collect() };
        let period = (steps / job.mesh.edge.repeats()).max(1);
        let (mut loads, mut damping) =
            (vec![Vector4::zeros(); period], vec![Matrix3::zeros(); period]);
        let (mut delayed, mut moment, mut chips) = (BTreeMap::new(), Moment::default(), 0.0);
        for step in 0..steps {
            if step < distinct {
                moment = prober.moment(step, resultant)?;
            }
            let turned = rotation(job.instants[step].heading);
            let back: Matrix3<f64> = turned.fixed_view::<3, 3>(0, 0).transpose();
            loads[step % period] += turned * moment.loads;
            damping[step % period] += back.transpose() * moment.damping * back;
            chips += moment.chips;
            for (&bin, share) in &moment.delayed {
                let empty = || Delayed {
                    delay: 0.0,
                    stiffness: vec![Matrix4x3::zeros(); period],
                    thinning: vec![Matrix3::zeros(); period],
                };
                let (own, size) = delayed.entry(bin).or_insert_with(|| (empty(), 0.0));
                own.stiffness[step % period] += turned * share.stiffness * back;
                own.thinning[step % period] += back.transpose() * share.thinning * back;
                (*size, own.delay) = (*size + share.size[0], own.delay + share.size[1]);
            }
        }
        if damping.iter().all(|matrix| *matrix == Matrix3::zeros()) {
            damping.clear();
        }
        let delayed =
            delayed.into_values().map(|(own, size)| Delayed { delay: own.delay / size, ..own });
        Ok(Self { steps, loads, delayed: delayed.collect(), chips, damping })
    }
}
