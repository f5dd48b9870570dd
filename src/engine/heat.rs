//! The hottest chip, for laws whose details have a `temperature_c`.

use cutforce_api::{Chips, Problem};

use super::cuts::{Cut, Excess, cuts};
use super::job::Job;
use super::resultant::Resultant;
use crate::data::heat::{self, Stretch, Temperature};
use crate::data::statistics::widen;
use crate::io::error::{Result, Warning};

const COLUMN: &str = "temperature_c";
/// Optional: 1 at the melting point.
const NEARNESS: &str = "homologous_temperature";
/// A revolution is looked at in about so many steps.
const STEPS: usize = 120;

#[derive(Default)]
struct Survey {
    temperature: Temperature,
    melts: bool,
    /// The place of the law's section.
    section: usize,
}

fn has_temperature(job: &Job<'_>, layer: usize) -> bool {
    job.laws.of_layer(layer).any(|bound| {
        let details = bound.law.details(Chips { element: &[0], thickness: &[0.1] });
        details.is_ok_and(|details| details.iter().any(|detail| detail.name == COLUMN))
    })
}

fn survey(job: &Job<'_>, resultant: &mut Resultant, layer: usize) -> Result<Survey> {
    let (mut survey, mut forces) = (Survey::default(), [0.0; 2]);
    let (steps, own) = (if job.motion.uniform { 1 } else { job.steps() }, &mut survey.temperature);
    for (zone, range) in job.mesh.zones.iter().enumerate() {
        let Some(bound) = job.laws.of(layer, zone) else { continue };
        resultant.chips.restart(range.start);
        job.instants[..steps]
            .iter()
            .step_by(steps.div_ceil(STEPS))
            .for_each(|at| job.cut.chips(at, range.clone(), &mut resultant.chips));
        if resultant.chips.is_empty() {
            continue;
        }
        resultant.evaluate_at(job, bound, zone, job.steady_lay(job.instants[0].heading))?;
        let (chips, elements) = (resultant.chips.chips(), job.mesh.elements_of(zone));
        let details = bound.law.details(chips).map_err(|problem| {
            job.model.locate(&job.model.laws[bound.section], problem).into_failure()
        })?;
        let column = |name: &str| {
            details
                .iter()
                .find(|detail| detail.name == name)
                .map_or(&[][..], |detail| &detail.values)
        };
        let (temperatures, nearness, mut is_solved) =
            (column(COLUMN), column(NEARNESS), vec![None; elements.len()]);
        for (chip, (element, _)) in chips.iter().enumerate() {
            let temperature = temperatures.get(chip).copied().filter(|value| value.is_finite());
            forces[usize::from(temperature.is_some())] +=
                resultant.chips.weights()[chip] * resultant.forces[0][chip].abs();
            *is_solved[element].get_or_insert(false) |= temperature.is_some();
            if temperature > own.max_c {
                (own.max_c, own.radius_mm, own.height_mm) =
                    (temperature, Some(elements[element].radius), Some(elements[element].height));
                survey.melts = nearness.get(chip).is_some_and(|&share| share >= 0.999);
            }
        }
        survey.section = if temperatures.is_empty() { survey.section } else { bound.section };
        let mut radii = None;
        for (element, _) in
            elements.iter().zip(is_solved).filter(|(_, is_solved)| *is_solved == Some(false))
        {
            element.ends.iter().for_each(|end| widen(&mut radii, [end.radius; 2]));
        }
        own.handed_over.extend(radii.map(|[from_radius_mm, to_radius_mm]| Stretch {
            zone: job.mesh.outline.zones[zone].clone(),
            from_radius_mm,
            to_radius_mm,
        }));
    }
    own.solved_percent = 100.0 * forces[1] / (forces[0] + forces[1]).max(1e-300);
    Ok(survey)
}

/// Those whose laws have a temperature.
fn warm_cuts(job: &Job<'_>) -> Result<Vec<Cut>> {
    let layers: Vec<usize> =
        (0..job.workpiece.bottoms.len()).filter(|&layer| has_temperature(job, layer)).collect();
    let mut cuts = if layers.is_empty() { Vec::new() } else { cuts(job)? };
    cuts.retain(|cut| layers.contains(&cut.layer));
    Ok(cuts)
}

fn doubt(job: &Job<'_>, survey: &Survey) -> Option<Warning> {
    let problem = match survey.temperature.solved_percent {
        share @ ..33.0 => Problem::new(format!("its theory has a solution for only {share:.0} % of the cutting force; the rest is handed over, and has no temperature"))
            .cure("it needs faster and thicker chips, above all in a metal that conducts well; for the forces alone, take the `metal` law"),
        _ if survey.melts => Problem::new("the temperature reaches the melting point, and is held there; the theory overstates it on a sharp, fast edge").cure("take it as an upper bound"),
        _ => return None,
    };
    Some(job.model.locate(&job.model.laws[survey.section], problem).into_warning())
}

/// Of the hottest layer or stage. None if no law has a temperature.
pub fn hottest(
    job: &Job<'_>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Temperature>> {
    let mut hottest: Option<Temperature> = None;
    for cut in warm_cuts(job)? {
        let own = cut.with_job(job, |job| survey(job, resultant, cut.layer))?;
        let fresh = doubt(job, &own)
            .filter(|warning| warnings.iter().all(|said| said.topic() != warning.topic()));
        warnings.extend(fresh);
        hottest =
            hottest.filter(|known| known.max_c >= own.temperature.max_c).or(Some(own.temperature));
    }
    Ok(hottest)
}

/// Where a hole is hotter than `most`.
pub fn too_hot(job: &Job<'_>, resultant: &mut Resultant, most: f64) -> Result<Vec<Excess>> {
    let (cuts, mut found) = (warm_cuts(job)?, Vec::new());
    if cuts.is_empty() {
        return Err(heat::unknown(false));
    }
    for cut in cuts {
        let rpm = cut.with_job(job, |job| Ok(job.motion.spindle_speed))?;
        let mut at = |speed: f64| {
            cut.slowed(job, speed / rpm)
                .with_job(job, |job| Ok(survey(job, resultant, cut.layer)?.temperature.max_c))
        };
        if at(rpm)? <= Some(most) {
            continue;
        }
        let (mut cool, mut hot) = (0.0, rpm.ceil());
        while hot - cool > 1.0 {
            let middle = f64::midpoint(cool, hot).floor();
            *(if at(middle)? <= Some(most) { &mut cool } else { &mut hot }) = middle;
        }
        // Without a solution it is not known to be cool.
        let is_known = cool > 0.0 && at(cool)?.is_some();
        found.push(cut.excess(heat::HOTTEST, is_known.then_some(cool / rpm)));
    }
    Ok(found)
}
