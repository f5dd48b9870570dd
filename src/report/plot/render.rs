//! Draws a figure with kuva, as SVG or PNG.

use std::path::Path;

use kuva::prelude::{
    BandPlot, BarPlot, Figure as Grid, Layout, LinePlot, LineStyle, Plot, PngBackend,
    ReferenceLine, ScatterPlot, ShadedRegion, SvgBackend, TextAnnotation,
};
use kuva::render::render::{Scene, render_multiple};

use super::text::{literal, ticks};
use super::{Content, Figure, Panel, Series, Style, heat};
use crate::data::shown;
use crate::data::statistics::extent;
use crate::io::error::{Error, Result};
use crate::io::text::has_extension;
use crate::io::write::Draft;

/// Okabe and Ito's colors, which the color-blind can tell apart.
const COLORS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const HEAT: [&str; 6] = ["#a50f15", "#f03b20", "#fd8d3c", "#fecc5c", "#56b4e9", "#999999"];
const LIMIT: &str = "#c00000";
const WIDTH: f64 = 720.0;
/// A line with up to this many points shows each.
const MARKED_POINTS: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match (has_extension(path, &["svg"]), has_extension(path, &["png"])) {
            (true, _) => Ok(Self::Svg),
            (_, true) => Ok(Self::Png),
            _ => Err(Error::input(format!("`{}` is not named like a plot", path.display()))
                .cure("end the name in .svg or .png")),
        }
    }
}

impl Figure {
    pub fn save(&self, path: &Path) -> Result<()> {
        let content =
            if Format::of(path)? == Format::Png { self.png()? } else { self.svg()?.into_bytes() };
        Draft::named_by_user(path)?.finish_with(content)
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        PngBackend::new()
            .with_scale(2.5)
            .render_scene(&self.scene()?)
            .map_err(|cause| Error::failed(format!("cannot draw the plot: {cause}")))
    }

    /// The same figure always gives the same text, and scales with its frame.
    pub fn svg(&self) -> Result<String> {
        let scene = self.scene()?;
        let svg = SvgBackend::default().render_scene(&scene);
        let svg = if svg.contains("viewBox") {
            svg
        } else {
            svg.replacen(
                "<svg ",
                &format!("<svg viewBox=\"0 0 {} {}\" ", scene.width, scene.height),
                1,
            )
        };
        // The library numbers its clip paths across all figures of the process.
        let ids: Vec<String> = svg
            .split("<clipPath id=\"")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once('"')?.0.into()))
            .collect();
        Ok(ids.iter().enumerate().fold(svg, |svg, (number, id)| {
            svg.replace(&format!("id=\"{id}\""), &format!("id=\"clip-{number}\""))
                .replace(&format!("\"url(#{id})\""), &format!("\"url(#clip-{number})\""))
        }))
    }

    fn scene(&self) -> Result<Scene> {
        let has =
            |panel: &Panel, style: Style| panel.series.iter().any(|series| series.style == style);
        let is_square = self.panels.len() > 1
            && self
                .panels
                .iter()
                .all(|panel| has(panel, Style::Guide) && has(panel, Style::Points));
        let room = Room { x_ticks: if is_square { 4.0 } else { 8.0 }, legend: self.legend_width() };
        let drawn = self.panels.iter().map(|each| panel(&each.clone().shown(), room));
        let (mut plots, mut layouts): (Vec<Vec<Plot>>, Vec<Layout>) =
            drawn.collect::<Result<Vec<_>>>()?.into_iter().unzip();
        if let [only] = &self.panels[..] {
            // A legend needs room above it.
            let title = format!("{} ", self.title);
            let layout = layouts.remove(0).with_width(WIDTH).with_height(if only.to_scale {
                340.0
            } else {
                450.0
            });
            let layout = layout.with_title(literal(&title)).with_title_size(16).with_title_wrap(70);
            let mut scene = render_multiple(plots.remove(0), layout);
            if let Content::Heat(map) = &only.content {
                heat::finish(&mut scene, map);
            }
            return Ok(scene);
        }
        let (columns, height) = if is_square { (2, 320.0) } else { (1, 250.0) };
        let grid = Grid::new(plots.len().div_ceil(columns), columns)
            .with_plots(plots)
            .with_layouts(layouts)
            .with_cell_size(WIDTH / columns as f64, height);
        Ok(if self.title.is_empty() {
            grid
        } else {
            grid.with_title(literal(&self.title)).with_title_size(16)
        }
        .render())
    }

    /// If one panel needs a legend, all get the same room for one, so that their axes line up.
    fn legend_width(&self) -> Option<f64> {
        let letters = |text: &str| text.chars().count().min(40) as f64;
        let widths = self.panels.iter().flat_map(|panel| {
            panel
                .series
                .iter()
                .filter(|series| series.style != Style::Limit)
                .map(move |series| 44.0 + 6.6 * letters(&series.name))
                .chain([24.0 + 7.6 * letters(&panel.legend_title)])
        });
        self.panels.iter().any(Panel::needs_legend).then(|| widths.fold(0.0, f64::max))
    }
}

