//! Lobes, a fitted response, and a transient.

use indexmap::IndexMap;

use super::{Figure, Panel, Series, Style, tables};
use crate::data::table::Table;
use crate::io::error::{Error, Result};

const SPEED: &str = "spindle_speed_rpm";

fn series(table: &Table, name: &str, style: Style, [x, y]: [&str; 2]) -> Result<Series> {
    let (xs, ys) = (table.numbers(x)?, table.numbers(y)?);
    Ok(Series::new(name, style, xs.iter().copied().zip(ys.iter().copied())))
}

fn panel(table: &Table, x: &str, y_label: String, series: Vec<Series>) -> Panel {
    Panel { x_label: table.label(x), y_label, series, ..Panel::default() }
}

/// Whether `table` is one of lobes.
pub fn has_lobes(table: &Table) -> bool {
    [SPEED, "limit", "best", "chatter_frequency_hz"].iter().all(|name| table.has(name))
}

/// Test cuts, as one cloud for each word in their first column of text.
fn tests(cuts: &Table, path: &str) -> Result<Vec<Series>> {
    let named = |key: &str| {
        let found = cuts
            .columns()
            .map(|(name, _)| name)
            .find(|name| name.to_lowercase().replace(' ', "_").contains(key));
        found.ok_or_else(|| {
            Error::input(format!("the marks have no column of `{key}`"))
                .cure("name their columns as those of the lobes")
        })
    };
    let axes = [named("speed")?.as_str(), named(path.rsplit('.').next().unwrap_or(path))?];
    let words = cuts
        .columns()
        .map(|(_, column)| column.texts())
        .find(|texts| !texts.is_empty())
        .unwrap_or_default();
    let mut groups = IndexMap::<&str, Vec<usize>>::new();
    (0..cuts.rows()).for_each(|row| {
        groups.entry(words.get(row).map_or("tests", String::as_str)).or_default().push(row)
    });
    // Chatter gets the warm color, and stable cuts the green.
    groups.sort_by_cached_key(|word, _| {
        ["chatter", "stable"].map(|known| !word.eq_ignore_ascii_case(known))
    });
    groups
        .into_iter()
        .take(6)
        .map(|(word, rows)| series(&cuts.pick_rows(rows), word, Style::Points, axes))
        .collect()
}

/// The limit with test cuts; or else with the best speeds ruled off, and the frequency of chatter beneath.
pub fn lobes(table: &Table, cuts: Option<&Table>) -> Result<Figure> {
    let (speeds, mut rows) = (table.numbers(SPEED)?, Vec::from_iter(0..table.rows()));
    rows.sort_by(|&a, &b| speeds[a].total_cmp(&speeds[b]));
    let table = &table.pick_rows(rows);
    let path = table
        .columns()
        .map(|(name, _)| name.as_str())
        .find(|name| name.contains('.'))
        .unwrap_or("limit");
    let mut lines = vec![series(table, "limit", Style::Line, [SPEED, path])?];
    lines.extend(cuts.map(|cuts| tests(cuts, path)).transpose()?.unwrap_or_default());
    let (speeds, best) = (table.numbers(SPEED)?, table.get("best")?);
    let (first, last) =
        (speeds.first().copied().unwrap_or(0.0), speeds.last().copied().unwrap_or(0.0));
    let marked =
        speeds.iter().zip(best.texts()).filter(|(_, best)| !best.is_empty() && cuts.is_none());
    let limit = Panel {
        borders: marked
            .map(|(&rpm, _)| {
                (
                    rpm,
                    if rpm < last - 0.06 * (last - first) {
                        format!("{rpm:.0}")
                    } else {
                        String::new()
                    },
                )
            })
            .collect(),
        columns: vec!["limit".into(), path.into()],
        ..panel(table, SPEED, format!("limit of {}", table.label(path)), lines)
    };
    let tones = series(table, "", Style::Points, [SPEED, "chatter_frequency_hz"])?;
    let ends = tones.points.first().map(|&(_, tone)| [first, last].map(|rpm| (rpm, tone)));
    // Single points at both ends, which draw nothing, give both panels one axis.
    let span =
        ends.into_iter().flatten().map(|end| Series::new("", Style::Guide, [end].into_iter()));
    let beneath = (cuts.is_none() && !tones.points.is_empty()).then(|| {
        panel(
            table,
            SPEED,
            table.label("chatter_frequency_hz"),
            [tones].into_iter().chain(span).collect(),
        )
    });
    Ok(Figure { panels: [limit].into_iter().chain(beneath).collect(), ..Figure::default() })
}

/// The real and the imaginary part, measured and fitted.
pub fn response(curves: &Table) -> Result<Figure> {
    let part = |part: &str| {
        let line = |name: &str, y: &str| series(curves, name, Style::Line, ["frequency_hz", y]);
        let lines = vec![line("measured", part)?, line("fitted", &format!("fitted_{part}"))?];
        Ok::<_, Error>(panel(curves, "frequency_hz", format!("{part} part [µm/N]"), lines))
    };
    Ok(Figure { panels: vec![part("real")?, part("imaginary")?], ..Figure::default() })
}

/// The motion along each axis with its samples, and its spectrum.
pub fn transient(motion: &Table, samples: &Table, spectrum: &Table) -> Result<Figure> {
    let moves = |axis: &String| {
        motion.numbers(axis).is_ok_and(|places| places.iter().any(|&place| place != 0.0))
    };
    let mut axes: Vec<String> =
        ["x_um", "y_um", "z_um"].map(String::from).into_iter().filter(moves).collect();
    axes.extend(axes.is_empty().then(|| "x_um".into()));
    let along = |axis: &String| {
        let lines = vec![
            series(motion, "motion", Style::Line, ["time_s", axis])?,
            series(samples, "once a tooth", Style::Points, ["time_s", axis])?,
        ];
        Ok(panel(motion, "time_s", motion.label(axis), lines))
    };
    let mut panels = axes.iter().map(along).collect::<Result<Vec<_>>>()?;
    let spectra = tables::lines(spectrum, "frequency_hz", &axes, &[], Style::Line)?.panels;
    panels.extend(
        spectra.into_iter().map(|panel| Panel { y_label: "amplitude [µm]".into(), ..panel }),
    );
    Ok(Figure { panels, ..Figure::default() })
}
