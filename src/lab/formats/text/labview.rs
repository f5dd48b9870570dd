//! The header of one segment of a LabVIEW measurement file.

use super::fields::{Separator, number};
use super::header;
use crate::lab::formats::trace::Axis;

/// Its lines. Each has a key, and then a value in the column of each channel.
pub struct Segment(Vec<Vec<String>>);

impl Segment {
    /// `has_decimal_commas` tells that a comma both separates and marks decimals.
    pub fn new(lines: &[impl AsRef<str>], separator: Separator, has_decimal_commas: bool) -> Self {
        let fields = |line: &str| {
            let mut row = header::fields(separator, line);
            if has_decimal_commas
                && row
                    .get(2)
                    .is_some_and(|decimals| decimals.starts_with(|c: char| c.is_ascii_digit()))
            {
                let value = format!("{}.{}", row[1], row[2]);
                row.splice(1.., [value]);
            }
            row
        };
        Self(lines.iter().map(|line| fields(line.as_ref())).collect())
    }

    fn values(&self, key: &str) -> &[String] {
        let row =
            self.0.iter().rfind(|row| row.first().is_some_and(|own| own.eq_ignore_ascii_case(key)));
        row.map_or(&[], |row| &row[1..])
    }

    /// The value for the channel in `column`, or else the first channel's.
    fn value(&self, key: &str, column: usize) -> Option<&str> {
        let values = self.values(key);
        let own = values.get(column.saturating_sub(1)).filter(|value| !value.is_empty());
        own.or(values.first()).map(String::as_str)
    }

    /// Of the axis of the channel in `column`; empty if none is stated.
    fn axis_unit(&self, column: usize) -> &str {
        let by_dimension = match self.value("x_dimension", column).map(str::to_lowercase).as_deref()
        {
            Some("frequency") => "Hz",
            _ => "",
        };
        self.value("x_unit_label", column).filter(|label| !label.is_empty()).unwrap_or(by_dimension)
    }

    /// Of the columns with these `titles`.
    pub fn units(&self, titles: &[String]) -> Vec<String> {
        let unit = |(column, title): (usize, &String)| match title.eq_ignore_ascii_case("x_value") {
            true => self.axis_unit(column + 1).to_owned(),
            false => column
                .checked_sub(1)
                .and_then(|at| self.values("y_unit_label").get(at).cloned())
                .unwrap_or_default(),
        };
        titles.iter().enumerate().map(unit).collect()
    }

    /// Likewise.
    pub fn axes(&self, titles: &[String]) -> Vec<Option<Axis>> {
        let axis = |column: usize| {
            let start = self.value("x0", column).and_then(number).unwrap_or(0.0);
            Axis::new(start, number(self.value("delta_x", column)?)?, self.axis_unit(column))
        };
        (0..titles.len()).map(axis).collect()
    }
}
