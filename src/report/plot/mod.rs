//! Plots. A [`Figure`] says what to show; only `render` knows the plotting library.

mod render;
pub mod tables;
pub mod views;

use std::ops::Range;

pub use self::render::Format;

/// Panels, one above the other.
#[derive(Default)]
pub struct Figure {
    pub title: String,
    pub panels: Vec<Panel>,
}

#[derive(Default)]
pub struct Panel {
    pub x_label: String,
    pub y_label: String,
    /// What the series' names are values of.
    pub legend_title: String,
    pub series: Vec<Series>,
    pub content: Content,
    /// Whether a length is the same along both axes.
    pub to_scale: bool,
    /// Stretches of x to tint, each with its color.
    pub marked: Vec<(Range<f64>, &'static str)>,
}

#[derive(Default)]
pub enum Content {
    #[default]
    Series,
    Bars(Vec<(String, f64)>),
    Heat(Heat),
}

pub struct Heat {
    /// The values along x and along y, rising.
    pub axes: [Vec<f64>; 2],
    /// By y and then x; NaN where there is none.
    pub cells: Vec<Vec<f64>>,
    pub label: String,
}

pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
    pub style: Style,
    /// The lower and upper y of a band, for each point.
    pub band: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Line,
    Points,
    /// A grey dashed line.
    Guide,
}

impl Series {
    /// A long line keeps its extremes, in this many stretches.
    const STRETCHES: usize = 800;

    /// Points that lack a value are left out.
    pub fn new(
        name: impl Into<String>,
        style: Style,
        points: impl ExactSizeIterator<Item = (f64, f64)>,
    ) -> Self {
        let stretch = if points.len() > 4 * Self::STRETCHES {
            points.len().div_ceil(Self::STRETCHES)
        } else {
            1
        };
        let mut finite = points.filter(|(x, y)| x.is_finite() && y.is_finite()).peekable();
        let mut points = Vec::new();
        while finite.peek().is_some() {
            let part: Vec<(f64, f64)> = finite.by_ref().take(stretch).collect();
            let by_y = |a: &usize, b: &usize| part[*a].1.total_cmp(&part[*b].1);
            let mut kept: Vec<usize> = (0..part.len())
                .min_by(by_y)
                .into_iter()
                .chain((0..part.len()).max_by(by_y))
                .collect();
            kept.sort_unstable();
            kept.dedup();
            points.extend(kept.into_iter().map(|index| part[index]));
        }
        Self { name: name.into(), points, style, band: Vec::new() }
    }
}
