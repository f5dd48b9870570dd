//! A plan, as a table for the control and as JSON.

use std::f64::consts::TAU;

use serde_json::{Value, json};

use crate::data::table::{Column, Table};
use crate::engine::{Part, Verdict};
use crate::io::error::Warning;
use crate::model::Model;
use crate::study::limit::Limit;

pub struct Plan {
    /// With the planned stages in place of its own.
    pub model: Model,
    pub limits: Vec<Limit>,
    /// Each stage as it is cut, and what holds its feed back.
    pub stages: Vec<(Part, String)>,
    pub seconds: f64,
    /// The greatest feed that is safe throughout, and the hole's time with it.
    pub constant: [f64; 2],
    pub verdict: Verdict,
    pub warnings: Vec<Warning>,
}

/// Of the tool's center along its path, in mm/min.
fn feed_rate(part: &Part) -> f64 {
    let sideways = part.motion.orbit.map_or(0.0, |orbit| TAU * orbit.offset * orbit.rate);
    part.motion.axial_feed.hypot(sideways) * part.motion.spindle_speed
}

impl Plan {
    pub fn table(&self) -> Table {
        let column = |value: &dyn Fn(&Part) -> f64| {
            self.stages.iter().map(|(part, _)| value(part)).collect::<Column>()
        };
        let is_orbital = self.stages.iter().any(|(part, _)| part.motion.orbit.is_some());
        let mut table = Table::from_iter([
            ("depth_mm", column(&|part| part.depths[0])),
            (
                if is_orbital { "axial_feed_mm_per_rev" } else { "feed_mm_per_rev" },
                column(&|part| part.motion.axial_feed),
            ),
            ("feed_rate_mm_per_min", column(&feed_rate)),
            ("spindle_speed_rpm", column(&|part| part.motion.spindle_speed)),
        ]);
        if is_orbital {
            table.set(
                "pitch_mm",
                column(&|part| {
                    part.motion.axial_feed / part.motion.orbit.map_or(1.0, |orbit| orbit.rate.abs())
                }),
            );
        }
        table.set("binds", self.stages.iter().map(|(_, name)| name.clone()).collect());
        table
    }

    pub fn to_json(&self) -> Value {
        let [feed, seconds] = self.constant;
        let mut plan = json!({
            "format": 1,
            "stages": self.table().to_json(),
            "hole": {"time_s": self.seconds, "max": self.verdict.loads.max.to_json()},
            "constant": {"feed_mm_per_rev": feed, "time_s": seconds},
            "warnings": self.warnings.iter().map(Warning::brief).collect::<Value>(),
        });
        self.verdict
            .delamination
            .iter()
            .for_each(|check| plan["hole"]["delamination"] = json!(check));
        self.verdict.machine.iter().for_each(|load| plan["machine"] = load.to_json());
        plan
    }
}
