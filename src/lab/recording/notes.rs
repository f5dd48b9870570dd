//! What was done to a recording, in words.

use std::ops::Range;

use super::Recording;
use super::settings::Settings;
use super::window::{Course, Phases};
use crate::data::number::{short, significant};
use crate::data::statistics::mean;
use crate::io::error::Warning;

pub fn notes(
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
            short(recording.rate),
            span(&(0..time.len()))
        ),
        false => format!(
            "{} samples. The file does not tell the time, so samples are counted; `--rate` gives \
             it.",
            time.len()
        ),
    }];
    notes.extend(recording.notes.iter().cloned());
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

/// What may have misled the choice of the window and the zero.
pub fn warnings(recording: &Recording, course: &Course, settings: &Settings) -> Vec<Warning> {
    let (mut warnings, is_asked) = (Vec::new(), settings.window != [None; 2]);
    if is_asked && !recording.has_time {
        warnings.push(Warning::new(
            "no_time",
            "the file does not tell the time, so the window is counted in samples",
            "give the sampling rate with `--rate`; `--rate 1` keeps it in samples",
        ));
    }
    if course.guides.is_empty() && !is_asked {
        warnings.push(Warning::new(
            "no_load",
            "no channel seems to be a force or a torque, so the window is the whole recording",
            "choose one with `--from` and `--to`",
        ));
    }
    let Some(phases) = &course.phases else { return warnings };
    let name = |channel: usize| &recording.channels[channel].name;
    if phases.cuts > 1 && !is_asked {
        warnings.push(Warning::new(
            "several_cuts",
            format!("the recording has {} cuts, of which only the longest is used", phases.cuts),
            "choose another with `--from` and `--to`",
        ));
    }
    if let Some(rival) = course.rival {
        warnings.push(Warning::new("no_known_load", format!("no channel is known to be a load, and `{}` and `{}` show different cuts; the first is followed", name(phases.channel), name(rival)), "give the columns names or units"));
    }
    if let Some(stranger) = course.stranger.filter(|_| !is_asked) {
        warnings.push(Warning::new("several_tests", 
            format!("`{}` cuts at another time than `{}`, so its mean over this window is not that of its cut", name(stranger), name(phases.channel)),
            "if they are separate tests, measure each with the other left out by `--ignore`",
        ));
    }
    if !phases.is_sure && !settings.raw {
        let level = mean(&recording.channels[phases.channel].values[phases.idle[0].clone()]);
        let message = format!(
            "a level of {} in `{}` is taken off as its zero, but is neither small nor quiet",
            significant(level, 3),
            name(phases.channel)
        );
        warnings.push(Warning::new(
            "doubtful_zero",
            message,
            "if the tool was cutting there, give `--no-drift`",
        ));
    }
    warnings
}
