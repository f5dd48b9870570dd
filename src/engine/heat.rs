//! The hottest chip, for laws whose details have a `temperature_c`.

use cutforce_api::{ChipList, Chips, Problem};

use super::cuts::{Cut, Excess, cuts};
use super::job::Job;
use super::resultant::Resultant;
use super::validity::warn_once;
use crate::data::heat::{self, Stretch, Temperature};
use crate::data::statistics::extent;
use crate::io::error::{Result, Warning};

const COLUMN: &str = "temperature_c";
/// Optional: 1 at the melting point.
const NEARNESS: &str = "homologous_temperature";
/// Optional: how many times the cutting force of the material's usual law a chip takes.
const DEPARTURE: &str = "times_metal";
/// Shares of the force are taken over about so many steps of a revolution.
const STEPS: usize = 30;

#[derive(Default)]
struct Survey {
    temperature: Temperature,
    melts: bool,
    /// The share of the cutting force that comes from chips which take far more than usual.
    soaring: f64,
    /// The cutting force of the solved chips, and what they would usually take.
    compared: [f64; 2],
    /// The place of the law's section.
    section: usize,
}

fn has_temperature(job: &Job<'_>, layer: usize) -> bool {
    job.laws.of_layer(layer).any(|bound| {
        let details = bound.law.details(Chips { element: &[0], thickness: &[0.1] });
        details.is_ok_and(|details| details.iter().any(|detail| detail.name == COLUMN))
    })
}

/// The chips of some steps, and then each element's thickest, which counts for nothing in the force.
fn collect(job: &Job<'_>, zone: usize, chips: &mut ChipList) {
    let range = &job.mesh.zones[zone];
    chips.restart(range.start);
    if job.motion.uniform {
        return job.cut.chips(&job.instants[0], range.clone(), chips);
    }
    let (mut thickest, mut now) = (vec![0.0; range.len()], ChipList::default());
    for (step, at) in job.instants.iter().enumerate() {
        now.restart(range.start);
        job.cut.chips(at, range.clone(), &mut now);
        now.chips().iter().for_each(|(element, h)| thickest[element] = h.max(thickest[element]));
        if step % job.steps().div_ceil(STEPS) == 0 {
            now.chips()
                .iter()
                .zip(now.weights())
                .for_each(|((element, h), &weight)| chips.push(range.start + element, h, weight));
        }
    }
    range
        .clone()
        .zip(thickest)
        .filter(|(_, h)| *h > 0.0)
        .for_each(|(element, h)| chips.push(element, h, 1e-12));
}

/// The runs of elements that cut and never have a temperature.
fn stretches(job: &Job<'_>, zone: usize, is_solved: &[Option<bool>]) -> Vec<Stretch> {
    let (mut stretches, mut elements) = (Vec::<Stretch>::new(), job.mesh.elements_of(zone));
    for run in is_solved.chunk_by(|a, b| a == b) {
        let own =
            elements.split_off(..run.len()).filter(|_| run[0] == Some(false)).unwrap_or_default();
        if let Some([from_radius_mm, to_radius_mm]) =
            extent(own.iter().flat_map(|element| element.ends.map(|end| end.radius)))
        {
            stretches.push(Stretch {
                zone: job.mesh.outline.zones[zone].clone(),
                from_radius_mm,
                to_radius_mm,
            });
        }
    }
    // Other teeth have the same.
    stretches.sort_by(|a, b| a.from_radius_mm.total_cmp(&b.from_radius_mm));
    stretches.dedup_by(|next, kept| {
        let overlaps = next.from_radius_mm <= kept.to_radius_mm;
        kept.to_radius_mm =
            if overlaps { kept.to_radius_mm.max(next.to_radius_mm) } else { kept.to_radius_mm };
        overlaps
    });
    stretches
}

