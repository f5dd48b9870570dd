//! The faces and layers of the material, and the spring that holds the tool.

use std::f64::consts::PI;

use cutforce_api::{Outline, Problem};

use crate::io::error::Result;
use crate::model::checked::Checked;

pub struct Workpiece {
    /// The depth of each layer's lower face. Empty if the model gives no thickness.
    pub bottoms: Vec<f64>,
    pub pilot_radius: f64,
    /// How much the top face rises along x.
    pub slope: f64,
}

impl Workpiece {
    pub fn new(model: &Checked) -> Self {
        let values = &model.workpiece.values;
        let plates = if model.layers.is_empty() {
            std::slice::from_ref(&model.workpiece)
        } else {
            &model.layers
        };
        let thicknesses = plates.iter().filter_map(|plate| plate.values.get("thickness"));
        let bottoms = thicknesses.scan(0.0, |depth, thickness| {
            *depth += thickness;
            Some(*depth)
        });
        Self {
            bottoms: bottoms.collect(),
            pilot_radius: values.get("pilot_diameter").unwrap_or(0.0) / 2.0,
            slope: values.angle("entry_angle").map_or(0.0, f64::tan),
        }
    }

    pub fn thickness(&self) -> Option<f64> {
        self.bottoms.last().copied()
    }
}

/// The tool's sideways stiffness in N/mm, unless it is rigid.
pub fn stiffness(model: &Checked, tool: &Outline) -> Result<Option<f64>> {
    let mut values = model.stiffness.values.clone();
    let refuse = |problem| Err(model.locate(&model.stiffness, problem));
    let Some((key, _)) = model.stiffness.values.0.first() else { return Ok(None) };
    if !tool.rotates {
        return refuse(
            Problem::at(key, "only a rotating tool can be flexible").cure("remove this key"),
        );
    }
    if let Some(stiffness) = values.get("stiffness") {
        return Ok(Some(stiffness * 1e3));
    }
    let (Some(overhang), Some(modulus)) = (values.get("overhang"), values.get("modulus")) else {
        return refuse(
            Problem::at(key, "a beam needs both `overhang` and `modulus`")
                .cure("give both, or a measured `stiffness`"),
        );
    };
    values.0.push(("tool_diameter".into(), cutforce_api::Value::Number(2.0 * tool.radius)));
    let diameter = values.get("beam_diameter").unwrap_or(1.6 * tool.radius);
    Ok(Some(3.0 * modulus * (PI * diameter.powi(4) / 64.0) / overhang.powi(3)))
}
