//! The helical path: its feeds, and whether a tool can follow it.

use std::f64::consts::{PI, TAU};

use cutforce_api::{
    Cut, Description, Edge, Engagement, Frame, Motion, Orbit, Param, Plugin, Problem, Rate, Setup,
    Speeds, Values, Vector2,
};

use crate::chips::{Chips, Helix};
use crate::feeds;

pub fn plugin() -> Plugin {
    let feed = |name, unit, meaning| {
        Speeds::feed_param(name, unit, meaning).within(1e-9, 1000.0).usually(0.0, 5.0)
    };
    let params = vec![
        Param::number("hole_diameter", "mm", "Of the finished hole").within(0.01, 1e4),
        feed("axial_feed", "mm/rev", "Along the axis, per spindle revolution"),
        feed("axial_feed_per_tooth", "mm/tooth", "The same, per tooth"),
        feed(
            "tangential_feed",
            "mm/rev",
            "Of the tool's center along the orbit, per spindle revolution",
        ),
        feed("tangential_feed_per_tooth", "mm/tooth", "The same, per tooth"),
        Param::number("pitch", "mm", "How far the tool sinks in one orbit")
            .within(1e-6, 1e4)
            .optional(),
        Param::number("ramp_angle", "°", "Slope of the path of the tool's center")
            .above(0.0)
            .below(90.0)
            .optional(),
        feed("feed", "mm/rev", "Of the tool's center along its helix, per spindle revolution"),
        feed("feed_per_tooth", "mm/tooth", "The same, per tooth"),
        Param::number("feed_rate", "mm/min", "The same, per minute, as a control takes it")
            .above(0.0)
            .at_most(1e7)
            .stating(Rate::FeedRate)
            .optional(),
        Param::choice(
            "direction",
            &["climb|down", "conventional|up"],
            "A climb orbit runs counter-clockwise",
        ),
    ];
    let about = Description::new(
        "orbital",
        "The tool sinks along a helix, to make a hole wider than itself",
        crate::REY,
        params,
    );
    let feeds: [&[&str]; 3] = [
        &["pitch", "ramp_angle"],
        &["axial_feed", "axial_feed_per_tooth"],
        &["tangential_feed", "tangential_feed_per_tooth", "feed", "feed_per_tooth", "feed_rate"],
    ];
    Plugin::process(Speeds::describe(about.some_of(2, &feeds).making_holes()), Orbital::new)
}

struct Orbital {
    speeds: Speeds,
    teeth: f64,
    hole_radius: f64,
    pilot_radius: f64,
    offset: f64,
    axial_feed: f64,
    tangential_feed: f64,
    /// 1 for a counter-clockwise orbit, else −1.
    sense: f64,
    /// The height of the highest chip of a rigid tool.
    overrun: f64,
    flexible: bool,
    /// Above this height, the tool is taken to be relieved.
    relief: f64,
}

impl Orbital {
    fn new(values: &Values, setup: &Setup<'_>) -> Result<Self, Problem> {
        let tool = setup.tool.outline();
        let speeds = Speeds::of_tool(values, tool)?;
        let hole_radius = values.number("hole_diameter")? / 2.0;
        let offset = hole_radius - tool.radius;
        if offset < 1e-7 * tool.radius {
            return Err(Problem::at(
                "hole_diameter",
                format!("the hole is no wider than the tool's {} mm", 2.0 * tool.radius),
            )
            .cure(
                "give a wider hole, or use the process `drilling` for a hole of the tool's size",
            ));
        }
        if setup.pilot_radius >= hole_radius {
            return Err(Problem::at(
                "/workpiece.pilot_diameter",
                "the pilot hole leaves nothing to cut",
            )
            .cure("make it smaller than `hole_diameter`"));
        }
        let teeth = tool.effective_teeth as f64;
        let (axial_feed, tangential_feed) =
            feeds::read(values, &speeds, tool.effective_teeth, offset)?;
        let mut orbital = Self {
            speeds,
            teeth,
            hole_radius,
            pilot_radius: setup.pilot_radius,
            offset,
            axial_feed,
            tangential_feed,
            sense: if values.text("direction") == Some("climb") { 1.0 } else { -1.0 },
            overrun: 0.0,
            flexible: setup.flexible,
            relief: tool.assumed_flute_length.unwrap_or(f64::INFINITY),
        };
        orbital.overrun = orbital.fit_tool(setup)?;
        Ok(orbital)
    }

