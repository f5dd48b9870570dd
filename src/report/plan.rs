//! A plan, to be typed into a control.

use super::figures::figures;
use super::summary::verdicts;
use super::text;
use crate::study::plan::Plan;

pub fn summary(plan: &Plan) -> String {
    let [feed, constant] = plan.constant;
    let times = [
        ("time_s", plan.seconds()),
        ("safe_constant_feed_mm_per_rev", feed),
        ("time_at_that_feed_s", constant),
        ("time_saved_percent", (100.0 * (1.0 - plan.seconds() / constant)).round()),
    ];
    let peaks = plan.peaks().iter().take(3).map(|(name, peak)| (format!("peak_{name}"), peak));
    format!(
        "Stages, each from its depth of the tip on\n{}\nWhole hole\n{}{}",
        text::table(&plan.table()),
        figures(times.into_iter().map(|(name, value)| (name.into(), value)).chain(peaks)),
        verdicts(plan.outcome.delamination, &plan.outcome.checks)
    )
}
