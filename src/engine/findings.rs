//! What is said of a steady revolution: its outcome, and the reasons to doubt it.

use cutforce_api::Frame;

use super::Job;
use super::adder::Adder;
use super::distribution::Distribution;
use super::hole::Travel;
use super::steady::Revolution;
use crate::error::{Error, Result, Warning};
use crate::model::calibrated::Calibrated;
use crate::output::number::short;
use crate::output::outcome::{Outcome, Stats};

pub fn thickest_chip(job: &Job<'_>, adder: &mut Adder, revolution: &Revolution) -> Result<f64> {
    Ok(Distribution::new(job, adder, revolution)?
        .tallies
        .iter()
        .map(|tally| tally.means[0])
        .fold(0.0, f64::max))
}

pub fn check_frame(job: &Job<'_>, wanted: Option<Frame>) -> Result<Frame> {
    match wanted {
        Some(Frame::Orbit) if job.motion.orbit.is_none() => {
            Err(Error::input("this process has no orbit")
                .cure("choose the frame `tool` or `machine`"))
        }
        Some(frame) if job.mesh.outline.rotates => Ok(frame),
        _ => Ok(job.motion.frame),
    }
}

pub fn steady_outcome(
    job: &Job<'_>,
    adder: &mut Adder,
    revolution: &Revolution,
    frame: Frame,
) -> Result<Outcome> {
    let mut total = revolution.total_stats(job, frame);
    let mut zones: Vec<(String, Stats)> = job
        .mesh
        .zone_names()
        .enumerate()
        .map(|(zone, name)| (name.into(), revolution.zone_stats(job, frame, zone)))
        .collect();
    let mut edge = Vec::new();
    if !job.mesh.outline.rotates {
        let distribution = Distribution::new(job, adder, revolution)?;
        edge = distribution.means(job);
        total.add_formed_chip(distribution.formed_chip(job, 0..job.mesh.edge.elements().len()));
        zones.iter_mut().zip(&job.mesh.zones).for_each(|((_, stats), elements)| {
            stats.add_formed_chip(distribution.formed_chip(job, elements.clone()))
        });
    }
    let mut process = job.engagement.figures();
    process.extend(Travel::new(job).map(|travel| ("cycle_time_s", travel.seconds(job))));
    process.extend(job.stiffness.map(|stiffness| ("stiffness_n_per_um", stiffness / 1e3)));
    process
        .extend(revolution.path.as_ref().map(|path| ("max_deflection_um", path.greatest() * 1e3)));
    Ok(Outcome { frame, process, total, zones, edge, hole: None, warnings: Vec::new() })
}

/// Warns where a result rests on more than the model can carry.
pub fn doubts(
    job: &Job<'_>,
    adder: &mut Adder,
    revolution: &Revolution,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    if let (Some(path), Some(orbit)) = (&revolution.path, job.motion.orbit)
        && path.greatest() > 0.25 * orbit.offset
    {
        let message = format!(
            "the tool bends by {} µm, over a quarter of the orbit's offset, so its chips are \
             rough estimates",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new(message, "stiffen the tool or lighten the cut"));
    }
    if let Some(path) = &revolution.path
        && job.motion.uniform
        && path.greatest() > 0.01 * job.mesh.outline.radius
    {
        let message = format!(
            "the drill bends by {} µm; the model lets it, but real margins would lean on the wall",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new(message, "take the hole's error as an upper bound"));
    }
    for Calibrated { quantity, range: [low, high], place } in &*job.model.calibrated {
        let figure = |name: &str| {
            job.engagement
                .figures()
                .into_iter()
                .find(|figure| figure.0 == name)
                .map(|figure| figure.1)
        };
        let value = match quantity.as_str() {
            Calibrated::CHIP => Some(thickest_chip(job, adder, revolution)?),
            path => job.model.number(path).or_else(|| figure(path.strip_prefix("process.")?)),
        };
        // The slack allows for a finer or coarser edge than the fit had.
        let slack =
            if quantity == Calibrated::CHIP { 0.02 } else { 1e-4 } * low.abs().max(high.abs());
        if let Some(value) = value.filter(|value| !(low - slack..=high + slack).contains(value)) {
            let range = if low == high {
                format!("only {}", short(*low))
            } else {
                format!("{} to {}", short(*low), short(*high))
            };
            let error = Error::input(format!(
                "`{quantity}` is {}, outside the calibrated range: the tests had {range}",
                short(value)
            ));
            warnings.push(
                error
                    .at(place.as_ref())
                    .cure("treat the result as an extrapolation, or add tests that cover it")
                    .into_warning(),
            );
        }
    }
    Ok(())
}
