//! A recording, corrected and summed up over its window.

use std::ops::Range;

use serde_json::{Value, json};

use super::checks::{self, Zero};
pub use super::settings::Settings;
use super::signal::{self, Tone};
use super::window::{self, Course, Phases, glitches};
use super::{Channel, Recording, notes};
use crate::data::number::{short, significant};
use crate::data::statistics::{deviation, mean};
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result, Warning, unknown};
use crate::lab::formats::names::Nature;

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

/// One test of a recording, as `measure` has treated it.
pub struct Measurement {
    pub(crate) recording: Recording,
    pub(crate) summaries: Vec<Summary>,
    pub(crate) window: Range<usize>,
    pub(crate) idle: Vec<Range<usize>>,
    /// What was done, in words.
    pub(crate) notes: Vec<String>,
}

impl Measurement {
    /// Each channel's name and its unit, which is empty if the file tells none.
    pub fn channels(&self) -> impl Iterator<Item = (&str, &str)> {
        self.recording.channels.iter().map(|channel| (channel.name.as_str(), channel.unit.as_str()))
    }

    /// Of a channel over the window, in its own unit.
    pub fn mean(&self, channel: &str) -> Result<f64> {
        let place = self.recording.channels.iter().position(|own| own.answers_to(channel));
        Ok(self.summaries[place
            .ok_or_else(|| unknown("channel", channel, self.channels().map(|(name, _)| name)))?]
        .mean)
    }

    /// The start and the end of the steady cut: in seconds, or in samples if the file tells no time.
    pub fn window(&self) -> Range<f64> {
        self.times(&self.window)
    }

    /// Every reason to doubt it.
    pub fn warnings(&self) -> &[Warning] {
        &self.recording.warnings
    }

