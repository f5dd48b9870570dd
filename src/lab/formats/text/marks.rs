//! Decimal marks and marks between thousands, which only a whole file tells apart.

use crate::data::units::could_be_thousands;
use crate::io::error::{Error, Result};

const MARKS: [char; 2] = ['.', ','];

/// What one column has shown.
#[derive(Clone, Default)]
pub struct Column {
    /// For each mark, the rows in which it could stand before decimals or between thousands.
    unclear: [Vec<u32>; 2],
    /// How many whole numbers of three digits it has without any mark.
    hundreds: usize,
}

#[derive(Default)]
pub struct Marks {
    /// Whether a point, and a comma, has been seen where it can only mark decimals.
    is_decimal: [bool; 2],
}

impl Marks {
    pub fn saw_decimal_comma(&mut self) {
        self.is_decimal[1] = true;
    }

    /// A number, with an unclear mark taken for a decimal one until [`Self::settle`].
    pub fn read(&mut self, text: &str, column: &mut Column, row: usize) -> Option<f64> {
        let Some(at) = text.rfind(MARKS) else {
            let x = text
                .parse()
                .ok()
                .or_else(|| plain(text).parse().ok())
                .filter(|x: &f64| x.abs() < 1e100)?;
            column.hundreds += usize::from((100.0..1000.0).contains(&x.abs()));
            return Some(x);
        };
        let which = usize::from(text.as_bytes()[at] == b',');
        let (mark, other) = (MARKS[which], MARKS[1 - which]);
        let is_grouped = |text: &str, mark: char| {
            let mut groups = text.trim_start_matches(['-', '+', '−']).split(mark);
            groups.next().is_some_and(|first| (1..=3).contains(&first.len()))
                && groups.all(|group| group.len() == 3)
        };
        let x: f64 = match text.parse() {
            Ok(x) => x,
            Err(_) if text[..at].contains(mark) => {
                return is_grouped(text, mark)
                    .then(|| plain(text).replace(mark, "").parse().ok())?;
            }
            Err(_) if text.contains(other) && !is_grouped(&text[..at], other) => return None,
            Err(_) => plain(text).replace(other, "").replace(',', ".").parse().ok()?,
        };
        if !self.is_decimal[which] {
            if could_be_thousands(text, mark) {
                column.unclear[which].push(row as u32);
            } else {
                self.is_decimal[which] = true;
            }
        }
        (x.abs() < 1e100).then_some(x)
    }

    pub fn check(&self) -> Result<()> {
        if self.is_decimal == [true; 2] {
            return Err(Error::input(
                "the file is ambiguous: some numbers have a point and some a comma",
            )
            .cure("export it with one decimal mark"));
        }
        Ok(())
    }

    /// Mends the values whose mark has turned out to stand between thousands, and gives that mark.
    pub fn settle(&self, column: &Column, values: &mut [f64]) -> Option<char> {
        let which = (0..2).find(|&which| {
            !column.unclear[which].is_empty()
                && !self.is_decimal[which]
                && (self.is_decimal[1 - which] || column.hundreds > 0)
        })?;
        for &row in &column.unclear[which] {
            values
                .get_mut(row as usize)
                .into_iter()
                .for_each(|value| *value = (*value * 1000.0).round());
        }
        Some(MARKS[which])
    }

    /// Whether nothing tells what a column's commas are.
    pub fn is_open(&self, column: &Column) -> bool {
        !column.unclear[1].is_empty() && self.is_decimal == [false; 2] && column.hundreds == 0
    }
}

/// Without spaces and apostrophes between thousands.
fn plain(text: &str) -> String {
    let groups: Vec<&str> = text.split([' ', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    let is_grouped =
        groups[1..].iter().all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3);
    if is_grouped { groups.concat() } else { text.into() }.replace('−', "-")
}

/// Whether it is a number with any marks.
pub fn is_number(text: &str) -> bool {
    Marks::default().read(text, &mut Column::default(), 0).is_some()
}
