//! From local forces to loads on the tool: the force is −Fc v + Ff n − Fl t.

use std::ops::Range;

use cutforce_api::{ChipList, Chips, Element, Vector2};
use multiversion::multiversion;
use multiversion::target::target_cfg_f;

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

/// Consecutive chips whose elements are neighbours, so that they are loaded together.
pub struct ChipRun {
    pub chips: Range<usize>,
    /// The first of those elements, among the edge's.
    pub first: usize,
}

/// Chips with their forces.
#[derive(Clone, Copy)]
pub struct Loaded<'a> {
    pub projections: &'a Projections,
    pub weights: &'a [f64],
    pub forces: &'a [Vec<f64>; 3],
}

/// One chip, with its forces times its weight.
#[derive(Clone, Copy)]
struct Chip {
    x: f64,
    y: f64,
    sin: f64,
    cos: f64,
    radius: f64,
    fc: f64,
    ff: f64,
    fl: f64,
}

impl Chip {
    /// `at` gives its value in each column: five of projections, the weights, and three of forces.
    #[inline(always)]
    fn new(at: impl Fn(usize) -> f64) -> Self {
        let (fc, ff, fl) = (at(5) * at(6), at(5) * at(7), at(5) * at(8));
        Self { x: at(0), y: at(1), sin: at(2), cos: at(3), radius: at(4), fc, ff, fl }
    }

    /// What it adds to −fx, fy, thrust, torque and the sum of Fc.
    #[inline(always)]
    fn terms<const FUSED: bool>(self) -> [f64; 5] {
        let Self { x, y, sin, cos, radius, fc, ff, fl } = self;
        let dot = |a: f64, b: f64, c: f64, d: f64| {
            if FUSED { a.mul_add(b, c * d) } else { a * b + c * d }
        };
        let inwards = dot(cos, ff, sin, fl);
        [dot(y, fc, x, inwards), dot(x, fc, -y, inwards), dot(sin, ff, -cos, fl), radius * fc, fc]
    }
}

impl Loaded<'_> {
    /// Sums `terms` over the chips of `runs`.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "one index serves nine columns")]
    fn total<const N: usize>(self, runs: &[ChipRun], terms: impl Fn(Chip) -> [f64; N]) -> [f64; N] {
        let (Projections([x, y, sin, cos, radius]), [fc, ff, fl]) = (self.projections, self.forces);
        let (mut lanes, mut sums) = ([[0.0; LANES]; N], [0.0; N]);
        for &ChipRun { chips: Range { start, end }, first } in runs {
            let count = end - start;
            let columns = [
                &x[first..][..count],
                &y[first..][..count],
                &sin[first..][..count],
                &cos[first..][..count],
                &radius[first..][..count],
                &self.weights[start..][..count],
                &fc[start..][..count],
                &ff[start..][..count],
                &fl[start..][..count],
            ];
            let mut blocks = [&[][..]; 9];
            for n in 0..9 {
                blocks[n] = &columns[n].as_chunks::<LANES>().0[..count / LANES];
            }
            for block in 0..count / LANES {
                for lane in 0..LANES {
                    let terms = terms(Chip::new(|column| blocks[column][block][lane]));
                    for n in 0..N {
                        lanes[n][lane] += terms[n];
                    }
                }
            }
            for i in count - count % LANES..count {
                let terms = terms(Chip::new(|column| columns[column][i]));
                for n in 0..N {
                    sums[n] += terms[n];
                }
            }
        }
        // Passing through memory here lets the compiler keep each sum's lanes in one register above.
        for (sum, [a, b, c, d]) in sums.iter_mut().zip(std::hint::black_box(lanes)) {
            *sum += (a + c) + (b + d);
        }
        sums
    }
}

/// The loads of some `runs` of chips, in the tool's frame and without their removal.
#[multiversion(targets("x86_64+avx2+fma"))]
pub fn sum(chips: Loaded<'_>, runs: &[ChipRun]) -> Loads {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    loads(chips.total(runs, |chip| chip.terms::<FUSED>()))
}

/// The same of one chip, which `element` of the edge cuts.
#[inline]
pub fn of_chip(chips: Loaded<'_>, chip: usize, element: usize) -> Loads {
    let at = |column: usize| match column {
        ..5 => chips.projections.0[column][element],
        5 => chips.weights[chip],
        _ => chips.forces[column - 6][chip],
    };
    loads(Chip::new(at).terms::<false>())
}

#[inline(always)]
fn loads([minus_fx, fy, thrust, torque, cutting]: [f64; 5]) -> Loads {
    Loads { side: Vector2::new(0.0 - minus_fx, fy), thrust, torque, cutting, removal: 0.0 }
}

/// The feed and cutting loads of some `runs` of chips, summed without their signs.
#[multiversion(targets("x86_64+avx2"))]
pub fn sizes(chips: Loaded<'_>, runs: &[ChipRun], is_hole: bool, rotates: bool) -> [f64; 2] {
    match (is_hole, rotates) {
        (true, _) => chips.total(runs, |own| {
            [(own.ff * own.sin - own.fl * own.cos).abs(), own.fc.abs() * own.radius]
        }),
        (false, true) => {
            chips.total(runs, |own| [own.ff.abs() + own.fl.abs(), own.fc.abs() * own.radius])
        }
        (false, false) => chips.total(runs, |own| [own.ff.abs() + own.fl.abs(), own.fc.abs()]),
    }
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
