//! A description of parameters, as the table that `describe` and the manual show.

use cutforce_api::{Description, Kind, Param, Presence, Value};

/// A header, and then a row for each key.
pub fn rows(description: &Description) -> Vec<Vec<String>> {
    let mut rows =
        vec![["key", "unit", "allowed", "default", "meaning"].map(String::from).to_vec()];
    add_rows("", &description.params, &mut rows);
    rows
}

fn add_rows(prefix: &str, params: &[Param], rows: &mut Vec<Vec<String>>) {
    for param in params {
        let name = format!("{prefix}{}", param.name);
        let (allowed, inner) = match &param.kind {
            Kind::Integer => (format!("whole, {}", param.range), None),
            Kind::Numbers => (format!("a list, each {}", param.range), None),
            Kind::Choice(words) => {
                (words.iter().map(|forms| forms.join(" = ")).collect::<Vec<_>>().join(", "), None)
            }
            Kind::Name => ("a name".into(), None),
            Kind::Group(inner) => ("a map".into(), Some((format!("{name}."), inner))),
            Kind::Rows(inner) => ("rows".into(), Some((format!("{name}.N."), inner))),
            _ => (param.range.to_string(), None),
        };
        let default = match &param.presence {
            Presence::Required => "required".into(),
            Presence::Default(Value::Number(x)) => x.to_string(),
            Presence::Default(Value::Text(text)) => text.clone(),
            _ => String::new(),
        };
        let aliases = if param.aliases.is_empty() {
            String::new()
        } else {
            format!(" (also {})", param.aliases.join(", "))
        };
        rows.push(vec![
            name,
            param.unit.clone(),
            allowed,
            default,
            format!("{}{aliases}", param.meaning),
        ]);
        if let Some((prefix, inner)) = inner {
            add_rows(&prefix, inner, rows);
        }
    }
}

/// Which keys stand in for each other.
pub fn notes(description: &Description) -> Vec<String> {
    let note = |alternatives: &cutforce_api::Alternatives| {
        let quantities: Vec<String> = alternatives
            .quantities
            .iter()
            .map(|keys| format!("`{}`", keys.join("` or `")))
            .collect();
        match alternatives.needed {
            0 => format!("{} replace each other.", quantities.join("").replace(" or ", " and ")),
            1 => format!("Give {}.", quantities.join(" or ")),
            needed => format!("Give {needed} of: {}.", quantities.join("; ")),
        }
    };
    let preset = |preset: &cutforce_api::Preset| {
        let values: Vec<String> =
            preset.values.iter().map(|(path, value)| format!("`{path}` {value}")).collect();
        format!("`{}: {}` gives {}.", preset.key, preset.word, values.join(", "))
    };
    let ranges: Vec<String> = description
        .validity
        .iter()
        .map(|(key, [least, greatest])| format!("`{key}` {least} to {greatest}"))
        .collect();
    let validity =
        (!ranges.is_empty()).then(|| format!("Its `validity` is {}.", ranges.join(", ")));
    description
        .alternatives
        .iter()
        .map(note)
        .chain(description.presets.iter().map(preset))
        .chain(validity)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::parts::setting;
    use crate::registry::{Registry, Role};

    fn section(heading: &str, description: &Description) -> String {
        let mut lines: Vec<String> = rows(description)
            .iter()
            .map(|row| format!("| `{}` | {} |", row[0], row[1..].join(" | ")))
            .collect();
        lines[0] = lines[0].replace('`', "");
        lines.insert(1, "|---|---|---|---|---|".into());
        let summary = [format!("{}.", description.summary)]
            .into_iter()
            .chain(notes(description))
            .collect::<Vec<_>>()
            .join(" ");
        format!("\n### {heading}\n\n{summary}\n\n{}\n", lines.join("\n"))
    }

    #[test]
    fn the_manual_is_in_step() {
        let (registry, mut generated) = (Registry::default(), String::new());
        for (role, heading) in Role::ALL.into_iter().zip(["Tools", "Laws", "Processes"]) {
            generated.push_str(&format!("\n## {heading}\n"));
            generated.extend(registry.all(role).map(|entry| {
                section(&format!("`{}`", entry.description().name), entry.description())
            }));
        }
        generated.push_str("\n## The rest\n");
        generated.extend(
            setting::all()
                .into_iter()
                .chain([("validity", crate::model::checking::validity::description())])
                .map(|(name, about)| {
                    let owner = if name == about.name {
                        String::new()
                    } else {
                        format!(", under `{}`", about.name)
                    };
                    section(&format!("`{name}`{owner}"), &about)
                }),
        );
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
        let page = std::fs::read_to_string(path).unwrap();
        let wanted = format!("{} -->\n{generated}", page.split_once(" -->\n").unwrap().0);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &wanted).unwrap();
        }
        assert!(
            std::fs::read_to_string(path).unwrap() == wanted,
            "run: UPDATE_DOCS=1 cargo test --lib reference"
        );
    }
}
