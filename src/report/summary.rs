//! One simulation, to be taken in at a glance.

use super::figures::figures;
use super::text::{printable, rows};
use crate::data::number::{aligned, in_words, significant};
use crate::data::results::checks::{Checks, Delamination, Verdict, is_over};
use crate::data::results::frame;
use crate::data::results::heat::{Temperature, Unsolved};
use crate::data::results::loads::Outputs;
use crate::data::results::outcome::{Hole, Outcome, Work};
use crate::data::results::output::Output;
use crate::data::shown;
use crate::data::table::Table;
use crate::model::checked::Checked;

pub fn summary(model: &Checked, outcome: &Outcome) -> String {
    let name_of = |section: &crate::model::checking::section::Section| {
        section.about.plugin.as_ref().map(|plugin| plugin.description().name.clone())
    };
    let mut laws: Vec<String> = model.laws.iter().filter_map(name_of).collect();
    laws.sort();
    laws.dedup();
    let parts = [
        name_of(&model.tool).unwrap_or_default(),
        laws.join(" and ") + " law",
        name_of(&model.process).unwrap_or_default(),
    ];
    let mut text = printable(format!("{}\n{}", model.name, parts.join(", ")).trim_start());

    let frame = if outcome.total.mean.get("fx_n").is_some() {
        format!(" (fx and fy in the {} frame)", frame::name(outcome.frame))
    } else {
        String::new()
    };
    let first = outcome.layers.first().filter(|_| outcome.layers.len() > 1);
    let place = first.map(|layer| format!(" in {}", printable(&layer.name))).unwrap_or_default();
    text += &format!("\n\nSteady cut{place}{frame}\n{}", loads(outcome));
    if outcome.zones.len() > 1 {
        text += &format!("\nZones (means)\n{}", zones(outcome));
    }
    if first.is_some() {
        text += &format!("\nLayers (steady means)\n{}", layers(outcome));
    }
    if let Some(hole) = &outcome.hole {
        text += &format!("\nWhole hole\n{}", whole_hole(hole));
    }
    text += &verdicts(outcome.delamination.filter(|_| outcome.hole.is_some()), &outcome.checks);
    text.extend(outcome.temperature.as_ref().map(temperature));
    text.extend(outcome.vibration.as_ref().map(super::vibration::of_outcome));
    if let Some(work) = &outcome.material {
        text += &format!(
            "\n{}",
            material(work, &outcome.total.mean, outcome.figure("hole_diameter_mm").is_some())
        );
    }
    format!(
        "{text}\nProcess\n{}",
        figures(outcome.process.iter().map(|&(name, value)| (name.to_owned(), value)))
    )
}

/// An output's name as an engineer would say it, the unit that is shown, and the factor into that.
fn label(name: &str) -> (String, &'static str, f64) {
    let (unit, factor) = shown::unit(in_words(name).1);
    (Table::default().words(name), unit, factor)
}

fn layers(outcome: &Outcome) -> String {
    let names = outcome.layers.iter().map(|layer| layer.name.clone());
    let mut lines: Vec<Vec<String>> =
        [String::new()].into_iter().chain(names).map(|name| vec![name]).collect();
    let cutting_data = ["feed_mm_per_rev", "axial_feed_mm_per_rev", "cutting_speed_m_per_min"]
        .map(|name| (name, "process."));
    for (name, within) in cutting_data
        .into_iter()
        .chain(outcome.total.mean.names()[..3].iter().map(|&name| (name, "")))
    {
        let (words, unit, factor) = if within.is_empty() { label(name) } else { plain_label(name) };
        let values = (0..outcome.layers.len()).map(|layer| {
            Some(factor * outcome.find(&Output::new(&format!("layers.{layer}.{within}{name}")))?)
        });
        if let Some(values) = values.collect::<Option<Vec<f64>>>() {
            let cells = [format!("{words} [{unit}]")].into_iter().chain(aligned(&values));
            lines.iter_mut().zip(cells).for_each(|(line, cell)| line.push(cell));
        }
    }
    rows(&lines, &[1, 2, 3, 4, 5])
}

