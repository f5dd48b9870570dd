//! Plots. A [`Figure`] says what to show; only `render` and `heat` know the plotting library.

mod heat;
mod render;
pub mod tables;
mod text;
pub mod vibration;
pub mod views;

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

pub use self::render::Format;
use crate::data::shown;
use crate::data::statistics::extent;

/// Panels, one above the other.
#[derive(Clone, Default)]
pub struct Figure {
    pub title: String,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Default)]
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
    /// The names of the columns that it shows.
    pub columns: Vec<String>,
    /// Places along x to rule off, each with a name for what follows it.
    pub borders: Vec<(f64, String)>,
    /// Values of y that must not be passed, each with its name.
    pub limits: Vec<(f64, String)>,
}

impl Figure {
    /// Draws a limit across the panel that shows `column`, and tells whether there is one.
    pub fn limit(&mut self, column: &str, value: f64, name: &str) -> bool {
        let bare = |name: &str| name.rsplit('.').next().map(String::from);
        let panel = self
            .panels
            .iter_mut()
            .find(|panel| panel.columns.iter().any(|own| bare(own) == bare(column)));
        panel.map(|panel| panel.limits.push((value, name.into()))).is_some()
    }
}

impl Panel {
    fn needs_legend(&self) -> bool {
        self.series
            .iter()
            .filter(|series| matches!(series.style, Style::Line | Style::Points | Style::Heat(_)))
            .count()
            > 1
    }

    /// In the units that are shown. The labels tell the present ones.
    fn shown(mut self) -> Self {
        let ((x_label, x), (y_label, y)) =
            (shown::label(&self.x_label), shown::label(&self.y_label));
        for series in &mut self.series {
            series.points.iter_mut().for_each(|point| *point = (x * point.0, y * point.1));
            series.band.iter_mut().for_each(|band| *band = (y * band.0, y * band.1));
        }
        self.marked.iter_mut().for_each(|(range, _)| *range = x * range.start..x * range.end);
        self.borders.iter_mut().for_each(|(place, _)| *place *= x);
        self.limits.iter_mut().for_each(|(value, _)| *value *= y);
        match &mut self.content {
            Content::Series => {}
            Content::Bars(bars) => bars.iter_mut().for_each(|(_, value)| *value *= x),
            Content::Heat(heat) => {
                let z;
                (heat.label, z) = shown::label(&heat.label);
                heat.cells.iter_mut().flatten().for_each(|cell| *cell *= z);
                for (axis, factor) in heat.axes.iter_mut().zip([x, y]) {
                    axis.iter_mut().for_each(|value| *value *= factor);
                }
            }
        }
        Self { x_label, y_label, ..self }
    }
}

#[derive(Clone, Default)]
pub enum Content {
    #[default]
    Series,
    Bars(Vec<(String, f64)>),
    Heat(Heat),
}

#[derive(Clone)]
pub struct Heat {
    /// The values along x and along y, rising.
    pub axes: [Vec<f64>; 2],
    /// By y and then x; NaN where there is none.
    pub cells: Vec<Vec<f64>>,
    pub label: String,
    pub contours: Vec<Contour>,
}

/// Where some output has one value, over the cells of a heat map.
#[derive(Clone)]
pub struct Contour {
    pub cells: Vec<Vec<f64>>,
    pub value: f64,
    pub label: String,
}

#[derive(Clone)]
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
    /// Points, from 0 for the hottest to 4 for the coolest, or 5 for those without a temperature.
    Heat(u8),
    /// A grey dashed line.
    Guide,
    /// A red dashed line, which does not widen the axes.
    Limit,
}

impl Series {
    /// A long line keeps its extremes, in this many stretches.
    const STRETCHES: usize = 800;

    /// A great cloud keeps one point in each cell of a grid this fine.
    const CELLS: f64 = 160.0;

    /// Points that lack a value are left out.
    pub fn new(
        name: impl Into<String>,
        style: Style,
        points: impl ExactSizeIterator<Item = (f64, f64)> + Clone,
    ) -> Self {
        Self::banded(name, style, points.map(|point| (point, None)))
    }

    /// The same, where each point may have a band about it.
    pub fn banded(
        name: impl Into<String>,
        style: Style,
        points: impl ExactSizeIterator<Item = Banded> + Clone,
    ) -> Self {
        let count = points.len();
        let finite = points.filter(|((x, y), _)| x.is_finite() && y.is_finite());
        let kept: Vec<Banded> = match style {
            _ if count <= 4 * Self::STRETCHES => finite.collect(),
            Style::Points | Style::Heat(_) => cloud(finite),
            _ => extremes(finite, count.div_ceil(Self::STRETCHES)),
        };
        let band = kept.iter().map(|&((_, y), band)| {
            band.map(|(low, high)| {
                (if low.is_nan() { y } else { low }, if high.is_nan() { y } else { high })
            })
        });
        Self {
            name: name.into(),
            band: band.collect::<Option<_>>().unwrap_or_default(),
            points: kept.iter().map(|(point, _)| *point).collect(),
            style,
        }
    }
}

/// A point, and the lower and upper y of its band.
pub type Banded = ((f64, f64), Option<(f64, f64)>);

fn cloud(points: impl Iterator<Item = Banded> + Clone) -> Vec<Banded> {
    let spans =
        [extent(points.clone().map(|((x, _), _)| x)), extent(points.clone().map(|((_, y), _)| y))];
    let cell = |value: f64, span: Option<[f64; 2]>| {
        span.map_or(0, |[low, high]| ((value - low) / (high - low) * Series::CELLS) as u32)
    };
    let mut taken = HashSet::new();
    points.filter(|&((x, y), _)| taken.insert((cell(x, spans[0]), cell(y, spans[1])))).collect()
}

/// The lowest and the highest point of each stretch, with the band of all of it.
fn extremes(points: impl Iterator<Item = Banded>, stretch: usize) -> Vec<Banded> {
    let (mut points, mut kept) = (points.peekable(), Vec::new());
    while points.peek().is_some() {
        let part: Vec<Banded> = points.by_ref().take(stretch).collect();
        let band =
            part.iter().filter_map(|(_, band)| *band).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let by_y = |a: &usize, b: &usize| part[*a].0.1.total_cmp(&part[*b].0.1);
        let ends: BTreeSet<usize> =
            (0..part.len()).min_by(by_y).into_iter().chain((0..part.len()).max_by(by_y)).collect();
        kept.extend(ends.into_iter().map(|index| (part[index].0, band)));
    }
    kept
}
