//! A tool as curves in space. The engine cuts them into elements.

use nalgebra::Point3;

use crate::Problem;

/// The cutting edges of a tool.
///
/// A tooth is a chain of smooth spans that runs from the axis outwards, then upwards. Along one
/// span, neither the radius nor the height may turn back. The tool's lowest point is at z = 0.
pub trait EdgeGeometry: Send + Sync {
    /// The teeth, their spans and their zones.
    fn outline(&self) -> &Outline;

    /// Appends to `out` the point of span number `span` at each of `along`, which run from 0 at
    /// the span's start to 1 at its end.
    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>);

    /// What the user should know about this tool.
    fn warnings(&self) -> Vec<Problem> {
        Vec::new()
    }

    /// For pictures: the outlines of parts such as inserts, as closed lines of radius and height.
    fn bodies(&self) -> Vec<Vec<[f64; 2]>> {
        Vec::new()
    }

    /// The start and the end of every span.
    fn ends(&self) -> Vec<[EdgePoint; 2]> {
        let mut points = Vec::new();
        for span in 0..self.outline().spans.len() {
            self.points(span, &[0.0, 1.0], &mut points);
        }
        points.as_chunks().0.to_vec()
    }
}

/// A point of a cutting edge, in the tool frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgePoint {
    /// Where it is.
    pub position: Point3<f64>,
    /// Its normal rake.
    pub rake: f64,
}

impl EdgePoint {
    /// A point by its coordinates.
    pub fn new(x: f64, y: f64, z: f64, rake: f64) -> Self {
        Self { position: Point3::new(x, y, z), rake }
    }

    /// A point by its radius, and its angle counter-clockwise from +x.
    pub fn polar(radius: f64, angle: f64, z: f64, rake: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(radius * cos, radius * sin, z, rake)
    }

    /// The same point on a tooth that stands `angle` further counter-clockwise.
    #[must_use]
    #[inline]
    pub fn turned(self, angle: f64) -> Self {
        if angle == 0.0 {
            return self;
        }
        let (sin, cos) = angle.sin_cos();
        let p = self.position;
        Self::new(p.x * cos - p.y * sin, p.x * sin + p.y * cos, p.z, self.rake)
    }
}

/// One smooth piece of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// Which tooth it is part of, from 0.
    pub tooth: usize,
    /// Its place in [`Outline::zones`].
    pub zone: usize,
    /// Whether it is meant to be a cylinder, which does not drill even if runout tilts it a little.
    pub is_cylinder: bool,
}

/// Rubbing at the tool's radius, as a share of what the edges take. It is reported as the zone
/// `margin`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margin {
    /// The share of the summed cutting force.
    pub cutting_factor: f64,
    /// The share of the thrust.
    pub thrust_factor: f64,
}

/// How a tool's edges are arranged.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The radius at which the cutting speed is stated.
    pub radius: f64,
    /// The names of the zones, each of which may have a law of its own.
    pub zones: Vec<String>,
    /// The spans of the listed teeth.
    pub spans: Vec<Span>,
    /// How often the listed teeth stand around the axis, evenly spaced.
    pub repeats: usize,
    /// The number that turns a feed per tooth into a feed per revolution.
    pub effective_teeth: usize,
    /// False for a tool that stands still. It cuts along −y, and x takes the place of the radius.
    pub rotates: bool,
    /// Its margins, if they rub.
    pub margin: Option<Margin>,
    /// Where the flutes are taken to end, if the user has not said. The edges then run on above
    /// it, for a cut whose stated depth shows that they are longer.
    pub assumed_flute_length: Option<f64>,
}

impl Outline {
    /// A rotating tool without any span yet.
    pub fn new(radius: f64, effective_teeth: usize) -> Self {
        Self {
            radius,
            zones: Vec::new(),
            spans: Vec::new(),
            repeats: 1,
            effective_teeth,
            rotates: true,
            margin: None,
            assumed_flute_length: None,
        }
    }

    /// The number of `zone`, which is added if it is new.
    pub fn zone(&mut self, zone: &str) -> usize {
        self.zones.iter().position(|name| name == zone).unwrap_or_else(|| {
            self.zones.push(zone.into());
            self.zones.len() - 1
        })
    }

    /// Adds the next span of `tooth`.
    pub fn add_span(&mut self, tooth: usize, zone: &str) -> &mut Span {
        let zone = self.zone(zone);
        self.spans.push_mut(Span { tooth, zone, is_cylinder: false })
    }

    /// The number of listed teeth.
    pub fn teeth(&self) -> usize {
        self.spans.iter().map(|span| span.tooth + 1).max().unwrap_or(0)
    }

    /// How far `point` is from the axis, or for a tool that stands still, its x.
    #[inline]
    pub fn radius_of(&self, point: &EdgePoint) -> f64 {
        if self.rotates { point.position.xy().coords.norm() } else { point.position.x }
    }
}
