//! What a model's vibration comes to. Of its layers and stages, the least stable counts.

use cutforce_api::{Problem, Value, Values};

use super::forced::Forced;
use super::slopes::Slopes;
use super::structure::Structure;
use super::system::{System, resting};
use super::transient::{self, Recorded};
use crate::data::number::significant;
use crate::data::vibration::{Stability, Vibration, is_stable};
use crate::engine::cuts::{Cut, Excess, cuts};
use crate::engine::job::Job;
use crate::engine::loads::heading;
use crate::engine::pace::Process;
use crate::engine::resultant::Resultant;
use crate::io::error::{Error, Result, Warning};

/// How much of the vibration an outcome has.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Detail {
    None,
    /// Without a warning of chatter, or a better speed.
    Figures,
    #[default]
    Advice,
    /// Also so many revolutions in time, and whether their loads are kept.
    Transient(usize, bool),
}

pub struct Examined {
    pub vibration: Vibration,
    pub recorded: Option<Recorded>,
}

/// A cut, worked out.
struct Judged {
    slopes: Slopes,
    system: System,
    stability: Stability,
}

fn structure(job: &Job<'_>, warnings: &mut Vec<Warning>) -> Result<Structure> {
    if job.model.dynamics.is_rigid() {
        return Err(Error::input("the model has no `dynamics`, so its tool does not vibrate")
            .cure("add modes or a hammer test's file; `cutforce describe dynamics` shows how"));
    }
    if job.motion.spindle_speed <= 0.0 {
        let problem = Problem::new("chatter depends on the spindle's speed, which is not known")
            .cure("add the workpiece's `diameter`");
        return Err(job.model.locate(&job.model.process, problem));
    }
    Structure::new(job, warnings)
}

impl Cut {
    /// An orbit turns slowly against the machine's modes, and is held at four places.
    fn systems(
        &self,
        job: &Job<'_>,
        resultant: &mut Resultant,
        structure: &Structure,
    ) -> Result<(Slopes, Vec<System>)> {
        self.with_job(job, |job| {
            let slopes = Slopes::new(job, resultant, self.layer)?;
            let stands = structure
                .shapes
                .iter()
                .any(|shape| !shape.turns_with_tool && shape.direction.z.abs() < 1.0);
            let places = if job.motion.orbit.is_some() && stands { 4 } else { 1 };
            let turns = (job.turns_per_step() * job.steps() as f64).abs();
            let system = |place: u8| {
                System::new(
                    structure,
                    &slopes,
                    heading(f64::from(place) / 8.0),
                    turns,
                    job.motion.spindle_speed,
                )
            };
            let systems = (0..places).map(system).collect();
            Ok((slopes, systems))
        })
    }

    fn judge(
        &self,
        job: &Job<'_>,
        resultant: &mut Resultant,
        structure: &Structure,
    ) -> Result<Judged> {
        let (slopes, systems) = self.systems(job, resultant, structure)?;
        let each =
            systems.into_iter().map(|system| Ok((system.stability(system.spindle_speed)?, system)));
        let each = each
            .collect::<Result<Vec<_>>>()
            .map_err(|error: Error| error.at(job.model.place("process")))?;
        let (stability, system) = least_stable(each, |each| each.0)?;
        Ok(Judged { slopes, system, stability })
    }

    /// The first of `speeds` that promises a growth below `wanted` with the gains of `system`, and
    /// keeps that promise in the cut that `at` makes of it.
    fn first_stable(
        job: &Job<'_>,
        resultant: &mut Resultant,
        system: &System,
        speeds: impl Iterator<Item = f64>,
        wanted: f64,
        at: impl Fn(f64) -> Result<Self>,
    ) -> Option<f64> {
        let promising =
            speeds.filter(|&rpm| system.margins(rpm).is_ok_and(|margins| margins.growth < wanted));
        promising.take(6).find(|&rpm| {
            let judged = at(rpm).and_then(|cut| cut.judge(job, resultant, &system.structure));
            judged.is_ok_and(|judged| {
                (judged.system.spindle_speed / rpm - 1.0).abs() < 1e-9
                    && judged.stability.growth < wanted
            })
        })
    }
}

fn least_stable<T>(all: Vec<T>, of: impl Fn(&T) -> Stability) -> Result<T> {
    all.into_iter()
        .max_by(|a, b| of(a).growth.total_cmp(&of(b).growth))
        .ok_or(Error::failed("nothing is cut"))
}

/// Whole speeds ever further from a system's, `side` up or down, fine enough to meet its lobes.
fn speeds(system: &System, side: f64, count: u8) -> impl Iterator<Item = f64> + use<> {
    let (rpm, waves) = (system.spindle_speed, system.waves(system.spindle_speed));
    let step = side * (0.1 / waves).min(0.01);
    (1..=if waves < 500.0 { count } else { 0 })
        .map(move |index| (rpm * (1.0 + step).powi(index.into())).round().max(1.0))
}

fn worst(
    job: &Job<'_>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<(Cut, Judged)> {
    let structure = structure(job, warnings)?;
    let each = cuts(job)?
        .into_iter()
        .map(|cut| cut.judge(job, resultant, &structure).map(|judged| (cut, judged)));
    least_stable(each.collect::<Result<_>>()?, |each| each.1.stability)
}

pub fn stability(
    job: &Job<'_>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<Stability> {
    Ok(worst(job, resultant, warnings)?.1.stability)
}

/// Of all cuts.
pub fn systems(
    job: &Job<'_>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<System>> {
    let structure = structure(job, warnings)?;
    let each = cuts(job)?
        .iter()
        .map(|cut| Ok(cut.systems(job, resultant, &structure)?.1))
        .collect::<Result<Vec<_>>>()?;
    Ok(each.concat())
}

