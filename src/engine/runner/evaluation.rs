//! One evaluation of a model: its steady cuts, its run and its checks. Every command goes through it.

use cutforce_api::Frame;

use super::layers;
use crate::data::results::checks::{CHATTER, Check, Checks, SPINDLE_SPEED, is_over};
use crate::data::results::heat::HOTTEST;
use crate::data::results::limit::Limit;
use crate::data::results::outcome::{Outcome, ProfilePoint};
use crate::data::results::series::{Interval, SeriesSink};
use crate::data::results::vibration::GROWTH;
use crate::engine::checks::loads::{self, Sampler};
use crate::engine::checks::{Detail, Sample, Slowdown, chatter, temperature};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::path::{Cycle, Stage, ToolPath, with_path};
use crate::engine::run::{Sampling, SteadyLoads, Watcher, run};
use crate::engine::vibration::Recorded;
use crate::engine::watch::distribution::Distribution;
use crate::engine::watch::heat::Heat;
use crate::engine::watch::series::Recorder;
use crate::engine::watch::totals::Totals;
use crate::engine::watch::validity::Validity;
use crate::io::context;
use crate::io::error::{Error, Result, Warning};

/// What to work out besides the steady loads and the temperature. By default it is nothing.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// Of fx and fy; by default the process's own.
    pub frame: Option<Frame>,
    /// The loads on each zone, the speeds and feeds, and the material.
    pub figures: bool,
    /// The totals over every step of the hole.
    pub hole: bool,
    /// The hole's stages and time. A model without a hole is then refused.
    pub stages: bool,
    /// The worst loads of the whole hole, or else of all layers.
    pub peaks: bool,
    /// The checks that the model has the values for, with their warnings.
    pub checks: bool,
    /// How the peaks and the checks sample the hole.
    pub sampling: Sampling<'a>,
    pub vibration: Detail,
    /// Further checks.
    pub limits: &'a [Limit],
    /// The lower speeds that would end chatter, and keep the limit on the temperature.
    pub slowdowns: bool,
}

pub struct Findings {
    /// Without its warnings, which stay with the runner.
    pub outcome: Outcome,
    /// The revolutions behind the peaks and the checks.
    pub samples: Vec<Sample>,
    /// Whether single revolutions stand in for a segment whose peaks only all its steps show.
    pub is_rough: bool,
    /// Why the hole could not be stepped through. Its peaks are then rough, and its checks unknown.
    pub failure: Option<Error>,
    pub stages: Vec<Stage>,
    pub seconds: f64,
    pub slowdowns: Vec<Slowdown>,
    /// The motion of a transient.
    pub recorded: Option<Recorded>,
}

/// Takes the loads against time: of the hole if that is wanted, or else of one revolution.
pub type Series<'s> = Option<(&'s mut dyn SeriesSink, Interval)>;

pub struct Evaluation<'a> {
    pub job: &'a Job<'a>,
    pub wanted: Wanted<'a>,
    pub resultant: &'a mut Resultant,
    pub warnings: &'a mut Vec<Warning>,
}

