//! Which column of a table of tests is what, with the user's own map laid over the headers.

use super::channels::Mapping;
use super::columns::{Glossary, Meaning};
use crate::data::sheet::{Cell, Header};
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
            Meaning::Label => "a label".into(),
            Meaning::Unknown => "left out".into(),
        }
    }
}

pub fn is_mapped(title: &str, mapping: &Mapping) -> bool {
    [title, units::split_name(title).0]
        .iter()
        .any(|name| name.to_lowercase() == mapping.channel.to_lowercase())
}

/// The columns, and the entries of `map` that are left for recordings.
pub fn columns<'a>(
    headers: &'a [Header],
    model: &Checked,
    map: &'a [Mapping],
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<Column<'a>>, Vec<&'a Mapping>)> {
    let mut glossary = Glossary::new(model);
    glossary.has_force_fz = headers
        .iter()
        .any(|header| units::split_name(&header.title).0.split(' ').next_back() == Some("Fz"));
    let is_exact = |mapping: &Mapping| {
        headers.iter().any(|header| units::split_name(&header.title).0 == mapping.channel)
    };
    let names = |header: &Header, mapping: &Mapping| {
        if is_exact(mapping) {
            units::split_name(&header.title).0 == mapping.channel
        } else {
            is_mapped(&header.title, mapping)
        }
    };
    let (own, rest): (Vec<&Mapping>, Vec<&Mapping>) =
        map.iter().partition(|mapping| headers.iter().any(|header| names(header, mapping)));
    let mut columns: Vec<Column<'_>> = Vec::new();
    for header in headers {
        let column = match own.iter().find(|mapping| names(header, mapping)) {
            Some(mapping) => {
                let (path, unit) = (
                    mapping.output.clone(),
                    units::split_name(&header.title).1.map(String::from).or(header.unit.clone()),
                );
                let factor = mapping.sign * mapping.gain.unwrap_or(1.0);
                let is_input =
                    model.find(&path).is_some() || ["law", "material"].contains(&path.as_str());
                if is_input && factor != 1.0 {
                    return Err(Error::input(format!(
                        "the condition `{path}` takes no sign or gain"
                    ))
                    .cure("give its unit in the header"));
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
        if let Some(earlier) = columns.iter().find(|earlier| {
            earlier.meaning == column.meaning
                && !matches!(column.meaning, Meaning::Label | Meaning::Unknown)
        }) {
            return Err(Error::input(format!(
                "the column `{}` repeats an earlier one, `{}`",
                header.title, earlier.header.title
            ))
            .at(&header.place)
            .cure("put repeated tests in rows of their own"));
        }
        columns.push(column);
    }
    if let Some(stray) =
        rest.first().filter(|_| columns.iter().all(|column| column.meaning != Meaning::Recording))
    {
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
                .cure("if one is, name it by its path, or map it with `--channels`")
                .into_warning(),
        );
    }
    Ok((columns, rest))
}
