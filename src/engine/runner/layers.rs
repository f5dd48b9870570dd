//! The steady cut in each layer, and whether the hole ever has it.

use cutforce_api::{Frame, Problem};

use crate::data::number::significant;
use crate::data::results::outcome::Layer;
use crate::engine::checks::loads::Sampler;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::path::{Contact, Process, ToolPath, with_jobs};
use crate::engine::run::SteadyLoads;
use crate::engine::watch::validity;
use crate::io::error::{Result, Warning};

/// One for each of `workpiece.layers`. `first` is the steady cut of `job`. A `sampler` gets every cut too.
pub fn steady(
    job: &Job<'_>,
    resultant: &mut Resultant,
    first: &SteadyLoads,
    frame: Frame,
    mut sampler: Option<&mut Sampler>,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    let mut add = |job: &Job<'_>, layer: usize, steady: &SteadyLoads| {
        if !job.model.layers.is_empty() {
            let (name, stats) = (job.model.layer_name(layer), steady.total_stats(job, frame));
            layers.push(Layer {
                name,
                stats,
                process: job.engagement.figures(),
                material: job.work(layer),
            });
        }
        sampler.as_mut().map_or(Ok(()), |sampler| sampler.add_steady(job, layer, steady))
    };
    add(job, 0, first)?;
    for layer in 1..job.workpiece.bottoms.len() {
        let values = Process::of(job).in_layer(job.workpiece, layer)?;
        with_jobs(job, &[&values], |jobs| {
            let steady = SteadyLoads::new(&jobs[0], resultant, layer)?;
            validity::warn_further(&jobs[0], layer, steady.survey.as_deref(), warnings);
            add(&jobs[0], layer, &steady)
        })?;
    }
    Ok(layers)
}

/// Of the first stage that the tip never reaches.
pub fn late_stage(job: &Job<'_>, path: &ToolPath<'_>) -> Option<Warning> {
    let last = path.stages.last()?.depths[1];
    let end = job.stop().unwrap_or(last);
    let late = job.model.stages().iter().position(|stage| stage.get("depth") >= Some(end))?;
    let message =
        format!("the hole ends at a depth of {} mm, before this stage", significant(end, 4));
    let problem = Problem::at(format!("stages.{late}"), message)
        .cure("check its depth, which is that of the tip");
    Some(job.model.warning("stage_not_reached", &job.model.cycle, problem))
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
