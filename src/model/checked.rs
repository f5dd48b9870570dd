//! A model whose every value is known to be valid. The engine takes nothing else.

use std::sync::Arc;

use cutforce_api::{Description, Param, Problem, Rate, Value, Values};

use super::parts::calibrated::Calibrated;
use super::parts::dynamics::Dynamics;
use super::parts::laws::{LayerLaws, Stack};

use super::checking::schema::Schema;
use super::checking::section::{Affects, Section};
use super::checking::slots::Slots;
use super::document::node::{Content, Node};
use super::material::{self, Chosen};
use super::parts::cutting_keys::{self, CuttingKey};
use super::parts::{setting, supply, typed, wear};
use crate::data::results::outcome::Work;
use crate::data::units;
use crate::io::error::{Error, Place, Result, Warning, unknown};
use crate::io::{limits, text};
use crate::registry::{Entry, Provider, Registry, Role};

const KEYS: [&str; 14] = [
    "format",
    "name",
    "source",
    "base",
    "tool",
    "material",
    "law",
    "process",
    "workpiece",
    "machine",
    "dynamics",
    "wear",
    "resolution",
    "calibration",
];

#[derive(Clone)]
pub struct Checked {
    pub name: String,
    /// Where the model and its materials say that their values come from.
    pub sources: Vec<String>,
    pub tool: Section,
    pub stiffness: Section,
    /// The runout and pitch of a tool that has no such keys itself.
    pub mounting: Section,
    pub process: Section,
    /// A hole's `depth` and `stages`.
    pub cycle: Section,
    pub cutting_keys: Arc<[CuttingKey]>,
    pub machine: Section,
    pub dynamics: Dynamics,
    pub wear: Section,
    pub workpiece: Section,
    pub resolution: Section,
    /// Each of `workpiece.layers`, without its law.
    pub layers: Vec<Section>,
    /// Their `name`s, where they have one.
    pub layer_names: Arc<[Option<String>]>,
    pub laws: Vec<Section>,
    /// The model's and its layers'.
    pub materials: Vec<Chosen>,
    /// From the top down. A plain workpiece is one layer.
    pub layer_laws: Arc<[LayerLaws]>,
    /// The laws under `law`, even if every layer has its own.
    pub top_laws: Arc<LayerLaws>,
    pub calibrated: Arc<[Calibrated]>,
    slots: Slots,
}

