//! Decimal marks, and marks between thousands.

use super::Cell;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};

/// Rewrites every number with a decimal point and no marks between thousands.
/// Gives a warning where nothing in the table tells what its points are.
pub fn settle(rows: &mut [Vec<Cell>], separator: u8) -> Result<Option<Warning>> {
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
    let warning = judge_points(rows, shows('.'), shows(','), separator)?;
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
            return Err(unclear(mark, cell));
        }
        let plain = text.replace(if mark == '.' { ',' } else { '.' }, "").replace(',', ".");
        if plain.parse::<f64>().is_ok() {
            cell.text = plain;
        }
    }
    Ok(warning)
}

fn unclear(mark: char, cell: &Cell) -> Error {
    Error::input(format!("the `{mark}` in `{}` could mark decimals or thousands", cell.text))
        .at(&cell.place)
        .cure("save the table with one decimal mark, and without marks between thousands")
}

/// Looks for a column in which every point could stand between thousands, as in 1.850 for 1850.
fn judge_points(
    rows: &[Vec<Cell>],
    shows_point: bool,
    shows_comma: bool,
    separator: u8,
) -> Result<Option<Warning>> {
    let mut warning = None;
    for column in 0..rows.first().map_or(0, Vec::len) {
        let cells = || rows.iter().map(|row| &row[column]);
        let mut pointed = cells().filter(|cell| cell.text.contains('.'));
        let Some(first) = pointed.clone().next() else { continue };
        if shows_comma || !pointed.all(|cell| units::could_be_thousands(&cell.text, '.')) {
            continue;
        }
        // 950 beside 1.850 says that the point may well be such a mark, and so does a semicolon.
        let is_near = |cell: &Cell| {
            let whole =
                cell.text.parse::<i32>().ok().filter(|whole| (100..1000).contains(&whole.abs()));
            let ratio =
                whole.zip(first.text.parse::<f64>().ok()).map(|(whole, x)| f64::from(whole) / x);
            // It is nearer to a thousand times the number than to the number itself.
            ratio.is_some_and(|ratio| ratio.abs() > 1000_f64.sqrt())
        };
        if cells().any(is_near) || (separator == b';' && !shows_point) {
            return Err(unclear('.', first));
        }
        if !shows_point && separator != b',' {
            warning.get_or_insert_with(|| {
                unclear('.', first)
                    .about("it is taken as a decimal point")
                    .into_warning("decimal_mark")
            });
        }
    }
    Ok(warning)
}
