//! The worst loads of a run, against what the machine and the laminate bear.

use std::collections::VecDeque;
use std::ops::Range;

use cutforce_api::Problem;

use crate::data::number::significant;
use crate::data::results::checks::{Check, Checks, DELAMINATION, Delamination, is_over};
use crate::data::results::loads::{Outputs, Stats};
use crate::data::results::outcome::{ExpectedError, Peaks};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::Loads;
use crate::engine::path::Contact;
use crate::engine::run::{Revolution, SteadyLoads, Watcher};
use crate::engine::stock::Site;
use crate::io::error::{Result, Warning};
use crate::model::parts::machine;

/// A margin against delamination above this is given as this.
const AMPLE: f64 = 1000.0;

/// One revolution, with the checks that its loads decide.
pub struct Sample {
    /// Of the tip; 0 in a steady cut.
    pub depth: f64,
    /// The place of the stage whose feed makes its chips.
    pub stage: usize,
    pub loads: Stats,
    /// Empty unless they were asked for.
    pub zones: Vec<Stats>,
    pub checks: Vec<Check>,
}

/// Collects the samples of a run.
pub struct Sampler {
    pub samples: Vec<Sample>,
    has_zones: bool,
    /// For each layer.
    errors: Vec<Option<ExpectedError>>,
    /// The last revolution of the segment, step by step: of the tool, and then of each zone.
    recent: Vec<VecDeque<Outputs>>,
}

impl Sampler {
    pub fn new(job: &Job<'_>, has_zones: bool) -> Self {
        let errors = (0..job.laws.layers()).map(|layer| job.work(layer)?.error).collect();
        let recent =
            vec![VecDeque::new(); 1 + if has_zones { job.mesh.zone_names().count() } else { 0 }];
        Self { samples: Vec::new(), has_zones, errors, recent }
    }

    /// The greatest expected error of some layers' materials.
    fn error(&self, layers: Range<usize>) -> Option<&ExpectedError> {
        self.errors[layers].iter().flatten().max_by(|a, b| a.feed.total_cmp(&b.feed))
    }

    fn machine(&self, job: &Job<'_>, layers: Range<usize>, loads: &Stats) -> Result<Vec<Check>> {
        machine::checks(
            &job.model.machine.values,
            job.motion.spindle_speed,
            loads,
            self.error(layers),
        )
        .map_err(|problem| job.model.locate(&job.model.machine, problem))
    }

    /// Takes the steady cut in a layer, where there is no hole to run.
    pub fn add_steady(&mut self, job: &Job<'_>, layer: usize, steady: &SteadyLoads) -> Result<()> {
        let loads = steady.total_stats(job, job.motion.frame);
        let zones =
            (1..self.recent.len()).map(|next| steady.zone_stats(job, job.motion.frame, next - 1));
        let checks = self.machine(job, layer..layer + 1, &loads)?;
        self.samples.push(Sample { depth: 0.0, stage: 0, loads, zones: zones.collect(), checks });
        Ok(())
    }

    /// None without a sample.
    pub fn peaks(&self, is_hole: bool, is_varied: bool) -> Option<Peaks> {
        let Sample { loads: total, zones, .. } = self.samples.first()?;
        let mut peaks = Peaks {
            total: *total,
            zones: zones.clone(),
            worst_zones: zones.clone(),
            is_hole,
            is_varied,
        };
        for sample in &self.samples[1..] {
            let total = peaks.total.worse(&sample.loads);
            for (zone, next) in sample.zones.iter().enumerate() {
                peaks.zones[zone] = peaks.zones[zone].following(next, &peaks.total, &total);
                peaks.worst_zones[zone] = peaks.worst_zones[zone].worse(next);
            }
            peaks.total = total;
        }
        Some(peaks)
    }
}

