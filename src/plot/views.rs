//! The standard figures of a model.

use clap::ValueEnum;

use super::{Figure, Panel, Series, Style, tables};
use crate::engine::{Runner, Sampling};
use crate::error::{Error, Result};
use crate::output::outcome::Outcome;
use crate::output::table::{Collected, Column, Table};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum View {
    /// The loads over one revolution
    Series,
    /// The loads against depth, over the whole hole
    Hole,
    /// The forces and the chip along the edge
    Edge,
    /// The edges in the axial plane
    Tool,
    /// The chip of one tooth at one angle
    Chip,
    /// The diameter against depth, for a flexible tool
    Profile,
}

/// What a view needs besides the model.
#[derive(Clone, Copy)]
pub struct Choices {
    pub frame: Option<cutforce_api::Frame>,
    pub tooth: usize,
    /// In radians.
    pub angle: f64,
}

impl Default for Choices {
    fn default() -> Self {
        Self { frame: None, tooth: 0, angle: std::f64::consts::FRAC_PI_2 }
    }
}

impl View {
    /// The loads against time if they vary, and else along the edge.
    pub fn suited_to(outcome: &Outcome) -> Self {
        let varies = outcome
            .total
            .max
            .zip(&outcome.total.min, |max, min| max - min)
            .iter()
            .any(|(_, spread)| spread > 1e-3);
        match (&outcome.hole, varies) {
            (Some(_), _) => Self::Hole,
            (None, true) => Self::Series,
            (None, false) => Self::Edge,
        }
    }

    /// Draws it. Warnings stay with the runner.
    pub fn figure(self, runner: &mut Runner, choices: Choices) -> Result<Figure> {
        let mut figure = match self {
            Self::Series => loads(
                &series(runner, choices, false, Sampling::Step)?,
                "angle_deg",
                &["fx_n", "fy_n", "thrust_n", "torque_nm"],
            ),
            Self::Hole => loads(
                &series(runner, choices, true, Sampling::Revolution)?,
                "depth_mm",
                &["thrust_n", "max.lateral_n", "torque_nm"],
            ),
            Self::Edge => along_edge(&runner.edge()?),
            Self::Tool => outline(&runner.edge()?),
            Self::Chip => chip(&runner.chip_section(choices.tooth, choices.angle)?),
            Self::Profile => profile(runner),
        }?;
        figure.title = runner.model().name.clone();
        Ok(figure)
    }
}

fn series(runner: &mut Runner, choices: Choices, hole: bool, sampling: Sampling) -> Result<Table> {
    let mut rows = Collected::default();
    runner.warnings =
        runner.outcome_with_series(choices.frame, hole, Some((&mut rows, sampling)))?.warnings;
    Ok(rows.into_table())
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
    tables::lines(
        &table,
        x,
        &present(&table, &names[..if by.is_empty() { 6 } else { 4 }]),
        &by,
        Style::Line,
    )
}

fn outline(edge: &Table) -> Result<Figure> {
    let (tooth, zone, radius, height) = (
        edge.numbers("tooth")?,
        edge.get("zone")?,
        edge.numbers("radius_mm")?,
        edge.numbers("height_mm")?,
    );
    let (teeth, zone) = (distinct_teeth(edge)?, |row: usize| zone.cell(row, |_| String::new()));
    let mut series = Vec::new();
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
    Ok(Figure { panels: vec![axial_plane(series, true)], ..Figure::default() })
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

fn profile(runner: &mut Runner) -> Result<Figure> {
    let outcome = runner.outcome(None, true)?;
    let points = outcome.hole.as_ref().map_or(&[][..], |hole| &hole.profile);
    if points.is_empty() {
        return Err(Error::input("a rigid tool's hole has no profile")
            .cure("give `tool.stiffness`, or `tool.overhang` and `tool.modulus`"));
    }
    let column = |value: fn(&crate::output::outcome::ProfilePoint) -> f64| {
        points.iter().map(value).collect::<Column>()
    };
    let table = Table::from_iter([
        ("depth_mm", column(|point| point.depth_mm)),
        ("diameter_mm", column(|point| point.diameter_mm)),
    ]);
    let mut figure = tables::lines(&table, "depth_mm", &["diameter_mm".into()], &[], Style::Line)?;
    let nominal = outcome
        .find("process.hole_diameter_mm")
        .map(|diameter| [0.0, points[points.len() - 1].depth_mm].map(|depth| (depth, diameter)));
    figure.panels[0]
        .series
        .extend(nominal.map(|ends| Series::new("", Style::Guide, ends.into_iter())));
    runner.warnings = outcome.warnings;
    Ok(figure)
}
