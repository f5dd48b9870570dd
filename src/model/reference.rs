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
            1 => format!("Give {}.", quantities.join(" or ")),
            needed => format!("Give {needed} of: {}.", quantities.join("; ")),
        }
    };
    description.alternatives.iter().map(note).collect()
}
