//! A recording, corrected and summed up over its window.

use std::ops::Range;

use serde_json::{Value, json};

use super::signal::{self, Tone};
use super::window::{self, Phases};
use super::{Channel, Recording};
use crate::data::number::short;
use crate::data::statistics::{deviation, mean};
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result, Warning};

#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// The start and the end of the window; by default, those of the steady cut.
    pub window: [Option<f64>; 2],
    /// Leaves offset and drift in.
    pub raw: bool,
    /// In Hz.
    pub low_pass: Option<f64>,
}

/// One channel over the window.
pub struct Summary {
    pub mean: f64,
    pub min: f64,
    pub max: f64,
    pub deviation: f64,
    /// The zero that was taken off, at the start and at the end of the recording.
    pub zero: [f64; 2],
    pub tones: Vec<Tone>,
}

pub struct Measurement {
    pub recording: Recording,
    pub summaries: Vec<Summary>,
    pub window: Range<usize>,
    pub idle: Vec<Range<usize>>,
    /// What was done, in words.
    pub notes: Vec<String>,
}

impl Measurement {
    pub fn new(mut recording: Recording, settings: &Settings) -> Result<Self> {
        let phases = window::find(&recording);
        let window = choose_window(&recording, phases.as_ref(), settings)?;
        let idle = phases.as_ref().map(|phases| phases.idle.clone()).unwrap_or_default();
        let notes = notes(&recording, phases.as_ref(), settings, &window);
        if let Some(Phases { cuts: cuts @ 2.., .. }) =
            phases.filter(|_| settings.window == [None; 2])
        {
            recording.warnings.push(Warning::new(
                format!("the recording has {cuts} cuts, of which only the longest is used"),
                "choose another with `--from` and `--to`",
            ));
        }
        if settings.low_pass.is_some() && !recording.has_time {
            return Err(Error::input("a filter needs the time, which this file does not tell")
                .cure("give the sampling rate with `--rate`"));
        }
        let (rate, Recording { channels, time, has_time, .. }) = (recording.rate(), &mut recording);
        let mut summaries = Vec::new();
        for Channel { values, .. } in channels {
            let zero = remove_zero(values, time, if settings.raw { &[] } else { &idle });
            settings.low_pass.map_or(Ok(()), |cutoff| signal::low_pass(values, rate, cutoff))?;
            let values = &values[window.clone()];
            summaries.push(Summary {
                mean: mean(values),
                min: values.iter().copied().fold(f64::MAX, f64::min),
                max: values.iter().copied().fold(f64::MIN, f64::max),
                deviation: if values.len() > 1 { deviation(values) } else { 0.0 },
                zero,
                tones: if *has_time { signal::tones(values, rate) } else { Vec::new() },
            });
        }
        Ok(Self { recording, summaries, window, idle, notes })
    }

    pub fn times(&self, samples: &Range<usize>) -> Range<f64> {
        self.recording.time[samples.start]..self.recording.time[samples.end - 1]
    }

    pub fn to_json(&self) -> Value {
        let recording = &self.recording;
        let stretch = |samples: &Range<usize>| json!({"from": self.times(samples).start, "to": self.times(samples).end, "unit": recording.time_unit(), "samples": samples.len()});
        let channel = |(channel, summary): (&Channel, &Summary)| {
            let Summary { mean, min, max, deviation, zero, tones } = summary;
            (
                channel.name.clone(),
                json!({"mean": mean, "min": min, "max": max, "std": deviation, "unit": channel.unit, "zero": zero, "frequencies": tones}),
            )
        };
        json!({
            "format": 1,
            "samples": recording.time.len(),
            "rate_hz": recording.has_time.then(|| recording.rate()),
            "window": stretch(&self.window),
            "idle": self.idle.iter().map(stretch).collect::<Value>(),
            "channels": recording.channels.iter().zip(&self.summaries).map(channel).collect::<Value>(),
            "notes": self.notes,
            "warnings": recording.warnings.iter().map(Warning::brief).collect::<Value>(),
        })
    }

