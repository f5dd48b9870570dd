//! Numbers and units as people write them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::hardness;
use crate::io::error::{Error, Result};

pub const INCH: f64 = 25.4;
const RADIAN: f64 = 180.0 / std::f64::consts::PI;
const POUND: f64 = 4.448_221_615_260_5;
const KILOPOND: f64 = 9.806_65;
const PSI: f64 = POUND / (INCH * INCH);

/// Units by what they measure, each with its spellings as [`plain`] leaves them, and its size.
const FAMILIES: &[&[(&str, f64)]] = &[
    LENGTHS,
    &[("° deg degree degrees grad", 1.0), ("rad radian radians", RADIAN)],
    &[
        ("N/mm² mpa", 1.0),
        ("GPa kn/mm2", 1e3),
        ("Pa n/m2", 1e-6),
        ("kPa", 1e-3),
        ("psi lbf/in2", PSI),
        ("ksi", 1e3 * PSI),
        ("Mpsi msi", 1e6 * PSI),
        ("N/cm²", 1e-2),
        ("kN/cm²", 10.0),
        ("daN/mm²", 10.0),
        ("kgf/mm² kp/mm2 kg/mm2", KILOPOND),
        ("kgf/cm² kp/cm2 kg/cm2", KILOPOND / 100.0),
        ("J/mm³ ws/mm3 gj/m3", 1e3),
        ("J/cm³ ws/cm3 mj/m3", 1.0),
        ("kW·min/cm³ kw/(cm3/min) kw/cm3/min", 6e4),
        ("hp·min/in³ hp/(in3/min) hp/in3/min", 60.0 * 6600.0 * PSI),
    ],
    &[
        ("N/mm kn/m kj/m2", 1.0),
        ("N/µm kn/mm mn/m", 1e3),
        ("N/m j/m2", 1e-3),
        ("N/cm", 0.1),
        ("kgf/mm kp/mm", KILOPOND),
        ("lbf/in lb/in", POUND / INCH),
    ],
    &[
        ("m/min m·min-1 mpm м/мин", 1.0),
        ("m/s m·s-1", 60.0),
        ("mm/min mm·min-1 мм/мин", 1e-3),
        ("mm/s", 0.06),
        ("sfm ft/min fpm sfpm", 0.012 * INCH),
        ("ipm in/min", 1e-3 * INCH),
    ],
    &[
        ("rpm 1/min /min min-1 rev/min r/min u/min tr/min r·min-1 об/мин", 1.0),
        ("rev/s 1/s rps", 60.0),
    ],
    &[
        ("mm/rev mm/r mm/u mm/tr mm·rev-1 mm·r-1 мм/об", 1.0),
        ("µm/rev", 1e-3),
        ("ipr in/rev inch/rev", INCH),
    ],
    &[
        ("mm/tooth mm/t mm/z mm/zahn mm/flute mm·z-1 mm·tooth-1", 1.0),
        ("µm/tooth", 1e-3),
        ("ipt in/tooth inch/tooth", INCH),
    ],
    &[
        ("N newton newtons н", 1.0),
        ("kN кн kilonewton kilonewtons", 1e3),
        ("daN", 10.0),
        ("lbf lb lbs pounds", POUND),
        ("kgf kp", KILOPOND),
        ("cN", 1e-2),
        ("kip kips klbf", 1e3 * POUND),
        ("ozf", POUND / 16.0),
    ],
    &[
        ("N·m н·м", 1.0),
        ("kgf·m kpm", KILOPOND),
        ("kgf·cm kpcm kgcm", KILOPOND / 100.0),
        ("N·cm", 1e-2),
        ("N·mm", 1e-3),
        ("kN·m", 1e3),
        ("daN·m", 10.0),
        ("ozf·in inozf inoz ozin", POUND * INCH / 16e3),
        ("lbf·in inlbf inlb inlbs lbin", POUND * INCH / 1e3),
        ("lbf·ft ftlbf ftlb ftlbs lbft", POUND * INCH * 0.012),
    ],
    &[("W", 1.0), ("kW", 1e3), ("hp", 550.0 * POUND * INCH * 0.012)],
    &[
        ("s sec secs second seconds sek с сек 秒", 1.0),
        ("ms msec millis milliseconds мс", 1e-3),
        ("µs usec micros", 1e-6),
        ("ns", 1e-9),
        ("min", 60.0),
    ],
    &[("Hz", 1.0), ("kHz", 1e3), ("MHz", 1e6)],
    &[("%/° %/deg", 1.0)],
    &[("kg", 1.0), ("g", 1e-3)],
    &[("kg/m³", 1.0), ("g/cm³ kg/dm3", 1e3)],
    &[("°/mm deg/mm", 1.0), ("°/µm deg/um", 1e3), ("rad/mm", RADIAN), ("rad/m", 1e-3 * RADIAN)],
];

