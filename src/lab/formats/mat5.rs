//! MATLAB's formats 5 to 7: arrays of numbers, also within structs and cells.

use std::io::{self, Read};

use flate2::read::ZlibDecoder;

use super::binary::{Bytes, Number, damaged};
use super::statement::Statement;
use super::trace::{Purpose, Traces};

/// The types of element.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const UTF_8: u32 = 16;
/// The classes of array.
const CELL: u32 = 1;
const STRUCT: u32 = 2;
const CHARACTERS: u32 = 4;
const NUMERIC: std::ops::RangeInclusive<u32> = 6..=15;
const COMPLEX: u32 = 0x800;

const DEEPEST: usize = 4;
/// A longer text is no unit or the like.
pub const LONGEST_TEXT: u64 = 4096;
pub const MOST_ARRAYS: usize = 2000;
pub const SAVE_PLAIN: &str = "save its columns as plain arrays, as `table2array` gives them";

type Stream<'a> = Bytes<&'a mut dyn Read>;

pub fn read(mut file: impl Read, size: u64, traces: &mut Traces) -> io::Result<()> {
    let mut bytes: Stream<'_> = Bytes { source: &mut file, is_big_endian: false };
    bytes.is_big_endian = bytes.array::<128>()?.ends_with(b"MI");
    let (mut at, is_big_endian) = (128, bytes.is_big_endian);
    while at + 8 <= size {
        let (kind, length) = (bytes.u32()?, u64::from(bytes.u32()?));
        let mut element = (&mut *bytes.source).take(length);
        match kind {
            COMPRESSED => inner(
                &mut Bytes { source: &mut ZlibDecoder::new(&mut element), is_big_endian },
                "",
                0,
                traces,
            )?,
            MATRIX => array(&mut Bytes { source: &mut element, is_big_endian }, "", 0, traces)?,
            _ => return Err(damaged("a variable has an unknown type")),
        }
        io::copy(&mut element, &mut io::sink())?;
        at += 8 + length;
    }
    Ok(())
}

/// The type and length of the next element, and its data if that is packed into its tag.
fn tag(bytes: &mut Stream<'_>) -> io::Result<(u32, u64, Option<[u8; 4]>)> {
    Ok(match bytes.u32()? {
        kind if kind >> 16 == 0 => (kind, bytes.u32()?.into(), None),
        packed => (packed & 0xffff, (packed >> 16).min(4).into(), Some(bytes.array()?)),
    })
}

/// The data of an element that describes an array.
fn part(bytes: &mut Stream<'_>) -> io::Result<Vec<u8>> {
    match tag(bytes)? {
        (_, length, Some(packed)) => Ok(packed[..length as usize].into()),
        (_, length, None) if length < 1 << 20 => {
            Ok(bytes.bytes(length.next_multiple_of(8))?[..length as usize].into())
        }
        _ => Err(damaged("a name is too long")),
    }
}

fn whole_numbers(bytes: &mut Stream<'_>) -> io::Result<Vec<u64>> {
    Ok(part(bytes)?
        .chunks_exact(4)
        .map(|word| Number::Unsigned(4).decode(word, bytes.is_big_endian) as u64)
        .collect())
}

