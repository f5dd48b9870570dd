//! Whether a result rests on more than the model can carry.

use std::f64::consts::{PI, TAU};

use cutforce_api::{Abilities, Problem, Values};

use super::distribution::thickest_chip;
use crate::data::number::{short, significant};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::cutting::survey::{Excursion, Survey};
use crate::engine::path::SteadyCut;
use crate::engine::run::{SteadyLoads, Watcher};
use crate::io::error::{Error, Result, Warning};
use crate::model::checking::validity::{CHIP, QUANTITIES, SPEED};
use crate::model::parts::calibrated::Calibrated;

/// Every drill's center lies outside some range, so a smaller share of the load draws no warning.
const MUCH: f64 = 0.25;

/// Adds the warnings about the steady cut in the first layer.
pub fn warn(
    job: &Job<'_>,
    resultant: &mut Resultant,
    steady: &SteadyLoads,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    warnings.extend(of_process(job));
    if steady.bending.is_some() {
        of_bending(job, steady, warnings);
    }
    if job.checks_volume() {
        warnings.extend(of_volume(job, steady));
    }
    let said = of_calibration(job, resultant, steady, warnings)?;
    warnings.extend(of_rake(job));
    if let Some(survey) = &steady.survey {
        of_survey(job, 0, survey, &said, warnings);
    }
    Ok(())
}

/// Adds those about a later layer or stage. `survey` is that of its chips.
pub fn warn_further(
    job: &Job<'_>,
    layer: usize,
    survey: Option<&Survey>,
    warnings: &mut Vec<Warning>,
) {
    let mut own: Vec<Warning> = of_process(job).collect();
    survey.iter().for_each(|survey| of_survey(job, layer, survey, &[], &mut own));
    warn_once(job, layer, own, warnings);
}

/// Adds the warnings about one layer. Each layer gets one of each sort, unless it would read like another's.
pub fn warn_once(
    job: &Job<'_>,
    layer: usize,
    fresh: impl IntoIterator<Item = Warning>,
    warnings: &mut Vec<Warning>,
) {
    for mut warning in fresh {
        if warnings.iter().any(|said| said.brief() == warning.brief()) {
            continue;
        }
        if layer > 0 {
            warning =
                warning.concerning(layer).about(format!("in `{}`", job.model.layer_name(layer)));
        }
        if warnings.iter().all(|said| said.sort() != warning.sort()) {
            warnings.push(warning);
        }
    }
}

/// Warns of stages whose feed or speed lies outside the range of a law or of the process.
pub struct Validity<'a> {
    /// The values of the first steady cut, which [`warn`] has judged.
    pub first: &'a Values,
}

impl Watcher for Validity<'_> {
    fn steady_cut(
        &mut self,
        cut: &SteadyCut<'_>,
        resultant: &mut Resultant,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        let job = Job { stiffness: None, ..cut.job };
        if !job.model.stages().is_empty() && (cut.layer > 0 || job.values != self.first) {
            let needs_survey = job.laws.of_layer(cut.layer).any(|bound| bound.needs_survey);
            let steady =
                needs_survey.then(|| SteadyLoads::new(&job, resultant, cut.layer)).transpose()?;
            warn_further(
                &job,
                cut.layer,
                steady.and_then(|steady| steady.survey).as_deref(),
                warnings,
            );
        }
        Ok(())
    }
}

/// Whether a survey in the first layer draws no warning.
pub fn is_quiet(job: &Job<'_>, survey: &Survey) -> bool {
    let mut warnings = Vec::new();
    of_survey(job, 0, survey, &[], &mut warnings);
    warnings.is_empty()
}

fn of_process(job: &Job<'_>) -> impl Iterator<Item = Warning> {
    job.engagement
        .warnings()
        .into_iter()
        .map(|problem| job.model.warning("process", &job.model.process, problem).by_its_words())
}

/// A helix takes the floor of earlier orbits from its outermost tooth. That floor does not fit a tooth
/// that stands back by much more than the feed, and the volume of the chips then shows it.
fn of_volume(job: &Job<'_>, steady: &SteadyLoads) -> Option<Warning> {
    let ends = job.mesh.edge.elements().iter().flat_map(|element| element.ends);
    let radius = job.offset() + ends.map(|end| end.radius).fold(0.0, f64::max);
    let hole = PI * (radius.powi(2) - job.workpiece.pilot_radius.powi(2)) * job.motion.axial_feed;
    let removal = (0..job.steps()).flat_map(|step| steady.zones(step)).map(|zone| zone.removal);
    let percent = 100.0 * (TAU * removal.sum::<f64>() / job.steps() as f64 / hole - 1.0);
    (percent.abs() > 1.0).then(|| {
        let message = format!(
            "the chips miss the hole's volume by {percent:+.1} %, and the loads by about as much; \
             that comes of a tight corner whose runout is several times the axial feed"
        );
        Warning::new(
            "volume",
            message,
            "allow for that error; a rounder corner or more feed lessens it",
        )
    })
}

fn of_bending(job: &Job<'_>, steady: &SteadyLoads, warnings: &mut Vec<Warning>) {
    if let (Some(path), Some(orbit)) = (&steady.bending, job.motion.orbit)
        && path.greatest() > 0.25 * orbit.offset
    {
        let message = format!(
            "the tool bends by {} µm, over a quarter of the orbit's offset, so its chips are \
             rough estimates",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new("bent_orbit", message, "stiffen the tool or lighten the cut"));
    }
    if let Some(path) = &steady.bending
        && job.motion.uniform
        && path.greatest() > 0.01 * job.mesh.outline.radius
    {
        let message = format!(
            "the drill bends by {} µm; the model lets it, but real margins would lean on the wall",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new(
            "bent_drill",
            message,
            "take the hole's error as an upper bound",
        ));
    }
}

