//! A few corrupt samples, far beyond all the others, such as a logger's mark for a lost value.

use std::ops::Range;

use crate::data::statistics::extent;

/// The most samples of a channel that can be corrupt.
const MOST: usize = 30;
/// The same, if they all have one value.
const MOST_MARKED: usize = 5000;
/// They lie beyond the span of the other samples by this many such spans.
const FAR: f64 = 3.0;

/// The greatest value once the `count` greatest are set aside.
fn greatest_but(values: impl Iterator<Item = f64>, count: usize) -> f64 {
    let mut greatest = vec![f64::MIN; count + 1];
    for value in values {
        if value > greatest[0] {
            let place = greatest.partition_point(|&other| other < value);
            greatest.copy_within(1..place, 0);
            greatest[place - 1] = value;
        }
    }
    greatest[0]
}

/// The corrupt samples within `part`, in order.
pub fn find(values: &[f64], part: Range<usize>) -> Vec<usize> {
    let own = &values[part.clone()];
    // A logger writes one mark, such as −9999, for every value that it has lost.
    let marks = extent(own.iter().copied()).into_iter().flatten();
    let marked = marks.map(|mark| own.iter().filter(|&&value| value == mark).count());
    let marked = marked.filter(|&count| count <= MOST_MARKED.min(own.len() / 20)).max();
    let most = MOST.min(own.len() / 40).max(marked.unwrap_or(0));
    let high = greatest_but(own.iter().copied(), most);
    let low = -greatest_but(own.iter().map(|value| -value), most);
    let allowed = low - FAR * (high - low)..=high + FAR * (high - low);
    let beyond: Vec<usize> =
        part.filter(|&at| high > low && !allowed.contains(&values[at])).collect();
    // A real blow builds up and dies away. A corrupt sample jumps straight out of the others.
    let is_usual = |at: usize| {
        values
            .get(at)
            .is_none_or(|value| (low - (high - low)..=high + (high - low)).contains(value))
    };
    let jumps =
        |run: &[usize]| is_usual(run[0].wrapping_sub(1)) && is_usual(run[run.len() - 1] + 1);
    let are_corrupt = beyond.len() <= most && beyond.chunk_by(|a, b| a + 1 == *b).all(jumps);
    if are_corrupt { beyond } else { Vec::new() }
}

/// Gives each of the `corrupt` samples the value of the nearest sound one before it, or else after it.
pub fn mend(values: &mut [f64], corrupt: &[usize]) {
    for run in corrupt.chunk_by(|a, b| a + 1 == *b) {
        let (first, last) = (run[0], run[run.len() - 1]);
        let sound = values[first.checked_sub(1).unwrap_or(last + 1)];
        values[first..=last].fill(sound);
    }
}
