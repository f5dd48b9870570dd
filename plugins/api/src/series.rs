//! ln, exp and atan2 of one number, without a branch, so that a loop over them can be vectorised.
//!
//! `FUSED` tells whether the processor multiplies and adds in one instruction.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

/// ln 2 in two parts; the first times an exponent is exact.
const LN_2_HIGH: f64 = 6.931_471_803_691_238e-1;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding this rounds to a whole number, which then sits in the lowest bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
const ONE: u64 = 1.0_f64.to_bits();

/// a b + c, in one instruction where there is one.
#[inline(always)]
fn fma<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// The polynomial with these coefficients, the lowest first; their number is a multiple of four.
/// Cubics side by side keep the processor busier than one long chain.
#[inline(always)]
fn polynomial<const FUSED: bool, const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    let square = x * x;
    let pair = |first: usize| (coefficients[first + 1], coefficients[first]);
    let mut sum = 0.0;
    for four in (0..N / 4).rev() {
        let ((b, a), (d, c)) = (pair(4 * four), pair(4 * four + 2));
        let cubic = fma::<FUSED>(fma::<FUSED>(d, x, c), square, fma::<FUSED>(b, x, a));
        sum = if four == N / 4 - 1 { cubic } else { fma::<FUSED>(sum, square * square, cubic) };
    }
    sum
}

/// With x = 2^k m and m near 1: ln x = k ln 2 + 2 artanh((m − 1)/(m + 1)).
#[inline(always)]
pub fn ordinary_ln<const FUSED: bool>(x: f64) -> f64 {
    /// 2 artanh(s)/s in powers of s², for |s| ≤ 3 − 2√2. A Chebyshev fit after the first term.
    const ARTANH: [f64; 8] = [
        2.0,
        0.666666666666667,
        0.39999999999899444,
        0.2857142862600327,
        0.22222211130259878,
        0.18182889455674947,
        0.15331710618210773,
        0.14616585424888623,
    ];
    let biased = x.to_bits().wrapping_add(ONE - FRAC_1_SQRT_2.to_bits()) >> 52;
    let k = f64::from_bits(ROUNDER.to_bits() | biased) - (ROUNDER + 1023.0);
    let m = f64::from_bits(x.to_bits().wrapping_sub(biased << 52).wrapping_add(ONE));
    let s = (m - 1.0) / (m + 1.0);
    fma::<FUSED>(k, LN_2, s * polynomial::<FUSED, _>(s * s, ARTANH))
}

/// With x = k ln 2 + r and r small: exp x = 2^k exp r.
#[inline(always)]
pub fn ordinary_exp<const FUSED: bool>(x: f64) -> f64 {
    /// exp r for |r| ≤ ln(2)/2. A Chebyshev fit after the first two terms.
    const EXP: [f64; 12] = [
        1.0,
        1.0,
        0.5000000000000001,
        0.16666666666666669,
        0.04166666666662413,
        0.008333333333330062,
        0.0013888888917213717,
        0.00019841269863053618,
        2.4801521295954376e-5,
        2.7557268459997064e-6,
        2.7620088445409746e-7,
        2.510038549551032e-8,
    ];
    let rounded = fma::<FUSED>(x, LOG2_E, ROUNDER);
    let k = rounded - ROUNDER;
    let r = fma::<FUSED>(k, -LN_2_LOW, fma::<FUSED>(k, -LN_2_HIGH, x));
    polynomial::<FUSED, _>(r, EXP) * f64::from_bits((rounded.to_bits() << 52).wrapping_add(ONE))
}

/// Folds the point into the first sixteenth of the circle, where the series of atan is short.
#[inline(always)]
pub fn finite_atan2<const FUSED: bool>(y: f64, x: f64) -> f64 {
    /// atan(t)/t in powers of t², for |t| ≤ √2 − 1. A Chebyshev fit after the first term.
    const ATAN: [f64; 12] = [
        1.0,
        -0.3333333333333333,
        0.19999999999995516,
        -0.14285714284665682,
        0.11111111015187018,
        -0.0909090457530649,
        0.07692183125376892,
        -0.06664510525508936,
        0.05858140904866328,
        -0.050854078345894844,
        0.03923044778479309,
        -0.019175404711104935,
    ];
    let is_steep = y.abs() > x.abs();
    let (low, high) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let (start, rise, run) = if low > (SQRT_2 - 1.0) * high {
        (FRAC_PI_4, low - high, low + high)
    } else {
        (0.0, low, high)
    };
    let t = rise / if run > 0.0 { run } else { 1.0 };
    let angle = fma::<FUSED>(t, polynomial::<FUSED, _>(t * t, ATAN), start);
    let angle = if is_steep { FRAC_PI_2 - angle } else { angle };
    (if x < 0.0 { PI - angle } else { angle }).copysign(y)
}
