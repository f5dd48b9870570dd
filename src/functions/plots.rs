//! `plot`, of a table or of a model.

use super::call::{Arguments, Call, Host, Options, Value};
use super::models::{frame, run};
use super::tables::table;
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::report::plot::{Figure, Panel, Series, Style, tables, vibration, views};
use crate::report::record::Item;
use crate::study::simulation::Simulation;
use crate::study::view::{Choices, View};

const OF_EVERY_PLOT: [&str; 5] = ["title", "x_label", "y_label", "png", "at_most"];

/// The columns and values of `at_most`, each in the unit that `table` has for it.
fn limits(table: &Table, options: &Options) -> Result<Vec<(String, f64)>> {
    let given = options.map("at_most")?.unwrap_or_default();
    given
        .iter()
        .map(|(name, value)| Ok((name.to_string(), value.quantity(name, table.unit(name))?)))
        .collect()
}

fn rule_off(mut figure: Figure, limits: &[(String, f64)]) -> Result<Figure> {
    match limits.iter().find(|(name, value)| !figure.limit(name, *value, "limit")) {
        Some((name, _)) => {
            Err(Error::input(format!("the plot has no line of `{name}` to draw a limit on"))
                .cure("name one that it shows"))
        }
        None => Ok(figure),
    }
}

fn of_table(table: &Table, options: &Options) -> Result<Figure> {
    let mut limits = limits(table, options)?;
    let (x, y, by) = (options.text("x")?, options.texts("y")?, options.texts("by")?);
    let style = if options.flag("points")? { Style::Points } else { Style::Line };
    let marks = match options.get("marks") {
        Some(Value::Table(marks)) => Some(&**marks),
        Some(_) => {
            return Err(Error::input("`marks` is no table")
                .cure("give one with the same columns, such as `read_table` makes"));
        }
        None => None,
    };
    let mut figure = match (&x, &y[..], options.text("z")?) {
        (None, [], None) if table.has("measured") && table.has("predicted") => {
            tables::parity(table)
        }
        (None, [], None) if vibration::has_lobes(table) => vibration::lobes(table, marks),
        (None, [], None) if table.has("fitted_imaginary") => vibration::response(table),
        (Some(x), [y], Some(z)) => {
            tables::heat_map(table, [x, y, &z], &std::mem::take(&mut limits))
        }
        (Some(x), [_, ..], None) if matches!(table.get(x)?, Column::Texts(_)) => {
            tables::bars(table, x, &y, &by)
        }
        (Some(x), [_, ..], None) => tables::lines(table, x, &y, &by, style),
        _ => Err(Error::input("the plot needs `x` and `y`, and a heat map one `y` and a `z`")
            .cure("write #{ x: \"process.feed\", y: \"thrust_n\" }")),
    }?;
    // Measured points go over the lines, in the panel of the same label.
    if let (Some(marks), Some(x)) = (marks, &x) {
        for name in y.iter().filter(|name| marks.has(name)) {
            let (xs, ys) = (marks.numbers(x)?, marks.numbers(name)?);
            let is_own = |panel: &&mut Panel| panel.columns.contains(name);
            let points = Series::new(
                format!("{}, tests", table.words(name)),
                Style::Points,
                xs.iter().copied().zip(ys.iter().copied()),
            );
            if let Some(panel) = figure.panels.iter_mut().find(is_own) {
                panel.series.push(points);
            }
        }
    }
    let to_scale = options.flag("to_scale")?;
    figure.panels.iter_mut().for_each(|panel| panel.to_scale = to_scale);
    rule_off(figure, &limits)
}

fn of_model(host: &Host, model: &Model, options: &Options) -> Result<Figure> {
    if options.get("transient").is_some()
        && let (_, Some(it)) = run(host, model, options)?
    {
        return Ok(Figure {
            title: model.check()?.name,
            ..vibration::transient(&it.series(), &it.samples(), &it.spectrum())?
        });
    }
    let angle = options.number("angle")?.map_or(Choices::default().angle, f64::to_radians);
    let choices =
        Choices { frame: frame(options)?, tooth: options.count("tooth")?.unwrap_or(0), angle };
    let view = match options.text("view")? {
        Some(name) => View::named(&name)?,
        None => View::suited_to(
            &Simulation { frame: choices.frame, ..Simulation::default() }
                .run(model.check()?, None)?
                .0,
        ),
    };
    let scene = view.scene(model, choices)?;
    host.used(model, &scene.warnings)?;
    rule_off(views::figure(&scene)?, &limits(&scene.table, options)?)
}

pub fn plot(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (host, name, subject) = (call.host, arguments.text()?, arguments.any()?);
    let own: &[&str] = if matches!(subject, Value::Model(_)) {
        &["view", "frame", "tooth", "angle", "transient"]
    } else {
        &["x", "y", "z", "by", "points", "marks", "to_scale"]
    };
    let options = arguments.options(&[own, &OF_EVERY_PLOT].concat())?;
    host.claim(&name, "svg")?;
    let mut figure = match subject {
        Value::Model(model) => of_model(host, &model, &options),
        other => of_table(&table(host, other)?, &options),
    }?;
    if figure.panels.is_empty() {
        return Err(
            Error::input("there is nothing to plot").cure("check any filter before the plot")
        );
    }
    figure.title = options.text("title")?.unwrap_or(figure.title);
    for panel in &mut figure.panels {
        panel.x_label = options.text("x_label")?.unwrap_or(panel.x_label.clone());
        panel.y_label = options.text("y_label")?.unwrap_or(panel.y_label.clone());
    }
    let png = options.flag("png")?.then(|| figure.png()).transpose()?;
    host.show(Item::Plot { name, svg: figure.svg()?, png })?;
    Ok(Value::None)
}
