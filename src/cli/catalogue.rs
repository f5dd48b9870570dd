//! `cutforce list` and `cutforce describe`.

use cutforce_api::Description;

use crate::io::bundled::{self, Named};
use crate::io::error::{Result, unknown};
use crate::model::reference;
use crate::model::setting;
use crate::registry::{Registry, Role};
use crate::report::text::rows;

pub fn list(registry: &Registry) -> String {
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
        ("Materials", bundled::materials()),
        ("Scripts", bundled::scripts()),
    ] {
        let line = |(name, text): &Named| vec![name.to_string(), title_of(text).into()];
        text += &format!("{heading}\n{}\n", rows(&files.iter().map(line).collect::<Vec<_>>(), &[]));
    }
    text + "`cutforce describe NAME` tells more.\n"
}

/// A model's `name`, or a script's `title`.
fn title_of(text: &str) -> &str {
    let title =
        text.lines().find_map(|line| line.strip_prefix("name: ").or(line.strip_prefix("title(")));
    title.unwrap_or_default().trim_end_matches(");").trim_matches('"')
}

pub fn describe(name: &str, registry: &Registry) -> Result<String> {
    let settings = [
        ("workpiece", setting::workpiece()),
        ("resolution", setting::resolution()),
        ("stiffness", setting::stiffness()),
    ];
    if let Some(entry) = registry.named(name) {
        return Ok(parameters(
            &format!("{} ({}, {})", entry.description().name, entry.role().key(), entry.provider),
            entry.description(),
        ));
    }
    if let Some((name, description)) =
        settings.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
    {
        return Ok(parameters(&format!("{name} (keys under `{}`)", description.name), description));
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
