//! A fit, to be read.

use super::text;
use crate::data::number::significant;
use crate::study::fit::Fit;

pub fn summary(fit: &Fit) -> String {
    let digits = |x: Option<f64>, digits| x.map(|x| significant(x, digits)).unwrap_or_default();
    let mut estimates =
        vec![["parameter", "value", "std error", "95 % interval", ""].map(String::from).to_vec()];
    for estimate in &fit.estimates {
        let interval = estimate
            .interval()
            .map(|ends| ends.map(|end| significant(end, 4)).join(" to "))
            .unwrap_or_default();
        estimates.push(vec![
            estimate.path.clone(),
            significant(estimate.value, 5),
            digits(estimate.error.map(|error| error[0]), 4),
            interval,
            estimate.unit.clone(),
        ]);
    }
    let mut qualities =
        vec![["output", "tests", "R²", "rms error", "leave-one-out"].map(String::from).to_vec()];
    for (name, quality) in fit.used() {
        qualities.push(vec![
            name.clone(),
            quality.count.to_string(),
            digits(quality.r_squared, 4),
            significant(quality.rms_error, 3),
            digits(quality.leave_one_out, 3),
        ]);
    }
    let untouched = fit.untouched();
    let aside = if untouched.is_empty() {
        String::new()
    } else {
        format!("  No fitted parameter moves {}, left out here.\n", untouched.join(", "))
    };
    let how = if fit.is_linear { "solved directly" } else { "solved by iteration" };
    let columns: Vec<Vec<String>> = fit
        .tests
        .columns
        .iter()
        .map(|(title, reading)| vec![title.clone(), reading.clone()])
        .collect();
    let notes: String = fit.tests.notes.iter().map(|note| format!("  {note}\n")).collect();
    let read = format!("Read from {}\n{}{notes}", fit.tests.name, text::rows(&columns, &[]));
    format!(
        "{read}\nLeast squares on {} tests of {}, {} loss, {how}\n\n{}\n{}{aside}\n{}",
        fit.tests.tests.len(),
        fit.tests.name,
        fit.loss_name(),
        text::rows(&estimates, &[1, 2, 3]),
        text::rows(&qualities, &[1, 2, 3, 4]),
        text::table(&fit.residuals())
    )
}