fn survey(job: &Job<'_>, resultant: &mut Resultant, layer: usize) -> Result<Survey> {
    let (mut survey, mut forces) = (Survey::default(), [0.0; 2]);
    let own = &mut survey.temperature;
    for zone in 0..job.mesh.zones.len() {
        collect(job, zone, &mut resultant.chips);
        let Some(bound) = job.laws.of(layer, zone).filter(|_| !resultant.chips.is_empty()) else {
            continue;
        };
        resultant.evaluate_at(job, bound, zone, job.steady_lay(job.instants[0].heading))?;
        let (chips, elements) = (resultant.chips.chips(), job.mesh.elements_of(zone));
        let details = bound.law.details(chips).map_err(|problem| {
            job.model.locate(&job.model.laws[bound.section], problem).into_failure()
        })?;
        let [temperatures, nearness, departures] = [COLUMN, NEARNESS, DEPARTURE].map(|name| {
            details
                .iter()
                .find(|detail| detail.name == name)
                .map_or(&[][..], |detail| &detail.values)
        });
        let mut is_solved = vec![None; elements.len()];
        for (chip, (element, _)) in chips.iter().enumerate() {
            let temperature = temperatures.get(chip).copied().filter(|value| value.is_finite());
            let force = resultant.chips.weights()[chip] * resultant.forces[0][chip].abs();
            forces[usize::from(temperature.is_some())] += force;
            survey.soaring +=
                if departures.get(chip).is_some_and(|&times| times > 1.6) { force } else { 0.0 };
            if let Some(times) = departures.get(chip).filter(|&&times| times > 0.0) {
                survey.compared = [survey.compared[0] + force, survey.compared[1] + force / times];
            }
            *is_solved[element].get_or_insert(false) |= temperature.is_some();
            if temperature > own.max_c {
                (own.max_c, own.radius_mm, own.height_mm) =
                    (temperature, Some(elements[element].radius), Some(elements[element].height));
                survey.melts = nearness.get(chip).is_some_and(|&share| share >= 0.999);
            }
        }
        survey.section = if temperatures.is_empty() { survey.section } else { bound.section };
        own.handed_over.extend(stretches(job, zone, &is_solved));
    }
    let whole = (forces[0] + forces[1]).max(1e-300);
    (own.solved_percent, survey.soaring) = (100.0 * forces[1] / whole, survey.soaring / whole);
    Ok(survey)
}

/// Those whose laws have a temperature.
fn warm_cuts(job: &Job<'_>) -> Result<Vec<Cut>> {
    let layers: Vec<usize> =
        (0..job.laws.layers()).filter(|&layer| has_temperature(job, layer)).collect();
    let mut cuts = if layers.is_empty() { Vec::new() } else { cuts(job)? };
    cuts.retain(|cut| layers.contains(&cut.layer));
    Ok(cuts)
}

fn warning(job: &Job<'_>, survey: &Survey) -> Option<Warning> {
    const UNSUITED: &str = "its theory does not suit this metal at this speed and feed";
    let (solved, [own, usual]) = (survey.temperature.solved_percent, survey.compared);
    let (message, cure) = if solved < 33.0 {
        (
            format!(
                "its theory has a solution for only {solved:.0} % of the cutting force; the rest \
                 is handed over, and has no temperature"
            ),
            "it needs faster and thicker chips, above all in a metal that conducts well; for the \
             forces alone, take the `metal` law",
        )
    } else if survey.soaring > 0.25 {
        (
            format!(
                "{UNSUITED}: for {:.0} % of the cutting force it takes over 1.6 times what \
                 `metal` does",
                100.0 * survey.soaring
            ),
            "take the forces from the `metal` law, and the temperature as an upper bound",
        )
    } else if own < 0.55 * usual {
        (
            format!("{UNSUITED}: it takes only {:.0} % of what `metal` does", 100.0 * own / usual),
            "take the forces from the `metal` law, and the temperature as a trend only",
        )
    } else if survey.melts {
        (
            "the temperature reaches the melting point, and is held there; the theory overstates \
             it on a sharp, fast edge"
                .into(),
            "take it as an upper bound",
        )
    } else {
        return None;
    };
    let problem = Problem::new(message).cure(cure);
    Some(
        job.model
            .locate(&job.model.laws[survey.section], problem)
            .into_warning("law")
            .by_its_words(),
    )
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
        warn_once(warning(job, &own), warnings);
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
