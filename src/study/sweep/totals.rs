//! The totals of a sweep's rows, stored compactly.

use indexmap::IndexMap;

use crate::data::results::loads::{Outputs, Stats};
use crate::data::table::Column;

/// Some consecutive rows.
#[derive(Default)]
pub struct Rows {
    means: Vec<Outputs>,
    /// The least and the greatest, for those rows in which they are not the mean.
    extremes: Vec<(usize, [Outputs; 2])>,
    /// Outputs that only some models have, each with its row.
    further: Vec<(&'static str, usize, f64)>,
}

impl Rows {
    /// Of the row that is pushed next.
    pub fn add(&mut self, name: &'static str, value: f64) {
        self.further.push((name, self.means.len(), value));
    }

    pub fn push(&mut self, stats: &Stats) {
        if stats.min.values() != stats.max.values() {
            self.extremes.push((self.means.len(), [stats.min, stats.max]));
        }
        self.means.push(stats.mean);
    }
}

/// One output of all rows. NaN stands where a row's process does not have it.
struct Output {
    name: &'static str,
    means: Vec<f64>,
    extremes: Option<[Vec<f64>; 2]>,
}

pub struct Totals {
    outputs: Vec<Output>,
    further: IndexMap<&'static str, Vec<f64>>,
    rows: usize,
    capacity: usize,
}

impl Totals {
    pub fn new(capacity: usize) -> Self {
        Self { outputs: Vec::new(), further: IndexMap::new(), rows: 0, capacity }
    }

    pub fn extend(&mut self, part: &Rows) {
        let (first, end) = (self.rows, self.rows + part.means.len());
        let mut start = first;
        for alike in part.means.chunk_by(|a, b| std::ptr::eq(a.names(), b.names())) {
            for &name in alike[0].names() {
                if !self.outputs.iter().any(|output| output.name == name) {
                    let mut means = vec![0.0; self.capacity];
                    means[..start].fill(f64::NAN);
                    self.outputs.push(Output { name, means, extremes: None });
                }
            }
            for output in &mut self.outputs {
                let place = alike[0].names().iter().position(|name| *name == output.name);
                let values = alike
                    .iter()
                    .map(|outputs| place.map_or(f64::NAN, |place| outputs.values()[place]));
                // Zeros that are never written take no memory.
                output.means[start..]
                    .iter_mut()
                    .zip(values)
                    .filter(|(_, value)| *value != 0.0)
                    .for_each(|(cell, value)| *cell = value);
            }
            start += alike.len();
        }
        for Output { name, means, extremes } in &mut self.outputs {
            if extremes.is_none() && !part.extremes.is_empty() {
                *extremes = Some([means[..first].to_vec(), means[..first].to_vec()]);
            }
            for (side, column) in extremes.iter_mut().flatten().enumerate() {
                column.extend_from_slice(&means[first..end]);
                part.extremes.iter().for_each(|(row, own)| {
                    column[first + row] = own[side].get(name).unwrap_or(f64::NAN)
                });
            }
        }
        for &(name, row, value) in &part.further {
            let column = self.further.entry(name).or_default();
            column.resize(first + row, f64::NAN);
            column.push(value);
        }
        self.rows = end;
    }

    /// The outputs that only some models have.
    pub fn further(&self) -> Vec<(&'static str, Column)> {
        let padded = |values: &[f64]| {
            values.iter().copied().chain(std::iter::repeat(f64::NAN)).take(self.rows).collect()
        };
        self.further.iter().map(|(name, values)| (*name, padded(values))).collect()
    }

    /// Each output's mean, least and greatest.
    pub fn finish(self) -> impl Iterator<Item = (&'static str, [Column; 3])> {
        let column = move |mut values: Vec<f64>| {
            values.truncate(self.rows);
            Column::Numbers(values.into())
        };
        self.outputs.into_iter().map(move |Output { name, means, extremes }| {
            let mean = column(means);
            let [min, max] =
                extremes.map_or([mean.clone(), mean.clone()], |extremes| extremes.map(column));
            (name, [mean, min, max])
        })
    }
}
