//! `cutforce list` and `cutforce describe`.

use cutforce_api::Description;

use crate::data::number::{short, significant};
use crate::io::bundled::{self, Named};
use crate::io::error::{Result, unknown};
use crate::model::checking::validity;
use crate::model::document::node::{Entry, Node};
use crate::model::material::library::{Shelf, library};
use crate::model::material::{self, Material};
use crate::model::parts::setting;
use crate::model::reference;
use crate::registry::{Registry, Role};
use crate::report::text::rows;

pub fn list(registry: &Registry) -> Result<String> {
    let mut text = String::new();
    for (role, heading) in Role::ALL.into_iter().zip(["Tools", "Laws", "Processes"]) {
        let line = |entry: &std::sync::Arc<crate::registry::Entry>| {
            vec![
                entry.description().name.clone(),
                entry.provider.to_string(),
                entry.description().summary.clone(),
            ]
        };
        text += &format!(
            "{heading}\n{}\n",
            rows(&registry.all(role).map(line).collect::<Vec<_>>(), &[])
        );
    }
    for (heading, files) in [
        ("Models", bundled::models()),
        ("Turning constants, for `law`", bundled::materials()),
        ("Scripts", bundled::scripts()),
    ] {
        let line = |(name, text): &Named| vec![name.to_string(), title_of(text).into()];
        text += &format!("{heading}\n{}\n", rows(&files.iter().map(line).collect::<Vec<_>>(), &[]));
    }
    let library = library()?;
    let group = |letter: &str| {
        let names: Vec<&str> = library
            .on(Shelf::Grades)
            .filter(|grade| grade.group == letter)
            .map(Material::name)
            .collect();
        names
            .chunks(8)
            .enumerate()
            .map(|(line, names)| vec![if line == 0 { letter } else { "" }.into(), names.join(", ")])
            .collect::<Vec<_>>()
    };
    let groups: Vec<Vec<String>> = material::GROUPS.into_iter().flat_map(group).collect();
    Ok(format!(
        "{text}Materials\n{}\n`cutforce describe NAME` tells more, and `cutforce list WORD` finds materials by any name.\n",
        rows(&groups, &[])
    ))
}

/// All materials, or those that `word` finds.
pub fn materials(word: &str) -> Result<String> {
    let library = library()?;
    let table = library.table(Some(if word.eq_ignore_ascii_case("materials") { "" } else { word }));
    if table.rows() == 0 {
        return Err(library.unknown(word));
    }
    let cells = |row: usize| table.columns().map(|(_, column)| column.cell(row, short)).collect();
    let header = ["material", "group", "HB", "kind", "other names"].map(String::from).to_vec();
    Ok(rows(&[header].into_iter().chain((0..table.rows()).map(cells)).collect::<Vec<_>>(), &[2]))
}

fn material(material: &Material) -> String {
    let mut lines = vec![
        vec!["names".into(), material.names.join(", ")],
        vec!["group".into(), material.group.clone()],
        vec![
            "hardness".into(),
            material.hardness.map_or("not stated".into(), |hardness| {
                format!("{hardness:.0} HB; give `hardness` for another")
            }),
        ],
        vec!["rests on".into(), material.bases.join(", then ")],
    ];
    for (law, values) in &material.laws {
        let value = |entry: &Entry| {
            Some(format!("{} {}", entry.key, significant(entry.node.as_number()?, 4)))
        };
        lines.push(vec![
            format!("law {law}"),
            values.entries().iter().filter_map(value).collect::<Vec<_>>().join(", "),
        ]);
    }
    lines.extend(material.expected_error.as_ref().map(|error| {
        vec![
            "error".into(),
            format!(
                "±{} % in torque and cutting force, ±{} % in thrust and feed force. {}.",
                error.cutting, error.feed, error.basis
            ),
        ]
    }));
    lines.extend(material.sources.iter().map(|source| vec!["source".into(), source.clone()]));
    lines.retain(|line| !line[1].is_empty());
    format!("{} (material)\n{}\n\n{}", material.name(), material.kind, rows(&lines, &[]))
}

/// A model's `name`, or a script's `title`.
fn title_of(text: &str) -> &str {
    let title =
        text.lines().find_map(|line| line.strip_prefix("name: ").or(line.strip_prefix("title(")));
    title.unwrap_or_default().trim_end_matches(");").trim_matches('"')
}

pub fn describe(name: &str, registry: &Registry) -> Result<String> {
    let settings: Vec<_> =
        setting::all().into_iter().chain([("validity", validity::description())]).collect();
    let plugins = Role::ALL.into_iter().filter_map(|role| registry.named(role, name));
    let described = plugins.map(|entry| {
        let (about, role) = (entry.description(), entry.role().key());
        parameters(&format!("{} ({role}, {})", about.name, entry.provider), about)
    });
    if let Some(text) = described.reduce(|first, next| format!("{first}\n{next}")) {
        return Ok(text);
    }
    if let Some((name, description)) =
        settings.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
    {
        // Its parts follow it.
        let parts = settings.iter().filter(|(_, part)| part.name.starts_with(&format!("{name}.")));
        let text = |(name, about): &(&str, Description)| {
            parameters(&format!("{name} (keys under `{}`)", about.name), about)
        };
        return Ok([text(&(name, description.clone()))]
            .into_iter()
            .chain(parts.map(text))
            .collect::<Vec<_>>()
            .join("\n"));
    }
    let library = library()?;
    let is_file = bundled::model(name).is_none() && std::path::Path::new(name).is_file();
    let own = is_file.then(|| material::open(&Node::text(name))).transpose()?;
    if let Some(found) = own.or_else(|| library.find(name)) {
        let constants = bundled::model(name).map(|text| {
            format!(
                "\nUnder `law`, the name `{}` gives these turning constants instead:\n\n{text}",
                name.to_lowercase()
            )
        });
        return Ok(material(&found) + constants.as_deref().unwrap_or_default());
    }
    bundled::model(name).or(bundled::script(name)).map(String::from).ok_or_else(|| {
        let plugins = Role::ALL
            .into_iter()
            .flat_map(|role| registry.all(role))
            .map(|entry| entry.description().name.as_str());
        let bundled =
            bundled::model_names().chain(bundled::scripts().into_iter().map(|(name, _)| name));
        let names: Vec<String> = plugins
            .chain(settings.iter().map(|(name, _)| *name))
            .map(String::from)
            .chain(bundled.map(String::from))
            .chain(library.on(Shelf::Grades).flat_map(|grade| grade.names.clone()))
            .collect();
        unknown("name", name, names)
    })
}

fn parameters(heading: &str, description: &Description) -> String {
    let source = if description.source.is_empty() {
        String::new()
    } else {
        format!("Source: {}\n", description.source)
    };
    let notes: String =
        reference::notes(description).iter().map(|note| format!("\n{note}")).collect();
    format!(
        "{heading}\n{}\n{source}\n{}{notes}\n",
        description.summary,
        rows(&reference::rows(description), &[])
    )
}
