//! The process: how the tool moves, and which chip each element meets.

use std::ops::Range;

use multiversion::multiversion;
use nalgebra::Vector2;

use crate::{Chips, Edge, EdgeGeometry, Problem, Values};

/// A process, with its speeds and feeds, for one tool.
pub trait Engagement: Send + Sync {
    /// How the tool moves.
    fn motion(&self) -> Motion;

    /// Speeds and feeds to report. Each name ends in its unit, such as `pitch_mm`.
    fn figures(&self) -> Vec<(&'static str, f64)>;

    /// Gets ready to cut with `edge`, in `steps` time steps a revolution.
    fn bind<'a>(&'a self, edge: &'a Edge, steps: usize) -> Result<Box<dyn Cut + 'a>, Problem>;

    /// What the user should know about this process.
    fn warnings(&self) -> Vec<Problem> {
        Vec::new()
    }

    /// The further values that hold where a stage or a layer gives only those of `change`.
    fn implied(&self, _change: &Values) -> Values {
        Values::default()
    }
}

/// A process that knows its edge.
pub trait Cut {
    /// Adds to `out` the chips that `elements` of the edge meet at one instant, in rising order.
    ///
    /// These are the chips of a steady cut, deep inside the material. The engine clips them to
    /// the faces and layers of the workpiece.
    fn chips(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList);

    /// Whether a rigid tool's chips grow in proportion to the feed, and change in no other way. The
    /// rows of a sweep over the feed then share their chips. The process must not warn of a feed
    /// that lies between two of which it does not warn.
    fn scales_with_feed(&self) -> bool {
        false
    }
}

/// What a process needs to know of the rest of the model.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Setup<'a> {
    /// The tool.
    pub tool: &'a dyn EdgeGeometry,
    /// The radius of the pilot hole, or 0.
    pub pilot_radius: f64,
    /// Whether the tool bends.
    pub flexible: bool,
    /// How far above the tip the material ever stands: infinite, unless the hole is blind.
    pub depth: f64,
}

impl<'a> Setup<'a> {
    /// A set-up from its parts.
    pub fn new(tool: &'a dyn EdgeGeometry, pilot_radius: f64, flexible: bool) -> Self {
        Self { tool, pilot_radius, flexible, depth: f64::INFINITY }
    }
}

/// The frame of the side forces fx and fy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// Turns with the tool, like a rotating dynamometer.
    Tool,
    /// Stands still.
    Machine,
    /// Turns with the orbit: x points from the hole's axis to the tool's.
    Orbit,
}

/// How the tool moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Motion {
    /// The speed at the tool's radius, in m/min.
    pub cutting_speed: f64,
    /// In rpm; 0 where it is not known, as in turning.
    pub spindle_speed: f64,
    /// How far the tool sinks in one revolution; 0 if it makes no hole.
    pub axial_feed: f64,
    /// The circle that the tool's center runs on.
    pub orbit: Option<Orbit>,
    /// The frame in which side forces are reported, unless the user asks for another.
    pub frame: Frame,
    /// Whether a rigid tool meets the same chips at every angle.
    pub uniform: bool,
    /// The part of the edge that can cut. The engine puts its elements there.
    pub reach: Reach,
    /// The direction from the tool to the wall that it finishes, in the frame of an [`Instant`].
    pub wall: Option<Vector2<f64>>,
}

impl Motion {
    /// A tool that turns in one place, with all of its edge in reach.
    pub fn new(cutting_speed: f64, spindle_speed: f64, frame: Frame) -> Self {
        let reach = Reach { min_radius: 0.0, max_height: f64::INFINITY, facing: Facing::Any };
        Self {
            cutting_speed,
            spindle_speed,
            axial_feed: 0.0,
            orbit: None,
            frame,
            uniform: false,
            reach,
            wall: None,
        }
    }
}

/// The circle that the tool's center runs on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    /// Its radius.
    pub offset: f64,
    /// Orbits per spindle revolution, counter-clockwise.
    pub rate: f64,
    /// How far past the exit face the tip must sink to complete the hole.
    pub overrun: f64,
}

/// The part of an edge that can cut.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// Nothing cuts nearer to the axis.
    pub min_radius: f64,
    /// Nothing cuts higher up.
    pub max_height: f64,
    /// Which way an edge must face.
    pub facing: Facing,
}

