//! The wall that a flexible tool leaves: the outermost cut, by direction and depth.

use std::f64::consts::TAU;
use std::ops::Range;

use cutforce_api::{Element, Vector2};

use crate::data::results::outcome::ProfilePoint;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::turn;

const SECTORS: usize = 24;
/// The most bands of depth, however deep the hole is.
const BANDS: usize = 1000;
const PROFILE_POINTS: usize = 100;
/// The sine of the angle from the wall within which an orbiting tooth can be the outermost.
const NEAR: f64 = 0.4;

pub struct Wall {
    /// The radius by sector and band; 0 where nothing has cut yet.
    radii: Vec<Vec<f64>>,
    /// An orbit's sector, and what the tool has cut since it entered it.
    fresh: (usize, Vec<f64>),
    band: f64,
    /// The elements that form the wall: a tooth's upright flank, and the corner below it.
    formers: Vec<Element>,
}

/// The wall that earlier orbits left in the sector where the tool is now.
#[derive(Clone, Copy)]
pub struct Facing<'a> {
    radii: &'a [f64],
    band: f64,
    tip_depth: f64,
}

impl Facing<'_> {
    pub fn radius(&self, height: f64) -> Option<f64> {
        let depth = self.tip_depth - height;
        self.radii
            .get((depth / self.band) as usize)
            .copied()
            .filter(|&radius| depth >= 0.0 && radius > 0.0)
    }
}

fn sector(turns: f64) -> usize {
    (turns.rem_euclid(1.0) * SECTORS as f64) as usize % SECTORS
}

impl Wall {
    pub fn new(job: &Job<'_>, thickness: f64) -> Self {
        let bands = ((thickness / job.motion.axial_feed.max(0.02)) as usize).clamp(1, BANDS);
        let elements = job.mesh.edge.elements();
        let outermost = |tooth| {
            elements
                .iter()
                .filter(|e| e.span.tooth == tooth)
                .max_by(|a, b| a.ends[1].radius.total_cmp(&b.ends[1].radius))
        };
        let corners = (0..job.mesh.outline.teeth())
            .filter_map(outermost)
            .filter(|element| !element.is_upright());
        let flanks =
            elements.iter().filter(|element| element.is_upright() && element.cos_kappa > 0.0);
        let formers = corners.chain(flanks).copied().collect();
        Self {
            radii: vec![vec![0.0; bands]; SECTORS],
            fresh: (0, vec![0.0; bands]),
            band: thickness / bands as f64,
            formers,
        }
    }

    pub fn facing(&self, tip_depth: f64) -> Facing<'_> {
        Facing { radii: &self.radii[self.fresh.0], band: self.band, tip_depth }
    }

    /// Takes note of where the edges stand at one step.
    pub fn cut(&mut self, job: &Job<'_>, step: usize, tip_depth: f64, deflection: Vector2<f64>) {
        let center = deflection + Vector2::new(job.offset(), 0.0);
        for heading in job.copies(step).map(|copy| job.instants[copy].heading) {
            match job.motion.orbit {
                Some(_) => self.cut_beside(job, heading, center, tip_depth),
                None => self.cut_around(job, heading, center, tip_depth),
            }
        }
        let next = sector(job.turned(job.cut_frame(), step as f64 + 1.0));
        if next != self.fresh.0 {
            self.leave_sector(next);
        }
    }

    /// An element's radius, and the bands beside it.
    #[inline]
    fn place(&self, job: &Job<'_>, element: &Element, tip_depth: f64) -> (f64, Range<usize>) {
        let [start, end] = element.ends;
        // A corner leaves no feed marks: the land behind it smooths them away.
        let (r, low, high) = match element.is_upright() {
            true => ((start.radius + end.radius) / 2.0, start.height, end.height),
            false => (end.radius, end.height, end.height + job.motion.axial_feed),
        };
        let [first, last] = [high, low].map(|height| ((tip_depth - height) / self.band) as usize);
        let end = if tip_depth > low { (last + 1).min(self.fresh.1.len()) } else { 0 };
        (r, first.min(end)..end)
    }

    /// A drill's teeth cut the wall wherever they point.
    fn cut_around(
        &mut self,
        job: &Job<'_>,
        heading: Vector2<f64>,
        center: Vector2<f64>,
        tip_depth: f64,
    ) {
        for element in &self.formers {
            let (direction, (r, bands)) =
                (turn(element.direction, heading), self.place(job, element, tip_depth));
            let radius = (center + r * direction).norm();
            let own = &mut self.radii[sector(direction.y.atan2(direction.x) / TAU)][bands];
            own.iter_mut().for_each(|known| *known = known.max(radius));
        }
    }

    /// An orbiting tool's teeth cut it only on the side that faces it.
    fn cut_beside(
        &mut self,
        job: &Job<'_>,
        heading: Vector2<f64>,
        center: Vector2<f64>,
        tip_depth: f64,
    ) {
        let (distance, half_step) = (center.norm(), TAU / job.steps() as f64 / 2.0);
        // In the tool's frame.
        let to_wall = turn(center / distance, Vector2::new(heading.x, -heading.y));
        for element in self.formers.iter().filter(|element| element.direction.dot(&to_wall) > 0.5) {
            // Its nearest approach to the wall within this step.
            let slack = half_step.max(element.arc() / 2.0);
            let aside = (element.direction.perp(&to_wall).abs() - slack).max(0.0);
            if aside > NEAR {
                continue;
            }
            let (r, bands) = self.place(job, element, tip_depth);
            let across = 2.0 * distance * r * (1.0 - aside * aside).sqrt();
            let radius = (distance * distance + r * r + across).sqrt();
            // A tooth that is only on its way to the wall, or from it, does not tell where that is.
            let own = self.fresh.1[bands].iter_mut().filter(|known| aside == 0.0 || **known > 0.0);
            own.for_each(|known| *known = known.max(radius));
        }
    }

    fn leave_sector(&mut self, next: usize) {
        for (known, fresh) in self.radii[self.fresh.0].iter_mut().zip(&mut self.fresh.1) {
            *known = known.max(std::mem::take(fresh));
        }
        self.fresh.0 = next;
    }

    /// The mean diameter against depth.
    pub fn profile(mut self) -> Vec<ProfilePoint> {
        self.leave_sector(0);
        let bands = self.fresh.1.len();
        let points = bands.min(PROFILE_POINTS);
        let point = |point: usize| {
            let band = point * (bands - 1) / (points - 1).max(1);
            let cut =
                || self.radii.iter().map(|sector| sector[band]).filter(|&radius| radius > 0.0);
            let count = cut().count();
            (count > 0).then(|| ProfilePoint {
                depth_mm: (band as f64 + 0.5) * self.band,
                diameter_mm: 2.0 * cut().sum::<f64>() / count as f64,
            })
        };
        (0..points).filter_map(point).collect()
    }
}
