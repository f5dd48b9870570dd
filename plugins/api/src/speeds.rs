//! The speed and feed keys that processes share.

use std::f64::consts::PI;

use crate::{Description, Outline, Param, Problem, Rate, Values};

/// The speeds of a rotating tool, whichever of them the user gave.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Speeds {
    /// At the tool's radius, in m/min.
    pub cutting_speed: f64,
    /// In rpm.
    pub spindle_speed: f64,
}

impl Speeds {
    /// Puts `cutting_speed` and `spindle_speed` first in a description, as alternatives.
    pub fn describe(mut description: Description) -> Description {
        let speeds = [
            Param::number("cutting_speed", "m/min", "Speed at the largest radius")
                .within(1e-3, 1e6)
                .usually(1.0, 5000.0),
            Param::number("spindle_speed", "rpm", "Revolutions per minute")
                .within(1e-3, 1e7)
                .usually(5.0, 400_000.0),
        ];
        description.params.splice(0..0, speeds.map(|speed| speed.stating(Rate::Speed).optional()));
        description.one_of(&["cutting_speed", "spindle_speed"])
    }

    /// Adds `feed`, `feed_per_tooth` and `feed_rate` to a description, as alternatives.
    pub fn describe_feed(mut description: Description) -> Description {
        let feeds = [
            Self::feed_param("feed", "mm/rev", "Feed per revolution"),
            Self::feed_param("feed_per_tooth", "mm/tooth", "Feed per effective tooth"),
            Param::number("feed_rate", "mm/min", "Feed per minute")
                .above(0.0)
                .at_most(1e7)
                .stating(Rate::FeedRate)
                .optional(),
        ];
        description.params.splice(0..0, feeds);
        description.one_of(&["feed", "feed_per_tooth", "feed_rate"])
    }

    /// An optional feed per revolution or per tooth.
    pub fn feed_param(name: &str, unit: &str, meaning: &str) -> Param {
        Param::number(name, unit, meaning)
            .within(1e-6, 1000.0)
            .usually(1e-4, 5.0)
            .stating(Rate::Feed)
            .optional()
    }

    /// Reads the speeds for something that turns with this `radius`.
    pub fn read(values: &Values, radius: f64) -> Result<Self, Problem> {
        let metres_a_turn = 2.0 * PI * radius / 1000.0;
        Ok(match values.get("cutting_speed") {
            Some(cutting_speed) => {
                Self { cutting_speed, spindle_speed: cutting_speed / metres_a_turn }
            }
            None => {
                let spindle_speed = values.number("spindle_speed")?;
                Self { cutting_speed: spindle_speed * metres_a_turn, spindle_speed }
            }
        })
    }

    /// Reads the speeds for a tool, which must be one that rotates.
    pub fn of_tool(values: &Values, tool: &Outline) -> Result<Self, Problem> {
        if !tool.rotates {
            return Err(Problem::at("type", "this process needs a rotating tool")
                .cure("use the process `turning`, or a drill or an end mill"));
        }
        Self::read(values, tool.radius)
    }

    /// Reads the feed, in mm/rev.
    pub fn feed(&self, values: &Values, teeth: usize) -> Result<f64, Problem> {
        values
            .get("feed")
            .or_else(|| values.get("feed_per_tooth").map(|feed| feed * teeth as f64))
            .map_or_else(|| values.number("feed_rate").map(|rate| rate / self.spindle_speed), Ok)
    }

    /// The speeds and `feed`, in each of their forms.
    pub fn figures(&self, feed: f64, teeth: usize) -> Vec<(&'static str, f64)> {
        vec![
            ("cutting_speed_m_per_min", self.cutting_speed),
            ("spindle_speed_rpm", self.spindle_speed),
            ("feed_mm_per_rev", feed),
            ("feed_per_tooth_mm", feed / teeth as f64),
            ("feed_rate_mm_per_min", feed * self.spindle_speed),
        ]
    }
}
