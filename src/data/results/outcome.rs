//! What one simulation gives.

use cutforce_api::Frame;
use serde::Serialize;
use serde_json::{Value, json};

use super::checks::{Check, Checks, Delamination, Verdict};
use super::heat::Temperature;
use super::limit::Limit;
use super::loads::{Outputs, Statistic, Stats};
use super::output::{Load, Output, Part, Scope, Target};
use super::vibration::Vibration;
use super::{frame, heat};
use crate::data::statistics::extent;
use crate::io::error::{Error, Result, Warning, unknown};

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

/// The worst revolutions of a whole hole, or else of all layers.
#[derive(Clone, Debug)]
pub(crate) struct Peaks {
    pub total: Stats,
    /// Each zone's part of `total`, from the same revolutions. Empty unless zones were asked for.
    pub zones: Vec<Stats>,
    /// Each zone's own worst, likewise.
    pub worst_zones: Vec<Stats>,
    pub is_hole: bool,
    /// Whether layers or stages make the first steady cut only a part of the whole.
    pub is_varied: bool,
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
    pub(crate) peaks: Option<Peaks>,
    pub(crate) checks: Checks,
    pub(crate) delamination: Option<Delamination>,
    pub(crate) temperature: Option<Temperature>,
    pub(crate) vibration: Option<Vibration>,
    pub(crate) warnings: Vec<Warning>,
}

impl Outcome {
    /// One that has only the loads on the whole tool so far.
    pub(crate) fn of_steady_cut(frame: Frame, total: Stats) -> Self {
        Self {
            frame,
            process: Vec::new(),
            total,
            zones: Vec::new(),
            edge: Vec::new(),
            hole: None,
            material: None,
            layers: Vec::new(),
            peaks: None,
            checks: Checks::default(),
            delamination: None,
            temperature: None,
            vibration: None,
            warnings: Vec::new(),
        }
    }

    /// The number at a path such as `mean.torque_nm`, `zones.lip.max.thrust_n` or `hole.time_s`.
    /// Where `mean` is left out, it is understood.
    pub fn get(&self, path: &str) -> Result<f64> {
        let output = Output::new(path);
        self.find(&output).ok_or_else(|| self.lacks(&output))
    }

    /// Why it has no number at `output`.
    pub(crate) fn lacks(&self, output: &Output) -> Error {
        let has_temperature = self.temperature.as_ref().is_some_and(|own| !own.has_unknown_cut);
        if output.part() == Some(Part::Temperature) && !has_temperature {
            return heat::unknown(self.temperature.is_some());
        }
        let mut paths: Vec<String> =
            self.total.mean.names().iter().map(|name| name.to_string()).collect();
        collect_paths(&self.document(), "", &mut paths);
        unknown("output", &output.path, paths)
    }

    /// As `simulate` gives it.
    pub(crate) fn find(&self, output: &Output) -> Option<f64> {
        match &output.target {
            Target::Load(Load { scope, statistic, quantity }) => {
                let stats = match scope {
                    Scope::Tool => &self.total,
                    Scope::Zone(zone) => &self.zones[self.place_of(zone)?].1,
                    Scope::Layer(layer) => &self.layers.get(*layer)?.stats,
                    Scope::Hole => return self.hole.as_ref()?.max.get(quantity),
                };
                stats.of(statistic.unwrap_or(Statistic::Mean)).get(quantity)
            }
            Target::Field(Part::Process, pointer) => self.figure(&pointer[1..]),
            Target::Field(Part::Edge, _) => {
                let is_named = |name: &str| output.path.strip_prefix("edge.") == Some(name);
                self.edge.iter().find(|(name, _)| is_named(name)).map(|&(_, value)| value)
            }
            Target::Field(part, pointer) => {
                let part = self.part(*part)?;
                let value = part.pointer(pointer)?;
                value.as_f64().or(value.as_bool().map(f64::from))
            }
            Target::Nothing => None,
        }
    }

    /// One of the numbers under `process`.
    pub(crate) fn figure(&self, name: &str) -> Option<f64> {
        self.process.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
    }

    fn place_of(&self, zone: &str) -> Option<usize> {
        self.zones.iter().position(|(name, _)| name == zone)
    }

    /// As a study shows it: in a stack or with stages, a load is that of the worst revolution.
    pub(crate) fn studied(&self, output: &Output) -> Option<f64> {
        let peaks = self.peaks.as_ref().filter(|peaks| peaks.is_varied);
        let worst =
            peaks.and_then(|peaks| self.worst(peaks, &peaks.zones, output, Statistic::Mean));
        worst.or_else(|| self.known(output))
    }

