//! Two searches in one dimension, without allocation.

/// Where `f` is 0 between two points at which its signs differ, by Anderson and Björck's method.
pub fn root(
    mut f: impl FnMut(f64) -> f64,
    [(mut a, mut fa), (mut b, mut fb)]: [(f64, f64); 2],
    tolerance: f64,
) -> f64 {
    for _ in 0..60 {
        let next = (a * fb - b * fa) / (fb - fa);
        let value = f(next);
        if value.is_nan() || value.abs() <= tolerance {
            return next;
        }
        let shrink = Some(1.0 - value / fb).filter(|&share| share > 0.0).unwrap_or(0.5);
        (a, fa) = if value * fb < 0.0 { (b, fb) } else { (a, fa * shrink) };
        (b, fb) = (next, value);
    }
    b
}

/// The place and the value of the least of `f`, after so many golden sections.
pub fn least(f: impl Fn(f64) -> f64, [mut near, mut far]: [f64; 2], sections: usize) -> (f64, f64) {
    const SHORT: f64 = 0.381_966_011_250_105;
    let place = near + SHORT * (far - near);
    let mut best = (place, f(place));
    for _ in 0..sections {
        let place = best.0 + SHORT * (far - best.0);
        match f(place) {
            value if value < best.1 => (near, best) = (best.0, (place, value)),
            _ => (near, far) = (place, near),
        }
    }
    best
}
