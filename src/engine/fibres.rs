//! The angle at which each chip meets a laminate's fibres.
//!
//! A law sees it as one more column of the geometry. So a law that depends on it is bound to a copy
//! of its zone for each degree, and each chip goes to the copy that is nearest to its own angle.

use std::f64::consts::{FRAC_PI_2, PI};

use cutforce_api::{Element, Elements, ForceLaw, Vector2};

use super::workpiece::Laminate;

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

/// Those of `rows`, once for each angle.
fn copies(elements: &Elements, rows: &[usize]) -> Elements {
    let mut all = Elements::default();
    for copy in 0..COPIES {
        let Elements { width, rake, inclination, edge_angle, speed, radius, .. } = elements;
        rows.iter().for_each(|&i| {
            all.push(width[i], rake[i], inclination[i], edge_angle[i], speed[i], radius[i])
        });
        all.fibre_angle[copy * rows.len()..].fill(PI * copy as f64 / COPIES as f64);
    }
    all
}

impl Fibres {
    /// If the angle matters to `law`, with the elements to bind it to. `cutting` come first in `elements`.
    pub fn of(
        law: &dyn ForceLaw,
        layer: usize,
        elements: &Elements,
        cutting: &[Element],
    ) -> Option<(Self, Elements)> {
        let probes = [0, cutting.len() / 2, cutting.len() - 1];
        let bound = law.bind(&copies(elements, &probes)).ok()?;
        // Vector code may round the same number differently in different places.
        let differ = |a: f64, b: f64| (a - b).abs() > 1e-9 * a.abs().max(b.abs());
        let forces: Vec<[f64; 3]> = (0..(COPIES * probes.len()) as u32)
            .map(|element| bound.force(element, 0.05).unwrap_or_default())
            .collect();
        let matters = forces
            .iter()
            .zip(forces[..probes.len()].iter().cycle())
            .any(|(a, b)| (0..3).any(|i| differ(a[i], b[i])));
        matters.then(|| {
            let places = cutting
                .iter()
                .map(|element| [element.azimuth() - FRAC_PI_2, element.height])
                .collect();
            (
                Self { layer, count: elements.len(), places },
                copies(elements, &Vec::from_iter(0..elements.len())),
            )
        })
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