/// Warns where the cut leaves the range of a fit's tests. Gives those quantities, so that none draws two warnings.
fn of_calibration(
    job: &Job<'_>,
    resultant: &mut Resultant,
    steady: &SteadyLoads,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<usize>> {
    let mut said = Vec::new();
    for calibrated in &*job.model.calibrated {
        let figure = |name: &str| {
            job.engagement.figures().into_iter().find(|own| own.0 == name).map(|own| own.1)
        };
        let (value, quantity) = match calibrated.quantity.as_str() {
            Calibrated::CHIP => (Some(thickest_chip(job, resultant, steady)?), Some(CHIP)),
            Calibrated::RAKE => (Some(job.mesh.mean_rake()), None),
            path => {
                let of_process = path
                    .strip_prefix("process.")
                    .and_then(|key| job.values.get(key).or_else(|| figure(key)));
                (
                    of_process.or_else(|| job.model.number(path)),
                    (path == Calibrated::SPEED).then_some(SPEED),
                )
            }
        };
        let all_have = |ability| job.laws.of_layer(0).all(|bound| bound.abilities.has(ability));
        if let Some(warning) = value.and_then(|value| calibrated.warning(value, all_have)) {
            warnings.push(warning);
            said.extend(quantity);
        }
    }
    Ok(said)
}

/// Warns if the user varies a rake that no law reads.
fn of_rake(job: &Job<'_>) -> Option<Warning> {
    let key = job.model.tool.about.overridden.iter().find(|key| key.ends_with("rake"))?;
    (!job.laws.any_has(0, Abilities::READS_RAKE)).then(|| {
        let problem = Problem::at(key, "the law has no rake term, so this rake changes no force")
            .cure("name a `material`, or give the law its rake terms, such as `kc_rake` and `kf_rake`");
        job.model.warning("no_rake_term", &job.model.tool, problem)
    })
}

fn of_survey(
    job: &Job<'_>,
    layer: usize,
    survey: &Survey,
    said: &[usize],
    warnings: &mut Vec<Warning>,
) {
    let share = |load| {
        let names = match (job.motion.axial_feed > 0.0, job.mesh.outline.rotates) {
            (true, _) => ["thrust", "torque"],
            (false, true) => ["feed force", "torque"],
            (false, false) => ["feed force", "cutting force"],
        };
        let (share, which) = survey.share(load);
        (share > MUCH).then(|| format!("{:.0} % of the {}", 100.0 * share, names[which]))
    };
    let mut told: Vec<&str> = Vec::new();
    for own in &survey.flagged {
        let Some(bound) = job.laws.of(layer, own.zone) else { continue };
        let problem = &bound.law.flags()[own.flag].problem;
        // One cause may be spread over several zones.
        let is_alike = |zone: usize, flag: usize| {
            job.laws
                .of(layer, zone)
                .is_some_and(|other| other.law.flags()[flag].problem.cure == problem.cure)
        };
        let alike = survey
            .flagged
            .iter()
            .filter(|other| is_alike(other.zone, other.flag) && other.load != [0.0; 2]);
        let load = alike
            .clone()
            .fold([0.0; 2], |sum, other| [sum[0] + other.load[0], sum[1] + other.load[1]]);
        let cause = problem.cure.as_deref().unwrap_or_default();
        if let Some(share) = share(load).filter(|_| own.load != [0.0; 2] && !told.contains(&cause))
        {
            told.push(cause);
            let zones: Vec<String> =
                alike.map(|other| format!("`{}`", job.mesh.outline.zones[other.zone])).collect();
            let mut problem = problem.clone();
            problem.message =
                format!("for {share}, in {}, {}", zones.join(" and "), problem.message);
            warnings.push(
                job.model.warning("law", &job.model.laws[bound.section], problem).by_its_words(),
            );
        }
    }

    let Some(outside) = share(survey.outside) else { return };
    let mut excursions: Vec<&Excursion> = survey
        .excursions
        .iter()
        .filter(|own| survey.share(own.load).0 > 0.05 && !said.contains(&own.quantity))
        .collect();
    excursions.sort_by(|a, b| survey.share(b.load).0.total_cmp(&survey.share(a.load).0));
    let Some(worst) = excursions.first().map(|worst| &job.model.laws[worst.section].about) else {
        return;
    };
    let (mut kinds, mut parts) = (Vec::new(), Vec::new());
    for excursion in excursions {
        let (kind, (words, unit)) =
            ((excursion.quantity, excursion.is_above), QUANTITIES[excursion.quantity]);
        let Some([least, greatest]) = job.model.laws[excursion.section].about.validity.ranges
            [excursion.quantity]
            .filter(|_| !kinds.contains(&kind))
        else {
            continue;
        };
        kinds.push(kind);
        let [value, least, greatest] = [(excursion.typical(), 2), (least, 3), (greatest, 3)]
            .map(|(x, digits)| significant(x, digits));
        let unit = if unit == "°" { unit.into() } else { format!(" {unit}") };
        parts
            .push(format!("a {words} of about {value}{unit}, against {least} to {greatest}{unit}"));
    }
    let note = worst.validity.note.trim_end_matches('.');
    let note = if note.is_empty() { String::new() } else { format!(". {note}") };
    let cure = match worst.supply {
        Some(_) => "treat the result as an extrapolation, or calibrate with tests that cover it",
        None => "name a `material` in place of the law, or calibrate with tests that cover it",
    };
    let error = Error::input(format!(
        "{outside} comes from where the values of `{}` do not hold: {}{note}",
        worst.path,
        parts.join("; ")
    ));
    warnings.push(
        error
            .at(worst.validity.place.as_ref())
            .cure(cure)
            .into_warning("validity")
            .concerning(format!("{kinds:?}")),
    );
}