    fn pitch(&self) -> f64 {
        TAU * self.offset * self.axial_feed / self.tangential_feed
    }

    /// The orbit's angle from one tooth to the next.
    fn step_angle(&self) -> f64 {
        self.tangential_feed / self.teeth / self.offset
    }

    /// Checks that the edges meet all the material, and gives the height of the highest chip.
    fn fit_tool(&self, setup: &Setup<'_>) -> Result<f64, Problem> {
        let outline = setup.tool.outline();
        let spans: Vec<[[f64; 2]; 2]> = (setup.tool.ends().iter())
            .map(|ends| ends.map(|end| [outline.radius_of(&end), end.position.z]))
            .collect();
        let upright = |[a, b]: &&[[f64; 2]; 2]| (b[0] - a[0]).abs() < 0.02 * (b[1] - a[1]).abs();
        let sloping = || spans.iter().filter(|span| !upright(span));
        let [innermost, inner_height] = sloping()
            .map(|[start, _]| *start)
            .min_by(|a, b| a[0].total_cmp(&b[0]))
            .unwrap_or_default();
        let shoulder = sloping()
            .filter(|[a, b]| b[1] >= a[1] || b[0] > 0.99 * outline.radius)
            .map(|[_, b]| b[1])
            .fold(0.0, f64::max);
        let highest = sloping().flatten().map(|end| end[1]).fold(0.0, f64::max);
        let top = spans.iter().map(|[_, end]| end[1]).fold(0.0, f64::max).min(self.relief);

        let core = (innermost - self.offset).max(self.offset - outline.radius);
        if core > self.pilot_radius + 1e-9 {
            let cure = if self.offset > outline.radius {
                format!("make the hole at most {} mm wide", 4.0 * outline.radius)
            } else {
                format!("let a tooth cut to a radius of {:.3} mm or less", self.offset)
            };
            return Err(Problem::at(
                "hole_diameter",
                format!("a core of {:.3} mm diameter is left standing", 2.0 * core),
            )
            .cure(format!("{cure}, or clear the core with `workpiece.pilot_diameter`")));
        }
        let pitch = self.pitch();
        let inner_wall_cuts = innermost > 1e-6 && innermost + self.offset > self.pilot_radius;
        if inner_wall_cuts && !spans.iter().filter(upright).any(|[a, b]| a[1] > b[1]) {
            return Err(Problem::at(
                "/tool",
                format!(
                    "material stands inside radius {innermost:.3} mm, where the tool has no edge"
                ),
            )
            .cure("extend an edge to the axis, or start it with a wall that faces the axis"));
        }
        let walls = if inner_wall_cuts { shoulder.max(inner_height) } else { shoulder };
        if walls + pitch > top * (1.0 + 1e-9) {
            let message = format!(
                "a pitch of {pitch:.3} mm is beyond the flutes, which end {:.3} mm above the \
                 corner",
                (top - walls).max(0.0)
            );
            return Err(Problem::at("pitch", message)
                .cure("lower the pitch or the axial feed, or raise `tool.flute_length`"));
        }
        Ok((walls + pitch).max(highest + self.axial_feed))
    }
}

