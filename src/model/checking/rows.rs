//! The ways in which rows can be given.

use cutforce_api::Param;

use crate::data::{sheet, units};
use crate::io::error::{Error, Place, Result, Warning, unknown};
use crate::model::document::node::{Content, Entry, Node, Origin};

/// Each row as a map, whether it is written as one, as a list, as part of columns or in a file.
pub fn rows(
    path: &str,
    params: &[Param],
    node: &Node,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Node>> {
    let row = |origin: &Origin, entries| Node { origin: origin.clone(), ..Node::map(entries) };
    let names = || params.iter().map(|param| param.name.clone());
    match &node.content {
        Content::Text(file) => rows_of_file(params, node, file, warnings)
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

fn rows_of_file(
    params: &[Param],
    node: &Node,
    file: &str,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Node>> {
    let column = |name: &str| {
        let key = sheet::key_of(name);
        let (stem, unit) = units::split_suffix(&key);
        params.iter().find_map(|param| match () {
            () if param.answers_to(&key) => Some((param, "")),
            () => param.answers_to(stem).then_some((param, unit)),
        })
    };
    let mut table = sheet::read(&node.resolve_path(file), None, &|title| {
        column(units::split_header(title).0).is_some()
    })?;
    warnings.append(&mut table.warnings);
    for header in table.headers.iter_mut().filter(|header| !sheet::is_label(&header.name)) {
        let (param, unit) = column(&header.name).ok_or_else(|| {
            unknown("column", &header.name, params.iter().map(|param| &param.name))
                .at(&header.place)
        })?;
        header.name = param.name.clone();
        header.unit = header.unit.take().or(Some(unit.into())).filter(|unit| !unit.is_empty());
    }
    let at = |place: &Place| Origin { place: Some(place.clone()), ..Origin::default() };
    let row = |cells: &Vec<sheet::Cell>| {
        let filled = table
            .headers
            .iter()
            .zip(cells)
            .filter(|(header, cell)| !cell.text.is_empty() && !sheet::is_label(&header.name));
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
