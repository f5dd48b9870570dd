//! Figures from the columns of a table.

use indexmap::IndexMap;

use super::{Content, Contour, Figure, Heat, Panel, Series, Style};
use crate::data::number::{short, significant};
use crate::data::shown;
use crate::data::statistics::extent;
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result};

const MOST_SERIES: usize = 21;
const MOST_CELLS: usize = 250_000;
const MOST_BARS: usize = 40;

/// `y` against `x`, with one line for each value of `by`. Columns of one unit share a panel.
/// Columns `Y.low` and `Y.high` give `Y` a band.
pub fn lines(table: &Table, x: &str, y: &[String], by: &[String], style: Style) -> Result<Figure> {
    let (xs, groups) = (table.numbers(x)?, groups(table, by)?);
    if groups.len() * y.len() > MOST_SERIES {
        return Err(Error::input(format!("the plot would have {} lines", groups.len() * y.len()))
            .cure("filter the table, or draw a heat map with `z`"));
    }
    let mut panels = IndexMap::<&str, Vec<&String>>::new();
    for name in y {
        let unit = if by.is_empty() { table.unit(name) } else { "" };
        panels.entry(if unit.is_empty() { name } else { unit }).or_default().push(name);
    }
    let panel = |names: &Vec<&String>| {
        let mut series = Vec::new();
        for name in names {
            let ys = table.numbers(name)?;
            let band = ["low", "high"].map(|side| format!("{name}.{side}"));
            let band = band
                .iter()
                .all(|name| table.has(name))
                .then(|| {
                    table.numbers(&band[0]).and_then(|low| Ok((low, table.numbers(&band[1])?)))
                })
                .transpose()?;
            for (group, rows) in &groups {
                let title = if by.is_empty() { table.words(name) } else { group.clone() };
                let point = |&row: &usize| {
                    ((xs[row], ys[row]), band.as_ref().map(|(low, high)| (low[row], high[row])))
                };
                series.push(Series::banded(title, style, rows.iter().map(point)));
            }
        }
        let y_label = match (&names[..], table.unit(names[0])) {
            ([name], _) => table.label(name),
            (_, "N") => "force [N]".into(),
            (_, "N/mm") => "force per width [N/mm]".into(),
            (_, "°") => "angle [°]".into(),
            (_, "N·m") => "torque [N·m]".into(),
            (_, unit) => format!("value [{unit}]"),
        };
        let legend_title = by.iter().map(|name| table.label(name)).collect::<Vec<_>>().join(", ");
        let columns = names.iter().map(|name| name.to_string()).collect();
        Ok(Panel {
            x_label: table.label(x),
            y_label,
            legend_title,
            series,
            columns,
            ..Panel::default()
        })
    };
    Ok(Figure { panels: panels.values().map(panel).collect::<Result<_>>()?, ..Figure::default() })
}

/// The rows that share their values of `by`, under those values.
fn groups(table: &Table, by: &[String]) -> Result<IndexMap<String, Vec<usize>>> {
    if by.is_empty() {
        return Ok([(String::new(), (0..table.rows()).collect())].into());
    }
    let columns = by.iter().map(|name| table.shown(name)).collect::<Result<Vec<Column>>>()?;
    let mut groups = IndexMap::<String, Vec<usize>>::new();
    for row in 0..table.rows() {
        groups
            .entry(
                columns.iter().map(|column| column.cell(row, short)).collect::<Vec<_>>().join(", "),
            )
            .or_default()
            .push(row);
    }
    Ok(groups)
}