impl Engagement for Orbital {
    fn motion(&self) -> Motion {
        let mut motion =
            Motion::new(self.speeds.cutting_speed, self.speeds.spindle_speed, Frame::Orbit);
        let rate = self.sense * self.tangential_feed / (TAU * self.offset);
        motion.axial_feed = self.axial_feed;
        motion.wall = Some(Vector2::x());
        motion.orbit = Some(Orbit { offset: self.offset, rate, overrun: self.overrun });
        motion.reach.min_radius = (self.pilot_radius - self.offset).max(0.0);
        let rigid = self.overrun - self.pitch() + self.helix().pitch().max(self.pitch());
        motion.reach.max_height = if self.flexible { self.relief } else { rigid };
        motion
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        let (rpm, center) = (self.speeds.spindle_speed, self.tangential_feed);
        let wall = center * self.hole_radius / self.offset;
        let area = PI * (self.hole_radius.powi(2) - self.pilot_radius.powi(2));
        vec![
            ("cutting_speed_m_per_min", self.speeds.cutting_speed),
            ("spindle_speed_rpm", rpm),
            ("hole_diameter_mm", 2.0 * self.hole_radius),
            ("offset_mm", self.offset),
            ("pitch_mm", self.pitch()),
            ("orbit_speed_rpm", rpm * center / (TAU * self.offset)),
            ("axial_feed_mm_per_rev", self.axial_feed),
            ("axial_feed_per_tooth_mm", self.axial_feed / self.teeth),
            ("axial_feed_rate_mm_per_min", self.axial_feed * rpm),
            ("center_feed_mm_per_rev", center),
            ("center_feed_per_tooth_mm", center / self.teeth),
            ("center_feed_rate_mm_per_min", center * rpm),
            ("wall_feed_mm_per_rev", wall),
            ("wall_feed_per_tooth_mm", wall / self.teeth),
            ("wall_feed_rate_mm_per_min", wall * rpm),
            ("ramp_angle_deg", self.axial_feed.atan2(center).to_degrees()),
            ("wall_ramp_angle_deg", self.axial_feed.atan2(wall).to_degrees()),
            ("removal_rate_cm3_per_min", area * self.axial_feed * rpm / 1000.0),
        ]
    }

    fn bind<'a>(&'a self, edge: &'a Edge, steps: usize) -> Result<Box<dyn Cut + 'a>, Problem> {
        if let [first, second, ..] = edge.coverage()
            && second[0] - first[1] > 0.01 * self.hole_radius
        {
            let message =
                format!("the tool has no edge from radius {:.3} to {:.3} mm", first[1], second[0]);
            return Err(Problem::at("/tool", message).cure("make the edges meet or overlap there"));
        }
        Ok(Box::new(Chips::new(edge, self.helix(), steps, self.flexible)))
    }

    /// A new feed along the helix, given alone, keeps the helix.
    fn implied(&self, change: &Values) -> Values {
        let has = |keys: &[&str]| keys.iter().any(|key| change.get(key).is_some());
        let is_alone = has(&["feed", "feed_per_tooth", "feed_rate"])
            && !has(&["pitch", "ramp_angle", "axial_feed", "axial_feed_per_tooth"]);
        if is_alone { Values::of(&[("pitch", self.pitch())]) } else { Values::default() }
    }

    fn warnings(&self) -> Vec<Problem> {
        let degrees = self.step_angle().to_degrees();
        let message = || {
            format!(
                "the tool's center goes {degrees:.0}° round its orbit from one tooth to the next, \
                 so side forces are rough estimates"
            )
        };
        Vec::from_iter(
            (degrees > 30.0).then(|| {
                Problem::new(message()).cure("lower the tangential feed, or widen the hole")
            }),
        )
    }
}

impl Orbital {
    fn helix(&self) -> Helix {
        // From tooth to tooth the center moves along a chord, which cannot outgrow the orbit.
        let chord = 2.0 * self.offset * (self.step_angle().min(PI) / 2.0).sin();
        Helix {
            offset: self.offset,
            sense: self.sense,
            axial_feed: self.axial_feed,
            side_feed: chord * self.teeth,
            pilot_radius: self.pilot_radius,
            feed_mark: chord * chord / (8.0 * (self.hole_radius - self.offset)),
        }
    }
}
