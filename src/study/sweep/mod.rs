//! One model over a grid or a list of cases, in parallel.

mod axis;
mod columns;
mod grid;
mod parts;
mod row;
mod totals;

use self::axis::Axis;
pub use self::axis::Levels;
pub use self::grid::{Grid, Runs};
use super::response::Response;
use crate::data::number::short;
use crate::io::error::{Error, Result};
use crate::io::limits;
use crate::model::Model;
use crate::model::document::node::{Node, is_material};

pub struct Sweep {
    model: Model,
    axes: Vec<Axis>,
    rows: usize,
    /// Whether it has every combination, with the last path changing from row to row.
    is_grid: bool,
    /// A column of names for listed cases.
    pub names: Option<Vec<String>>,
    /// Whether each row is checked, and warns as `simulate` does.
    pub has_checks: bool,
}

impl Sweep {
    /// Every combination. What costs most to change, changes least often.
    pub fn grid(model: &Model, mut axes: Vec<(String, Levels)>) -> Result<Self> {
        let cost = |path: &str| {
            ["tool", "resolution", "workpiece", "material", "law", "wear"]
                .iter()
                .position(|part| path.starts_with(part))
                .unwrap_or(6)
        };
        axes.sort_by_key(|(path, levels)| {
            (matches!(levels, Levels::Numbers(_)), cost(path), !path.ends_with("_speed"))
        });
        let rows: f64 = axes.iter().map(|(_, levels)| levels.len() as f64).product();
        if rows > limits::ROWS as f64 {
            return Err(Error::input(format!(
                "a sweep of {} rows is over the limit of 10 million",
                short(rows)
            ))
            .cure("take fewer values, or split the sweep"));
        }
        let mut stride = rows as usize;
        let axes = axes.into_iter().map(|(path, levels)| {
            stride /= levels.len().max(1);
            Axis::new(path, levels, stride)
        });
        Ok(Self { is_grid: true, ..Self::new(model, axes.collect(), rows as usize)? })
    }

    /// One row for each level. Every path has `rows` of them.
    pub fn listed(model: &Model, columns: Vec<(String, Levels)>, rows: usize) -> Result<Self> {
        Self::new(
            model,
            columns.into_iter().map(|(path, levels)| Axis::new(path, levels, 1)).collect(),
            rows,
        )
    }

    fn new(model: &Model, axes: Vec<Axis>, rows: usize) -> Result<Self> {
        if rows == 0 {
            return Err(
                Error::input("the sweep has no rows").cure("give every path at least one value")
            );
        }
        Ok(Self { model: model.clone(), axes, rows, is_grid: false, names: None, has_checks: true })
    }

    fn numbers(&self) -> impl Iterator<Item = (&Axis, &[f64])> {
        self.axes.iter().filter_map(|axis| match &axis.levels {
            Levels::Numbers(numbers) => Some((axis, numbers.as_slice())),
            Levels::Nodes(_) => None,
        })
    }

    fn nodes(&self) -> impl Iterator<Item = (&Axis, &[Option<Node>])> {
        self.axes.iter().filter_map(|axis| match &axis.levels {
            Levels::Nodes(nodes) => Some((axis, nodes.as_slice())),
            Levels::Numbers(_) => None,
        })
    }

    /// The model of `row`, with its plain numbers still open.
    fn response(&self, row: usize) -> Result<Response> {
        let fixed = self.nodes().filter_map(|(axis, nodes)| {
            let mut node = nodes[axis.level(row)].clone()?;
            if !is_material(&axis.path) {
                node.remove("name");
            }
            Some((axis.path.clone(), node))
        });
        Response::new(&self.model, fixed, self.numbers().map(|(axis, _)| &axis.path))
    }

    fn context(&self, row: usize) -> String {
        let values: Vec<String> =
            self.axes.iter().map(|axis| format!("{} = {}", axis.path, axis.label(row))).collect();
        format!("at {}", values.join(", "))
    }
}
