//! The ranges within which a model was calibrated.

use cutforce_api::Abilities;

use crate::data::number::short;
use crate::io::error::{Error, Place, Result, Warning};
use crate::model::document::node::{Content, Node};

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

    /// If `value` lies outside the range. `laws_have` tells whether all laws of the cut have an ability.
    pub fn warning(&self, value: f64, laws_have: impl Fn(Abilities) -> bool) -> Option<Warning> {
        let Self { quantity, range: [low, high], place } = self;
        // The slack allows for a finer or coarser edge than the fit had.
        let slack = match quantity.as_str() {
            Self::CHIP => 0.02 * low.abs().max(high.abs()),
            Self::RAKE => 1.5,
            _ => 1e-4 * low.abs().max(high.abs()),
        };
        if (low - slack..=high + slack).contains(&value) {
            return None;
        }
        let range = if low == high {
            format!("only {}", short(*low))
        } else {
            format!("{} to {}", short(*low), short(*high))
        };
        let error = if quantity == Self::RAKE {
            let what =
                match [Abilities::CUTTING_READS_RAKE, Abilities::FEED_READS_RAKE].map(laws_have) {
                    [true, true] => return None,
                    [false, true] => "cutting force",
                    [true, false] => "feed force",
                    [false, false] => "forces",
                };
            Error::input(format!("the edge's mean rake is {value:.1}°, where the tests had {range}; the fitted law has no rake term in its {what}, so it ignores the change of rake, helix or thinning"))
                .cure("fit a law with a rake term, such as that of a `material`, or test this tool")
        } else {
            Error::input(format!(
                "`{quantity}` is {}, outside the calibrated range: the tests had {range}",
                short(value)
            ))
            .cure("treat the result as an extrapolation, or add tests that cover it")
        };
        Some(error.at(place.as_ref()).into_warning("calibrated_range"))
    }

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
