//! Numbers as binary files store them.

use std::io::{self, Read};

use super::trace;

pub fn damaged(what: &str) -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidData,
        format!("it is damaged, or of an unknown kind: {what}"),
    )
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
    /// LabVIEW's seconds since 1904.
    Timestamp,
}

impl Number {
    pub fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => 4,
            Self::Double => 8,
            Self::Timestamp => 16,
        }
    }

    /// The number at the start of `bytes`.
    #[inline]
    pub fn decode(self, bytes: &[u8], is_big_endian: bool) -> f64 {
        let (size, shift) = (self.size(), |bits: u128, &byte: &u8| bits << 8 | u128::from(byte));
        let bits = if is_big_endian {
            bytes[..size].iter().fold(0, shift)
        } else {
            bytes[..size].iter().rev().fold(0, shift)
        };
        match self {
            Self::Signed(_) => ((bits as i64) << (64 - 8 * size) >> (64 - 8 * size)) as f64,
            Self::Unsigned(_) => bits as u64 as f64,
            Self::Single => f32::from_bits(bits as u32).into(),
            Self::Double => f64::from_bits(bits as u64),
            Self::Timestamp => (bits >> 64) as i64 as f64 + bits as u64 as f64 / 2_f64.powi(64),
        }
    }
}

/// It never sets memory aside for more than it has read.
pub struct Bytes<R> {
    pub source: R,
    pub is_big_endian: bool,
}

impl<R: Read> Bytes<R> {
    pub fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.source.read_exact(&mut bytes).map(|()| bytes)
    }

    pub fn u32(&mut self) -> io::Result<u32> {
        self.array().map(if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes })
    }

    pub fn u64(&mut self) -> io::Result<u64> {
        self.array().map(if self.is_big_endian { u64::from_be_bytes } else { u64::from_le_bytes })
    }

    pub fn bytes(&mut self, count: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = self.source.by_ref().take(count).read_to_end(&mut bytes)?;
        if read as u64 == count { Ok(bytes) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    pub fn skip(&mut self, count: u64) -> io::Result<()> {
        io::copy(&mut self.source.by_ref().take(count), &mut io::sink()).map(drop)
    }

    /// Hands `take` each of `count` rows of `width` bytes.
    pub fn rows(
        &mut self,
        count: u64,
        width: usize,
        mut take: impl FnMut(&[u8]),
    ) -> io::Result<()> {
        let mut left = if width == 0 { 0 } else { count };
        while left > 0 {
            let rows = left.min((65_536 / width as u64).max(1));
            self.bytes(rows * width as u64)?.chunks_exact(width).for_each(&mut take);
            left -= rows;
        }
        Ok(())
    }

    pub fn numbers(&mut self, number: Number, count: u64, out: &mut Vec<f64>) -> io::Result<()> {
        let is_big_endian = self.is_big_endian;
        self.rows(count, number.size(), |bytes| {
            trace::push(out, number.decode(bytes, is_big_endian))
        })
    }
}
