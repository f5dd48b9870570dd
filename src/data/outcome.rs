//! What one simulation gives.

use cutforce_api::Frame;
use serde::Serialize;
use serde_json::{Value, json};

use super::frame;
use super::heat::Temperature;
use super::statistics::extent;
use super::verdict::{Delamination, MachineLoad};
use super::vibration::Vibration;
use crate::io::error::{Result, Warning, unknown};

static ROTATING: [&str; 7] =
    ["thrust_n", "torque_nm", "power_w", "fx_n", "fy_n", "lateral_n", "cutting_n"];
pub(crate) static TURNING: [&str; 5] =
    ["cutting_n", "feed_n", "passive_n", "power_w", "chip_thickness_mm"];

/// The name of every output that some process has.
pub(crate) fn output_names() -> impl Iterator<Item = &'static str> {
    ROTATING.into_iter().chain(TURNING.into_iter().filter(|name| !ROTATING.contains(name)))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outputs {
    names: &'static [&'static str],
    values: [f64; 7],
}

impl Outputs {
    /// Thrust, torque, power, fx, fy, side force and cutting force.
    pub fn rotating(values: [f64; 7]) -> Self {
        Self { names: &ROTATING, values }
    }

    pub fn turning(cutting: f64, feed: f64, passive: f64, power: f64) -> Self {
        Self { names: &TURNING[..4], values: [cutting, feed, passive, power, 0.0, 0.0, 0.0] }
    }

    pub fn names(&self) -> &'static [&'static str] {
        self.names
    }

    /// In the order of the names, and then zeros.
    pub fn values(&self) -> &[f64; 7] {
        &self.values
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> + use<> {
        // Adding zero turns −0 into 0.
        self.names.iter().copied().zip(self.values.map(|value| value + 0.0))
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    #[inline]
    pub fn zip(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            names: self.names,
            values: std::array::from_fn(|i| join(self.values[i], other.values[i])),
        }
    }

    /// These greatest values, for a side force that comes to point in every direction.
    pub fn in_any_direction(self) -> Self {
        let [thrust, torque, power, _, _, lateral, cutting] = self.values;
        Self::rotating([thrust, torque, power, lateral, lateral, lateral, cutting])
    }

    pub fn to_json(self) -> Value {
        self.iter().collect()
    }
}

/// The mean and the extremes over a revolution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stats {
    pub mean: Outputs,
    pub min: Outputs,
    pub max: Outputs,
}

impl Stats {
    pub fn over(first: Outputs, rest: impl Iterator<Item = Outputs>) -> Self {
        let (mut sum, mut min, mut max, mut count) = (first, first, first, 1.0);
        for next in rest {
            sum = sum.zip(&next, |a, b| a + b);
            min = min.zip(&next, |a, b| if b < a { b } else { a });
            max = max.zip(&next, |a, b| if b > a { b } else { a });
            count += 1.0;
        }
        let mean = sum.zip(&sum, |total, _| total / count).zip(&min, f64::max).zip(&max, f64::min);
        Self { mean, min, max }
    }

    /// The worse of both: the mean of greater size, and the further extremes.
    pub fn worse(&self, other: &Self) -> Self {
        Self {
            mean: self.mean.zip(&other.mean, |a, b| if b.abs() > a.abs() { b } else { a }),
            min: self.min.zip(&other.min, f64::min),
            max: self.max.zip(&other.max, f64::max),
        }
    }

    pub fn add_formed_chip(&mut self, thickness: Option<f64>) {
        for (outputs, thickness) in [&mut self.mean, &mut self.min, &mut self.max]
            .into_iter()
            .zip(thickness.into_iter().cycle())
        {
            (outputs.names, outputs.values[4]) = (&TURNING, thickness);
        }
    }

    /// An output by a path such as `max.fx_n`; a bare name is the mean.
    pub fn get(&self, path: &str) -> Option<f64> {
        match path.split_once('.').unwrap_or(("mean", path)) {
            ("mean", name) => self.mean.get(name),
            ("min", name) => self.min.get(name),
            ("max", name) => self.max.get(name),
            _ => None,
        }
    }

