//! Functions on whole columns, using the widest vector instructions that the processor has.
//!
//! They agree with the standard library to a few units in the last place. On one machine, a
//! result does not depend on its place in the column.
//!
//! ```
//! use cutforce_api::math;
//!
//! // F = 1900 h^0.8 on two chips of element 0.
//! let (mut ln_h, mut force) = ([0.1, 0.2], [0.0; 2]);
//! math::ln(&mut ln_h);
//! math::power_law(&mut force, &ln_h, &[0, 0], &[1900.0], &[0.8]);
//! assert!((force[1] - 1900.0 * 0.2_f64.powf(0.8)).abs() < 1e-12);
//! ```

use std::ops::Range;

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use crate::series::{finite_atan2, ordinary_exp, ordinary_ln};

const GREATEST_EXPONENT: f64 = 700.0;
/// How many numbers the widest vector instructions take.
const BLOCK: usize = 8;

/// Replaces each number by its natural logarithm.
pub fn ln(column: &mut [f64]) {
    wide_ln(column);
}

/// Replaces each number by its exponential.
pub fn exp(column: &mut [f64]) {
    wide_exp(column);
}

/// Replaces each of `y` by the angle of the point (x, y). Both must be finite.
pub fn atan2(y: &mut [f64], x: &[f64]) {
    wide_atan2(y, x);
}

/// Writes `scale` × h^`exponent` for each chip, where both are listed by element.
pub fn power_law(out: &mut [f64], ln_h: &[f64], element: &[u32], scale: &[f64], exponent: &[f64]) {
    wide_power_law(out, ln_h, element, scale, exponent);
}

/// Writes each chip's entry of a column that is listed by element.
pub fn gather(out: &mut [f64], element: &[u32], column: &[f64]) {
    for (chips, elements) in runs(element) {
        out[chips].copy_from_slice(&column[elements]);
    }
}

/// Splits a batch into runs of neighbouring elements, which vector instructions can load at once.
/// Gives each run's chips and its elements.
#[doc(hidden)]
#[inline(always)]
pub fn runs(element: &[u32]) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    Runs { element, start: 0 }
}

/// See [`runs`].
struct Runs<'a> {
    element: &'a [u32],
    start: usize,
}

