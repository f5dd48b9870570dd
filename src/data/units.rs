//! Numbers and units as people write them.

use super::hardness;
use crate::io::error::{Error, Result};

const INCH: f64 = 25.4;
const POUND: f64 = 4.448_221_615_260_5;
const PSI: f64 = POUND / (INCH * INCH);

/// Units by what they measure, each with its spellings as [`plain`] leaves them, and its size.
const FAMILIES: &[&[(&str, f64)]] = &[
    LENGTHS,
    &[("° deg degree degrees grad", 1.0), ("rad radian radians", 180.0 / std::f64::consts::PI)],
    &[
        ("N/mm² mpa", 1.0),
        ("GPa kn/mm2", 1e3),
        ("Pa n/m2", 1e-6),
        ("kPa", 1e-3),
        ("psi lbf/in2", PSI),
        ("ksi", 1e3 * PSI),
        ("Mpsi msi", 1e6 * PSI),
    ],
    &[("N/mm kn/m", 1.0), ("N/µm kn/mm mn/m", 1e3), ("N/m", 1e-3), ("lbf/in lb/in", POUND / INCH)],
    &[
        ("m/min", 1.0),
        ("m/s", 60.0),
        ("mm/min", 1e-3),
        ("mm/s", 0.06),
        ("sfm ft/min fpm sfpm", 0.012 * INCH),
        ("ipm in/min", 1e-3 * INCH),
    ],
    &[("rpm 1/min /min min-1 rev/min r/min u/min", 1.0), ("rev/s 1/s rps", 60.0)],
    &[("mm/rev mm/r mm/u", 1.0), ("µm/rev", 1e-3), ("ipr in/rev inch/rev", INCH)],
    &[("mm/tooth mm/t mm/z mm/zahn", 1.0), ("µm/tooth", 1e-3), ("ipt in/tooth inch/tooth", INCH)],
    &[
        ("N newton newtons", 1.0),
        ("kN", 1e3),
        ("daN", 10.0),
        ("lbf lb lbs", POUND),
        ("kgf kp", 9.806_65),
    ],
    &[
        ("N·m", 1.0),
        ("N·cm", 1e-2),
        ("N·mm", 1e-3),
        ("kN·m", 1e3),
        ("lbf·in inlbf inlb lbin", POUND * INCH / 1e3),
        ("lbf·ft ftlbf ftlb lbft", POUND * INCH * 0.012),
    ],
    &[("W", 1.0), ("kW", 1e3), ("hp", 550.0 * POUND * INCH * 0.012)],
    &[("s sec secs second seconds", 1.0), ("ms msec", 1e-3), ("µs", 1e-6), ("min", 60.0)],
    &[("%/° %/deg", 1.0)],
];

const LENGTHS: &[(&str, f64)] = &[
    ("mm", 1.0),
    ("µm micron microns", 1e-3),
    ("cm", 10.0),
    ("m", 1e3),
    ("in inch inches \" ″", INCH),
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
    SUFFIXES
        .iter()
        .find_map(|(end, unit)| Some((name.strip_suffix(end)?, *unit)))
        .unwrap_or((name, ""))
}

/// Splits a header such as `Feed [mm/rev]` or `Fz (N)` into its name and its unit.
pub fn split_header(header: &str) -> (&str, Option<&str>) {
    let header = header.trim();
    let bracketed = [('[', ']'), ('(', ')')].into_iter().find_map(|(open, close)| {
        let (name, unit) = header.strip_suffix(close)?.rsplit_once(open)?;
        Some((name.trim(), Some(unit.trim())))
    });
    bracketed.unwrap_or((header, None))
}

/// One spelling for a unit's many.
fn plain(unit: &str) -> String {
    let letters = unit.to_lowercase().replace("⁻¹", "-1").replace("**", "");
    letters
        .chars()
        .filter_map(|c| match c {
            '²' => Some('2'),
            'µ' | 'μ' => Some('u'),
            'º' | '˚' => Some('°'),
            '^' | '·' | '⋅' | '*' | '.' | '-' => None,
            c => (!c.is_whitespace()).then_some(c),
        })
        .collect()
}

fn size_in(family: &[(&str, f64)], unit: &str) -> Option<f64> {
    let unit = plain(unit);
    family
        .iter()
        .find(|(names, _)| names.split(' ').any(|name| plain(name) == unit))
        .map(|&(_, size)| size)
}

fn family_of(unit: &str) -> Option<&'static [(&'static str, f64)]> {
    FAMILIES.iter().copied().find(|family| size_in(family, unit).is_some())
}

/// Whether `unit` is one that can be converted.
pub fn is_known(unit: &str) -> bool {
    family_of(unit).is_some() || matches!(unit, "%" | "-")
}

/// What to multiply a number in `from` by, to have it in `to`.
pub fn factor(from: &str, to: &str) -> Result<f64> {
    let family = family_of(to).unwrap_or_default();
    let is_feed = matches!(to, "mm/rev" | "mm/tooth");
    let size = size_in(family, from).or(size_in(LENGTHS, from).filter(|_| is_feed));
    match (size, size_in(family, to), (from, to)) {
        (Some(from), Some(to), _) => Ok(from / to),
        (.., ("" | "-", _) | ("%", "%/°")) => Ok(1.0),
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

/// Reads a number such as `0.2`, `0,2`, `3/8` or `1 1/4`, and the unit that follows it.
pub fn quantity(text: &str) -> Result<(f64, String)> {
    let clean = text.trim().replace(['−', '–'], "-");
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
        (number, rest) = (number / below, &rest[length..]);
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
