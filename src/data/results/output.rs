//! The path of an output, such as `zones.lip.max.thrust_n`, taken apart.

use super::loads::{Statistic, output_names};

#[derive(Clone, Debug)]
pub struct Output {
    /// As the user wrote it.
    pub path: String,
    pub target: Target,
}

/// What a path leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Load(Load),
    /// A number in one part of the JSON, with the pointer to it from there.
    Field(Part, String),
    /// No output. It may be a parameter of the model.
    Nothing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Load {
    pub scope: Scope,
    /// None where the path leaves it out.
    pub statistic: Option<Statistic>,
    /// Such as `thrust_n`.
    pub quantity: &'static str,
}

/// What a load is summed over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    Tool,
    Zone(String),
    /// The whole tool, in the steady cut of this layer.
    Layer(usize),
    /// The whole tool, over every step of the hole.
    Hole,
}

/// The parts of a result besides its loads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Process,
    Edge,
    Material,
    Layers,
    Hole,
    Delamination,
    Machine,
    Checks,
    Temperature,
    Stability,
    Vibration,
    Transient,
}

/// Each part with the start of its paths. A longer start stands before a shorter one.
const PARTS: [(&str, Part); 12] = [
    ("process.", Part::Process),
    ("edge.", Part::Edge),
    ("material.", Part::Material),
    ("layers.", Part::Layers),
    ("hole.delamination.", Part::Delamination),
    ("hole.", Part::Hole),
    ("machine.", Part::Machine),
    ("checks.", Part::Checks),
    ("temperature.", Part::Temperature),
    ("stability.", Part::Stability),
    ("vibration.", Part::Vibration),
    ("transient.", Part::Transient),
];

impl Load {
    fn parse(path: &str) -> Option<Self> {
        let keys: Vec<&str> = path.split('.').collect();
        let (scope, rest) = match &keys[..] {
            ["zones", zone, rest @ ..] => (Scope::Zone((*zone).into()), rest),
            ["layers", layer, rest @ ..] => (Scope::Layer(layer.parse().ok()?), rest),
            ["hole", "max", _] => (Scope::Hole, &keys[1..]),
            all => (Scope::Tool, all),
        };
        let (statistic, name) = match rest {
            [name] => (None, name),
            ["mean", name] => (Some(Statistic::Mean), name),
            ["min", name] => (Some(Statistic::Min), name),
            ["max", name] => (Some(Statistic::Max), name),
            _ => return None,
        };
        Some(Self { scope, statistic, quantity: output_names().find(|known| known == name)? })
    }
}

impl Output {
    pub fn new(path: &str) -> Self {
        let field = PARTS.iter().find_map(|&(start, part)| {
            Some(Target::Field(part, format!("/{}", path.strip_prefix(start)?.replace('.', "/"))))
        });
        let target = Load::parse(path).map(Target::Load).or(field).unwrap_or(Target::Nothing);
        Self { path: path.into(), target }
    }

    pub fn load(&self) -> Option<&Load> {
        if let Target::Load(load) = &self.target { Some(load) } else { None }
    }

    /// The name of the check whose share it is, as in `checks.power.share` or `machine.load.power`.
    pub fn share_of(&self) -> Option<&str> {
        let of_checks =
            self.path.strip_prefix("checks.").and_then(|rest| rest.strip_suffix(".share"));
        of_checks.or(self.path.strip_prefix("machine.load."))
    }

    pub fn part(&self) -> Option<Part> {
        match &self.target {
            Target::Field(part, _) => Some(*part),
            Target::Load(Load { scope: Scope::Hole, .. }) => Some(Part::Hole),
            _ => None,
        }
    }
}
