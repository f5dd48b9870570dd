//! Which steps of a path the driver takes.

use std::ops::Range;

use cutforce_api::Problem;

use crate::engine::cutting::job::Job;
use crate::engine::path::ToolPath;
use crate::engine::stock::{Plates, Site};
use crate::io::error::Result;
use crate::io::limits;

/// A revolution at a held depth is looked at in about so many steps by [`Sampling::Rough`].
const ROUGH_STEPS: usize = 30;
/// On a helix, the chips that follow a change of feed are sampled at so many depths.
const SETTLING_DEPTHS: usize = 6;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sampling<'a> {
    /// None. Watchers see only the steady cuts.
    None,
    /// Every step.
    Every,
    /// Only the steps that are needed to find the hole's peaks. Where the loads depend on the tip's depth
    /// alone, those are single revolutions at the depths where they change. Elsewhere it is every step.
    #[default]
    Telling,
    /// A quick estimate for a rigid tool, to guide a search. With a list of depths, one revolution at each.
    Rough(Option<&'a [f64]>),
}

impl Sampling<'_> {
    pub fn takes_every_step(self, site: &Site<'_>) -> bool {
        let (job, steps) = (&site.segment.job, &site.segment.steps);
        match self {
            Self::Every => true,
            Self::Telling => {
                let has_fibres =
                    site.layers(job, steps).any(|layer| job.laws.turn_with_fibres(layer));
                let cleans_floor = site.segment.advance == 0.0 && !job.is_axial();
                job.stiffness.is_some() || has_fibres || cleans_floor || site.meets_tilt(job, steps)
            }
            Self::None | Self::Rough(_) => false,
        }
    }

    /// Whether it is rough, and `path` has a segment whose peaks only all its steps show.
    pub fn may_miss_peaks(self, path: &ToolPath<'_>) -> bool {
        matches!(self, Self::Rough(_))
            && !path.segments.is_empty()
            && Plates::new(path).sites().any(|site| Self::Telling.takes_every_step(&site))
    }

    /// The steps from a segment's start that are all taken. After a change of feed, a drill's teeth
    /// reach their new chips one after the other, and so the side force may peak.
    pub(super) fn followed_steps(self, site: &Site<'_>) -> Range<usize> {
        let Range { start, end } = site.segment.steps;
        let settles = site.segment.job.is_axial() && !matches!(self, Self::Rough(Some(_)));
        let settled = if settles { site.settled().clamp(start, end) } else { start };
        start..if self.takes_every_step(site) { end } else { settled }
    }

    /// Where single revolutions are taken, in rising order.
    pub(super) fn depths(self, path: &ToolPath<'_>) -> Vec<f64> {
        match self {
            Self::None | Self::Every => Vec::new(),
            Self::Rough(Some(depths)) => depths.to_vec(),
            Self::Telling | Self::Rough(None) => telling_depths(path),
        }
    }

    /// `site`, held at each of `depths` that belongs to its segment after the followed steps.
    pub(super) fn held_sites<'s>(self, site: Site<'s>, depths: &[f64]) -> Vec<Site<'s>> {
        let (path, steps) =
            (site.plates.path, self.followed_steps(&site).end..site.segment.steps.end);
        let [from, to] = [steps.start, steps.end].map(|step| path.depth(step as f64));
        let mut own: Vec<f64> = depths.to_vec();
        if site.segment.advance == 0.0 || steps.is_empty() {
            own.clear();
        } else if let Self::Rough(Some(_)) = self {
            let mut later = path.segments.iter().filter(|other| other.steps.start >= steps.end);
            let is_last = later.all(|other| other.advance == 0.0);
            own.retain(|&depth| (steps.start == 0 || from <= depth) && (is_last || depth < to));
        } else {
            let settling = site.settled().saturating_sub(steps.start) as f64 + 0.5;
            let settling = (1..=SETTLING_DEPTHS).filter(|_| settling > 1.0).map(|count| {
                from + site.segment.advance * settling * count as f64 / SETTLING_DEPTHS as f64
            });
            own.extend(settling);
            own.retain(|&depth| from < depth && depth < to);
            own.extend([from, to]);
            own.sort_by(f64::total_cmp);
        }
        own.into_iter().map(|depth| site.held_at(depth)).collect()
    }

    /// The steps after which the loads at a held depth repeat, and every how many of them are taken.
    pub(super) fn steps_at(self, job: &Job<'_>, site: &Site<'_>) -> (Range<usize>, usize) {
        let first = site.held.map_or(0, |(_, step)| step);
        let now = first..first + 1;
        let has_fibres = site.layers(job, &now).any(|layer| job.laws.turn_with_fibres(layer));
        let period = match job.motion.uniform && !has_fibres {
            true if !site.meets_tilt(job, &now) => 1,
            false if job.motion.orbit.is_some() => job.steps() / job.mesh.edge.repeats(),
            _ => job.steps(),
        };
        let is_rough = matches!(self, Self::Rough(Some(_)));
        (first..first + period, if is_rough { period.div_ceil(ROUGH_STEPS) } else { 1 })
    }
}