const LENGTHS: &[(&str, f64)] = &[
    ("mm мм", 1.0),
    ("µm micron microns", 1e-3),
    ("cm", 10.0),
    ("m", 1e3),
    ("in inch inches \" ″ ” ''", INCH),
    ("thou mil", 1e-3 * INCH),
    ("ft", 12.0 * INCH),
];

/// The endings of output names, and the units that they stand for. Longer ones come first.
const SUFFIXES: &[(&str, &str)] = &[
    ("_cm3_per_min", "cm³/min"),
    ("_mm_per_min", "mm/min"),
    ("_mm_per_rev", "mm/rev"),
    ("_m_per_min", "m/min"),
    ("_n_per_mm", "N/mm"),
    ("_n_per_um", "N/µm"),
    ("_percent", "%"),
    ("_mm2", "mm²"),
    ("_mm3", "mm³"),
    ("_deg", "°"),
    ("_mpa", "N/mm²"),
    ("_rpm", "rpm"),
    ("_hz", "Hz"),
    ("_hb", "HB"),
    ("_mm", "mm"),
    ("_um", "µm"),
    ("_nm", "N·m"),
    ("_j", "J"),
    ("_n", "N"),
    ("_s", "s"),
    ("_w", "W"),
];

/// Splits a name such as `torque_nm` into its stem and its unit.
pub fn split_suffix(name: &str) -> (&str, &'static str) {
    // Elsewhere that ending is the index of `v_c` and `F_c`.
    if name.ends_with("temperature_c") || name.ends_with("temperature.max_c") {
        return (&name[..name.len() - 2], "°C");
    }
    SUFFIXES
        .iter()
        .find_map(|(end, unit)| Some((name.strip_suffix(end)?, *unit)))
        .unwrap_or((name, ""))
}

/// Splits a header such as `Feed [mm/rev]` or `Fz (N)` into its name and its unit.
pub fn split_header(header: &str) -> (&str, Option<&str>) {
    let header = header.trim();
    let bracketed = [('[', ']'), ('(', ')'), ('（', '）')].into_iter().find_map(|(open, close)| {
        let (name, unit) = header.strip_suffix(close)?.rsplit_once(open)?;
        Some((name.trim(), Some(unit.trim())))
    });
    bracketed.unwrap_or((header, None))
}

/// One spelling for a unit's many.
fn plain(unit: &str) -> String {
    let letters = unit.to_lowercase().replace("⁻¹", "-1").replace("**", "");
    let letters = letters.replace("_per_", "/").replace('_', "/");
    letters
        .chars()
        .filter_map(|c| match c {
            '²' => Some('2'),
            '³' => Some('3'),
            'µ' | 'μ' => Some('u'),
            'º' | '˚' => Some('°'),
            '^' | '·' | '⋅' | '*' | '.' | '-' => None,
            c => (!c.is_whitespace()).then_some(c),
        })
        .collect()
}

/// The family of a unit, and its size there.
fn look_up(unit: &str) -> Option<(usize, f64)> {
    static INDEX: LazyLock<HashMap<String, (usize, f64)>> = LazyLock::new(|| {
        let units = FAMILIES
            .iter()
            .enumerate()
            .flat_map(|(family, units)| units.iter().map(move |unit| (family, unit)));
        units
            .flat_map(|(family, (names, size))| {
                names.split(' ').map(move |name| (plain(name), (family, *size)))
            })
            .collect()
    });
    // Only their letter case tells these from meganewtons.
    let milli =
        unit.strip_prefix('m').filter(|rest| ["N", "Nm", "N·m", "N.m", "N m"].contains(rest));
    let (family, size) = *INDEX.get(&plain(milli.unwrap_or(unit)))?;
    Some((family, if milli.is_some() { 1e-3 * size } else { size }))
}

/// Whether both are units of one quantity.
pub fn are_alike(a: &str, b: &str) -> bool {
    look_up(a).zip(look_up(b)).is_some_and(|(a, b)| a.0 == b.0)
}