/// The same as [`label`], for a figure that is no force.
fn plain_label(name: &str) -> (String, &'static str, f64) {
    let (_, unit, factor) = label(name);
    (in_words(name).0, unit, factor)
}

/// What the laminate and the machine make of the loads.
pub fn verdicts(delamination: Option<Delamination>, checks: &Checks) -> String {
    let mut text = String::new();
    if let Some(Delamination { critical_thrust_n, margin, depth_mm }) = delamination {
        let verdict = if is_over(1.0 / margin) { "may delaminate" } else { "holds" };
        let lines = [
            ("least_margin", margin),
            ("at_a_depth_of_mm", depth_mm),
            ("the_last_ply_bears_n", critical_thrust_n),
        ];
        text += &format!(
            "\nLaminate: it {verdict}\n{}",
            figures(lines.into_iter().map(|(name, value)| (name.into(), value)))
        );
    }
    if let Some(binding) = checks.binding_machine() {
        let words = |key: &str| key.replace('_', " ");
        let lines: Vec<Vec<String>> = checks
            .of_machine()
            .map(|check| vec![words(check.name()), format!("{:.0} %", 100.0 * check.utilisation)])
            .collect();
        let (verdict, binds) = match binding.verdict() {
            Verdict::Over => ("cannot", "binds"),
            Verdict::Unknown => ("may or may not", "is estimated to be nearest to its limit"),
            _ => ("can", "is nearest to its limit"),
        };
        text += &format!(
            "\nMachine: it {verdict} do this, and its {} {binds}\n{}",
            words(binding.name()),
            rows(&lines, &[1])
        );
    }
    text
}

fn temperature(temperature: &Temperature) -> String {
    let Temperature { max_c, radius_mm, solved_percent, handed_over, .. } = temperature;
    let values = [
        ("greatest_temperature_c", *max_c),
        ("at_a_radius_of_mm", radius_mm.filter(|&radius| radius > 0.0)),
        ("cutting_force_solved_percent", Some(solved_percent.round())),
    ];
    let (unit, factor) = shown::unit("mm");
    let part = |part: &Unsolved| {
        let [from, to] =
            [part.from_radius_mm, part.to_radius_mm].map(|radius| significant(factor * radius, 3));
        format!(
            "  The law hands over in `{}`, from radius {from} to {to} {unit}.\n",
            printable(&part.zone)
        )
    };
    format!(
        "\nTemperature: the chip's steady contact temperature in a dry cut, not the tool's\n{}{}",
        figures(values.into_iter().filter_map(|(name, value)| Some((name.into(), value?)))),
        handed_over.iter().map(part).collect::<String>()
    )
}

fn loads(outcome: &Outcome) -> String {
    let stats = [outcome.total.mean, outcome.total.min, outcome.total.max];
    let values = |name| stats.map(|outputs| outputs.get(name).unwrap_or_default());
    let varies = stats[0].names().iter().any(|name| values(name)[2] - values(name)[1] > 1e-3);
    let mut lines =
        Vec::from_iter(varies.then(|| ["", "mean", "min", "max"].map(String::from).to_vec()));
    for name in stats[0].names() {
        let (words, unit, factor) = label(name);
        let shown = aligned(
            &values(name).map(|value| if value.abs() < 1e-6 { 0.0 } else { factor * value })
                [..if varies { 3 } else { 1 }],
        );
        lines.push([words].into_iter().chain(shown).chain([unit.into()]).collect());
    }
    rows(&lines, if varies { &[1, 2, 3] } else { &[1] })
}

