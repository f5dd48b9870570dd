//! Where a channel's samples lie within a segment.

use std::io::{self, Read};

use crate::lab::recording::binary::{Bytes, Number, damaged};

pub const TEXT: u32 = 0x20;
/// The kinds of index of DAQmx data.
const FORMAT_CHANGING: u32 = 0x1269;
const DIGITAL_LINE: u32 = 0x126a;

pub fn number(code: u32) -> Option<Number> {
    Some(match code {
        1..=4 => Number::Signed(1 << (code - 1)),
        5..=8 => Number::Unsigned(1 << (code - 5)),
        9 | 0x19 => Number::Single,
        10 | 0x1a => Number::Double,
        0x21 => Number::Unsigned(1),
        0x44 => Number::Timestamp,
        _ => return None,
    })
}

/// The bytes of a value that is no plain number.
pub fn size_of_other(code: u32) -> io::Result<u64> {
    match code {
        0 => Ok(0),
        0x0008_000c => Ok(8),
        0x0010_000d | 11 | 0x1b => Ok(16),
        _ => Err(damaged("a value has an unknown type")),
    }
}

pub struct Layout {
    /// None for what is passed over.
    pub number: Option<Number>,
    count: u64,
    place: Place,
}

enum Place {
    /// After the channel before it, with this many bytes to a value.
    Own(usize),
    /// At an offset in the rows of one of DAQmx's buffers, which have these widths.
    Shared { buffer: usize, offset: usize, widths: Vec<usize> },
}

impl Layout {
    pub fn read<R: Read>(bytes: &mut Bytes<R>, kind: u32) -> io::Result<Self> {
        let (code, _dimension, count) = (bytes.u32()?, bytes.u32()?, bytes.u64()?);
        if kind != FORMAT_CHANGING && kind != DIGITAL_LINE {
            let number = number(code);
            return Ok(match number {
                Some(own) => Self { number, count, place: Place::Own(own.size()) },
                None if code == TEXT => Self { number, count: bytes.u64()?, place: Place::Own(1) },
                None => Self { number, count, place: Place::Own(size_of_other(code)? as usize) },
            });
        }
        let mut first = None;
        for _ in 0..bytes.u32()? {
            first.get_or_insert([bytes.u32()?, bytes.u32()?, bytes.u32()?]);
            bytes.skip(if kind == DIGITAL_LINE { 5 } else { 8 })?;
        }
        let widths = (0..bytes.u32()?)
            .map(|_| bytes.u32().map(|width| width as usize))
            .collect::<io::Result<Vec<usize>>>()?;
        let [code, buffer, offset] = first.ok_or_else(|| damaged("DAQmx data has no scaler"))?;
        let number = match code {
            _ if kind == DIGITAL_LINE => None,
            0 | 2 | 4 | 6 => Some(Number::Unsigned(1 << (code / 2))),
            1 | 3 | 5 | 7 => Some(Number::Signed(1 << (code / 2))),
            8 => Some(Number::Single),
            9 => Some(Number::Double),
            _ => None,
        };
        Ok(Self {
            number,
            count,
            place: Place::Shared { buffer: buffer as usize, offset: offset as usize, widths },
        })
    }
}

/// Rows of one width.
#[derive(Default)]
pub struct Block {
    pub rows: u64,
    pub width: usize,
    /// Each channel, with its offset in a row.
    pub fields: Vec<(usize, usize, Number)>,
}

/// The blocks of one chunk, none of them empty.
pub fn blocks<'a>(
    channels: impl Iterator<Item = (usize, &'a Layout)>,
    is_interleaved: bool,
) -> io::Result<Vec<Block>> {
    let mut blocks: Vec<Block> = Vec::new();
    for (channel, layout) in channels.filter(|(_, layout)| layout.count > 0) {
        let (index, offset) = match &layout.place {
            Place::Own(size) => {
                let index = if is_interleaved { 0 } else { blocks.len() };
                blocks.resize_with(blocks.len().max(index + 1), Block::default);
                blocks[index].width += size;
                (index, blocks[index].width - size)
            }
            Place::Shared { buffer, offset, widths } => {
                blocks.extend(
                    widths
                        .iter()
                        .skip(blocks.len())
                        .map(|&width| Block { width, ..Block::default() }),
                );
                (*buffer, *offset)
            }
        };
        let fits = |block: &&mut Block| {
            layout.number.is_none_or(|number| offset + number.size() <= block.width)
                && block.fields.len() < block.width.max(1)
        };
        let block = blocks
            .get_mut(index)
            .filter(fits)
            .ok_or_else(|| damaged("a channel lies outside its buffer"))?;
        block.rows = block.rows.max(layout.count);
        block.fields.extend(layout.number.map(|number| (channel, offset, number)));
    }
    blocks.retain(|block| block.rows > 0 && block.width > 0);
    Ok(blocks)
}
