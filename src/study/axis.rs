//! One varied path of a sweep, and its value in each row.

use std::sync::Arc;

use strength_reduce::StrengthReducedU32;

use crate::data::number::short;
use crate::model::material::name_of;
use crate::model::node::{Node, names_material};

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
        Self { path, levels, stride, count }
    }

    pub fn level(&self, row: usize) -> usize {
        (row as u32 / self.stride % self.count) as usize
    }

    pub fn label(&self, row: usize) -> String {
        match &self.levels {
            Levels::Numbers(numbers) => short(numbers[self.level(row)]),
            Levels::Nodes(nodes) => nodes[self.level(row)]
                .as_ref()
                .map(|node| {
                    if names_material(&self.path, node) { material_label(node) } else { None }
                        .unwrap_or_else(|| label(node, self.level(row)))
                })
                .unwrap_or_default(),
        }
    }
}

fn label(node: &Node, level: usize) -> String {
    let named = ["name", "base", "type"].iter().find_map(|key| node.get(key)).unwrap_or(node);
    named
        .as_text()
        .map(String::from)
        .or(named.as_number().map(short))
        .unwrap_or_else(|| if node.is_null() { "none".into() } else { format!("#{level}") })
}

fn material_label(node: &Node) -> Option<String> {
    let name = name_of(node.get("name").or(node.get("base")).unwrap_or(node)).ok()?;
    Some(
        node.get("hardness")
            .map_or(name.clone(), |hardness| format!("{name}, {}", label(hardness, 0))),
    )
}