impl Watcher for Sampler {
    fn revolution(&mut self, site: &Site<'_>, revolution: &Revolution) -> Result<()> {
        let (job, steps) = (&site.segment.job, &revolution.steps);
        if revolution.is_repeat {
            return Ok(());
        }
        if site.held.is_some() || steps.start == site.segment.steps.start {
            self.recent.iter_mut().for_each(VecDeque::clear);
        }
        let (mut count, mut peeling) = (0, Checks::default());
        for (step, zones, _) in revolution.iter() {
            let change = job.change_of_frame(job.cut_frame(), job.motion.frame, step as f64);
            let (edges, total) = (zones.iter().copied(), job.total(zones.iter().copied()));
            let margin =
                self.has_zones.then(|| job.margin(&edges.clone().sum::<Loads>())).flatten();
            for (recent, loads) in
                self.recent.iter_mut().zip([total].into_iter().chain(edges).chain(margin))
            {
                recent.push_back(job.outputs(&loads, change));
            }
            let depth = site.depth(step);
            let critical = critical_thrust(job, &site.plates.path.contact, depth);
            peeling.extend(
                critical.map(|critical| {
                    Check::new(DELAMINATION, total.thrust, critical).at_depth(depth)
                }),
            );
            count += 1;
        }
        // The mean of a last part of a revolution is made up with the steps before it.
        let mut stats = self.recent.iter_mut().map(|recent| {
            recent.drain(..recent.len().saturating_sub(job.steps()));
            let over =
                |first: usize| Stats::over(recent[first], recent.range(first + 1..).copied());
            let own = over(recent.len() - count);
            if count < recent.len() { Stats { mean: over(0).mean, ..own } } else { own }
        });
        let Some(loads) = stats.next() else { return Ok(()) };
        let (zones, layers) = (stats.collect(), site.layers(job, steps));
        let percent = self.error(layers.clone()).map_or(0.0, |error| error.feed);
        let mut checks = self.machine(job, layers, &loads)?;
        checks.extend(peeling.0.into_iter().map(|check| check.with_error(percent)));
        let (depth, stage) =
            (site.depth(steps.start.midpoint(steps.end)), site.cause(steps.start).stage);
        self.samples.push(Sample { depth, stage, loads, zones, checks });
        Ok(())
    }
}

/// The thrust at which the plies come away under the lowest band of the edge that is still in the laminate.
fn critical_thrust(job: &Job<'_>, contact: &Contact, depth: f64) -> Option<f64> {
    let (workpiece, laminate) = (job.workpiece, job.workpiece.unsupported()?);
    let [low, _] = contact.bands.iter().find(|[_, high]| depth - high <= workpiece.thickness())?;
    let is_in = depth - low >= workpiece.top(workpiece.bottoms.len() - 1);
    laminate.critical_thrust(workpiece.thickness() - (depth - low)).filter(|_| is_in)
}

pub fn delamination(job: &Job<'_>, checks: &Checks) -> Option<Delamination> {
    let check = checks.get(DELAMINATION)?;
    Some(Delamination {
        critical_thrust_n: job.workpiece.unsupported()?.critical_thrust(0.0)?,
        margin: 1.0 / check.utilisation.max(1.0 / AMPLE),
        depth_mm: check.depth_mm,
    })
}

/// Of a machine or a laminate that does not bear the loads.
pub fn warn(job: &Job<'_>, checks: &Checks, warnings: &mut Vec<Warning>) {
    let model = job.model;
    if let Some(binding) = checks.binding_machine().filter(|check| is_over(check.utilisation)) {
        let words = |check: &Check| {
            format!(
                "{} % of its {}",
                significant(100.0 * check.utilisation, 4),
                check.name().replace('_', " ")
            )
        };
        let over: Vec<String> =
            checks.of_machine().filter(|check| is_over(check.utilisation)).map(words).collect();
        let message = format!("the machine cannot do it: the cut takes {}", over.join(" and "));
        let cure = if job.motion.axial_feed > 0.0 {
            "lower the feed or the speed; `plan` finds the fastest that fit"
        } else {
            "lighten the cut, or lower the speed"
        };
        warnings.push(model.warning(
            "machine",
            &model.machine,
            Problem::at(binding.name(), message).cure(cure),
        ));
    }
    if let Some(own) = delamination(job, checks).filter(|own| is_over(1.0 / own.margin)) {
        let [critical, times, depth] =
            [own.critical_thrust_n, 1.0 / own.margin, own.depth_mm].map(|x| significant(x, 3));
        let message = format!(
            "it may delaminate: at a depth of {depth} mm the thrust is {times} times what the plies beneath bear, and the last bears {critical} N"
        );
        let problem = Problem::at("laminate", message)
            .cure("lower the feed before the exit, as `plan` does, or put a layer beneath");
        warnings.push(model.warning(
            DELAMINATION,
            model.layers.last().unwrap_or(&model.workpiece),
            problem,
        ));
    }
}
