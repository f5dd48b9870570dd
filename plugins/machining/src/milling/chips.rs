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
    /// How far `y` lies towards it.
    #[inline]
    fn of(self, y: f64) -> f64 {
        match self {
            Self::Climb => -y,
            Self::Conventional => y,
            Self::Centered => -y.abs(),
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

/// How many neighbouring elements are first judged together.
const GROUP: usize = 10;

/// Bounds on some elements, which mostly tell at once that all of them cut, or none.
struct Group {
    direction: Vector2<f64>,
    /// How far any of their directions strays from that one, within a time step.
    spread: f64,
    /// The least and the greatest [`Flank::face`].
    face: [f64; 2],
    all_face_out: bool,
}

impl Group {
    fn new(flank: &[Flank]) -> Self {
        let direction = flank[flank.len() / 2].direction;
        let faces = || flank.iter().map(|flank| flank.face);
        Self {
            direction,
            spread: flank
                .iter()
                .map(|flank| (flank.direction - direction).norm() + flank.arc * (1.0 + flank.arc))
                .fold(0.0, f64::max),
            face: [faces().fold(f64::MAX, f64::min), faces().fold(f64::MIN, f64::max)],
            all_face_out: flank.iter().all(|flank| flank.outwards > 1e-6),
        }
    }
}

pub struct Sweep<'a> {
    flank: Vec<Flank>,
    groups: Vec<Group>,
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
        let (groups, normals) =
            (flank.chunks(GROUP).map(Group::new).collect(), [normal(0), normal(1)]);
        Self { flank, groups, normals, passes, feed, side }
    }
}

impl Cut for Sweep<'_> {
    fn chips(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        let even_share = self.passes.even_share().filter(|_| at.bend.is_none());
        // Where the present run of wholly engaged elements starts.
        let mut run = None;
        let finish = |run: Option<usize>, end: usize, out: &mut ChipList| {
            if let Some((start, share)) = run.zip(even_share) {
                let (feed, [x, y]) = (at.heading * (share * self.feed), &self.normals);
                out.push_run(
                    start,
                    x[start..end].iter().zip(&y[start..end]).map(|(x, y)| feed.x * x - feed.y * y),
                );
            }
        };
        for number in elements.start / GROUP..elements.end.div_ceil(GROUP) {
            let (group, own) = (
                &self.groups[number],
                (number * GROUP).max(elements.start)..((number + 1) * GROUP).min(elements.end),
            );
            let direction = at.turn(group.direction);
            let [most, least] =
                group.face.map(|face| direction.x.min(self.side.of(direction.y) - face));
            if least > group.spread && group.all_face_out && even_share.is_some() {
                run = run.or(Some(own.start));
                continue;
            }
            finish(run.take(), own.start, out);
            if most > -group.spread {
                self.one_by_one(at, own, out);
            }
        }
        finish(run, elements.end, out);
    }
}

impl Sweep<'_> {
    fn one_by_one(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        for (index, flank) in elements.clone().zip(&self.flank[elements]) {
            // With φ clockwise from +y, this is (sin φ, cos φ).
            let direction = at.turn(flank.direction);
            let inside = self.side.of(direction.y) - flank.face;
            let blur = (direction.x.abs() + flank.arc / 4.0) * flank.arc;
            if direction.x < -flank.arc || inside <= -blur / 2.0 {
                continue;
            }
            let advance = self.feed * flank.outwards;
            let spread = advance * direction.y.abs() * flank.arc;
            let bent = |turns| at.bent(direction * flank.outwards, turns);
            if let Some((h, weight)) = self.passes.chip(index, advance * direction.x, spread, bent)
            {
                let share = if inside >= blur / 2.0 { 1.0 } else { 0.5 + inside / blur };
                out.push(index, h, weight.min(share));
            }
        }
    }
}
