//! Which of several written values holds: the later one, also among aliases and alternatives.

use cutforce_api::Alternatives;

use super::schema::Schema;
use crate::io::error::{Error, Result, unknown};
use crate::model::document::node::{Entry, Node};

/// An entry that gives a parameter, and how late it was given.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub entry: &'a Entry,
    rank: (usize, u32),
}

/// The latest entry for each parameter.
pub fn collect<'a>(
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
pub fn choose(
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
        return Err(Error::input(format!("`{path}` needs {wanted}")).cure(format!("add {wanted}")));
    }
    stated.sort_by_key(|&(_, rank)| rank);
    let newest = stated.last().map(|&(_, rank)| rank);
    let surplus = stated.iter().take(stated.len().saturating_sub(alternatives.needed));
    surplus.filter(|&&(_, rank)| Some(rank) != newest).for_each(|&(index, _)| given[index] = None);
    Ok(())
}
