//! The angle at which each chip meets a laminate's fibres.
//!
//! A law sees it as one more column of the geometry. So a law that reads it is bound to a copy
//! of its zone for each degree, and each chip goes to the copy that is nearest to its own angle.

use std::f64::consts::{FRAC_PI_2, PI};

use cutforce_api::{Element, Elements, Vector2};

use crate::model::workpiece::Laminate;

const COPIES: usize = 180;

/// Where the tool stands in a laminate.
#[derive(Clone, Copy, Default)]
pub struct Lay {
    /// Of the tip, below the layer's top.
    pub depth: f64,
    /// What turns the tool's frame into the machine's.
    pub heading: Vector2<f64>,
}

pub struct Fibres {
    pub layer: usize,
    /// The elements of one copy.
    pub count: usize,
    /// Of the elements that can cut, in the tool's frame: the cutting direction and the height.
    places: Vec<[f64; 2]>,
}

impl Fibres {
    /// With the copies of `elements` to bind a law to. `cutting` come first in `elements`.
    pub fn new(layer: usize, elements: &Elements, cutting: &[Element]) -> (Self, Elements) {
        let Elements { width, rake, inclination, edge_angle, speed, radius, .. } = elements;
        let (count, mut copies) = (elements.len(), Elements::default());
        for copy in 0..COPIES {
            for i in 0..count {
                copies.push(width[i], rake[i], inclination[i], edge_angle[i], speed[i], radius[i]);
            }
            copies.fibre_angle[copy * count..].fill(PI * copy as f64 / COPIES as f64);
        }
        let place = |element: &Element| [element.azimuth() - FRAC_PI_2, element.height];
        (Self { layer, count, places: cutting.iter().map(place).collect() }, copies)
    }

    /// Adds to `out` the copy for each of `elements`.
    pub fn choose(&self, laminate: &Laminate, lay: Lay, elements: &[u32], out: &mut Vec<u32>) {
        let turned = lay.heading.y.atan2(lay.heading.x);
        out.extend(elements.iter().map(|&element| {
            let [direction, height] = self.places[element as usize];
            let ply = ((lay.depth - height) / laminate.ply_thickness) as usize;
            // The axis lies clockwise from the cutting direction.
            let theta = direction + turned - laminate.plies[ply % laminate.plies.len()];
            let copy = ((theta / PI * COPIES as f64).round() as i64).rem_euclid(COPIES as i64);
            element + (copy as usize * self.count) as u32
        }));
    }
}
