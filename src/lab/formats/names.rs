//! What a channel measures, as far as its name and unit tell.

use crate::data::units;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    /// A force or a torque.
    Load,
    /// Volts, or no name: it may be a load.
    Unknown,
    /// A speed, a position, a temperature: it has no say in the window, and no zero to take off.
    Other,
}

const TIMES: [&str; 24] = [
    "time",
    "timestamp",
    "elapsed",
    "datetime",
    "seconds",
    "zeit",
    "zeitstempel",
    "uhrzeit",
    "temps",
    "tiempo",
    "tempo",
    "czas",
    "čas",
    "tijd",
    "tid",
    "aika",
    "idő",
    "zaman",
    "время",
    "час",
    "时间",
    "時間",
    "시간",
    "時刻",
];
const LOADS: [&str; 29] = [
    "force",
    "thrust",
    "torque",
    "moment",
    "load",
    "kraft",
    "drehmoment",
    "couple",
    "fuerza",
    "forza",
    "força",
    "coppia",
    "siła",
    "síla",
    "сила",
    "момент",
    "力",
    "扭矩",
    "トルク",
    "荷重",
    "fx",
    "fy",
    "fz",
    "mx",
    "my",
    "mz",
    "tx",
    "ty",
    "tz",
];
const OTHERS: [&str; 31] = [
    "speed",
    "rpm",
    "spindle",
    "drehzahl",
    "velocity",
    "position",
    "pos",
    "weg",
    "depth",
    "distance",
    "displacement",
    "angle",
    "encoder",
    "temp",
    "temperatur",
    "feed",
    "feedrate",
    "vorschub",
    "accel",
    "acc",
    "vibration",
    "current",
    "power",
    "pressure",
    "trigger",
    "status",
    "tacho",
    "sound",
    "скорость",
    "转速",
    "温度",
];
/// Units of what is no load, besides those that can be converted.
const OTHER_UNITS: [&str; 12] =
    ["g", "a", "ma", "°c", "°f", "k", "m/s^2", "m/s²", "m/s2", "bar", "%", "db"];
/// Units of a signal that may stand for anything.
const SIGNALS: [&str; 6] = ["v", "mv", "volt", "volts", "pc", "mv/v"];
/// Units of a converter's raw numbers.
const COUNTS: [&str; 9] = ["counts", "count", "cts", "lsb", "digits", "bits", "raw", "adc", "a.u."];
/// Last words of the names of counters and states. A load's unit shows that a channel is none.
const STATES: [&str; 21] = [
    "sequence", "seq", "counter", "status", "state", "step", "stage", "phase", "code", "flag",
    "flags", "mode", "alarm", "cycle", "index", "id", "marker", "event", "enable", "状态", "序号",
];
/// Last words of the names of what has a load's unit, but is not measured.
const SET_POINTS: [&str; 5] = ["limit", "setpoint", "target", "soll", "error"];

/// A unit without the brackets around it.
pub fn bare(unit: &str) -> &str {
    let within = |[open, close]: [char; 2]| {
        unit.strip_prefix(open)?
            .strip_suffix(close)
            .filter(|inner| inner.find(close) >= inner.find(open))
    };
    within(['[', ']']).or(within(['(', ')'])).unwrap_or(unit)
}

/// A title's name and unit. Round brackets may hold a remark, which stays in the name.
pub fn split(title: &str) -> (&str, Option<&str>) {
    match units::split_header(title) {
        (name, Some(unit)) if is_unit(unit) || title.trim_end().ends_with(']') => {
            (name, Some(unit))
        }
        _ => (title, None),
    }
}

/// Whether `name` is `title`, with or without its unit and in any letter case.
pub fn is_called(title: &str, name: &str) -> bool {
    [title, units::split_name(title).0]
        .iter()
        .any(|own| own.to_lowercase() == name.trim().to_lowercase())
}

pub fn is_counts(unit: &str) -> bool {
    COUNTS.contains(&unit.to_lowercase().as_str())
}

/// Whether a load in this unit needs a gain, which only the user can know.
pub fn is_signal(unit: &str) -> bool {
    is_counts(unit) || SIGNALS.contains(&unit.to_lowercase().as_str())
}

pub fn is_load_unit(unit: &str) -> bool {
    units::are_alike(unit, "N") || units::are_alike(unit, "N·m")
}

/// Whether a load of this name is a torque.
pub fn is_torque(name: &str) -> bool {
    let torques = [
        "torque",
        "moment",
        "couple",
        "coppia",
        "момент",
        "扭矩",
        "トルク",
        "mx",
        "my",
        "mz",
        "tx",
        "ty",
        "tz",
        "mc",
        "md",
    ];
    has_any(&words(name), &torques)
}

fn words(name: &str) -> Vec<String> {
    name.to_lowercase()
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// A long word may be part of a compound, as in `Schnittkraft`.
fn has_any(words: &[String], known: &[&str]) -> bool {
    known.iter().any(|known| {
        words.iter().any(|word| {
            word == known || (known.len() > 4 || !known.is_ascii()) && word.contains(known)
        })
    })
}

pub fn is_unit(text: &str) -> bool {
    let lower = text.to_lowercase();
    units::is_known(text) || OTHER_UNITS.contains(&lower.as_str()) || is_signal(text)
}

pub fn is_time(name: &str) -> bool {
    let words = words(units::split_name(name).0);
    let is_word = |word: &String| {
        TIMES.contains(&word.as_str())
            || ["zeit", "time", "时间", "時間"].iter().any(|end| word.ends_with(end))
    };
    let is_short =
        matches!(words.concat().as_str(), "t" | "xvalue" | "xaxis" | "second" | "sec" | "millis")
            && !name.contains(|c: char| c.is_ascii_digit());
    is_short || (words.iter().any(is_word) && !has_any(&words, &LOADS))
}

/// Whether it names a column that only counts rows.
pub fn is_counter(name: &str) -> bool {
    let words = words(name);
    let counts = |word: &String| {
        [
            "sample", "samples", "index", "idx", "no", "nr", "row", "count", "counter", "scan",
            "sequence", "number", "unnamed",
        ]
        .contains(&word.as_str())
    };
    name.trim() == "#" || (!words.is_empty() && words.iter().all(counts))
}

pub fn nature(name: &str, unit: &str) -> Nature {
    let words = words(units::split_name(name).0);
    let is_symbol = |word: &String| {
        ["f", "fc", "ff", "fp", "ft", "fr", "fa", "fn", "mc", "md"].contains(&word.as_str())
    };
    let ends_in = |known: &[&str]| words.last().is_some_and(|last| known.contains(&last.as_str()));
    let is_named_load = has_any(&words, &LOADS) || words.iter().any(is_symbol);
    // A drive tells its load as a current or a share of its rating, and a load cell as a mass.
    let is_of_drive = ["a", "ma", "%", "kg"].contains(&unit.to_lowercase().as_str());
    match () {
        () if ends_in(&SET_POINTS) && (words.len() > 1 || !is_load_unit(unit)) => Nature::Other,
        () if ends_in(&STATES) && !is_load_unit(unit) => Nature::Other,
        () if is_load_unit(unit) || (is_named_load && is_of_drive) => Nature::Load,
        () if is_unit(unit) && unit != "-" && !is_signal(unit) => Nature::Other,
        () if is_named_load => Nature::Load,
        () if has_any(&words, &OTHERS)
            || matches!(words.concat().as_str(), "n" | "t" | "vc" | "vf") =>
        {
            Nature::Other
        }
        () => Nature::Unknown,
    }
}
