//! What the tests of a fit have covered, and so where the fitted values hold.

use indexmap::IndexMap;

use super::problem::Problem;
use crate::data::number::significant;
use crate::data::results::output::Output;
use crate::data::statistics::widen;
use crate::io::error::Result;
use crate::model::checked::Checked;
use crate::model::checking::section::Section;
use crate::model::checking::validity::{self, CHIP, DIAMETER, RAKE, SPEED, Validity};
use crate::model::document::node::{Content, Node};
use crate::model::parts::calibrated::Calibrated;

/// A fit is taken to hold somewhat beyond its tests: by this factor, or this many degrees of rake.
const FACTOR: f64 = 2.0;
const DEGREES: f64 = 5.0;

pub struct Coverage {
    /// The least and greatest of each condition, of the cutting speed, the chip and the rake.
    pub ranges: Vec<(String, [f64; 2])>,
    /// Overrides that give each fitted law its `validity`.
    pub validity: Vec<(String, Node)>,
}

fn has_validity(law: &&Section) -> bool {
    law.about.plugin.as_ref().is_some_and(|plugin| validity::is_free(plugin.description()))
}

/// Overrides that take the ranges off the laws that are being fitted, whose tests set new ones.
pub fn lifted(model: &Checked) -> Vec<(String, Node)> {
    let fitted = model
        .laws
        .iter()
        .filter(has_validity)
        .filter(|law| !law.about.slots.is_empty() && law.about.validity.place.is_some());
    fitted
        .map(|law| (format!("{}.{}", law.about.path, validity::KEY), Node::new(Content::Null)))
        .collect()
}

impl Coverage {
    pub fn of(problem: &mut Problem<'_>) -> Result<Self> {
        let conditions = problem.tests.tests.iter().flat_map(|test| &test.conditions);
        let mut paths: Vec<&String> = conditions
            .map(|(path, _)| path)
            .filter(|path| !path.ends_with("cutting_speed"))
            .collect();
        paths.sort();
        paths.dedup();
        let mut ranges = IndexMap::<String, Option<[f64; 2]>>::new();
        let mut laws = IndexMap::<String, (Validity, [Option<[f64; 2]>; 4])>::new();
        for (response, _) in &mut problem.responses {
            let met = response.runner.conditions()?;
            let own = [
                (Calibrated::CHIP, Some(met.thickest_chip)),
                (
                    Calibrated::SPEED,
                    response
                        .simulated(&[Output::new(Calibrated::SPEED)])
                        .ok()
                        .map(|speed| speed[0]),
                ),
                (Calibrated::RAKE, Some(met.mean_rake)),
            ];
            let model = response.runner.model();
            for (quantity, value) in
                paths.iter().map(|path| (path.as_str(), model.number(path))).chain(own)
            {
                value.into_iter().for_each(|value| {
                    widen(ranges.entry(quantity.into()).or_default(), [value; 2])
                });
            }
            for (law, extents) in model
                .laws
                .iter()
                .zip(met.extents)
                .filter(|(law, _)| has_validity(law) && !law.about.slots.is_empty())
            {
                let declared = law
                    .about
                    .plugin
                    .as_ref()
                    .map(|plugin| Validity::declared(plugin.description()))
                    .unwrap_or_default();
                let (_, known) =
                    laws.entry(law.about.path.clone()).or_insert((declared, [None; 4]));
                known.iter_mut().zip(extents).for_each(|(known, extent)| {
                    extent.into_iter().for_each(|extent| widen(known, extent))
                });
            }
        }
        let note = format!("They were fitted to {}", problem.tests.name);
        let validity = laws.into_iter().map(|(path, (declared, extents))| {
            let validity =
                Validity { ranges: ranges_of(&declared, extents), note: note.clone(), place: None };
            (format!("{path}.{}", validity::KEY), validity.to_node())
        });
        Ok(Self {
            validity: validity.collect(),
            ranges: ranges
                .into_iter()
                .filter_map(|(quantity, range)| Some((quantity, range?)))
                .collect(),
        })
    }
}

/// A law that declares a range of rake or speed has a form that carries over them, and keeps it.
fn ranges_of(declared: &Validity, extents: [Option<[f64; 2]>; 4]) -> [Option<[f64; 2]>; 4] {
    let scaled = |quantity: usize| {
        extents[quantity].map(|[least, greatest]| [least / FACTOR, greatest * FACTOR])
    };
    let mut ranges = [None; 4];
    ranges[CHIP] = scaled(CHIP).or(declared.ranges[CHIP]);
    ranges[DIAMETER] = scaled(DIAMETER).or(declared.ranges[DIAMETER]);
    ranges[SPEED] = declared.ranges[SPEED].or(scaled(SPEED));
    ranges[RAKE] = declared.ranges[RAKE]
        .or(extents[RAKE].map(|[least, greatest]| [least - DEGREES, greatest + DEGREES]));
    ranges.map(|range| range.map(|ends| ends.map(|end| significant(end, 3).parse().unwrap_or(end))))
}
