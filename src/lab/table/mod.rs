//! Which column of a table of tests is what, with the user's own map laid over the headers.

mod title_lines;

use super::channels::Mapping;
use super::columns::{Glossary, Meaning, without_statistic};
use super::formats::names;
use crate::data::sheet::{Cell, Header, Sheet, key_of};
use crate::data::units;
use crate::io::error::{Error, Result, Warning, unknown};
use crate::model::checked::Checked;

pub struct Column<'a> {
    pub header: &'a Header,
    pub meaning: Meaning,
    pub unit: Option<String>,
    /// What an output is multiplied by.
    pub factor: f64,
}

impl Column<'_> {
    /// The text of `cell`, with this column's unit unless the cell has its own.
    pub fn text(&self, cell: &Cell) -> String {
        match &self.unit {
            Some(unit) if units::quantity(&cell.text).is_ok_and(|(_, own)| own.is_empty()) => {
                format!("{} {unit}", cell.text)
            }
            _ => cell.text.clone(),
        }
    }

    /// What it was read as.
    pub fn reading(&self) -> String {
        let unit = self.unit.as_ref().map(|unit| format!(", in {unit}")).unwrap_or_default();
        match &self.meaning {
            Meaning::Output(path) if self.factor != 1.0 => {
                format!("{path}{unit}, times {}", self.factor)
            }
            Meaning::Input(path) | Meaning::Output(path) => format!("{path}{unit}"),
            Meaning::Recording => "the recording".into(),
            Meaning::Window(end) => format!("the {} of the window{unit}", ["start", "end"][*end]),
            Meaning::Sheet => "the recording's sheet or test".into(),
            Meaning::Label => "a label".into(),
            Meaning::Ignored => "left out, as asked".into(),
            Meaning::Unknown => "left out".into(),
        }
    }
}

/// The columns, and the entries of `map` that are left for recordings. `ignored` names columns to leave out.
pub fn columns<'a>(
    table: &'a Sheet,
    model: &Checked,
    map: &'a [Mapping],
    ignored: &[String],
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<Column<'a>>, Vec<&'a Mapping>)> {
    let headers = &table.headers;
    let mut glossary = Glossary::new(model);
    glossary.has_force_fz = headers
        .iter()
        .any(|header| units::split_name(&header.title).0.split(' ').next_back() == Some("Fz"));
    let is_exact = |mapping: &Mapping| {
        headers.iter().any(|header| units::split_name(&header.title).0 == mapping.channel)
    };
    let is_mapped = |header: &Header, mapping: &Mapping| {
        if is_exact(mapping) {
            units::split_name(&header.title).0 == mapping.channel
        } else {
            names::is_called(&header.title, &mapping.channel)
        }
    };
    let (own, rest): (Vec<&Mapping>, Vec<&Mapping>) =
        map.iter().partition(|mapping| headers.iter().any(|header| is_mapped(header, mapping)));
    let mut columns: Vec<Column<'_>> = Vec::new();
    for header in headers {
        let column = match own.iter().find(|mapping| is_mapped(header, mapping)) {
            _ if ignored.iter().any(|name| names::is_called(&header.title, name)) => {
                Column { header, meaning: Meaning::Ignored, unit: None, factor: 1.0 }
            }
            Some(mapping) => {
                let (path, unit) = (mapping.output.clone(), unit_of(header));
                let factor = mapping.sign * mapping.gain.unwrap_or(1.0);
                let is_input =
                    model.find(&path).is_some() || ["law", "material"].contains(&path.as_str());
                if is_input && factor != 1.0 {
                    return Err(Error::input(format!(
                        "the condition `{path}` takes no sign or gain"
                    ))
                    .cure("give its unit in the header"));
                }
                if let Some(unit) = unit.as_ref().filter(|_| !is_input && mapping.gain.is_none()) {
                    let or_gain = format!("give a gain, as in {path}=1*{}", mapping.channel);
                    units::factor(unit, units::split_suffix(&path).1)
                        .map_err(|error| error.at(&header.place).or(&or_gain))?;
                }
                Column {
                    header,
                    meaning: if is_input { Meaning::Input(path) } else { Meaning::Output(path) },
                    unit: unit.filter(|_| mapping.gain.is_none()),
                    factor,
                }
            }
            None => {
                let (meaning, unit) = glossary
                    .read(&header.title, header.unit.as_deref())
                    .map_err(|error| error.at(&header.place))?;
                let meaning = match meaning {
                    Meaning::Output(path)
                        if !own.is_empty()
                            && (!glossary.gives(&path)
                                || own.iter().any(|mapping| mapping.output == path)) =>
                    {
                        Meaning::Unknown
                    }
                    Meaning::Output(path) if !glossary.gives(&path) => {
                        return Err(Error::input(format!("in turning, it is not known which force `{}` is", header.title))
                            .at(&header.place)
                            .cure(format!("map the columns, as in --channels 'cutting_n={}', with `feed_n` and `passive_n` for the others", units::split_name(&header.title).0)));
                    }
                    meaning => meaning,
                };
                Column { header, meaning, unit, factor: 1.0 }
            }
        };
        columns.push(column);
    }
    let is_free =
        |column: &Column<'_>| !own.iter().any(|mapping| is_mapped(column.header, mapping));
    for index in 0..columns.len() {
        if is_free(&columns[index]) && yields(index, &columns, table) {
            columns[index].meaning = Meaning::Unknown;
        }
    }
    for (index, column) in columns.iter_mut().enumerate() {
        warnings.extend(judge_bare(column, table.rows.iter().map(|row| &row[index]), model)?);
    }
    title_lines::apply(table, &glossary, model, ignored, &mut columns, warnings);
    check_repeats(&columns)?;
    let has_recordings = columns.iter().any(|column| column.meaning == Meaning::Recording);
    let is_absent = |name: &&String| {
        !headers.iter().any(|header| names::is_called(&header.title, name))
            && !table
                .preamble
                .iter()
                .any(|line| line.text.to_lowercase().contains(&name.to_lowercase()))
    };
    if let Some(stray) = ignored.iter().find(is_absent).filter(|_| !has_recordings) {
        return Err(unknown("column", stray, headers.iter().map(|header| &header.title)));
    }
    if let Some(stray) = rest.first().filter(|_| !has_recordings) {
        return Err(unknown("column", &stray.channel, headers.iter().map(|header| &header.title)));
    }
    let left_out: Vec<&Header> = columns
        .iter()
        .filter(|column| column.meaning == Meaning::Unknown)
        .map(|column| column.header)
        .collect();
    if let Some(first) = left_out.first() {
        let titles: Vec<String> =
            left_out.iter().map(|header| format!("`{}`", header.title)).collect();
        let error = Error::input(format!(
            "left out, as neither a condition nor an output: {}",
            titles.join(", ")
        ));
        warnings.push(
            error
                .at(&first.place)
                .cure("if one is, name it by its path, or map it with `--channels`; else name it in `--ignore`")
                .into_warning("left_out"),
        );
    }
    Ok((columns, rest))
}

