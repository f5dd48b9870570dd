//! The chips of orbital drilling.
//!
//! A moving solid removes, at each point of its surface that is still in material, as much as it
//! advances along its normal there. So an element's chip is that advance since the teeth before
//! it, times the share of the element that lies under the floor of the earlier passes. Each piece
//! of material is counted once, also at a sharp corner, and feed marks leave no slivers.

use std::f64::consts::TAU;
use std::ops::Range;

use cutforce_api::{Bend, ChipList, Cut, Edge, Element, End, Instant, Passes, Ray, Vector2};

use crate::body::Body;

/// The path of the tool's center.
#[derive(Clone, Copy)]
pub struct Helix {
    pub offset: f64,
    /// 1 for a counter-clockwise orbit, else −1.
    pub sense: f64,
    pub axial_feed: f64,
    /// How far the center moves sideways in one revolution.
    pub side_feed: f64,
    pub pilot_radius: f64,
    /// The height of the marks that the teeth leave on the wall.
    pub feed_mark: f64,
}

impl Helix {
    pub fn pitch(&self) -> f64 {
        TAU * self.offset * self.axial_feed / self.side_feed
    }
}

pub struct Chips<'a> {
    elements: &'a [Element],
    passes: &'a Passes,
    helix: Helix,
    body: Body,
    /// For each element, the angle that it covers in one time step.
    arcs: Vec<f64>,
    /// For each element, whether it is in material wherever it advances.
    always_buried: Vec<bool>,
    /// The buried share by step and element, for a flexible tool, which asks again and again.
    shares: Vec<f32>,
}

/// The depth under the floor of the end that was looked at last. The next element starts there.
type LastEnd = Option<(End, f64)>;

impl<'a> Chips<'a> {
    pub fn new(edge: &'a Edge, helix: Helix, steps: usize, flexible: bool) -> Self {
        let elements = edge.elements();
        let body = Body::new(edge, helix.offset, helix.pitch());
        let buried = |element: &Element| {
            element.ends.iter().all(|end| body.is_always_buried([end.radius, end.height]))
        };
        let mut chips = Self {
            elements,
            passes: edge.passes(Ray::Nearest),
            helix,
            arcs: elements.iter().map(|element| element.arc().max(TAU / steps as f64)).collect(),
            always_buried: elements.iter().map(buried).collect(),
            body,
            shares: Vec::new(),
        };
        if flexible {
            let mut shares = Vec::with_capacity(steps * elements.len());
            for at in (0..steps).map(|step| Instant::new(step, steps)) {
                let mut last = None;
                shares.extend(
                    (0..elements.len()).map(|index| chips.share(&at, index, &mut last) as f32),
                );
            }
            chips.shares = shares;
        }
        chips
    }

    /// The share of an element that is in material.
    fn share(&self, at: &Instant<'_>, index: usize, last: &mut LastEnd) -> f64 {
        let element = &self.elements[index];
        let outside_pilot = match self.helix.pilot_radius {
            0.0 => 1.0,
            pilot => self.share_beyond(pilot, at.turn(element.direction), index, Vector2::zeros()),
        };
        if self.always_buried[index] || outside_pilot == 0.0 {
            return outside_pilot;
        }
        let [a, b] = element.ends.map(|end| match *last {
            Some((known, depth)) if known == end => depth,
            _ => last.insert((end, self.depth(at, end))).1,
        });
        let (deep, shallow) = (a.max(b), a.min(b));
        outside_pilot
            * if shallow >= 0.0 { 1.0 } else { deep.max(0.0) / (deep - shallow).max(1e-300) }
    }

    fn depth(&self, at: &Instant<'_>, end: End) -> f64 {
        let radius = end.radius.min(self.body.radius());
        let scale = if radius < end.radius { radius / end.radius } else { 1.0 };
        let p = at.turn(end.position) * scale;
        self.body.depth(
            [radius, end.height],
            Vector2::new(self.helix.offset + p.x, self.helix.sense * p.y),
        )
    }

    /// The share of an element, and of the time step, that lies beyond `radius` from the hole's axis.
    fn share_beyond(
        &self,
        radius: f64,
        direction: Vector2<f64>,
        index: usize,
        deflection: Vector2<f64>,
    ) -> f64 {
        let (element, arc, offset) = (&self.elements[index], self.arcs[index], self.helix.offset);
        let rho = (Vector2::new(offset, 0.0) + deflection + direction * element.radius).norm();
        let over_time = element.radius * offset * (direction.y.abs() + arc / 4.0) * arc;
        let over_width =
            ((element.radius + offset * direction.x) * element.width * element.sin_kappa).abs();
        (0.5 + (rho - radius) * rho / over_time.max(over_width)).clamp(0.0, 1.0)
    }

    /// The share of an element that reaches into the wall that earlier, bent passes left.
    fn recut_share(&self, bend: &dyn Bend, direction: Vector2<f64>, index: usize) -> f64 {
        let element = &self.elements[index];
        if !element.is_upright() || element.cos_kappa * direction.x <= 0.0 {
            return 0.0;
        }
        bend.wall(element.height).map_or(0.0, |wall| {
            self.share_beyond(wall + self.helix.feed_mark, direction, index, bend.deflection(0.0))
        })
    }
}

impl Cut for Chips<'_> {
    fn chips(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        let Helix { axial_feed, side_feed, sense, .. } = self.helix;
        let mut last = None;
        for (index, element) in elements.clone().zip(&self.elements[elements]) {
            let direction = at.turn(element.direction);
            let mut known = self
                .shares
                .get(at.step * self.elements.len() + index)
                .map(|&share| f64::from(share));
            if let Some(bend) = at.bend {
                known = known.map(|share| {
                    if share < 1.0 {
                        share.max(self.recut_share(bend, direction, index))
                    } else {
                        share
                    }
                });
            }
            if known == Some(0.0) {
                continue;
            }
            let sideways = side_feed * element.cos_kappa;
            let advance = axial_feed * element.sin_kappa + sideways * sense * direction.y;
            let spread = (sideways * direction.x).abs() * self.arcs[index];
            let bent = |turns| at.bent(direction * element.cos_kappa, turns);
            if let Some((h, weight)) = self.passes.chip(index, advance, spread, bent) {
                let share = known.unwrap_or_else(|| self.share(at, index, &mut last));
                if share > 0.0 {
                    out.push(index, h, weight * share);
                }
            }
        }
    }
}
