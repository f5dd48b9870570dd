//! `dynamics`: the modes of tool and machine, as numbers or as measured responses.

use std::path::PathBuf;

use cutforce_api::{Description, Kind, Param};
use serde_json::{Value, json};

use crate::io::error::{Error, Result};
use crate::io::limits;
use crate::model::checking::schema::Schema;
use crate::model::checking::section::{Affects, Section};
use crate::model::document::node::{Content, Node};

/// The directions that have names: of a rotating tool, and then of turning.
pub const AXES: [&str; 6] = ["x", "y", "z", "feed", "passive", "cutting"];

#[derive(Clone)]
pub struct Dynamics {
    pub shared: Section,
    pub modes: Vec<Section>,
    pub responses: Vec<Measured>,
}

/// A frequency response in a file.
#[derive(Clone)]
pub struct Measured {
    pub axis: &'static str,
    pub file: PathBuf,
    pub unit: Option<String>,
    /// Its `from`, `to` and `modes`.
    pub section: Section,
}

fn frame(meaning: &str) -> Param {
    Param::choice("frame", &["machine", "tool"], meaning)
}

pub fn description() -> Description {
    let params = vec![
        frame("Whether the directions stand still, or turn with the tool"),
        Param::number("process_damping", "N/mm", "C of the flank's rubbing on the waves, −C b u̇/v")
            .within(0.0, 1e7)
            .usually(1.0, 2e4)
            .or(0.0),
    ];
    Description::new(
        "dynamics",
        "How the tool vibrates against the workpiece: a list of `modes`, or a measured response under `x`, `y` or `z`; in turning under `feed`, `passive` or `cutting`",
        "",
        params,
    )
}

/// `is_vector` tells whether its direction is given as numbers.
pub fn mode(is_vector: bool) -> Description {
    let meaning = "An axis; or three numbers, along x, y and z or along feed, passive and cutting";
    let axes = Kind::Choice(AXES.map(|axis| vec![axis.into()]).into());
    let params = vec![
        Param::new("direction", if is_vector { Kind::Numbers } else { axes }, meaning),
        Param::number("frequency", "Hz", "Natural, without damping")
            .within(0.1, 1e7)
            .usually(5.0, 5e4),
        Param::number("damping", "", "Share of the critical, such as 0.03 or 3 %")
            .within(1e-6, 1.0)
            .below(1.0)
            .usually(5e-4, 0.3),
        Param::number("stiffness", "N/µm", "Of this mode alone")
            .within(1e-6, 1e15)
            .usually(1e-3, 1e5)
            .optional(),
        Param::number("mass", "kg", "Modal mass").within(1e-9, 1e12).optional(),
        Param::number("twist", "°/mm", "How far the tool turns about +z for each mm that it moves")
            .within(-1e5, 1e5)
            .optional(),
        frame("Where it is not that of `dynamics`").optional(),
    ];
    Description::new("dynamics.modes.N", "One mode of vibration", "", params)
        .one_of(&["stiffness", "mass"])
}

pub fn response() -> Description {
    let end = |name, meaning| Param::number(name, "Hz", meaning).within(0.0, 1e7).optional();
    let params = vec![
        end("from", "Start of the band that is fitted"),
        end("to", "Its end"),
        Param::integer("modes", "How many to fit; by default as many as stand out")
            .within(1.0, limits::FITTED_MODES as f64)
            .optional(),
    ];
    Description::new(
        "dynamics.x",
        "A measured response: a file's name, or a map with `file`, perhaps its `unit` such as `g/N`, and these",
        "",
        params,
    )
}

fn section(path: &str, node: &Node, about: &Description, others: &[&str]) -> Result<Section> {
    let schema = Schema { alternatives: &about.alternatives, others, ..Schema::of(&about.params) };
    Section::read(path, Affects::Process, &[node], schema, None)
}

