//! The chip that the last revolution leaves for each element: the rule that drilling, milling
//! and orbital drilling share.

use std::f64::consts::TAU;

use crate::{Edge, Element};

/// The direction in which the gap between two teeth is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ray {
    /// Along the axis.
    Axial,
    /// Along the axis or the radius, whichever is nearer to the element's normal.
    Nearest,
}

/// The last time that one tooth went past an element's place.
#[derive(Clone, Copy, Debug)]
struct Pass {
    /// How long ago, in revolutions.
    turns: f64,
    /// How far that tooth stands back from the element, along the element's normal.
    gap: f64,
    /// How much the gap changes from one end of the element to the other.
    spread: f64,
}

/// For each element of an [`Edge`], the teeth that went before it.
#[derive(Debug)]
pub struct Passes {
    /// The time since the element's own copy went past.
    own_turns: f64,
    /// Empty if there is only one listed tooth.
    others: Vec<Vec<Pass>>,
}

impl Passes {
    pub(crate) fn new(edge: &Edge, ray: Ray) -> Self {
        let elements = edge.elements();
        let own_turns = 1.0 / edge.repeats() as f64;
        let teeth = elements.iter().map(|element| element.span.tooth + 1).max().unwrap_or(0);
        if teeth < 2 {
            return Self { own_turns, others: Vec::new() };
        }
        let teeth: Vec<Tooth<'_>> = (0..teeth).map(|tooth| Tooth::new(elements, tooth)).collect();
        let before = |element: &Element| -> Vec<Pass> {
            let others = teeth.iter().enumerate().filter(|&(tooth, _)| tooth != element.span.tooth);
            others.filter_map(|(tooth, other)| other.pass(tooth, element, ray, own_turns)).collect()
        };
        Self { own_turns, others: elements.iter().map(before).collect() }
    }

    /// The chip of element number `element`, as its thickness and the engaged share of it.
    ///
    /// In one revolution the tool moves by `advance` against the element's normal, into the
    /// material. That amount changes by `spread` over the element and the time step.
    /// `bent(turns)` is how much further a bent tool reaches than it did that long ago.
    #[inline]
    pub fn chip(
        &self,
        element: usize,
        advance: f64,
        spread: f64,
        bent: impl Fn(f64) -> f64,
    ) -> Option<(f64, f64)> {
        let turns = self.own_turns;
        let (mut thickness, mut weight) =
            positive_part(turns * advance + bent(turns), turns * spread)?;
        for pass in self.others.get(element).into_iter().flatten() {
            let middle = pass.turns * advance + pass.gap + bent(pass.turns);
            let (mean, share) = positive_part(middle, pass.turns * spread + pass.spread)?;
            thickness = thickness.min(mean);
            weight = weight.min(share);
        }
        Some((thickness, weight))
    }
}

/// The mean and the share of the positive part of a line that rises by `spread` about `middle`.
#[inline]
fn positive_part(middle: f64, spread: f64) -> Option<(f64, f64)> {
    /// Thinner chips are rounding errors.
    const NOTHING: f64 = 1e-12;
    let top = middle + spread / 2.0;
    if top <= NOTHING {
        None
    } else if top >= spread {
        Some((middle, 1.0))
    } else {
        Some((top / 2.0, top / spread))
    }
}

/// A point of the axial plane: radius and height.
type Place = [f64; 2];
const RADIUS: usize = 0;
const HEIGHT: usize = 1;

fn places(element: &Element) -> [Place; 2] {
    element.ends.map(|end| [end.radius, end.height])
}

/// One tooth's elements, ready to be looked up by radius or by height.
struct Tooth<'a> {
    by: [Lookup<'a>; 2],
}

impl<'a> Tooth<'a> {
    fn new(elements: &'a [Element], tooth: usize) -> Self {
        let own = || elements.iter().filter(move |element| element.span.tooth == tooth);
        Self { by: [Lookup::new(own(), RADIUS), Lookup::new(own(), HEIGHT)] }
    }

    fn pass(&self, tooth: usize, element: &Element, ray: Ray, period: f64) -> Option<Pass> {
        let axial = ray == Ray::Axial || element.sin_kappa.abs() >= element.cos_kappa.abs();
        let (along, slant) =
            if axial { (RADIUS, element.sin_kappa) } else { (HEIGHT, -element.cos_kappa) };
        let gap_to = |other: &Element, place: Place| {
            (crossing(other, along, place[along]) - place[1 - along]) * slant
        };
        let [start, end] = places(element);
        let middle = [0, 1].map(|axis| (start[axis] + end[axis]) / 2.0);
        let faces_alike = |other: &&Element| {
            if axial { other.sin_kappa > 0.0 } else { other.cos_kappa * element.cos_kappa > 0.0 }
        };
        let nearest = self.by[along]
            .at(middle[along])
            .filter(faces_alike)
            .min_by(|a, b| gap_to(a, middle).total_cmp(&gap_to(b, middle)));
        let Some(other) = nearest else {
            let swept = !axial && self.covers(middle);
            return swept.then_some(Pass { turns: period, gap: f64::NEG_INFINITY, spread: 0.0 });
        };
        // A tooth at a lower angle leads. Of two at one angle, the one listed first does.
        let lead = if tooth < element.span.tooth { 1e-12 } else { -1e-12 };
        let turns = ((element.azimuth() - other.azimuth()) / TAU + lead).rem_euclid(period);
        let spread = (gap_to(other, end) - gap_to(other, start)).abs();
        Some(Pass { turns, gap: gap_to(other, middle), spread })
    }

    /// Whether the tooth sweeps through `place`.
    fn covers(&self, [radius, height]: Place) -> bool {
        self.by[RADIUS].at(radius).any(|other| crossing(other, RADIUS, radius) < height)
    }
}

/// The other coordinate of the line through `element`, where coordinate `along` is `x`.
fn crossing(element: &Element, along: usize, x: f64) -> f64 {
    let [a, b] = places(element);
    a[1 - along] + (b[1 - along] - a[1 - along]) * (x - a[along]) / (b[along] - a[along])
}

/// Elements sorted by the lower end of one coordinate.
struct Lookup<'a>(Vec<Entry<'a>>);

struct Entry<'a> {
    low: f64,
    high: f64,
    /// The greatest `high` of this entry and all before it.
    highest: f64,
    element: &'a Element,
}

impl<'a> Lookup<'a> {
    fn new(elements: impl Iterator<Item = &'a Element>, along: usize) -> Self {
        let mut entries: Vec<Entry<'a>> = elements
            .map(|element| {
                let [a, b] = places(element).map(|place| place[along]);
                Entry { low: a.min(b), high: a.max(b), highest: 0.0, element }
            })
            .filter(|entry| entry.high - entry.low > 1e-13)
            .collect();
        entries.sort_by(|a, b| a.low.total_cmp(&b.low));
        let mut highest = f64::NEG_INFINITY;
        for entry in &mut entries {
            highest = highest.max(entry.high);
            entry.highest = highest;
        }
        Self(entries)
    }

    fn at(&self, x: f64) -> impl Iterator<Item = &'a Element> {
        let below = self.0.partition_point(|entry| entry.low <= x);
        let near = self.0[..below].iter().rev().take_while(move |entry| entry.highest >= x);
        near.filter(move |entry| entry.high >= x).map(|entry| entry.element)
    }
}