/// A panel for each of `y`. A bar is named by `x` and `by`.
pub fn bars(table: &Table, x: &str, y: &[String], by: &[String]) -> Result<Figure> {
    let names = [x]
        .into_iter()
        .chain(by.iter().map(String::as_str))
        .map(|name| table.shown(name))
        .collect::<Result<Vec<Column>>>()?;
    let panel = |y: &String| {
        let values = table.numbers(y)?;
        let name = |row: usize| {
            names.iter().map(|column| column.cell(row, short)).collect::<Vec<_>>().join(", ")
        };
        let rows: Vec<usize> = (0..table.rows()).filter(|&row| values[row].is_finite()).collect();
        if !(1..=MOST_BARS).contains(&rows.len()) {
            return Err(Error::input(format!("the plot would have {} bars", rows.len()))
                .cure(format!("give it from 1 to {MOST_BARS} rows")));
        }
        let bars = rows.into_iter().map(|row| (name(row), values[row])).collect();
        Ok(Panel { x_label: table.label(y), content: Content::Bars(bars), ..Panel::default() })
    };
    Ok(Figure { panels: y.iter().map(panel).collect::<Result<_>>()?, ..Figure::default() })
}

/// Each of `limits` is a column and a value of it, which gets a contour.
pub fn heat_map(table: &Table, [x, y, z]: [&str; 3], limits: &[(String, f64)]) -> Result<Figure> {
    let (places, values) = ([table.numbers(x)?, table.numbers(y)?], table.numbers(z)?);
    let axes = places.each_ref().map(|column| {
        let mut levels: Vec<f64> = column.iter().copied().filter(|x| x.is_finite()).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        levels
    });
    if !(1..=MOST_CELLS).contains(&(axes[0].len() * axes[1].len()))
        || !values.iter().any(|value| value.is_finite())
    {
        return Err(Error::input(format!(
            "a heat map cannot have {} × {} cells",
            axes[0].len(),
            axes[1].len()
        ))
        .cure("sweep two parameters over up to 500 values each"));
    }
    let cells = |values: &[f64]| {
        let mut cells = vec![vec![f64::NAN; axes[0].len()]; axes[1].len()];
        for (row, &value) in values.iter().enumerate() {
            let [Some(i), Some(j)] =
                [0, 1].map(|axis| axes[axis].iter().position(|&level| level == places[axis][row]))
            else {
                continue;
            };
            if !std::mem::replace(&mut cells[j][i], value).is_nan() {
                return Err(Error::input(format!("several rows have the same `{x}` and `{y}`"))
                    .cure("filter the table to one value of every other parameter"));
            }
        }
        Ok(cells)
    };
    let contour = |(name, value): &(String, f64)| {
        let (unit, factor) = shown::unit(table.unit(name));
        let label = format!("{} {} {unit}", table.words(name), significant(value * factor, 4));
        Ok(Contour { cells: cells(&table.numbers(name)?)?, value: *value, label })
    };
    let (cells, contours) = (cells(&values)?, limits.iter().map(contour).collect::<Result<_>>()?);
    let content = Content::Heat(Heat { axes, cells, label: table.label(z), contours });
    Ok(Figure {
        panels: vec![Panel {
            x_label: table.label(x),
            y_label: table.label(y),
            content,
            ..Panel::default()
        }],
        ..Figure::default()
    })
}

/// Predicted against measured, with a panel for each `output`.
pub fn parity(table: &Table) -> Result<Figure> {
    let (measured, predicted) = (table.numbers("measured")?, table.numbers("predicted")?);
    let panel = |(output, rows): (String, Vec<usize>)| {
        let values = rows.iter().flat_map(|&row| [measured[row], predicted[row]]);
        let diagonal = extent(values).unwrap_or([f64::NAN; 2]).map(|end| (end, end));
        let points =
            Series::new("", Style::Points, rows.iter().map(|&row| (measured[row], predicted[row])));
        let label = table.label(&output);
        let series = vec![Series::new("", Style::Guide, diagonal.into_iter()), points];
        Panel {
            x_label: format!("measured {label}"),
            y_label: format!("predicted {label}"),
            series,
            ..Panel::default()
        }
    };
    Ok(Figure {
        panels: groups(table, &["output".into()])?.into_iter().map(panel).collect(),
        ..Figure::default()
    })
}
