//! From one line to its numbers.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    Spaces,
}

pub const COMMA: Separator = Separator::Byte(b',');

impl Separator {
    /// The separator that a line of numbers seems to have.
    pub fn of(line: &str) -> Self {
        // The space in a date and time separates nothing.
        let line = line
            .split_once(':')
            .filter(|(date, _)| date.len() < 16 && date.contains(' '))
            .map_or(line, |(_, rest)| rest);
        let is_spaced = || {
            line.split_whitespace().nth(1).is_some()
                && line.split_whitespace().all(|word| {
                    !word.starts_with(',') && !word.ends_with(',') && word.matches(',').count() < 2
                })
        };
        match b";\t|".iter().find(|&&byte| line.as_bytes().contains(&byte)) {
            Some(&byte) => Self::Byte(byte),
            None if is_spaced() => Self::Spaces,
            None => COMMA,
        }
    }

    /// The fields of a line, without the spaces and quotes around them.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut is_quoted = false;
        let fields = line.split(move |c: char| {
            is_quoted ^= c == '"';
            !is_quoted
                && match self {
                    Self::Byte(byte) => c == char::from(byte),
                    Self::Spaces => c.is_whitespace(),
                }
        });
        fields
            .filter(move |field| self != Self::Spaces || !field.is_empty())
            .map(|field| field.trim_matches(|c: char| c == '"' || c.is_whitespace()))
    }
}

/// A finite number with a decimal point or comma.
pub fn number(field: &str) -> Option<f64> {
    let parsed =
        field.parse().ok().or_else(|| field.replace(',', ".").replace('−', "-").parse().ok());
    parsed.filter(|x: &f64| x.abs() < 1e100)
}

/// A time of day, perhaps with its date.
#[derive(Clone, Copy)]
pub struct ClockTime {
    /// Counted from any one day, if the date is written as in 2026-03-15.
    pub day: Option<i64>,
    /// Since midnight, in universal time if the zone is given.
    pub seconds: f64,
}

impl ClockTime {
    pub fn is_date(self) -> bool {
        self.day.is_some() && self.seconds == 0.0
    }
}

/// Reads a time such as `08:30:00.020`, which may follow a date and have a zone after it.
pub fn clock_time(field: &str) -> Option<ClockTime> {
    let field = field.trim_end_matches('Z');
    let (field, noon) = match field.rsplit_once(' ') {
        Some((time, half)) if half.eq_ignore_ascii_case("am") => (time, Some(0.0)),
        Some((time, half)) if half.eq_ignore_ascii_case("pm") => (time, Some(12.0)),
        _ => (field, None),
    };
    let start = field[..field.find(':')?].rfind([' ', 'T']).map_or(0, |at| at + 1);
    let (date, time) = field.split_at(start);
    let is_date = date.bytes().all(|byte| byte.is_ascii_digit() || b"-./ T".contains(&byte));
    let (time, zone) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    let parts =
        time.trim_end().split(':').map(|part| number(part).filter(|_| part.len() < 20 && is_date));
    let seconds = match parts.collect::<Option<Vec<f64>>>()?[..] {
        [minutes, seconds] => 60.0 * minutes + seconds,
        [hours, minutes, seconds] => {
            3600.0 * noon.map_or(hours, |noon| hours % 12.0 + noon) + 60.0 * minutes + seconds
        }
        _ => return None,
    };
    let ahead = match zone.replace(':', "").parse::<i32>() {
        Ok(hours) if zone.len() <= 3 => 3600.0 * f64::from(hours),
        Ok(both) => 3600.0 * f64::from(both / 100) + 60.0 * f64::from(both % 100),
        Err(_) => 0.0,
    };
    Some(ClockTime { day: day_of(date.trim_end_matches([' ', 'T'])), seconds: seconds - ahead })
}

