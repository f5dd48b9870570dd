//! The lines of a file of any size, in any encoding and with any line ends.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::io::encoding;

const LONGEST_LINE: usize = 1 << 16;

pub struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    bytes: Vec<u8>,
    decoded: String,
    after_return: bool,
    number: usize,
    /// Of the lines that are not UTF-8, once there has been one.
    pub code_page: Option<&'static Encoding>,
    start: Vec<u8>,
}

impl<'a> Lines<'a> {
    pub fn new(mut file: impl Read + 'a) -> io::Result<Self> {
        let mut start = Vec::new();
        file.by_ref().take(1 << 16).read_to_end(&mut start)?;
        let encoding = encoding::utf_16(&start);
        let whole = io::Cursor::new(start.clone()).chain(file);
        let file: Box<dyn Read> = match encoding {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(whole)),
            None => Box::new(whole),
        };
        Ok(Self {
            reader: BufReader::with_capacity(1 << 16, file),
            bytes: Vec::new(),
            decoded: String::new(),
            after_return: false,
            number: 0,
            code_page: None,
            start,
        })
    }

    /// The next line and its number, from 1.
    pub fn next(&mut self) -> io::Result<Option<(usize, &str)>> {
        self.bytes.clear();
        loop {
            let buffer = self.reader.fill_buf()?;
            if std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n') {
                self.reader.consume(1);
                continue;
            }
            let (end, length) =
                (buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r'), buffer.len());
            self.bytes.extend_from_slice(&buffer[..end.unwrap_or(length)]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            self.reader.consume(end.map_or(length, |end| end + 1));
            if self.bytes.len() > LONGEST_LINE || self.bytes.contains(&0) {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    "it is not text with one sample in each line",
                ));
            }
            match (end, length) {
                (None, 0) if self.bytes.is_empty() => return Ok(None),
                (Some(_), _) | (None, 0) => break,
                _ => {}
            }
        }
        self.number += 1;
        let line = match str::from_utf8(&self.bytes) {
            Ok(line) => line,
            Err(_) => {
                let evidence =
                    if str::from_utf8(&self.start).is_ok() { &self.bytes } else { &self.start };
                self.decoded = self
                    .code_page
                    .get_or_insert_with(|| encoding::code_page(evidence))
                    .decode_without_bom_handling(&self.bytes)
                    .0
                    .into_owned();
                &self.decoded
            }
        };
        Ok(Some((self.number, line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'))))
    }
}
