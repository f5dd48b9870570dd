//! Adds a tool and a process from outside, and runs them with a built-in law.
//!
//! The tool is a countersink. The process feeds it into a hole, so that only its outer part cuts.

use std::ops::Range;

use cutforce::api::{
    ChipList, Cut, Description, Edge, EdgeGeometry, EdgePoint, Engagement, Frame, Instant, Motion,
    Outline, Param, Plugin, Problem, Setup, Speeds, Values,
};
use cutforce::{Model, Registry};

/// Three straight edges on a cone of 90°.
struct Countersink(Outline);

impl Countersink {
    fn new(values: &Values) -> Result<Self, Problem> {
        let mut outline = Outline::new(values.number("diameter")? / 2.0, 3);
        outline.repeats = 3;
        outline.add_span(0, "cone");
        Ok(Self(outline))
    }
}

impl EdgeGeometry for Countersink {
    fn outline(&self) -> &Outline {
        &self.0
    }

    fn points(&self, _span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        let radii = along.iter().map(|share| share * self.0.radius);
        out.extend(radii.map(|radius| EdgePoint::new(radius, 0.0, radius, 0.0)));
    }
}

/// The last moment of sinking a chamfer of this width.
struct Chamfering {
    speeds: Speeds,
    feed_per_tooth: f64,
    inner_radius: f64,
}

impl Chamfering {
    fn new(values: &Values, setup: &Setup<'_>) -> Result<Self, Problem> {
        let tool = setup.tool.outline();
        let inner_radius = tool.radius - values.number("width")?;
        if inner_radius < 0.0 {
            return Err(Problem::at("width", "the chamfer is wider than the tool")
                .cure("take a larger tool"));
        }
        Ok(Self {
            speeds: Speeds::of_tool(values, tool)?,
            feed_per_tooth: values.number("feed_per_tooth")?,
            inner_radius,
        })
    }
}

impl Engagement for Chamfering {
    fn motion(&self) -> Motion {
        let mut motion =
            Motion::new(self.speeds.cutting_speed, self.speeds.spindle_speed, Frame::Tool);
        motion.uniform = true;
        motion.reach.min_radius = self.inner_radius;
        motion
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        vec![("spindle_speed_rpm", self.speeds.spindle_speed)]
    }

    fn bind<'a>(&'a self, edge: &'a Edge, _steps: usize) -> Result<Box<dyn Cut + 'a>, Problem> {
        Ok(Box::new(Chips { edge, feed_per_tooth: self.feed_per_tooth }))
    }
}

struct Chips<'a> {
    edge: &'a Edge,
    feed_per_tooth: f64,
}

impl Cut for Chips<'_> {
    fn chips(&self, _at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        for index in elements {
            out.push(index, self.feed_per_tooth * self.edge.elements()[index].sin_kappa, 1.0);
        }
    }
}

fn torque() -> cutforce::Result<f64> {
    let length = |name, meaning| Param::number(name, "mm", meaning).above(0.0).at_most(100.0);
    let tool =
        Description::new("countersink", "A 90° cone", "", vec![length("diameter", "At the top")]);
    let params =
        vec![length("width", "Of the chamfer"), length("feed_per_tooth", "Along the axis")];
    let process = Speeds::describe(Description::new("chamfering", "Sinks a chamfer", "", params));

    let mut registry = Registry::default();
    registry.add(Plugin::tool(tool, Countersink::new))?;
    registry.add(Plugin::process(process, Chamfering::new))?;
    // `cutforce::command_line(registry)` would now give the whole command, with both in it.

    let yaml = "
tool: {type: countersink, diameter: 16}
law: {type: linear, ktc: 2000}
process: {type: chamfering, width: 2, feed_per_tooth: 0.05, cutting_speed: 30}";
    Model::from_yaml(yaml, &registry)?.simulate()?.get("torque_nm")
}

fn main() -> cutforce::Result<()> {
    println!("The chamfer takes {:.2} N·m.", torque()?);
    Ok(())
}

#[test]
fn the_torque_balances_the_volume() {
    let expected = 2.0 * 0.15 * (16.0 * 16.0 - 12.0 * 12.0) / 8.0;
    assert!((torque().unwrap() - expected).abs() < 1e-9);
}
