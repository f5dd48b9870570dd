//! Whether a result rests on more than the model can carry.

use super::distribution::thickest_chip;
use super::job::Job;
use super::resultant::Resultant;
use super::steady::Revolution;
use crate::data::number::short;
use crate::io::error::{Error, Result, Warning};
use crate::model::calibrated::Calibrated;

pub fn warn(
    job: &Job<'_>,
    resultant: &mut Resultant,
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
            Calibrated::CHIP => Some(thickest_chip(job, resultant, revolution)?),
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
