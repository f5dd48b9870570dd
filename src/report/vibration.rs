//! Chatter, lobes and fitted modes, as text.

use super::figures::figures;
use super::text::{self, printable};
use crate::data::number::significant;
use crate::data::results::vibration::{Stability, Vibration, by_axis, is_stable};
use crate::data::shown;
use crate::lab::response::Modal;
use crate::study::lobes::Lobes;

/// All speeds are listed if there are no more than this.
const LISTED: usize = 24;

fn listed<'a>(values: impl Iterator<Item = (&'a str, f64)>) -> String {
    figures(values.map(|(name, value)| (name.into(), value)))
}

/// The part of a simulation's summary.
pub fn of_outcome(vibration: &Vibration) -> String {
    let moving = |spans: [f64; 3]| by_axis(spans).filter(|(_, span)| *span > 0.0);
    let Stability { growth, frequency_hz, kind } = vibration.stability;
    let mut text = if is_stable(growth) {
        let own = [("growth_per_revolution", growth), ("least_damped_frequency_hz", frequency_hz)];
        let error = vibration.surface_error.map(|error| ("surface_error_um", error));
        format!(
            "\nVibration: the cut is stable\n{}",
            listed(
                own.into_iter()
                    .chain(vibration.peak_to_peak.into_iter().flat_map(moving))
                    .chain(error)
            )
        )
    } else {
        let own = [("growth_per_revolution", growth), ("chatter_frequency_hz", frequency_hz)];
        let better = vibration.better_speed_rpm.map(|rpm| ("stable_at_rpm", rpm));
        format!(
            "\nVibration: the cut chatters ({})\n{}",
            kind.name(),
            listed(own.into_iter().chain(better))
        )
    };
    if let Some(transient) = vibration.transient {
        let verdict = if transient.is_stable { "dies away" } else { "does not die away" };
        text += &format!(
            "\nTransient: in {} revolutions the free vibration {verdict}\n{}",
            transient.revolutions,
            listed(moving(transient.peak_to_peak))
        );
    }
    text
}

pub fn lobes(lobes: &Lobes) -> String {
    let (unit, factor) = shown::unit(&lobes.unit);
    let value = |x: f64| format!("{} {unit}", significant(factor * x, 3)).trim_end().to_owned();
    let table = lobes.table();
    let rows = |rows: Vec<usize>| {
        let names =
            ["spindle_speed_rpm", "limit", "chatter_frequency_hz", "kind"].map(String::from);
        table
            .pick_rows(rows)
            .pick_columns(&names)
            .map(|part| text::table(&part))
            .unwrap_or_default()
    };
    let [from, to] = lobes.range;
    let mut text = printable(
        format!(
            "{}\nLimit of {}, from {} towards {}\n",
            lobes.title,
            lobes.path,
            value(from),
            value(to)
        )
        .trim_start(),
    );
    if lobes.points.len() <= LISTED {
        text += &format!("\n{}", rows((0..lobes.points.len()).collect()));
    } else if !lobes.best.is_empty() {
        text += &format!("\nBest speeds\n{}", rows(lobes.best.clone()));
    }
    let limits = lobes.points.iter().filter_map(|point| Some(point.limit?.0));
    let stable = lobes.points.iter().filter(|point| point.limit.is_none()).count();
    text += &match limits.min_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs())) {
        None => "\nThe whole range is stable at every speed.\n".into(),
        Some(least) if stable == 0 => {
            format!("\nAll these speeds are stable as far as {}.\n", value(least))
        }
        Some(least) => format!(
            "\nAll these speeds are stable as far as {}; one without a limit is so over the whole range.\n",
            value(least)
        ),
    };
    text
}

pub fn modes(modal: &Modal) -> String {
    let [from, to] = modal.band().map(|end| significant(end, 4));
    format!(
        "{}\n{}\nFrom {from} to {to} Hz, these modes leave {} % of it unexplained.\n\n{}",
        printable(&modal.file),
        printable(&modal.notes.join("\n")),
        significant(100.0 * modal.misfit, 2),
        text::table(&modal.table())
    )
}
