//! The edge as the engine has cut it: elements, each with its own frame.

use std::sync::OnceLock;

use nalgebra::Vector2;

use crate::{EdgePoint, Outline, Passes, Ray, Span};

/// One end of an [`Element`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct End {
    /// Its distance from the axis.
    pub radius: f64,
    /// Its z.
    pub height: f64,
    /// Its x and y.
    pub position: Vector2<f64>,
}

/// A short piece of edge, described at its midpoint.
///
/// With `d` the outward [`direction`](Self::direction), the element cuts along
/// v = (d.y, −d.x, 0), runs along t = (d sin κ, cos κ), and faces the tool along
/// n = (−d cos κ, sin κ). The force on the tool is −Fc v + Ff n − Fl t.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Element {
    /// Its tooth and zone.
    pub span: Span,
    /// Its distance from the axis.
    pub radius: f64,
    /// Its z.
    pub height: f64,
    /// The unit vector from the axis towards it.
    pub direction: Vector2<f64>,
    /// The chip width b.
    pub width: f64,
    /// The sine of the cutting edge angle κ: 1 on a flat end, 0 on a cylinder.
    pub sin_kappa: f64,
    /// The cosine of κ: positive where the edge faces away from the axis.
    pub cos_kappa: f64,
    /// The normal rake γ.
    pub rake: f64,
    /// The tangent of the inclination λ: positive where the outer or upper end trails.
    pub tan_inclination: f64,
    /// Where it starts and ends.
    pub ends: [End; 2],
}

impl Element {
    /// The element from `start` through `middle` to `end`, unless it has no width.
    #[inline]
    pub fn through(outline: &Outline, span: Span, points: [&EdgePoint; 3]) -> Option<Self> {
        let end_at = |point: &EdgePoint| End {
            radius: outline.radius_of(point),
            height: point.position.z,
            position: point.position.xy().coords,
        };
        let (start, middle, end) = (end_at(points[0]), end_at(points[1]), end_at(points[2]));
        let direction = if outline.rotates && middle.radius > 0.0 {
            middle.position / middle.radius
        } else {
            Vector2::x()
        };
        // Taking b from the ends makes the chip areas add up exactly.
        let (outwards, upwards) = (end.radius - start.radius, end.height - start.height);
        let width = (outwards * outwards + upwards * upwards).sqrt();
        (width > 1e-12).then(|| Self {
            span,
            radius: middle.radius,
            height: middle.height,
            direction,
            width,
            sin_kappa: outwards / width,
            cos_kappa: upwards / width,
            rake: points[1].rake,
            tan_inclination: direction.perp(&(end.position - start.position)) / width,
            ends: [start, end],
        })
    }

    /// Its angle, counter-clockwise from +x.
    pub fn azimuth(&self) -> f64 {
        self.direction.y.atan2(self.direction.x)
    }

    /// The angle about the axis between its two ends.
    pub fn arc(&self) -> f64 {
        (self.tan_inclination * self.width / self.radius.max(1e-12)).abs()
    }

    /// Whether it runs along the axis, to within about a degree.
    pub fn is_upright(&self) -> bool {
        self.sin_kappa.abs() < 0.02
    }
}

/// The elements that can cut, zone after zone.
#[derive(Debug)]
pub struct Edge {
    elements: Vec<Element>,
    repeats: usize,
    coverage: Vec<[f64; 2]>,
    downwards: Option<Vec<f64>>,
    passes: [OnceLock<Passes>; 2],
}

impl Edge {
    /// An edge whose `elements` stand `repeats` times around the axis.
    pub fn new(elements: Vec<Element>, repeats: usize) -> Self {
        let coverage = coverage(&elements);
        let all_face_down = elements.iter().all(|element| element.sin_kappa > 1e-6);
        let downwards =
            all_face_down.then(|| elements.iter().map(|element| element.sin_kappa).collect());
        Self { elements, repeats, coverage, downwards, passes: Default::default() }
    }

    /// The elements of the listed teeth.
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// How often the listed teeth stand around the axis.
    pub fn repeats(&self) -> usize {
        self.repeats
    }

    /// The stretches of radius over which some edge faces down, from the axis outwards.
    pub fn coverage(&self) -> &[[f64; 2]] {
        &self.coverage
    }

    /// The sin κ of the elements as one column, if all of them face down.
    pub fn downwards(&self) -> Option<&[f64]> {
        self.downwards.as_deref()
    }

    /// What the other teeth leave for each element. It is worked out once.
    pub fn passes(&self, ray: Ray) -> &Passes {
        self.passes[ray as usize].get_or_init(|| Passes::new(self, ray))
    }
}

fn coverage(elements: &[Element]) -> Vec<[f64; 2]> {
    const TOUCHING: f64 = 1e-6;
    let chains = elements.chunk_by(|a, b| {
        a.ends[1].radius == b.ends[0].radius && a.sin_kappa > 0.0 && b.sin_kappa > 0.0
    });
    let mut stretches: Vec<[f64; 2]> = chains
        .filter(|chain| chain[0].sin_kappa > 0.0)
        .map(|chain| [chain[0].ends[0].radius, chain[chain.len() - 1].ends[1].radius])
        .collect();
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    stretches.dedup_by(|next, joined| {
        let touches = next[0] <= joined[1] + TOUCHING;
        if touches {
            joined[1] = joined[1].max(next[1]);
        }
        touches
    });
    stretches
}
