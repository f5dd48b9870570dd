//! Whether a cut chatters, and what its vibration comes to. The least stable layer or stage counts.

use cutforce_api::{Abilities, Problem, Rate, Value, Values};

use super::Slowdown;
use crate::data::number::significant;
use crate::data::results::checks::CHATTER;
use crate::data::results::vibration::{GROWTH, Stability, Vibration, is_stable};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::heading;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::path::{CuttingData, Process, SteadyCut, ToolPath, with_jobs};
use crate::engine::vibration::{Forced, Recorded, Slopes, Structure, System, resting, transient};
use crate::io::error::{Error, Result, Warning};

/// How much of the vibration is worked out. Each entry includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    #[default]
    None,
    Stability,
    /// The forced motion too.
    Figures,
    /// A better speed too, if it chatters.
    Advice,
    /// So many revolutions in time too, and whether their loads are kept.
    Transient(usize, bool),
}

/// The linear vibration of one steady cut.
pub struct Judged<'a> {
    cut: SteadyCut<'a>,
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

/// An orbit turns slowly against the machine's modes, so it has a system at each of four places.
fn systems_of(
    cut: &SteadyCut<'_>,
    resultant: &mut Resultant,
    structure: &Structure,
) -> Result<(Slopes, Vec<System>)> {
    let (job, slopes) = (&cut.job, Slopes::new(&cut.job, resultant, cut.layer)?);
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
}

/// The systems of all steady cuts, and whether their gains change with the spindle's speed.
pub fn systems(
    path: &ToolPath<'_>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<System>, bool)> {
    let structure = structure(&path.steady_cuts[0].job, warnings)?;
    let (mut systems, mut depend_on_speed) = (Vec::new(), false);
    for cut in &path.steady_cuts {
        systems.extend(systems_of(cut, resultant, &structure)?.1);
        depend_on_speed |= cut.job.laws.any_has(cut.layer, Abilities::READS_SPEED)
            || CuttingData::of(&cut.job).stated().any(|(key, _)| key.rate == Some(Rate::FeedRate));
    }
    Ok((systems, depend_on_speed))
}

/// Judges all steady cuts.
pub fn judge<'a>(
    path: &ToolPath<'a>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Judged<'a>>> {
    let structure = structure(&path.steady_cuts[0].job, warnings)?;
    path.steady_cuts.iter().map(|&cut| Judged::new(cut, resultant, &structure)).collect()
}

impl<'a> Judged<'a> {
    fn new(cut: SteadyCut<'a>, resultant: &mut Resultant, structure: &Structure) -> Result<Self> {
        let (slopes, systems) = systems_of(&cut, resultant, structure)?;
        let each =
            systems.into_iter().map(|system| Ok((system.stability(system.spindle_speed)?, system)));
        let each = each
            .collect::<Result<Vec<_>>>()
            .map_err(|error: Error| error.at(cut.job.model.place("process")))?;
        let (stability, system) = least_stable(each, |each| each.0)?;
        Ok(Self { cut, slopes, system, stability })
    }

    /// The first of `speeds` at which the growth is below `wanted`. Speeds are screened with this cut's
    /// gains, and the first few that pass are tried with the process's `values` at that speed.
    fn first_stable(
        &self,
        resultant: &mut Resultant,
        speeds: impl Iterator<Item = f64>,
        wanted: f64,
        values: impl Fn(f64) -> Result<Values>,
    ) -> Option<f64> {
        let mut is_stable_at = |rpm: f64| {
            with_jobs(&self.cut.job, &[&values(rpm)?], |jobs| {
                let own = Judged::new(
                    SteadyCut { job: jobs[0], ..self.cut },
                    resultant,
                    &self.system.structure,
                )?;
                Ok((own.system.spindle_speed / rpm - 1.0).abs() < 1e-9
                    && own.stability.growth < wanted)
            })
        };
        let promising = speeds
            .filter(|&rpm| self.system.margins(rpm).is_ok_and(|margins| margins.growth < wanted));
        promising.take(6).find(|&rpm| is_stable_at(rpm).unwrap_or(false))
    }

    /// If its growth is over `most`.
    pub fn slowdown(&self, resultant: &mut Resultant, most: f64) -> Option<Slowdown> {
        let (own, data) = (self.system.spindle_speed, CuttingData::of(&self.cut.job));
        (self.stability.growth > most).then(|| {
            let slowed = |rpm: f64| Ok(data.scaled(1.0, rpm / own).values);
            let slower =
                self.first_stable(resultant, speeds(&self.system, -1.0, 140), 0.98 * most, slowed);
            Slowdown { depth: self.cut.depth, share: slower.map(|rpm| rpm / own), cause: CHATTER }
        })
    }

