//! One varied path of a sweep, and its value in each row.

use std::sync::Arc;

use strength_reduce::StrengthReducedU32;

use crate::data::number::short;
use crate::model::node::Node;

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
                .map(|node| label(node, self.level(row)))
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
