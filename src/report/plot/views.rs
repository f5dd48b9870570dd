//! The standard figures of a model.

use super::{Figure, Panel, Series, Style, tables};
use crate::data::statistics::extent;
use crate::data::table::Table;
use crate::io::error::{Error, Result};
use crate::study::view::{Scene, View};

pub fn figure(scene: &Scene) -> Result<Figure> {
    let table = &scene.table;
    let figure = match scene.view {
        View::Series => loads(table, "angle_deg", &["fx_n", "fy_n", "thrust_n", "torque_nm"]),
        View::Hole => hole(scene),
        View::Edge => along_edge(table),
        View::Tool => outline(table, &scene.guides),
        View::Chip => chip(table),
        View::Profile => profile(table),
    }?;
    Ok(Figure { title: scene.title.clone(), ..figure })
}

/// Those of `names` that are not zero throughout.
fn present(table: &Table, names: &[&str]) -> Vec<String> {
    let is_there = |name: &&&str| {
        table.has(name)
            && table.numbers(name).is_ok_and(|values| values.iter().any(|value| value.abs() > 1e-6))
    };
    names.iter().filter(is_there).map(|name| name.to_string()).collect()
}

fn loads(table: &Table, x: &str, names: &[&str]) -> Result<Figure> {
    match present(table, names) {
        names if names.is_empty() => {
            Err(Error::input("this process has no loads that vary with time")
                .cure("plot the view `edge`"))
        }
        names => tables::lines(table, x, &names, &[], Style::Line),
    }
}

fn hole(scene: &Scene) -> Result<Figure> {
    let mut figure = loads(&scene.table, "depth_mm", &["thrust_n", "max.lateral_n", "torque_nm"])?;
    for (output, value, name) in &scene.limits {
        figure.limit(output, *value, name);
    }
    for (index, panel) in figure.panels.iter_mut().enumerate() {
        let name = |name: &String| if index == 0 { name.clone() } else { String::new() };
        panel.borders = scene.faces.iter().map(|(depth, own)| (*depth, name(own))).collect();
        if panel.columns.iter().any(|column| column == "thrust_n") {
            panel.series.extend(
                scene.guides.iter().map(|points| line("delamination", Style::Limit, points)),
            );
        }
    }
    Ok(figure)
}

fn line(name: &str, style: Style, points: &[[f64; 2]]) -> Series {
    Series::new(name, style, points.iter().map(|&[x, y]| (x, y)))
}

/// The rows of each tooth, without teeth that repeat an earlier one.
fn distinct_teeth(edge: &Table) -> Result<Vec<Vec<usize>>> {
    let (tooth, marks) = (
        edge.numbers("tooth")?,
        [edge.numbers("radius_mm")?, edge.numbers("height_mm")?, edge.numbers("cutting_n_per_mm")?],
    );
    let rows: Vec<usize> = (0..edge.rows()).collect();
    let mut teeth: Vec<Vec<usize>> = Vec::new();
    for own in rows.chunk_by(|&a, &b| tooth[a] == tooth[b]) {
        let repeats = |other: &Vec<usize>| {
            other.len() == own.len()
                && other
                    .iter()
                    .zip(own)
                    .all(|(&a, &b)| marks.iter().all(|mark| (mark[a] - mark[b]).abs() < 1e-9))
        };
        teeth.extend((!teeth.iter().any(repeats)).then(|| own.to_vec()));
    }
    Ok(teeth)
}

/// How far along an edge the middle of each element lies.
fn middles(widths: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    widths.scan(0.0, |length, width| {
        *length += width;
        Some(*length - width / 2.0)
    })
}

fn along_edge(edge: &Table) -> Result<Figure> {
    let (teeth, width, kappa, engaged) = (
        distinct_teeth(edge)?,
        edge.numbers("width_mm")?,
        edge.numbers("kappa_deg")?,
        edge.numbers("engaged")?,
    );
    let mut table = edge.pick_rows(teeth.concat());
    // An edge that runs up a flank has no radius of its own.
    let x = if (0..edge.rows()).any(|row| kappa[row] < 1.0 && engaged[row] > 0.0) {
        "length_along_edge_mm"
    } else {
        "radius_mm"
    };
    let lengths = teeth.iter().flat_map(|rows| middles(rows.iter().map(|&row| width[row])));
    table.set("length_along_edge_mm", lengths.collect());
    let by = Vec::from_iter((teeth.len() > 1).then(|| "tooth".to_owned()));
    let names = [
        "cutting_n_per_mm",
        "feed_n_per_mm",
        "lateral_n_per_mm",
        "uncut_chip_thickness_mm",
        "rake_deg",
        "inclination_deg",
    ];
    let mut names = names[..if by.is_empty() { 6 } else { 4 }].to_vec();
    names.extend(
        ["temperature_c", "shear_angle_deg", "contact_length_mm"]
            .into_iter()
            .filter(|_| table.has("temperature_c")),
    );
    tables::lines(&table, x, &present(&table, &names), &by, Style::Line)
}

