//! The temper, heat treatment or hardness that a shop writes beside a grade's name.

use super::definition::Material;
use crate::data::units;

#[derive(Clone, PartialEq, Eq)]
pub enum Condition {
    Annealed,
    /// Hot rolled, cold drawn or normalised. A grade's usual hardness stands for all of these.
    AsDelivered,
    Tempered,
    Hardened,
    Aged,
    /// Such as `T6` or `H900`, or a treatment for which no grade has values; in lower case.
    Other(String),
}

/// Each with its spellings. A dash stands for a space, or for nothing.
const SPELLINGS: [(Condition, &str); 5] = [
    (
        Condition::Annealed,
        "annealed soft-annealed solution-annealed solution-treated annld ann soft +a +at +ac condition-a cond-a geglüht",
    ),
    (
        Condition::AsDelivered,
        "hot-rolled hot-finished as-rolled as-cast hr hrs hrpo cold-rolled cold-drawn cold-finished bright-drawn \
         drawn bright crs cr cds cd cf cfs normalised normalized +n +ar +m +u +c +sh",
    ),
    (
        Condition::Tempered,
        "+qt quenched-and-tempered hardened-and-tempered qt q&t q-&-t heat-treated ht pre-hardened pre-hard ph vergütet",
    ),
    (Condition::Hardened, "hardened through-hardened gehärtet"),
    (Condition::Aged, "aged age-hardened precipitation-hardened solution-treated-and-aged sta"),
];
const UNKNOWN_TREATMENTS: &str =
    "case-hardened induction-hardened carburised carburized nitrided full-hard half-hard";
/// Shapes of stock, which say nothing about the metal.
const SHAPES: &str = "plate sheet bar rod round flat square hex tube pipe stock billet block";
const SCALES: [&str; 7] = ["hrc", "rc", "hbw", "hb", "bhn", "hrb", "hv"];

impl Condition {
    /// How the library may spell it after a grade's name.
    pub fn spellings(&self) -> Vec<&str> {
        match self {
            Self::Other(word) => vec![word],
            _ => SPELLINGS
                .iter()
                .filter(|(own, _)| own == self)
                .flat_map(|(_, words)| words.split(' '))
                .collect(),
        }
    }

    /// Whether the values of `grade` already stand for it.
    pub fn is_usual_for(&self, grade: &Material) -> bool {
        let is = |words: &[&str]| words.iter().any(|word| grade.kind.contains(word));
        let is_treated = is(&["aged", "hardened", "tempered", "wear plate", "chilled"]);
        match self {
            Self::Annealed => !is_treated,
            Self::AsDelivered => !is(&["hardened", "aged"]) || is(&["prehardened"]),
            Self::Tempered => is(&["tempered", "prehardened", "aged", "wear plate"]),
            Self::Hardened => is(&["hardened", "wear plate", "aged"]),
            Self::Aged => is(&["aged"]),
            Self::Other(temper) if is(&["aluminium", "magnesium"]) => match temper.as_bytes() {
                // Alloys with copper reach their strength without artificial ageing.
                [b't', b'3' | b'4', ..] => {
                    is(&["aged", "free-cutting"]) && grade.name().starts_with('2')
                }
                [b't', b'5'..=b'8', ..] => is(&["aged", "free-cutting"]),
                [b'h', b'1'..=b'3', ..] | [b'o' | b'f'] => !is(&["aged", "free-cutting"]),
                _ => false,
            },
            Self::Other(_) => false,
        }
    }
}

/// A name, taken apart.
pub struct Designation {
    pub grade: String,
    /// Each with the words that state it.
    pub conditions: Vec<(Condition, String)>,
    /// In HB.
    pub hardness: Option<f64>,
}