/// Splits a header as [`split_header`] does, and also where a known unit follows a slash, a comma,
/// a space, an underscore or the word `in`.
pub fn split_name(header: &str) -> (&str, Option<&str>) {
    let (name, unit) = split_header(header);
    if unit.is_some() {
        return (name.trim_end_matches(['/', ',', ' ']), unit);
    }
    let lower = name.to_ascii_lowercase();
    if let (stem, suffix) = split_suffix(&lower)
        && !suffix.is_empty()
        && !stem.rfind('_').is_some_and(|at| is_known(&lower[at + 1..]))
    {
        return (&name[..stem.len()], Some(suffix));
    }
    let splits = name
        .match_indices(['/', ',', ' ', '_'])
        .map(|(at, mark)| (name[..at].trim(), mark, name[at + 1..].trim()));
    let found = splits.filter(|(stem, ..)| !stem.is_empty()).find(|(_, mark, unit)| {
        // In `Spindle speed n`, the last letter is a symbol.
        is_known(unit)
            && !(*mark == " "
                && ["n", "s", "m", "in", "min"].contains(unit)
                && !name.ends_with(&format!(" in {unit}")))
    });
    found.map_or((name, None), |(stem, _, unit)| {
        (stem.strip_suffix(" in").unwrap_or(stem), Some(unit))
    })
}

/// Whether `unit` is one that can be converted.
pub fn is_known(unit: &str) -> bool {
    look_up(unit).is_some() || matches!(unit, "%" | "-")
}

/// What to multiply a number in `from` by, to have it in `to`.
pub fn factor(from: &str, to: &str) -> Result<f64> {
    if from.is_empty() {
        return Ok(1.0);
    }
    let (given, wanted) = (look_up(from), look_up(to));
    let family = wanted.map_or(&[][..], |(family, _)| FAMILIES[family]);
    let is_feed_as_length = matches!(to, "mm/rev" | "mm/tooth") && are_alike(from, "mm");
    let size =
        given.filter(|given| is_feed_as_length || wanted.is_some_and(|wanted| wanted.0 == given.0));
    match (size.map(|size| size.1), wanted.map(|wanted| wanted.1), (from, to)) {
        (Some(from), Some(to), _) => Ok(from / to),
        (.., ("-", _) | ("%", "%/°")) => Ok(1.0),
        (.., ("%", "")) => Ok(0.01),
        _ if plain(from) == plain(to) => Ok(1.0),
        _ => {
            let names: Vec<&str> =
                family.iter().filter_map(|(names, _)| names.split(' ').next()).collect();
            let cure = match (to, names.is_empty()) {
                ("", _) => "give a bare number".into(),
                (_, true) => format!("give it in {to}"),
                _ => format!("give a bare number in {to}, or use one of {}", names.join(", ")),
            };
            Err(Error::input(format!("`{from}` is not a unit of this value")).cure(cure))
        }
    }
}

/// A factor such as `1e-6`, `x1000`, `10^3` or `×10⁻⁶`.
pub fn multiplier(text: &str) -> Option<f64> {
    const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--"];
    let text = text.trim_start_matches(['x', 'X', '×', '*', ' ']);
    let lowered = |c: char| {
        RAISED[0].chars().zip(RAISED[1].chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
    };
    let factor = match text.strip_prefix("10") {
        Some(power) if power.starts_with(|c: char| "^*-".contains(c) || RAISED[0].contains(c)) => {
            let power: String =
                power.trim_matches(['^', '*', '(', ')']).chars().map(lowered).collect();
            10_f64.powi(power.parse().ok()?)
        }
        _ => text.replace(',', ".").parse().ok()?,
    };
    (1e-30..1e30).contains(&factor).then_some(factor)
}

/// Splits a unit such as `10^3 N` or `m/N x 1e-6` into its factor and the rest.
///
/// A factor above 1 after the unit stays: some mean that the numbers have been multiplied by it, and
/// some that they are to be.
pub fn split_factor(unit: &str) -> (f64, &str) {
    let marks = [' ', '*', '×', '·'];
    let cuts = || unit.char_indices().map(|(at, _)| unit.split_at(at));
    let leading = cuts().rev().find_map(|(factor, rest)| {
        let rest = rest.trim_start_matches(marks);
        let starts_unit = rest.starts_with(|c: char| c.is_alphabetic() || c == '(');
        Some((multiplier(factor).filter(|_| starts_unit)?, rest))
    });
    let trailing = || {
        cuts().filter(|(_, factor)| factor.starts_with(marks)).find_map(|(rest, factor)| {
            Some((multiplier(factor).filter(|factor| *factor < 1.0)?, rest.trim_end_matches(marks)))
        })
    };
    leading.or_else(trailing).unwrap_or((1.0, unit))
}

/// Whether `digits` reads as well with its `mark` between thousands as before the decimals.
pub fn could_be_thousands(digits: &str, mark: char) -> bool {
    let all_digits = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
    digits.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && all_digits(whole)
            && all_digits(rest)
    })
}