fn outline(edge: &Table, bodies: &[Vec<[f64; 2]>]) -> Result<Figure> {
    let (tooth, zone, radius, height) = (
        edge.numbers("tooth")?,
        edge.get("zone")?,
        edge.numbers("radius_mm")?,
        edge.numbers("height_mm")?,
    );
    let (teeth, zone) = (distinct_teeth(edge)?, |row: usize| zone.cell(row, |_| String::new()));
    let mut series: Vec<Series> = bodies.iter().map(|body| line("", Style::Guide, body)).collect();
    for rows in teeth.iter().flat_map(|rows| rows.chunk_by(|&a, &b| zone(a) == zone(b))) {
        let name = if teeth.len() > 1 {
            format!("{}, tooth {}", zone(rows[0]), tooth[rows[0]])
        } else {
            zone(rows[0])
        };
        series.push(Series::new(
            name,
            Style::Line,
            rows.iter().map(|&row| (radius[row], height[row])),
        ));
    }
    let panels =
        [axial_plane(series, true)].into_iter().chain(by_temperature(edge, &teeth.concat()));
    Ok(Figure { panels: panels.collect(), ..Figure::default() })
}

/// The elements that cut, colored by their temperature. None if they have none.
fn by_temperature(edge: &Table, rows: &[usize]) -> Option<Panel> {
    let [heat, radius, height, engaged] =
        ["temperature_c", "radius_mm", "height_mm", "engaged"].map(|name| edge.numbers(name).ok());
    let (heat, radius, height, engaged) = (heat?, radius?, height?, engaged?);
    let [low, high] = extent(rows.iter().map(|&row| heat[row]).filter(|value| value.is_finite()))?;
    let step = [5.0, 10.0, 20.0, 25.0, 50.0, 100.0, 200.0]
        .into_iter()
        .find(|step| (high / step).floor() - (low / step).floor() < 5.0)
        .unwrap_or(1000.0);
    let band = |name: String, style: Style, holds: &dyn Fn(f64) -> bool| {
        let own: Vec<usize> =
            rows.iter().copied().filter(|&row| engaged[row] > 0.0 && holds(heat[row])).collect();
        Series::new(name, style, own.iter().map(|&row| (radius[row], height[row])))
    };
    let warmth = |index: u8| {
        let from = ((high / step).floor() - f64::from(index)) * step;
        band(format!("{from} to {}", from + step), Style::Heat(index), &|value| {
            (from..from + step).contains(&value)
        })
    };
    let series =
        (0..5).map(warmth).chain([band("handed over".into(), Style::Heat(5), &f64::is_nan)]);
    Some(Panel { legend_title: "chip contact [°C]".into(), ..axial_plane(series.collect(), true) })
}

fn axial_plane(series: Vec<Series>, to_scale: bool) -> Panel {
    Panel {
        x_label: "radius [mm]".into(),
        y_label: "height [mm]".into(),
        series,
        to_scale,
        ..Panel::default()
    }
}

fn chip(section: &Table) -> Result<Figure> {
    let engaged = section.numbers("engaged")?;
    let line = |name: &str, x: &str, y: &str, last: usize| {
        let (x, y) = (section.numbers(x)?, section.numbers(y)?);
        Ok::<_, Error>(Series::new(name, Style::Line, (0..last).map(|row| (x[row], y[row]))))
    };
    let cutting = engaged.iter().rposition(|&share| share > 0.0).map_or(0, |row| row + 1);
    let series = vec![
        line(
            "edge",
            "radius_mm",
            "height_mm",
            section.rows().min(cutting + 8).max(section.rows() / 2),
        )?,
        line("uncut surface", "surface_radius_mm", "surface_height_mm", cutting)?,
    ];
    let (mut table, width) = (section.clone(), section.numbers("width_mm")?);
    table.set("length_along_edge_mm", middles(width.iter().copied()).collect());
    let mut figure = tables::lines(
        &table,
        "length_along_edge_mm",
        &["uncut_chip_thickness_mm".into()],
        &[],
        Style::Line,
    )?;
    figure.panels.insert(0, axial_plane(series, false));
    Ok(figure)
}

fn profile(table: &Table) -> Result<Figure> {
    let mut figure = tables::lines(table, "depth_mm", &["diameter_mm".into()], &[], Style::Line)?;
    let (bottom, nominal) =
        (table.numbers("depth_mm")?[table.rows() - 1], table.numbers("nominal_mm")?[0]);
    let ends = [(0.0, nominal), (bottom, nominal)];
    figure.panels[0].series.push(Series::new("", Style::Guide, ends.into_iter()));
    Ok(figure)
}
