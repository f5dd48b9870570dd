//! Draws a heat map, with its contours and the label of its color bar.

use std::sync::Arc;

use kuva::prelude::{ColorMap, ContourPlot, Heatmap, Layout, Plot, TextAnnotation};
use kuva::render::render::{Primitive, Scene, TextAnchor};

use super::text::{literal, ticks};
use super::{Contour, Heat};
use crate::data::number::significant;
use crate::data::shown;

pub fn draw(heat: &Heat) -> (Vec<Plot>, Layout) {
    let colors = ColorMap::Custom(Arc::new(|share: f64| {
        if share.is_nan() { "#ffffff".into() } else { ColorMap::Viridis.map(share) }
    }));
    let map =
        Heatmap::new().with_data(heat.cells.clone()).with_color_map(colors).with_cell_size(1.0);
    // Evenly spaced values make a true axis. Others label their cells.
    let range = |values: &[f64]| {
        let step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
        let is_even = values.len() > 1
            && values.array_windows().all(|[a, b]| (b - a - step).abs() < 1e-3 * step);
        is_even.then(|| (values[0] - step / 2.0, values[values.len() - 1] + step / 2.0))
    };
    let labels = |values: &[f64]| values.iter().map(|&value| significant(value, 4)).collect();
    let [x, y] = &heat.axes;
    let (mut plots, mut layout, places) = match range(x).zip(range(y)) {
        Some(((left, right), (bottom, top))) => {
            let plots =
                vec![Plot::Heatmap(map.with_x_range(left, right).with_y_range(bottom, top))];
            let layout = Layout::auto_from_plots(&plots).with_tick_format(ticks());
            let layout = layout
                .with_x_axis_min(left)
                .with_x_axis_max(right)
                .with_y_axis_min(bottom)
                .with_y_axis_max(top);
            (plots, layout, heat.axes.clone())
        }
        None => {
            let plots = vec![Plot::Heatmap(map)];
            let layout = Layout::auto_from_plots(&plots)
                .with_x_categories(labels(x))
                .with_y_categories(labels(y));
            (plots, layout, [x, y].map(|axis| (1..=axis.len()).map(|place| place as f64).collect()))
        }
    };
    for (number, contour) in heat.contours.iter().enumerate().filter(|_| x.len().min(y.len()) > 1) {
        let share = (number as f64 + 0.7) / (heat.contours.len() as f64 + 0.7);
        let Some([x, y]) = beside(contour, &places, share) else { continue };
        // A cell without a value counts as beyond the limit.
        let beyond = contour.cells.iter().flatten().copied().fold(contour.value, f64::max);
        let cells = contour
            .cells
            .iter()
            .map(|row| row.iter().map(|&cell| if cell.is_nan() { beyond } else { cell }).collect());
        let line =
            ContourPlot::new().with_grid(cells.collect(), places[0].clone(), places[1].clone());
        plots.push(Plot::Contour(
            line.with_levels(&[contour.value]).with_line_color("#ffffff").with_line_width(2.0),
        ));
        layout = layout.with_annotation(TextAnnotation::new(literal(&contour.label), x, y));
    }
    (plots, layout.with_show_grid(false))
}

/// A place for its label, at a `share` of the way along a contour, if the map has it.
fn beside(contour: &Contour, [x, y]: &[Vec<f64>; 2], share: f64) -> Option<[f64; 2]> {
    let excess = |i: usize, j: usize| Some(contour.cells.get(j)?.get(i)? - contour.value);
    let crossing = |(i, j): (usize, usize)| {
        [(i + 1, j), (i, j + 1)].into_iter().find_map(|(k, l)| {
            let (here, next) = (excess(i, j)?, excess(k, l)?);
            let along = here / (here - next);
            (0.0..=1.0)
                .contains(&along)
                .then(|| [x[i] + along * (x[k] - x[i]), y[j] + along * (y[l] - y[j])])
        })
    };
    let crossings: Vec<[f64; 2]> =
        (0..y.len()).flat_map(|j| (0..x.len()).map(move |i| (i, j))).filter_map(crossing).collect();
    let [place, height] = *crossings.get((share * crossings.len() as f64) as usize)?;
    // The text is centered, and would lie on the line.
    let (last, room) = (x[x.len() - 1], 0.13 * (x[x.len() - 1] - x[0]));
    Some([if place + 2.0 * room < last { place + room } else { place - room }, height])
}

/// Adds what the library lacks: a label for the color bar, and white for those of the contours.
pub fn finish(scene: &mut Scene, heat: &Heat) {
    for element in &mut scene.elements {
        if let Primitive::Text { content, color, bold, .. } = element
            && heat.contours.iter().any(|contour| literal(&contour.label) == *content)
        {
            (*color, *bold) = (Some("#ffffff".into()), true);
        }
    }
    const ROOM: f64 = 22.0;
    scene.width += ROOM;
    scene.add(Primitive::Text {
        x: scene.width - ROOM / 2.0,
        y: scene.height / 2.0,
        content: literal(&shown::label(&heat.label).0),
        size: 14,
        anchor: TextAnchor::Middle,
        rotate: Some(-90.0),
        bold: false,
        color: None,
    });
}