/// Which way an edge must face to cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Facing {
    /// Any way.
    Any,
    /// At least a little downwards.
    Down,
    /// At least a little away from the axis.
    Outwards,
}

/// One time step. Directions are in the orbit's frame if there is one, and else in the machine's.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Instant<'a> {
    /// The step's number within the revolution.
    pub step: usize,
    /// The angle of the listed teeth's frame, which falls by the same amount with each step.
    pub angle: f64,
    /// The cosine and sine of that angle.
    pub heading: Vector2<f64>,
    /// How the tool is bent, unless it is rigid.
    pub bend: Option<&'a dyn Bend>,
}

impl Instant<'_> {
    /// Step number `step` of `steps`, for a rigid tool.
    pub fn new(step: usize, steps: usize) -> Self {
        let angle = -std::f64::consts::TAU * step as f64 / steps as f64;
        let (sin, cos) = angle.sin_cos();
        Self { step, angle, heading: Vector2::new(cos, sin), bend: None }
    }

    /// Where a vector of the tool frame points now.
    #[inline]
    pub fn turn(&self, v: Vector2<f64>) -> Vector2<f64> {
        let (cos, sin) = (self.heading.x, self.heading.y);
        Vector2::new(cos * v.x - sin * v.y, sin * v.x + cos * v.y)
    }

    /// How much further along `outwards` the bent tool reaches than it did `turns` ago.
    #[inline]
    pub fn bent(&self, outwards: Vector2<f64>, turns: f64) -> f64 {
        self.bend.map_or(0.0, |bend| (bend.deflection(0.0) - bend.deflection(turns)).dot(&outwards))
    }
}

/// The path of a flexible tool, and the wall that it has left.
pub trait Bend: Sync {
    /// How far the tip stood aside `turns` revolutions ago, up to one, in the frame of the
    /// present [`Instant`].
    fn deflection(&self, turns: f64) -> Vector2<f64>;

    /// The radius of the wall that earlier orbits left beside the tool, `height` above its tip.
    fn wall(&self, height: f64) -> Option<f64>;
}

/// The chips of one zone, as a [`Cut`] collects them.
#[derive(Clone, Debug, Default)]
pub struct ChipList {
    first: usize,
    element: Vec<u32>,
    thickness: Vec<f64>,
    weight: Vec<f64>,
}

impl ChipList {
    /// Empties the list, for a zone that starts at element number `first` of the edge.
    pub fn restart(&mut self, first: usize) {
        self.first = first;
        self.element.clear();
        self.thickness.clear();
        self.weight.clear();
    }

    /// Adds a chip of `thickness` above 0. `weight` is the engaged share of the element and of
    /// the time step, up to 1.
    #[inline]
    pub fn push(&mut self, element: usize, thickness: f64, weight: f64) {
        self.element.push(element.wrapping_sub(self.first) as u32);
        self.thickness.push(thickness);
        self.weight.push(weight);
    }

    /// Adds wholly engaged chips for the elements from `first` on, one for each `thickness`.
    #[inline]
    pub fn push_run(&mut self, first: usize, thickness: impl Iterator<Item = f64>) {
        wide_push_run(self, first, thickness);
    }

    /// The chips as the zone's law takes them.
    pub fn chips(&self) -> Chips<'_> {
        Chips { element: &self.element, thickness: &self.thickness }
    }

    #[doc(hidden)]
    #[inline]
    pub fn thickness_mut(&mut self) -> &mut [f64] {
        &mut self.thickness
    }

    /// The engaged share of each chip.
    pub fn weights(&self) -> &[f64] {
        &self.weight
    }

    /// How many chips there are.
    pub fn len(&self) -> usize {
        self.weight.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.weight.is_empty()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn wide_push_run<T: Iterator<Item = f64>>(list: &mut ChipList, first: usize, thickness: T) {
    list.thickness.extend(thickness);
    let (first, count) =
        (first.wrapping_sub(list.first) as u32, list.thickness.len() - list.weight.len());
    list.element.extend(first..first + count as u32);
    list.weight.extend((0..count).map(|_| 1.0));
}