impl Checked {
    pub fn new(root: &Node, registry: &Registry) -> Result<Self> {
        if let Some(entry) = root.entries().iter().find(|entry| {
            !KEYS[..].iter().any(|key| *key != "base" && key.eq_ignore_ascii_case(&entry.key))
        }) {
            let known = KEYS.iter().filter(|key| !key.eq_ignore_ascii_case(&entry.key));
            return Err(unknown("key", &entry.key, known).at(entry.key_place.as_ref()));
        }
        let nothing = Node::map([]);
        let part = |key: &str| root.get(key).unwrap_or(&nothing);
        let tool = typed::read(root, Role::Tool, Affects::Tool, registry);
        let process = typed::read(root, Role::Process, Affects::Process, registry);
        let cutting_keys = process
            .as_ref()
            .ok()
            .and_then(Section::description)
            .map(cutting_keys::params)
            .unwrap_or_default();
        let keys_of = |key: &str| {
            part(key).entries().iter().map(|entry| entry.key.as_str()).collect::<Vec<_>>()
        };

        let (mut laws, mut files, mut layers, mut layer_laws) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut materials = Vec::new();
        let mut stack = |above: &Stack, path: &str, owner: &Node| match (
            owner.get("material"),
            owner.get("law"),
        ) {
            (Some(material), law) => {
                materials.push(Chosen::read(&format!("{path}material"), material)?);
                above
                    .in_material(materials.len() - 1, &materials[materials.len() - 1], law)
                    .map(Some)
            }
            (None, law) => law.map(|law| above.with(law)).transpose(),
        };
        let top = stack(&Stack::default(), "", root)?.unwrap_or_default();
        let top_laws = top.check("law", registry, &mut laws, &mut files)?;
        for (index, layer) in layer_nodes(part("workpiece"))?.iter().enumerate() {
            let (path, params) =
                (format!("workpiece.layers.{index}"), setting::layer(&cutting_keys));
            let schema = Schema { others: &["law", "material", "name"], ..Schema::of(&params) };
            // A layer's feed is a stranger to a process that is itself at fault.
            let read = Section::read(&path, Affects::Setting, &[layer], schema, None);
            layers.push(read.map_err(|error| process.clone().err().unwrap_or(error))?);
            layer_laws.push(match stack(&top, &format!("{path}."), layer)? {
                Some(own) => own.check(&format!("{path}.law"), registry, &mut laws, &mut files)?,
                None => top_laws.clone(),
            });
        }
        if layers.is_empty() {
            layer_laws.push(top_laws.clone());
        }
        if tool.is_err() || process.is_err() {
            let law = layer_laws
                .first()
                .filter(|layer| layer.zones.is_empty())
                .and_then(|layer| layer.shared.clone().err());
            let all = tool.clone().err().into_iter().chain(law).chain(process.clone().err());
            all.reduce(Error::and).map_or(Ok(()), Err)?;
        }

        let text = |node: &Node, key: &str| {
            node.get(key)
                .map(|value| value.expect_text(&format!("`{key}`")).map(str::to_owned))
                .transpose()
        };
        let mut sources = Vec::new();
        for file in [root, part("law")].into_iter().chain(&files) {
            sources.extend(text(file, "source")?.filter(|source| !sources.contains(source)));
        }
        for source in materials.iter().flat_map(|chosen| &chosen.material.sources) {
            if !sources.iter().any(|known| known.contains(source)) {
                sources.push(source.clone());
            }
        }
        supply::follow_hardness(&materials, &mut laws);
        let own = Calibrated::read(root, false)?.into_iter();
        let inherited = top
            .files
            .iter()
            .map(|file| Calibrated::read(file, true))
            .collect::<Result<Vec<_>>>()?;
        let plain = |about: &Description, affects: Affects, others: &[&str]| {
            let schema = Schema {
                params: &about.params,
                alternatives: &about.alternatives,
                others,
                partial: true,
            };
            Section::read(&about.name, affects, &[part(&about.name)], schema, None)
        };
        let (tool, process) = (tool?, process?);
        let mounting = tool.description().map_or_else(setting::mounting, typed::mounting);
        let mut cycle = setting::cycle(&cutting_keys);
        cycle.params.retain(|_| !cutting_keys.is_empty());
        let machine = setting::machine(|key| part("machine").get(key).is_some_and(is_curve));
        let name_of = |layer: &Node| layer.get("name").and_then(Node::as_text).map(String::from);
        let mut checked = Self {
            name: text(root, "name")?.unwrap_or_default(),
            sources,
            tool,
            materials,
            stiffness: plain(&setting::stiffness(), Affects::Setting, &keys_of("tool"))?,
            mounting: plain(&mounting, Affects::Tool, &keys_of("tool"))?,
            cutting_keys: process.description().map(cutting_keys::of).unwrap_or_default().into(),
            process,
            cycle: plain(&cycle, Affects::Process, &keys_of("process"))?,
            machine: plain(&machine, Affects::Process, &[])?,
            wear: plain(&wear::description(), Affects::Law, &[])?,
            dynamics: Dynamics::read(root.get("dynamics"))?,
            workpiece: plain(&setting::workpiece(), Affects::Setting, &["layers"])?,
            resolution: plain(&setting::resolution(), Affects::Setting, &[])?,
            layer_names: layer_nodes(part("workpiece"))?.iter().map(name_of).collect(),
            layers,
            laws,
            layer_laws: layer_laws.into(),
            top_laws: top_laws.into(),
            calibrated: own.chain(inherited.into_iter().flatten()).collect(),
            slots: Slots::default(),
        };
        checked.slots = Slots::of(checked.sections());
        Ok(checked)
    }

    /// Whether it states anything of its machine.
    pub fn has_machine(&self) -> bool {
        self.machine.values.0.iter().any(|(key, _)| key != "efficiency")
    }

    /// Whether the first layer's steady cut is only a part of the whole: in a stack, or with stages.
    pub fn is_varied(&self) -> bool {
        self.layers.len() > 1 || !self.stages().is_empty()
    }

    /// The unit of a parameter or of an output.
    pub fn unit_of<'a>(&'a self, path: &'a str) -> &'a str {
        self.find(path).map_or(units::split_suffix(path).1, |(param, _)| &param.unit)
    }

    pub fn stages(&self) -> &[Values] {
        self.cycle.values.rows("stages").unwrap_or_default()
    }

    pub(super) fn material_at(&self, path: &str) -> Option<&Chosen> {
        self.materials.iter().find(|chosen| chosen.section.about.path == path)
    }

    /// The one that a layer names itself.
    pub(super) fn own_material(&self, layer: usize) -> Option<&Chosen> {
        self.material_at(&format!("workpiece.layers.{layer}.material"))
    }