fn zones(outcome: &Outcome) -> String {
    let total: &Outputs = &outcome.total.mean;
    let mut lines: Vec<Vec<String>> = [String::new()]
        .into_iter()
        .chain(outcome.zones.iter().map(|(name, _)| name.clone()))
        .map(|name| vec![name])
        .collect();
    for (name, whole) in total.iter().take(2) {
        let values: Vec<f64> = outcome
            .zones
            .iter()
            .map(|(_, stats)| stats.mean.get(name).unwrap_or_default())
            .collect();
        let (words, unit, factor) = label(name);
        let cells = aligned(&values.iter().map(|value| factor * value).collect::<Vec<_>>());
        lines[0].extend([format!("{words} [{unit}]"), "share".into()]);
        for ((line, shown), value) in lines[1..].iter_mut().zip(cells).zip(&values) {
            line.extend([
                shown,
                if whole.abs() > 1e-6 {
                    format!("{:.0} %", 100.0 * value / whole + 0.0)
                } else {
                    String::new()
                },
            ]);
        }
    }
    rows(&lines, &[1, 2, 3, 4])
}

/// What was cut, and how far to trust the library's values for it.
fn material(work: &Work, mean: &Outputs, is_hole: bool) -> String {
    let hardness = work.hardness.map(|hardness| format!("{hardness:.0} HB"));
    let about: Vec<String> = [work.name.clone(), work.kind.clone()]
        .into_iter()
        .chain(hardness)
        .filter(|part| !part.is_empty())
        .collect();
    let text = format!("Material\n  {}\n", printable(&about.join(", ")));
    let Some(error) = &work.error else { return text };
    let [first, second] = match (is_hole, mean.get("feed_n")) {
        (true, _) => ["thrust_n", "torque_nm"],
        (_, Some(_)) => ["cutting_n", "feed_n"],
        _ => ["lateral_n", "torque_nm"],
    };
    let line = |name: &str| {
        let (value, percent, (words, unit, factor)) =
            (mean.get(name)?, error.of(name)?, label(name));
        let [low, high] =
            [-percent, percent].map(|off| significant(factor * value * (1.0 + off / 100.0), 2));
        Some(vec![words, format!("±{percent:.0} %"), format!("{low} to {high} {unit}")])
    };
    let lines: Vec<Vec<String>> = [first, second, "power_w"].into_iter().filter_map(line).collect();
    let spread = if is_hole {
        "\n  Makers' own formulas for thrust differ by up to three times."
    } else {
        ""
    };
    format!(
        "{text}\nExpected error, for a sharp tool\n{}  {}.{spread}\n  To narrow it, measure {} and {} at two feeds, and run\n  cutforce calibrate MODEL tests.csv --fit kc11,resultant_angle --out-material ours.yaml\n",
        rows(&lines, &[1]),
        printable(&error.basis),
        label(first).0,
        label(second).0,
    )
}

fn whole_hole(hole: &Hole) -> String {
    let sums = [
        ("time_s", hole.time_s),
        ("removed_volume_mm3", hole.removed_volume_mm3),
        ("spindle_work_j", hole.energy_j),
    ];
    let peaks = [
        ("thrust_n", "thrust_n"),
        ("torque_nm", "torque_nm"),
        ("power_w", "power_w"),
        ("lateral_n", "side_force_n"),
    ];
    let peaks = peaks
        .into_iter()
        .filter_map(|(name, said)| Some((format!("peak_{said}"), hole.max.get(name)?)));
    let mut text =
        figures(sums.into_iter().map(|(name, value)| (name.to_owned(), value)).chain(peaks));
    if let Some(last) = hole.profile.len().checked_sub(1) {
        let mut picks: Vec<usize> = (0..=10).map(|tenth| tenth * last / 10).collect();
        picks.dedup();
        let (unit, factor) = shown::unit("mm");
        let more = usize::from(factor < 1.0);
        let point = |&index: &usize| {
            vec![
                format!("{:.*}", 2 + more, factor * hole.profile[index].depth_mm),
                format!("{:.*}", 4 + more, factor * hole.profile[index].diameter_mm),
            ]
        };
        let lines: Vec<Vec<String>> =
            [vec![format!("depth [{unit}]"), format!("diameter [{unit}]")]]
                .into_iter()
                .chain(picks.iter().map(point))
                .collect();
        text += &format!("\nHole profile\n{}", rows(&lines, &[0, 1]));
    }
    text
}
