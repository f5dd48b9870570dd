//! The limit at each speed, and the best speeds.

use serde_json::{Value, json};

use crate::data::results::vibration::Stability;
use crate::data::table::{Column, Table};
use crate::io::error::Warning;

/// A speed is as good as the worst within this share of it, since a lobe may end in a cliff.
const LEEWAY: f64 = 0.01;
const MOST_MARKED: usize = 5;

#[derive(Clone, Debug)]
pub struct Point {
    pub rpm: f64,
    /// None where all is stable.
    pub limit: Option<(f64, Stability)>,
}

/// The result of `Model::lobes`.
#[derive(Clone, Debug)]
pub struct Lobes {
    pub(crate) title: String,
    pub(crate) path: String,
    pub(crate) unit: String,
    pub(crate) range: [f64; 2],
    /// In the order of the speeds that were asked for.
    pub(crate) points: Vec<Point>,
    /// The places of those at the tops of the lobes, the best first.
    pub(crate) best: Vec<usize>,
    pub(crate) warnings: Vec<Warning>,
}

impl Lobes {
    /// How far the parameter can go at a point.
    pub(crate) fn reach(&self, point: &Point) -> f64 {
        point.limit.map_or(self.range[1], |(limit, _)| limit)
    }

    /// Those that stand well above the valleys beside them. Where all is stable, the middle is safest.
    pub(super) fn tops(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.points.len()).collect();
        order.sort_by(|&a, &b| self.points[a].rpm.total_cmp(&self.points[b].rpm));
        let merit = |&index: &usize| match self.reach(&self.points[index]) {
            reach if self.range[0] > self.range[1] && self.range[1] >= 0.0 => {
                1.0 / reach.max(1e-300)
            }
            reach => (reach - self.range[0]).abs(),
        };
        let worst_nearby = |&index: &usize| {
            let [from, to] = [-LEEWAY, LEEWAY].map(|off| {
                order.partition_point(|&other| {
                    self.points[other].rpm < self.points[index].rpm * (1.0 + off)
                })
            });
            order[from..to].iter().map(merit).fold(f64::INFINITY, f64::min)
        };
        let merits: Vec<f64> = order.iter().map(worst_nearby).collect();
        let (mut tops, mut start) = (Vec::new(), 0);
        for level in merits.chunk_by(|a, b| a == b) {
            let (own, end) = (level[0], start + level.len());
            let dips = |mut side: Box<dyn Iterator<Item = &f64> + '_>| {
                side.find(|&&other| other > own || other < 0.8 * own)
                    .is_none_or(|&other| other < own)
            };
            if level.len() < merits.len()
                && dips(Box::new(merits[..start].iter().rev()))
                && dips(Box::new(merits[end..].iter()))
            {
                tops.push((order[start + level.len() / 2], own));
            }
            start = end;
        }
        tops.sort_by(|a, b| (b.1 * self.points[b.0].rpm).total_cmp(&(a.1 * self.points[a.0].rpm)));
        tops.into_iter().take(MOST_MARKED).map(|(index, _)| index).collect()
    }

    /// The speeds at the tops of the lobes, the best first: each in rpm, with how far the parameter can go there.
    pub fn best(&self) -> impl Iterator<Item = (f64, f64)> {
        self.best.iter().map(|&index| (self.points[index].rpm, self.reach(&self.points[index])))
    }

    /// Every reason to doubt them.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// One row for each speed. `limit` is empty where the whole range is stable. The column that is
    /// named like the parameter has the end of the range there.
    pub fn table(&self) -> Table {
        let column = |value: &dyn Fn(&Point) -> Option<f64>| {
            self.points.iter().map(|point| value(point).unwrap_or(f64::NAN)).collect::<Column>()
        };
        let kind = |point: &Point| {
            point.limit.map_or("", |(_, stability)| stability.kind.name()).to_owned()
        };
        let mut table = Table::from_iter([
            ("spindle_speed_rpm", column(&|point| Some(point.rpm))),
            ("limit", column(&|point| Some(point.limit?.0))),
            ("chatter_frequency_hz", column(&|point| Some(point.limit?.1.frequency_hz))),
            ("kind", self.points.iter().map(kind).collect()),
            (
                "best",
                (0..self.points.len())
                    .map(|index| if self.best.contains(&index) { "yes" } else { "" }.to_owned())
                    .collect(),
            ),
            (&self.path, column(&|point| Some(self.reach(point)))),
        ]);
        table.units.extend(["limit", &self.path].map(|name| (name.to_owned(), self.unit.clone())));
        table
    }

    pub(crate) fn to_json(&self) -> Value {
        let point = |point: &Point| {
            let (limit, stability) = point.limit.unzip();
            json!({"spindle_speed_rpm": point.rpm, "limit": limit, "chatter_frequency_hz": stability.map(|it| it.frequency_hz), "kind": stability.map(|it| it.kind.name())})
        };
        json!({
            "format": 1,
            "path": self.path,
            "unit": self.unit,
            "range": self.range,
            "points": self.points.iter().map(point).collect::<Value>(),
            "best": self.best.iter().map(|&index| point(&self.points[index])).collect::<Value>(),
            "warnings": self.warnings.iter().map(Warning::brief).collect::<Value>(),
        })
    }
}
