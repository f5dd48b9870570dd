//! The loads over a whole hole, from single revolutions at the depths where they change.
//!
//! That is hundreds of times quicker than the hole itself, so limits are judged on it. It takes the
//! tool as rigid.

use std::ops::Range;

use super::contact::Contact;
use super::course::{Route, Run};
use crate::data::outcome::Stats;
use crate::data::verdict::MachineLoad;
use crate::engine::job::Job;
use crate::engine::loads::Loads;
use crate::engine::machine;
use crate::engine::resultant::Resultant;
use crate::engine::stepping::{Leg, Pass, Stock};
use crate::io::error::Result;

/// One revolution with the tip at one depth.
#[derive(Clone)]
pub struct Sample {
    pub depth: f64,
    /// The part of the hole whose feed makes its chips.
    pub part: usize,
    pub loads: Stats,
    pub machine: MachineLoad,
    /// At which the laminate under the tip would come away.
    pub critical_thrust: Option<f64>,
}

impl Sample {
    /// The share of the critical thrust that it takes.
    pub fn peeling(&self) -> Option<f64> {
        Some(self.loads.max.get("thrust_n")? / self.critical_thrust?)
    }
}

/// In rising order: while each band of the edge crosses each face, and over a laminate's last plies.
fn depths(job: &Job<'_>, contact: &Contact) -> Vec<f64> {
    let (workpiece, mut depths) = (job.workpiece, Vec::new());
    let count = if job.motion.uniform { 48 } else { 16 };
    let faces = workpiece.bottoms.iter().filter(|face| face.is_finite()).map(|&face| (face, 0.0));
    for (face, tilt) in faces.chain([(0.0, job.tilt())]) {
        for &[low, high] in &contact.bands {
            let (from, to) = (face + low - tilt, face + high + tilt);
            let count = if tilt > 0.0 { 4 * count } else { count };
            depths
                .extend((0..=count).map(|i| from + (to - from) * f64::from(i) / f64::from(count)));
            // A flat edge is in at once.
            depths.push(from + job.motion.axial_feed);
        }
    }
    if let Some(laminate) = workpiece.unsupported() {
        let plies = (2..32)
            .map(|half| f64::from(half) / 2.0)
            .chain((4..16).map(|four| f64::from(4 * four)));
        let left = plies.map(|plies| workpiece.thickness() - plies * laminate.ply_thickness);
        depths.extend(left.flat_map(|depth| contact.bands.iter().map(move |band| depth + band[0])));
    }
    depths.sort_by(f64::total_cmp);
    depths
}

/// With `chosen` depths, only there, and with fewer steps.
pub fn samples(
    route: &Route<'_>,
    contact: &Contact,
    chosen: Option<&[f64]>,
    resultant: &mut Resultant,
) -> Result<Vec<Sample>> {
    let usual = route.legs.first().map(|run| depths(&run.job, contact)).unwrap_or_default();
    let mut samples = Vec::new();
    for (index, Run { job, leg, part }) in route.legs.iter().enumerate() {
        let job = Job { stiffness: None, ..*job };
        let (from, to) = (leg.tip(leg.steps.start), leg.tip(leg.steps.end));
        let own: Vec<f64> = match chosen {
            Some(depths) => {
                let is_own = |&depth: &f64| {
                    (index == 0 || depth >= from) && (index + 1 == route.legs.len() || depth < to)
                };
                depths.iter().copied().filter(is_own).collect()
            }
            None => [from]
                .into_iter()
                .chain(usual.iter().copied().filter(|&depth| from < depth && depth < to))
                .chain([to])
                .collect(),
        };
        let mut pass = Pass::new(&job, resultant, Stock::Endless(0));
        for depth in own {
            let first = leg.steps.start + ((depth - leg.start) / leg.advance) as usize;
            let still = Leg {
                steps: first..first + job.steps(),
                start: depth,
                advance: 1e-12,
                floor: None,
                ..leg.clone()
            };
            let loads = revolution(&mut pass, still, chosen.is_some())?;
            let (machine, critical_thrust) =
                (machine::load(&job, &loads)?, critical_thrust(&job, contact, depth));
            samples.push(Sample { depth, part: *part, loads, machine, critical_thrust });
        }
    }
    Ok(samples)
}

fn revolution(pass: &mut Pass<'_>, leg: Leg, is_rough: bool) -> Result<Stats> {
    let (job, Range { start: first, .. }) = (pass.job, leg.steps.clone());
    let (mut layers, _) = leg.layers(job, leg.steps.clone());
    let is_tilted = job.tilt() > 0.0 && leg.start - leg.chips[1] < job.tilt();
    let period = match job.motion.uniform && !layers.any(|layer| job.laws.turn_with_fibres(layer)) {
        true if !is_tilted => 1,
        false if job.motion.orbit.is_some() => job.steps() / job.mesh.edge.repeats(),
        _ => job.steps(),
    };
    pass.stock = Stock::Workpiece(leg);
    let (mut zones, mut outputs) = (vec![Loads::default(); job.mesh.zones.len()], Vec::new());
    for step in (first..first + period).step_by(if is_rough { period.div_ceil(30) } else { 1 }) {
        pass.loads(step..step + 1, None, &mut zones)?;
        let change = job.change_of_frame(job.cut_frame(), job.motion.frame, step as f64);
        outputs.push(job.outputs(&job.total(zones.iter().copied()), change));
    }
    Ok(Stats::over(outputs[0], outputs[1..].iter().copied()))
}

/// Under the lowest band of the edge that is still in the laminate.
fn critical_thrust(job: &Job<'_>, contact: &Contact, depth: f64) -> Option<f64> {
    let (workpiece, laminate) = (job.workpiece, job.workpiece.unsupported()?);
    let [low, _] = contact.bands.iter().find(|[_, high]| depth - high <= workpiece.thickness())?;
    let is_in = depth - low >= workpiece.top(workpiece.bottoms.len() - 1);
    laminate.critical_thrust(workpiece.thickness() - (depth - low)).filter(|_| is_in)
}
