//! A steady revolution as users get it.

use cutforce_api::Frame;

use super::distribution::Distribution;
use super::hole::Travel;
use super::job::Job;
use super::resultant::Resultant;
use super::steady::Revolution;
use crate::data::outcome::{Outcome, Stats, Work};
use crate::io::error::{Error, Result};
use crate::model::material::{self, Chosen};

pub fn check_frame(job: &Job<'_>, wanted: Option<Frame>) -> Result<Frame> {
    match wanted {
        Some(Frame::Orbit) if job.motion.orbit.is_none() => {
            Err(Error::input("this process has no orbit")
                .cure("choose the frame `tool` or `machine`"))
        }
        Some(frame) if job.mesh.outline.rotates => Ok(frame),
        _ => Ok(job.motion.frame),
    }
}

pub fn steady_outcome(
    job: &Job<'_>,
    resultant: &mut Resultant,
    revolution: &Revolution,
    frame: Frame,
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
    process.extend(Travel::new(job).map(|travel| ("cycle_time_s", travel.seconds(job))));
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
        warnings: Vec::new(),
    })
}

/// The material of a layer, if its law takes values from one.
fn work(job: &Job<'_>, layer: usize) -> Option<Work> {
    let laws = job.laws.of_layer(layer).map(|bound| &job.model.laws[bound.section]);
    let supply = laws.clone().find_map(|law| law.about.supply.as_ref())?;
    let Chosen { material, .. } = &job.model.materials[supply.material];
    let is_untouched = laws.clone().all(|law| law.is_supplied(material::STRENGTH));
    Some(Work {
        name: material.name().into(),
        kind: material.kind.clone(),
        group: material.group.clone(),
        hardness: job.model.materials[supply.material].hardness(),
        error: material.expected_error.clone().filter(|_| is_untouched),
    })
}