    /// The loads on the tool that a study shows.
    pub(crate) fn studied_loads(&self) -> &Stats {
        self.peaks
            .as_ref()
            .filter(|peaks| peaks.is_varied)
            .map_or(&self.total, |peaks| &peaks.total)
    }

    /// What `limit` bounds: a load is that of the whole hole, or of all layers.
    pub(crate) fn bounded(&self, limit: &Limit) -> Option<f64> {
        let worst = self.peaks.as_ref().and_then(|peaks| {
            self.worst(peaks, &peaks.worst_zones, &limit.output, limit.statistic(peaks.is_hole))
        });
        worst.or_else(|| self.known(&limit.output))
    }

    /// As [`Self::find`], but the temperature is not known if any layer or stage lacks its own.
    fn known(&self, output: &Output) -> Option<f64> {
        let is_unknown = output.path == heat::HOTTEST
            && self.temperature.as_ref().is_some_and(|own| own.has_unknown_cut);
        self.find(output).filter(|_| !is_unknown)
    }

    /// A load on the tool or on one of `zones`. `usual` holds where the path names no statistic.
    fn worst(
        &self,
        peaks: &Peaks,
        zones: &[Stats],
        output: &Output,
        usual: Statistic,
    ) -> Option<f64> {
        let Load { scope, statistic, quantity } = output.load()?;
        match scope {
            Scope::Tool => peaks.total.of(statistic.unwrap_or(usual)).get(quantity),
            Scope::Zone(zone) => zones
                .get(self.place_of(zone)?)?
                .of(statistic.unwrap_or(Statistic::Mean))
                .get(quantity),
            Scope::Layer(_) | Scope::Hole => None,
        }
    }

    /// Each check that the model has the values for.
    pub fn checks(&self) -> &[Check] {
        &self.checks.0
    }

    /// The worst that any check says.
    pub fn verdict(&self) -> Verdict {
        self.checks.verdict()
    }

    /// Every reason to doubt the numbers.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The text that `simulate --json` prints.
    pub fn to_json(&self) -> String {
        format!("{:#}", self.document())
    }

    /// None for a part that this outcome lacks.
    fn part(&self, part: Part) -> Option<Value> {
        let vibration = self.vibration.as_ref();
        match part {
            Part::Process => Some(self.process.iter().copied().collect()),
            Part::Edge => (!self.edge.is_empty()).then(|| self.edge.iter().cloned().collect()),
            Part::Material => Some(self.material.as_ref()?.to_json(self.total.mean.names())),
            Part::Layers => {
                (!self.layers.is_empty()).then(|| self.layers.iter().map(Layer::to_json).collect())
            }
            Part::Hole => Some(self.hole.as_ref()?.to_json()),
            Part::Delamination => Some(json!(self.delamination?)),
            Part::Machine => self.checks.machine_json(),
            Part::Checks => Some(self.checks.to_json()),
            Part::Temperature => Some(json!(self.temperature.as_ref()?)),
            Part::Stability => Some(vibration?.stability_json()),
            Part::Vibration => vibration?.forced_json(),
            Part::Transient => vibration?.transient_json(),
        }
    }

    pub(crate) fn document(&self) -> Value {
        let mut document = json!({
            "format": 1,
            "frame": frame::name(self.frame),
            "process": self.part(Part::Process),
            "warnings": self.warnings.iter().map(Warning::brief).collect::<Value>(),
            "mean": self.total.mean.to_json(),
            "min": self.total.min.to_json(),
            "max": self.total.max.to_json(),
            "zones": self.zones.iter().map(|(name, stats)| (name, stats.to_json())).collect::<Value>(),
            "verdict": self.verdict().name(),
        });
        for (key, part) in [
            ("checks", Part::Checks),
            ("edge", Part::Edge),
            ("material", Part::Material),
            ("layers", Part::Layers),
            ("machine", Part::Machine),
            ("temperature", Part::Temperature),
            ("stability", Part::Stability),
            ("vibration", Part::Vibration),
            ("transient", Part::Transient),
            ("hole", Part::Hole),
        ] {
            if let Some(fields) = self.part(part) {
                document[key] = fields;
            }
        }
        if let (Some(_), Some(fields)) = (&self.hole, self.part(Part::Delamination)) {
            document["hole"]["delamination"] = fields;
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
