//! National Instruments' TDMS: segments that each change a list of channels, and add their samples.

mod layout;
mod scaling;

use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom};

use self::layout::Layout;
use self::scaling::{Properties, Property};
use super::binary::{Bytes, Number, damaged};
use super::statement::Statement;
use super::trace::{self, Axis, Trace, Traces};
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
    /// For each source of its layout.
    raw: Vec<Vec<f64>>,
    /// A property of its unit, scale or rate that changed after some of its samples.
    changed: Option<String>,
}

/// How a segment holds its samples.
#[derive(Clone, Copy)]
struct Samples {
    bytes: u64,
    is_interleaved: bool,
    /// False if the file ends within the segment.
    is_whole: bool,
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
            let samples = Samples {
                bytes: data,
                is_interleaved: flags & INTERLEAVED != 0,
                is_whole: length <= rest,
            };
            objects.add_samples(&mut bytes, samples, traces)?;
        }
        at = start + metadata + data;
    }
    if is_cut_short || at < size {
        traces.warnings.push(Warning::new(
            "cut_short",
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
                let layout = Layout::read(bytes, kind)?;
                object.raw.resize(object.raw.len().max(layout.sources.len()), Vec::new());
                object.layout = Some(layout);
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
                let matters = ["wf_increment", "unit_string"].contains(&name.as_str())
                    || name.starts_with("NI_Scale[");
                let has_samples = object.raw.iter().any(|values| !values.is_empty());
                if matters
                    && has_samples
                    && object.properties.get(&name).is_some_and(|old| *old != value)
                {
                    object.changed = Some(name.clone());
                }
                object.properties.insert(name, value);
            }
        }
        Ok(())
    }

    /// Reads a segment's samples, in which the same chunk repeats.
    fn add_samples<R: Read>(
        &mut self,
        bytes: &mut Bytes<R>,
        samples: Samples,
        traces: &mut Traces,
    ) -> io::Result<()> {
        let with_data = self.listed.iter().filter(|&&index| self.all[index].has_data);
        let layouts =
            with_data.filter_map(|&index| Some((index, self.all[index].layout.as_ref()?)));
        // A whole segment may end in a shorter chunk, in which each channel has its share.
        let shares_rest = samples.is_whole && !layouts.clone().any(|(_, layout)| layout.is_daqmx());
        let blocks = layout::blocks(layouts, samples.is_interleaved)?;
        let chunk: u128 =
            blocks.iter().map(|block| u128::from(block.rows) * block.width as u128).sum();
        let (is_big_endian, mut left) = (bytes.is_big_endian, samples.bytes);
        while left > 0 && !blocks.is_empty() {
            let size = chunk.min(left.into());
            for block in &blocks {
                let wanted = if shares_rest {
                    (u128::from(block.rows) * size / chunk) as u64
                } else {
                    block.rows
                };
                let rows = wanted.min(left / block.width as u64);
                traces.make_room(rows.saturating_mul(block.fields.len() as u64))?;
                bytes.rows(rows, block.width, |row| {
                    for field in &block.fields {
                        let value = field.number.decode(&row[field.offset..], is_big_endian);
                        trace::push(&mut self.all[field.channel].raw[field.source], value);
                    }
                })?;
                if rows < wanted {
                    return Ok(());
                }
                left -= rows * block.width as u64;
            }
            if size < chunk {
                break;
            }
        }
        Ok(())
    }

    fn into_traces(mut self, traces: &mut Traces) {
        for index in 0..self.all.len() {
            let raw = std::mem::take(&mut self.all[index].raw);
            let object = &self.all[index];
            let path = object.path.trim_start_matches(['/', '\'']).trim_end_matches('\'');
            let path: Vec<String> = path.split("'/'").map(|part| part.replace("''", "'")).collect();
            let (group, name) = (&path[0], path.get(1).map_or("", String::as_str));
            traces.statements.extend(object.statements(group, name));
            if name.is_empty() || raw.iter().all(Vec::is_empty) {
                continue;
            }
            match self.scaled(object, raw) {
                Ok(values) => traces.list.push(Trace {
                    name: name.into(),
                    group: group.clone(),
                    ..object.trace(values)
                }),
                Err(why) => traces.leave_out(name, &why, "save it again, scaled and at one rate"),
            }
        }
    }

    /// A channel's values, by its own scaling or else its group's or the file's.
    fn scaled(&self, channel: &Object, raw: Vec<Vec<f64>>) -> Result<Vec<f64>, String> {
        if let Some(property) = &channel.changed {
            return Err(format!("its `{property}` changes within the file"));
        }
        let group = channel.path.rsplit_once("/'").map_or("", |(group, _)| group);
        let owners = [channel.path.as_str(), group, "/"];
        let mut properties =
            owners.iter().filter_map(|path| Some(&self.all[*self.by_path.get(*path)?].properties));
        let properties =
            properties.find(|own| scaling::is_stated(own)).unwrap_or(&channel.properties);
        let scales =
            channel.layout.iter().flat_map(|layout| &layout.sources).map(|source| source.scale);
        scaling::apply(properties, scales.zip(raw).collect())
    }
}

impl Object {
    /// The properties that the format does not define.
    fn statements(&self, group: &str, channel: &str) -> Vec<Statement> {
        let is_own =
            |key: &str| !key.starts_with("NI_") && !key.starts_with("wf_") && key != "unit_string";
        let statement = |(key, value): (&String, &Property)| {
            let text = match value {
                Property::Number(x) => x.to_string(),
                Property::Text(text) => text.clone(),
            };
            let mut statement = Statement::new(key, vec![text], group);
            statement.channel = channel.into();
            statement
        };
        let mut all: Vec<Statement> =
            self.properties.iter().filter(|(key, _)| is_own(key)).map(statement).collect();
        all.sort_by(|a, b| a.key.cmp(&b.key));
        all
    }

    fn trace(&self, values: Vec<f64>) -> Trace {
        let number = |key: &str| scaling::number(&self.properties, key);
        let text = |key: &str| scaling::text(&self.properties, key).filter(|text| !text.is_empty());
        let mut sources = self.layout.iter().flat_map(|layout| &layout.sources);
        let is_time =
            sources.any(|source| source.number == Number::Timestamp) && values.is_sorted();
        let (start, unit) =
            (number("wf_start_offset").unwrap_or(0.0), text("wf_xunit_string").unwrap_or_default());
        let axis = number("wf_increment").and_then(|step| Axis::new(start, step, unit));
        let origin = number("wf_start_time").filter(|time| (1.0..1e12).contains(time));
        Trace {
            unit: text("unit_string").or(text("NI_UnitDescription")).unwrap_or_default().into(),
            axis: axis.map(|axis| Axis { origin, ..axis }),
            is_time,
            values,
            ..Trace::default()
        }
    }
}
