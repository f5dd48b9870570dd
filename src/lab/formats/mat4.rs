//! MATLAB's format 4, which some loggers still write: one matrix after another.

use std::io::{self, Read};

use super::binary::{Bytes, Number, damaged};
use super::mat5::{self, MOST_ARRAYS, SAVE_PLAIN};
use super::trace::{Purpose, Traces};

const HEADER: usize = 20;
/// The kinds of matrix.
const NUMERIC: u32 = 0;
const TEXT: u32 = 1;

struct Header {
    is_big_endian: bool,
    number: Number,
    kind: u32,
    rows: u64,
    count: u64,
    is_complex: bool,
    name_length: u64,
}

impl Header {
    /// The first field's digits are the byte order, a zero, the type of number and the kind of matrix.
    fn of(bytes: &[u8]) -> Option<Self> {
        let fields = |is_big_endian| -> Option<[u32; 5]> {
            let words = bytes
                .get(..HEADER)?
                .chunks(4)
                .map(|word| Number::Unsigned(4).decode(word, is_big_endian) as u32);
            words.collect::<Vec<_>>().try_into().ok()
        };
        let is_big_endian = fields(true)?[0] / 100 == 10;
        let [code, rows, columns, imaginary, name_length] = fields(is_big_endian)?;
        let types = [
            Number::Double,
            Number::Single,
            Number::Signed(4),
            Number::Signed(2),
            Number::Unsigned(2),
            Number::Unsigned(1),
        ];
        let is_sound = (is_big_endian || code < 100)
            && code % 10 <= 2
            && imaginary <= 1
            && (2..=256).contains(&name_length);
        is_sound.then_some(Self {
            is_big_endian,
            number: *types.get(code as usize / 10 % 10)?,
            kind: code % 10,
            rows: rows.into(),
            count: u64::from(rows) * u64::from(columns),
            is_complex: imaginary == 1,
            name_length: name_length.into(),
        })
    }
}

pub fn is_one(start: &[u8]) -> bool {
    Header::of(start).is_some() && start.get(HEADER).is_some_and(u8::is_ascii_alphabetic)
}

pub fn read(file: impl Read, size: u64, traces: &mut Traces) -> io::Result<()> {
    let mut bytes = Bytes { source: file.take(size), is_big_endian: false };
    for _ in 0..MOST_ARRAYS {
        if bytes.source.limit() == 0 {
            return Ok(());
        }
        let header = Header::of(&bytes.array::<HEADER>()?)
            .ok_or_else(|| damaged("a matrix has an unknown type"))?;
        bytes.is_big_endian = header.is_big_endian;
        let name = mat5::name_in(&bytes.bytes(header.name_length)?);
        let mut parts = [Vec::new(), Vec::new()];
        for part in &mut parts[..=usize::from(header.is_complex)] {
            traces.make_room(header.count)?;
            bytes.numbers(header.number, header.count, part)?;
        }
        let rows = header.rows as usize;
        match (header.kind, header.is_complex, parts) {
            (TEXT, _, [letters, _]) => mat5::add_text(&name, rows, &letters, traces),
            (NUMERIC, false, [values, _]) => traces.add_matrix(&name, rows, values),
            (NUMERIC, true, parts) if traces.purpose == Purpose::Responses => {
                traces.add_complex(&name, rows, parts)
            }
            _ => traces.leave_out(&name, "it is no plain array of real numbers", SAVE_PLAIN),
        }
    }
    Err(io::Error::other(format!("it has over {MOST_ARRAYS} arrays")))
}
