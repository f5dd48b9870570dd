//! Drilling: each element cuts the axial stock that the teeth before it have left.

use std::f64::consts::PI;
use std::ops::Range;

use cutforce_api::{
    ChipList, Cut, Description, Edge, Engagement, Facing, Frame, Instant, Motion, Passes, Plugin,
    Problem, Ray, Setup, Speeds, Values,
};

use crate::silhouette::radius_below;

pub fn plugin() -> Plugin {
    let about = Description::new(
        "drilling",
        "The tool feeds along its own axis",
        "The chip thickness generalises equation 3 of Parsian, Magnevall, Beno and Eynian, 5th \
         Machining Innovations Conference, 2014",
        Vec::new(),
    );
    Plugin::process(Speeds::describe(Speeds::describe_feed(about.making_holes())), Drilling::new)
}

struct Drilling {
    speeds: Speeds,
    feed: f64,
    teeth: usize,
    radius: f64,
    pilot_radius: f64,
    depth: f64,
    /// Less than the tool's, where only its point goes in.
    hole_radius: f64,
}

impl Drilling {
    fn new(values: &Values, setup: &Setup<'_>) -> Result<Self, Problem> {
        let tool = setup.tool.outline();
        let speeds = Speeds::of_tool(values, tool)?;
        if setup.pilot_radius >= tool.radius {
            let message =
                format!("the pilot hole leaves nothing for a tool of {} mm", 2.0 * tool.radius);
            return Err(Problem::at("/workpiece.pilot_diameter", message)
                .cure("make the pilot hole smaller than the tool"));
        }
        let hole_radius = match setup.depth {
            f64::INFINITY => tool.radius,
            depth => radius_below(setup.tool, depth).min(tool.radius),
        };
        if hole_radius <= setup.pilot_radius + 1e-9 {
            let message = format!(
                "the tool never reaches the material: at this depth it is only {:.3} mm wide at the top face, and stays within the pilot hole",
                2.0 * hole_radius
            );
            return Err(Problem::at("depth", message)
                .cure("sink it deeper; the depth is that of the tool's tip"));
        }
        Ok(Self {
            depth: setup.depth,
            hole_radius,
            speeds,
            feed: speeds.feed(values, tool.effective_teeth)?,
            teeth: tool.effective_teeth,
            radius: tool.radius,
            pilot_radius: setup.pilot_radius,
        })
    }

    fn check_nothing_is_left(&self, edge: &Edge) -> Result<(), Problem> {
        const SLACK: f64 = 1e-6;
        let inner = edge.coverage().first().map_or(self.radius, |stretch| stretch[0]);
        let ring = match edge.coverage() {
            _ if inner > self.pilot_radius + SLACK => [self.pilot_radius, inner],
            [first, second, ..] => [first[1], second[0]],
            _ => return Ok(()),
        };
        let [from, to] = ring;
        let left = if from == 0.0 {
            format!("a core of radius {to:.3} mm")
        } else {
            format!("a ring from radius {from:.3} to {to:.3} mm")
        };
        let cure = if to == inner {
            format!(
                "this tool needs a pilot hole: set `workpiece.pilot_diameter` to {:.3} or more, or extend an edge inwards",
                2.0 * to + 5e-4
            )
        } else {
            "make the edges meet or overlap there".into()
        };
        Err(Problem::at("/tool", format!("the tool leaves {left} uncut")).cure(cure))
    }
}

impl Engagement for Drilling {
    fn motion(&self) -> Motion {
        let mut motion =
            Motion::new(self.speeds.cutting_speed, self.speeds.spindle_speed, Frame::Tool);
        motion.axial_feed = self.feed;
        motion.uniform = true;
        motion.reach.min_radius = self.pilot_radius;
        motion.reach.max_height = self.depth;
        motion.reach.facing = Facing::Down;
        motion
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        let area = PI * (self.hole_radius.powi(2) - self.pilot_radius.powi(2));
        let mut figures = self.speeds.figures(self.feed, self.teeth);
        figures.push(("hole_diameter_mm", 2.0 * self.hole_radius));
        figures.push((
            "removal_rate_cm3_per_min",
            area * self.feed * self.speeds.spindle_speed / 1000.0,
        ));
        figures
    }

    fn bind<'a>(&'a self, edge: &'a Edge, _steps: usize) -> Result<Box<dyn Cut + 'a>, Problem> {
        self.check_nothing_is_left(edge)?;
        Ok(Box::new(Stock { edge, passes: edge.passes(Ray::Axial), feed: self.feed }))
    }

    fn warnings(&self) -> Vec<Problem> {
        let heavy = self.feed > (0.1 * self.teeth as f64).min(0.4) * self.radius;
        let message = || {
            format!(
                "a feed of {:.3} mm/rev is {:.0} % of the diameter, several times what catalogues give",
                self.feed,
                50.0 * self.feed / self.radius
            )
        };
        Vec::from_iter(heavy.then(|| Problem::new(message()).cure("check its unit")))
    }
}

struct Stock<'a> {
    edge: &'a Edge,
    passes: &'a Passes,
    feed: f64,
}

impl Cut for Stock<'_> {
    fn chips(&self, at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        if let (Some(share), Some(sin_kappa), None) =
            (self.passes.even_share(), self.edge.downwards(), at.bend)
        {
            let stock = share * self.feed;
            return out.push_run(elements.start, sin_kappa[elements].iter().map(|sin| stock * sin));
        }
        for (index, element) in elements.clone().zip(&self.edge.elements()[elements]) {
            let bent = |turns| at.bent(at.turn(element.direction) * element.cos_kappa, turns);
            if element.sin_kappa > 0.0
                && let Some((h, weight)) =
                    self.passes.chip(index, self.feed * element.sin_kappa, 0.0, bent)
            {
                out.push(index, h, weight);
            }
        }
    }

    fn scales_with_feed(&self) -> bool {
        self.passes.even_share().is_some()
    }
}
