//! `wear`, and what a material supplies to it.

use cutforce_api::{Description, Param, Problem};

use super::checked::Checked;
use crate::io::error::Result;

/// The pressure as a share of kc11, and the friction. Both are fitted to public turning tests in
/// H13 (doi 10.34740/kaggle/ds/2205074), and assumed for all other metals.
const USUAL: [f64; 2] = [0.5, 0.27];

pub fn description() -> Description {
    let params = vec![
        Param::number(
            "flank",
            "mm",
            "VB, the width of the land; in drilling, at the largest radius",
        )
        .within(0.0, 10.0)
        .usually(0.0, 1.5),
        Param::number("pressure", "N/mm²", "On the land; by default half the material's kc11")
            .within(0.0, 1e5)
            .usually(20.0, 1e4),
        Param::number("friction", "", "On the land; by default 0.27")
            .within(0.0, 5.0)
            .usually(0.0, 1.5),
    ];
    Description::new(
        "wear",
        "A land on the flank, whose forces add to any law's",
        "",
        params.into_iter().map(Param::optional).collect(),
    )
}

impl Checked {
    /// The pressure and the friction on the land in one layer.
    pub fn wear_in(&self, layer: usize) -> Result<[f64; 2]> {
        let supplied = || {
            let chosen = self.own_material(layer).or_else(|| self.material_at("material"))?;
            Some(USUAL[0] * chosen.strength().or(chosen.material.strength())?)
        };
        let pressure = self.wear.values.get("pressure").or_else(supplied).ok_or_else(|| {
            let problem = Problem::new("`pressure` is missing, and no material supplies it")
                .cure("give it, as about half of kc11, or name a `material`");
            self.locate(&self.wear, problem)
        })?;
        Ok([pressure, self.wear.values.get("friction").unwrap_or(USUAL[1])])
    }
}
