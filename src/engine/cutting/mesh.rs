//! Cuts a tool's curves into elements, and puts them where the process can cut.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use cutforce_api::{
    Edge, EdgeGeometry, EdgePoint, Element, Facing, Motion, Outline, Problem, Reach, Vector2,
};

use super::projection::Projections;
use crate::data::statistics::extent;
use crate::io::limits;

/// The share of a tooth's elements that a bend of 90° gets, beyond those for its length.
const BEND_SHARE: f64 = 0.3;
/// The most elements for a piece that cannot cut.
const IDLE_ELEMENTS: usize = 12;

pub struct Mesh {
    pub outline: Outline,
    pub edge: Edge,
    /// The elements of each zone, as a range of the edge's.
    pub zones: Vec<Range<usize>>,
    /// A few elements for the rest of each zone, so that its law sees all of it.
    pub idle: Vec<Vec<Element>>,
    pub projections: Projections,
    pub reach: Reach,
    pub per_tooth: usize,
    /// The least and the greatest height of the edge.
    pub heights: [f64; 2],
}

/// A piece of a span. The process can reach either all of it, or none.
struct Piece {
    span: usize,
    along: [f64; 2],
    length: f64,
    bend: f64,
    in_reach: bool,
}

impl Mesh {
    pub fn new(tool: &dyn EdgeGeometry, reach: Reach, per_tooth: usize) -> Result<Self, Problem> {
        let outline = tool.outline().clone();
        let ends = tool.ends();
        check(&outline, &ends, per_tooth)?;
        let pieces = pieces(tool, &ends, reach);
        let tooth_of = |piece: &Piece| outline.spans[piece.span].tooth;
        let heaviest = |weight: &dyn Fn(&Piece) -> f64| {
            let mut sums = vec![0.0; outline.teeth()];
            pieces
                .iter()
                .filter(|piece| piece.in_reach)
                .for_each(|piece| sums[tooth_of(piece)] += weight(piece));
            sums.into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
        };
        let (_, length) = heaviest(&|piece| piece.length);
        if length <= 0.0 {
            return Err(Problem::new("no part of the edge can cut in this process")
                .cure("check that tool and process belong together"));
        }
        // All teeth get elements of one size, so that equal pieces are divided equally.
        let weight = |piece: &Piece| piece.length / length + BEND_SHARE * piece.bend / FRAC_PI_2;
        let (tooth, _) = heaviest(&weight);
        let own: Vec<f64> = pieces
            .iter()
            .filter(|piece| piece.in_reach && tooth_of(piece) == tooth)
            .map(weight)
            .collect();
        let density = density(&own, per_tooth);

        let count_of = |piece: &Piece| count(weight(piece), density);
        let mut elements =
            Vec::with_capacity(pieces.iter().filter(|piece| piece.in_reach).map(count_of).sum());
        let (mut zones, mut idle) = (Vec::new(), vec![Vec::new(); outline.zones.len()]);
        for (zone, idle) in idle.iter_mut().enumerate() {
            let own = |in_reach: bool| {
                let spans = &outline.spans;
                pieces.iter().filter(move |piece| {
                    piece.in_reach == in_reach && spans[piece.span].zone == zone
                })
            };
            let start = elements.len();
            own(true).for_each(|piece| divide(tool, piece, count_of(piece), &mut elements));
            if elements.len() > start {
                own(false).for_each(|piece| {
                    divide(tool, piece, count_of(piece).min(IDLE_ELEMENTS), idle)
                });
            }
            zones.push(start..elements.len());
        }
        Ok(Self {
            projections: Projections::new(&elements),
            heights: extent(elements.iter().flat_map(|element| element.ends.map(|end| end.height)))
                .unwrap_or_default(),
            edge: Edge::new(elements, outline.repeats),
            outline,
            zones,
            idle,
            reach,
            per_tooth,
        })
    }

    /// The names of the zones in results: the tool's, and then `margin` if it has one.
    pub fn zone_names(&self) -> impl Iterator<Item = &str> {
        self.outline.zones.iter().map(String::as_str).chain(self.outline.margin.map(|_| "margin"))
    }

    /// In m/min.
    #[inline]
    pub fn speed_of(&self, element: &Element, motion: &Motion) -> f64 {
        if self.outline.rotates {
            element.radius * (motion.cutting_speed / self.outline.radius)
        } else {
            motion.cutting_speed
        }
    }

    /// Over the width of the edge, in degrees.
    pub fn mean_rake(&self) -> f64 {
        let sum = |value: fn(&Element) -> f64| self.edge.elements().iter().map(value).sum::<f64>();
        (sum(|element| element.rake * element.width) / sum(|element| element.width)).to_degrees()
    }

    pub fn elements_of(&self, zone: usize) -> &[Element] {
        &self.edge.elements()[self.zones[zone].clone()]
    }
}

