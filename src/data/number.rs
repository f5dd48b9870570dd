//! Numbers for reading.

use crate::data::units;

/// `x` to `digits` significant digits, without trailing zeros.
pub fn significant(x: f64, digits: usize) -> String {
    let rounded: f64 = format!("{x:.*e}", digits - 1).parse().unwrap_or(x);
    match rounded.abs() {
        0.0 => "0".into(),
        size if (1e-5..1e9).contains(&size) => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// `x` for a message.
pub fn short(x: f64) -> String {
    if x.fract() == 0.0 && x.abs() < 1e9 { significant(x, 10) } else { significant(x, 5) }
}

/// Every digit of `x`, for a file.
pub fn exact(x: f64) -> String {
    match x {
        0.0 => "0".into(),
        _ if (1e-5..1e15).contains(&x.abs()) => x.to_string(),
        _ => format!("{x:e}"),
    }
}

/// `x` for JSON, without decimals if it is whole.
pub fn to_json(x: f64) -> serde_json::Value {
    if x.fract() == 0.0 && x.abs() < 1e15 { (x as i64).into() } else { x.into() }
}

/// Numbers that are read together, with the same decimals. A missing one (NaN) is left blank.
///
/// The greatest gets four significant digits, or more where that is needed to tell them apart.
pub fn aligned(numbers: &[f64]) -> Vec<String> {
    let finite = || numbers.iter().copied().filter(|x| x.is_finite());
    let (low, high) =
        (finite().fold(f64::INFINITY, f64::min), finite().fold(f64::NEG_INFINITY, f64::max));
    let greatest = low.abs().max(high.abs());
    let smallest = finite().map(f64::abs).filter(|&x| x > 1e-7 * greatest).fold(greatest, f64::min);
    let decimals_for =
        |size: f64, digits: f64| (digits - 1.0 - size.log10().floor()).clamp(0.0, 9.0) as usize;
    let spread = if high - low > 1e-6 * greatest { decimals_for(high - low, 2.0) } else { 0 };
    let wanted = decimals_for(greatest, 4.0).max(spread);
    let wanted = wanted.max(decimals_for(smallest, 2.0).min(wanted + 2));
    let is_enough = |decimals: &usize| {
        finite().all(|x| {
            let scaled = x * 10_f64.powi(*decimals as i32);
            (scaled - scaled.round()).abs() < 1e-9 * scaled.abs().max(1.0)
        })
    };
    let decimals = (0..wanted).find(is_enough).unwrap_or(wanted);
    let text = |&x: &f64| match format!("{x:.decimals$}") {
        _ if x.is_nan() => String::new(),
        _ if greatest >= 1e12 || (greatest < 1e-6 && x.abs() > 1e-10) => significant(x, 4),
        text if text.parse() == Ok(0.0) => text.replace('-', ""),
        text => text,
    };
    numbers.iter().map(text).collect()
}

/// An output's name in words, and its unit: `torque_nm` is ("torque", "N·m").
pub fn in_words(name: &str) -> (String, &'static str) {
    let (stem, unit) = units::split_suffix(name);
    (stem.replace(['_', '.'], " "), unit)
}

#[cfg(test)]
mod tests {
    use super::aligned;

    #[test]
    fn a_column_shares_its_decimals() {
        assert_eq!(aligned(&[0.1, 0.15, 0.2]), ["0.10", "0.15", "0.20"]);
        assert_eq!(aligned(&[4016.45, -1e-13, f64::NAN]), ["4016", "0", ""]);
        assert_eq!(aligned(&[11.0712, 11.0731]), ["11.0712", "11.0731"]);
        assert_eq!(aligned(&[1e-14, -2e-15]), ["0", "0"]);
    }
}
