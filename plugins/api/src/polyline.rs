//! Fewer points for a line.

use nalgebra::SVector;

/// The places of the points that are left when those within `tolerance` of a line between others
/// are dropped (Douglas and Peucker).
pub fn corners<const N: usize>(points: &[[f64; N]], tolerance: f64) -> Vec<usize> {
    let Some(last) = points.len().checked_sub(1) else { return Vec::new() };
    let point = |index: usize| SVector::from(points[index]);
    let (mut kept, mut pending) = (vec![0], vec![(0, last)]);
    while let Some((from, to)) = pending.pop() {
        let chord = (point(to) - point(from)).try_normalize(0.0).unwrap_or(SVector::zeros());
        let distance = |index: usize| {
            let away = point(index) - point(from);
            (away - chord * away.dot(&chord)).norm()
        };
        match (from + 1..to).max_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            Some(split) if distance(split) > tolerance => {
                pending.extend([(split, to), (from, split)])
            }
            _ => kept.push(to),
        }
    }
    kept
}
