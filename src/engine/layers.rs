//! The steady cut in each layer, and whether the hole ever has it.

use cutforce_api::{Frame, Problem};

use super::hole::{Contact, Route};
use super::job::Job;
use super::machine;
use super::pace::{self, Process};
use super::resultant::Resultant;
use super::steady::Revolution;
use super::validity;
use crate::data::number::significant;
use crate::data::outcome::{Layer, Work};
use crate::data::verdict::MachineLoad;
use crate::io::error::{Result, Warning};
use crate::model::material::{self, Chosen};

/// Each with what it takes of the machine. `first` is the steady cut of `job`.
pub fn steady(
    job: &Job<'_>,
    resultant: &mut Resultant,
    first: &Revolution,
    frame: Frame,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<(Layer, MachineLoad)>> {
    let result = |job: &Job<'_>, layer: usize, revolution: &Revolution| {
        let (name, stats) = (job.model.layer_name(layer), revolution.total_stats(job, frame));
        Ok((
            Layer { name, stats, process: job.engagement.figures(), material: work(job, layer) },
            machine::load(job, &stats)?,
        ))
    };
    let mut layers = vec![result(job, 0, first)?];
    for layer in 1..job.workpiece.bottoms.len() {
        let values = Process::of(job).in_layer(job.workpiece, layer)?;
        layers.push(pace::with_jobs(job, &[&values], |jobs| {
            let revolution = Revolution::new(&jobs[0], resultant, layer)?;
            validity::warn_further(&jobs[0], layer, &revolution, warnings);
            result(&jobs[0], layer, &revolution)
        })?);
    }
    Ok(layers)
}

/// Of stages whose feed or speed lies outside the range of a law, or that the tip never reaches.
pub fn warn_of_stages(
    job: &Job<'_>,
    route: &Route<'_>,
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let end = job.stop().or(route.parts.last().map(|part| part.depths[1])).unwrap_or_default();
    if let Some(late) = job
        .model
        .stages()
        .iter()
        .position(|stage| stage.get("depth").is_some_and(|depth| depth >= end))
    {
        let message =
            format!("the hole ends at a depth of {} mm, before this stage", significant(end, 4));
        let problem = Problem::at(format!("stages.{late}"), message)
            .cure("check its depth, which is that of the tip");
        warnings
            .push(job.model.locate(&job.model.course, problem).into_warning("stage_not_reached"));
    }
    for run in route
        .legs
        .iter()
        .filter(|run| !job.model.stages().is_empty() && run.job.values != job.values)
    {
        let rigid = Job { stiffness: None, ..run.job };
        for layer in run.leg.layers(&rigid, run.leg.steps.clone()).0 {
            validity::warn_further(
                &rigid,
                layer,
                &Revolution::new(&rigid, resultant, layer)?,
                warnings,
            );
        }
    }
    Ok(())
}

/// Of those among the first `layers` that are too thin, or cut too shallow, for the whole edge.
pub fn never_steady(job: &Job<'_>, layers: usize) -> Option<Warning> {
    let (workpiece, stop) = (job.workpiece, job.stop().unwrap_or(f64::INFINITY));
    let lacks_room = |[low, high]: [f64; 2], layer: usize| {
        let whole = workpiece.top(layer) + high + if layer == 0 { job.tilt() } else { 0.0 };
        whole > stop.min(workpiece.bottoms[layer] + low) + 0.02 * (high - low)
    };
    let edge =
        job.motion.orbit.map_or(job.mesh.heights, |orbit| [job.mesh.heights[0], orbit.overrun]);
    if job.motion.axial_feed <= 0.0 || !(0..layers).any(|layer| lacks_room(edge, layer)) {
        return None;
    }
    // Not all of that edge need cut.
    let [low, high] = Contact::new(job)?.heights();
    let high = high.min(edge[1]);
    let thin: Vec<usize> = (0..layers).filter(|&layer| lacks_room([low, high], layer)).collect();
    let names: Vec<String> =
        thin.iter().map(|&layer| format!("`{}`", job.model.layer_name(layer))).collect();
    let (path, place) = match (thin.first()?, job.model.layers.is_empty()) {
        (_, true) => (
            if stop < workpiece.thickness() { "/process.depth" } else { "/workpiece.thickness" }
                .into(),
            String::new(),
        ),
        (first, false) => {
            (format!("/workpiece.layers.{first}"), format!(" in {}", names.join(" and ")))
        }
    };
    let message = format!(
        "the steady cut never occurs{place}: the edge cuts over a height of {} mm, and is never wholly in that material",
        significant(high - low, 3)
    );
    let problem = Problem::at(path, message)
        .cure("take the loads from the whole hole, as `--hole` gives them");
    Some(job.model.locate(&job.model.workpiece, problem).into_warning("never_steady"))
}

/// The material of a layer, if its law takes values from one.
pub fn work(job: &Job<'_>, layer: usize) -> Option<Work> {
    let laws = job.laws.of_layer(layer).map(|bound| &job.model.laws[bound.section]);
    let supply = laws.clone().find_map(|law| law.about.supply.as_ref())?;
    let Chosen { material, .. } = &job.model.materials[supply.material];
    let is_untouched = laws.clone().all(|law| {
        law.is_supplied(material::STRENGTH)
            && law.description().is_some_and(|about| about.name == material::LAW)
    });
    Some(Work {
        name: material.name().into(),
        kind: material.kind.clone(),
        group: material.group.clone(),
        hardness: job.model.materials[supply.material].hardness(),
        error: material.expected_error.clone().filter(|_| is_untouched),
    })
}
