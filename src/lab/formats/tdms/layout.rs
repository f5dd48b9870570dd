//! Where a channel's samples lie within a segment.

use std::io::{self, Read};

use crate::lab::formats::binary::{Bytes, Number, damaged};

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
    /// Most channels have one. DAQmx may give several, of which the scaling takes one as its input.
    pub sources: Vec<Source>,
    count: u64,
    place: Place,
}

/// One run of raw numbers of a channel.
#[derive(Clone, Copy)]
pub struct Source {
    /// Of a DAQmx scaler: the index by which scales refer to it.
    pub scale: Option<usize>,
    pub number: Number,
    /// Of a DAQmx scaler: its buffer, and its offset in the rows of that.
    buffer: usize,
    offset: usize,
}

enum Place {
    /// After the channel before it, with this many bytes to a value.
    Own(usize),
    /// In DAQmx's buffers, which have these widths.
    Shared(Vec<usize>),
}

impl Layout {
    pub fn read<R: Read>(bytes: &mut Bytes<R>, kind: u32) -> io::Result<Self> {
        let (code, _dimension, count) = (bytes.u32()?, bytes.u32()?, bytes.u64()?);
        if kind != FORMAT_CHANGING && kind != DIGITAL_LINE {
            let (count, size) = match number(code) {
                Some(own) => (count, own.size()),
                None if code == TEXT => (bytes.u64()?, 1),
                None => (count, size_of_other(code)? as usize),
            };
            let source =
                number(code).map(|number| Source { scale: None, number, buffer: 0, offset: 0 });
            return Ok(Self {
                sources: source.into_iter().collect(),
                count,
                place: Place::Own(size),
            });
        }
        let mut sources = Vec::new();
        for _ in 0..bytes.u32()? {
            let (code, buffer, offset) =
                (bytes.u32()?, bytes.u32()? as usize, bytes.u32()? as usize);
            bytes.skip(if kind == DIGITAL_LINE { 1 } else { 4 })?;
            let scale = Some(bytes.u32()? as usize);
            let number = match code {
                _ if kind == DIGITAL_LINE => continue,
                0 | 2 | 4 | 6 => Number::Unsigned(1 << (code / 2)),
                1 | 3 | 5 | 7 => Number::Signed(1 << (code / 2)),
                8 => Number::Single,
                9 => Number::Double,
                _ => return Err(damaged("DAQmx data has an unknown type")),
            };
            sources.push(Source { scale, number, buffer, offset });
        }
        let widths = (0..bytes.u32()?)
            .map(|_| bytes.u32().map(|width| width as usize))
            .collect::<io::Result<Vec<usize>>>()?;
        Ok(Self { sources, count, place: Place::Shared(widths) })
    }

    pub fn is_daqmx(&self) -> bool {
        matches!(self.place, Place::Shared(_))
    }
}

/// Where one source of a channel lies in a row.
pub struct Field {
    pub channel: usize,
    /// Its place among the channel's sources.
    pub source: usize,
    pub offset: usize,
    pub number: Number,
}

/// Rows of one width.
#[derive(Default)]
pub struct Block {
    pub rows: u64,
    pub width: usize,
    pub fields: Vec<Field>,
}

/// The blocks of one chunk, none of them empty.
pub fn blocks<'a>(
    channels: impl Iterator<Item = (usize, &'a Layout)>,
    is_interleaved: bool,
) -> io::Result<Vec<Block>> {
    let mut blocks: Vec<Block> = Vec::new();
    for (channel, layout) in channels.filter(|(_, layout)| layout.count > 0) {
        let (first_block, first_byte) = match &layout.place {
            Place::Own(size) => {
                let index = if is_interleaved { 0 } else { blocks.len() };
                blocks.resize_with(blocks.len().max(index + 1), Block::default);
                blocks[index].width += size;
                blocks[index].rows = blocks[index].rows.max(layout.count);
                (index, blocks[index].width - size)
            }
            Place::Shared(widths) => {
                let further = widths.iter().skip(blocks.len());
                blocks.extend(further.map(|&width| Block {
                    width,
                    rows: layout.count,
                    fields: Vec::new(),
                }));
                (0, 0)
            }
        };
        for (source, &Source { number, buffer, offset, .. }) in layout.sources.iter().enumerate() {
            let offset = first_byte + offset;
            let block = blocks
                .get_mut(first_block + buffer)
                .filter(|block| {
                    offset + number.size() <= block.width && block.fields.len() < block.width
                })
                .ok_or_else(|| damaged("a channel lies outside its buffer"))?;
            block.rows = if block.fields.is_empty() && layout.is_daqmx() {
                layout.count
            } else {
                block.rows.max(layout.count)
            };
            block.fields.push(Field { channel, source, offset, number });
        }
    }
    blocks.retain(|block| block.rows > 0 && block.width > 0);
    Ok(blocks)
}
