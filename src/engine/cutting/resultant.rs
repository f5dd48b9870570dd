//! Runs batches of chips through a zone's law, and adds the forces up. Every model is summed here.

use std::collections::BTreeMap;

use cutforce_api::{ChipList, Chips, Detail, Forces, Problem, Vector2, math};
use multiversion::multiversion;

use super::fibres::Lay;
use super::job::Job;
use super::laws::Bound;
use super::loads::{Loads, turn};
use super::projection::{self, ChipRun, Loaded};
use super::survey::Survey;
use crate::data::statistics::extent;
use crate::io::error::{Error, Result, Warning};

/// The sum that the forces of one instant are added to.
#[derive(Clone, Copy)]
pub struct Target {
    /// The place among the sums.
    pub sum: usize,
    /// What turns the tool's frame into that of the sum.
    pub heading: Vector2<f64>,
    pub lay: Lay,
}

/// One row of a sweep, which shares its chips with other rows.
pub struct Row<'a> {
    /// How many times thicker its chips are than the shared ones.
    pub factor: f64,
    pub sums: &'a mut [Loads],
    /// Takes note of the chips that lie outside the ranges of their law.
    pub survey: Option<&'a mut Survey>,
}

/// Buffers that serve one simulation after another.
#[derive(Default)]
pub struct Resultant {
    pub chips: ChipList,
    /// Fc, Ff and Fl. They may be longer than the batch.
    pub forces: [Vec<f64>; 3],
    /// For each instant in the batch, where its chips end.
    targets: Vec<(usize, Target)>,
    /// The batch, split where an instant ends or an element is skipped.
    runs: Vec<ChipRun>,
    /// The thickness of its chips as they were found, while they are scaled.
    found: Vec<f64>,
    /// For each chip, its element's copy at its angle to the fibres.
    copies: Vec<u32>,
    /// The radii over which a law's warning has held, by its section, zone and place among the flags.
    flagged: BTreeMap<(usize, usize, usize), (Problem, [f64; 2])>,
}

impl Resultant {
    /// Adds to `sums` the loads on one zone. `fill` adds the chips of each of `instants` in turn.
    pub fn add<T>(
        &mut self,
        job: &Job<'_>,
        (layer, zone): (usize, usize),
        instants: impl Iterator<Item = T>,
        fill: impl FnMut(T, &mut ChipList) -> Target,
        sums: &mut [Loads],
    ) -> Result<()> {
        self.add_rows(
            job,
            (layer, zone),
            instants,
            fill,
            &mut [Row { factor: 1.0, sums, survey: None }],
        )
    }

