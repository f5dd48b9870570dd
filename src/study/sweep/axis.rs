//! One varied path of a sweep, and its value in each row.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use strength_reduce::StrengthReducedU32;

use crate::data::number::short;
use crate::model::document::node::{Node, names_material};
use crate::model::material::name_of;

/// The values that one path takes.
#[derive(Clone)]
pub enum Levels {
    Numbers(Arc<Vec<f64>>),
    /// Anything else: values with units, words, whole laws. None leaves the model's own value.
    Nodes(Vec<Option<Node>>),
}

impl Levels {
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Nodes(nodes) => nodes.len(),
        }
    }
}

pub struct Axis {
    pub path: String,
    pub levels: Levels,
    /// For how many rows each level holds.
    stride: StrengthReducedU32,
    count: StrengthReducedU32,
    /// Of levels that are no plain numbers.
    labels: OnceLock<Vec<String>>,
}

impl Axis {
    pub fn new(path: String, levels: Levels, stride: usize) -> Self {
        // 4140 is a name.
        let levels = match levels {
            Levels::Numbers(numbers) if names_material(&path, &Node::number(0.0)) => {
                Levels::Nodes(numbers.iter().map(|&x| Some(Node::number(x))).collect())
            }
            levels => levels,
        };
        // Rows are within the limit, so they fit in 32 bits.
        let [stride, count] =
            [stride, levels.len()].map(|n| StrengthReducedU32::new(n.max(1) as u32));
        Self { path, levels, stride, count, labels: OnceLock::new() }
    }

    pub fn level(&self, row: usize) -> usize {
        (row as u32 / self.stride % self.count) as usize
    }

    pub fn label(&self, row: usize) -> String {
        match &self.levels {
            Levels::Numbers(numbers) => short(numbers[self.level(row)]),
            Levels::Nodes(nodes) => {
                self.labels.get_or_init(|| labels(&self.path, nodes))[self.level(row)].clone()
            }
        }
    }
}

/// Maps go by their names. Those with none, or with the same, also go by the values that tell them apart.
fn labels(path: &str, nodes: &[Option<Node>]) -> Vec<String> {
    let name = |node: &Node| {
        names_material(path, node)
            .then(|| material_label(node))
            .flatten()
            .unwrap_or_else(|| label(node))
    };
    let mut labels: Vec<String> =
        nodes.iter().map(|node| node.as_ref().map(name).unwrap_or_default()).collect();
    let mut namesakes = HashMap::<String, Vec<(usize, &Node)>>::new();
    for (level, node) in nodes.iter().enumerate() {
        let map = node.as_ref().filter(|node| !node.entries().is_empty());
        map.into_iter()
            .for_each(|map| namesakes.entry(labels[level].clone()).or_default().push((level, map)));
    }
    for (name, maps) in namesakes {
        let varies = |key: &str| {
            maps.iter().any(|(_, map)| {
                map.get(key).map(Node::to_json) != maps[0].1.get(key).map(Node::to_json)
            })
        };
        let mut known = HashMap::new();
        for (level, map) in &maps {
            let telling = map.entries().iter().filter(|entry| {
                (name.is_empty() && maps.len() == 1)
                    || *known.entry(&entry.key).or_insert_with(|| varies(&entry.key))
            });
            let values = telling.map(|entry| format!("{} {}", entry.key, written(&entry.node)));
            labels[*level] = [name.clone()]
                .into_iter()
                .filter(|name| !name.is_empty())
                .chain(values)
                .collect::<Vec<_>>()
                .join(", ");
        }
    }
    labels
}

/// Empty for a map without a name.
fn label(node: &Node) -> String {
    match ["name", "base", "type"].iter().find_map(|key| node.get(key)) {
        Some(name) => written(name),
        None if node.entries().is_empty() => written(node),
        None => String::new(),
    }
}

fn written(node: &Node) -> String {
    const LONGEST: usize = 80;
    node.as_text().map(String::from).or(node.as_number().map(short)).unwrap_or_else(|| {
        let text = if node.is_null() {
            "none".into()
        } else {
            node.to_json().to_string().replace('"', "").replace(',', ", ").replace(':', ": ")
        };
        if text.len() > LONGEST {
            format!("{}…", &text[..text.floor_char_boundary(LONGEST)])
        } else {
            text
        }
    })
}

fn material_label(node: &Node) -> Option<String> {
    let name = name_of(node.get("name").or(node.get("base")).unwrap_or(node)).ok()?;
    Some(
        node.get("hardness")
            .map_or(name.clone(), |hardness| format!("{name}, {}", written(hardness))),
    )
}
