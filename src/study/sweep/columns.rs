//! The table that a sweep gives.

use std::sync::Arc;

use indexmap::IndexMap;

use super::axis::{Axis, Levels};
use super::parts::Batch;
use super::totals::{Rows, Totals};
use super::{Runs, Sweep, row};
use crate::data::results::output::{self, Output};
use crate::data::table::{Column, Table};
use crate::io::context;
use crate::io::error::{Result, Warning};
use crate::study::response::Response;

impl Sweep {
    /// The varied paths and the mean outputs, without the rows that fail.
    pub fn run(self) -> Result<Runs> {
        let mut totals = Totals::new(self.rows);
        let work =
            |response: &mut Response, rows: &mut Rows| row::add(response, self.has_checks, rows);
        let together = |response: &mut Response, numbers: &[f64], rows: &mut Rows| {
            response.totals_together(numbers, |stats| rows.push(&stats))
        };
        let Batch { kept, failures, digest, .. } =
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
        Ok(Runs { table, warnings })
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
        if name == "verdict" {
            return Ok(self.again(kept, row::verdict)?.into_iter().map(String::from).collect());
        }
        let output = Output::new(name);
        // Where rows differ only in numbers, the first tells whether the name exists. Only a temperature may be unknown in it.
        let unknown =
            row::further(&mut self.filled(kept[0])?, &output).and_then(|value| value).err();
        let may_differ = self.nodes().next().is_some()
            || matches!(output.part(), Some(output::Part::Temperature | output::Part::Checks));
        if let Some(error) = unknown.clone().filter(|_| !may_differ) {
            return Err(error);
        }
        let values =
            self.again(kept, |response| Ok(row::further(response, &output)?.unwrap_or(f64::NAN)))?;
        match unknown {
            Some(error) if values.iter().all(|value| value.is_nan()) => Err(error),
            _ => Ok(Column::Numbers(values.into())),
        }
    }

    /// What `find` gives in each of the `kept` rows.
    fn again<T: Send>(
        &self,
        kept: &[u32],
        find: impl Fn(&mut Response) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut values = Vec::new();
        let work = |response: &mut Response, part: &mut Vec<T>| {
            find(response).map(|value| part.push(value))
        };
        let done = self.each(work, |_, _, _| false, |part| values.extend(part));
        let mut found = done.kept.iter().zip(values);
        let value = |&row: &u32| match found.find(|(done, _)| **done == row) {
            Some((_, value)) => Ok(value),
            // The row has failed this time. Another try gives the cause.
            None => find(&mut self.filled(row)?)
                .map_err(|error| error.about(self.context(row as usize))),
        };
        kept.iter().map(value).collect()
    }

    /// The model of one row.
    fn filled(&self, row: u32) -> Result<Response> {
        let mut response = self.response(row as usize)?;
        response.set(self.numbers().map(|(axis, numbers)| numbers[axis.level(row as usize)]))?;
        Ok(response)
    }
}