    /// The corrected samples.
    pub fn into_table(self) -> Table {
        let Recording { channels, time, has_time, .. } = self.recording;
        let mut table = Table::from_iter([(
            if has_time { "time_s" } else { "sample" },
            Column::Numbers(time.into()),
        )]);
        for Channel { name, unit, values } in channels {
            table.set(&name, Column::Numbers(values.into()));
            table.units.insert(name, unit);
        }
        table
    }
}

fn choose_window(
    recording: &Recording,
    phases: Option<&Phases>,
    settings: &Settings,
) -> Result<Range<usize>> {
    let (time, [from, to]) = (&recording.time, settings.window);
    let own = phases
        .filter(|_| from.is_none() && to.is_none())
        .map_or(0..time.len(), |phases| phases.steady.clone());
    let slack = 1e-3 / recording.rate();
    let window = from.map_or(own.start, |from| time.partition_point(|&t| t < from - slack))
        ..to.map_or(own.end, |to| time.partition_point(|&t| t <= to + slack));
    if window.is_empty() || [from, to].into_iter().flatten().any(f64::is_nan) {
        let span = format!(
            "{} to {} {}",
            short(time[0]),
            short(time[time.len() - 1]),
            recording.time_unit()
        );
        return Err(Error::input("the window holds no samples")
            .cure(format!("choose one within the recording's {span}")));
    }
    Ok(window)
}

/// Takes off the straight line through the idle parts' means, and gives its values at both ends.
fn remove_zero(values: &mut [f64], time: &[f64], idle: &[Range<usize>]) -> [f64; 2] {
    let center = |part: &Range<usize>| (mean(&time[part.clone()]), mean(&values[part.clone()]));
    let Some(((t0, first), (t1, last))) = idle.first().map(center).zip(idle.last().map(center))
    else {
        return [0.0; 2];
    };
    let zero = |t: f64| if t1 > t0 { first + (last - first) * (t - t0) / (t1 - t0) } else { first };
    values.iter_mut().zip(time).for_each(|(value, &t)| *value -= zero(t));
    [zero(time[0]), zero(time[time.len() - 1])]
}

fn notes(
    recording: &Recording,
    phases: Option<&Phases>,
    settings: &Settings,
    window: &Range<usize>,
) -> Vec<String> {
    let (time, unit) = (&recording.time, recording.time_unit());
    let span = |part: &Range<usize>| {
        format!("{} to {} {unit}", short(time[part.start]), short(time[part.end - 1]))
    };
    let mut notes = vec![match recording.has_time {
        true => format!(
            "{} samples at {} Hz, from {}.",
            time.len(),
            short(recording.rate()),
            span(&(0..time.len()))
        ),
        false => format!(
            "{} samples. The file does not tell the time, so samples are counted; `--rate` gives \
             it.",
            time.len()
        ),
    }];
    notes.push(match phases.map(|phases| &phases.idle[..]) {
        _ if settings.raw => "Offset and drift are left in, as asked.".into(),
        Some([before, after]) => format!(
            "Offset and drift are removed, by the idle parts from {} and from {}.",
            span(before),
            span(after)
        ),
        Some([only]) => format!(
            "The offset is removed, by the idle part from {}. Drift is not: that takes an idle \
             part at each end.",
            span(only)
        ),
        _ => "No idle part was found, so nothing is corrected.".into(),
    });
    notes.extend(
        settings
            .low_pass
            .map(|cutoff| format!("All channels are low-pass filtered at {} Hz.", short(cutoff))),
    );
    notes.push(match phases {
        _ if settings.window != [None; 2] => format!("The window is {}, as asked.", span(window)),
        Some(phases) => format!(
            "The window is the steady cut of {}, from {}.",
            recording.channels[phases.channel].name,
            span(window)
        ),
        None => "The window is the whole recording.".into(),
    });
    notes
}
