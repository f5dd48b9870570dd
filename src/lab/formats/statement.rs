//! What a file says beside its numbers: a header's line, a variable or a property, and what that is about.

use super::names;
use crate::data::units;
use crate::io::error::{Error, Place};

#[derive(Clone)]
pub struct Statement {
    pub key: String,
    /// One, or one for each column.
    pub values: Vec<String>,
    /// The part of the file that it is about; empty for all of it.
    pub group: String,
    /// The one channel that it is about, if the format says so; else empty.
    pub channel: String,
    pub place: Option<Place>,
    /// Those of the key without its unit, in lower case.
    words: Vec<String>,
}

/// What a statement tells that changes the meaning of the numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Rate,
    TimeStep,
    StartTime,
    FrequencyStep,
    FirstFrequency,
    LastFrequency,
    Unit,
    Scale,
    /// A point on the structure, a direction, or both.
    Spot,
}

/// Which columns a statement is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// Whatever was measured.
    Values,
    /// The time or the frequency.
    Axis,
    /// Forces; in a hammer test, the hammer's.
    Force,
    Torque,
    /// The motion in a hammer test.
    Motion,
    Phase,
    /// A channel that it names, or nothing in the file.
    Other,
}

/// Keys that tell a topic as a whole, without their spaces.
const KEYS: [(Topic, &str); 6] = [
    (
        Topic::Rate,
        "fs sr srate fsample rate samplerate samplingrate samplefrequency samplingfrequency samplespersecond \
         abtastrate abtastfrequenz messrate messfrequenz 采样率 采样频率 частотадискретизации",
    ),
    (
        Topic::TimeStep,
        "dt ts deltat δt sampletime sampleinterval samplinginterval samplingperiod tinterval xincrement \
         timestep timeincrement timeinterval abtastintervall abtastzeit",
    ),
    (Topic::StartTime, "t0 tstart starttime timeoffset startzeit x0 xstart xorigin"),
    (
        Topic::FrequencyStep,
        "df deltaf δf fstep fres freqres freqstep frequencystep frequencyincrement frequencyresolution \
         frequencyspacing frequenzauflösung",
    ),
    (Topic::FirstFrequency, "fstart fmin startfreq startfrequency firstfrequency minfrequency"),
    (Topic::LastFrequency, "fend fmax fstop endfrequency stopfrequency lastfrequency maxfrequency"),
];
/// Words that tell a topic wherever they stand in a key.
const UNIT: &str = "unit units einheit einheiten unité eu 单位";
const SCALE: &str = "scale scaling scalefactor gain sensitivity multiplier factor slope counts skalierung empfindlichkeit faktor verstärkung 灵敏度 增益";
const SPOT: &str = "direction dir dof point node richtung 方向";
const SAMPLING: &str = "sample sampling samples scan acquisition data logging recording output";
/// The scale of a screen or of a measuring range changes no number.
const DISPLAY: &str = "vertical horizontal full range display plot div";
/// Words that say nothing of which column is meant.
const FILLERS: &str = "id label string of the all per in is are calibration conversion engineering physical db ref reference";

/// Words for what is no column of the file.
const OTHER_SUBJECTS: &str =
    "feed cutting milling rotation spindle preload range limit fx fy fz mx my mz";
const SUBJECTS: [(Subject, &str); 6] = [
    (Subject::Axis, "x abscissa horizontal time t zeit frequency freq"),
    (
        Subject::Force,
        "force forces kraft hammer input excitation reference ref denominator impact hit thrust 力",
    ),
    (Subject::Torque, "torque torques moment moments drehmoment 扭矩"),
    (
        Subject::Motion,
        "response output numerator sensor accelerometer acceleration velocity displacement",
    ),
    (Subject::Phase, "phase"),
    (
        Subject::Values,
        "y ordinate vertical amplitude magnitude data value values signal channel channels load frf h",
    ),
];

