//! Longitudinal turning: every element within the depth of cut takes h = feed × sin κ.

use std::ops::Range;

use cutforce_api::{
    ChipList, Cut, Description, Edge, Engagement, Frame, Instant, Motion, Param, Plugin, Problem,
    Setup, Speeds, Values, Vector2,
};

pub fn plugin() -> Plugin {
    let params = vec![
        Param::number("depth", "mm", "Depth of cut").within(1e-6, 1000.0).usually(1e-3, 50.0),
        Param::number("diameter", "mm", "Of the workpiece; needed with spindle_speed or feed_rate")
            .within(1e-3, 1e5)
            .optional(),
    ];
    let about = Description::new(
        "turning",
        "A steady longitudinal cut",
        "Chip geometry as in ISO 3002-3",
        params,
    );
    Plugin::process(Speeds::describe(Speeds::describe_feed(about)), Turning::new)
}

struct Turning {
    cutting_speed: f64,
    /// Known only with the workpiece's diameter.
    speeds: Option<Speeds>,
    feed: f64,
    depth: f64,
}

impl Turning {
    fn new(values: &Values, setup: &Setup<'_>) -> Result<Self, Problem> {
        if setup.tool.outline().rotates {
            return Err(Problem::at("type", "turning needs a tool that stands still")
                .cure("use a `turning_tool`, or the process `drilling`, `orbital` or `milling`"));
        }
        let depth = values.number("depth")?;
        let deepest =
            setup.tool.ends().iter().map(|[start, _]| -start.position.x).fold(0.0, f64::max);
        if depth > deepest {
            return Err(Problem::at(
                "depth",
                format!("the edge reaches only {deepest:.3} mm deep"),
            )
            .cure("cut less deep, or raise `tool.edge_length`"));
        }
        let speeds = values.get("diameter").map(|d| Speeds::read(values, d / 2.0)).transpose()?;
        if let Some(speeds) = speeds {
            let (cutting_speed, feed) = (speeds.cutting_speed, speeds.feed(values, 1)?);
            return Ok(Self { cutting_speed, speeds: Some(speeds), feed, depth });
        }
        if let Some(key) =
            ["spindle_speed", "feed_rate"].iter().find(|key| values.get(key).is_some())
        {
            return Err(Problem::at(*key, format!("`{key}` needs the workpiece's diameter"))
                .cure("add `diameter` to the process, or give `cutting_speed` and `feed`"));
        }
        let feed = values.number("feed_per_tooth").or_else(|_| values.number("feed"))?;
        Ok(Self { cutting_speed: values.number("cutting_speed")?, speeds, feed, depth })
    }
}

impl Engagement for Turning {
    fn motion(&self) -> Motion {
        let spindle_speed = self.speeds.map_or(0.0, |speeds| speeds.spindle_speed);
        let mut motion = Motion::new(self.cutting_speed, spindle_speed, Frame::Tool);
        motion.uniform = true;
        motion.reach.min_radius = -self.depth;
        motion.wall = Some(Vector2::x());
        motion
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        let mut figures = match self.speeds {
            Some(speeds) => speeds.figures(self.feed, 1),
            None => vec![
                ("cutting_speed_m_per_min", self.cutting_speed),
                ("feed_mm_per_rev", self.feed),
            ],
        };
        figures.push(("depth_mm", self.depth));
        figures.push(("removal_rate_cm3_per_min", self.cutting_speed * self.feed * self.depth));
        figures
    }

    fn bind<'a>(&'a self, edge: &'a Edge, _steps: usize) -> Result<Box<dyn Cut + 'a>, Problem> {
        Ok(Box::new(Pass { edge, feed: self.feed }))
    }
}

struct Pass<'a> {
    edge: &'a Edge,
    feed: f64,
}

impl Cut for Pass<'_> {
    fn chips(&self, _at: &Instant<'_>, elements: Range<usize>, out: &mut ChipList) {
        for index in elements {
            let thickness = self.feed * self.edge.elements()[index].sin_kappa;
            if thickness > 0.0 {
                out.push(index, thickness, 1.0);
            }
        }
    }
}