/// What all panels of a figure share.
#[derive(Clone, Copy)]
struct Room {
    x_ticks: f64,
    /// The width of the legends, if there are any.
    legend: Option<f64>,
}

fn panel(panel: &Panel, room: Room) -> Result<(Vec<Plot>, Layout)> {
    let (plots, layout) = match &panel.content {
        Content::Heat(heat) => heat::draw(heat),
        Content::Bars(bars) => {
            let plot = BarPlot::new()
                .with_bars(
                    bars.iter()
                        .rev()
                        .map(|(name, value)| (literal(name), *value))
                        .collect::<Vec<_>>(),
                )
                .with_color(COLORS[0])
                .with_horizontal(true);
            let plots = vec![Plot::Bar(plot)];
            let layout = Layout::auto_from_plots(&plots);
            (plots, layout)
        }
        Content::Series => curves(panel, room)?,
    };
    let layout = layout
        .with_x_label(literal(&panel.x_label))
        .with_y_label(literal(&panel.y_label))
        .with_box_axes();
    let tint = |layout: Layout, (range, color): &(std::ops::Range<f64>, &str)| {
        layout.with_shaded_region(
            ShadedRegion::vertical(range.start, range.end).with_color(*color).with_opacity(0.2),
        )
    };
    Ok((plots, panel.marked.iter().fold(layout, tint)))
}

/// A range with round ends that holds `values`, and the step of its ticks.
fn axis(values: impl Iterator<Item = f64>, ticks: f64) -> Option<[f64; 3]> {
    let [low, high] = extent(values)?;
    let size = low.abs().max(high.abs());
    let is_flat = high - low <= 1e-7 * size + 1e-9;
    let pad = if !is_flat {
        0.0
    } else if size < 1e-9 {
        1.0
    } else {
        0.05 * size
    };
    let rough = (high - low + 2.0 * pad) / ticks;
    let decade = 10_f64.powf(rough.log10().floor());
    let step = decade
        * [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= rough * 0.999).unwrap_or(10.0);
    Some([
        ((low - pad) / step + 1e-6).floor() * step,
        ((high + pad) / step - 1e-6).ceil() * step,
        step,
    ])
    .filter(|axis| axis.iter().all(|x| x.abs() < 1e100))
}

