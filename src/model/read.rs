//! Checks written values against a plugin's description of its parameters.

use cutforce_api::{Alternatives, Kind, Param, Presence, Value, Values};

use super::node::{Content, Entry, Node, Origin};
use crate::error::{Error, Place, Result, Warning, unknown};
use crate::files::sheet;
use crate::units;

/// What one map of a model may hold.
#[derive(Clone, Copy)]
pub struct Schema<'a> {
    pub params: &'a [Param],
    pub alternatives: &'a [Alternatives],
    /// Keys that someone else reads.
    pub others: &'a [&'a str],
    /// Whether values may be missing.
    pub partial: bool,
}

impl<'a> Schema<'a> {
    pub fn of(params: &'a [Param]) -> Self {
        Self { params, alternatives: &[], others: &[], partial: false }
    }
}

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

/// An entry that gives a parameter, and how late it was given.
#[derive(Clone, Copy)]
struct Given<'a> {
    entry: &'a Entry,
    rank: (usize, u32),
}

/// Refuses a number that its parameter does not allow, and warns of an unlikely one.
#[inline]
pub fn judge(param: &Param, path: &str, x: f64) -> Result<Option<Error>> {
    let is_plain =
        param.range.contains(x) && param.usual.contains(x) && !matches!(param.kind, Kind::Integer);
    if is_plain { Ok(None) } else { judge_closely(param, path, x) }
}