fn check(outline: &Outline, ends: &[[EdgePoint; 2]], per_tooth: usize) -> Result<(), Problem> {
    let is_finite =
        |point: &EdgePoint| point.position.iter().chain([&point.rake]).all(|x| x.is_finite());
    let is_whole = ends.len() == outline.spans.len()
        && outline.repeats > 0
        && outline.spans.iter().all(|span| span.zone < outline.zones.len());
    if !is_whole || !ends.iter().flatten().all(is_finite) {
        return Err(Problem::new("these values give no finite edge")
            .cure("bring the most extreme of them nearer to a real tool's"));
    }
    if outline.zones.len() > limits::STAGES {
        return Err(Problem::new(format!("the tool has over {} zones", limits::STAGES))
            .cure("give rows the same zone"));
    }
    let work = (outline.spans.len() + per_tooth * outline.teeth()) as f64 * outline.teeth() as f64;
    if outline.spans.len() > limits::ELEMENTS || work > limits::REVOLUTION_WORK {
        return Err(Problem::new("the tool has too many elements for its number of teeth")
            .cure("lower `resolution.elements`, or give fewer rows"));
    }
    Ok(())
}

fn count(weight: f64, density: f64) -> usize {
    ((weight * density).round() as usize).max(1)
}

/// The elements per unit of weight that bring the total to `wanted`, or just above.
fn density(weights: &[f64], wanted: usize) -> f64 {
    let total = |density| weights.iter().map(|&weight| count(weight, density)).sum::<usize>();
    let guess = wanted as f64 / weights.iter().sum::<f64>();
    let (mut low, mut high, mut next) = (0.0, 4.0 * guess, guess);
    for _ in 0..24 {
        match total(next) {
            total if total == wanted => return next,
            total if total < wanted => low = next,
            _ => high = next,
        }
        next = (low + high) / 2.0;
    }
    high
}

/// Splits the spans where the reach ends, and where another tooth starts or stops.
fn pieces(tool: &dyn EdgeGeometry, ends: &[[EdgePoint; 2]], reach: Reach) -> Vec<Piece> {
    let outline = tool.outline();
    let place = |point: &EdgePoint| Vector2::new(outline.radius_of(point), point.position.z);
    let mut extents = vec![[f64::INFINITY, f64::NEG_INFINITY]; outline.teeth()];
    for (span, [start, end]) in outline.spans.iter().zip(ends) {
        let [inner, outer] = &mut extents[span.tooth];
        (*inner, *outer) = (inner.min(place(start).x), outer.max(place(end).x));
    }
    let radii = extents
        .into_iter()
        .flatten()
        .filter(|&radius| radius < 0.98 * outline.radius)
        .chain([reach.min_radius]);
    let borders: Vec<(usize, f64)> =
        radii.map(|radius| (0, radius)).chain([(1, reach.max_height)]).collect();

    let (mut pieces, mut points) = (Vec::new(), Vec::new());
    for (span, ends) in ends.iter().enumerate() {
        let mut at = |u: f64| {
            points.clear();
            tool.points(span, &[u], &mut points);
            points.first().map_or(Vector2::zeros(), place)
        };
        let [start, end] = ends.each_ref().map(place);
        let mut cuts = vec![0.0, 1.0];
        for &(axis, level) in &borders {
            let beyond = [start[axis] - level, end[axis] - level];
            if beyond[0].min(beyond[1]) < -1e-9 && beyond[0].max(beyond[1]) > 1e-9 {
                cuts.push(root(|u| at(u)[axis] - level, beyond));
            }
        }
        cuts.sort_by(f64::total_cmp);
        for &along @ [from, to] in cuts.array_windows() {
            let [a, middle, b] = [from, (from + to) / 2.0, to].map(&mut at);
            let (first, second, chord) = (middle - a, b - middle, b - a);
            let length = first.norm() + second.norm();
            let faces = match reach.facing {
                // Rounding in a table tilts a cylinder's edge a little, but does not make it drill.
                Facing::Down => chord.x > 1e-3 * length && !outline.spans[span].is_cylinder,
                Facing::Outwards => chord.y > 1e-9 * length,
                _ => true,
            };
            let in_reach =
                faces && middle.x >= reach.min_radius - 1e-10 && middle.y <= reach.max_height;
            if length > 1e-10 {
                pieces.push(Piece {
                    span,
                    along,
                    length,
                    bend: 2.0 * first.perp(&second).atan2(first.dot(&second)).abs(),
                    in_reach,
                });
            }
        }
    }
    pieces
}

/// Where `f` is zero between 0 and 1, given its values there, by the Illinois method.
fn root(mut f: impl FnMut(f64) -> f64, [mut fa, mut fb]: [f64; 2]) -> f64 {
    let (mut a, mut b) = (0.0, 1.0);
    for _ in 0..100 {
        let next = (a * fb - b * fa) / (fb - fa);
        let value = f(next);
        if value.abs() < 1e-13 {
            return next;
        }
        (a, fa) = if value * fb < 0.0 { (b, fb) } else { (a, fa / 2.0) };
        (b, fb) = (next, value);
    }
    b
}

fn divide(tool: &dyn EdgeGeometry, piece: &Piece, count: usize, out: &mut Vec<Element>) {
    let ([from, to], outline) = (piece.along, tool.outline());
    let last = 2 * count as i32;
    let along: Vec<f64> = (0..last + 1)
        .map(|i| f64::from(i) / f64::from(last))
        .map(|u| (1.0 - u) * from + u * to)
        .collect();
    let mut points = Vec::with_capacity(along.len());
    tool.points(piece.span, &along, &mut points);
    out.reserve(count);
    for [start, middle, end] in points.array_windows().step_by(2) {
        if let Some(element) =
            Element::through(outline, outline.spans[piece.span], [start, middle, end])
        {
            out.push(element);
        }
    }
}