    /// The most stable speed nearby that the machine has.
    fn better_speed(&self, resultant: &mut Resultant) -> Option<f64> {
        let (job, system) = (&self.cut.job, &self.system);
        let top = job.model.machine.values.get("spindle_speed").unwrap_or(f64::INFINITY);
        let nearby =
            speeds(system, 1.0, 40).chain(speeds(system, -1.0, 40)).filter(|&rpm| rpm <= top);
        let cost = |rpm: f64| {
            let distance = (rpm / system.spindle_speed).ln().abs();
            Some((system.margins(rpm).ok()?.growth + 0.5 * distance, rpm))
        };
        let mut ranked: Vec<(f64, f64)> = nearby.filter_map(cost).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.first_stable(resultant, ranked.into_iter().map(|(_, rpm)| rpm), 1.0, |rpm| {
            let change = Values(vec![("spindle_speed".into(), Value::Number(rpm))]);
            Process::of(job).changed(job.values, &change, "process")
        })
    }

    /// `better` is None if no better speed was sought.
    fn warning(&self, better: Option<Option<f64>>) -> Warning {
        let model = self.cut.job.model;
        let layer =
            (model.layers.len() > 1).then(|| format!(" in `{}`", model.layer_name(self.cut.layer)));
        let [rpm, frequency] =
            [self.system.spindle_speed, self.stability.frequency_hz].map(|x| significant(x, 4));
        let message = format!(
            "the cut chatters{} at {rpm} rpm: a vibration of {frequency} Hz grows {} times in each revolution, so the steady loads do not hold",
            layer.unwrap_or_default(),
            significant(self.stability.growth, 3)
        );
        let cure = match better {
            Some(Some(rpm)) => format!("run at {rpm} rpm, where it is stable; `cutforce lobes` shows all speeds"),
            Some(None) => "no speed nearby is stable: lighten the cut or stiffen the tool, as far as `cutforce lobes` shows".into(),
            None => format!("take a cut whose `{GROWTH}` is below 1; `cutforce lobes` shows which"),
        };
        model.warning(CHATTER, &model.process, Problem::new(message).cure(cure))
    }
}

fn least_stable<T>(all: Vec<T>, of: impl Fn(&T) -> Stability) -> Result<T> {
    all.into_iter()
        .max_by(|a, b| of(a).growth.total_cmp(&of(b).growth))
        .ok_or(Error::failed("nothing is cut"))
}

/// Whole speeds that lead away from a system's own, in steps fine enough to meet its lobes. `side` is 1
/// for faster ones and −1 for slower ones.
fn speeds(system: &System, side: f64, count: u8) -> impl Iterator<Item = f64> + use<> {
    let (rpm, waves) = (system.spindle_speed, system.waves(system.spindle_speed));
    let step = side * (0.1 / waves).min(0.01);
    (1..=if waves < 500.0 { count } else { 0 })
        .map(move |index| (rpm * (1.0 + step).powi(index.into())).round().max(1.0))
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

/// The vibration of the least stable of `cuts`, and its motion in time if `detail` asks for that.
pub fn examine(
    cuts: Vec<Judged<'_>>,
    detail: Detail,
    warns_of_chatter: bool,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<(Vibration, Option<Recorded>)> {
    let worst = least_stable(cuts, |cut| cut.stability)?;
    let Judged { cut, slopes, system, stability } = &worst;
    let is_stable = is_stable(stability.growth);
    let better = (!is_stable && detail >= Detail::Advice).then(|| worst.better_speed(resultant));
    if !is_stable && warns_of_chatter {
        warnings.push(worst.warning(better));
    } else if is_stable && stability.growth > 0.1 && system.rests(system.spindle_speed) {
        warnings.push(resting(system.spindle_speed));
    }
    let forced = (detail >= Detail::Figures).then(|| Forced::new(system, slopes, is_stable));
    if let Some(forced) = forced.as_ref().filter(|_| is_stable) {
        warnings.extend(of_changed_chips(forced.change_of_chips(slopes)));
    }
    let mut recorded = None;
    if let Detail::Transient(revolutions, keeps_loads) = detail {
        let own = recorded.insert(transient::run(
            &cut.job,
            resultant,
            cut.layer,
            system,
            revolutions,
            keeps_loads,
        )?);
        if own.has_run_away {
            let message = format!(
                "the vibration outgrows the tool, and the transient stops in revolution {}",
                own.summary.revolutions
            );
            let cure = "check the stiffness and its unit, or lighten the cut";
            warnings.push(Warning::new("runaway", message, cure));
        }
    }
    let vibration = Vibration {
        stability: *stability,
        better_speed_rpm: better.flatten(),
        peak_to_peak: forced.as_ref().map(Forced::peak_to_peak),
        surface_error: forced.and_then(|forced| forced.surface_error(&cut.job)),
        transient: recorded.as_ref().map(|recorded| recorded.summary),
    };
    Ok((vibration, recorded))
}