fn read_mode(index: usize, node: &Node) -> Result<Section> {
    let path = format!("dynamics.modes.{index}");
    node.expect_map(&format!("`{path}`"))?;
    let fault = node.get("damping").and_then(|damping| match damping.as_number()? {
        0.0 => Some((
            damping,
            "has no damping, so the lightest cut would chatter".into(),
            "give the measured ratio; tools in their holders mostly have 0.01 to 0.05".into(),
        )),
        ratio @ 1.0.. => Some((
            damping,
            format!("does not vibrate with a damping of {ratio}"),
            format!("if that is in percent, write `{ratio} %`"),
        )),
        _ => None,
    });
    if let Some::<(_, String, String)>((damping, what, cure)) = fault {
        return Err(Error::input(format!("`{path}` {what}")).at(damping.place()).cure(cure));
    }
    let is_vector =
        node.get("direction").is_some_and(|given| matches!(given.content, Content::List(_)));
    section(&path, node, &mode(is_vector), &[])
}

impl Measured {
    fn read(axis: &'static str, node: &Node) -> Result<Self> {
        let path = format!("dynamics.{axis}");
        let (file, options) = match node.content {
            Content::Map(_) => (node.get("file").unwrap_or(node), node.clone()),
            _ => (node, Node { origin: node.origin.clone(), ..Node::map([]) }),
        };
        let name = file.as_text().ok_or_else(|| {
            file.mismatch(&format!("`{path}`"), "the name of a response's file, alone or under `file`; modes go under `dynamics.modes`")
        })?;
        let unit = options.get("unit").map(|unit| unit.expect_text("`unit`").map(String::from));
        Ok(Self {
            axis,
            file: file.resolve_path(name),
            unit: unit.transpose()?,
            section: section(&path, &options, &response(), &["file", "unit"])?,
        })
    }
}

impl Dynamics {
    pub fn read(given: Option<&Node>) -> Result<Self> {
        let nothing = Node::map([]);
        let node = given.unwrap_or(&nothing);
        node.expect_map("`dynamics`")?;
        let shared = section("dynamics", node, &description(), &[&["modes"], &AXES[..]].concat())?;
        let listed = match node.get("modes") {
            None => &[][..],
            Some(Node { content: Content::List(modes), .. }) if modes.len() <= limits::MODES => {
                modes
            }
            Some(other) => {
                let wanted = format!(
                    "a list of up to {}, as in `[{{direction: x, frequency: 900, damping: 0.03, stiffness: 10}}]`",
                    limits::MODES
                );
                return Err(other.mismatch("`dynamics.modes`", &wanted));
            }
        };
        let modes = listed.iter().enumerate().map(|(index, node)| read_mode(index, node));
        let responses =
            AXES.into_iter().filter_map(|axis| Some(Measured::read(axis, node.get(axis)?)));
        let dynamics = Self {
            shared,
            modes: modes.collect::<Result<_>>()?,
            responses: responses.collect::<Result<_>>()?,
        };
        if dynamics.is_rigid() && node.entries().iter().any(|entry| !entry.node.is_null()) {
            return Err(Error::input("`dynamics` has no modes")
                .at(node.place())
                .cure("list `modes`, or name a response's file under `x`; `dynamics: null` makes the tool rigid"));
        }
        Ok(dynamics)
    }

    pub fn is_rigid(&self) -> bool {
        self.modes.is_empty() && self.responses.is_empty()
    }

    pub fn sections(&self) -> impl Iterator<Item = &Section> {
        [&self.shared]
            .into_iter()
            .chain(&self.modes)
            .chain(self.responses.iter().map(|each| &each.section))
    }

    pub fn sections_mut(&mut self) -> impl Iterator<Item = &mut Section> {
        let responses = self.responses.iter_mut().map(|each| &mut each.section);
        [&mut self.shared].into_iter().chain(&mut self.modes).chain(responses)
    }

    /// Null for a rigid tool. Files have their whole paths, so that the model can be saved anywhere.
    pub fn to_json(&self) -> Value {
        if self.is_rigid() {
            return Value::Null;
        }
        let mut dynamics = self.shared.to_json();
        if !self.modes.is_empty() {
            dynamics.insert("modes".into(), self.modes.iter().map(Section::to_json).collect());
        }
        for Measured { axis, file, unit, section } in &self.responses {
            let file = std::path::absolute(file).unwrap_or(file.clone());
            let named = [("file".into(), json!(file.to_string_lossy()))].into_iter();
            let unit = unit.iter().map(|unit| ("unit".into(), json!(unit)));
            dynamics.insert((*axis).into(), named.chain(unit).chain(section.to_json()).collect());
        }
        dynamics.into()
    }
}