    /// The same for several `rows`, which share the work of finding the chips.
    pub fn add_rows<T>(
        &mut self,
        job: &Job<'_>,
        (layer, zone): (usize, usize),
        instants: impl Iterator<Item = T>,
        mut fill: impl FnMut(T, &mut ChipList) -> Target,
        rows: &mut [Row<'_>],
    ) -> Result<()> {
        let Some(bound) = job.laws.of(layer, zone) else { return Ok(()) };
        let (mut instants, batch) = (instants.peekable(), bound.law.batch().max(1));
        while instants.peek().is_some() {
            self.chips.restart(job.mesh.zones[zone].start);
            self.targets.clear();
            while self.chips.len() < batch
                && let Some(instant) = instants.next()
            {
                let target = fill(instant, &mut self.chips);
                if self.chips.len() > self.targets.last().map_or(0, |&(end, _)| end) {
                    self.targets.push((self.chips.len(), target));
                }
            }
            if !self.chips.is_empty() {
                self.add_batch(job, bound, zone, rows)?;
            }
        }
        Ok(())
    }

    fn add_batch(
        &mut self,
        job: &Job<'_>,
        bound: &Bound,
        zone: usize,
        rows: &mut [Row<'_>],
    ) -> Result<()> {
        let (Chips { element, thickness }, first) =
            (self.chips.chips(), job.mesh.zones[zone].start);
        self.runs.clear();
        let mut start = 0;
        for &(end, _) in &self.targets {
            self.runs.extend(math::runs(&element[start..end]).map(|(chips, elements)| ChipRun {
                chips: start + chips.start..start + chips.end,
                first: first + elements.start,
            }));
            start = end;
        }
        self.found.clear();
        if rows.iter().any(|row| row.factor != 1.0) {
            self.found.extend(thickness);
        }
        self.judge_flags(job, bound, zone)?;
        for Row { factor, sums, survey } in rows {
            scale(self.chips.thickness_mut(), &self.found, *factor);
            self.evaluate(job, bound)?;
            self.sum(job, bound, zone, sums)?;
            if let Some(survey) = survey {
                survey.add(job, bound, zone, (self.chips.chips(), &self.runs), self.loaded(job));
            }
        }
        Ok(())
    }

    /// Works out the forces on the present chips, which are those of one instant.
    pub fn evaluate_at(
        &mut self,
        job: &Job<'_>,
        bound: &Bound,
        zone: usize,
        lay: Lay,
    ) -> Result<()> {
        self.targets.clear();
        self.targets.push((self.chips.len(), Target { sum: 0, heading: lay.heading, lay }));
        self.judge_flags(job, bound, zone)?;
        self.evaluate(job, bound)
    }

    /// What the law adds for the chips that were evaluated last.
    pub fn details(&self, job: &Job<'_>, bound: &Bound) -> Result<Vec<Detail>> {
        let mut chips = self.chips.chips();
        if bound.fibres.is_some() {
            chips.element = &self.copies;
        }
        let of_law =
            |problem| job.model.locate(&job.model.laws[bound.section], problem).into_failure();
        let details = bound.law.details(chips).map_err(of_law)?;
        let count = self.chips.len();
        if let Some(Detail { name, values }) = details.iter().find(|own| own.values.len() != count)
        {
            let message = format!(
                "the column `{name}` has the wrong length: {} for {count} chips",
                values.len()
            );
            return Err(of_law(Problem::new(message).cure("give one value for each chip")));
        }
        Ok(details)
    }

    /// The present chips with their forces.
    pub fn loaded<'a>(&'a self, job: &Job<'a>) -> Loaded<'a> {
        Loaded {
            projections: &job.mesh.projections,
            weights: self.chips.weights(),
            forces: &self.forces,
        }
    }

    fn evaluate(&mut self, job: &Job<'_>, bound: &Bound) -> Result<()> {
        let count = self.chips.len();
        if self.forces[0].len() < count {
            self.forces.iter_mut().for_each(|column| column.resize(count, 0.0));
        }
        let [cutting, feed, lateral] = &mut self.forces;
        let (cutting, feed, lateral) =
            (&mut cutting[..count], &mut feed[..count], &mut lateral[..count]);
        let mut chips = self.chips.chips();
        if let Some(fibres) = &bound.fibres
            && let Some(laminate) = &job.workpiece.laminates[fibres.layer]
        {
            self.copies.clear();
            for &(end, target) in &self.targets {
                fibres.choose(
                    laminate,
                    target.lay,
                    &chips.element[self.copies.len()..end],
                    &mut self.copies,
                );
            }
            chips = Chips { element: &self.copies, ..chips };
        }
        let forces = bound.law.forces(chips, Forces { cutting, feed, lateral });
        forces.map_err(|problem| {
            job.model.locate(&job.model.laws[bound.section], problem).into_failure()
        })
    }

    fn sum(&self, job: &Job<'_>, bound: &Bound, zone: usize, sums: &mut [Loads]) -> Result<()> {
        let (mut start, mut runs) = (0, &self.runs[..]);
        for &(end, target) in &self.targets {
            let own;
            (own, runs) =
                runs.split_at(runs.iter().take_while(|run| run.chips.start < end).count());
            let mut loads = projection::sum(self.loaded(job), own);
            if !loads.is_finite() {
                return Err(self.no_number(job, bound, zone));
            }
            if job.sums_volume || job.checks_volume() {
                loads.removal =
                    projection::removal(job.mesh.elements_of(zone), &self.chips, start..end);
            }
            loads.side = turn(loads.side, target.heading);
            sums[target.sum] += loads;
            start = end;
        }
        Ok(())
    }

    fn no_number(&self, job: &Job<'_>, bound: &Bound, zone: usize) -> Error {
        let is_bad = |force: f64| !(force * force * 1e20).is_finite();
        let found = self.chips.chips().iter().enumerate().find_map(|(i, (element, h))| {
            let (name, column) = ["cutting", "feed", "lateral"]
                .into_iter()
                .zip(&self.forces)
                .find(|(_, column)| is_bad(column[i]))?;
            let what = if column[i].is_nan() {
                "NaN, or missing from a column of the wrong length,"
            } else {
                "infinite"
            };
            let element = &job.mesh.elements_of(zone)[element];
            Some(format!(
                "the {name} force is {what} for h = {h:.4} mm at a rake of {:.1}°",
                element.rake.to_degrees()
            ))
        });
        let message = format!(
            "in the zone `{}`, {}",
            job.mesh.outline.zones[zone],
            found.unwrap_or("the forces are too great to add up".into())
        );
        let problem = Problem::new(message)
            .cure("check the coefficients, and the law's formula for such a chip; `fibre_angle` needs a `laminate` with `plies`");
        job.model.locate(&job.model.laws[bound.section], problem).into_failure()
    }

    fn judge_flags(&mut self, job: &Job<'_>, bound: &Bound, zone: usize) -> Result<()> {
        if bound.law.flags().iter().all(|flag| flag.by_share) {
            return Ok(());
        }
        let elements = job.mesh.elements_of(zone);
        let mut cuts = vec![false; elements.len()];
        self.chips.chips().iter().for_each(|(element, _)| cuts[element] = true);
        for (number, flag) in
            bound.law.flags().iter().enumerate().filter(|(_, flag)| !flag.by_share)
        {
            let count = bound.fibres.as_ref().map_or(usize::MAX, |fibres| fibres.count);
            let cutting = flag
                .elements
                .iter()
                .map(|element| element % count)
                .filter(|&element| cuts.get(element) == Some(&true));
            let radii = cutting.flat_map(|element| elements[element].ends.map(|end| end.radius));
            let Some(radii) = extent(radii) else { continue };
            if flag.fatal {
                return Err(flag_error(job, (bound.section, zone), &flag.problem, radii));
            }
            let (_, known) = self
                .flagged
                .entry((bound.section, zone, number))
                .or_insert_with(|| (flag.problem.clone(), radii));
            *known = [known[0].min(radii[0]), known[1].max(radii[1])];
        }
        Ok(())
    }

    /// Moves the laws' warnings since the last call to `warnings`.
    pub fn hand_over_warnings(&mut self, job: &Job<'_>, warnings: &mut Vec<Warning>) {
        while let Some(((section, zone, _), (problem, radii))) = self.flagged.pop_first() {
            warnings.push(
                flag_error(job, (section, zone), &problem, radii)
                    .into_warning("law")
                    .by_its_words(),
            );
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn scale(out: &mut [f64], column: &[f64], factor: f64) {
    out.iter_mut().zip(column).for_each(|(out, x)| *out = factor * x);
}

fn flag_error(
    job: &Job<'_>,
    (section, zone): (usize, usize),
    problem: &Problem,
    [from, to]: [f64; 2],
) -> Error {
    let mut problem = problem.clone();
    let radii = if job.mesh.outline.rotates {
        format!(", from radius {from:.2} to {to:.2} mm")
    } else {
        String::new()
    };
    problem.message =
        format!("in the zone `{}`{radii}, {}", job.mesh.outline.zones[zone], problem.message);
    job.model.locate(&job.model.laws[section], problem)
}
