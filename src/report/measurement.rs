//! A measured recording, as text and as a plot.

use super::plot::{Figure, Panel, Series, Style};
use super::text;
use crate::data::number::{aligned, significant};
use crate::data::shown;
use crate::lab::recording::Channel;
use crate::lab::recording::measurement::Measurement;

const MOST_PANELS: usize = 12;

pub fn summary(measurement: &Measurement) -> String {
    let mut rows = vec![
        ["", "mean", "std", "min", "max", "", "zero taken off", "strongest frequencies [Hz]"]
            .map(String::from)
            .to_vec(),
    ];
    for (channel, summary) in measurement.recording.channels.iter().zip(&measurement.summaries) {
        let (unit, factor) = shown::unit(&channel.unit);
        let zero = match summary.zero.map(|zero| significant(factor * zero, 3)) {
            [start, end] if start != end => format!("{start} to {end}"),
            [offset, _] => {
                if offset == "0" {
                    String::new()
                } else {
                    offset
                }
            }
        };
        let tones: Vec<String> =
            summary.tones.iter().map(|tone| significant(tone.frequency_hz, 4)).collect();
        let mut numbers = aligned(
            &[summary.mean, summary.deviation, summary.min, summary.max].map(|x| factor * x),
        );
        numbers[0] = significant(factor * summary.mean, 5);
        rows.push(
            [channel.name.clone()]
                .into_iter()
                .chain(numbers)
                .chain([unit.into(), zero, tones.join(", ")])
                .collect(),
        );
    }
    format!("{}\n\n{}", measurement.notes.join("\n"), text::rows(&rows, &[1, 2, 3, 4]))
}

/// Each channel of each test, with the window in green and the idle parts in grey.
pub fn figure(tests: &[Measurement]) -> Figure {
    let has_idle = tests.iter().any(|test| !test.idle.is_empty());
    let title = if has_idle { "Window (green) and idle parts (grey)" } else { "Window (green)" };
    Figure {
        title: title.into(),
        panels: tests.iter().flat_map(panels).take(MOST_PANELS).collect(),
    }
}

fn panels(measurement: &Measurement) -> Vec<Panel> {
    let marked: Vec<_> = measurement
        .idle
        .iter()
        .map(|part| (measurement.times(part), "#999999"))
        .chain([(measurement.times(&measurement.window), "#009e73")])
        .collect();
    let panel = |channel: &Channel| Panel {
        x_label: if measurement.recording.has_time { "time [s]" } else { "sample" }.into(),
        y_label: if channel.unit.is_empty() {
            channel.name.clone()
        } else {
            format!("{} [{}]", channel.name, channel.unit)
        },
        series: vec![Series::new(
            "",
            Style::Line,
            measurement.recording.time.iter().copied().zip(channel.values.iter().copied()),
        )],
        marked: marked.clone(),
        ..Panel::default()
    };
    measurement.recording.channels.iter().take(MOST_PANELS).map(panel).collect()
}
