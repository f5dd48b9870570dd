//! Checks written values against a plugin's description of its parameters.

use cutforce_api::{Kind, Param, Presence, Value, Values};

use super::precedence::{choose, collect};
use super::rows::rows;
use super::schema::Schema;
use crate::io::error::{Error, Place, Result, Warning, unknown};
use crate::model::document::node::{Content, Node};

use crate::data::{drill_size, units};

/// A number that is left open, to be filled in without reading the model again.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Its place among the varied paths.
    pub id: usize,
    pub path: String,
    /// The positions that lead to it through the values.
    pub route: Vec<usize>,
    pub param: Param,
}

/// What reading one part of a model finds besides its values.
#[derive(Default)]
pub struct Reader {
    pub places: Vec<(String, Place)>,
    pub slots: Vec<Slot>,
    pub warnings: Vec<Warning>,
    route: Vec<usize>,
}

/// Refuses a number that its parameter does not allow, and warns of an unlikely one.
#[inline]
pub fn judge(param: &Param, path: &str, x: f64) -> Result<Option<Error>> {
    let is_plain =
        param.range.contains(x) && param.usual.contains(x) && !matches!(param.kind, Kind::Integer);
    if is_plain { Ok(None) } else { judge_closely(param, path, x) }
}

fn judge_closely(param: &Param, path: &str, x: f64) -> Result<Option<Error>> {
    let shown =
        |x: f64| format!("{} {}", crate::data::number::short(x), param.unit).trim_end().to_owned();
    let range =
        |range: cutforce_api::Range| format!("{range} {}", param.unit).trim_end().to_owned();
    let needs_whole = matches!(param.kind, Kind::Integer);
    if !param.range.contains(x) || (needs_whole && x.fract() != 0.0) {
        let sort = if needs_whole { "a whole number" } else { "a value" };
        return Err(Error::input(format!("`{path}` cannot be {}", shown(x)))
            .cure(format!("give {sort} {}", range(param.range))));
    }
    if x == 0.0 || param.usual.contains(x) {
        return Ok(None);
    }
    let slip = match param.unit.as_str() {
        "°" if param.usual.contains(x.to_degrees()) && x < 3.2 => "if it is in radians, add `rad`",
        "N/mm²" if param.usual.contains(x * 1e3) => "if it is in GPa, add `GPa`",
        "N/mm²" if param.usual.contains(x / 100.0) => "if it is in N/cm² or psi, add that unit",
        "W" if param.usual.contains(x * 1e3) => "if it is in kW, add `kW`",
        "N/µm" if param.usual.contains(x / 1e6) => "if it is in N/m or N/mm, add that unit",
        "N/mm" if param.name == "process_damping" && x > 1.0 => "if it is in N/m, add `N/m`",
        "N" if param.usual.contains(x * 1e3) => "if it is in kN, add `kN`",
        "N/mm" if param.name == "toughness" => "if it is in J/m², add `J/m²`",
        "mm/rev" | "mm/tooth" if x > 1.0 => {
            "if it is in mm/min, give it as `feed_rate`; if in µm, add `µm`"
        }
        _ => "check its unit",
    };
    Ok(Some(
        Error::input(format!("`{path}` is {}, but is usually {}", shown(x), range(param.usual)))
            .cure(slip),
    ))
}

fn missing(path: &str, params: &[&Param]) -> Option<Error> {
    let names: Vec<String> =
        params.iter().map(|param| format!("`{path}.{}`", param.name)).collect();
    let message = match names.split_last()? {
        (only, []) => format!("{only} is missing"),
        (last, others) => format!("{} and {last} are missing", others.join(", ")),
    };
    let cure = |param: &&Param| match param.unit.as_str() {
        "" => format!("add `{}`: {}", param.name, param.meaning),
        unit => format!("add `{}` [{unit}]: {}", param.name, param.meaning),
    };
    Some(Error::input(message).cure(params.iter().map(cure).collect::<Vec<_>>().join("\n")))
}

