//! The fastest few stages of feed that keep a hole within limits.
//!
//! The feeds are planned at the model's speeds. Where the result chatters or runs too hot, that stage's
//! speed is lowered, and the feeds are planned again.

mod planner;
mod record;
mod stages;

use self::planner::{Planner, sampled};
pub use self::record::Plan;
use self::stages::Span;
use crate::data::number::significant;
use crate::data::results::checks::{CHATTER, Check, SPINDLE_SPEED, Verdict};
use crate::data::results::heat::HOTTEST;
use crate::data::results::limit::Limit;
use crate::data::results::outcome::Outcome;
use crate::data::results::output::{Load, Scope, Target};
use crate::data::results::vibration::GROWTH;
use crate::engine::{Findings, Sampling, Slowdown, Stage};
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;

/// How often the speeds are lowered at most.
const ROUNDS: usize = 5;

/// `limit` as a plan keeps it. `outcome` shows which loads and checks the model has.
fn plannable(limit: &Limit, outcome: &Outcome) -> Result<Limit> {
    let loads = &outcome.total.mean;
    let checks = outcome.checks().iter().map(Check::name).filter(|name| *name != SPINDLE_SPEED);
    let checks: Vec<&str> = checks.filter(|name| *name != CHATTER).collect();
    let is_share = limit.output.share_of().is_some_and(|name| checks.contains(&name));
    let (mut limit, path) = (limit.clone(), limit.output.path.as_str());
    limit.check_value()?;
    if !limit.is_upper {
        return Err(Error::input(format!(
            "a plan only lowers feeds and speeds, so it cannot keep `{path}` above a value"
        ))
        .cure("give it upper limits, or use `optimize`"));
    }
    match &mut limit.output.target {
        Target::Load(Load { scope: scope @ (Scope::Tool | Scope::Hole), quantity, .. })
            if loads.get(quantity).is_some() =>
        {
            *scope = Scope::Tool;
        }
        _ if is_share || [GROWTH, HOTTEST].contains(&path) => {}
        _ => {
            let others =
                loads.names().iter().chain(&[GROWTH, HOTTEST]).map(|&name| String::from(name));
            let shares = checks.iter().map(|name| format!("checks.{name}.share"));
            return Err(unknown("output", path, others.chain(shares)));
        }
    }
    Ok(limit)
}

impl Model {
    /// Finds the fastest few stages of feed that keep the hole within `limits`. It also keeps to the
    /// model's machine, and away from delamination and chatter. No feed or speed rises above the model's.
    ///
    /// A limit is an upper one, on a load, on `temperature.max_c`, on `stability.growth`, or on the
    /// share of a check, such as `checks.delamination.share`.
    pub fn plan(&self, limits: &[Limit]) -> Result<Plan> {
        let Findings { stages: mut given, samples, outcome, .. } =
            sampled(self, Sampling::Rough(None))?;
        let limits =
            limits.iter().map(|limit| plannable(limit, &outcome)).collect::<Result<Vec<_>>>()?;
        let mut depths: Vec<f64> = samples.iter().map(|sample| sample.depth).collect();
        depths.sort_by(f64::total_cmp);
        depths.dedup_by(|next, kept| *next - *kept < 1e-4);
        let top_speed = self.check()?.machine.values.get(SPINDLE_SPEED).unwrap_or(f64::INFINITY);
        for stage in &mut given {
            stage.data =
                stage.data.scaled(1.0, (top_speed / stage.data.motion.spindle_speed).min(1.0));
        }
        // For each given stage, the limit that has lowered its speed.
        let (mut causes, mut round) = (vec![None; given.len()], 0);
        loop {
            let (plan, slowdowns) = plan_feeds(
                &Planner { model: self, limits: &limits, given: &given },
                &depths,
                &causes,
            )?;
            if slowdowns.is_empty() {
                return Ok(plan);
            }
            round += 1;
            lower_speeds(&mut given, &mut causes, &slowdowns, round <= ROUNDS)?;
        }
    }
}

/// The plan at the planner's speeds, and where those are too high.
fn plan_feeds(
    planner: &Planner<'_>,
    depths: &[f64],
    causes: &[Option<&str>],
) -> Result<(Plan, Vec<Slowdown>)> {
    let (trial, limits) = (planner.feeds(depths)?, planner.limits);
    let (spans, outcome) = (&trial.spans, &trial.findings.outcome);
    let is_unknown =
        |limit: &&Limit| limit.check(outcome.bounded(limit)).verdict() == Verdict::Unknown;
    if let Some(limit) = limits.iter().find(is_unknown) {
        return Err(outcome
            .lacks(&limit.output)
            .about(format!("the limit on `{}` cannot be checked", limit.output.path)));
    }

    let least = spans.iter().map(|span| planner.feed(span)).fold(f64::INFINITY, f64::min);
    let at_least: Vec<Span> = spans
        .iter()
        .map(|span| Span { share: span.share * least / planner.feed(span), ..*span })
        .collect();
    let constant = [least, sampled(&planner.with(&at_least)?, Sampling::None)?.seconds];
    let row = |(index, span): (usize, &Span)| {
        let names = trial.binds(index).into_iter().chain(causes[span.stage].map(String::from));
        (planner.stage(span), Vec::from_iter(names).join(" and "))
    };
    let stages = spans.iter().enumerate().map(row).collect();
    let Findings { outcome, seconds, slowdowns, .. } = trial.findings;
    Ok((
        Plan { model: trial.model, limits: limits.to_vec(), stages, seconds, constant, outcome },
        slowdowns,
    ))
}

fn lower_speeds(
    given: &mut [Stage],
    causes: &mut [Option<&'static str>],
    slowdowns: &[Slowdown],
    may_go_on: bool,
) -> Result<()> {
    let mut shares = vec![1.0; given.len()];
    for &Slowdown { depth, share, cause } in slowdowns {
        let Some(share) = share.filter(|_| may_go_on) else {
            let message = format!(
                "no lower speed nearby keeps the limit on {cause} at a depth of {} mm",
                significant(depth, 3)
            );
            return Err(Error::failed(message)
                .cure(match cause {
 CHATTER => "stiffen the tool, or start from another speed or feed",
 _ => "relax the limit; at lower speeds the law may have no solution, and so no known temperature",
}));
        };
        let stage = given.partition_point(|stage| stage.depths[0] <= depth).max(1) - 1;
        if share < shares[stage] {
            (shares[stage], causes[stage]) = (share, Some(cause));
        }
    }
    given
        .iter_mut()
        .zip(shares)
        .for_each(|(stage, share)| stage.data = stage.data.scaled(1.0, share));
    Ok(())
}
