//! Clips the chips of a steady cut to the faces and layers of the workpiece.
//!
//! A pass removes what it would remove in endless material, less what lies outside the workpiece.
//! A chip is taken as the stock above its element, evenly spread over the element's height.

use cutforce_api::{ChipList, Element, Vector2};

use super::floor::Floor;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::turn;

/// Where the tool stands at one time step.
pub struct Position<'a> {
    /// Of the tip, below the point where the top face meets the hole's axis.
    pub depth: f64,
    /// How far the tool sinks during the step.
    pub advance: f64,
    /// The x of the tool's axis, in the machine's frame.
    pub center_x: f64,
    /// What turns the cut's frame into the machine's.
    pub to_machine: Vector2<f64>,
    /// Once the feed has stopped.
    pub floor: Option<&'a Floor>,
}

/// A chip's extent along the axis, seen from a face.
#[derive(Clone, Copy)]
struct Extent {
    /// How far the face lies above the middle of the element.
    face: f64,
    /// The height of the element.
    spread: f64,
    stock: f64,
}

impl Extent {
    /// The share of the chip's volume that lies below the face.
    fn volume_below(self) -> f64 {
        let Self { face, spread, stock } = self;
        let integral =
            |x: f64| if x >= stock { x - stock / 2.0 } else { x.max(0.0).powi(2) / (2.0 * stock) };
        if face - spread / 2.0 >= stock {
            1.0
        } else if face + spread / 2.0 <= 0.0 {
            0.0
        } else {
            (integral(face + spread / 2.0) - integral(face - spread / 2.0)) / spread
        }
    }

    /// The share of the element that lies below the face, if it is lifted by `lift`.
    fn edge_below(self, lift: f64) -> f64 {
        (0.5 + (self.face - lift) / self.spread).clamp(0.0, 1.0)
    }
}

/// Adds to `out` the parts of `steady` that lie in one layer. `heading` is that of their teeth.
pub fn clip(
    job: &Job<'_>,
    (layer, zone): (usize, usize),
    at: &Position<'_>,
    heading: Vector2<f64>,
    steady: &ChipList,
    out: &mut ChipList,
) {
    let (bottoms, slope) = (&job.workpiece.bottoms, job.workpiece.slope);
    let (elements, first) = (job.mesh.elements_of(zone), job.mesh.zones[zone].start);
    let (is_axial, exit_depth) = (job.motion.orbit.is_none(), bottoms[bottoms.len() - 1]);
    let to_machine = turn(heading, at.to_machine);
    for ((index, h), &weight) in steady.chips().iter().zip(steady.weights()) {
        let Element { ends: [start, end], sin_kappa, .. } = elements[index];
        let stock = if is_axial { h / sin_kappa } else { (h * sin_kappa).max(1e-12) };
        let seen_from = |depth: f64, [a, b]: [f64; 2]| Extent {
            face: at.depth - depth - (a + b) / 2.0,
            spread: (a - b).abs() + at.advance,
            stock,
        };
        let level = |depth: f64| seen_from(depth, [start.height, end.height]);
        let top = match slope {
            0.0 => level(0.0),
            _ => seen_from(
                0.0,
                [start, end].map(|end| {
                    end.height - slope * (at.center_x + turn(end.position, to_machine).x)
                }),
            ),
        };
        let floor = at.floor.map(|floor| {
            // Just within the element, since the floor may jump at its ends.
            let [a, b] = [0.25, 0.75].map(|share| {
                let place = Vector2::new(job.offset(), 0.0)
                    + turn(start.position.lerp(&end.position, share), heading);
                start.height + share * (end.height - start.height) - floor.height(place.norm())
            });
            seen_from(floor.depth, [1.5 * a - 0.5 * b, 1.5 * b - 0.5 * a])
        });
        let (exit, under_floor) = (level(exit_depth), floor.map_or(0.0, Extent::volume_below));
        let (under_top, under_exit) = (top.volume_below(), exit.volume_below().max(under_floor));
        let inside = under_top - under_exit;
        let in_layer = match bottoms.len() {
            1 => inside,
            _ if layer == 0 => under_top - level(bottoms[0]).volume_below().max(under_floor),
            _ => {
                under_top.min(level(bottoms[layer - 1]).volume_below())
                    - level(bottoms[layer]).volume_below().max(under_floor)
            }
        };
        if in_layer >= 1.0 {
            out.push(first + index, h, weight);
        } else if in_layer > 1e-12 {
            // A chip that spans two layers keeps its thickness, and shares its edge between them.
            let beyond =
                exit.edge_below(stock).max(floor.map_or(0.0, |floor| floor.edge_below(stock)));
            let engaged = (top.edge_below(0.0) - beyond).max(inside);
            out.push(first + index, h * inside / engaged, weight * engaged * in_layer / inside);
        }
    }
}