impl Reader {
    /// Reads maps that lie over each other, the last on top.
    pub fn map(&mut self, path: &str, stack: &[&Node], schema: Schema<'_>) -> Result<Values> {
        let place = stack.iter().rev().find_map(|node| node.place());
        self.places.extend(place.map(|place| (path.to_owned(), place.clone())));
        let mut given = collect(path, stack, schema)?;
        let mut lacking = Vec::new();
        for alternatives in schema.alternatives {
            match choose(path, alternatives, schema, &mut given) {
                Err(error) if !error.has_place() => lacking.push(error),
                other => other?,
            }
        }
        let is_missing = |(param, given): &(&Param, &Option<_>)| {
            given.is_none() && matches!(param.presence, Presence::Required) && !schema.partial
        };
        let absent: Vec<&Param> =
            schema.params.iter().zip(&given).filter(is_missing).map(|(param, _)| param).collect();
        if let Some(error) = missing(path, &absent).into_iter().chain(lacking).reduce(Error::and) {
            // A mistyped word, such as a preset's, may be why the other values are missing.
            for (param, given) in schema.params.iter().zip(&given) {
                if let (Kind::Choice(_), Some(given)) = (&param.kind, given) {
                    self.value(&format!("{path}.{}", param.name), param, &given.entry.node)?;
                }
            }
            return Err(error.at(place));
        }
        let mut values = Vec::new();
        for (param, given) in schema.params.iter().zip(given) {
            let value = match (given, &param.presence) {
                (Some(given), _) => self.within(values.len(), |reader| {
                    reader.value(&format!("{path}.{}", param.name), param, &given.entry.node)
                })?,
                (None, Presence::Default(value)) => value.clone(),
                (None, _) => continue,
            };
            values.push((param.name.clone(), value));
        }
        Ok(Values(values))
    }

    fn within<T>(&mut self, position: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        self.route.push(position);
        let result = read(self);
        self.route.pop();
        result
    }

    fn value(&mut self, path: &str, param: &Param, node: &Node) -> Result<Value> {
        self.places.extend(node.place().map(|place| (path.to_owned(), place.clone())));
        let what = format!("`{path}`");
        Ok(match (&param.kind, &node.content) {
            (Kind::Numbers, Content::List(items)) => {
                let numbers = items.iter().enumerate().map(|(index, item)| {
                    self.within(index, |reader| {
                        reader.number(&format!("{path}.{index}"), param, item)
                    })
                });
                Value::Numbers(numbers.collect::<Result<_>>()?)
            }
            (Kind::Numbers, _) => return Err(node.mismatch(&what, "a list, as in `[80, 100]`")),
            (Kind::Name, Content::Number(x)) => Value::Text(x.to_string()),
            (Kind::Name, _) => {
                let name = node.expect_text(&what)?.trim().to_lowercase();
                if name.is_empty() || name.contains('.') {
                    return Err(Error::input(format!("`{name}` cannot be a name"))
                        .at(node.place())
                        .cure("give one without dots, which separate the keys of a path"));
                }
                Value::Text(name)
            }
            (Kind::Choice(words), _) => {
                let text = node.expect_text(&what)?.trim();
                let word = words
                    .iter()
                    .find(|word| word.iter().any(|form| form.eq_ignore_ascii_case(text)));
                let word = word.ok_or_else(|| {
                    unknown(&param.name, text, words.iter().map(|word| &word[0])).at(node.place())
                })?;
                Value::Text(word[0].clone())
            }
            (Kind::Group(params), _) => {
                Value::Group(self.map(path, &[node], Schema::of(params))?)
            }
            (Kind::Rows(params), _) => {
                let rows = rows(path, params, node, &mut self.warnings)?;
                let rows = rows.iter().enumerate().map(|(index, row)| {
                    self.within(index, |reader| {
                        reader.map(&format!("{path}.{index}"), &[row], Schema::of(params))
                    })
                });
                Value::Rows(rows.collect::<Result<_>>()?)
            }
            (_, Content::Text(text))
                if text.trim_end().ends_with('%')
                    && let Some(whole) = &param.percent_of =>
            {
                let percent =
                    units::parse(text, "%").map_err(|error| error.about(&what).at(node.place()))?;
                if percent <= 0.0 {
                    return Err(Error::input(format!("{what} cannot be {text}"))
                        .at(node.place())
                        .cure("give a share above 0 %"));
                }
                Value::Percent(percent, whole.clone())
            }
            _ => Value::Number(self.number(path, param, node)?),
        })
    }

    fn number(&mut self, path: &str, param: &Param, node: &Node) -> Result<f64> {
        let x = match &node.content {
            Content::Number(x) => *x,
            Content::Text(text) => {
                let placed = |error: Error| error.about(format!("`{path}`")).at(node.place());
                let is_length = param.unit == "mm";
                if is_length && param.name.ends_with("diameter") {
                    drill_size::parse(text).map_err(placed)?
                } else {
                    if is_length && units::is_bare_fraction(text) {
                        self.warnings
                            .push(placed(units::bare_fraction(text)).into_warning("bare_fraction"));
                    }
                    units::parse(text, &param.unit).map_err(placed)?
                }
            }
            Content::Slot(id) => {
                self.slots.push(Slot {
                    id: *id,
                    path: path.into(),
                    route: self.route.clone(),
                    param: param.clone(),
                });
                return Ok(0.0);
            }
            _ => return Err(node.mismatch(&format!("`{path}`"), "a number")),
        };
        let warning = judge(param, path, x).map_err(|error| error.at(node.place()))?;
        self.warnings
            .extend(warning.map(|warning| warning.at(node.place()).into_warning("unusual_value")));
        Ok(x)
    }
}
