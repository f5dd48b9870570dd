//! A straight cut along +x, as a slot or from one side.

mod chips;

use std::f64::consts::TAU;

use cutforce_api::{
    Cut, Description, Edge, Engagement, Facing, Frame, Motion, Param, Plugin, Problem, Ray, Setup,
    Speeds, Values, Vector2,
};

use self::chips::{Flank, Side, Stock, Sweep};
use crate::silhouette::radius_below;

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
        Param::number("stepover", "mm", "From the pass before, which left the tool's own shape")
            .within(1e-6, 1e4)
            .optional(),
        Param::choice(
            "direction",
            &["climb|down", "conventional|up", "centered|centred"],
            "Which side of the tool cuts; or the stock lies evenly about its path",
        ),
    ];
    let about = Description::new(
        "milling",
        "A slot or side cut along +x; only edges that face outwards cut",
        "The circular tooth path, h = feed per tooth × sin φ",
        params,
    );
    let about = about.some_of(0, &[&["radial_depth", "stepover"]]);
    Plugin::process(Speeds::describe(Speeds::describe_feed(about)), Milling::new)
}

struct Milling {
    speeds: Speeds,
    feed: f64,
    teeth: usize,
    radius: f64,
    axial_depth: f64,
    stock: Stock,
    side: Side,
}

impl Milling {
    fn new(values: &Values, setup: &Setup<'_>) -> Result<Self, Problem> {
        const SLACK: f64 = 1.0 + 1e-9;
        let tool = setup.tool.outline();
        let speeds = Speeds::of_tool(values, tool)?;
        let (diameter, axial_depth) = (2.0 * tool.radius, values.number("axial_depth")?);
        let side = match values.text("direction") {
            Some("climb") => Side::Climb,
            Some("centered") => Side::Centered,
            _ => Side::Conventional,
        };
        let given =
            ["radial_depth", "stepover"].into_iter().find_map(|key| Some((key, values.get(key)?)));
        // A face mill is wider above its lowest point.
        let widest = || diameter.max(2.0 * radius_below(setup.tool, axial_depth));
        let stock = match (given, side) {
            (None, _) => Stock::Slot,
            (Some((key, width)), _) if width > diameter * SLACK && width > widest() * SLACK => {
                let widest = (widest() * 1e6).round() / 1e6;
                return Err(Problem::at(
                    key,
                    format!("the cut is wider than the tool's {widest} mm"),
                )
                .cure(format!("give at most {widest} mm, or leave it out for a slot")));
            }
            (Some(("stepover", _)), Side::Centered) => {
                return Err(Problem::at("stepover", "a centered cut has no pass beside it")
                    .cure("give the stock's width as `radial_depth`"));
            }
            (Some(("stepover", step)), _) => {
                Stock::Stepover(step, radius_below(setup.tool, axial_depth))
            }
            (Some((_, width)), Side::Centered) => Stock::Face(-width / 2.0),
            (Some((_, width)), _) if width >= diameter => Stock::Slot,
            (Some((_, width)), _) => Stock::Face(tool.radius - width),
        };
        let top = setup.tool.ends().iter().map(|[_, end]| end.position.z).fold(0.0, f64::max);
        if axial_depth > top * SLACK {
            return Err(Problem::at(
                "axial_depth",
                format!("the edges end {top:.3} mm above the tip"),
            )
            .cure("cut less deep, or give the tool a greater `flute_length` or `max_depth`"));
        }
        Ok(Self {
            speeds,
            feed: speeds.feed(values, tool.effective_teeth)?,
            teeth: tool.effective_teeth,
            radius: tool.radius,
            axial_depth,
            stock,
            side,
        })
    }
}

impl Engagement for Milling {
    fn motion(&self) -> Motion {
        let mut motion =
            Motion::new(self.speeds.cutting_speed, self.speeds.spindle_speed, Frame::Machine);
        motion.reach.max_height = self.axial_depth;
        motion.reach.facing = Facing::Outwards;
        motion.wall = match self.side {
            Side::Climb => Some(-Vector2::y()),
            Side::Conventional => Some(Vector2::y()),
            Side::Centered => None,
        };
        motion
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        let radius = if let Stock::Stepover(_, top) = self.stock { top } else { self.radius };
        let start = self.stock.start(radius).max(-1.0);
        let arc = if self.side == Side::Centered { -2.0 * start.asin() } else { start.acos() };
        let mut figures = self.speeds.figures(self.feed, self.teeth);
        figures.push(("engagement_angle_deg", arc.to_degrees()));
        figures.push(("tooth_frequency_hz", self.speeds.spindle_speed / 60.0 * self.teeth as f64));
        figures
    }

    fn bind<'a>(&'a self, edge: &'a Edge, steps: usize) -> Result<Box<dyn Cut + 'a>, Problem> {
        let flank = edge.elements().iter().map(|element| Flank {
            direction: element.direction,
            outwards: element.cos_kappa.max(0.0),
            face: self.stock.start(element.radius),
            arc: element.arc().max(TAU / steps as f64),
        });
        let flank: Vec<Flank> = flank.collect();
        if flank.iter().all(|flank| flank.face >= 1.0) {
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
        Ok(Box::new(Sweep::new(flank, edge.passes(Ray::Nearest), self.feed, self.side)))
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