    fn to_json(self) -> Value {
        json!({"mean": self.mean.to_json(), "min": self.min.to_json(), "max": self.max.to_json()})
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ProfilePoint {
    pub depth_mm: f64,
    pub diameter_mm: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Hole {
    pub time_s: f64,
    pub removed_volume_mm3: f64,
    pub energy_j: f64,
    pub max: Outputs,
    /// Empty for a rigid tool.
    pub profile: Vec<ProfilePoint>,
    pub delamination: Option<Delamination>,
}

/// The steady cut in one of `workpiece.layers`.
#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub name: String,
    pub stats: Stats,
    /// Its speeds and feeds.
    pub process: Vec<(&'static str, f64)>,
    pub material: Option<Work>,
}

impl Layer {
    fn to_json(&self) -> Value {
        let mut layer = self.stats.to_json();
        layer["name"] = json!(self.name);
        layer["process"] = self.process.iter().copied().collect();
        self.material
            .iter()
            .for_each(|work| layer["material"] = work.to_json(self.stats.mean.names()));
        layer
    }
}

impl Hole {
    /// The least and the greatest diameter, for a flexible tool.
    pub fn diameters(&self) -> Option<[f64; 2]> {
        extent(self.profile.iter().map(|point| point.diameter_mm))
    }

    fn to_json(&self) -> Value {
        let mut hole = json!({"time_s": self.time_s, "removed_volume_mm3": self.removed_volume_mm3, "energy_j": self.energy_j, "max": self.max.to_json()});
        if let Some([least, greatest]) = self.diameters() {
            hole["min_diameter_mm"] = json!(least);
            hole["max_diameter_mm"] = json!(greatest);
            hole["profile"] = json!(self.profile);
        }
        self.delamination.iter().for_each(|check| hole["delamination"] = json!(check));
        hole
    }
}

/// How far predictions from a material's name lie from the figures that they were compared with.
#[derive(Clone, Debug)]
pub(crate) struct ExpectedError {
    /// In percent, of the cutting force, torque and power.
    pub cutting: f64,
    /// In percent, of thrust and feed force.
    pub feed: f64,
    /// Which comparisons those were.
    pub basis: String,
}

impl ExpectedError {
    /// In percent, for the outputs that it is known for.
    pub fn of(&self, output: &str) -> Option<f64> {
        match output {
            "cutting_n" | "torque_nm" | "power_w" => Some(self.cutting),
            "thrust_n" | "feed_n" | "passive_n" | "lateral_n" => Some(self.feed),
            _ => None,
        }
    }
}

/// The material that a result is for.
#[derive(Clone, Debug)]
pub(crate) struct Work {
    pub name: String,
    pub kind: String,
    pub group: String,
    pub hardness: Option<f64>,
    /// If the result rests on the library's values.
    pub error: Option<ExpectedError>,
}

impl Work {
    fn to_json(&self, outputs: &[&str]) -> Value {
        let mut work =
            json!({"name": self.name, "group": self.group, "hardness_hb": self.hardness});
        if let Some(error) = &self.error {
            work["expected_error_percent"] =
                outputs.iter().filter_map(|name| Some((*name, error.of(name)?))).collect();
            work["expected_error_basis"] = json!(error.basis);
        }
        work
    }
}

/// The result of a simulation. Its numbers have the paths that they have in `simulate --json`.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) frame: Frame,
    pub(crate) process: Vec<(&'static str, f64)>,
    pub(crate) total: Stats,
    pub(crate) zones: Vec<(String, Stats)>,
    /// In turning, the means over the edge of what the law adds.
    pub(crate) edge: Vec<(String, f64)>,
    pub(crate) hole: Option<Hole>,
    pub(crate) material: Option<Work>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) machine: Option<MachineLoad>,
    pub(crate) temperature: Option<Temperature>,
    pub(crate) vibration: Option<Vibration>,
    pub(crate) warnings: Vec<Warning>,
}

impl Outcome {
    /// The number at a path such as `mean.torque_nm`, `zones.lip.max.thrust_n` or `hole.time_s`.
    /// Where `mean` is left out, it is understood.
    pub fn get(&self, path: &str) -> Result<f64> {
        self.find(path).ok_or_else(|| {
            if path.starts_with("temperature.")
                && self.temperature.as_ref().is_none_or(|it| it.max_c.is_none())
            {
                return super::heat::unknown(self.temperature.is_some());
            }
            let mut paths: Vec<String> =
                self.total.mean.names().iter().map(|name| name.to_string()).collect();
            collect_paths(&self.document(), "", &mut paths);
            unknown("output", path, paths)
        })
    }

    pub(crate) fn find(&self, path: &str) -> Option<f64> {
        match path.split_once('.') {
            Some(("process", name)) => {
                self.process.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
            }
            Some(("edge", name)) => {
                self.edge.iter().find(|(known, _)| known == name).map(|&(_, value)| value)
            }
            Some(("zones", rest)) => {
                let (zone, output) = rest.split_once('.')?;
                self.zones.iter().find(|(name, _)| name == zone)?.1.get(output)
            }
            Some(("hole", rest)) => self
                .hole
                .as_ref()?
                .to_json()
                .pointer(&format!("/{}", rest.replace('.', "/")))?
                .as_f64(),
            Some(("layers", rest))
                if !rest.contains(".process.") && !rest.contains(".material.") =>
            {
                let (layer, output) = rest.split_once('.')?;
                self.layers.get(layer.parse::<usize>().ok()?)?.stats.get(output)
            }
            Some(("material" | "machine" | "layers" | "temperature", _)) => {
                self.document().pointer(&format!("/{}", path.replace('.', "/")))?.as_f64()
            }
            Some((part, name)) if Vibration::KEYS.contains(&part) => {
                let value = &self.document()[part][name];
                value.as_f64().or(value.as_bool().map(f64::from))
            }
            _ => self.total.get(path),
        }
    }

    /// Every reason to doubt the numbers.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The text that `simulate --json` prints.
    pub fn to_json(&self) -> String {
        format!("{:#}", self.document())
    }

    pub(crate) fn document(&self) -> Value {
        let mut document = json!({
            "format": 1,
            "frame": frame::name(self.frame),
            "process": self.process.iter().copied().collect::<Value>(),
            "warnings": self.warnings.iter().map(Warning::brief).collect::<Value>(),
            "mean": self.total.mean.to_json(),
            "min": self.total.min.to_json(),
            "max": self.total.max.to_json(),
            "zones": self.zones.iter().map(|(name, stats)| (name, stats.to_json())).collect::<Value>(),
        });
        if !self.edge.is_empty() {
            document["edge"] = self.edge.iter().cloned().collect();
        }
        if let Some(material) = &self.material {
            document["material"] = material.to_json(self.total.mean.names());
        }
        if !self.layers.is_empty() {
            document["layers"] = self.layers.iter().map(Layer::to_json).collect();
        }
        if let Some(machine) = &self.machine {
            document["machine"] = machine.to_json();
        }
        self.temperature
            .iter()
            .for_each(|temperature| document["temperature"] = json!(temperature));
        self.vibration.iter().for_each(|vibration| vibration.add_to(&mut document));
        if let Some(hole) = &self.hole {
            document["hole"] = hole.to_json();
        }
        document
    }
}

fn collect_paths(value: &Value, path: &str, paths: &mut Vec<String>) {
    match value {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, field)| collect_paths(field, &format!("{path}.{key}"), paths)),
        Value::Array(layers) if path == ".layers" => layers
            .iter()
            .enumerate()
            .for_each(|(index, layer)| collect_paths(layer, &format!("{path}.{index}"), paths)),
        Value::Number(_) => paths.push(path[1..].into()),
        _ => {}
    }
}