/// The unit of a column that the user has mapped. Round brackets may hold something else.
fn unit_of(header: &Header) -> Option<String> {
    let own = |title: &str| units::split_name(title).1.map(String::from);
    let below = header.unit.clone().filter(|unit| !header.title.contains(&format!("({unit})")));
    match without_statistic(&header.title) {
        Some(plain) => plain.and_then(|plain| own(&plain)).or(below),
        None => own(&header.title).or(header.unit.clone()),
    }
}

/// Whether a column's only claim is a single letter, while another column states the same condition in every row.
fn yields(index: usize, columns: &[Column<'_>], table: &Sheet) -> bool {
    let is_letter =
        |column: &Column<'_>| column.header.title.chars().count() == 1 && column.unit.is_none();
    let kind = |column: &Column<'_>| match &column.meaning {
        Meaning::Input(path) if path.ends_with("_speed") => Some("speed".to_owned()),
        Meaning::Input(path) => Some(path.clone()),
        _ => None,
    };
    let is_rival = |(at, other): (usize, &Column<'_>)| {
        !is_letter(other)
            && kind(other) == kind(&columns[index])
            && table.rows.iter().all(|row| !row[at].text.is_empty())
    };
    is_letter(&columns[index])
        && kind(&columns[index]).is_some()
        && columns.iter().enumerate().any(is_rival)
}

/// People say "feed rate" for a feed and "speed" for a spindle's. Without a unit, only the numbers can tell.
fn judge_bare<'a>(
    column: &mut Column<'_>,
    cells: impl Iterator<Item = &'a Cell>,
    model: &Checked,
) -> Result<Option<Warning>> {
    /// No feed per revolution is greater, and no feed rate in mm/min smaller.
    const FEED: f64 = 2.0;
    /// In m/min, few cutting speeds are greater.
    const SPEED: f64 = 1000.0;
    let (Meaning::Input(path), None) = (&column.meaning, &column.unit) else { return Ok(None) };
    let greatest = cells.filter_map(|cell| cell.text.parse::<f64>().ok()).fold(f64::NAN, f64::max);
    let (title, key) = (&column.header.title, key_of(&column.header.title));
    let doubt = |what: &str, cure: &str| {
        Error::input(format!("`{title}` has no unit, and {what}"))
            .at(&column.header.place)
            .cure(format!("add its unit, as in `{title} {cure}`"))
    };
    match path.as_str() {
        "process.feed_rate" if greatest < FEED && !key.contains('.') => {
            if model.find("process.axial_depth").is_some() || model.find("process.feed").is_none() {
                return Err(doubt("is too small for mm/min", "[mm/tooth]"));
            }
            let warning = doubt("is too small for mm/min, so it is taken as mm/rev", "[mm/rev]");
            column.meaning = Meaning::Input("process.feed".into());
            Ok(Some(warning.into_warning("assumed_unit")))
        }
        "process.cutting_speed" if greatest >= SPEED && ["speed", "v"].contains(&key.as_str()) => {
            Ok(Some(
                doubt("is taken as m/min, though it looks like rpm", "[rpm]")
                    .into_warning("assumed_unit"),
            ))
        }
        _ => Ok(None),
    }
}

fn check_repeats(columns: &[Column<'_>]) -> Result<()> {
    let counts = |column: &&Column<'_>| {
        !matches!(column.meaning, Meaning::Label | Meaning::Ignored | Meaning::Unknown)
    };
    for (index, column) in columns.iter().enumerate().filter(|(_, column)| counts(column)) {
        if let Some(earlier) =
            columns[..index].iter().find(|earlier| earlier.meaning == column.meaning)
        {
            let message = format!(
                "the column `{}` repeats an earlier one, `{}`",
                column.header.title, earlier.header.title
            );
            return Err(Error::input(message).at(&column.header.place).cure(
                "put repeated tests in rows of their own, or leave one out with `--ignore`",
            ));
        }
    }
    Ok(())
}
