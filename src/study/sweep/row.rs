//! One row of a sweep.

use super::totals::Rows;
use crate::data::results::heat::HOTTEST;
use crate::data::results::outcome::Outcome;
use crate::data::results::output::Output;
use crate::data::results::vibration::GROWTH;
use crate::engine::{Detail, Runner, Sampling, Wanted};
use crate::io::error::Result;
use crate::study::response::Response;

/// A row whose rough peaks take less than this share of every limit is not stepped through for its warnings.
const FAR_FROM_LIMITS: f64 = 0.5;

/// Adds the loads, and the temperature and the growth where the model has them.
pub fn add(response: &mut Response, has_checks: bool, rows: &mut Rows) -> Result<()> {
    let runner = &mut response.runner;
    if let Some(totals) = runner.totals_unless(Runner::has_more_than_loads)? {
        rows.push(&totals);
        return Ok(());
    }
    let outcome = outcome(runner, has_checks)?;
    if let Some(temperature) = &outcome.temperature {
        rows.add(
            HOTTEST,
            temperature.max_c.filter(|_| !temperature.has_unknown_cut).unwrap_or(f64::NAN),
        );
    }
    if let Some(vibration) = &outcome.vibration {
        rows.add(GROWTH, vibration.stability.growth);
    }
    rows.push(outcome.studied_loads());
    Ok(())
}

fn outcome(runner: &mut Runner, checks: bool) -> Result<Outcome> {
    let vibration =
        if runner.model().dynamics.is_rigid() { Detail::None } else { Detail::Stability };
    let wanted =
        Wanted { checks, vibration, peaks: runner.model().is_varied(), ..Wanted::default() };
    if !wanted.peaks {
        let earlier = runner.warnings.len();
        let rough = runner.evaluate(Wanted { sampling: Sampling::Rough(None), ..wanted }, None)?;
        let mut of_loads = rough.samples.iter().flat_map(|sample| &sample.checks);
        if !rough.is_rough || of_loads.all(|check| check.utilisation < FAR_FROM_LIMITS) {
            return Ok(rough.outcome);
        }
        runner.warnings.truncate(earlier);
    }
    Ok(runner.evaluate(wanted, None)?.outcome)
}

/// An output or a parameter that the table does not hold. The inner error says why this row lacks it.
pub fn further(response: &mut Response, output: &Output) -> Result<Result<f64>> {
    if let Some(number) = response.runner.model().number(&output.path) {
        return Ok(Ok(number));
    }
    let wanted = response.to_study(Wanted::default(), std::slice::from_ref(output));
    let outcome = response.runner.evaluate(wanted, None)?.outcome;
    Ok(response.value(&outcome, output, outcome.studied(output)))
}

pub fn verdict(response: &mut Response) -> Result<&'static str> {
    let wanted = Wanted { checks: true, ..Wanted::default() };
    Ok(response.runner.evaluate(wanted, None)?.outcome.verdict().name())
}
