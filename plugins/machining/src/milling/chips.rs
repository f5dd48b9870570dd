//! The chips of milling: h = feed per tooth × sin φ, where the edge is in the stock.

use std::ops::Range;

use cutforce_api::{ChipList, Cut, Instant, Passes, Vector2};

/// How wide the material stands.
#[derive(Clone, Copy)]
pub enum Stock {
    Slot,
    /// Up to a plane, which lies so far from the tool's axis towards the material's side.
    Face(f64),
    /// What a pass so far aside has left, and the tool's radius at the top of the cut.
    Stepover(f64, f64),
}

impl Stock {
    /// Where it starts for an edge at `radius`, as the cosine of the angle from its side.
    pub fn start(self, radius: f64) -> f64 {
        match self {
            Self::Slot => -2.0,
            Self::Face(face) => face / radius,
            Self::Stepover(step, _) => 1.0 - step / radius,
        }
    }
}

/// Where the material is.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Climb,
    Conventional,
    Centered,
}

impl Side {
    /// A direction lies towards it by the first times its y, plus the second times |y|.
    fn factors(self) -> (i8, i8) {
        match self {
            Self::Climb => (-1, 0),
            Self::Conventional => (1, 0),
            Self::Centered => (0, -1),
        }
    }
}

/// What milling needs of one element.
pub struct Flank {
    pub direction: Vector2<f64>,
    /// The radial part of its normal.
    pub outwards: f64,
    /// Where the material starts, as the cosine of the angle from the material's side.
    pub face: f64,
    /// The angle that it covers in one time step.
    pub arc: f64,
}

impl Flank {
    fn faces_out(&self) -> bool {
        self.outwards > 1e-6
    }
}

/// How many neighbouring elements are first judged together.
const GROUP: usize = 8;
/// How many groups are judged side by side.
const BLOCK: usize = 16;

/// Bounds on some groups of elements, which mostly tell at once that all of a group cut, or none.
#[derive(Default)]
struct Block {
    /// The direction of each group's middle element.
    x: [f32; BLOCK],
    y: [f32; BLOCK],
    /// How far any other direction strays from that one, within a time step.
    spread: [f32; BLOCK],
    /// The least and the greatest [`Flank::face`].
    face: [[f32; BLOCK]; 2],
    /// A bit for each group whose elements all face outwards.
    face_out: u32,
}

impl Block {
    fn new(flank: &[Flank]) -> Self {
        /// It covers the rounding to single precision.
        const SLACK: f64 = 1e-5;
        let mut block = Self::default();
        for (i, group) in flank.chunks(GROUP).enumerate() {
            let direction = group[group.len() / 2].direction;
            let stray = |flank: &Flank| {
                (flank.direction - direction).norm() + flank.arc * (1.0 + flank.arc)
            };
            let faces = || group.iter().map(|flank| flank.face);
            (block.x[i], block.y[i]) = (direction.x as f32, direction.y as f32);
            block.spread[i] = (group.iter().map(stray).fold(0.0, f64::max) + SLACK) as f32;
            block.face[0][i] = faces().fold(f64::MAX, f64::min) as f32;
            block.face[1][i] = faces().fold(f64::MIN, f64::max) as f32;
            block.face_out |= u32::from(group.iter().all(Flank::faces_out)) << i;
        }
        block
    }

    /// A bit for each group that may cut, and one for each that cuts wholly.
    fn judge(&self, heading: Vector2<f64>, side: Side) -> [u32; 2] {
        let (cos, sin) = (heading.x as f32, heading.y as f32);
        let (along, across) = side.factors();
        let (mut some, mut all) = (0, 0);
        for i in 0..BLOCK {
            let (x, y) = (cos * self.x[i] - sin * self.y[i], sin * self.x[i] + cos * self.y[i]);
            let (towards, spread) =
                (f32::from(along) * y + f32::from(across) * y.abs(), self.spread[i]);
            some |= u32::from((x > -spread) & (towards - self.face[0][i] > -spread)) << i;
            all |= u32::from((x > spread) & (towards - self.face[1][i] > spread)) << i;
        }
        [some, all & self.face_out]
    }
}

