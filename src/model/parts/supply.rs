//! What a material's hardness does to the laws that it supplies.

use cutforce_api::Value;

use crate::io::error::{Error, Warning};
use crate::model::checking::section::Section;
use crate::model::material::{Chosen, LAW, STRENGTH};

/// The place of the material whose hardness sets the kc11 of `law`.
fn master(law: &Section) -> Option<usize> {
    let is_metal = law.about.plugin.as_ref().is_some_and(|plugin| plugin.description().name == LAW);
    law.about
        .supply
        .as_ref()
        .filter(|_| is_metal && law.is_supplied(STRENGTH))
        .map(|supply| supply.material)
}

pub fn follow_hardness(materials: &[Chosen], laws: &mut [Section]) {
    for law in laws {
        if let Some(strength) = master(law).and_then(|material| materials[material].strength())
            && let Some((_, value)) = law.values.0.iter_mut().find(|(key, _)| key == STRENGTH)
        {
            *value = Value::Number(strength);
        }
    }
}

/// Of a hardness that is unlikely, or that changes nothing.
pub fn warnings(materials: &[Chosen], laws: &[Section]) -> Vec<Warning> {
    let warning = |(number, chosen): (usize, &Chosen)| {
        // A fitted model states at which hardness it was fitted.
        let is_later = chosen.hardness_given? > chosen.generation;
        let is_served = laws.iter().any(|law| {
            law.about.supply.as_ref().is_some_and(|supply| supply.material == number)
                && law.values.get(STRENGTH).is_some()
                && !law.is_supplied(STRENGTH)
        });
        if laws.iter().any(|law| master(law) == Some(number)) || (is_served && !is_later) {
            return chosen.warning();
        }
        let path = format!("{}.hardness", chosen.section.about.path);
        let error = Error::input(format!(
            "`{path}` has no effect, since the law does not take its strength from the hardness"
        ));
        Some(error.at(chosen.section.place(&path)).cure("leave out the law's own value; or save a fit with `calibrate --out-material`, and name that material").into_warning("idle_hardness"))
    };
    materials.iter().enumerate().filter_map(warning).collect()
}
