//! Whether a result rests on more than the model can carry.

use std::f64::consts::{PI, TAU};

use cutforce_api::Problem;

use super::distribution::thickest_chip;
use super::job::Job;
use super::resultant::Resultant;
use super::steady::Revolution;
use super::survey::{Excursion, Survey};
use crate::data::number::{short, significant};
use crate::io::error::{Error, Result, Warning};
use crate::model::calibrated::Calibrated;
use crate::model::validity::{CHIP, QUANTITIES, SPEED};

/// Every drill's center lies outside some range, so a smaller share of the load draws no warning.
const MUCH: f64 = 0.25;

/// Of the steady cut in the first layer.
pub fn warn(
    job: &Job<'_>,
    resultant: &mut Resultant,
    revolution: &Revolution,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    warnings.extend(of_process(job));
    if revolution.path.is_some() {
        of_bending(job, revolution, warnings);
    }
    if job.checks_volume() {
        warnings.extend(of_volume(job, revolution));
    }
    let said = of_calibration(job, resultant, revolution, warnings)?;
    warnings.extend(of_rake(job));
    if let Some(survey) = &revolution.survey {
        of_survey(job, 0, survey, &said, warnings);
    }
    Ok(())
}

/// Of a later layer or stage, unless the like has been said.
pub fn warn_further(
    job: &Job<'_>,
    layer: usize,
    revolution: &Revolution,
    warnings: &mut Vec<Warning>,
) {
    let mut own: Vec<Warning> = of_process(job).collect();
    revolution.survey.iter().for_each(|survey| of_survey(job, layer, survey, &[], &mut own));
    warn_once(own, warnings);
}

/// Adds those of `fresh` whose like has not been said.
pub fn warn_once(fresh: impl IntoIterator<Item = Warning>, warnings: &mut Vec<Warning>) {
    for warning in fresh {
        if !warnings.iter().any(|said| said.sort() == warning.sort()) {
            warnings.push(warning);
        }
    }
}

/// Whether a survey in the first layer draws no warning.
pub fn is_quiet(job: &Job<'_>, survey: &Survey) -> bool {
    let mut warnings = Vec::new();
    of_survey(job, 0, survey, &[], &mut warnings);
    warnings.is_empty()
}

fn of_process(job: &Job<'_>) -> impl Iterator<Item = Warning> {
    job.engagement.warnings().into_iter().map(|problem| {
        job.model.locate(&job.model.process, problem).into_warning("process").by_its_words()
    })
}