fn is_in(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

impl Statement {
    pub fn new(key: &str, values: Vec<String>, group: &str) -> Self {
        let key = key.trim().trim_end_matches([':', '=', ' ']);
        // `SampleRate` and `xUnits` are two words.
        let (mut spaced, mut before) = (String::new(), ' ');
        for letter in units::split_name(key).0.chars() {
            spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
            spaced.extend(letter.to_lowercase());
            before = letter;
        }
        // German and Chinese join their words.
        let spaced = spaced.replace("einheit", " einheit").replace("单位", " 单位");
        let words = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        Self {
            key: key.into(),
            values,
            group: group.into(),
            channel: String::new(),
            place: None,
            words: words.map(String::from).collect(),
        }
    }

    pub fn has(&self, words: &str) -> bool {
        self.words.iter().any(|word| is_in(words, word))
    }

    /// Whether it is about the channel of this name: by the format, or since its key holds the name.
    pub fn names(&self, channel: &str) -> bool {
        if !self.channel.is_empty() {
            // The columns of a matrix are numbered, and the parts of a complex one named.
            let rest = channel.strip_prefix(units::split_name(&self.channel).0);
            let is_column = |rest: &str| {
                rest.strip_prefix('_').is_some_and(|number| number.parse::<u32>().is_ok())
            };
            return rest.is_some_and(|rest| {
                ["", " real", " imaginary"].contains(&rest) || is_column(rest)
            });
        }
        let channel = channel.to_lowercase();
        let name: Vec<&str> =
            channel.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        (1..self.words.len()).contains(&name.len())
            && self.words.windows(name.len()).any(|words| words == name)
    }

    pub fn topic(&self) -> Option<Topic> {
        let whole = self.words.concat();
        // A key such as `fs_Fz` or `fs_2` is about one channel or one test.
        let is_key = |keys: &str| {
            is_in(keys, &whole)
                || (self.words.len() == 2
                    && self
                        .words
                        .iter()
                        .any(|word| is_in("fs dt df t0", word) && is_in(keys, word)))
        };
        let has_number = self
            .values
            .first()
            .is_some_and(|value| units::quantity(&value.replace(',', ".")).is_ok());
        match KEYS.iter().find(|(_, keys)| is_key(keys)) {
            Some((topic, _)) => Some(*topic).filter(|_| has_number),
            None if self.has(SAMPLING) && self.has("rate frequency freq") && has_number => {
                Some(Topic::Rate)
            }
            None if self.has("sample sampling scan")
                && self.has("interval period")
                && has_number =>
            {
                Some(Topic::TimeStep)
            }
            None if self.has(SCALE) || (self.has("db") && self.has("ref reference")) => {
                let is_count = self.has("counts") && !self.has("per");
                Some(Topic::Scale).filter(|_| has_number && !is_count && !self.has(DISPLAY))
            }
            None if self.has(UNIT) => Some(Topic::Unit).filter(|_| !self.values.is_empty()),
            None if self.has(SPOT) => Some(Topic::Spot).filter(|_| !self.values.is_empty()),
            None if self.has("axis") && self.gives_load_unit() => Some(Topic::Unit),
            None => None,
        }
    }

    /// Whether a value is the unit of a load, or of something per load, as `kN`, `g/N` and `10 mV/N` are.
    pub fn gives_load_unit(&self) -> bool {
        let mut parts = self.values.iter().flat_map(|value| names::bare(value).split(['/', ' ']));
        parts.any(|part| part.len() <= 8 && part != "n" && names::is_load_unit(part))
    }

    pub fn subject(&self) -> Subject {
        if !matches!(self.topic(), Some(Topic::Unit | Topic::Scale | Topic::Spot)) {
            return Subject::Values;
        }
        let is_plain = |word: &&String| {
            [UNIT, SCALE, SPOT, FILLERS, "axis"].iter().any(|words| is_in(words, word))
        };
        match SUBJECTS.iter().find(|(_, words)| self.has(words)) {
            Some((Subject::Force, _)) if self.has("db") => Subject::Values,
            Some((subject, _)) => *subject,
            None if self.words.iter().all(|word| is_plain(&word)) => Subject::Values,
            // A word that is not known must not hide what the value plainly says.
            None if self.has(OTHER_SUBJECTS) => Subject::Other,
            None if self.has("direction dir richtung") || self.gives_load_unit() => Subject::Values,
            None => Subject::Other,
        }
    }

    /// The number of `value`, and its unit, which may stand in the key as in `Rate [kHz]`.
    pub fn quantity(&self, value: &str) -> Option<(f64, String)> {
        let (number, unit) = units::quantity(value).ok()?;
        let in_key = || units::split_name(&self.key).1.unwrap_or_default().to_owned();
        Some((number, if unit.is_empty() { in_key() } else { names::bare(&unit).into() }))
    }

    /// The same in `unit`, which a bare number is taken to have.
    pub fn number_in(&self, value: &str, unit: &str) -> Option<f64> {
        let (number, own) = self.quantity(value)?;
        let own = own.to_lowercase();
        let per_second = [
            "samples/sec",
            "samples/s",
            "samples per second",
            "scans/s",
            "sa/s",
            "sps",
            "s/s",
            "1/s",
        ];
        let own = per_second
            .iter()
            .find_map(|end| own.strip_suffix(end))
            .map_or(own.clone(), |size| format!("{size}hz"));
        Some(number * units::factor(&own, unit).ok()?)
    }

    /// The error for a statement that cannot be used, because of `why`.
    pub fn refusal(&self, why: &str) -> Error {
        Error::input(format!("the file states `{}: {}`, {why}", self.key, self.values.join(", ")))
            .at(self.place.as_ref())
    }
}
