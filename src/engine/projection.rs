//! From local forces to loads on the tool: the force is −Fc v + Ff n − Fl t.

use std::ops::Range;

use cutforce_api::{ChipList, Chips, Element, Vector2};
use multiversion::multiversion;

use super::loads::Loads;

/// How many chips are summed side by side.
const LANES: usize = 4;

/// Where the elements lie, column by column: the x and y of their direction, sin κ, cos κ and radius.
pub struct Projections([Vec<f64>; 5]);

impl Projections {
    pub fn new(elements: &[Element]) -> Self {
        let column = |value: fn(&Element) -> f64| elements.iter().map(value).collect();
        Self([
            column(|element| element.direction.x),
            column(|element| element.direction.y),
            column(|element| element.sin_kappa),
            column(|element| element.cos_kappa),
            column(|element| element.radius),
        ])
    }
}

/// What one chip adds to fx, fy, thrust, torque and the sum of Fc.
#[inline(always)]
fn project([x, y, sin, cos, radius]: [f64; 5], [fc, ff, fl]: [f64; 3]) -> [f64; 5] {
    let inwards = cos * ff + sin * fl;
    [-(y * fc + x * inwards), x * fc - y * inwards, sin * ff - cos * fl, radius * fc, fc]
}

/// The loads of some of `chips`, in the tool's frame and without their removal. Their zone starts
/// at element number `zone`.
#[multiversion(targets("x86_64+avx2"))]
pub fn sum(
    Projections(columns): &Projections,
    zone: usize,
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
    let [x, y, sin, cos, radius] = columns;
    let size = x.len();
    let (y, sin, cos, radius) = (&y[..size], &sin[..size], &cos[..size], &radius[..size]);
    let (mut lanes, mut single, mut i) = ([[0.0; LANES]; 5], [0.0; 5], 0);
    while i < count {
        // Neighbouring elements are loaded together.
        while count - i >= LANES {
            let (own, first) = (&element[i..][..LANES], element[i]);
            if *own != [0, 1, 2, 3].map(|lane| first.wrapping_add(lane)) {
                break;
            }
            let [w, fc, ff, fl] = [four(weight, i), four(fc, i), four(ff, i), four(fl, i)];
            let e = zone + first as usize;
            let [x, y, sin, cos, radius] =
                [four(x, e), four(y, e), four(sin, e), four(cos, e), four(radius, e)];
            for k in 0..LANES {
                let loads = project(
                    [x[k], y[k], sin[k], cos[k], radius[k]],
                    [w[k] * fc[k], w[k] * ff[k], w[k] * fl[k]],
                );
                for load in 0..loads.len() {
                    lanes[load][k] += loads[load];
                }
            }
            i += LANES;
        }
        if i < count {
            let (e, w) = (zone + element[i] as usize, weight[i]);
            let loads =
                project([x[e], y[e], sin[e], cos[e], radius[e]], [w * fc[i], w * ff[i], w * fl[i]]);
            for load in 0..loads.len() {
                single[load] += loads[load];
            }
            i += 1;
        }
    }
    // Passing through memory here lets the compiler keep each load's lanes in one register above.
    for (sum, [a, b, c, d]) in single.iter_mut().zip(std::hint::black_box(lanes)) {
        *sum += (a + c) + (b + d);
    }
    let [fx, fy, thrust, torque, cutting] = single;
    Loads { side: Vector2::new(fx, fy), thrust, torque, cutting, removal: 0.0 }
}

#[inline(always)]
fn four(column: &[f64], first: usize) -> [f64; LANES] {
    let own = &column[first..first + LANES];
    [own[0], own[1], own[2], own[3]]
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
