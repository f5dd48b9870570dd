//! Decimal marks, and marks between thousands.

use super::Cell;
use crate::data::units;
use crate::io::error::{Error, Result};

/// Rewrites every number with a decimal point and no marks between thousands.
pub fn settle(rows: &mut [Vec<Cell>], separator: u8) -> Result<()> {
    let is_numeral = |text: &str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| "0123456789.,+-−eE' \u{a0}\u{202f}".contains(c))
    };
    let shows = |mark: char| {
        let texts =
            || rows.iter().flatten().map(|cell| cell.text.as_str()).filter(|text| is_numeral(text));
        texts().any(|text| {
            text.rfind(mark) == text.rfind(['.', ','])
                && text.matches(mark).count() == 1
                && !units::could_be_thousands(text, mark)
        })
    };
    let decimal = match (shows('.'), shows(',')) {
        (true, false) => Some('.'),
        (false, true) => Some(','),
        (false, false) if separator == b',' => Some('.'),
        _ => None,
    };
    for cell in rows.iter_mut().flatten().filter(|cell| is_numeral(&cell.text)) {
        let text = cell.text.replace('−', "-").replace(['\'', ' ', '\u{a0}', '\u{202f}'], "");
        let Some(mark) = text.chars().rfind(|c| matches!(c, '.' | ',')) else {
            if text.parse::<f64>().is_ok() {
                cell.text = text;
            }
            continue;
        };
        let is_unclear = units::could_be_thousands(&text, mark)
            && decimal.map_or(mark == ',' && separator != b';', |decimal| decimal != mark);
        if is_unclear {
            return Err(Error::input(format!(
                "the `{mark}` in `{}` could mark decimals or thousands",
                cell.text
            ))
            .at(&cell.place)
            .cure("save the table with one decimal mark, and without marks between thousands"));
        }
        let plain = text.replace(if mark == '.' { ',' } else { '.' }, "").replace(',', ".");
        if plain.parse::<f64>().is_ok() {
            cell.text = plain;
        }
    }
    Ok(())
}
