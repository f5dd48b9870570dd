//! From local forces to loads on the tool: the force is −Fc v + Ff n − Fl t.

use std::ops::Range;

use cutforce_api::{ChipList, Element, Vector2};
use multiversion::multiversion;

use super::loads::Loads;

/// What one newton of Fc, of Ff and of Fl on an element adds to fx, fy, thrust and torque.
#[derive(Clone, Copy)]
pub struct Arm {
    per_newton: [[f64; 4]; 3],
    /// The volume that it removes per radian and per mm of chip.
    removal: f64,
}

impl Arm {
    pub fn new(element: &Element) -> Self {
        let (x, y, sin, cos) =
            (element.direction.x, element.direction.y, element.sin_kappa, element.cos_kappa);
        let per_newton = [
            [-y, x, 0.0, element.radius],
            [-cos * x, -cos * y, sin, 0.0],
            [-sin * x, -sin * y, -cos, 0.0],
        ];
        Self { per_newton, removal: element.width * element.radius }
    }
}

/// The loads of some of `chips`, in the tool's frame.
#[multiversion(targets("x86_64+avx2"))]
pub fn sum(arms: &[Arm], chips: &ChipList, forces: &[Vec<f64>; 3], part: Range<usize>) -> Loads {
    let (element, count) = (&chips.chips().element[part.clone()], part.len());
    let (weight, h) =
        (&chips.weights()[part.start..][..count], &chips.chips().thickness[part.start..][..count]);
    let (fc, ff, fl) = (
        &forces[0][part.start..][..count],
        &forces[1][part.start..][..count],
        &forces[2][part.start..][..count],
    );
    let (mut sums, mut cutting, mut removal) = ([0.0; 4], 0.0, 0.0);
    for i in 0..count {
        let Arm { per_newton: [of_fc, of_ff, of_fl], removal: per_mm } = &arms[element[i] as usize];
        for load in 0..4 {
            sums[load] +=
                weight[i] * (of_fc[load] * fc[i] + of_ff[load] * ff[i] + of_fl[load] * fl[i]);
        }
        cutting += weight[i] * fc[i];
        removal += weight[i] * h[i] * per_mm;
    }
    // Passing through memory here lets the compiler keep the four sums in one register above.
    let [fx, fy, thrust, torque] = std::hint::black_box(sums);
    Loads { side: Vector2::new(fx, fy), thrust, torque, cutting, removal }
}
