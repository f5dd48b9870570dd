//! A plan, as a table for the control and as JSON.

use std::f64::consts::TAU;

use serde_json::{Value, json};

use crate::data::results::checks::{Check, Verdict};
use crate::data::results::limit::Limit;
use crate::data::results::loads::Outputs;
use crate::data::results::outcome::Outcome;
use crate::data::table::{Column, Table};
use crate::engine::Stage;
use crate::io::error::Warning;
use crate::model::Model;

/// The result of [`Model::plan`].
#[derive(Clone)]
pub struct Plan {
    pub(super) model: Model,
    pub(crate) limits: Vec<Limit>,
    /// Each stage as it is cut, and what holds it back.
    pub(super) stages: Vec<(Stage, String)>,
    pub(super) seconds: f64,
    /// The greatest feed that is safe throughout, and the hole's time with it.
    pub(crate) constant: [f64; 2],
    /// Of the planned model.
    pub(crate) outcome: Outcome,
}

/// Of the tool's center along its path, in mm/min.
fn feed_rate(stage: &Stage) -> f64 {
    let sideways = stage.data.motion.orbit.map_or(0.0, |orbit| TAU * orbit.offset * orbit.rate);
    stage.data.motion.axial_feed.hypot(sideways) * stage.data.motion.spindle_speed
}

impl Plan {
    /// The model with the planned stages in place of its own.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// From the first contact until the hole is complete.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Those of the planned model, and one for each limit.
    pub fn checks(&self) -> &[Check] {
        self.outcome.checks()
    }

    /// The worst that any check says.
    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict()
    }

    /// Every reason to doubt it.
    pub fn warnings(&self) -> &[Warning] {
        self.outcome.warnings()
    }

    /// The greatest loads in the planned hole.
    pub(crate) fn peaks(&self) -> &Outputs {
        &self.outcome.peaks.as_ref().map_or(&self.outcome.total, |peaks| &peaks.total).max
    }

    /// One row for each stage: the tip's depth from which it holds, its feed and speed, and what binds.
    pub fn table(&self) -> Table {
        let column = |value: &dyn Fn(&Stage) -> f64| {
            self.stages.iter().map(|(stage, _)| value(stage)).collect::<Column>()
        };
        let is_orbital = self.stages.iter().any(|(stage, _)| stage.data.motion.orbit.is_some());
        let mut table = Table::from_iter([
            ("depth_mm", column(&|stage| stage.depths[0])),
            (
                if is_orbital { "axial_feed_mm_per_rev" } else { "feed_mm_per_rev" },
                column(&|stage| stage.data.motion.axial_feed),
            ),
            ("feed_rate_mm_per_min", column(&feed_rate)),
            ("spindle_speed_rpm", column(&|stage| stage.data.motion.spindle_speed)),
        ]);
        if is_orbital {
            table.set(
                "pitch_mm",
                column(&|stage| {
                    stage.data.motion.axial_feed
                        / stage.data.motion.orbit.map_or(1.0, |orbit| orbit.rate.abs())
                }),
            );
        }
        table.set("binds", self.stages.iter().map(|(_, name)| name.clone()).collect());
        table
    }

    pub(crate) fn to_json(&self) -> Value {
        let [feed, seconds] = self.constant;
        let mut plan = json!({
            "format": 1,
            "stages": self.table().to_json(),
            "hole": {"time_s": self.seconds, "max": self.peaks().to_json()},
            "constant": {"feed_mm_per_rev": feed, "time_s": seconds},
            "checks": self.outcome.checks.to_json(),
            "verdict": self.verdict().name(),
            "warnings": self.warnings().iter().map(Warning::brief).collect::<Value>(),
        });
        if let Some(delamination) = self.outcome.delamination {
            plan["hole"]["delamination"] = json!(delamination);
        }
        if let Some(machine) = self.outcome.checks.machine_json() {
            plan["machine"] = machine;
        }
        plan
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_json().fmt(f)
    }
}
