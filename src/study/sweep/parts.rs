//! Works through a sweep's rows, part by part on all threads.

use std::ops::Range;

use rayon::prelude::*;

use super::{Levels, Sweep};
use crate::io::context::{self, Context};
use crate::io::digest::Digest;
use crate::io::error::{Error, Result};
use crate::io::progress::Progress;
use crate::study::response::Response;

/// How many parts each thread works out before they are stored as columns.
const PARTS_PER_THREAD: usize = 32;
/// The most rows that share their chips.
const TOGETHER: usize = 64;
/// How many failed rows are reported one by one.
const REPORTED_FAILURES: usize = 10;

/// What some consecutive rows gave.
#[derive(Default)]
pub struct Batch<T> {
    results: T,
    /// The rows that did not fail.
    pub kept: Vec<u32>,
    pub failures: Vec<Error>,
    pub digest: Digest,
}

impl Sweep {
    /// How many consecutive rows differ only in the last path, if that has plain numbers.
    fn period(&self) -> usize {
        let last = self.axes.last().filter(|axis| matches!(axis.levels, Levels::Numbers(_)));
        last.filter(|_| self.is_grid).map_or(1, |axis| axis.levels.len())
    }

    /// The last path's numbers in some such rows after `row`, and before `end`.
    fn following(&self, row: usize, end: usize) -> &[f64] {
        match self.numbers().last() {
            Some((axis, numbers)) if self.period() > 1 => {
                let later = &numbers[axis.level(row) + 1..];
                &later[..later.len().min(end - row - 1).min(TOGETHER)]
            }
            _ => &[],
        }
    }

    fn part<T: Default>(
        &self,
        rows: Range<usize>,
        work: &impl Fn(&mut Response, &mut T) -> Result<()>,
        together: &impl Fn(&mut Response, &[f64], &mut T) -> bool,
    ) -> Batch<T> {
        let mut part = Batch::<T> { kept: Vec::with_capacity(rows.len()), ..Batch::default() };
        let (numbers, nodes): (Vec<_>, Vec<_>) = (self.numbers().collect(), self.nodes().collect());
        let mut response = self.response(rows.start);
        // Rows before `tried` have had their chance to be done together.
        let (mut next, mut tried) = (rows.start, rows.start);
        while next < rows.end && context::check_stop().is_ok() {
            let row = next;
            next += 1;
            if row > rows.start
                && nodes.iter().any(|(axis, _)| axis.level(row) != axis.level(row - 1))
            {
                response = self.response(row);
            }
            let result = response.as_mut().map_err(|error| error.clone()).and_then(|response| {
                response.set(numbers.iter().map(|(axis, numbers)| numbers[axis.level(row)]))?;
                work(response, &mut part.results)?;
                if row >= tried && response.runner.warnings.is_empty() {
                    let following = self.following(row, rows.end);
                    tried = next + following.len();
                    if following.len() > 2 && together(response, following, &mut part.results) {
                        next = tried;
                    }
                }
                response
                    .runner
                    .warnings
                    .drain(..)
                    .for_each(|warning| part.digest.add(warning, || self.context(row)));
                Ok(())
            });
            match result {
                Ok(()) => part.kept.extend(row as u32..next as u32),
                Err(error) if part.failures.len() < REPORTED_FAILURES => {
                    part.failures.push(error.about(self.context(row)))
                }
                Err(_) => {}
            }
        }
        part
    }

    /// Does `work` for every row, and hands what it collects to `take`, part by part in order.
    /// After a row without a warning, `together` may do those that follow, and tells whether it has.
    pub(super) fn each<T: Default + Send>(
        &self,
        work: impl Fn(&mut Response, &mut T) -> Result<()> + Sync,
        together: impl Fn(&mut Response, &[f64], &mut T) -> bool + Sync,
        mut take: impl FnMut(T),
    ) -> Batch<()> {
        let (mut all, progress) = (Batch::<()>::default(), Progress::new("sweep", self.rows));
        // The parts depend on the rows alone, so that any number of threads says the same.
        let size = (self.rows / 48).clamp(1, 2048);
        let size =
            if self.period() <= 2 * size { size.next_multiple_of(self.period()) } else { size };
        let starts: Vec<usize> = (0..self.rows).step_by(size).collect();
        let (threads, context) = (rayon::current_num_threads(), Context::current());
        for starts in starts.chunks(if threads == 1 { 1 } else { PARTS_PER_THREAD * threads }) {
            let part = |&start: &usize| {
                let rows = start..self.rows.min(start + size);
                let part = context.run(|| self.part(rows.clone(), &work, &together));
                progress.advance(rows.len());
                part
            };
            let parts: Vec<Batch<T>> = starts.par_iter().with_max_len(1).map(part).collect();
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
}
