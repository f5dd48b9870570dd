//! The faces and layers of the material, and the spring that holds the tool.

use std::f64::consts::PI;

use cutforce_api::{Outline, Problem, Values};

use super::checked::Checked;
use super::parts::wear::USUAL;
use crate::io::error::Result;
use crate::io::limits;

pub struct Workpiece {
    /// The depth of each layer's lower face: infinite if the model gives no thickness.
    pub bottoms: Vec<f64>,
    /// For each layer.
    pub laminates: Vec<Option<Laminate>>,
    pub pilot_radius: f64,
    /// How much the top face rises along x.
    pub slope: f64,
}

pub struct Laminate {
    /// The direction of each ply's fibres, in radians. They repeat; there are none if they are not known.
    pub plies: Vec<f64>,
    pub ply_thickness: f64,
    /// Toughness × modulus/(1 − poisson²), if they are known.
    resistance: Option<f64>,
}

impl Laminate {
    fn new(values: &Values) -> Result<Self, Problem> {
        let resistance = match (values.get("toughness"), values.get("modulus")) {
            (Some(toughness), Some(modulus)) => {
                Some(toughness * modulus / (1.0 - values.number("poisson")?.powi(2)))
            }
            (None, None) => None,
            _ => {
                return Err(Problem::at(
                    "laminate",
                    "delamination needs both `modulus` and `toughness`",
                )
                .cure("give both, or neither"));
            }
        };
        Ok(Self {
            plies: values
                .numbers("plies")
                .unwrap_or_default()
                .iter()
                .map(|angle| angle.to_radians())
                .collect(),
            ply_thickness: values.number("ply_thickness")?,
            resistance,
        })
    }

    /// The thrust at which so much of it comes away under the tip (Hocheng and Dharan 1990).
    pub fn critical_thrust(&self, thickness: f64) -> Option<f64> {
        Some(PI * (8.0 * self.resistance? * thickness.max(self.ply_thickness).powi(3) / 3.0).sqrt())
    }
}

impl Workpiece {
    pub fn new(model: &Checked) -> Result<Self> {
        let values = &model.workpiece.values;
        let plates = if model.layers.is_empty() {
            std::slice::from_ref(&model.workpiece)
        } else {
            &model.layers
        };
        let bottoms = plates.iter().scan(0.0, |depth, plate| {
            *depth += plate.values.get("thickness").unwrap_or(f64::INFINITY);
            Some(*depth)
        });
        let laminates = plates.iter().map(|plate| {
            plate
                .values
                .group("laminate")
                .map(Laminate::new)
                .transpose()
                .map_err(|problem| model.locate(plate, problem))
        });
        Ok(Self {
            bottoms: bottoms.collect(),
            laminates: laminates.collect::<Result<_>>()?,
            pilot_radius: values.get("pilot_diameter").unwrap_or(0.0) / 2.0,
            slope: values.angle("entry_angle").map_or(0.0, f64::tan),
        })
    }

    pub fn thickness(&self) -> f64 {
        self.bottoms[self.bottoms.len() - 1]
    }

    /// The depth of a layer's upper face.
    pub fn top(&self, layer: usize) -> f64 {
        layer.checked_sub(1).map_or(0.0, |above| self.bottoms[above])
    }

    /// The laminate that can come away, since no layer beneath supports it.
    pub fn unsupported(&self) -> Option<&Laminate> {
        let last = self.laminates.last()?.as_ref();
        last.filter(|laminate| laminate.resistance.is_some() && self.thickness().is_finite())
    }
}

/// The tool's sideways stiffness in N/mm, unless it is rigid.
pub fn stiffness(model: &Checked, tool: &Outline) -> Result<Option<f64>> {
    let values = &model.stiffness.values;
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
    // `beam_diameter` may be a percentage of the tool's.
    let mut values = values.clone();
    values.0.push(("tool_diameter".into(), cutforce_api::Value::Number(2.0 * tool.radius)));
    let diameter = values.get("beam_diameter").unwrap_or(1.6 * tool.radius);
    Ok(Some(3.0 * modulus * (PI * diameter.powi(4) / 64.0) / overhang.powi(3)))
}

impl Checked {
    /// Refuses stages that are too many, out of order or empty.
    pub fn check_stages(&self) -> Result<()> {
        let mut above = f64::NEG_INFINITY;
        for (index, stage) in self.stages().iter().enumerate() {
            let from = stage.get("depth").unwrap_or_default();
            let (message, cure) = if index >= limits::STAGES {
                (format!("there are over {} stages", limits::STAGES), "give fewer")
            } else if from <= above {
                let message = format!(
                    "the stages are out of order: this one starts at {from} mm, and the one before it at {above} mm"
                );
                (message, "list them by rising `depth`")
            } else if self.cutting_keys.iter().all(|key| stage.get(&key.name).is_none()) {
                ("this stage changes nothing".into(), "give it a feed or a speed")
            } else {
                above = from;
                continue;
            };
            return Err(self.locate(
                &self.cycle,
                Problem::at(format!("/process.stages.{index}"), message).cure(cure),
            ));
        }
        Ok(())
    }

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
