//! A measured edge without its noise.
//!
//! Dense points zigzag, which lengthens the edge and tilts its elements at random. So they are
//! averaged over short stretches, and those means are joined by as few lines as the tolerance allows.

use cutforce_api::{EdgePoint, Point3, polyline};

/// A shorter table is taken as it stands.
const FEWEST: usize = 40;
/// The length of a stretch, in tolerances.
const STRETCH: f64 = 8.0;
/// A change of rake by so much, in radians, counts as much as the tolerance.
const RAKE: f64 = 0.02;

/// The standard deviation of the points across the edge, if they zigzag.
pub fn noise(points: &[EdgePoint]) -> Option<f64> {
    if points.len() < FEWEST {
        return None;
    }
    let (at, reach) = (|index: usize| points[index].position.coords, points.len().div_ceil(100));
    let kink = |index: usize| {
        let along = at((index + reach).min(points.len() - 1)) - at(index.saturating_sub(reach));
        let (along, kink) = (
            along.try_normalize(0.0).unwrap_or_default(),
            at(index - 1) + at(index + 1) - 2.0 * at(index),
        );
        kink - along * kink.dot(&along)
    };
    let kinks: Vec<_> = (1..points.len() - 1).map(kink).collect();
    // A curve goes on bending the same way, where noise bends back.
    let reversals = kinks.array_windows().filter(|[a, b]| a.dot(b) < 0.0).count();
    let size = median(kinks.iter().map(|kink| kink.norm()));
    let spacing = median((1..points.len()).map(|index| (at(index) - at(index - 1)).norm()));
    // For normal noise in two directions, the median kink is 2.9 standard deviations.
    (2 * reversals > kinks.len() && size > 0.01 * spacing).then_some(size / 2.9)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// A point of the smooth edge: x, y, z, the rake, and the row that it stands for.
type Mean = [f64; 5];

/// The corners of the smooth edge, each with the row at which it lies. The rows of `borders` stay
/// corners.
pub fn smooth(points: &[EdgePoint], borders: &[usize], tolerance: f64) -> Vec<(usize, EdgePoint)> {
    let ends: Vec<usize> =
        [0].into_iter().chain(borders.iter().copied()).chain([points.len() - 1]).collect();
    let mut corners: Vec<Mean> = Vec::new();
    for &[first, last] in ends.array_windows().filter(|[first, last]| first < last) {
        let means = means(points, first, last, STRETCH * tolerance);
        let places: Vec<[f64; 4]> =
            means.iter().map(|&[x, y, z, rake, _]| [x, y, z, rake * tolerance / RAKE]).collect();
        let mut own: Vec<Mean> = polyline::corners(&places, tolerance / 2.0)
            .into_iter()
            .map(|index| means[index])
            .collect();
        // Two zones meet in one place, though the rake may jump there.
        if let Some(before) = corners.last_mut() {
            (0..3).for_each(|axis| before[axis] = (before[axis] + own[0][axis]) / 2.0);
            own[0][..3].copy_from_slice(&before[..3]);
        }
        corners.extend(own);
    }
    let mut corners: Vec<(usize, EdgePoint)> = corners
        .into_iter()
        .map(|[x, y, z, rake, row]| (row as usize, EdgePoint::new(x, y, z, rake)))
        .collect();
    if let Some((_, start)) =
        corners.first_mut().filter(|(_, start)| start.position.xy().coords.norm() < 2.0 * tolerance)
    {
        start.position = Point3::new(0.0, 0.0, start.position.z);
    }
    corners
}

/// Over stretches of `length`, between the rows `first` and `last`, and drawn out to both.
fn means(points: &[EdgePoint], first: usize, last: usize, length: f64) -> Vec<Mean> {
    let row = |index: usize| {
        let EdgePoint { position, rake, .. } = points[index];
        [position.x, position.y, position.z, rake, index as f64]
    };
    let (mut means, mut start) = (Vec::<Mean>::new(), first);
    let is_far =
        |from: usize, to: usize| (points[to].position - points[from].position).norm() > length;
    while start <= last {
        let end = (start..=last).find(|&index| is_far(start, index)).unwrap_or(last + 1);
        // A dense rest that is too short for a mean of its own joins this stretch.
        let end = if end - start > 1
            && last + 1 - end < (end - start) / 2
            && end <= last
            && !is_far(end, last)
        {
            last + 1
        } else {
            end
        };
        means.push(std::array::from_fn(|part| {
            (start..end).map(|index| row(index)[part]).sum::<f64>() / (end - start) as f64
        }));
        start = end;
    }
    let [a, b, ..] = means[..] else { return vec![row(first), row(last)] };
    let drawn_out = |near: Mean, far: Mean, index: usize| -> Mean {
        let beyond = (index as f64 - near[4]) / (near[4] - far[4]);
        let mut end = std::array::from_fn(|part| near[part] + beyond * (near[part] - far[part]));
        (end[3], end[4]) = (near[3], index as f64);
        end
    };
    let count = means.len();
    let end = drawn_out(means[count - 1], means[count - 2], last);
    (means[0], means[count - 1]) = (drawn_out(a, b, first), end);
    means
}