pub fn name_in(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

/// An array with its tag.
fn inner(bytes: &mut Stream<'_>, name: &str, depth: usize, traces: &mut Traces) -> io::Result<()> {
    let (kind, length, _) = tag(bytes)?;
    let mut element = (&mut *bytes.source).take(length);
    if kind == MATRIX && length > 0 && depth <= DEEPEST {
        array(
            &mut Bytes { source: &mut element, is_big_endian: bytes.is_big_endian },
            name,
            depth,
            traces,
        )?;
    }
    io::copy(&mut element, &mut io::sink()).map(drop)
}

/// `given` is the name of a field or a cell, which has none of its own.
fn array(bytes: &mut Stream<'_>, given: &str, depth: usize, traces: &mut Traces) -> io::Result<()> {
    const OPAQUE: u32 = 17;
    if traces.list.len() + traces.statements.len() > MOST_ARRAYS {
        return Err(io::Error::other(format!("it has over {MOST_ARRAYS} arrays")));
    }
    let flags = whole_numbers(bytes)?.first().map_or(0, |&flags| flags as u32);
    let sides = if flags & 0xff == OPAQUE { Vec::new() } else { whole_numbers(bytes)? };
    let own = name_in(&part(bytes)?);
    let name = if given.is_empty() { &own } else { given };
    let count = sides.iter().fold(1_u64, |count, &side| count.saturating_mul(side));
    match flags & 0xff {
        // What has no name is MATLAB's own.
        _ if name.is_empty() || count == 0 => {}
        CHARACTERS if count <= LONGEST_TEXT => {
            let (kind, length, packed) = tag(bytes)?;
            let stored = packed.map_or_else(
                || bytes.bytes(length.min(4 * LONGEST_TEXT)),
                |own| Ok(own[..length as usize].into()),
            )?;
            let letters: Vec<f64> = match kind {
                UTF_8 => String::from_utf8_lossy(&stored)
                    .chars()
                    .map(|letter| u32::from(letter).into())
                    .collect(),
                _ => {
                    let size = (stored.len() / count as usize).clamp(1, 4);
                    stored
                        .chunks_exact(size)
                        .map(|code| Number::Unsigned(size).decode(code, bytes.is_big_endian))
                        .collect()
                }
            };
            add_text(name, sides.first().map_or(1, |&rows| rows as usize), &letters, traces);
        }
        CHARACTERS => {}
        CELL | STRUCT if count > MOST_ARRAYS as u64 => {
            traces.leave_out(name, "it has too many parts", SAVE_PLAIN)
        }
        CELL => {
            let first = traces.statements.len();
            (1..=count).try_for_each(|index| {
                inner(bytes, &format!("{name}_{index}"), depth + 1, traces)
            })?;
            // Cells of single values, such as units, have one for each channel.
            if (traces.statements.len() - first) as u64 == count {
                let values =
                    traces.statements.drain(first..).flat_map(|cell| cell.values).collect();
                traces.statements.push(Statement::new(name, values, &traces.group));
            }
        }
        STRUCT => {
            let width = whole_numbers(bytes)?.first().map_or(1, |&width| width.max(1) as usize);
            let fields: Vec<String> = part(bytes)?.chunks(width).map(name_in).collect();
            let outer = traces.group.clone();
            for (index, field) in
                (1..=count).flat_map(|index| fields.iter().map(move |field| (index, field)))
            {
                let own =
                    if count > 1 { format!("{field}_{index}") } else { field_name(name, field) };
                traces.group =
                    if count > 1 { format!("{name}_{index}") } else { group_of(&outer, name) };
                let first = traces.statements.len();
                inner(bytes, &own, depth + 1, traces)?;
                if let [single] = &mut traces.statements[first..]
                    && single.key == own
                {
                    *single =
                        Statement::new(field, std::mem::take(&mut single.values), &traces.group);
                }
            }
            traces.group = outer;
        }
        class if NUMERIC.contains(&class) && flags & COMPLEX == 0 && sides.len() == 2 => {
            let values = numbers(bytes, count, traces)?;
            traces.add_matrix(name, sides[0] as usize, values);
        }
        class
            if NUMERIC.contains(&class)
                && traces.purpose != Purpose::Signals
                && sides.len() == 2 =>
        {
            let parts = [numbers(bytes, count, traces)?, numbers(bytes, count, traces)?];
            traces.add_complex(name, sides[0] as usize, parts);
        }
        _ => traces.leave_out(name, "it is no plain array of real numbers", SAVE_PLAIN),
    }
    Ok(())
}

/// The real or the imaginary part of an array.
fn numbers(bytes: &mut Stream<'_>, count: u64, traces: &mut Traces) -> io::Result<Vec<f64>> {
    let (kind, length, packed) = tag(bytes)?;
    let number = match kind {
        1 | 3 | 5 => Number::Signed(1 << (kind / 2)),
        2 | 4 | 6 => Number::Unsigned(1 << (kind / 2 - 1)),
        7 => Number::Single,
        9 => Number::Double,
        12 => Number::Signed(8),
        13 => Number::Unsigned(8),
        _ => return Err(damaged("an array has an unknown type")),
    };
    if length / number.size() as u64 != count {
        return Err(damaged("an array's size does not fit its data"));
    }
    traces.make_room(count)?;
    let mut values = Vec::new();
    match packed {
        Some(packed) => Bytes { source: &packed[..], is_big_endian: bytes.is_big_endian }.numbers(
            number,
            count,
            &mut values,
        ),
        None => bytes.numbers(number, count, &mut values),
    }?;
    if packed.is_none() {
        bytes.skip(length.next_multiple_of(8) - length)?;
    }
    Ok(values)
}

/// Notes a matrix of character codes, which has a text in each row.
pub fn add_text(name: &str, rows: usize, letters: &[f64], traces: &mut Traces) {
    let row = |row: usize| {
        let text: String = letters
            .iter()
            .skip(row)
            .step_by(rows)
            .filter_map(|&code| char::from_u32(code as u32))
            .collect();
        text.trim_matches([' ', '\0']).to_owned()
    };
    let texts = (0..rows.min(letters.len())).map(row).collect();
    traces.statements.push(Statement::new(name, texts, &traces.group));
}

/// The group of a struct within `outer`. One that only holds settings speaks for all around it.
pub fn group_of(outer: &str, name: &str) -> String {
    let settings = [
        "info",
        "header",
        "meta",
        "metadata",
        "settings",
        "setup",
        "config",
        "params",
        "parameters",
        "daq",
    ];
    match outer {
        _ if settings.contains(&name.to_lowercase().as_str()) => outer.into(),
        "" => name.into(),
        _ => format!("{outer}/{name}"),
    }
}

/// A field is known by its own name, unless that says nothing.
pub fn field_name(owner: &str, field: &str) -> String {
    if ["data", "values", "value", "y", "y_values", "signal"]
        .contains(&field.to_lowercase().as_str())
    {
        owner.into()
    } else {
        field.into()
    }
}
