//! A straight cut along +x, as a slot or from one side.

use std::f64::consts::TAU;
use std::ops::Range;

use cutforce_api::{
    ChipList, Cut, Description, Edge, Engagement, Facing, Frame, Instant, Motion, Param, Passes,
    Plugin, Problem, Ray, Setup, Speeds, Values, Vector2,
};

pub fn plugin() -> Plugin {
    let params = vec![
        Param::number("axial_depth", "mm", "Depth of cut along the axis").within(1e-6, 1e4),
        Param::number(
            "radial_depth",
            "mm",
            "Width of cut; by default the diameter, which is a slot",
        )
        .within(1e-6, 1e4)
        .optional(),
        Param::choice(
            "direction",
            &["climb|down", "conventional|up"],
            "Which side of the tool cuts",
        ),
    ];
    let about = Description::new(
        "milling",
        "A slot or side cut along +x; only edges that face outwards cut",
        "The circular tooth path, h = feed per tooth × sin φ",
        params,
    );
    Plugin::process(Speeds::describe(Speeds::describe_feed(about)), Milling::new)
}

struct Milling {
    speeds: Speeds,
    feed: f64,
    teeth: usize,
    radius: f64,
    axial_depth: f64,
    radial_depth: f64,
    /// The sign of y on the side where the material is.
    side: f64,
}

impl Milling {
    fn new(values: &Values, setup: &Setup<'_>) -> Result<Self, Problem> {
        const SLACK: f64 = 1.0 + 1e-9;
        let tool = setup.tool.outline();
        let speeds = Speeds::of_tool(values, tool)?;
        let (diameter, axial_depth) = (2.0 * tool.radius, values.number("axial_depth")?);
        let radial_depth = values.get("radial_depth").unwrap_or(diameter);
        if radial_depth > diameter * SLACK {
            return Err(Problem::at(
                "radial_depth",
                format!("the cut is wider than the tool's {diameter} mm"),
            )
            .cure(format!("give at most {diameter} mm, which is a slot")));
        }
        let top = setup.tool.ends().iter().map(|[_, end]| end.position.z).fold(0.0, f64::max);
        if axial_depth > top * SLACK {
            return Err(Problem::at(
                "axial_depth",
                format!("the edges end {top:.3} mm above the tip"),
            )
            .cure("cut less deep, or give an end mill a greater `flute_length`"));
        }
        Ok(Self {
            speeds,
            feed: speeds.feed(values, tool.effective_teeth)?,
            teeth: tool.effective_teeth,
            radius: tool.radius,
            axial_depth,
            radial_depth,
            side: if values.text("direction") == Some("climb") { -1.0 } else { 1.0 },
        })
    }
}

impl Engagement for Milling {
    fn motion(&self) -> Motion {
        let mut motion =
            Motion::new(self.speeds.cutting_speed, self.speeds.spindle_speed, Frame::Machine);
        motion.reach.max_height = self.axial_depth;
        motion.reach.facing = Facing::Outwards;
        motion
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        let arc = (1.0 - self.radial_depth / self.radius).max(-1.0).acos();
        let mut figures = self.speeds.figures(self.feed, self.teeth);
        figures.push(("engagement_angle_deg", arc.to_degrees()));
        figures.push(("tooth_frequency_hz", self.speeds.spindle_speed / 60.0 * self.teeth as f64));
        figures
    }

    fn bind<'a>(&'a self, edge: &'a Edge, steps: usize) -> Result<Box<dyn Cut + 'a>, Problem> {
        let is_slot = self.radial_depth >= 2.0 * self.radius;
        let face = if is_slot { -2.0 * self.radius } else { self.radius - self.radial_depth };
        let flank = edge.elements().iter().map(|element| Flank {
            direction: element.direction,
            outwards: element.cos_kappa.max(0.0),
            face: face / element.radius,
            arc: element.arc().max(TAU / steps as f64),
        });
        let flank: Vec<Flank> = flank.collect();
        if !is_slot && flank.iter().all(|flank| flank.face >= 1.0) {
            let reach =
                edge.elements().iter().map(|element| element.ends[1].radius).fold(0.0, f64::max);
            let message = format!(
                "the cut misses the edge: `radial_depth` counts from the tool's full radius, but at this depth the edge reaches only {reach:.3} mm from the axis"
            );
            return Err(Problem::at("radial_depth", message).cure(format!(
                "give over {:.3} mm, or the `stepover` between two passes",
                self.radius - reach
            )));
        }
        let normal = |axis: usize| {
            flank.iter().map(|flank| flank.outwards * flank.direction[axis]).collect()
        };
        let (groups, normals) =
            (flank.chunks(GROUP).map(Group::new).collect(), [normal(0), normal(1)]);
        Ok(Box::new(Sweep {
            flank,
            groups,
            normals,
            passes: edge.passes(Ray::Nearest),
            feed: self.feed,
            side: self.side,
        }))
    }

    fn warnings(&self) -> Vec<Problem> {
        let per_tooth = self.feed / self.teeth as f64;
        let mut warnings = Vec::new();
        if per_tooth > 0.1 * self.radius {
            let message = format!(
                "a feed of {per_tooth:.3} mm per tooth is over 5 % of the diameter, several times what catalogues give"
            );
            warnings.push(Problem::new(message).cure("check its unit"));
        }
        warnings
    }
}

/// What milling needs of one element.
struct Flank {
    direction: Vector2<f64>,
    /// The radial part of its normal.
    outwards: f64,
    /// Where the material starts, as the cosine of the angle from the material's side.
    face: f64,
    /// The angle that it covers in one time step.
    arc: f64,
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

struct Sweep<'a> {
    flank: Vec<Flank>,
    groups: Vec<Group>,
    /// The x and the y of each element's outward normal.
    normals: [Vec<f64>; 2],
    passes: &'a Passes,
    feed: f64,
    side: f64,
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
                group.face.map(|face| direction.x.min(self.side * direction.y - face));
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
            let inside = self.side * direction.y - flank.face;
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
