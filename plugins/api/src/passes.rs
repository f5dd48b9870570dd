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

/// A part of an element along which every other tooth runs straight.
#[derive(Debug)]
struct Track {
    /// Its share of the element.
    share: f64,
    passes: Vec<Pass>,
}

/// For each element of an [`Edge`], the teeth that went before it.
#[derive(Debug)]
pub struct Passes {
    /// The time since the element's own copy went past.
    own_turns: f64,
    /// Empty if there is only one listed tooth.
    others: Vec<Vec<Track>>,
}

impl Passes {
    pub(crate) fn new(edge: &Edge, ray: Ray) -> Self {
        let elements = edge.elements();
        let own_turns = 1.0 / edge.repeats() as f64;
        let teeth = elements.iter().map(|element| element.span.tooth + 1).max().unwrap_or(0);
        if teeth < 2 {
            return Self { own_turns, others: Vec::new() };
        }
        let teeth: Vec<Tooth<'_>> =
            (0..teeth).map(|tooth| Tooth::new(elements, tooth, ray)).collect();
        let tracks = |element: &Element| -> Vec<Track> {
            let others = || teeth.iter().filter(|other| other.number != element.span.tooth);
            let is_axial = ray == Ray::Axial || element.sin_kappa.abs() >= element.cos_kappa.abs();
            let along = if is_axial { RADIUS } else { HEIGHT };
            let mut cuts: Vec<f64> =
                others().flat_map(|other| other.kinks(element, along)).collect();
            cuts.extend([0.0, 1.0]);
            cuts.sort_by(f64::total_cmp);
            cuts.dedup_by(|next, kept| *next - *kept < SLIVER / 2.0);
            let track = |&[from, to]: &[f64; 2]| Track {
                share: to - from,
                passes: others()
                    .filter_map(|other| other.pass(element, [from, to], along, own_turns))
                    .collect(),
            };
            cuts.array_windows().map(track).collect()
        };
        Self { own_turns, others: elements.iter().map(tracks).collect() }
    }

    /// The share of the advance per revolution that each element takes, if all teeth are alike.
    pub fn even_share(&self) -> Option<f64> {
        self.others.is_empty().then_some(self.own_turns)
    }

    /// The passes that may have cut the surface before element number `element`, its own first:
    /// how many revolutions ago, and how far that tooth stands back from it.
    pub fn earlier(&self, element: usize) -> impl Iterator<Item = (f64, f64)> {
        let tracks = self.others.get(element).into_iter().flatten();
        let is_open = |track: &Track| track.passes.iter().all(|pass| pass.gap.is_finite());
        let widest =
            tracks.max_by(|a, b| is_open(a).cmp(&is_open(b)).then(a.share.total_cmp(&b.share)));
        let others = widest.into_iter().flat_map(|track| &track.passes);
        [(self.own_turns, 0.0)].into_iter().chain(others.map(|pass| (pass.turns, pass.gap)))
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
        let own = positive_part(turns * advance + bent(turns), turns * spread)?;
        match self.others.get(element) {
            None => Some(own),
            Some(tracks) => shared_chip(tracks, own, advance, spread, bent),
        }
    }
}

