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
const LOADS: [&str; 26] = [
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
    units::is_known(text)
        || OTHER_UNITS.contains(&lower.as_str())
        || SIGNALS.contains(&lower.as_str())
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
    match () {
        () if units::are_alike(unit, "N") || units::are_alike(unit, "N·m") => Nature::Load,
        () if is_unit(unit) && unit != "-" && !SIGNALS.contains(&unit.to_lowercase().as_str()) => {
            Nature::Other
        }
        () if has_any(&words, &LOADS) || words.iter().any(is_symbol) => Nature::Load,
        () if has_any(&words, &OTHERS)
            || matches!(words.concat().as_str(), "n" | "t" | "vc" | "vf") =>
        {
            Nature::Other
        }
        () => Nature::Unknown,
    }
}
