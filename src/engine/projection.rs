//! From local forces to loads on the tool: the force is −Fc v + Ff n − Fl t.

use std::ops::Range;

use cutforce_api::{ChipList, Chips, Element, Vector2};
use multiversion::multiversion;

use super::loads::Loads;

/// What one newton on an element adds to the loads. Each array fills one vector register.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Projection {
    /// To fx, fy, the sum of Fc, and torque.
    of_fc: [f64; 4],
    /// To fx, fy and thrust.
    of_ff: [f64; 4],
    of_fl: [f64; 4],
}

impl Projection {
    pub fn new(element: &Element) -> Self {
        let (x, y, sin, cos) =
            (element.direction.x, element.direction.y, element.sin_kappa, element.cos_kappa);
        Self {
            of_fc: [-y, x, 1.0, element.radius],
            of_ff: [-cos * x, -cos * y, sin, 0.0],
            of_fl: [-sin * x, -sin * y, -cos, 0.0],
        }
    }
}

/// The loads of some of `chips`, in the tool's frame and without their removal.
#[multiversion(targets("x86_64+avx2"))]
pub fn sum(
    projections: &[Projection],
    chips: &ChipList,
    forces: &[Vec<f64>; 3],
    part: Range<usize>,
) -> Loads {
    let (element, count) = (&chips.chips().element[part.clone()], part.len());
    let weight = &chips.weights()[part.start..][..count];
    let (fc, ff, fl) = (
        &forces[0][part.start..][..count],
        &forces[1][part.start..][..count],
        &forces[2][part.start..][..count],
    );
    let (mut from_fc, mut from_others) = ([0.0; 4], [0.0; 4]);
    for i in 0..count {
        let Projection { of_fc, of_ff, of_fl } = &projections[element[i] as usize];
        for load in 0..4 {
            from_fc[load] += weight[i] * fc[i] * of_fc[load];
            from_others[load] += weight[i] * (of_ff[load] * ff[i] + of_fl[load] * fl[i]);
        }
    }
    // Passing through memory here lets the compiler keep each array in one register above.
    let [[fx, fy, cutting, torque], [more_fx, more_fy, thrust, _]] =
        std::hint::black_box([from_fc, from_others]);
    Loads { side: Vector2::new(fx + more_fx, fy + more_fy), thrust, torque, cutting, removal: 0.0 }
}

/// The volume that some of `chips` remove per radian.
pub fn removal(elements: &[Element], chips: &ChipList, part: Range<usize>) -> f64 {
    let Chips { element, thickness } = chips.chips();
    let volume = |i: usize| {
        let element = &elements[element[i] as usize];
        chips.weights()[i] * thickness[i] * element.width * element.radius
    };
    part.map(volume).sum()
}
