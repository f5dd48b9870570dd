//! A plan, to be typed into a control.

use super::figures::figures;
use super::summary::verdicts;
use super::text;
use crate::data::results::checks::Verdict;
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
    let verdict = match plan.verdict() {
        Verdict::Marginal => {
            "\nVerdict: marginal. The limits are kept, but the material's expected error could break one.\n"
        }
        Verdict::Unknown => "\nVerdict: unknown. A limit could not be checked throughout.\n",
        _ => "",
    };
    format!(
        "Stages, each from its depth of the tip on\n{}\nWhole hole\n{}{}{verdict}",
        text::table(&plan.table()),
        figures(times.into_iter().map(|(name, value)| (name.into(), value)).chain(peaks)),
        verdicts(plan.outcome.delamination, &plan.outcome.checks)
    )
}