fn curves(panel: &Panel, room: Room) -> Result<(Vec<Plot>, Layout)> {
    let points = || {
        panel
            .series
            .iter()
            .filter(|series| series.style != Style::Limit)
            .flat_map(|series| &series.points)
    };
    // A limit far above the loads would flatten them.
    let highest = points().map(|point| point.1.abs()).fold(0.0, f64::max);
    let limits = || panel.limits.iter().filter(|(value, _)| value.abs() <= 3.0 * highest);
    let headroom = limits().map(|(value, _)| 1.08 * value).chain(
        panel.borders.iter().map(|_| 1.1 * points().map(|point| point.1).fold(0.0, f64::max)),
    );
    let bands =
        panel.series.iter().flat_map(|series| &series.band).flat_map(|&(low, high)| [low, high]);
    let axes = axis(points().map(|point| point.0), room.x_ticks)
        .zip(axis(points().map(|point| point.1).chain(bands).chain(headroom), 6.0));
    let ([left, right, x_step], [bottom, top, y_step]) = axes.ok_or_else(|| {
        Error::input(format!("`{}` has no values that can be plotted", panel.y_label))
            .cure("check any filter before the plot")
    })?;

    let mut number = 0;
    let drawn = panel.series.iter().filter(|series| !series.points.is_empty()).flat_map(|series| {
        number += usize::from(matches!(series.style, Style::Line | Style::Points));
        curve(series, number.saturating_sub(1), panel.needs_legend())
    });
    let plots: Vec<Plot> = drawn.collect();
    let mut layout = Layout::auto_from_plots(&plots).with_tick_format(ticks());
    if !panel.legend_title.is_empty() && panel.needs_legend() {
        layout = layout.with_legend_title(literal(&shown::label(&panel.legend_title).0));
    }
    let borders = panel.borders.iter().filter(|(place, _)| (left..=right).contains(place));
    let borders = borders.map(|(place, name)| {
        ReferenceLine::vertical(*place).with_color("#888888").with_label(literal(name))
    });
    let limits = limits().map(|(value, name)| {
        ReferenceLine::horizontal(*value).with_color(LIMIT).with_label(literal(name))
    });
    layout = borders.chain(limits).fold(layout, Layout::with_reference_line);
    for series in panel.series.iter().filter(|series| series.style == Style::Limit) {
        if let Some(&(x, y)) = series.points.last().filter(|point| point.1 < top) {
            let x = x.min(right - 0.06 * (right - left));
            layout = layout.with_annotation(
                TextAnnotation::new(literal(&series.name), x, y).with_color(LIMIT),
            );
        }
    }
    let (beside, above) = (0.015 * (right - left), 0.03 * (top - bottom));
    layout = layout
        .with_x_axis_min(left - beside)
        .with_x_axis_max(right + beside)
        .with_y_axis_min(bottom - above)
        .with_y_axis_max(top + above);
    layout.show_legend = room.legend.is_some();
    layout = room.legend.into_iter().fold(layout, Layout::with_legend_width);
    Ok((
        plots,
        if panel.to_scale {
            layout.with_equal_aspect()
        } else {
            layout.with_x_tick_step(x_step).with_y_tick_step(y_step)
        },
    ))
}

fn curve(series: &Series, number: usize, has_legend: bool) -> Vec<Plot> {
    let (color, points) = (COLORS[number % COLORS.len()], || series.points.iter().copied());
    let dash =
        [LineStyle::Solid, LineStyle::Dashed, LineStyle::Dotted][number / COLORS.len() % 3].clone();
    let line = || {
        LinePlot::new().with_data(points()).with_stroke_width(if series.points.len() > 1000 {
            1.3
        } else {
            1.8
        })
    };
    let markers = || ScatterPlot::new().with_data(points()).with_color(color).with_size(3.5);
    let name = Some(literal(&series.name)).filter(|name| has_legend && !name.is_empty());
    let mut plots = Vec::new();
    if !series.band.is_empty() {
        let band = BandPlot::new(
            points().map(|point| point.0),
            series.band.iter().map(|band| band.0),
            series.band.iter().map(|band| band.1),
        );
        plots.push(Plot::Band(band.with_color(color).with_opacity(0.2)));
    }
    match series.style {
        Style::Guide => plots
            .push(Plot::Line(line().with_color("#888888").with_stroke_width(1.0).with_dashed())),
        Style::Limit => {
            plots.push(Plot::Line(line().with_color(LIMIT).with_stroke_width(1.2).with_dashed()))
        }
        Style::Points => {
            plots.push(Plot::Scatter(name.into_iter().fold(markers(), ScatterPlot::with_legend)))
        }
        Style::Heat(band) => {
            let markers = markers().with_color(HEAT[usize::from(band) % HEAT.len()]);
            plots.push(Plot::Scatter(name.into_iter().fold(markers, ScatterPlot::with_legend)))
        }
        Style::Line => {
            plots.push(Plot::Line(
                name.into_iter()
                    .fold(line().with_color(color).with_line_style(dash), LinePlot::with_legend),
            ));
            plots.extend((series.points.len() <= MARKED_POINTS).then(|| Plot::Scatter(markers())));
        }
    }
    plots
}
