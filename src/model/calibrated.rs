//! The ranges within which a model was calibrated.

use super::node::{Content, Node};
use crate::io::error::{Place, Result};

/// The least and greatest value that the tests behind a fit had for one quantity.
#[derive(Clone, Debug)]
pub struct Calibrated {
    /// A parameter's path, or a figure of the process, such as `process.feed_mm_per_rev`.
    pub quantity: String,
    pub range: [f64; 2],
    pub place: Option<Place>,
}

impl Calibrated {
    /// The name of the range of the greatest chip thickness, which holds for any tool and process.
    pub const CHIP: &str = "uncut_chip_thickness_mm";
    /// The name of the range of the cutting speed, which does too.
    pub const SPEED: &str = "process.cutting_speed_m_per_min";

    /// The name of the range of the edge's mean rake, which matters to a law without a rake term.
    pub const RAKE: &str = "mean_rake_deg";

    /// Reads `calibration.ranges`. If `file` only lends its law, just chip, speed and rake carry over.
    pub fn read(file: &Node, law_only: bool) -> Result<Vec<Self>> {
        let Some(ranges) = file.get("calibration").and_then(|record| record.get("ranges")) else {
            return Ok(Vec::new());
        };
        let entries = ranges.expect_map("`calibration.ranges`")?.iter();
        let holds = entries.filter(|entry| {
            !law_only || [Self::CHIP, Self::SPEED, Self::RAKE].contains(&entry.key.as_str())
        });
        holds
            .map(|entry| {
                let range = match &entry.node.content {
                    Content::List(ends) if ends.len() == 2 => {
                        ends[0].as_number().zip(ends[1].as_number())
                    }
                    _ => None,
                };
                let range = range.ok_or_else(|| {
                    entry
                        .node
                        .mismatch(&format!("the range of `{}`", entry.key), "[least, greatest]")
                })?;
                Ok(Self {
                    quantity: entry.key.clone(),
                    range: range.into(),
                    place: entry.key_place.clone(),
                })
            })
            .collect()
    }
}