/// The depths at which each band of the edge crosses each face, and those in a laminate's last plies.
fn telling_depths(path: &ToolPath<'_>) -> Vec<f64> {
    let (job, bands, mut depths) = (&path.segments[0].job, &path.contact.bands, Vec::new());
    let count = if job.motion.uniform { 48 } else { 16 };
    let faces =
        job.workpiece.bottoms.iter().filter(|face| face.is_finite()).map(|&face| (face, 0.0));
    for (face, tilt) in faces.chain([(0.0, job.tilt())]) {
        for &[low, high] in bands {
            let (from, to) = (face + low - tilt, face + high + tilt);
            let count = if tilt > 0.0 { 4 * count } else { count };
            depths
                .extend((0..=count).map(|i| from + (to - from) * f64::from(i) / f64::from(count)));
            // A flat edge is wholly in after one revolution.
            depths.push(from + job.motion.axial_feed);
        }
    }
    if let Some(laminate) = job.workpiece.unsupported() {
        let plies = (2..32)
            .map(|half| f64::from(half) / 2.0)
            .chain((4..16).map(|four| f64::from(4 * four)));
        let left = plies.map(|plies| job.workpiece.thickness() - plies * laminate.ply_thickness);
        depths.extend(left.flat_map(|depth| bands.iter().map(move |band| depth + band[0])));
    }
    depths.sort_by(f64::total_cmp);
    depths
}

/// Refuses a hole that takes too long to step through.
pub fn check_work<'a>(plates: &'a Plates<'a>, sampling: Sampling<'_>) -> Result<()> {
    let (mut steps, mut cut_steps) = (0.0, 0.0);
    for site in plates.sites().filter(|site| sampling.takes_every_step(site)) {
        let (segment, job) = (site.segment, &site.segment.job);
        let (all, layers) = (segment.steps.len() as f64, job.workpiece.bottoms.len());
        let in_plates =
            (job.workpiece.thickness() + job.mesh.heights[1] - segment.start) / segment.advance;
        let near_faces =
            (layers + 1) as f64 * (segment.heights[1] - segment.heights[0]) + 2.0 * job.tilt();
        steps += all;
        cut_steps += match job.stiffness {
            // The balance takes a few tries at each step.
            Some(_) => 4.0 * all.min(in_plates.abs()),
            None if (0..layers).any(|layer| job.laws.turn_with_fibres(layer)) => {
                all.min(in_plates.abs())
            }
            None => all.min(near_faces / segment.advance),
        };
    }
    let job = &plates.path.segments[0].job;
    let elements = (job.mesh.edge.elements().len() * job.mesh.edge.repeats()) as f64;
    let revolutions = steps / job.steps() as f64;
    if elements * cut_steps <= limits::HOLE_WORK && revolutions <= limits::HOLE_REVOLUTIONS {
        return Ok(());
    }
    let message = format!(
        "a hole of {revolutions:.0} revolutions at this resolution is over the limit of work"
    );
    let cure =
        "check the feed and the thickness, or lower `resolution.steps` and `resolution.elements`";
    Err(job.model.locate(&job.model.process, Problem::at("/workpiece", message).cure(cure)))
}
