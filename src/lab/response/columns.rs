//! Which columns of a file are frequencies, and which pairs of them are responses.

use super::no_response;
use super::unit::words;
use crate::data::units;
use crate::io::error::Result;
use crate::lab::formats::names;
use crate::lab::formats::trace::Trace;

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

/// Whether `text` has one of these words, each of which may end in a star.
pub fn has(text: &str, names: &str) -> bool {
    let fits = |word: &String| {
        names.split(' ').any(|name| {
            name.strip_suffix('*').map_or(word == name, |start| word.starts_with(start))
        })
    };
    words(text).iter().any(fits)
}

/// By its name, or else by its unit: in `dB re 1 m/N`, `re` is no real part.
fn role(trace: &Trace) -> Role {
    let by = |text: &str| {
        let is_level = has(text, "db") && !has(text, "coh* koh* phas*");
        let named = NAMES.iter().find(|(_, names)| has(text, names)).map(|(role, _)| *role);
        is_level.then_some(Role::Size).or(named)
    };
    let by_unit = || {
        units::are_alike(trace.own_unit(), "°")
            .then_some(Role::Phase)
            .or_else(|| by(trace.own_unit()))
    };
    let is_angular = || {
        (has(trace.own_unit(), "rad") && has(trace.own_unit(), "s sec")).then_some(Role::Frequency)
    };
    by(units::split_name(&trace.name).0)
        .or_else(is_angular)
        .or_else(by_unit)
        .unwrap_or(Role::Unknown)
}

/// One response of a file.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    /// The real and the imaginary part, or the size and the phase.
    pub parts: [&'a Trace; 2],
    pub is_polar: bool,
    /// None if no column holds the frequencies.
    pub frequency: Option<&'a Trace>,
}

impl Pair<'_> {
    /// What it was read as, in words.
    pub fn reading(&self) -> String {
        let [first, second] = self.parts.map(|part| {
            if part.name.is_empty() { String::new() } else { format!(" (`{}`)", part.name) }
        });
        if self.is_polar {
            format!("size{first} and phase{second}")
        } else {
            format!("real{first} and imaginary part{second}")
        }
    }
}

/// All responses, in the file's order. There is at least one.
pub fn pairs(list: &[Trace]) -> Result<Vec<Pair<'_>>> {
    let is_frequency = |trace: &&Trace| role(trace) == Role::Frequency;
    let is_in_hertz = |trace: &Trace| {
        [trace.own_unit(), trace.axis.as_ref().map_or("", |axis| &axis.unit)]
            .iter()
            .any(|unit| has(unit, "hz khz"))
    };
    let is_time =
        |trace: &&Trace| (trace.is_time || names::is_time(&trace.name)) && !is_in_hertz(trace);
    if let Some(time) =
        list.iter().find(is_time).filter(|_| !list.iter().any(|trace| is_frequency(&trace)))
    {
        return Err(no_response(format!("`{}` runs over time", time.name)));
    }
    let mut sets: Vec<(&str, usize)> = Vec::new();
    for trace in list.iter().filter(|trace| !trace.values.is_empty()) {
        let set = (trace.group.as_str(), trace.values.len());
        sets.extend((!sets.contains(&set)).then_some(set));
    }
    let of_set = |(group, length): (&str, usize)| {
        let alike = || list.iter().filter(move |trace| trace.values.len() == length);
        let shared = alike().find(|trace| trace.group.is_empty() && is_frequency(trace));
        pairs_among(&alike().filter(|trace| trace.group == group).collect::<Vec<_>>(), shared)
    };
    // Short arrays beside a response, such as a list of its modes, are none.
    let longest = sets.iter().map(|set| set.1).max().unwrap_or(0);
    let pairs: Vec<Pair<'_>> =
        sets.into_iter().filter(|set| set.1 == longest || set.1 >= 50).flat_map(of_set).collect();
    if pairs.is_empty() {
        return Err(no_response("it lacks a real and an imaginary part, or a size and a phase"));
    }
    Ok(pairs)
}

/// The responses among traces of one group and length. `shared` serves them if they have no frequencies.
fn pairs_among<'a>(all: &[&'a Trace], shared: Option<&'a Trace>) -> Vec<Pair<'a>> {
    let with = |wanted: Role| -> Vec<&'a Trace> {
        all.iter().copied().filter(|trace| role(trace) == wanted).collect()
    };
    let (mut frequencies, mut unnamed) = (with(Role::Frequency), with(Role::Unknown));
    let is_monotonic = |trace: &&Trace| {
        (trace.values.is_sorted() || trace.values.iter().rev().is_sorted())
            && trace.values.first() != trace.values.last()
    };
    if frequencies.is_empty() {
        let has_named_parts = !with(Role::Real).is_empty() || !with(Role::Size).is_empty();
        let count = if has_named_parts { unnamed.len() } else { 1 };
        let places: Vec<usize> =
            (0..unnamed.len()).filter(|&at| is_monotonic(&unnamed[at])).take(count).collect();
        frequencies.extend(places.iter().enumerate().map(|(taken, at)| unnamed.remove(at - taken)));
    }
    let zipped = |first: Vec<&'a Trace>,
                  second: Vec<&'a Trace>,
                  is_polar: bool|
     -> Vec<([&'a Trace; 2], bool)> {
        first.into_iter().zip(second).map(|pair| (pair.into(), is_polar)).collect()
    };
    let by_shape = |&[first, second]: &[&'a Trace; 2]| {
        ([first, second], is_size_and_phase(&first.values, &second.values))
    };
    let readings = [
        zipped(with(Role::Real), with(Role::Imaginary), false),
        zipped(with(Role::Size), with(Role::Phase), true),
        zipped(unnamed.clone(), with(Role::Phase), true),
        unnamed.as_chunks().0.iter().map(by_shape).collect(),
    ];
    let found = readings.into_iter().find(|pairs| !pairs.is_empty()).unwrap_or_default();
    let has_own = frequencies.len() == found.len();
    let pair = |(index, (parts, is_polar))| Pair {
        parts,
        is_polar,
        frequency: frequencies.get(if has_own { index } else { 0 }).copied().or(shared),
    };
    found.into_iter().enumerate().map(pair).collect()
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
