//! The chips of orbital drilling.
//!
//! A moving solid removes, at each point of its surface that is still in material, as much as it
//! advances along its normal there. So an element's chip is that advance since the teeth before
//! it, times the share of the element that lies under the floor of the earlier passes. Each piece
//! of material is counted once, also at a sharp corner, and feed marks leave no slivers.

use std::f64::consts::TAU;
use std::ops::Range;

use cutforce_api::{ChipList, Cut, Edge, Element, End, Instant, Passes, Ray, Vector2};

use crate::body::Body;
use crate::shifts::Shifts;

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
    /// For each element, one for each end.
    probes: Vec<[Probe; 2]>,
    facets: Vec<Facet>,
    /// The buried share by step and element, for a flexible tool, which asks again and again.
    shares: Vec<f32>,
}

/// What every time step needs of one element.
struct Facet {
    direction: Vector2<f64>,
    /// How far it advances along its normal in a revolution, by the axial feed.
    sinking: f64,
    /// The same by the side feed, where it faces that way.
    sideways: f64,
    cos_kappa: f64,
    /// The angle that it covers in one time step.
    arc: f64,
    /// Whether it is in material wherever it advances.
    is_always_buried: bool,
    is_upright: bool,
    /// Whether it starts where the element before it ends.
    is_joined: bool,
}

/// Where to look whether an element's end is in material.
///
/// It lies on the tool's outer surface. All teeth then agree on where material is and how fast it
/// comes, and what a short one leaves is taken by the next.
#[derive(Clone, Copy, PartialEq)]
struct Probe {
    /// Radius and height.
    place: Vector2<f64>,
    direction: Vector2<f64>,
}

impl Probe {
    /// `snap` is None for a lone tooth, which is the surface itself.
    fn new(body: &Body, element: &Element, end: End, snap: Option<f64>) -> Self {
        let mut place = Vector2::new(end.radius.min(body.radius()), end.height);
        if element.is_upright() && element.cos_kappa > 0.0 && end.radius > 0.9 * body.radius() {
            place.x = body.radius();
        } else if let Some(snap) = snap.filter(|_| !element.is_upright()) {
            place = body.nearest(place, snap);
        }
        Self { place, direction: end.position.try_normalize(1e-12).unwrap_or(element.direction) }
    }

    fn towards(self, other: Self, share: f64) -> Self {
        let direction = self.direction.lerp(&other.direction, share);
        Self {
            place: self.place.lerp(&other.place, share),
            direction: direction.try_normalize(1e-12).unwrap_or(self.direction),
        }
    }
}

/// The element that was looked at last, and whether its end is in material.
type LastEnd = Option<(usize, bool)>;

