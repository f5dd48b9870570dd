//! The fastest few stages under a ceiling on the feed.

/// A range of depth with one feed, within one of the stages that the model was given with.
#[derive(Clone, Copy)]
pub struct Span {
    pub depths: [f64; 2],
    pub stage: usize,
    /// Its share of that stage's feed.
    pub share: f64,
}

/// A plan has at most so many stages more than the model had.
const MOST_ADDED: usize = 6;
/// The fewest stages are taken whose time is within this factor of the best.
const NEAR_ENOUGH: f64 = 1.04;

/// Joins `cells`, each with the greatest share that it allows. `rates` are the given stages' full feeds per minute.
pub fn join(cells: &[Span], rates: &[f64]) -> Vec<Span> {
    // The least time for the first cells in so many stages, and the cell where the last of them starts.
    let mut best = vec![vec![(f64::INFINITY, 0); cells.len() + 1]];
    best[0][0].0 = 0.0;
    for _ in 0..rates.len() + MOST_ADDED {
        let fewer = &best[best.len() - 1];
        let time = |end: usize| {
            let mut share = f64::INFINITY;
            let own =
                (0..end).rev().take_while(|&start| cells[start].stage == cells[end - 1].stage);
            let times = own.map(|start| {
                share = share.min(cells[start].share);
                let length = cells[end - 1].depths[1] - cells[start].depths[0];
                (fewer[start].0 + length / (share * rates[cells[start].stage]), start)
            });
            times.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((f64::INFINITY, 0))
        };
        best.push((0..=cells.len()).map(time).collect());
    }
    let times = || best.iter().map(|row| row[cells.len()].0);
    let least = times().fold(f64::INFINITY, f64::min);
    let count = times().position(|time| time <= NEAR_ENOUGH * least).unwrap_or(0);
    let mut end = cells.len();
    let mut stages: Vec<Span> = best[1..=count]
        .iter()
        .rev()
        .map(|row| {
            let own = &cells[row[end].1..end];
            end = row[end].1;
            let share = own.iter().map(|cell| cell.share).fold(f64::INFINITY, f64::min);
            Span {
                depths: [own[0].depths[0], own[own.len() - 1].depths[1]],
                stage: own[0].stage,
                share,
            }
        })
        .collect();
    stages.reverse();
    stages
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_gain_is_not_worth_a_stage() {
        let cell = |(from, share): (u8, f64)| Span {
            depths: [from.into(), f64::from(from) + 1.0],
            stage: 0,
            share,
        };
        let cells: Vec<Span> = (0..).zip([1.0, 0.99, 1.0, 0.2, 0.21, 1.0]).map(cell).collect();
        let stages: Vec<_> =
            join(&cells, &[1.0]).iter().map(|stage| (stage.depths, stage.share)).collect();
        assert_eq!(stages, [([0.0, 3.0], 0.99), ([3.0, 5.0], 0.2), ([5.0, 6.0], 1.0)]);
    }
}
