//! The hottest chip, for laws whose details have a `temperature_c`.

use std::sync::Arc;

use cutforce_api::{Abilities, ChipList, Detail};

use super::validity::warn_once;
use crate::data::results::heat::{Temperature, Unsolved};
use crate::data::statistics::extent;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::laws::Bound;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::path::SteadyCut;
use crate::engine::run::Watcher;
use crate::io::error::{Result, Warning};

const COLUMN: &str = "temperature_c";
/// Shares of the force are taken over about so many steps of a revolution.
const STEPS: usize = 30;

/// Finds the hottest layer or stage.
#[derive(Default)]
pub struct Heat {
    /// None if no law gives a temperature.
    pub hottest: Option<Temperature>,
    /// For each steady cut: its greatest temperature, NaN without a solution, or None if its laws give none.
    pub of_cuts: Vec<Option<f64>>,
}

/// The chips of all zones that have one law, for that law to review.
struct Reviewed<'a> {
    bound: &'a Bound,
    details: Vec<Detail>,
    /// The cutting force of each chip.
    forces: Vec<f64>,
}

impl Watcher for Heat {
    fn steady_cut(
        &mut self,
        cut: &SteadyCut<'_>,
        resultant: &mut Resultant,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        let own = temperature(&cut.job, cut.layer, resultant, Some(warnings))?;
        self.of_cuts.push(own.as_ref().map(|own| own.max_c.unwrap_or(f64::NAN)));
        if let Some(own) = own {
            let hottest =
                self.hottest.take().filter(|known| known.max_c >= own.max_c).unwrap_or(own);
            let has_unknown_cut = self.of_cuts.iter().flatten().any(|max_c| max_c.is_nan());
            self.hottest = Some(Temperature { has_unknown_cut, ..hottest });
        }
        Ok(())
    }
}

/// The chips of some steps of a revolution. Each element's thickest chip follows them with next to no
/// weight, so that it counts for the temperature but not for the shares of the force.
fn collect(job: &Job<'_>, zone: usize, chips: &mut ChipList) {
    let range = &job.mesh.zones[zone];
    chips.restart(range.start);
    if job.motion.uniform {
        return job.chips(&job.instants[0], zone, chips);
    }
    let (mut thickest, mut now) = (vec![0.0; range.len()], ChipList::default());
    for (step, at) in job.instants.iter().enumerate() {
        now.restart(range.start);
        job.chips(at, zone, &mut now);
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
fn unsolved(job: &Job<'_>, zone: usize, is_solved: &[Option<bool>]) -> Vec<Unsolved> {
    let (mut parts, mut elements) = (Vec::<Unsolved>::new(), job.mesh.elements_of(zone));
    for run in is_solved.chunk_by(|a, b| a == b) {
        let own =
            elements.split_off(..run.len()).filter(|_| run[0] == Some(false)).unwrap_or_default();
        if let Some([from_radius_mm, to_radius_mm]) =
            extent(own.iter().flat_map(|element| element.ends.map(|end| end.radius)))
        {
            parts.push(Unsolved {
                zone: job.mesh.outline.zones[zone].clone(),
                from_radius_mm,
                to_radius_mm,
            });
        }
    }
    // Each tooth has such a part at the same radii, so overlapping parts are joined.
    parts.sort_by(|a, b| a.from_radius_mm.total_cmp(&b.from_radius_mm));
    parts.dedup_by(|next, kept| {
        let overlaps = next.from_radius_mm <= kept.to_radius_mm;
        kept.to_radius_mm =
            if overlaps { kept.to_radius_mm.max(next.to_radius_mm) } else { kept.to_radius_mm };
        overlaps
    });
    parts
}

/// The hottest chip of one layer's steady cut, if its laws give temperatures. With `warnings`, they also review it.
pub fn temperature(
    job: &Job<'_>,
    layer: usize,
    resultant: &mut Resultant,
    warnings: Option<&mut Vec<Warning>>,
) -> Result<Option<Temperature>> {
    if !job.laws.any_has(layer, Abilities::GIVES_TEMPERATURE) {
        return Ok(None);
    }
    let (mut found, mut laws) = (Temperature::default(), Vec::<Reviewed<'_>>::new());
    let (mut whole_force, mut solved_force) = (1e-300, 0.0);
    for zone in 0..job.mesh.zones.len() {
        collect(job, zone, &mut resultant.chips);
        let Some(bound) = job.laws.of(layer, zone).filter(|_| !resultant.chips.is_empty()) else {
            continue;
        };
        resultant.evaluate_at(job, bound, zone, job.steady_lay(job.instants[0].heading))?;
        let weighted = resultant.chips.weights().iter().zip(&resultant.forces[0]);
        let forces: Vec<f64> = weighted.map(|(weight, force)| weight * force.abs()).collect();
        let details = resultant.details(job, bound)?;
        let temperatures = details.iter().find(|detail| detail.name == COLUMN);

        let elements = job.mesh.elements_of(zone);
        let mut is_solved = vec![None; elements.len()];
        for (chip, (element, _)) in resultant.chips.chips().iter().enumerate() {
            let own = temperatures.map(|column| column.values[chip]).filter(|own| own.is_finite());
            whole_force += forces[chip];
            solved_force += own.map_or(0.0, |_| forces[chip]);
            *is_solved[element].get_or_insert(false) |= own.is_some();
            if own > found.max_c {
                let place = &elements[element];
                (found.max_c, found.radius_mm, found.height_mm) =
                    (own, Some(place.radius), Some(place.height));
            }
        }
        found.handed_over.extend(unsolved(job, zone, &is_solved));
        if temperatures.is_some() {
            gather(job, Reviewed { bound, details, forces }, &mut laws);
        }
    }
    found.solved_percent = 100.0 * solved_force / whole_force;
    if let Some(warnings) = warnings {
        for Reviewed { bound, details, forces } in &mut laws {
            forces.iter_mut().for_each(|force| *force /= whole_force);
            let law = &job.model.laws[bound.section];
            let doubts = bound.law.review(details, forces).into_iter();
            let doubts = doubts.map(|doubt| job.model.warning("law", law, doubt).by_its_words());
            warn_once(job, layer, doubts, warnings);
        }
    }
    Ok((!laws.is_empty()).then_some(found))
}

/// Adds the chips of one zone to those of earlier zones with the same plugin and the same columns.
fn gather<'a>(job: &Job<'_>, zone: Reviewed<'a>, laws: &mut Vec<Reviewed<'a>>) {
    let plugin = |own: &Reviewed<'_>| {
        job.model.laws[own.bound.section].about.plugin.as_ref().map(Arc::as_ptr)
    };
    let is_alike = |known: &&mut Reviewed<'_>| {
        let names = known.details.iter().map(|detail| &detail.name);
        plugin(known) == plugin(&zone) && names.eq(zone.details.iter().map(|detail| &detail.name))
    };
    let Some(known) = laws.iter_mut().find(is_alike) else { return laws.push(zone) };
    known.bound = zone.bound;
    known.forces.extend(zone.forces);
    known.details.iter_mut().zip(zone.details).for_each(|(all, own)| all.values.extend(own.values));
}