/// What the other teeth leave of the chip `own`.
fn shared_chip(
    tracks: &[Track],
    own: (f64, f64),
    advance: f64,
    spread: f64,
    bent: impl Fn(f64) -> f64,
) -> Option<(f64, f64)> {
    let left = |(thickness, weight): (f64, f64), pass: &Pass| {
        let (middle, in_time) =
            (pass.turns * advance + pass.gap + bent(pass.turns), pass.turns * spread);
        let (mean, share) = positive_part(middle, in_time + pass.spread)?;
        // Where two edges cross, the stock rises along the element until another pass caps it.
        let (bottom, top) = ((middle - pass.spread / 2.0).max(0.0), middle + pass.spread / 2.0);
        let is_capped = pass.spread > in_time && bottom < thickness && thickness < top;
        let capped = thickness - (thickness - bottom).powi(2) / (2.0 * (top - bottom));
        Some((if is_capped { capped } else { thickness.min(mean) }, weight.min(share)))
    };
    let (mut area, mut engaged) = (0.0, 0.0);
    for track in tracks {
        if let Some((thickness, weight)) = track.passes.iter().try_fold(own, left) {
            area += track.share * weight * thickness;
            engaged += track.share * weight;
        }
    }
    (area > 0.0).then(|| (area / engaged, engaged))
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

/// A share of an element that is too small to be looked at on its own.
const SLIVER: f64 = 0.02;

/// One tooth's elements, ready to be looked up by radius or by height.
struct Tooth<'a> {
    number: usize,
    by: [Lookup<'a>; 2],
    /// Its highest element, if the depth of a side cut ends the edge on a slope.
    cut_off: Option<&'a Element>,
}

impl<'a> Tooth<'a> {
    fn new(elements: &'a [Element], number: usize, ray: Ray) -> Self {
        let own = || elements.iter().filter(move |element| element.span.tooth == number);
        let highest = own().max_by(|a, b| a.ends[1].height.total_cmp(&b.ends[1].height));
        let cut_off =
            highest.filter(|top| ray == Ray::Nearest && top.cos_kappa > 0.0 && !top.is_upright());
        Self { number, by: [Lookup::new(own(), RADIUS), Lookup::new(own(), HEIGHT)], cut_off }
    }

    /// Where along `element`, from 0 to 1, an element of this tooth starts or ends.
    fn kinks(&self, element: &Element, along: usize) -> impl Iterator<Item = f64> {
        let [start, end] = places(element).map(|place| place[along]);
        let others = self.by[along].between(start.min(end), start.max(end));
        let shares =
            others.flat_map(places).map(move |place| (place[along] - start) / (end - start));
        shares.filter(|share| (SLIVER..=1.0 - SLIVER).contains(share))
    }

    /// This tooth's pass over the track of `element` between two shares of it.
    fn pass(
        &self,
        element: &Element,
        [from, to]: [f64; 2],
        along: usize,
        period: f64,
    ) -> Option<Pass> {
        let axial = along == RADIUS;
        let slant = if axial { element.sin_kappa } else { -element.cos_kappa };
        let gap_to = |other: &Element, place: Place| {
            (crossing(other, along, place[along]) - place[1 - along]) * slant
        };
        let [a, b] = places(element);
        let [start, middle, end] = [from, (from + to) / 2.0, to]
            .map(|u| [0, 1].map(|axis| a[axis] + u * (b[axis] - a[axis])));
        let faces_alike = |other: &&Element| {
            if axial { other.sin_kappa > 0.0 } else { other.cos_kappa * element.cos_kappa > 0.0 }
        };
        let nearest = self.by[along]
            .between(middle[along], middle[along])
            .filter(faces_alike)
            .min_by(|a, b| gap_to(a, middle).total_cmp(&gap_to(b, middle)))
            .or(self.cut_off.filter(|top| {
                axial && middle[RADIUS] > top.ends[1].radius && middle[HEIGHT] < top.ends[1].height
            }));
        // An inner wall has nothing to cut where a longer tooth has run under it.
        let is_inner_wall = !axial && element.is_upright() && element.cos_kappa < 0.0;
        let Some(other) = nearest.filter(|other| !is_inner_wall || other.is_upright()) else {
            let swept = !axial && self.covers(middle);
            return swept.then_some(Pass { turns: period, gap: f64::NEG_INFINITY, spread: 0.0 });
        };
        // A tooth at a lower angle leads. Of two at one angle, the one listed first does.
        let lead = if self.number < element.span.tooth { 1e-12 } else { -1e-12 };
        let turns = ((element.azimuth() - other.azimuth()) / TAU + lead).rem_euclid(period);
        let spread = (gap_to(other, end) - gap_to(other, start)).abs();
        Some(Pass { turns, gap: gap_to(other, middle), spread })
    }

    /// Whether the tooth sweeps through `place`.
    fn covers(&self, [radius, height]: Place) -> bool {
        self.by[RADIUS]
            .between(radius - 1e-9, radius + 1e-9)
            .any(|other| crossing(other, RADIUS, radius) < height)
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

    /// The elements that reach into the range from `low` to `high`.
    fn between(&self, low: f64, high: f64) -> impl Iterator<Item = &'a Element> {
        let below = self.0.partition_point(|entry| entry.low <= high);
        let near = self.0[..below].iter().rev().take_while(move |entry| entry.highest >= low);
        near.filter(move |entry| entry.high >= low).map(|entry| entry.element)
    }
}