impl Designation {
    pub fn of(name: &str) -> Self {
        let mut words = words_of(name);
        let hardness = take_hardness(&mut words);
        let (mut grade, mut conditions): (Vec<&str>, _) = (Vec::new(), Vec::new());
        let mut rest = &words[..];
        while let [word, ..] = rest {
            let follows_number =
                grade.last().is_some_and(|last| last.contains(|c: char| c.is_ascii_digit()));
            let temper =
                (follows_number && is_temper(word)).then(|| (Condition::Other(word.clone()), 1));
            let length = match condition_at(rest).or(temper) {
                Some((condition, length)) => {
                    conditions.push((condition, rest[..length].join(" ")));
                    length
                }
                None if SHAPES.split(' ').any(|shape| shape == word) => 1,
                None => {
                    grade.push(word);
                    1
                }
            };
            rest = &rest[length..];
        }
        Self { grade: grade.join(" "), conditions, hardness }
    }
}

/// In lower case. A temper that is written onto an alloy's number, as in `5052H34`, stands apart.
fn words_of(name: &str) -> Vec<String> {
    let spaced = name.to_lowercase().replace('+', " +").replace('–', "-");
    let mut words: Vec<String> = Vec::new();
    for word in spaced.split([' ', ',', '(', ')', '/', '_']).filter(|word| !word.is_empty()) {
        let is_range = word.split('-').count() == 2
            && word.starts_with(|c: char| c.is_ascii_digit())
            && word.len() <= 10;
        match word.split_at_checked(4) {
            Some((alloy, temper)) if alloy.parse::<u16>().is_ok() && is_temper(temper) => {
                words.extend([alloy.into(), temper.into()])
            }
            _ if is_range && split_scale(word).is_some() => words.push(word.into()),
            _ => words.extend(word.split('-').filter(|part| !part.is_empty()).map(String::from)),
        }
    }
    words
}

/// Such as `t651`, `h32`, `h900` or `o`.
fn is_temper(word: &str) -> bool {
    match word.as_bytes() {
        [b'o' | b'f'] => true,
        [b't' | b'h', digits @ ..] => {
            (1..=5).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// The longest spelling that `words` start with, and how many of them it takes.
fn condition_at(words: &[String]) -> Option<(Condition, usize)> {
    (1..=words.len().min(4)).rev().find_map(|length| {
        let joined = words[..length].concat().replace('.', "");
        let is_in =
            |spellings: &str| spellings.split(' ').any(|own| own.replace('-', "") == joined);
        let known =
            SPELLINGS.iter().find(|(_, spellings)| is_in(spellings)).map(|(own, _)| own.clone());
        Some((
            known
                .or_else(|| is_in(UNKNOWN_TREATMENTS).then(|| Condition::Other(joined.clone())))?,
            length,
        ))
    })
}

/// The middle of a number or a range such as `28-32`, and the scale before or after it, if any.
fn split_scale(word: &str) -> Option<(f64, &'static str)> {
    let without =
        |scale: &'static str| Some((word.strip_suffix(scale).or(word.strip_prefix(scale))?, scale));
    let (numbers, scale) = SCALES.into_iter().find_map(without).unwrap_or((word, ""));
    let (low, high) = numbers.split_once('-').unwrap_or((numbers, numbers));
    let [low, high] =
        [low, high].map(|end| end.parse::<f64>().ok().filter(|x| (1.0..1000.0).contains(x)));
    low.zip(high)
        .filter(|(low, high)| (*low..1.5 * low).contains(high))
        .map(|(low, high)| ((low + high) / 2.0, scale))
}

/// Takes a hardness such as `32 HRC`, `HRC 28-32` or `300HB` off the end, and gives it in HB.
fn take_hardness(words: &mut Vec<String>) -> Option<f64> {
    let (length, (number, scale)) = (1..words.len().min(3)).find_map(|length| {
        let stated = split_scale(&words[words.len() - length..].concat());
        Some((length, stated.filter(|(_, scale)| !scale.is_empty())?))
    })?;
    let hardness = units::parse(&format!("{number} {scale}"), "HB").ok()?;
    words.truncate(words.len() - length);
    Some(hardness.round())
}
