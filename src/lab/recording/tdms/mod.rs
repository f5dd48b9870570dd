//! National Instruments' TDMS: segments that each change a list of channels, and add their samples.

mod layout;
mod scaling;

use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom};

use self::layout::Layout;
use self::scaling::{Properties, Property};
use super::binary::{Bytes, Number, damaged};
use super::trace::{self, Trace, Traces};
use crate::io::error::Warning;

/// The flags of a segment.
const METADATA: u32 = 1 << 1;
const NEW_LIST: u32 = 1 << 2;
const RAW_DATA: u32 = 1 << 3;
const INTERLEAVED: u32 = 1 << 5;
const BIG_ENDIAN: u32 = 1 << 6;
const LEAD_IN: u64 = 28;
const MOST_OBJECTS: usize = 2000;

/// The file, a group or a channel.
#[derive(Default)]
struct Object {
    path: String,
    properties: Properties,
    layout: Option<Layout>,
    has_data: bool,
    values: Vec<f64>,
}

#[derive(Default)]
struct Objects {
    all: Vec<Object>,
    by_path: HashMap<String, usize>,
    /// Those of the present segment, in the order of their data.
    listed: Vec<usize>,
}

fn text<R: Read>(bytes: &mut Bytes<R>) -> io::Result<String> {
    let length = bytes.u32()?;
    Ok(String::from_utf8_lossy(&bytes.bytes(length.into())?).into())
}

pub fn read(file: impl Read + Seek, size: u64, traces: &mut Traces) -> io::Result<()> {
    let (mut bytes, mut objects, mut at) =
        (Bytes { source: file, is_big_endian: false }, Objects::default(), 0);
    let mut is_cut_short = false;
    while at + LEAD_IN <= size {
        bytes.source.seek(SeekFrom::Start(at))?;
        match &bytes.array()? {
            b"TDSm" => {}
            b"TDSh" => return Err(io::Error::other("it is only the index of a .tdms file")),
            _ => return Err(damaged("a segment does not start where it should")),
        }
        let flags = u32::from_le_bytes(bytes.array()?);
        bytes.is_big_endian = flags & BIG_ENDIAN != 0;
        let (_version, length, metadata) = (bytes.u32()?, bytes.u64()?, bytes.u64()?);
        let (start, rest) = (at + LEAD_IN, size - at - LEAD_IN);
        is_cut_short |= length > rest;
        let Some(data) = length.min(rest).checked_sub(metadata) else { break };
        if flags & METADATA != 0 {
            let source = bytes.source.by_ref().take(metadata);
            objects.update(
                &mut Bytes { source, is_big_endian: flags & BIG_ENDIAN != 0 },
                flags & NEW_LIST != 0,
            )?;
        }
        if flags & RAW_DATA != 0 && data > 0 {
            bytes.source.seek(SeekFrom::Start(start + metadata))?;
            objects.add_samples(&mut bytes, data, flags & INTERLEAVED != 0, traces)?;
        }
        at = start + metadata + data;
    }
    if is_cut_short || at < size {
        traces.warnings.push(Warning::new(
            "the file ends within a segment, and is read as far as it goes",
            "check that the recording was not broken off",
        ));
    }
    objects.into_traces(traces);
    Ok(())
}

impl Objects {
    fn update<R: Read>(&mut self, bytes: &mut Bytes<R>, is_new_list: bool) -> io::Result<()> {
        if is_new_list {
            self.listed.clear();
        }
        for _ in 0..bytes.u32()? {
            let path = text(bytes)?;
            let index = *self.by_path.entry(path.clone()).or_insert(self.all.len());
            if index == MOST_OBJECTS {
                return Err(io::Error::other(format!("it has over {MOST_OBJECTS} channels")));
            }
            self.all
                .extend((index == self.all.len()).then(|| Object { path, ..Object::default() }));
            self.listed.extend((!self.listed.contains(&index)).then_some(index));
            let (object, kind) = (&mut self.all[index], bytes.u32()?);
            object.has_data = kind != u32::MAX;
            if object.has_data && kind != 0 {
                object.layout = Some(Layout::read(bytes, kind)?);
            }
            for _ in 0..bytes.u32()? {
                let (name, code) = (text(bytes)?, bytes.u32()?);
                let value = match layout::number(code) {
                    Some(number) => Property::Number(
                        number.decode(&bytes.bytes(number.size() as u64)?, bytes.is_big_endian),
                    ),
                    None if code == layout::TEXT => Property::Text(text(bytes)?),
                    None => Property::Text(
                        bytes.skip(layout::size_of_other(code)?).map(|()| String::new())?,
                    ),
                };
                object.properties.insert(name, value);
            }
        }
        Ok(())
    }

