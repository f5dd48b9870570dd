//! Which columns of a file are the frequency, and which two give the response.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::unit::{Unit, words};
use super::{FEWEST_POINTS, Point, no_response};
use crate::io::error::{Error, Result};
use crate::lab::recording::{Trace, Traces, is_time};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Frequency,
    Real,
    Imaginary,
    Size,
    Phase,
    /// Such as the coherence.
    Other,
    Unknown,
}

/// The first words that tell a role. A star stands for any ending.
const NAMES: [(Role, &str); 6] = [
    (Role::Other, "coh* koh*"),
    (Role::Real, "re real* réel*"),
    (Role::Imaginary, "im imag*"),
    (Role::Phase, "phas* angle arg winkel deg degrees °"),
    (Role::Size, "mag* amp* abs* mod* betrag size gain db"),
    (Role::Frequency, "f freq* fréq* frec* hz khz omega w"),
];

fn title(trace: &Trace) -> String {
    format!("{} {}", trace.name, trace.unit)
}

fn has(trace: &Trace, names: &str) -> bool {
    let fits = |word: &String| {
        names.split(' ').any(|name| {
            name.strip_suffix('*').map_or(word == name, |start| word.starts_with(start))
        })
    };
    words(&title(trace)).iter().any(fits)
}

fn role(trace: &Trace) -> Role {
    NAMES.iter().find(|(_, names)| has(trace, names)).map_or(Role::Unknown, |(role, _)| *role)
}

fn refuse_unit(trace: &Trace) -> Result<()> {
    let is_stiffness =
        ["n/m", "n/mm", "n/µm", "n/um", "lbf/in"].contains(&trace.unit.to_lowercase().as_str());
    match is_stiffness {
        true => Err(no_response(format!("`{}` is force over motion", title(trace)))),
        false => Ok(()),
    }
}

/// The points by rising frequency, and their unit if the file states one.
pub fn points(traces: &mut Traces) -> Result<(Vec<Point>, Option<Unit>)> {
    let length = traces.longest();
    let all: Vec<&Trace> =
        traces.list.iter().filter(|trace| trace.values.len() == length).collect();
    let is_monotonic =
        |trace: &&Trace| trace.values.is_sorted() || trace.values.iter().rev().is_sorted();
    let with = |wanted: Role| all.iter().copied().filter(move |trace| role(trace) == wanted);
    if let Some(time) = all
        .iter()
        .find(|trace| trace.is_time || trace.clock.is_some() || is_time(&trace.name))
        .filter(|_| with(Role::Frequency).count() == 0)
    {
        return Err(no_response(format!("`{}` runs over time", time.name)));
    }
    let frequency = with(Role::Frequency).next().or_else(|| with(Role::Unknown).find(is_monotonic));
    let frequency = frequency
        .ok_or_else(|| no_response("it has no column of rising frequencies, as bare numbers"))?;
    let unnamed: Vec<&Trace> =
        with(Role::Unknown).filter(|trace| !std::ptr::eq(*trace, frequency)).collect();
    let pair = |first: Role, second: Role| with(first).next().zip(with(second).next());
    let (first, second, is_polar) = match (
        pair(Role::Real, Role::Imaginary),
        pair(Role::Size, Role::Phase),
        with(Role::Phase).next(),
        &unnamed[..],
    ) {
        (Some((real, imaginary)), ..) => (real, imaginary, false),
        (_, Some((size, phase)), ..) | (_, _, Some(phase), &[size, ..]) => (size, phase, true),
        (.., &[first, second, ..]) => {
            (first, second, is_size_and_phase(&first.values, &second.values))
        }
        _ => {
            return Err(no_response(
                "it lacks a real and an imaginary part, or a size and a phase",
            ));
        }
    };
    refuse_unit(first)?;
    let hertz = match () {
        () if has(frequency, "khz") => 1e3,
        () if has(frequency, "rad omega") && !has(frequency, "hz") => 1.0 / TAU,
        () if has(frequency, "rpm cpm") => 1.0 / 60.0,
        () => 1.0,
    };
    let in_degrees = has(second, "deg* ° grad")
        || (!has(second, "rad*") && second.values.iter().any(|x| x.abs() > TAU + 0.1));
    let in_decibels = has(first, "db");
    let value = |a: f64, b: f64| match is_polar {
        true => Complex::from_polar(
            if in_decibels { 10_f64.powf(a / 20.0) } else { a },
            if in_degrees { b.to_radians() } else { b },
        ),
        false => Complex::new(a, b),
    };
    let points = (0..length)
        .map(|row| (hertz * frequency.values[row], value(first.values[row], second.values[row])));
    let mut points: Vec<Point> = points
        .filter(|(frequency, value)| (1e-6..1e9).contains(frequency) && value.is_finite())
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by(|next, kept| next.0 == kept.0);
    if points.len() < FEWEST_POINTS {
        return Err(Error::input(format!(
            "a response of {} frequencies is too short to fit",
            points.len()
        ))
        .cure(format!("give at least {FEWEST_POINTS}")));
    }
    let named = |trace: &Trace| {
        if trace.name.is_empty() { String::new() } else { format!(" (`{}`)", trace.name) }
    };
    let parts = match is_polar {
        true => format!(
            "size{} and phase{} in {}",
            named(first),
            named(second),
            if in_degrees { "degrees" } else { "radians" }
        ),
        false => format!("real{} and imaginary part{}", named(first), named(second)),
    };
    let unit = Unit::within(&title(first));
    let more = with(role(first)).count() > 1 && role(first) != Role::Unknown || unnamed.len() > 3;
    let note = format!(
        "Read as frequency, {parts}{}.",
        if more { "; further responses are left out" } else { "" }
    );
    traces.notes.push(note);
    Ok((points, unit))
}

/// A size is never below 0. Nor is the real part of a mobility, but its imaginary part is about
/// half as great, and is small wherever the real part is.
fn is_size_and_phase(first: &[f64], second: &[f64]) -> bool {
    let [peak, span] =
        [first, second].map(|values| values.iter().fold(0.0, |most, x| x.abs().max(most)));
    let is_like_mobility = span < peak
        && first.iter().zip(second).all(|(real, imaginary)| {
            imaginary * imaginary <= 4.0 * real * peak + 0.01 * peak * peak
        });
    first.iter().all(|&size| size >= 0.0)
        && (1.0..=720.0).contains(&span)
        && !(is_like_mobility && span > 0.3 * peak)
}