impl<'a> Chips<'a> {
    pub fn new(edge: &'a Edge, helix: Helix, steps: usize, flexible: bool) -> Self {
        let elements = edge.elements();
        let body = Body::new(edge, helix.offset, helix.pitch());
        let mean_width =
            elements.iter().map(|element| element.width).sum::<f64>() / elements.len() as f64;
        let snap =
            elements.iter().any(|element| element.span.tooth > 0).then_some(0.1 * mean_width);
        let probes: Vec<[Probe; 2]> = elements
            .iter()
            .map(|element| element.ends.map(|end| Probe::new(&body, element, end, snap)))
            .collect();
        let facet = |(index, element): (usize, &Element)| {
            let ends = &probes[index];
            let slope = (ends[1].place - ends[0].place) / element.width;
            Facet {
                direction: element.direction,
                sinking: helix.axial_feed * slope.x,
                sideways: helix.side_feed * slope.y,
                cos_kappa: element.cos_kappa,
                arc: element.arc().max(TAU / steps as f64),
                is_always_buried: ends.iter().all(|end| body.is_always_buried(end.place.into())),
                is_upright: element.is_upright(),
                is_joined: index > 0 && probes[index - 1][1] == ends[0],
            }
        };
        let mut chips = Self {
            elements,
            passes: edge.passes(Ray::Nearest),
            helix,
            facets: elements.iter().enumerate().map(facet).collect(),
            probes,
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
    #[inline]
    fn share(&self, at: &Instant<'_>, index: usize, last: &mut LastEnd) -> f64 {
        let element = &self.elements[index];
        let outside_pilot = match self.helix.pilot_radius {
            0.0 => 1.0,
            pilot => self.share_beyond(pilot, at.turn(element.direction), index, Vector2::zeros()),
        };
        if self.facets[index].is_always_buried || outside_pilot == 0.0 {
            return outside_pilot;
        }
        let [start, end] = self.probes[index];
        let starts_buried = last
            .filter(|(known, _)| known + 1 == index && self.facets[index].is_joined)
            .map_or_else(|| self.is_buried(at, start), |(_, is)| is);
        if starts_buried == last.insert((index, self.is_buried(at, end))).1 {
            return if starts_buried { outside_pilot } else { 0.0 };
        }
        outside_pilot * self.share_under_floor(at, index, starts_buried)
    }

    /// Of an element that the floor crosses. It closes in on the place before taking it as straight.
    #[inline(never)]
    fn share_under_floor(&self, at: &Instant<'_>, index: usize, starts_buried: bool) -> f64 {
        let [start, end] = self.probes[index];
        let (mut bounds, mut depths) = ([0.0, 1.0], [None; 2]);
        for _ in 0..3 {
            let middle = (bounds[0] + bounds[1]) / 2.0;
            let depth = self.depth(at, start.towards(end, middle));
            let side = usize::from((depth >= 0.0) != starts_buried);
            (bounds[side], depths[side]) = (middle, Some(depth));
        }
        let first = depths[0].unwrap_or_else(|| self.depth(at, start));
        let second = depths[1].unwrap_or_else(|| self.depth(at, end));
        let crossing = bounds[0] + (bounds[1] - bounds[0]) * first / (first - second);
        if starts_buried { crossing } else { 1.0 - crossing }
    }

    /// A probe as seen from the hole's axis, mirrored so that the tool moves towards +y.
    fn seen_from_axis(&self, at: &Instant<'_>, Probe { place, direction }: Probe) -> Vector2<f64> {
        let p = at.turn(direction) * place.x;
        Vector2::new(self.helix.offset + p.x, self.helix.sense * p.y)
    }

    fn depth(&self, at: &Instant<'_>, probe: Probe) -> f64 {
        self.body.depth(probe.place.into(), self.seen_from_axis(at, probe))
    }

    fn is_buried(&self, at: &Instant<'_>, probe: Probe) -> bool {
        self.body.is_buried(probe.place.into(), self.seen_from_axis(at, probe))
    }

    /// The share of an element, and of the time step, that lies beyond `radius` from the hole's axis.
    fn share_beyond(
        &self,
        radius: f64,
        direction: Vector2<f64>,
        index: usize,
        deflection: Vector2<f64>,
    ) -> f64 {
        let (element, arc, offset) =
            (&self.elements[index], self.facets[index].arc, self.helix.offset);
        let rho = (Vector2::new(offset, 0.0) + deflection + direction * element.radius).norm();
        let over_time = element.radius * offset * (direction.y.abs() + arc / 4.0) * arc;
        let over_width =
            ((element.radius + offset * direction.x) * element.width * element.sin_kappa).abs();
        (0.5 + (rho - radius) * rho / over_time.max(over_width)).clamp(0.0, 1.0)
    }

    /// The share of an element that reaches into the wall that earlier, bent passes left.
    fn recut_share(&self, shifts: &Shifts<'_>, direction: Vector2<f64>, index: usize) -> f64 {
        shifts.bend.wall(self.elements[index].height).map_or(0.0, |wall| {
            self.share_beyond(wall + self.helix.feed_mark, direction, index, shifts.now)
        })
    }

    /// The chip of an element that points in `direction`, if all of it were in material.
    #[inline]
    fn chip(
        &self,
        index: usize,
        facet: &Facet,
        direction: Vector2<f64>,
        bent: impl Fn(f64) -> f64,
    ) -> Option<(f64, f64)> {
        let advance = facet.sinking + facet.sideways * self.helix.sense * direction.y;
        self.passes.chip(index, advance, (facet.sideways * direction.x).abs() * facet.arc, bent)
    }

    /// `bent` is as [`Instant::bent`].
    fn of_rigid_tool(
        &self,
        at: &Instant<'_>,
        elements: Range<usize>,
        out: &mut ChipList,
        bent: impl Fn(Vector2<f64>, f64) -> f64,
    ) {
        let mut last = None;
        for (index, facet) in elements.clone().zip(&self.facets[elements]) {
            let direction = at.turn(facet.direction);
            let bent = |turns| bent(direction * facet.cos_kappa, turns);
            if let Some((h, weight)) = self.chip(index, facet, direction, bent) {
                let is_whole = facet.is_always_buried && self.helix.pilot_radius == 0.0;
                let share = if is_whole { 1.0 } else { self.share(at, index, &mut last) };
                if share > 0.0 {
                    out.push(index, h, weight * share);
                }
            }
        }
    }

    fn of_flexible_tool(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        let shifts = at.bend.map(Shifts::new);
        let shares = &self.shares[at.step * self.facets.len()..][elements.clone()];
        for ((index, facet), &share) in elements.clone().zip(&self.facets[elements]).zip(shares) {
            let (direction, mut share) = (at.turn(facet.direction), f64::from(share));
            let faces_wall = facet.is_upright && facet.cos_kappa * direction.x > 0.0;
            if let Some(shifts) = shifts.as_ref().filter(|_| share < 1.0 && faces_wall) {
                share = share.max(self.recut_share(shifts, direction, index));
            }
            let outwards = direction * facet.cos_kappa;
            let bent = |turns| shifts.as_ref().map_or(0.0, |own| own.since(turns).dot(&outwards));
            if share > 0.0
                && let Some((h, weight)) = self.chip(index, facet, direction, bent)
            {
                out.push(index, h, weight * share);
            }
        }
    }
}

impl Cut for Chips<'_> {
    fn chips(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        if at.step * self.facets.len() < self.shares.len() {
            self.of_flexible_tool(at, elements, out);
        } else if at.bend.is_none() {
            self.of_rigid_tool(at, elements, out, |_, _| 0.0);
        } else {
            self.of_rigid_tool(at, elements, out, |outwards, turns| at.bent(outwards, turns));
        }
    }
}