pub struct Sweep<'a> {
    flank: Vec<Flank>,
    blocks: Vec<Block>,
    /// The x and the y of each element's outward normal.
    normals: [Vec<f64>; 2],
    passes: &'a Passes,
    feed: f64,
    side: Side,
}

impl<'a> Sweep<'a> {
    pub fn new(flank: Vec<Flank>, passes: &'a Passes, feed: f64, side: Side) -> Self {
        let normal = |axis: usize| {
            flank.iter().map(|flank| flank.outwards * flank.direction[axis]).collect()
        };
        let (blocks, normals) =
            (flank.chunks(GROUP * BLOCK).map(Block::new).collect(), [normal(0), normal(1)]);
        Self { flank, blocks, normals, passes, feed, side }
    }
}

impl Cut for Sweep<'_> {
    fn chips(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        let even_share = self.passes.even_share().filter(|_| at.bend.is_none());
        let mut run = Neighbours { sweep: self, at, even_share, elements: 0..0, out };
        for number in elements.start / (GROUP * BLOCK)..elements.end.div_ceil(GROUP * BLOCK) {
            let [mut some, all] = self.blocks[number].judge(at.heading, self.side);
            let all = if even_share.is_some() { all } else { 0 };
            while some != 0 {
                let group = some.trailing_zeros();
                let whole = (all >> group).trailing_ones();
                let end = group + whole.max(1);
                some &= u32::MAX << end;
                let [start, end] = [group, end].map(|group| {
                    (GROUP * (BLOCK * number + group as usize))
                        .max(elements.start)
                        .min(elements.end)
                });
                if whole > 0 { run.extend(start..end) } else { run.one_by_one(start..end) }
            }
        }
        run.finish();
    }

    fn scales_with_feed(&self) -> bool {
        self.passes.even_share().is_some()
    }
}

/// Collects the chips of one instant, and keeps wholly engaged neighbours together.
struct Neighbours<'a> {
    sweep: &'a Sweep<'a>,
    at: &'a Instant<'a>,
    /// If all teeth are alike and rigid.
    even_share: Option<f64>,
    /// Those that are not yet in `out`.
    elements: Range<usize>,
    out: &'a mut ChipList,
}

impl Neighbours<'_> {
    #[inline]
    fn extend(&mut self, more: Range<usize>) {
        if self.elements.end != more.start {
            self.finish();
            self.elements.start = more.start;
        }
        self.elements.end = more.end;
    }

    #[inline]
    fn finish(&mut self) {
        let Range { start, end } = self.elements;
        if let Some(share) = self.even_share.filter(|_| start < end) {
            let (feed, [x, y]) = (self.at.heading * (share * self.sweep.feed), &self.sweep.normals);
            let normals = x[start..end].iter().zip(&y[start..end]);
            self.out.push_run(start, normals.map(move |(x, y)| feed.x * x - feed.y * y));
            self.elements.start = end;
        }
    }

    #[inline]
    fn one_by_one(&mut self, elements: Range<usize>) {
        let (Sweep { flank, passes, feed, side, .. }, at) = (self.sweep, self.at);
        let (along, across) = side.factors();
        for (index, flank) in elements.clone().zip(&flank[elements]) {
            // With φ clockwise from +y, this is (sin φ, cos φ).
            let direction = at.turn(flank.direction);
            let towards = f64::from(along) * direction.y + f64::from(across) * direction.y.abs();
            let inside = towards - flank.face;
            let blur = (direction.x.abs() + flank.arc / 4.0) * flank.arc;
            if (direction.x < -flank.arc) | (inside <= -blur / 2.0) {
                continue;
            }
            let is_inside = inside >= blur / 2.0;
            if is_inside & (direction.x > flank.arc) & flank.faces_out() & self.even_share.is_some()
            {
                self.extend(index..index + 1);
                continue;
            }
            let advance = feed * flank.outwards;
            let spread = advance * direction.y.abs() * flank.arc;
            let bent = |turns| at.bent(direction * flank.outwards, turns);
            if let Some((h, weight)) = passes.chip(index, advance * direction.x, spread, bent) {
                self.finish();
                self.out.push(
                    index,
                    h,
                    if is_inside { weight } else { weight.min(0.5 + inside / blur) },
                );
            }
        }
    }
}
