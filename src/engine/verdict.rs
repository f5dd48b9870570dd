//! The worst of a whole hole, against what the machine and the laminate bear.

use cutforce_api::Problem;

use super::hole::Sample;
use super::job::Job;
use crate::data::number::significant;
use crate::data::outcome::Stats;
use crate::data::verdict::{Delamination, MachineLoad};
use crate::io::error::Warning;

/// A margin above this is given as this.
const AMPLE: f64 = 1000.0;

pub struct Verdict {
    /// Of any revolution.
    pub loads: Stats,
    pub machine: Option<MachineLoad>,
    pub delamination: Option<Delamination>,
}

impl Verdict {
    /// None without a sample.
    pub(super) fn of_hole(job: &Job<'_>, samples: &[Sample]) -> Option<Self> {
        let mut verdict =
            Self::of_cuts(samples.iter().map(|sample| (&sample.loads, &sample.machine)))?;
        let peeling = samples.iter().filter_map(|sample| Some((sample.peeling()?, sample.depth)));
        let worst = peeling
            .reduce(|worst, next| if next.0 > worst.0 * (1.0 + 1e-9) { next } else { worst });
        let one_ply =
            job.workpiece.unsupported().and_then(|laminate| laminate.critical_thrust(0.0));
        verdict.delamination = worst.zip(one_ply).map(|((share, depth_mm), critical_thrust_n)| {
            Delamination { critical_thrust_n, margin: 1.0 / share.max(1.0 / AMPLE), depth_mm }
        });
        Some(verdict)
    }

    pub(super) fn of_cuts<'a>(
        mut cuts: impl Iterator<Item = (&'a Stats, &'a MachineLoad)>,
    ) -> Option<Self> {
        let (mut loads, mut machine) =
            cuts.next().map(|(loads, machine)| (*loads, machine.clone()))?;
        for (more, shares) in cuts {
            loads = loads.worse(more);
            machine
                .0
                .iter_mut()
                .zip(&shares.0)
                .for_each(|(most, share)| most.1 = most.1.max(share.1));
        }
        Some(Self {
            loads,
            machine: (!machine.0.is_empty()).then_some(machine),
            delamination: None,
        })
    }

    /// The number at a path under `machine.load` or `hole.delamination`.
    pub fn find(&self, path: &str) -> Option<f64> {
        match path.rsplit_once('.')? {
            ("machine.load", key) => self
                .machine
                .as_ref()?
                .0
                .iter()
                .find(|(known, _)| *known == key)
                .map(|&(_, share)| share),
            ("hole.delamination", key) => serde_json::json!(self.delamination?)[key].as_f64(),
            _ => None,
        }
    }

    pub(super) fn warnings(&self, job: &Job<'_>) -> Vec<Warning> {
        let (model, mut warnings) = (job.model, Vec::new());
        if let Some(load) = self.machine.as_ref().filter(|load| !load.fits()) {
            let over = load.0.iter().filter(|(_, share)| *share > 1.0);
            let over: Vec<String> = over
                .map(|(key, share)| {
                    format!("{} % of its {}", significant(100.0 * share, 4), key.replace('_', " "))
                })
                .collect();
            let problem = Problem::at(
                load.binding().0,
                format!("the machine cannot do it: the cut takes {}", over.join(" and ")),
            );
            let cure = if job.motion.axial_feed > 0.0 {
                "lower the feed or the speed; `plan` finds the fastest that fit"
            } else {
                "lighten the cut, or lower the speed"
            };
            warnings.push(model.locate(&model.machine, problem.cure(cure)).into_warning("machine"));
        }
        if let Some(Delamination { critical_thrust_n, margin, depth_mm }) =
            self.delamination.filter(|check| check.margin < 1.0 - 1e-5)
        {
            let [critical, times, depth] =
                [critical_thrust_n, 1.0 / margin, depth_mm].map(|x| significant(x, 3));
            let message = format!(
                "it may delaminate: at a depth of {depth} mm the thrust is {times} times what the plies beneath bear, and the last bears {critical} N"
            );
            let problem = Problem::at("laminate", message)
                .cure("lower the feed before the exit, as `plan` does, or put a layer beneath");
            warnings.push(
                model
                    .locate(model.layers.last().unwrap_or(&model.workpiece), problem)
                    .into_warning("delamination"),
            );
        }
        warnings
    }
}
