//! Diameters as shops write them: `#7`, `F`, `Ø10`, `3/8 in`.

use super::units;
use crate::io::error::{Error, Result};

/// The number sizes from #1 to #80, in inches; published, as in ASME B94.11M.
const NUMBERS: [f64; 80] = [
    0.228, 0.221, 0.213, 0.209, 0.2055, 0.204, 0.201, 0.199, 0.196, 0.1935, 0.191, 0.189, 0.185,
    0.182, 0.180, 0.177, 0.173, 0.1695, 0.166, 0.161, 0.159, 0.157, 0.154, 0.152, 0.1495, 0.147,
    0.144, 0.1405, 0.136, 0.1285, 0.120, 0.116, 0.113, 0.111, 0.110, 0.1065, 0.104, 0.1015, 0.0995,
    0.098, 0.096, 0.0935, 0.089, 0.086, 0.082, 0.081, 0.0785, 0.076, 0.073, 0.070, 0.067, 0.0635,
    0.0595, 0.055, 0.052, 0.0465, 0.043, 0.042, 0.041, 0.040, 0.039, 0.038, 0.037, 0.036, 0.035,
    0.033, 0.032, 0.031, 0.0292, 0.028, 0.026, 0.025, 0.024, 0.0225, 0.021, 0.020, 0.018, 0.016,
    0.0145, 0.0135,
];
/// The letter sizes from A to Z, likewise.
const LETTERS: [f64; 26] = [
    0.234, 0.238, 0.242, 0.246, 0.250, 0.257, 0.261, 0.266, 0.272, 0.277, 0.281, 0.290, 0.295,
    0.302, 0.316, 0.323, 0.332, 0.339, 0.348, 0.358, 0.368, 0.377, 0.386, 0.397, 0.404, 0.413,
];

/// A diameter in mm.
pub fn parse(text: &str) -> Result<f64> {
    let text = text.trim().trim_start_matches(['Ø', 'ø', '⌀', '∅', 'Φ', 'φ', 'Ф']).trim_start();
    let lower = text.to_lowercase();
    let after =
        |words: &[&str]| words.iter().find_map(|word| lower.strip_prefix(word)).map(str::trim);
    let inches = if let Some(number) = after(&["#", "no.", "no ", "№"]) {
        let size =
            number.parse::<usize>().ok().and_then(|number| NUMBERS.get(number.checked_sub(1)?));
        *size.ok_or_else(|| {
            Error::input(format!("`{text}` is no drill size"))
                .cure("give one from #1 to #80, or the diameter")
        })?
    } else if let &[letter @ b'a'..=b'z'] = after(&["letter", "size"]).unwrap_or(&lower).as_bytes()
    {
        LETTERS[usize::from(letter - b'a')]
    } else if units::is_bare_fraction(text) {
        return Err(units::bare_fraction(text));
    } else {
        return units::parse(text, "mm");
    };
    Ok(inches * units::INCH)
}

#[cfg(test)]
mod tests {
    use super::{LETTERS, NUMBERS, parse};

    #[test]
    fn sizes_are_read_as_shops_write_them() {
        for (text, millimetres) in [
            ("#7", 5.1054),
            ("No. 29", 3.4544),
            ("#80", 0.3429),
            ("F", 6.5278),
            ("letter q", 8.4328),
            ("Ø10", 10.0),
            ("⌀ 6,8 mm", 6.8),
            ("½\"", 12.7),
            ("1¼ in", 31.75),
            ("1-1/8”", 28.575),
            ("3/8''", 9.525),
        ] {
            assert!((parse(text).unwrap() - millimetres).abs() < 1e-9, "{text}");
        }
        assert!(["#0", "#81", "3/8", "½", "1 1/4", "FF"].iter().all(|text| parse(text).is_err()));
        assert!(LETTERS.is_sorted() && NUMBERS.iter().rev().is_sorted() && NUMBERS[0] < LETTERS[0]);
    }
}
