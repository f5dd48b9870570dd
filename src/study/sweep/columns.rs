//! The table that a sweep gives.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Sweep;
use super::axis::{Axis, Levels};
use super::parts::Part;
use super::totals::{Rows, Totals};
use crate::data::heat::HOTTEST;
use crate::data::table::{Column, Table};
use crate::data::vibration::GROWTH;
use crate::io::context;
use crate::io::error::{Error, Result, Warning};
use crate::study::response::Response;

impl Sweep {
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
        let together = |response: &mut Response, numbers: &[f64], rows: &mut Rows| {
            response.totals_together(numbers, |stats| rows.push(&stats))
        };
        let Part { kept, failures, digest, .. } =
            self.each(work, together, |rows| totals.extend(&rows));
        context::check_stop()?;
        let lost = self.rows - kept.len();
        if let (Some(first), true) = (failures.first(), kept.is_empty()) {
            return Err(first.clone());
        }
        let unlisted = lost - failures.len();
        let mut warnings: Vec<Warning> = failures
            .into_iter()
            .map(|error| error.about("a row is left out").into_warning("failed_row").by_its_words())
            .collect();
        warnings.extend((unlisted > 0).then(|| {
            Warning::new(
                "failed_rows",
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
        let done = self.each(find, |_, _, _| false, |part| values.extend(part));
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