    /// Reads `left` bytes, in which the same arrangement of samples repeats.
    fn add_samples<R: Read>(
        &mut self,
        bytes: &mut Bytes<R>,
        mut left: u64,
        is_interleaved: bool,
        traces: &mut Traces,
    ) -> io::Result<()> {
        let with_data = self.listed.iter().filter(|&&index| self.all[index].has_data);
        let blocks = layout::blocks(
            with_data.filter_map(|&index| Some((index, self.all[index].layout.as_ref()?))),
            is_interleaved,
        )?;
        let is_big_endian = bytes.is_big_endian;
        while left > 0 && !blocks.is_empty() {
            for block in &blocks {
                let rows = block.rows.min(left / block.width as u64);
                traces.make_room(rows.saturating_mul(block.fields.len() as u64))?;
                bytes.rows(rows, block.width, |row| {
                    for &(object, offset, number) in &block.fields {
                        trace::push(
                            &mut self.all[object].values,
                            number.decode(&row[offset..], is_big_endian),
                        );
                    }
                })?;
                if rows < block.rows {
                    return Ok(());
                }
                left -= rows * block.width as u64;
            }
        }
        Ok(())
    }

    fn into_traces(mut self, traces: &mut Traces) {
        let names = |path: &str| {
            path.trim_start_matches("/'")
                .trim_end_matches('\'')
                .split("'/'")
                .map(|part| part.replace("''", "'"))
                .collect::<Vec<_>>()
        };
        let paths: Vec<Vec<String>> = self.all.iter().map(|object| names(&object.path)).collect();
        for (index, path) in paths.iter().enumerate() {
            let mut values = std::mem::take(&mut self.all[index].values);
            let (object, [group, channel]) = (&self.all[index], &path[..]) else { continue };
            if values.is_empty() {
                continue;
            }
            let is_shared =
                paths.iter().any(|other| other != path && other.get(1) == Some(channel));
            let name = if is_shared { format!("{group}/{channel}") } else { channel.clone() };
            let owners = [
                object.path.as_str(),
                object.path.rsplit_once("/'").map_or("", |(group, _)| group),
                "/",
            ];
            let mut properties = owners
                .iter()
                .filter_map(|path| Some(&self.all[*self.by_path.get(*path)?].properties));
            if let Some(Err(why)) = properties
                .find(|properties| scaling::is_stated(properties))
                .map(|properties| scaling::apply(properties, &mut values))
            {
                traces.leave_out(&name, &why, "save it with its scaling applied");
                continue;
            }
            let number = |key: &str| scaling::number(&object.properties, key);
            let unit = ["unit_string", "NI_UnitDescription"]
                .iter()
                .find_map(|key| scaling::text(&object.properties, key));
            let is_time = object
                .layout
                .as_ref()
                .is_some_and(|layout| layout.number == Some(Number::Timestamp));
            let step = number("wf_increment").filter(|step| (1e-12..1e9).contains(step));
            let clock = step.map(|step| {
                [number("wf_start_offset").filter(|start| start.is_finite()).unwrap_or(0.0), step]
            });
            traces.list.push(Trace {
                name,
                unit: unit.unwrap_or_default().into(),
                is_time: is_time && values.is_sorted(),
                values,
                clock,
            });
        }
    }
}