/// Splits off a leading decimal number, with a point or a comma.
fn decimal(text: &str) -> Option<(&str, &str)> {
    let bytes = text.as_bytes();
    let skip = |from: usize, allowed: &[u8]| {
        from + bytes[from..].iter().take_while(|b| allowed.contains(b)).count()
    };
    let signed = |from: usize| from + usize::from(matches!(bytes.get(from), Some(b'+' | b'-')));
    let mut end = skip(signed(0), b"0123456789.,");
    if matches!(bytes.get(end), Some(b'e' | b'E'))
        && skip(signed(end + 1), b"0123456789") > signed(end + 1)
    {
        end = skip(signed(end + 1), b"0123456789");
    }
    text[..end].contains(|c: char| c.is_ascii_digit()).then(|| text.split_at(end))
}

/// With `1 1/2` in place of `1½`.
fn with_plain_fractions(text: &str) -> Cow<'_, str> {
    const FRACTIONS: [(char, &str); 8] = [
        ('½', " 1/2"),
        ('¼', " 1/4"),
        ('¾', " 3/4"),
        ('⅛', " 1/8"),
        ('⅜', " 3/8"),
        ('⅝', " 5/8"),
        ('⅞', " 7/8"),
        ('⁄', "/"),
    ];
    if text.is_ascii() {
        return text.into();
    }
    let plain =
        FRACTIONS.iter().fold(text.to_owned(), |text, (sign, plain)| text.replace(*sign, plain));
    plain.trim_start().to_owned().into()
}

/// Whether `text` is a fraction without a unit. Only lengths in inches are written so.
pub fn is_bare_fraction(text: &str) -> bool {
    with_plain_fractions(text).contains('/')
        && quantity(text).is_ok_and(|(_, unit)| unit.is_empty())
}

pub fn bare_fraction(text: &str) -> Error {
    Error::input(format!(
        "`{text}` looks like a size in inches, but a length without a unit is in mm"
    ))
    .cure(format!("write `{text} in`, or `{text} mm`"))
}

/// Reads a number such as `0.2`, `0,2`, `3/8` or `1 1/4`, and the unit that follows it.
pub fn quantity(text: &str) -> Result<(f64, String)> {
    let clean = with_plain_fractions(text.trim()).replace(['−', '–'], "-");
    let shown = &text[..text.floor_char_boundary(60)];
    let no_number = || {
        Error::input(format!("`{shown}` is not a number"))
            .cure("write one such as 0.2, 5 µm or 3/8 in")
    };
    let (digits, mut rest) = decimal(&clean).ok_or_else(no_number)?;
    if could_be_thousands(digits, ',') {
        return Err(Error::input(format!(
            "the comma in `{shown}` could mark decimals or thousands"
        ))
        .cure(format!(
            "write {} or {}",
            digits.replace(',', "."),
            digits.replace(',', "")
        )));
    }
    let mut number: f64 = digits.replace(',', ".").parse().map_err(|_| no_number())?;
    let whole = |text: &'_ str| -> Option<(f64, usize)> {
        let length = text.bytes().take_while(u8::is_ascii_digit).count();
        Some((text[..length].parse().ok()?, length))
    };
    let over =
        |text: &'_ str| whole(text.strip_prefix('/')?).map(|(below, length)| (below, length + 1));
    let mixed = rest.trim_start_matches([' ', '-']);
    if let Some((below, length)) = over(rest) {
        // British catalogues write 1½ as 1.1/2.
        let parts = digits.split_once('.').and_then(|(whole, above)| {
            Some((whole.parse::<f64>().ok()?, above.parse::<f64>().ok()?))
        });
        let is_mixed = |&(_, above): &(f64, f64)| above < below && (below as u32).is_power_of_two();
        let mixed =
            parts.filter(is_mixed).map(|(whole, above)| whole + (above / below).copysign(whole));
        (number, rest) = (mixed.unwrap_or(number / below), &rest[length..]);
    } else if let Some((above, first)) = whole(mixed)
        && let Some((below, second)) = over(&mixed[first..])
    {
        (number, rest) = (number + (above / below).copysign(number), &mixed[first + second..]);
    }
    // A minus sign after the number must not pass for a unit.
    if number.is_finite() && rest.trim() != "-" {
        Ok((number, rest.trim().into()))
    } else {
        Err(no_number())
    }
}