/// The number of a day in the Gregorian calendar. Only a date that starts with its year is clear.
fn day_of(date: &str) -> Option<i64> {
    let parts = date.split(['-', '/']).map(|part| part.parse::<u16>().ok().map(i64::from));
    let [year @ 1000..=9999, month, day] = parts.collect::<Option<Vec<_>>>()?[..] else {
        return None;
    };
    // Counted from March on, a year has its leap day at its end.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    Some(365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day)
}

/// Why a line in which commas also mark decimals cannot be read.
#[derive(Debug, PartialEq, Eq)]
pub enum Unclear {
    NoReading,
    SeveralReadings,
}

/// Joins the pieces of a line in which the comma is both separator and decimal mark, into `count` numbers.
///
/// With `is_trimmed`, the writer is known to leave no zeros at the end of decimals, except in
/// the first column. `could_be_first` may rule out a reading by its first number.
pub fn rejoin(
    pieces: &[&str],
    count: usize,
    is_trimmed: bool,
    could_be_first: impl Fn(f64) -> bool,
) -> Result<Vec<f64>, Unclear> {
    let digits = |piece: &'_ str| piece.split(['e', 'E']).next().unwrap_or_default().to_owned();
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_whole = |piece: &str| {
        let digits = digits(piece.trim_start_matches(['-', '+']));
        is_digits(&digits) && (digits == "0" || !digits.starts_with('0'))
    };
    let takes = |at: usize, length: usize| match pieces.get(at..at + length) {
        Some(first) if at == 0 && !number(&first.join(".")).is_some_and(&could_be_first) => false,
        Some([whole]) => is_whole(whole) && !(is_trimmed && *whole == "-0"),
        Some([whole, decimals]) => {
            is_whole(whole)
                && digits(whole) == *whole
                && is_digits(&digits(decimals))
                && !(is_trimmed && at > 0 && digits(decimals).ends_with('0'))
        }
        _ => false,
    };
    if pieces.len() > 2 * count {
        return Err(Unclear::NoReading);
    }
    // In how many ways the pieces from each place on make so many numbers.
    let mut ways = vec![vec![0_u8; count + 1]; pieces.len() + 2];
    ways[pieces.len()][0] = 1;
    for at in (0..pieces.len()).rev() {
        for length in [1, 2].into_iter().filter(|&length| takes(at, length)) {
            for left in 1..=count {
                ways[at][left] = ways[at][left].saturating_add(ways[at + length][left - 1]);
            }
        }
    }
    match ways[0][count] {
        0 => return Err(Unclear::NoReading),
        1 => {}
        _ => return Err(Unclear::SeveralReadings),
    }
    let mut at = 0;
    let next = |left: usize| {
        let length = if takes(at, 1) && ways[at + 1][left] > 0 { 1 } else { 2 };
        at += length;
        number(&pieces[at - length..at].join(".")).ok_or(Unclear::NoReading)
    };
    (0..count).rev().map(next).collect()
}

#[cfg(test)]
mod tests {
    use super::{Unclear, rejoin};

    #[test]
    fn commas_are_rejoined_only_where_that_is_certain() {
        let read = |line: &str, is_trimmed| {
            rejoin(&line.split(',').collect::<Vec<_>>(), 3, is_trimmed, |first| first > 0.0)
        };
        assert_eq!(read("0,100,0,0,005", false), Ok(vec![0.1, 0.0, 0.005]));
        assert_eq!(read("0,100,-3,-4,5e-3", false), Ok(vec![0.1, -3.0, -0.0045]));
        assert_eq!(read("0,010,12,0,5", true), Ok(vec![0.01, 12.0, 0.5]));
        assert_eq!(read("0,010,12,0,5", false), Err(Unclear::SeveralReadings));
        assert_eq!(read("0,010,12,3,5", true), Err(Unclear::SeveralReadings));
        assert_eq!(read("0,1,-2,-3,-4", true), Err(Unclear::NoReading));
    }
}