impl Iterator for Runs<'_> {
    type Item = (Range<usize>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (start, rest) = (self.start, &self.element[self.start..]);
        let (first, mut length) = (*rest.first()?, 0);
        for block in rest.as_chunks::<BLOCK>().0 {
            let (next, mut strays) = (first.wrapping_add(length as u32), 0);
            for (lane, element) in (0..).zip(block) {
                strays |= element.wrapping_sub(lane) ^ next;
            }
            if strays != 0 {
                break;
            }
            length += block.len();
        }
        while rest.get(length) == Some(&first.wrapping_add(length as u32)) {
            length += 1;
        }
        self.start += length;
        Some((start..start + length, first as usize..first as usize + length))
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn wide_ln(column: &mut [f64]) {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    apply(column, |x| (f64::MIN_POSITIVE..=f64::MAX).contains(&x), ordinary_ln::<FUSED>, f64::ln);
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn wide_exp(column: &mut [f64]) {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    apply(column, |x| x.abs() < GREATEST_EXPONENT, ordinary_exp::<FUSED>, f64::exp);
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn wide_atan2(y: &mut [f64], x: &[f64]) {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for (y, &x) in y.iter_mut().zip(x) {
        *y = finite_atan2::<FUSED>(*y, x);
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn wide_power_law(out: &mut [f64], ln_h: &[f64], element: &[u32], scale: &[f64], exponent: &[f64]) {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for (chips, elements) in runs(element) {
        let inputs = [&ln_h[chips.clone()], &scale[elements.clone()], &exponent[elements]];
        combine(&mut out[chips], inputs, |[ln_h, scale, exponent]| {
            let power = (exponent * ln_h).clamp(-GREATEST_EXPONENT, GREATEST_EXPONENT);
            scale * ordinary_exp::<FUSED>(power)
        });
    }
}

/// Writes `f` of each row of `inputs`. The last block overlaps the others, which is faster than
/// finishing one by one.
#[inline(always)]
fn combine(out: &mut [f64], [a, b, c]: [&[f64]; 3], f: impl Fn([f64; 3]) -> f64) {
    let count = out.len();
    let (a, b, c) = (&a[..count], &b[..count], &c[..count]);
    if count < BLOCK {
        for row in 0..count {
            out[row] = f([a[row], b[row], c[row]]);
        }
        return;
    }
    for block in 0..count.div_ceil(BLOCK) {
        let start = (block * BLOCK).min(count - BLOCK);
        let (a, b, c) = (&a[start..][..BLOCK], &b[start..][..BLOCK], &c[start..][..BLOCK]);
        let mut results = [0.0; BLOCK];
        for lane in 0..BLOCK {
            results[lane] = f([a[lane], b[lane], c[lane]]);
        }
        out[start..][..BLOCK].copy_from_slice(&results);
    }
}

/// Without a branch in its loop, the compiler turns `fast` into vector instructions.
#[inline(always)]
fn apply(
    column: &mut [f64],
    ordinary: impl Fn(f64) -> bool,
    fast: impl Fn(f64) -> f64,
    slow: fn(f64) -> f64,
) {
    if column.iter().fold(true, |all, &x| all & ordinary(x)) {
        in_blocks(column, fast);
    } else {
        for x in column {
            *x = if ordinary(*x) { fast(*x) } else { slow(*x) };
        }
    }
}

/// Replaces each number by `f` of it, with an overlapping last block as in [`combine`].
#[inline(always)]
fn in_blocks(column: &mut [f64], f: impl Fn(f64) -> f64) {
    let Some(mut last) = column.last_chunk::<BLOCK>().copied() else {
        for x in column {
            *x = f(*x);
        }
        return;
    };
    let (length, blocks) = (column.len(), (column.len() - 1) / BLOCK);
    for x in &mut last {
        *x = f(*x);
    }
    for x in &mut column[..blocks * BLOCK] {
        *x = f(*x);
    }
    column[length - BLOCK..].copy_from_slice(&last);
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
    fn angles_agree_with_the_standard_library() {
        let points =
            (-300..=300).flat_map(|i| (-30..=30).map(move |j| (f64::from(i) / 7.0, f64::from(j))));
        let (mut angles, x): (Vec<f64>, Vec<f64>) = points.clone().unzip();
        super::atan2(&mut angles, &x);
        assert!(
            angles.iter().zip(points).all(|(angle, (y, x))| (angle - y.atan2(x)).abs() < 1e-15)
        );
    }

    #[test]
    fn a_power_law_is_the_plain_one_in_any_order_and_length() {
        let by_element = |start: f64| {
            (0..40).map(|element| start + f64::from(element) / 100.0).collect::<Vec<f64>>()
        };
        let (scale, exponent) = (by_element(3.0), by_element(0.5));
        for count in 0..40_u32 {
            let element: Vec<u32> =
                (0..count).map(|i| if i % 13 == 12 { 39 - i } else { i }).collect();
            let ln_h: Vec<f64> = (0..count).map(|i| -f64::from(i) / 5.0).collect();
            let (mut forces, mut gathered) = (vec![0.0; element.len()], vec![0.0; element.len()]);
            super::power_law(&mut forces, &ln_h, &element, &scale, &exponent);
            super::gather(&mut gathered, &element, &scale);
            for (i, e) in element.iter().map(|&e| e as usize).enumerate() {
                assert!(
                    (forces[i] / (scale[e] * (exponent[e] * ln_h[i]).exp()) - 1.0).abs() < 1e-15
                );
                assert_eq!(gathered[i], scale[e]);
            }
        }
    }

    #[test]
    #[ignore = "a benchmark"]
    fn time_of_two_bare_powers() {
        let (h, element): (Vec<f64>, Vec<u32>) =
            (0..512).map(|i| (f64::from(i + 1) / 4e3, i)).unzip();
        let (constants, mut ln_h, mut force) = (vec![0.8; h.len()], h.clone(), h.clone());
        let mut round = || {
            let start = std::time::Instant::now();
            for _ in 0..1000 {
                ln_h.copy_from_slice(&h);
                super::ln(&mut ln_h);
                for _ in 0..2 {
                    super::power_law(&mut force, &ln_h, &element, &constants, &constants);
                    std::hint::black_box(&mut force);
                }
            }
            start.elapsed().as_secs_f64() * 1e6 / h.len() as f64
        };
        println!("{:.1} ns", (0..100).map(|_| round()).fold(f64::MAX, f64::min));
        assert!((force[399] / (0.8 * 0.1_f64.powf(0.8)) - 1.0).abs() < 1e-14);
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
