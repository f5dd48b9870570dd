//! The best value of an output within bounds and limits.
//!
//! The search looks at single revolutions. Where only every step of the hole shows its peaks, the
//! best point is then stepped through, the estimates are corrected by what that shows, and the search goes on.

mod goal;
mod record;
mod search;
mod task;

pub use self::goal::Goal;
pub use self::record::Optimum;
use self::record::Quantity;
use self::search::Found;
use self::task::{Point, SLACK, Task, Variable};
use super::response::check_range;
use crate::data::number::short;
use crate::data::results::checks::{CHATTER, MACHINE};
use crate::data::results::limit::Limit;
use crate::data::results::outcome::Outcome;
use crate::data::results::vibration::GROWTH;
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::checked::Checked;

const MOST_VARIABLES: usize = 20;
/// How often the estimates are corrected at most.
const ROUNDS: u8 = 8;
/// Corrected estimates that are within this share of the whole hole's peaks are good enough.
const AGREEMENT: f64 = 5e-3;
/// A limit binds within this share of it.
const BINDING: f64 = 1e-3;

/// The limits of the model's machine and that against chatter, unless `stated` has another upper limit on them.
fn unasked_limits(model: &Checked, stated: &[Limit]) -> Vec<Limit> {
    let keys = model
        .machine
        .values
        .0
        .iter()
        .map(|(key, _)| key.as_str())
        .filter(|key| MACHINE.contains(key));
    let checks = keys.map(|key| (key, format!("machine.load.{key}")));
    let checks = checks.chain((!model.dynamics.is_rigid()).then(|| (CHATTER, GROWTH.into())));
    let is_open = |(name, path): &(&str, String)| {
        Limit::upper(stated, path)
            .or(Limit::upper(stated, &format!("checks.{name}.share")))
            .is_none()
    };
    checks.filter(is_open).map(|(_, path)| Limit::at_most(&path, 1.0)).collect()
}

impl Model {
    /// Finds the best values within the goal's limits. It also keeps to the model's machine, and away
    /// from chatter. It fails if no values keep them all.
    ///
    /// Delamination only draws a warning, unless the goal has a limit on `checks.delamination.share`.
    pub fn optimize(&self, goal: &Goal) -> Result<Optimum> {
        let (checked, variables) = (self.check()?, &goal.variables);
        if !(1..=MOST_VARIABLES).contains(&variables.len()) {
            return Err(Error::input(format!(
                "`optimize` varies from 1 to {MOST_VARIABLES} parameters"
            ))
            .cure("give `over` a path and its range, such as process.feed from 0.05 to 0.3"));
        }
        for (index, Variable { path, bounds }) in variables.iter().enumerate() {
            check_range(&checked, path, *bounds)?;
            if variables[..index].iter().any(|earlier| earlier.path == *path) {
                return Err(Error::input(format!("`{path}` is varied twice")).cure("name it once"));
            }
        }
        goal.limits.iter().try_for_each(Limit::check_value)?;
        let limits = [goal.limits.clone(), unasked_limits(&checked, &goal.limits)].concat();
        let (sign, corrections) =
            (if goal.is_least { 1.0 } else { -1.0 }, vec![1.0; limits.len() + 1]);
        let mut task =
            Task { model: self, objective: &goal.objective, sign, variables, limits, corrections };

        let Found { best, scale, refusal } = task.search()?;
        let (estimate, point, mut outcome) = task.settle(best, scale)?;
        if point.breach > 0.0 {
            return Err(task.infeasible(&point));
        }
        let refusal = refusal.map(|error| error.about("part of the search's range is not valid"));
        outcome.warnings.extend(refusal.map(|error| error.into_warning("invalid_range")));
        // The unasked limits are checks of the model already.
        let unasked = &task.limits[goal.limits.len()..];
        outcome
            .checks
            .0
            .retain(|check| unasked.iter().all(|limit| limit.output.path != check.name()));
        task.optimum(&checked, &estimate, &point, outcome)
    }
}

