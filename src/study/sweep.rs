//! One model over a grid or a list of cases, in parallel.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::axis::Axis;
pub use super::axis::Levels;
use super::response::Response;
use super::totals::{Rows, Totals};
use crate::data::heat::HOTTEST;
use crate::data::number::short;
use crate::data::table::{Column, Table};
use crate::data::vibration::GROWTH;
use crate::io::digest::Digest;
use crate::io::error::{Error, Result, Warning};
use crate::io::limits;
use crate::io::progress::Progress;
use crate::io::stop::{self, Stop};
use crate::model::Model;
use crate::model::node::{Node, is_material};

/// How many parts each thread works out before they are stored as columns.
const PARTS_PER_THREAD: usize = 32;
/// How many failed rows are reported one by one.
const REPORTED_FAILURES: usize = 10;

pub struct Sweep {
    model: Model,
    axes: Vec<Axis>,
    rows: usize,
    /// A column of names for listed cases.
    pub names: Option<Vec<String>>,
}

/// What some consecutive rows gave.
#[derive(Default)]
struct Part<T> {
    results: T,
    /// The rows that did not fail.
    kept: Vec<u32>,
    failures: Vec<Error>,
    digest: Digest,
}

impl Sweep {
    /// Every combination. What costs most to change, changes least often.
    pub fn grid(model: &Model, mut axes: Vec<(String, Levels)>) -> Result<Self> {
        let stage = |path: &str| {
            ["tool", "resolution", "workpiece", "material", "law", "wear"]
                .iter()
                .position(|part| path.starts_with(part))
                .unwrap_or(6)
        };
        axes.sort_by_key(|(path, levels)| {
            (matches!(levels, Levels::Numbers(_)), stage(path), !path.ends_with("_speed"))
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
        Self::new(model, axes.collect(), rows as usize)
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
        Ok(Self { model: model.clone(), axes, rows, names: None })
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

    fn part<T: Default>(
        &self,
        rows: Range<usize>,
        stop: &Stop,
        work: &impl Fn(&mut Response, &mut T) -> Result<()>,
    ) -> Part<T> {
        let mut part = Part::<T> { kept: Vec::with_capacity(rows.len()), ..Part::default() };
        let (numbers, nodes): (Vec<_>, Vec<_>) = (self.numbers().collect(), self.nodes().collect());
        let mut response = self.response(rows.start);
        for row in rows.clone().take_while(|_| stop.check().is_ok()) {
            if row > rows.start
                && nodes.iter().any(|(axis, _)| axis.level(row) != axis.level(row - 1))
            {
                response = self.response(row);
            }
            let result = response.as_mut().map_err(|error| error.clone()).and_then(|response| {
                response.set(numbers.iter().map(|(axis, numbers)| numbers[axis.level(row)]))?;
                work(response, &mut part.results)?;
                response
                    .runner
                    .warnings
                    .drain(..)
                    .for_each(|warning| part.digest.add(warning, || self.context(row)));
                Ok(())
            });
            match result {
                Ok(()) => part.kept.push(row as u32),
                Err(error) if part.failures.len() < REPORTED_FAILURES => {
                    part.failures.push(error.about(self.context(row)))
                }
                Err(_) => {}
            }
        }
        part
    }

    /// Does `work` for every row, and hands what it collects to `take`, part by part in order.
    fn each<T: Default + Send>(
        &self,
        work: impl Fn(&mut Response, &mut T) -> Result<()> + Sync,
        mut take: impl FnMut(T),
    ) -> Part<()> {
        let (mut all, progress) = (Part::<()>::default(), Progress::new("sweep", self.rows));
        // The parts depend on the rows alone, so that any number of threads says the same.
        let size = (self.rows / 48).clamp(1, 2048);
        let starts: Vec<usize> = (0..self.rows).step_by(size).collect();
        let (threads, stop) = (rayon::current_num_threads(), Stop::current());
        for starts in starts.chunks(if threads == 1 { 1 } else { PARTS_PER_THREAD * threads }) {
            let part = |&start: &usize| {
                let rows = start..self.rows.min(start + size);
                let part = self.part(rows.clone(), &stop, &work);
                progress.advance(rows.len());
                part
            };
            let parts: Vec<Part<T>> = starts.par_iter().with_max_len(1).map(part).collect();
            for part in parts {
                take(part.results);
                all.kept.extend(part.kept);
                all.failures.extend(part.failures);
                all.digest.merge(part.digest);
            }
            all.failures.truncate(REPORTED_FAILURES);
        }
        all
    }

    /// The varied paths and the mean outputs, without the rows that fail.
    pub fn run(self) -> Result<(Table, Vec<Warning>)> {
        let mut totals = Totals::new(self.rows);
        let work = |response: &mut Response, rows: &mut Rows| {
            let stats = response.totals()?;
            response.runner.hottest.into_iter().for_each(|hottest| rows.add(HOTTEST, hottest));
            if !response.runner.model().dynamics.is_rigid() {
                rows.add(GROWTH, response.runner.stability()?.growth);
            }
            rows.push(&stats);
            Ok(())
        };
        let Part { kept, failures, digest, .. } = self.each(work, |rows| totals.extend(&rows));
        stop::check()?;
        let lost = self.rows - kept.len();
        if let (Some(first), true) = (failures.first(), kept.is_empty()) {
            return Err(first.clone());
        }
        let unlisted = lost - failures.len();
        let mut warnings: Vec<Warning> = failures
            .into_iter()
            .map(|error| error.about("a row is left out").into_warning())
            .collect();
        warnings.extend((unlisted > 0).then(|| {
            Warning::new(
                format!("{unlisted} more rows are left out, {lost} of {} in all", self.rows),
                "narrow the sweep to valid values",
            )
        }));
        warnings.extend(digest.into_warnings());

        let mut table = self.inputs(&kept);
        let (mut extremes, further) = (IndexMap::new(), totals.further());
        for (name, [mean, min, max]) in totals.finish() {
            table.set(name, mean.clone());
            extremes.extend(
                [("mean", mean), ("min", min), ("max", max)]
                    .map(|(stat, column)| (format!("{stat}.{name}"), column)),
            );
        }
        further.into_iter().for_each(|(name, column)| table.set(name, column));
        let known = std::sync::Mutex::new(extremes);
        table.further = Some(Arc::new(move |name| {
            let lock = || known.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            let found = lock().get(name).cloned();
            let column = found.map_or_else(|| self.further(name, &kept), Ok)?;
            lock().insert(name.into(), column.clone());
            Ok(column)
        }));
        Ok((table, warnings))
    }

    /// The columns of the varied paths.
    fn inputs(&self, kept: &[u32]) -> Table {
        let rows = || kept.iter().map(|&row| row as usize);
        let mut table = Table::from_iter(
            self.names.iter().map(|names| ("name", rows().map(|row| names[row].clone()).collect())),
        );
        let first = rows().next().and_then(|row| self.response(row).ok());
        for axis in &self.axes {
            let param = first
                .as_ref()
                .and_then(|response| response.runner.model().find(&axis.path))
                .map(|(param, _)| param);
            let numbers = match &axis.levels {
                Levels::Numbers(numbers) => Some(numbers.clone()),
                Levels::Nodes(_) => param.and_then(|_| self.resolved(axis, kept)).map(Arc::new),
            };
            table.units.extend(param.map(|param| (axis.path.clone(), param.unit.clone())));
            table.set(
                &axis.path,
                match numbers {
                    Some(numbers) => rows().map(|row| numbers[axis.level(row)]).collect(),
                    None => rows().map(|row| axis.label(row)).collect(),
                },
            );
        }
        table
    }

    /// The bare number that each level of `axis` comes to, if they all are numbers.
    fn resolved(&self, axis: &Axis, kept: &[u32]) -> Option<Vec<f64>> {
        let Levels::Nodes(nodes) = &axis.levels else { return None };
        if nodes.iter().flatten().any(|node| node.as_text().is_some_and(|text| text.ends_with('%')))
        {
            return None;
        }
        let mut numbers = vec![None; nodes.len()];
        for row in kept.iter().map(|&row| row as usize) {
            let level = axis.level(row);
            if numbers[level].is_none() {
                let number = self.response(row).ok()?.runner.model().number(&axis.path);
                numbers[level] = Some(number.or(nodes[level].is_none().then_some(f64::NAN))?);
            }
        }
        Some(numbers.into_iter().map(|number| number.unwrap_or(f64::NAN)).collect())
    }

    /// Runs the sweep again, for an output or a parameter that it has not kept.
    fn further(&self, name: &str, kept: &[u32]) -> Result<Column> {
        let find = |response: &mut Response, values: &mut Vec<f64>| {
            let value = match response.runner.model().number(name) {
                Some(number) => Some(number),
                None => response.outcome(&[name.into()])?.find(name),
            };
            values.push(value.unwrap_or(f64::NAN));
            Ok(())
        };
        let first = |row: usize| {
            let mut response = self.response(row)?;
            response.set(self.numbers().map(|(axis, numbers)| numbers[axis.level(row)]))?;
            response
                .runner
                .model()
                .number(name)
                .map_or_else(|| response.outcome(&[name.into()])?.get(name), Ok)
        };
        // Where rows differ only in numbers, one of them tells whether the name exists.
        let unknown = kept.first().and_then(|&row| first(row as usize).err());
        if let Some(error) = unknown.clone().filter(|_| self.nodes().next().is_none()) {
            return Err(error);
        }
        let mut values = Vec::new();
        let done = self.each(find, |part| values.extend(part));
        let mut found = done.kept.iter().zip(values);
        let column = kept
            .iter()
            .map(|&row| found.find(|(done, _)| **done == row).map(|(_, value)| value).ok_or(row));
        match (column.collect::<Result<Vec<f64>, u32>>(), unknown) {
            (Err(row), _) => Err(first(row as usize)
                .err()
                .unwrap_or(Error::failed("it cannot be worked out"))
                .about(self.context(row as usize))),
            (Ok(values), Some(error)) if values.iter().all(|value| value.is_nan()) => Err(error),
            (Ok(values), _) => Ok(Column::Numbers(values.into())),
        }
    }
}
