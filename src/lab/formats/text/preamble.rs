//! The free lines above the names of the columns, as statements.

use super::fields::{Separator, number};
use crate::data::units;
use crate::lab::formats::names;
use crate::lab::formats::statement::Statement;

/// The statements in `lines`, each with the place of its line.
///
/// `decimal_mark` is that of the rows, if they show one.
pub fn statements(
    lines: &[&str],
    separator: Separator,
    decimal_mark: Option<char>,
) -> Vec<(usize, Statement)> {
    let has_decimal_commas = separator == Separator::Byte(b',') && decimal_mark == Some(',');
    let lines: Vec<String> = lines.iter().map(|line| with_plain_marks(line)).collect();
    let rows: Vec<Vec<&str>> = lines.iter().map(|line| fields(line, separator)).collect();
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(row) = rows.get(at) {
        let pairs = match rows.get(at + 1).filter(|below| is_small_table(row, below)) {
            Some(below) => {
                at += 1;
                row.iter()
                    .zip(below)
                    .map(|(key, value)| (key.to_string(), vec![value.to_string()]))
                    .collect()
            }
            None => pairs(row),
        };
        for (key, mut values) in pairs {
            let is_digits = |text: &String| text.starts_with(|c: char| c.is_ascii_digit());
            if has_decimal_commas && values.len() == 2 && values.iter().all(is_digits) {
                values = vec![values.join(".")];
            } else if separator == Separator::Byte(b',') && is_split_at_thousands(&values) {
                values = vec![values.concat()];
            } else if values.len() == 2 && number(&values[0]).is_some() && !is_digits(&values[1]) {
                values = vec![values.join(" ")];
            }
            let values = values.iter().map(|value| without_thousands(value, decimal_mark));
            found.push((at, Statement::new(&key, values.collect(), "")));
        }
        at += 1;
    }
    found
}

/// With the full-width punctuation of Chinese and Japanese as in ASCII.
fn with_plain_marks(line: &str) -> String {
    let plain = |mark: char| match mark {
        '：' => ':',
        '＝' => '=',
        '（' => '(',
        '）' => ')',
        other => other,
    };
    line.chars().map(plain).collect::<String>().replace('，', ", ")
}

/// Whether the separator has cut `10,000 Hz` in two.
fn is_split_at_thousands(values: &[String]) -> bool {
    let [first, second] = values else { return false };
    let digits = second.split(' ').next().unwrap_or_default();
    units::could_be_thousands(&format!("{first},{digits}"), ',')
        && (digits.starts_with('0') || second.contains(' '))
}

/// Reads a number such as `1.000` or `12,500` by the decimal mark of the rows.
fn without_thousands(value: &str, decimal_mark: Option<char>) -> String {
    let digits = value.split(|c: char| !c.is_ascii_digit() && !".,-+".contains(c)).next();
    let is_unclear = |mark| units::could_be_thousands(digits.unwrap_or_default(), mark);
    match decimal_mark {
        Some(',') if is_unclear(',') => value.replacen(',', ".", 1),
        Some(',') if is_unclear('.') => value.replacen('.', "", 1),
        Some('.') if is_unclear(',') => value.replacen(',', "", 1),
        _ => value.into(),
    }
}

/// A header's lines may have another separator than the rows.
fn fields(line: &str, of_rows: Separator) -> Vec<&str> {
    let line = line.trim_start_matches(['#', '%', '/', '!', '*', ' ']);
    let separators = [of_rows, Separator::Byte(b'\t'), Separator::Byte(b';')];
    let split = |separator: Separator| {
        separator.split(line).filter(|field| !field.is_empty()).collect::<Vec<_>>()
    };
    let mut each =
        separators.into_iter().filter(|separator| *separator != Separator::Spaces).map(split);
    each.find(|fields| fields.len() > 1).unwrap_or_else(|| {
        line.split(", ").map(|field| field.trim_matches([' ', '\t', ';', ',', '"'])).collect()
    })
}

/// Whether `names` stand above their `values`, and these are not two lines of a key and a value.
fn is_small_table(names: &[&str], values: &[&str]) -> bool {
    let is_name = |name: &&str| units::quantity(name).is_err() && !name.contains([':', '=']);
    let is_key = |text: &str| {
        text.ends_with(':') || Statement::new(text, vec!["1".into()], "").topic().is_some()
    };
    names.len() > 1
        && names.len() == values.len()
        && names.iter().all(is_name)
        && values.iter().any(|value| number(value).is_some())
        && !is_key(values[0])
        && (names.len() > 2 || number(values[0]).is_some() || is_key(names[1]))
}

/// The keys of a line, each with its values.
fn pairs(fields: &[&str]) -> Vec<(String, Vec<String>)> {
    let mut pairs: Vec<(String, Vec<String>)> = Vec::new();
    let are_sentences = fields.iter().all(|field| sentence(field).0.ends_with(" in"));
    for field in fields {
        let marked =
            field.split_once([':', '=']).filter(|(key, _)| key.starts_with(char::is_alphabetic));
        let (key, value) = match (marked, pairs.last()) {
            (None, _) if are_sentences => sentence(field),
            (Some((key, value)), _)
                if field.contains('=')
                    || pairs.last().is_none_or(|(_, values)| !values.is_empty()) =>
            {
                (key.trim(), value.trim())
            }
            (_, Some((key, _))) => (key.as_str(), *field),
            (_, None) if fields.len() == 1 => sentence(field),
            (_, None) => (*field, ""),
        };
        let (key, value) =
            (key.to_owned(), Some(value.to_owned()).filter(|value| !value.is_empty()));
        match pairs.last_mut() {
            // A key may stand again in each column.
            Some((last, values)) if *last == key => values.extend(value),
            _ => pairs.push((key, value.into_iter().collect())),
        }
    }
    for (key, _) in pairs.iter_mut().filter(|(key, _)| key.ends_with(" in")) {
        *key += " units";
    }
    pairs
}

/// The key and the value of a line such as `Sample rate 50 kHz`, `Y unit g/N` or `Forces in kN`.
fn sentence(line: &str) -> (&str, &str) {
    let line = line.trim_end_matches('.');
    let mut cuts =
        line.match_indices(' ').map(|(at, _)| (line[..at].trim(), line[at + 1..].trim()));
    let is_cut = |(key, value): &(&str, &str)| {
        let last = key.rsplit(' ').next().unwrap_or_default().to_lowercase();
        let is_unit = names::is_unit(value) || (value.contains('/') && !value.contains(' '));
        ["unit", "units", "direction"].contains(&last.as_str())
            && !value.starts_with("in ")
            && (is_unit || value.len() <= 3)
            || (last == "in" && is_unit)
            || value.starts_with(|c: char| c.is_ascii_digit())
    };
    cuts.find(is_cut).unwrap_or((line, ""))
}