impl Task<'_> {
    /// Corrects the estimates until they agree with the whole hole at the best point. Gives that point
    /// as it is estimated and as it is, with its outcome.
    fn settle(&mut self, mut estimate: Point, scale: f64) -> Result<(Point, Point, Outcome)> {
        let (mut best, mut round): (Option<(Point, Point, Outcome)>, u8) = (None, 0);
        loop {
            let (point, outcome) = self.verify(&estimate.place)?;
            let pairs = || point.outputs.iter().zip(&estimate.outputs);
            let agrees =
                pairs().all(|(own, estimated)| (own - estimated).abs() <= AGREEMENT * own.abs());
            let is_settled =
                !estimate.is_rough || (agrees && (point.breach == 0.0 || estimate.breach > 0.0));
            let is_best = best.as_ref().is_none_or(|(_, known, _)| point.order(known).is_le());
            if is_settled || round == ROUNDS {
                return Ok(best.filter(|_| !is_best).unwrap_or((estimate, point, outcome)));
            }
            round += 1;
            for (index, (own, estimated)) in
                pairs().enumerate().filter(|(_, (own, estimated))| own != estimated)
            {
                // A stepped peak is not quite smooth, so each round aims a little further inside the limits.
                let limit = index.checked_sub(1).map(|limit| &self.limits[limit]);
                let side = limit.map_or(0.0, |limit| if limit.is_upper { 1.0 } else { -1.0 });
                let factor =
                    own / estimated * (1.0 + side * own.signum() * 5e-4 * f64::from(round));
                self.corrections[index] *= if factor.is_normal() { factor } else { 1.0 };
            }
            let mut response = self.response()?;
            let start = self.estimate(&mut response, &estimate.place)?;
            let earlier = std::mem::replace(&mut estimate, self.polish(response, &start, scale));
            if is_best {
                best = Some((earlier, point, outcome));
            }
        }
    }

    fn infeasible(&self, nearest: &Point) -> Error {
        let values = self.variables.iter().zip(self.values(&nearest.place));
        let at: Vec<String> = values
            .map(|(variable, value)| format!("{} = {}", variable.path, short(value)))
            .collect();
        let broken = self
            .limits
            .iter()
            .zip(&nearest.outputs[1..])
            .filter(|(limit, value)| limit.excess(**value) > SLACK);
        let broken: Vec<String> = broken
            .map(|(limit, &value)| {
                format!("{} {} (it is {})", limit.output.path, limit.words(), short(value))
            })
            .collect();
        let message = format!(
            "nothing is feasible: the nearest point found, {}, still breaks {}",
            at.join(", "),
            broken.join(" and ")
        );
        Error::failed(message).cure("relax a limit, or widen the bounds")
    }

    fn optimum(
        &self,
        model: &Checked,
        estimate: &Point,
        point: &Point,
        outcome: Outcome,
    ) -> Result<Optimum> {
        let quantity = |path: &str, value: f64, allowed: String, binds: bool| Quantity {
            path: path.into(),
            value,
            unit: model.unit_of(path).into(),
            allowed,
            binds,
        };
        let values = self.values(&point.place);
        let variables = self.variables.iter().enumerate().map(
            |(index, Variable { path, bounds: [low, high] })| {
                let is_on_bound = !(1e-5..=1.0 - 1e-5).contains(&point.place[index]);
                quantity(
                    path,
                    values[index],
                    format!("{} to {}", short(*low), short(*high)),
                    is_on_bound,
                )
            },
        );
        let limits = (1..).zip(&self.limits).map(|(index, limit)| {
            let binds = limit.excess(estimate.outputs[index]) > -BINDING;
            quantity(&limit.output.path, point.outputs[index], limit.words(), binds)
        });
        let sought = if self.sign > 0.0 { "least" } else { "greatest" };
        Ok(Optimum {
            model: self
                .model
                .with_numbers(self.variables.iter().map(|variable| &variable.path), &values)?,
            objective: quantity(&self.objective.path, point.outputs[0], sought.into(), false),
            variables: variables.collect(),
            limits: limits.collect(),
            checks: outcome.checks,
            warnings: outcome.warnings,
        })
    }
}
