//! A simulation as users get it.

use cutforce_api::Frame;

use super::distribution::Distribution;
use super::heat;
use super::hole::{self, Course, envelope};
use super::job::Job;
use super::layers::{self, work};
use super::resultant::Resultant;
use super::series::Recorder;
use super::steady::Revolution;
use super::verdict::Verdict;
use crate::data::outcome::{Outcome, Stats};
use crate::data::series::{Sampling, SeriesSink};
use crate::io::error::{Error, Result, Warning};

pub struct Wanted<'s> {
    pub frame: Option<Frame>,
    pub hole: bool,
    /// Takes the loads against time: of the hole, or else of one revolution.
    pub series: Option<(&'s mut dyn SeriesSink, Sampling)>,
}

/// `revolution` is the steady cut in the first layer.
pub fn whole(
    job: &Job<'_>,
    resultant: &mut Resultant,
    revolution: &Revolution,
    wanted: Wanted<'_>,
    warnings: &mut Vec<Warning>,
) -> Result<Outcome> {
    let frame = check_frame(job, wanted.frame)?;
    let mut recorder =
        wanted.series.map(|(sink, sampling)| Recorder::new(sink, sampling, frame, wanted.hole));
    let layers = layers::steady(job, resultant, revolution, frame, warnings)?;
    warnings.extend(layers::never_steady(job, layers.len()));
    let course = if wanted.hole { Some(Course::checked(job)?) } else { Course::new(job)? };
    let (cycle_time, mut hole, verdict) = match &course {
        None => {
            (None, None, Verdict::of_cuts(layers.iter().map(|(layer, load)| (&layer.stats, load))))
        }
        Some(course) => course.with_route(job, |route| {
            layers::warn_of_stages(job, route, resultant, warnings)?;
            let hole = wanted
                .hole
                .then(|| hole::make(job, route, resultant, frame, recorder.as_mut()))
                .transpose()?;
            let has_limits = job.model.has_machine() || job.workpiece.unsupported().is_some();
            let samples = has_limits
                .then(|| envelope::samples(route, &course.contact, None, resultant))
                .transpose()?;
            Ok((
                Some(route.seconds),
                hole,
                samples.and_then(|samples| Verdict::of_hole(job, &samples)),
            ))
        })?,
    };
    if let Some(recorder) = recorder.as_mut().filter(|_| !wanted.hole) {
        let steps = if job.mesh.outline.rotates { job.steps() } else { 1 };
        recorder.expect(job, steps)?;
        for step in 0..steps {
            recorder.step(
                job,
                step,
                None,
                revolution.frame,
                revolution.zones(step),
                revolution.deflection(step),
            )?;
        }
    }
    recorder.as_mut().map_or(Ok(()), Recorder::finish)?;
    let mut outcome = steady_outcome(job, resultant, revolution, frame, cycle_time)?;
    if let Some(verdict) = verdict {
        warnings.extend(verdict.warnings(job));
        hole.iter_mut().for_each(|hole| hole.delamination = verdict.delamination);
        outcome.machine = verdict.machine;
    }
    outcome.layers =
        layers.into_iter().take(job.model.layers.len()).map(|(layer, _)| layer).collect();
    outcome.temperature = heat::hottest(job, resultant, warnings)?;
    Ok(Outcome { hole, ..outcome })
}

pub fn verdict(
    job: &Job<'_>,
    resultant: &mut Resultant,
    revolution: &Revolution,
    warnings: &mut Vec<Warning>,
) -> Result<Verdict> {
    let layers = layers::steady(job, resultant, revolution, job.motion.frame, warnings)?;
    let verdict = match Course::new(job)? {
        None => Verdict::of_cuts(layers.iter().map(|(layer, load)| (&layer.stats, load))),
        Some(course) => course.with_route(job, |route| {
            layers::warn_of_stages(job, route, resultant, warnings)?;
            Ok(Verdict::of_hole(job, &envelope::samples(route, &course.contact, None, resultant)?))
        })?,
    };
    let verdict = verdict.ok_or(Error::failed("nothing is cut"))?;
    warnings.extend(verdict.warnings(job));
    Ok(verdict)
}

fn check_frame(job: &Job<'_>, wanted: Option<Frame>) -> Result<Frame> {
    match wanted {
        Some(Frame::Orbit) if job.motion.orbit.is_none() => {
            Err(Error::input("this process has no orbit")
                .cure("choose the frame `tool` or `machine`"))
        }
        Some(frame) if job.mesh.outline.rotates => Ok(frame),
        _ => Ok(job.motion.frame),
    }
}

fn steady_outcome(
    job: &Job<'_>,
    resultant: &mut Resultant,
    revolution: &Revolution,
    frame: Frame,
    cycle_time: Option<f64>,
) -> Result<Outcome> {
    let mut total = revolution.total_stats(job, frame);
    let mut zones: Vec<(String, Stats)> = job
        .mesh
        .zone_names()
        .enumerate()
        .map(|(zone, name)| (name.into(), revolution.zone_stats(job, frame, zone)))
        .collect();
    let mut edge = Vec::new();
    if !job.mesh.outline.rotates {
        let distribution = Distribution::new(job, resultant, revolution)?;
        edge = distribution.means(job);
        total.add_formed_chip(distribution.formed_chip(job, 0..job.mesh.edge.elements().len()));
        zones.iter_mut().zip(&job.mesh.zones).for_each(|((_, stats), elements)| {
            stats.add_formed_chip(distribution.formed_chip(job, elements.clone()))
        });
    }
    let mut process = job.engagement.figures();
    process.extend(cycle_time.map(|seconds| ("cycle_time_s", seconds)));
    process.extend(job.stiffness.map(|stiffness| ("stiffness_n_per_um", stiffness / 1e3)));
    process
        .extend(revolution.path.as_ref().map(|path| ("max_deflection_um", path.greatest() * 1e3)));
    Ok(Outcome {
        frame,
        process,
        total,
        zones,
        edge,
        hole: None,
        material: work(job, 0),
        layers: Vec::new(),
        machine: None,
        vibration: None,
        temperature: None,
        warnings: Vec::new(),
    })
}