    /// A layer's own name, or else its material's or its number.
    pub fn layer_name(&self, layer: usize) -> String {
        let material = || self.own_material(layer).map(|chosen| chosen.material.name().into());
        self.layer_names
            .get(layer)
            .cloned()
            .flatten()
            .or_else(material)
            .unwrap_or_else(|| format!("layer {layer}"))
    }

    /// The material that supplies the laws with these places, if any does.
    pub fn work(&self, laws: impl Iterator<Item = usize> + Clone) -> Option<Work> {
        let laws = laws.map(|place| &self.laws[place]);
        let chosen =
            &self.materials[laws.clone().find_map(|law| law.about.supply.as_ref())?.material];
        // The library's error was found for the built-in law with the library's own strength.
        let rests_on_library = laws.clone().all(|law| {
            let is_built_in = |own: &Arc<Entry>| {
                own.provider == Provider::BuiltIn && own.description().name == material::LAW
            };
            law.is_supplied(material::STRENGTH)
                && law.about.plugin.as_ref().is_some_and(is_built_in)
        });
        Some(Work {
            name: chosen.material.name().into(),
            kind: chosen.material.kind.clone(),
            group: chosen.material.group.clone(),
            hardness: chosen.hardness(),
            error: chosen.material.expected_error.clone().filter(|_| rests_on_library),
        })
    }

    /// The same as [`Self::locate`], for a problem that is only a warning.
    pub fn warning(&self, code: &'static str, section: &Section, problem: Problem) -> Warning {
        self.locate(section, problem).into_warning(code)
    }

    pub fn sections(&self) -> impl Iterator<Item = &Section> {
        [&self.tool, &self.stiffness, &self.process, &self.workpiece, &self.resolution]
            .into_iter()
            .chain([&self.mounting, &self.cycle, &self.machine, &self.wear])
            .chain(&self.layers)
            .chain(&self.laws)
            .chain(self.materials.iter().map(|chosen| &chosen.section))
            .chain(self.dynamics.sections())
    }

    /// By its place among [`Self::sections`].
    #[inline]
    fn section_mut(&mut self, place: usize) -> Option<&mut Section> {
        let Self { tool, stiffness, process, workpiece, resolution, .. } = self;
        let (mounting, cycle) = (&mut self.mounting, &mut self.cycle);
        let (machine, wear) = (&mut self.machine, &mut self.wear);
        let single =
            [tool, stiffness, process, workpiece, resolution, mounting, cycle, machine, wear];
        let Some(rest) = place.checked_sub(single.len()) else {
            return single.into_iter().nth(place);
        };
        (self.layers.iter_mut().chain(&mut self.laws))
            .chain(self.materials.iter_mut().map(|chosen| &mut chosen.section))
            .chain(self.dynamics.sections_mut())
            .nth(rest)
    }

    /// Whether slot number `id` is the feed of the process.
    pub fn is_feed(&self, id: usize) -> bool {
        let is_feed =
            |param: &Param| matches!(cutting_keys::rate(param), Some(Rate::Feed | Rate::FeedRate));
        self.process.about.slots.iter().any(|slot| slot.id == id && is_feed(&slot.param))
    }