impl Evaluation<'_> {
    /// `first` is the steady cut in the first layer.
    pub fn findings(mut self, first: &SteadyLoads, series: Series<'_>) -> Result<Findings> {
        let (job, wanted) = (self.job, self.wanted);
        let mut outcome = self.steady_outcome(first)?;
        let cycle = if wanted.hole || wanted.stages {
            Some(Cycle::checked(job)?)
        } else {
            Cycle::new(job)?
        };
        let has_limits = job.model.has_machine() || job.workpiece.unsupported().is_some();
        let mut sampler = (wanted.peaks || (wanted.checks && has_limits))
            .then(|| Sampler::new(job, wanted.peaks && wanted.figures));
        let of_layers = sampler.as_mut().filter(|_| cycle.is_none());
        outcome.layers =
            layers::steady(job, self.resultant, first, outcome.frame, of_layers, self.warnings)?;
        self.warnings.extend(layers::never_steady(job, job.workpiece.bottoms.len()));
        let mut recorder = series
            .map(|(sink, interval)| Recorder::new(sink, interval, outcome.frame, wanted.hole));
        if let Some(recorder) = recorder.as_mut().filter(|_| !wanted.hole) {
            recorder.record_steady(job, first)?;
        }

        with_path(job, cycle.as_ref(), |path| {
            self.warnings.extend(layers::late_stage(job, path));
            let mut heat = Heat::default();
            self.run(path, Sampling::None, &mut [&mut Validity { first: job.values }, &mut heat])?;
            if wanted.hole {
                // The checks of a bending tool need every step too, so they share the run.
                let shares_run = job.stiffness.is_some() && wanted.sampling == Sampling::Telling;
                self.make_hole(
                    path,
                    recorder.as_mut(),
                    sampler.as_mut().filter(|_| shares_run),
                    &mut outcome,
                )?;
            }
            recorder.as_mut().map_or(Ok(()), Recorder::finish)?;
            let unsampled = sampler.as_mut().filter(|sampler| sampler.samples.is_empty());
            let failure =
                unsampled.map(|sampler| self.sample(path, sampler)).transpose()?.flatten();
            if wanted.figures {
                outcome.process = self.figures(first, cycle.is_some().then_some(path.seconds));
            }
            outcome.peaks =
                sampler.as_ref().and_then(|own| own.peaks(cycle.is_some(), job.model.is_varied()));
            let mut findings = Findings {
                outcome,
                is_rough: sampler.is_some() && wanted.sampling.may_miss_peaks(path),
                samples: sampler.map(|sampler| sampler.samples).unwrap_or_default(),
                failure,
                stages: if wanted.stages { path.stages.clone() } else { Vec::new() },
                seconds: path.seconds,
                slowdowns: Vec::new(),
                recorded: None,
            };
            self.check_loads(&mut findings);
            let has_unchecked_layer = heat.of_cuts.contains(&None);
            self.check_heat(path, heat, &mut findings)?;
            self.check_vibration(path, &mut findings)?;
            let Findings { outcome, failure, .. } = &mut findings;
            for limit in wanted.limits {
                let check =
                    limit.check(job.model.number(&limit.output.path).or(outcome.bounded(limit)));
                let is_partial = limit.output.path == HOTTEST
                    && has_unchecked_layer
                    && !is_over(check.utilisation);
                let is_estimate = failure.is_some() && limit.output.load().is_some();
                outcome.checks.add(check.unknown_if(is_partial || is_estimate));
            }
            Ok(findings)
        })
    }

    fn run(
        &mut self,
        path: &ToolPath<'_>,
        sampling: Sampling<'_>,
        watchers: &mut [&mut dyn Watcher],
    ) -> Result<Vec<ProfilePoint>> {
        run(path, sampling, watchers, self.resultant, self.warnings)
    }

    fn steady_outcome(&mut self, steady: &SteadyLoads) -> Result<Outcome> {
        let job = self.job;
        let frame = match self.wanted.frame {
            Some(Frame::Orbit) if job.motion.orbit.is_none() => {
                return Err(Error::input("this process has no orbit")
                    .cure("choose the frame `tool` or `machine`"));
            }
            Some(frame) if job.mesh.outline.rotates => frame,
            _ => job.motion.frame,
        };
        let mut outcome = Outcome::of_steady_cut(frame, steady.total_stats(job, frame));
        if self.wanted.figures {
            let zones = job.mesh.zone_names().enumerate();
            outcome.zones = zones
                .map(|(zone, name)| (name.into(), steady.zone_stats(job, frame, zone)))
                .collect();
            outcome.material = job.work(0);
        }
        if !job.mesh.outline.rotates {
            let distribution = Distribution::new(job, self.resultant, steady)?;
            outcome.edge = distribution.means(job);
            outcome
                .total
                .add_formed_chip(distribution.formed_chip(job, 0..job.mesh.edge.elements().len()));
            for ((_, stats), elements) in outcome.zones.iter_mut().zip(&job.mesh.zones) {
                stats.add_formed_chip(distribution.formed_chip(job, elements.clone()));
            }
        }
        Ok(outcome)
    }

    /// The numbers under `process`.
    fn figures(&self, steady: &SteadyLoads, seconds: Option<f64>) -> Vec<(&'static str, f64)> {
        let mut figures = self.job.engagement.figures();
        figures.extend(seconds.map(|seconds| ("cycle_time_s", seconds)));
        figures.extend(self.job.stiffness.map(|stiffness| ("stiffness_n_per_um", stiffness / 1e3)));
        figures
            .extend(steady.bending.as_ref().map(|own| ("max_deflection_um", own.greatest() * 1e3)));
        figures
    }

    fn make_hole(
        &mut self,
        path: &ToolPath<'_>,
        mut recorder: Option<&mut Recorder<'_>>,
        sampler: Option<&mut Sampler>,
        outcome: &mut Outcome,
    ) -> Result<()> {
        let mut totals = Totals::new(outcome.frame);
        recorder.as_mut().map_or(Ok(()), |recorder| recorder.expect(self.job, path.steps()))?;
        let mut watchers: Vec<&mut dyn Watcher> = vec![&mut totals];
        watchers.extend(recorder.map(|recorder| recorder as &mut dyn Watcher));
        watchers.extend(sampler.map(|sampler| sampler as &mut dyn Watcher));
        let profile = self.run(path, Sampling::Every, &mut watchers)?;
        outcome.hole = Some(totals.into_hole(self.job, path.seconds, profile));
        Ok(())
    }

    /// If the hole cannot be stepped through, it falls back on a rough sample, and gives the cause.
    fn sample(&mut self, path: &ToolPath<'_>, sampler: &mut Sampler) -> Result<Option<Error>> {
        let Err(failure) = self.run(path, self.wanted.sampling, &mut [sampler]) else {
            return Ok(None);
        };
        context::check_stop()?;
        sampler.samples.clear();
        self.run(path, Sampling::Rough(None), &mut [sampler])?;
        let about = "the hole's peaks are only estimated, from single revolutions of a rigid tool";
        self.warnings.push(failure.clone().about(about).into_warning("rough_peaks"));
        Ok(Some(failure))
    }

    fn check_loads(&mut self, Findings { outcome, samples, failure, .. }: &mut Findings) {
        let mut checks = Checks::default();
        for check in samples.iter().flat_map(|sample| sample.checks.clone()) {
            let is_estimate = failure.is_some() && check.name() != SPINDLE_SPEED;
            checks.add(check.unknown_if(is_estimate));
        }
        if self.wanted.checks {
            loads::warn(self.job, &checks, self.warnings);
        }
        (outcome.delamination, outcome.checks) = (loads::delamination(self.job, &checks), checks);
    }

    fn check_heat(
        &mut self,
        path: &ToolPath<'_>,
        heat: Heat,
        findings: &mut Findings,
    ) -> Result<()> {
        if let Some(most) = Limit::upper(self.wanted.limits, HOTTEST) {
            self.warnings.extend(temperature::unchecked_layer(path, &heat));
            if self.wanted.slowdowns {
                findings.slowdowns.extend(temperature::slowdowns(
                    path,
                    &heat,
                    self.resultant,
                    most,
                )?);
            }
        }
        findings.outcome.temperature = heat.hottest;
        Ok(())
    }

    fn check_vibration(&mut self, path: &ToolPath<'_>, findings: &mut Findings) -> Result<()> {
        let Wanted { checks, vibration: detail, limits, .. } = self.wanted;
        // A rigid tool is refused only where nothing but its vibration is asked for.
        let is_demanded = matches!(detail, Detail::Stability | Detail::Transient(..));
        let is_wanted = checks || detail != Detail::None;
        if !(is_demanded || (is_wanted && !self.job.model.dynamics.is_rigid())) {
            return Ok(());
        }
        let cuts = chatter::judge(path, self.resultant, self.warnings)?;
        if self.wanted.slowdowns {
            let most = Limit::upper(limits, GROWTH).unwrap_or(1.0);
            findings
                .slowdowns
                .extend(cuts.iter().filter_map(|cut| cut.slowdown(self.resultant, most)));
        }
        let (vibration, recorded) =
            chatter::examine(cuts, detail, checks, self.resultant, self.warnings)?;
        findings.outcome.checks.add(Check::new(CHATTER, vibration.stability.growth, 1.0));
        (findings.outcome.vibration, findings.recorded) = (Some(vibration), recorded);
        Ok(())
    }
}