    /// The channels in `loads` are known to be some, whatever their names.
    pub(crate) fn new(
        mut recording: Recording,
        settings: &Settings,
        loads: &[&str],
    ) -> Result<Self> {
        for channel in recording
            .channels
            .iter_mut()
            .filter(|channel| loads.iter().any(|name| channel.answers_to(name)))
        {
            channel.nature = Nature::Load;
        }
        let whole = 0..recording.time.len();
        for guide in window::guides(&recording) {
            mend_glitches(&mut recording, guide, whole.clone(), 0.0, settings);
        }
        let course = window::find(&recording);
        let (window, periods) = whole_periods(
            &recording,
            &course,
            choose_window(&recording, course.phases.as_ref(), settings)?,
            settings,
        );
        let idle = course.phases.as_ref().map(|phases| phases.idle.clone()).unwrap_or_default();
        for (&guide, part) in
            course.guides.iter().flat_map(|guide| idle.iter().map(move |part| (guide, part)))
        {
            let values = &recording.channels[guide].values;
            let level = mean(&values[window.clone()]) - mean(&values[part.clone()]);
            mend_glitches(&mut recording, guide, part.clone(), 0.003 * level.abs(), settings);
        }
        let mut notes = notes::notes(&recording, course.phases.as_ref(), settings, &window);
        notes.extend(periods);
        let clipped = course
            .guides
            .iter()
            .filter_map(|&guide| checks::clipping(&recording.channels[guide], &window));
        let mut warnings: Vec<Warning> =
            clipped.chain(notes::warnings(&recording, &course, settings)).collect();
        if let Some(phases) = course.phases.as_ref().filter(|_| !settings.raw) {
            let guide = &recording.channels[phases.channel];
            warnings.extend(idle.iter().find_map(|part| checks::reset(guide, part, &window)));
        }
        if settings.low_pass.is_some() && !recording.has_time {
            return Err(Error::input("a filter needs the time, which this file does not tell")
                .cure("give the sampling rate with `--rate`"));
        }
        let (rate, Recording { channels, time, has_time, .. }) = (recording.rate, &mut recording);
        let mut summaries = Vec::new();
        for Channel { values, nature, .. } in channels {
            let zero = remove_zero(
                values,
                time,
                if settings.raw || *nature == Nature::Other { &[] } else { &idle },
            );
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
        if settings.window == [None; 2] {
            let zero = Zero { idle: &idle, is_taken_off: !settings.raw };
            let mut unsteady = main_loads(&recording, &course, &window)
                .filter_map(|channel| checks::steadiness(channel, &window, course.period, &zero));
            warnings.extend(unsteady.next());
        }
        let taken_off = recording
            .channels
            .iter()
            .zip(&summaries)
            .filter(|(_, summary)| summary.zero != [0.0; 2]);
        let zeros: Vec<String> = taken_off
            .take(12)
            .map(|(channel, summary)| {
                format!("{} {} {}", channel.name, significant(mean(&summary.zero), 3), channel.unit)
                    .trim_end()
                    .to_owned()
            })
            .collect();
        notes.extend(
            (!zeros.is_empty())
                .then(|| format!("The zeros taken off are about: {}.", zeros.join(", "))),
        );
        recording.warnings.extend(warnings);
        if !recording.test.is_empty() {
            notes.insert(0, format!("The test `{}`:", recording.test));
            let about = format!("the test `{}`", recording.test);
            recording.warnings =
                recording.warnings.into_iter().map(|warning| warning.about(&about)).collect();
        }
        Ok(Self { recording, summaries, window, idle, notes })
    }

    pub(crate) fn times(&self, samples: &Range<usize>) -> Range<f64> {
        self.recording.time[samples.start]..self.recording.time[samples.end - 1]
    }

    pub(crate) fn to_json(&self) -> Value {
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
            "rate_hz": recording.has_time.then_some(recording.rate),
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
        for Channel { name, unit, values, .. } in channels {
            table.set(&name, Column::Numbers(values.into()));
            table.units.insert(name, unit);
        }
        table
    }
}

/// The JSON of a file's tests: that of the first, with the channels, notes and warnings of all.
pub fn to_json(tests: &[Measurement]) -> Value {
    let each: Vec<Value> = tests.iter().map(Measurement::to_json).collect();
    let mut all = each[0].clone();
    if tests.len() > 1 {
        let entries = each.iter().flat_map(|own| own["channels"].as_object()).flatten();
        all["channels"] = entries.map(|(name, channel)| (name.clone(), channel.clone())).collect();
        for key in ["notes", "warnings"] {
            all[key] = each.iter().flat_map(|own| own[key].as_array()).flatten().cloned().collect();
        }
        let timing = |own: &Value| {
            ["samples", "rate_hz", "window", "idle"]
                .into_iter()
                .map(|key| (key, own[key].clone()))
                .collect::<Value>()
        };
        all["tests"] = tests
            .iter()
            .zip(&each)
            .map(|(test, own)| (&test.recording.test, timing(own)))
            .collect();
    }
    all
}

/// Mends the corrupt samples in a `part` of a channel, with a warning, if they move its mean by more than `harmless`.
fn mend_glitches(
    recording: &mut Recording,
    channel: usize,
    part: Range<usize>,
    harmless: f64,
    settings: &Settings,
) {
    let Channel { name, values, .. } = &recording.channels[channel];
    let (corrupt, level) = (glitches::find(values, part.clone()), mean(&values[part.clone()]));
    let shift = corrupt.iter().map(|&at| values[at] - level).sum::<f64>() / part.len() as f64;
    let Some(&first) =
        corrupt.first().filter(|_| shift.abs() >= harmless && !(settings.raw && harmless > 0.0))
    else {
        return;
    };
    let found = format!(
        "`{name}` has {} samples far beyond all others, the first of {} at {} {}",
        corrupt.len(),
        significant(values[first], 4),
        short(recording.time[first]),
        recording.time_unit()
    );
    if settings.raw {
        return recording.warnings.push(Warning::new(
            "corrupt_samples",
            found,
            "if they are corrupt, leave out `--no-drift`, or keep them out of the window",
        ));
    }
    glitches::mend(&mut recording.channels[channel].values, &corrupt);
    recording.warnings.push(Warning::new(
        "corrupt_samples",
        format!("{found}; they are taken as corrupt, and replaced by their neighbours"),
        "if they are real, give `--no-drift`",
    ));
}

/// The loads whose means are great enough for a share of them to matter.
fn main_loads<'a>(
    recording: &'a Recording,
    course: &Course,
    window: &Range<usize>,
) -> impl Iterator<Item = &'a Channel> {
    let sized: Vec<(&Channel, f64)> = course
        .guides
        .iter()
        .take(16)
        .map(|&guide| &recording.channels[guide])
        .map(|channel| (channel, mean(&channel.values[window.clone()]).abs()))
        .collect();
    let shown = course.phases.as_ref().map(|phases| &recording.channels[phases.channel]);
    let lead = shown.or(sized.first().map(|(channel, _)| *channel));
    let is_main = |(channel, size): &&(&Channel, f64)| match channel.nature {
        Nature::Load => {
            sized
                .iter()
                .all(|(other, greater)| other.unit != channel.unit || *size >= 0.5 * greater)
                && lead.is_some_and(|lead| lead.unit == channel.unit)
        }
        _ => lead.is_some_and(|lead| std::ptr::eq(lead, *channel)),
    };
    sized.iter().filter(is_main).map(|(channel, _)| *channel).collect::<Vec<_>>().into_iter()
}

/// Cuts a window that was not asked for to whole periods of the teeth, where the rest would move a mean.
fn whole_periods(
    recording: &Recording,
    course: &Course,
    window: Range<usize>,
    settings: &Settings,
) -> (Range<usize>, Option<String>) {
    let Some(period) = course
        .period
        .filter(|&period| settings.window == [None; 2] && window.len() as f64 >= period)
    else {
        return (window, None);
    };
    let count = ((window.len() as f64 + 0.5) / period).floor();
    let length = ((count * period).round() as usize).min(window.len());
    let start = window.start + (window.len() - length) / 2;
    let is_moved = |channel: &Channel| {
        let (all, whole) =
            (mean(&channel.values[window.clone()]), mean(&channel.values[start..start + length]));
        (all - whole).abs() > 3e-3 * whole.abs()
    };
    if !main_loads(recording, course, &window).any(is_moved) {
        return (window, None);
    }
    (
        start..start + length,
        Some(format!(
            "It is cut to {count} whole periods of {} {}.",
            significant(period / recording.rate, 4),
            recording.time_unit()
        )),
    )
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
    let slack = 1e-3 / recording.rate;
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