    /// Fills slot number `id` with `x`, and tells what must be worked out again.
    pub fn fill(
        &mut self,
        id: usize,
        x: f64,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Affects>> {
        let mut changed = None;
        for place in 0..self.slots.places(id).len() {
            let (section, slot) = self.slots.places(id)[place];
            let Some(section) = self.section_mut(section) else { continue };
            if let Some(warning) = section.fill(slot, x)?
                && changed.is_none()
            {
                warnings.push(warning);
            }
            changed = changed.or(Some(section.about.affects));
        }
        if changed == Some(Affects::Law) && !self.materials.is_empty() {
            supply::follow_hardness(&self.materials, &mut self.laws);
            warnings.extend(
                self.materials
                    .iter()
                    .filter(|chosen| chosen.section.about.slots.iter().any(|slot| slot.id == id))
                    .filter_map(Chosen::warning),
            );
        }
        Ok(changed)
    }

    /// The parameter at `path`, and its value if it has one. A zone or a layer that says nothing
    /// of its own has the values of `law`.
    pub fn find(&self, path: &str) -> Option<(&Param, Option<Value>)> {
        let path = path.to_lowercase();
        let direct = self.sections().find_map(|section| section.find(section.inner(&path)?));
        direct.or_else(|| {
            let keys: Vec<&str> = path.split('.').collect();
            let has_own =
                |owner: &[&str]| self.laws.iter().any(|law| law.about.path == owner.join("."));
            match keys[..] {
                [ref law @ .., "zones", _, key] if !has_own(&keys[..keys.len() - 1]) => {
                    self.find(&format!("{}.{key}", law.join(".")))
                }
                ["workpiece", "layers", _, "law", ..] if !has_own(&keys[..4]) => {
                    self.find(&keys[3..].join("."))
                }
                _ => None,
            }
        })
    }

    pub fn number(&self, path: &str) -> Option<f64> {
        match self.find(path)? {
            (_, Some(Value::Number(x))) => Some(x),
            _ => None,
        }
    }

    /// The paths of all plain parameters, given or not.
    pub fn paths(&self) -> Vec<String> {
        let of = |section: &Section| {
            section
                .about
                .params
                .iter()
                .map(|param| format!("{}.{}", section.about.path, param.name))
                .collect::<Vec<_>>()
        };
        self.sections().flat_map(of).collect()
    }

    /// The paths of all numbers that the model has.
    pub fn numeric_paths(&self) -> Vec<String> {
        fn collect(path: String, values: &Values, paths: &mut Vec<String>) {
            for (key, value) in &values.0 {
                match value {
                    Value::Number(_) | Value::Percent(..) => paths.push(format!("{path}.{key}")),
                    Value::Group(group) => collect(format!("{path}.{key}"), group, paths),
                    Value::Rows(rows) => rows.iter().enumerate().for_each(|(index, row)| {
                        collect(format!("{path}.{key}.{index}"), row, paths)
                    }),
                    _ => {}
                }
            }
        }
        let mut paths = Vec::new();
        self.sections()
            .for_each(|section| collect(section.about.path.clone(), &section.values, &mut paths));
        paths
    }

    /// Where `path` was written, or else the nearest thing that holds it.
    pub fn place(&self, path: &str) -> Option<&Place> {
        self.sections()
            .find_map(|section| section.place(path))
            .or_else(|| self.place(path.rsplit_once('.')?.0))
    }

    /// Gives a problem that the plugin of `section` has raised its place in the file.
    pub fn locate(&self, section: &Section, problem: Problem) -> Error {
        let path = match problem.key.as_deref() {
            Some(key) if key.starts_with('/') => key[1..].to_owned(),
            Some(key) => format!("{}.{key}", section.about.path),
            None => section.about.path.clone(),
        };
        let subject = match &section.about.plugin {
            Some(plugin) if matches!(plugin.provider, Provider::File(_)) => plugin.title(),
            _ => format!("`{path}`"),
        };
        Error::from(problem).about(subject).at(self.place(&path))
    }

    /// The warnings about single values, each once.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings: Vec<Warning> =
            self.sections().flat_map(|section| section.about.warnings.iter().cloned()).collect();
        warnings.extend(supply::warnings(&self.materials, &self.laws));
        let mut seen = std::collections::HashSet::new();
        warnings
            .retain(|warning| seen.insert(warning.place_key().unwrap_or_else(|| warning.brief())));
        warnings
    }
}

/// Whether a value is rows or the name of their file, and no single number.
fn is_curve(node: &Node) -> bool {
    match &node.content {
        Content::List(_) | Content::Map(_) => true,
        Content::Text(text) => text::has_extension(text.as_ref(), &["csv", "tsv", "txt", "xlsx"]),
        _ => false,
    }
}

fn layer_nodes(workpiece: &Node) -> Result<&[Node]> {
    let Some(listed) = workpiece.get("layers") else { return Ok(&[]) };
    let Content::List(layers) = &listed.content else {
        return Err(
            listed.mismatch("`workpiece.layers`", "a list, as in `[{thickness: 4, law: c45}]`")
        );
    };
    if !(1..=limits::STAGES).contains(&layers.len()) {
        return Err(Error::input(format!("the workpiece has {} layers", layers.len()))
            .at(listed.place())
            .cure(format!("give from 1 to {}", limits::STAGES)));
    }
    if let Some(laminate) = workpiece.get("laminate") {
        return Err(Error::input("the workpiece has both a `laminate` and `layers`")
            .at(laminate.place())
            .cure("move the `laminate` into its layer"));
    }
    match workpiece.get("thickness") {
        Some(thickness) if thickness.origin.generation >= listed.origin.generation => {
            Err(Error::input("the workpiece has both a `thickness` and `layers`")
                .at(thickness.place())
                .cure(
                    "give each layer its thickness, as in `workpiece.layers.0.thickness`, or set \
                     `layers` to null",
                ))
        }
        _ => Ok(layers),
    }
}