/// Reads a number, with or without a unit, and gives it in `unit`.
pub fn parse(text: &str, unit: &str) -> Result<f64> {
    // A hardness may follow its scale, as in `HRC 30`.
    let swapped = text
        .find(|c: char| c.is_ascii_digit())
        .filter(|_| unit == "HB" && text.starts_with(['H', 'h']));
    let swapped = swapped.map(|at| format!("{} {}", &text[at..], &text[..at]));
    let (number, given) = quantity(swapped.as_deref().unwrap_or(text))?;
    if unit == "HB" { brinell(number, &given) } else { Ok(number * factor(&given, unit)?) }
}

/// A hardness on any usual scale, or a steel's tensile strength, in HB.
fn brinell(number: f64, scale: &str) -> Result<f64> {
    match factor(scale, "N/mm²") {
        Ok(size) if !scale.is_empty() => Ok(number * size / hardness::STRENGTH_PER_BRINELL),
        _ => hardness::brinell(number, &plain(scale)),
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn converts_what_people_write() {
        for (text, unit, expected) in [
            ("3/8 in", "mm", 9.525),
            ("1 1/4\"", "mm", 31.75),
            ("400 sfm", "m/min", 121.92),
            ("0.004 ipr", "mm/rev", 0.1016),
            ("5 µm", "mm", 0.005),
            ("0,2", "mm/rev", 0.2),
            ("−6°", "°", -6.0),
            ("1.9 GPa", "N/mm²", 1900.0),
            ("100 ksi", "N/mm²", 689.475_729),
            ("2e3 N/mm^2", "N/mm²", 2000.0),
            ("3000 1/min", "rpm", 3000.0),
            ("250 Ncm", "N·m", 2.5),
            ("1 lbf·ft", "N·m", 1.355_818),
            ("1 hp", "W", 745.699_872),
            ("8 %", "", 0.08),
            ("200 kgf/mm²", "N/mm²", 1961.33),
            ("1.8 J/mm³", "N/mm²", 1800.0),
            ("1 hp·min/in³", "N/mm²", 2730.324),
            ("0.2 mm·rev⁻¹", "mm/rev", 0.2),
            ("50 HRC", "HB", 481.0),
            ("392 hv", "HB", 371.0),
            ("845 MPa", "HB", 250.0),
            ("200 HBW", "HB", 200.0),
        ] {
            let got = parse(text, unit).unwrap();
            assert!((got / expected - 1.0).abs() < 1e-6, "{text} gives {got}");
        }
    }

    #[test]
    fn finds_the_unit_in_a_name() {
        for (header, name, unit) in [
            ("Fc/N", "Fc", "N"),
            ("Feed/(mm/r)", "Feed", "mm/r"),
            ("f / mm/rev", "f", "mm/rev"),
            ("Fc in kN", "Fc", "kN"),
            ("Zeit in s", "Zeit", "s"),
            ("Torque_Nm", "Torque", "N·m"),
            ("Feed, mm/rev", "Feed", "mm/rev"),
            ("feed_mm_rev", "feed", "mm_rev"),
            ("speed_m_s", "speed", "m_s"),
            ("Depth of cut mm", "Depth of cut", "mm"),
            ("Spindle speed n", "Spindle speed n", ""),
            ("Fx_300", "Fx_300", ""),
        ] {
            assert_eq!(
                super::split_name(header),
                (name, Some(unit).filter(|unit| !unit.is_empty()))
            );
        }
    }

    #[test]
    fn refuses_what_is_unclear() {
        for text in [
            "1,900",
            ".nan",
            "inf",
            "1e999",
            "1/0",
            "10 kg",
            "120 m/min",
            "",
            "1.2.3",
            "1 900",
            "50-",
        ] {
            assert!(parse(text, "mm").is_err(), "{text}");
        }
    }
}