/// Where a hole's growth is over `most`.
pub fn chatter(job: &Job<'_>, resultant: &mut Resultant, most: f64) -> Result<Vec<Excess>> {
    let (structure, mut found) = (structure(job, &mut Vec::new())?, Vec::new());
    for cut in cuts(job)? {
        let Judged { system, stability, .. } = cut.judge(job, resultant, &structure)?;
        if stability.growth > most {
            let slowed = |rpm: f64| Ok(cut.slowed(job, rpm / system.spindle_speed));
            let slower = Cut::first_stable(
                job,
                resultant,
                &system,
                speeds(&system, -1.0, 140),
                0.98 * most,
                slowed,
            );
            found.push(cut.excess("chatter", slower.map(|rpm| rpm / system.spindle_speed)));
        }
    }
    Ok(found)
}

/// The most stable speed nearby that the machine has.
fn better_speed(
    job: &Job<'_>,
    resultant: &mut Resultant,
    cut: &Cut,
    system: &System,
) -> Option<f64> {
    let top = job.model.machine.values.get("spindle_speed").unwrap_or(f64::INFINITY);
    let nearby = speeds(system, 1.0, 40).chain(speeds(system, -1.0, 40)).filter(|&rpm| rpm <= top);
    let cost = |rpm: f64| {
        Some((
            system.margins(rpm).ok()?.growth + 0.5 * (rpm / system.spindle_speed).ln().abs(),
            rpm,
        ))
    };
    let mut ranked: Vec<(f64, f64)> = nearby.filter_map(cost).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let at = |rpm: f64| {
        let change = Values(vec![("spindle_speed".into(), Value::Number(rpm))]);
        Ok(Cut { values: Process::of(job).changed(&cut.values, &change, "process")?, ..*cut })
    };
    Cut::first_stable(job, resultant, system, ranked.into_iter().map(|(_, rpm)| rpm), 1.0, at)
}

fn warning(job: &Job<'_>, cut: &Cut, judged: &Judged, better: Option<f64>) -> Warning {
    let layer = if job.model.layers.len() > 1 {
        format!(" in `{}`", job.model.layer_name(cut.layer))
    } else {
        String::new()
    };
    let [rpm, frequency] =
        [judged.system.spindle_speed, judged.stability.frequency_hz].map(|x| significant(x, 4));
    let message = format!(
        "the cut chatters{layer} at {rpm} rpm: a vibration of {frequency} Hz grows {} times in each revolution, so the steady loads do not hold",
        significant(judged.stability.growth, 3)
    );
    let cure = match better {
        Some(rpm) => format!("run at {rpm} rpm, where it is stable; `cutforce lobes` shows all speeds"),
        None => "no speed nearby is stable: lighten the cut or stiffen the tool, as far as `cutforce lobes` shows".into(),
    };
    job.model.locate(&job.model.process, Problem::new(message).cure(cure)).into_warning("chatter")
}

fn of_changed_chips(share: f64) -> Option<Warning> {
    (share > 0.2).then(|| {
        let message = format!(
            "the tool's steady motion changes the chips by {:.0} %, but stability and loads are \
             those of a rigid tool's chips",
            100.0 * share
        );
        Warning::new(
            "changed_chips",
            message,
            "check the cut with `simulate --transient`, or stiffen the tool",
        )
    })
}

/// None for a rigid tool, unless a transient is asked of it.
pub fn examine(
    job: &Job<'_>,
    resultant: &mut Resultant,
    detail: Detail,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Examined>> {
    let wanted = if let Detail::Transient(revolutions, keeps_loads) = detail {
        Some((revolutions, keeps_loads))
    } else {
        None
    };
    if detail == Detail::None || (job.model.dynamics.is_rigid() && wanted.is_none()) {
        return Ok(None);
    }
    let (cut, judged) = worst(job, resultant, warnings)?;
    let is_stable = is_stable(judged.stability.growth);
    let mut better_speed_rpm = None;
    if !is_stable && detail != Detail::Figures {
        better_speed_rpm = better_speed(job, resultant, &cut, &judged.system);
        warnings.push(warning(job, &cut, &judged, better_speed_rpm));
    }
    let rpm = judged.system.spindle_speed;
    warnings.extend(
        (is_stable && judged.stability.growth > 0.1 && judged.system.rests(rpm))
            .then(|| resting(rpm)),
    );
    let forced = Forced::new(&judged.system, &judged.slopes, is_stable);
    if is_stable {
        warnings.extend(of_changed_chips(forced.change_of_chips(&judged.slopes)));
    }
    cut.with_job(job, |job| {
        let run = |(revolutions, keeps_loads)| {
            transient::run(job, resultant, cut.layer, &judged.system, revolutions, keeps_loads)
        };
        let recorded = wanted.map(run).transpose()?;
        if let Some(Recorded { summary, .. }) =
            recorded.as_ref().filter(|recorded| recorded.has_run_away)
        {
            let message = format!(
                "the vibration outgrows the tool, and the transient stops in revolution {}",
                summary.revolutions
            );
            warnings.push(Warning::new(
                "runaway",
                message,
                "check the stiffness and its unit, or lighten the cut",
            ));
        }
        let vibration = Vibration {
            stability: judged.stability,
            better_speed_rpm,
            peak_to_peak: forced.peak_to_peak(),
            surface_error: forced.surface_error(job),
            transient: recorded.as_ref().map(|recorded| recorded.summary),
        };
        Ok(Some(Examined { vibration, recorded }))
    })
}
