//! `report.html`: all that a script has put out, in one file that loads nothing.

use super::record::{Item, Record};
use super::text::Shown;
use crate::data::table::Table;
use crate::io::error::Result;
use crate::model::document::yaml;

const SHOWN_ROWS: usize = 200;

fn escape(text: &str) -> String {
    super::text::printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

pub fn page(script: &str, record: &Record) -> Result<String> {
    let title = record.items.iter().position(|item| matches!(item, Item::Title(_)));
    let (mut heading, mut body, mut warnings) = (escape(script), String::new(), Vec::new());
    for (index, item) in record.items.iter().enumerate() {
        match item {
            Item::Title(text) if Some(index) == title => heading = escape(text),
            Item::Title(text) => body.push_str(&format!("<h1>{}</h1>\n", escape(text))),
            Item::Text(text) if text.trim_end().contains('\n') => {
                body.push_str(&format!("<pre>{}</pre>\n", escape(text)))
            }
            Item::Text(text) => body.push_str(&format!("<p class=\"said\">{}</p>\n", escape(text))),
            Item::Table { name, table: rows, .. } => body.push_str(&format!(
                "<h2>{}</h2>\n{}",
                escape(name),
                table(rows, SHOWN_ROWS, &format!(", in {name}.csv"))
            )),
            Item::Plot { name, svg, .. } => {
                let own = svg
                    .replace("<clipPath id=\"clip-", &format!("<clipPath id=\"clip{index}-"))
                    .replace("clip-path=\"url(#clip-", &format!("clip-path=\"url(#clip{index}-"));
                body.push_str(&format!("<h2>{}</h2>\n{own}\n", escape(name)));
            }
            Item::Model { .. } => {}
            Item::Warning(warning) => warnings.push(warning.brief()),
        }
    }
    let list = |texts: &[String]| {
        texts.iter().map(|text| format!("<li>{}</li>\n", escape(text))).collect::<String>()
    };
    if !warnings.is_empty() {
        body = format!(
            "<section class=\"warnings\">\n<h2>Warnings</h2>\n<ul>\n{}</ul>\n</section>\n{body}",
            list(&warnings)
        );
    }
    if !record.models.is_empty() {
        body.push_str(
            "<h2>Models</h2>\n<p class=\"aside\">The first models that the script ran, with bases \
             and defaults filled in. A sweep varies its columns from these.</p>\n",
        );
        for (number, model) in (1..).zip(&record.models) {
            let name =
                model["name"].as_str().or(model["tool"]["type"].as_str()).unwrap_or_default();
            body.push_str(&format!(
                "<details><summary>{number}. {}</summary><pre>{}</pre></details>\n",
                escape(name),
                escape(&yaml::to_text(model)?)
            ));
        }
    }
    if !record.sources.is_empty() {
        body.push_str(&format!("<h2>Sources</h2>\n<ul>\n{}</ul>\n", list(&record.sources)));
    }
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{heading}</title>
<style>
{}</style>
</head>
<body>
<h1>{heading}</h1>
{body}<footer>Made by Cutforce {} from the script {}.</footer>
</body>
</html>
"#,
        include_str!("report.css"),
        env!("CARGO_PKG_VERSION"),
        escape(script)
    ))
}

/// With at most `most` rows. `elsewhere` says where the others are.
pub fn table(table: &Table, most: usize, elsewhere: &str) -> String {
    let Shown { columns, gap } = Shown::new(table, most);
    let cell = |tag: &str, text: &str, is_number: bool| {
        format!(
            "<{tag}{}>{}</{tag}>",
            if is_number { " class=\"number\"" } else { "" },
            escape(text)
        )
    };
    let header: String = columns
        .iter()
        .map(|(name, _, is_number)| {
            cell("th", &crate::data::shown::label(&table.label(name)).0, *is_number)
        })
        .collect();
    let row = |row: usize| {
        format!(
            "<tr>{}</tr>\n",
            columns
                .iter()
                .map(|(_, cells, is_number)| cell("td", &cells[row], *is_number))
                .collect::<String>()
        )
    };
    let mut rows: Vec<String> = (0..table.rows().min(most)).map(row).collect();
    if let Some((before, count)) = gap {
        rows.insert(
            before,
            format!(
                "<tr><td class=\"aside\" colspan=\"{}\">… {count} more rows{}</td></tr>\n",
                columns.len(),
                escape(elsewhere)
            ),
        );
    }
    format!(
        "<div class=\"scroll\"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{}</tbody>\n</\
         table></div>\n",
        rows.concat()
    )
}