fn judge_closely(param: &Param, path: &str, x: f64) -> Result<Option<Error>> {
    let shown = |x: f64| {
        format!("{} {}", crate::output::number::short(x), param.unit).trim_end().to_owned()
    };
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

impl Reader {
    /// Reads maps that lie over each other, the last on top.
    pub fn map(&mut self, path: &str, stack: &[&Node], schema: Schema<'_>) -> Result<Values> {
        let place = stack.iter().rev().find_map(|node| node.place());
        self.places.extend(place.map(|place| (path.to_owned(), place.clone())));
        let mut given = collect(path, stack, schema)?;
        for alternatives in schema.alternatives {
            choose(path, alternatives, schema, &mut given)
                .map_err(|error| if error.has_place() { error } else { error.at(place) })?;
        }
        let mut values = Vec::new();
        for (param, given) in schema.params.iter().zip(given) {
            let value = match (given, &param.presence) {
                (Some(given), _) => self.within(values.len(), |reader| {
                    reader.value(&format!("{path}.{}", param.name), param, &given.entry.node)
                })?,
                (None, Presence::Default(value)) => value.clone(),
                (None, Presence::Required) if !schema.partial => {
                    let unit = if param.unit.is_empty() {
                        String::new()
                    } else {
                        format!(" [{}]", param.unit)
                    };
                    return Err(Error::input(format!("`{path}.{}` is missing", param.name))
                        .at(place)
                        .cure(format!("add `{}`{unit}: {}", param.name, param.meaning)));
                }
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
                let rows = rows(path, params, node)?;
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
            Content::Text(text) => units::parse(text, &param.unit)
                .map_err(|error| error.about(format!("`{path}`")).at(node.place()))?,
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
        let doubt = judge(param, path, x).map_err(|error| error.at(node.place()))?;
        self.warnings.extend(doubt.map(|doubt| doubt.at(node.place()).into_warning()));
        Ok(x)
    }
}

/// The latest entry for each parameter.
fn collect<'a>(
    path: &str,
    stack: &[&'a Node],
    schema: Schema<'_>,
) -> Result<Vec<Option<Given<'a>>>> {
    let mut given: Vec<Option<Given<'a>>> = vec![None; schema.params.len()];
    for (level, node) in stack.iter().enumerate() {
        for entry in node.expect_map(&format!("`{path}`"))? {
            let Some(index) = schema.params.iter().position(|param| param.answers_to(&entry.key))
            else {
                if schema.others.iter().any(|key| key.eq_ignore_ascii_case(&entry.key)) {
                    continue;
                }
                let known = schema
                    .params
                    .iter()
                    .map(|param| param.name.as_str())
                    .chain(schema.others.iter().copied());
                return Err(unknown("key", &entry.key, known)
                    .about(format!("in `{path}`"))
                    .at(entry.key_place.as_ref()));
            };
            let this = Given { entry, rank: (level, entry.node.origin.generation) };
            match given[index] {
                Some(other) if other.rank == this.rank => return Err(conflict(other, this)),
                Some(other) if other.rank > this.rank => {}
                _ => given[index] = Some(this),
            }
        }
    }
    Ok(given.into_iter().map(|given| given.filter(|given| !given.entry.node.is_null())).collect())
}

fn conflict(a: Given<'_>, b: Given<'_>) -> Error {
    Error::input(format!("`{}` and `{}` both state the same thing", a.entry.key, b.entry.key))
        .at(b.entry.key_place.as_ref())
        .cure("give only one of them")
}

/// Lets later values push out the alternatives that they replace.
fn choose(
    path: &str,
    alternatives: &Alternatives,
    schema: Schema<'_>,
    given: &mut [Option<Given<'_>>],
) -> Result<()> {
    let mut stated = Vec::new();
    for keys in &alternatives.quantities {
        let indices =
            keys.iter().filter_map(|key| schema.params.iter().position(|param| param.name == *key));
        let mut forms: Vec<(usize, Given<'_>)> =
            indices.filter_map(|index| Some((index, given[index]?))).collect();
        forms.sort_by_key(|(_, form)| form.rank);
        let Some((latest, form)) = forms.pop() else { continue };
        if let Some(&(_, rival)) = forms.last().filter(|(_, rival)| rival.rank == form.rank) {
            return Err(conflict(rival, form));
        }
        forms.iter().for_each(|&(index, _)| given[index] = None);
        stated.push((latest, form.rank));
    }
    if stated.len() < alternatives.needed && !schema.partial {
        let quantities: Vec<String> = alternatives
            .quantities
            .iter()
            .map(|keys| format!("`{}`", keys.join("` or `")))
            .collect();
        let wanted = match alternatives.needed {
            1 => quantities.join(", or "),
            needed => format!("{needed} of these: {}", quantities.join("; ")),
        };
        return Err(Error::input(format!("`{path}` needs {wanted}")).cure("add what is missing"));
    }
    stated.sort_by_key(|&(_, rank)| rank);
    let newest = stated.last().map(|&(_, rank)| rank);
    let surplus = stated.iter().take(stated.len().saturating_sub(alternatives.needed));
    surplus.filter(|&&(_, rank)| Some(rank) != newest).for_each(|&(index, _)| given[index] = None);
    Ok(())
}

/// Each row as a map, whether it is written as one, as a list, as part of columns or in a file.
fn rows(path: &str, params: &[Param], node: &Node) -> Result<Vec<Node>> {
    let row = |origin: &Origin, entries| Node { origin: origin.clone(), ..Node::map(entries) };
    let names = || params.iter().map(|param| param.name.clone());
    match &node.content {
        Content::Text(file) => rows_of_file(params, node, file)
            .map_err(|error| if error.has_place() { error } else { error.at(node.place()) }),
        Content::List(items) => items
            .iter()
            .map(|item| match &item.content {
                Content::List(cells) if cells.len() > params.len() => {
                    Err(Error::input(format!("this row of `{path}` has {} values", cells.len()))
                        .at(cells[0].place())
                        .cure(format!(
                            "give [{}], with decimal points",
                            names().collect::<Vec<_>>().join(", ")
                        )))
                }
                Content::List(cells) => {
                    Ok(row(&item.origin, names().zip(cells.iter().cloned()).collect::<Vec<_>>()))
                }
                _ => Ok(item.clone()),
            })
            .collect(),
        Content::Map(columns) => {
            let lists = || {
                columns.iter().filter_map(|column| match &column.node.content {
                    Content::List(items) => Some(items.len()),
                    _ => None,
                })
            };
            let length = lists().max().filter(|&longest| lists().all(|length| length == longest));
            let length = length.ok_or_else(|| {
                node.mismatch(&format!("`{path}`"), "a list of rows, or columns of one length")
            })?;
            let cell = |column: &Entry, index: usize| match &column.node.content {
                Content::List(items) => (column.key.clone(), items[index].clone()),
                _ => (column.key.clone(), column.node.clone()),
            };
            Ok((0..length)
                .map(|index| {
                    row(&node.origin, columns.iter().map(|column| cell(column, index)).collect())
                })
                .collect())
        }
        _ => Err(node.mismatch(&format!("`{path}`"), "a list of rows, or the name of a CSV file")),
    }
}

fn rows_of_file(params: &[Param], node: &Node, file: &str) -> Result<Vec<Node>> {
    let column = |name: &str| {
        let key = sheet::key_of(name);
        let (stem, unit) = units::split_suffix(&key);
        params.iter().find_map(|param| match () {
            () if param.answers_to(&key) => Some((param, "")),
            () => param.answers_to(stem).then_some((param, unit)),
        })
    };
    let mut table = sheet::read(&node.resolve_path(file), &|name| column(name).is_some())?;
    for header in &mut table.headers {
        let (param, unit) = column(&header.name).ok_or_else(|| {
            unknown("column", &header.name, params.iter().map(|param| &param.name))
                .at(&header.place)
        })?;
        header.name = param.name.clone();
        header.unit = header.unit.take().or(Some(unit.into())).filter(|unit| !unit.is_empty());
    }
    let at = |place: &Place| Origin { place: Some(place.clone()), ..Origin::default() };
    let row = |cells: &Vec<sheet::Cell>| {
        let filled = table.headers.iter().zip(cells).filter(|(_, cell)| !cell.text.is_empty());
        let entries = filled.map(|(header, cell)| {
            (
                header.name.clone(),
                Node { origin: at(&cell.place), ..Node::text(header.with_unit(cell)) },
            )
        });
        Node { origin: at(&cells[0].place), ..Node::map(entries) }
    };
    Ok(table.rows.iter().map(row).collect())
}