/// The floor of earlier orbits is that of the outermost tooth, and fits the others only as long as
/// they stand back by little against the feed.
fn of_volume(job: &Job<'_>, revolution: &Revolution) -> Option<Warning> {
    let ends = job.mesh.edge.elements().iter().flat_map(|element| element.ends);
    let radius = job.offset() + ends.map(|end| end.radius).fold(0.0, f64::max);
    let hole = PI * (radius.powi(2) - job.workpiece.pilot_radius.powi(2)) * job.motion.axial_feed;
    let removal = (0..job.steps()).flat_map(|step| revolution.zones(step)).map(|zone| zone.removal);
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

fn of_bending(job: &Job<'_>, revolution: &Revolution, warnings: &mut Vec<Warning>) {
    if let (Some(path), Some(orbit)) = (&revolution.path, job.motion.orbit)
        && path.greatest() > 0.25 * orbit.offset
    {
        let message = format!(
            "the tool bends by {} µm, over a quarter of the orbit's offset, so its chips are \
             rough estimates",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new("bent_orbit", message, "stiffen the tool or lighten the cut"));
    }
    if let Some(path) = &revolution.path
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

/// Of conditions that the tests behind a fit did not have. Gives the quantities of validity that it has spoken of.
fn of_calibration(
    job: &Job<'_>,
    resultant: &mut Resultant,
    revolution: &Revolution,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<usize>> {
    let mut said = Vec::new();
    for Calibrated { quantity, range: [low, high], place } in &*job.model.calibrated {
        let figure = |name: &str| {
            job.engagement
                .figures()
                .into_iter()
                .find(|figure| figure.0 == name)
                .map(|figure| figure.1)
        };
        let size = low.abs().max(high.abs());
        let (value, slack) = match quantity.as_str() {
            // The slack allows for a finer or coarser edge than the fit had.
            Calibrated::CHIP => (Some(thickest_chip(job, resultant, revolution)?), 0.02 * size),
            Calibrated::RAKE => (Some(job.mesh.mean_rake()), 1.5),
            path => (
                match path.strip_prefix("process.") {
                    Some(key) => job
                        .values
                        .get(key)
                        .or_else(|| figure(key))
                        .or_else(|| job.model.number(path)),
                    None => job.model.number(path),
                },
                1e-4 * size,
            ),
        };
        let Some(value) = value.filter(|value| !(low - slack..=high + slack).contains(value))
        else {
            continue;
        };
        let range = if low == high {
            format!("only {}", short(*low))
        } else {
            format!("{} to {}", short(*low), short(*high))
        };
        let error = if quantity == Calibrated::RAKE {
            let blind = job.laws.of_layer(0).map(|bound| job.laws.ignores_rake(bound.section));
            let what = match blind.fold([false; 2], |any, own| [any[0] || own[0], any[1] || own[1]])
            {
                [false, false] => continue,
                [true, false] => "cutting force",
                [false, true] => "feed force",
                [true, true] => "forces",
            };
            Error::input(format!("the edge's mean rake is {value:.1}°, where the tests had {range}; the fitted law has no rake term in its {what}, so it ignores the change of rake, helix or thinning"))
                .cure("fit a law with a rake term, such as that of a `material`, or test this tool")
        } else {
            said.extend(
                [(Calibrated::CHIP, CHIP), (Calibrated::SPEED, SPEED)]
                    .iter()
                    .find(|(name, _)| name == quantity)
                    .map(|(_, own)| own),
            );
            Error::input(format!(
                "`{quantity}` is {}, outside the calibrated range: the tests had {range}",
                short(value)
            ))
            .cure("treat the result as an extrapolation, or add tests that cover it")
        };
        warnings.push(error.at(place.as_ref()).into_warning("calibrated_range"));
    }
    Ok(said)
}

/// Of a rake that is overridden or studied, though no law looks at it.
fn of_rake(job: &Job<'_>) -> Option<Warning> {
    let key = job.model.tool.about.overridden.iter().find(|key| key.ends_with("rake"))?;
    job.laws.of_layer(0).all(|bound| job.laws.ignores_rake(bound.section) == [true; 2]).then(|| {
        let problem = Problem::at(key, "the law has no rake term, so this rake changes no force")
            .cure("name a `material`, or give a law such as `kienzle` its `kc_rake` and `kf_rake`");
        job.model.locate(&job.model.tool, problem).into_warning("no_rake_term")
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
    for strain in &survey.strains {
        let Some(bound) = job.laws.of(layer, strain.zone) else { continue };
        let problem = &bound.law.flags()[strain.flag].problem;
        // One cause may be spread over several zones.
        let is_alike = |zone: usize, flag: usize| {
            job.laws
                .of(layer, zone)
                .is_some_and(|other| other.law.flags()[flag].problem.cure == problem.cure)
        };
        let alike = survey
            .strains
            .iter()
            .filter(|other| is_alike(other.zone, other.flag) && other.load != [0.0; 2]);
        let load = alike
            .clone()
            .fold([0.0; 2], |sum, other| [sum[0] + other.load[0], sum[1] + other.load[1]]);
        let cause = problem.cure.as_deref().unwrap_or_default();
        if let Some(share) =
            share(load).filter(|_| strain.load != [0.0; 2] && !told.contains(&cause))
        {
            told.push(cause);
            let zones: Vec<String> =
                alike.map(|other| format!("`{}`", job.mesh.outline.zones[other.zone])).collect();
            let mut problem = problem.clone();
            problem.message =
                format!("for {share}, in {}, {}", zones.join(" and "), problem.message);
            warnings.push(
                job.model
                    .locate(&job.model.laws[bound.section], problem)
                    .into_warning("law")
                    .by_its_words(),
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
    let note = if worst.validity.note.is_empty() {
        String::new()
    } else {
        format!(". {}", worst.validity.note.trim_end_matches('.'))
    };
    let cure = match worst.supply {
        Some(_) => "treat the result as an extrapolation, or calibrate with tests that cover it",
        None => "name a `material` in place of the law, or calibrate with tests that cover it",
    };
    let error = Error::input(format!(
        "{outside} comes from where the values of `{}` do not hold: {}{note}",
        worst.path,
        parts.join("; ")
    ));
    warnings.push(error.at(worst.validity.place.as_ref()).cure(cure).into_warning("validity"));
}
