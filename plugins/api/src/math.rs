//! `ln` and `exp` on whole columns, using the widest vector instructions that the processor has.
//!
//! They agree with the standard library to a few units in the last place, and give the same bits
//! on every processor.
//!
//! ```
//! let mut column = [0.1, 0.2];
//! cutforce_api::math::ln(&mut column);
//! column.iter_mut().for_each(|x| *x *= 0.8);
//! cutforce_api::math::exp(&mut column);
//! assert!((column[1] - 0.2_f64.powf(0.8)).abs() < 1e-15);
//! ```

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use multiversion::multiversion;

/// ln 2 in two parts; the first times an exponent is exact.
const LN_2_HIGH: f64 = 6.931_471_803_691_238e-1;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding this rounds to a whole number, which then sits in the lowest bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
const ONE: u64 = 1.0_f64.to_bits();

/// Replaces each number by its natural logarithm.
pub fn ln(column: &mut [f64]) {
    wide_ln(column);
}

/// Replaces each number by its exponential.
pub fn exp(column: &mut [f64]) {
    wide_exp(column);
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn wide_ln(column: &mut [f64]) {
    apply(column, |x| (f64::MIN_POSITIVE..=f64::MAX).contains(&x), ordinary_ln, f64::ln);
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn wide_exp(column: &mut [f64]) {
    apply(column, |x| x.abs() < 700.0, ordinary_exp, f64::exp);
}

/// Without a branch in its loop, the compiler turns `fast` into vector instructions.
#[inline(always)]
fn apply(
    column: &mut [f64],
    ordinary: fn(f64) -> bool,
    fast: fn(f64) -> f64,
    slow: fn(f64) -> f64,
) {
    if column.iter().fold(true, |all, &x| all & ordinary(x)) {
        for x in column {
            *x = fast(*x);
        }
    } else {
        for x in column {
            *x = if ordinary(*x) { fast(*x) } else { slow(*x) };
        }
    }
}

/// With x = 2^k m and m near 1: ln x = k ln 2 + 2 artanh((m − 1)/(m + 1)).
#[inline(always)]
fn ordinary_ln(x: f64) -> f64 {
    let biased = x.to_bits().wrapping_add(ONE - FRAC_1_SQRT_2.to_bits()) >> 52;
    let k = f64::from_bits(ROUNDER.to_bits() | biased) - (ROUNDER + 1023.0);
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased << 52).wrapping_add(ONE));
    let s = (m - 1.0) / (m + 1.0);
    let z = s * s;
    let (z2, z4) = (z * z, (z * z) * (z * z));
    let pair = |n: f64| 2.0 / n + 2.0 / (n + 2.0) * z;
    let series =
        pair(3.0) + z2 * pair(7.0) + z4 * (pair(11.0) + z2 * pair(15.0) + z4 * (2.0 / 19.0));
    k * LN_2_HIGH + (2.0 * s + (s * z * series + k * LN_2_LOW))
}

/// With x = k ln 2 + r and r small: exp x = 2^k exp r, by its series.
#[inline(always)]
fn ordinary_exp(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = x - k * LN_2_HIGH - k * LN_2_LOW;
    let (r2, r4) = (r * r, (r * r) * (r * r));
    let pair = |factorial: f64, n: f64| 1.0 / factorial + 1.0 / (factorial * (n + 1.0)) * r;
    let high = pair(3_628_800.0, 10.0) + r2 * (1.0 / 479_001_600.0);
    let middle = pair(720.0, 6.0) + r2 * pair(40_320.0, 8.0) + r4 * high;
    let series = pair(2.0, 2.0) + r2 * pair(24.0, 4.0) + r4 * middle;
    (1.0 + (r + r2 * series)) * f64::from_bits((rounded.to_bits() << 52).wrapping_add(ONE))
}

#[cfg(test)]
mod tests {
    fn worst_error(fast: fn(&mut [f64]), plain: fn(f64) -> f64, inputs: &[f64]) -> f64 {
        let mut column = inputs.to_vec();
        fast(&mut column);
        let errors = column.iter().zip(inputs).map(|(&y, &x)| (y / plain(x) - 1.0).abs());
        errors.fold(0.0, f64::max)
    }

    #[test]
    fn agrees_with_the_standard_library() {
        let powers: Vec<f64> = (-69_000..69_000).map(|i| f64::from(i) * 0.010_137).collect();
        let positive: Vec<f64> = powers.iter().map(|x| x.exp()).collect();
        assert!(worst_error(super::exp, f64::exp, &powers) < 1e-15);
        assert!(worst_error(super::ln, f64::ln, &positive) < 1e-15);
    }

    #[test]
    fn extreme_values_take_the_plain_path() {
        let mut column = [0.0, f64::INFINITY, 1.0, 1e-310, -1.0];
        super::ln(&mut column);
        assert_eq!(column[..4], [f64::NEG_INFINITY, f64::INFINITY, 0.0, 1e-310_f64.ln()]);
        assert!(column[4].is_nan());
        let mut column = [f64::NEG_INFINITY, 800.0, 0.0];
        super::exp(&mut column);
        assert_eq!(column, [0.0, f64::INFINITY, 1.0]);
    }
}
