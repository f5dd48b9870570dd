//! MATLAB's format 7.3, which is HDF5: arrays of numbers, also within structs.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use hdf5_pure::{AttrValue, DType, Dataset, File, Group};

use super::binary::{Number, damaged};
use super::mat5::{self, LONGEST_TEXT, MOST_ARRAYS, SAVE_PLAIN, field_name};
use super::statement::Statement;
use super::trace::{Purpose, Traces};
use crate::io::guard;

pub const SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
const DEEPEST: usize = 4;

fn failure(cause: hdf5_pure::Error) -> io::Error {
    io::Error::other(format!("its layout of HDF5 is not supported, or it is damaged: {cause}"))
}

pub fn read(path: &Path, traces: &mut Traces) -> io::Result<()> {
    let read =
        || group(&File::open_streaming(path).map_err(failure)?.root(), "", 0, &mut 0, traces);
    guard::quietly(read).unwrap_or_else(|| Err(damaged("its structure makes no sense")))
}

fn class(attributes: &HashMap<String, AttrValue>) -> &str {
    attributes.get("MATLAB_class").and_then(AttrValue::as_str).unwrap_or_default()
}

/// Notes the attributes of the array `name`, or of a group if that is empty.
fn state(attributes: &HashMap<String, AttrValue>, name: &str, traces: &mut Traces) {
    let mut own: Vec<_> =
        attributes.iter().filter(|(key, _)| !key.starts_with("MATLAB_")).collect();
    own.sort_by_key(|(key, _)| *key);
    for (key, value) in own {
        let number = || value.as_f64().or(value.as_i64().map(|x| x as f64)).map(|x| x.to_string());
        if let Some(text) = value.as_str().map(String::from).or_else(number) {
            let mut statement = Statement::new(key, vec![text], &traces.group);
            statement.channel = name.into();
            traces.statements.push(statement);
        }
    }
}

/// `seen` counts the objects, since groups may hold each other.
fn group(
    own: &Group,
    name: &str,
    depth: usize,
    seen: &mut usize,
    traces: &mut Traces,
) -> io::Result<()> {
    let (arrays, groups) = (own.datasets().map_err(failure)?, own.groups().map_err(failure)?);
    *seen += arrays.len() + groups.len();
    if *seen > MOST_ARRAYS {
        return Err(io::Error::other(format!("it has over {MOST_ARRAYS} arrays")));
    }
    let named = |field: &str| if name.is_empty() { field.into() } else { field_name(name, field) };
    state(&own.attrs().map_err(failure)?, "", traces);
    for field in arrays {
        array(&own.dataset(&field).map_err(failure)?, &named(&field), traces)?;
    }
    // MATLAB keeps its own under names that start with `#`.
    for field in groups.iter().filter(|field| !field.starts_with('#') && depth < DEEPEST) {
        let inner = mat5::group_of(&traces.group, field);
        let outer = std::mem::replace(&mut traces.group, inner);
        group(&own.group(field).map_err(failure)?, &named(field), depth + 1, seen, traces)?;
        traces.group = outer;
    }
    Ok(())
}

fn array(data: &Dataset, name: &str, traces: &mut Traces) -> io::Result<()> {
    let (attributes, sides) = (data.attrs().map_err(failure)?, data.shape().map_err(failure)?);
    let size = |sides: &[u64]| sides.iter().fold(1_u64, |count, &side| count.saturating_mul(side));
    // HDF5 has the sides in the other order.
    let (count, rows) = (size(&sides), sides.last().map_or(1, |&side| side as usize));
    let is_text = class(&attributes) == "char";
    if (is_text && count > LONGEST_TEXT) || attributes.contains_key("MATLAB_empty") {
        return Ok(());
    }
    state(&attributes, name, traces);
    let is_real = matches!(
        data.dtype().map_err(failure)?,
        DType::F32
            | DType::F64
            | DType::I8
            | DType::I16
            | DType::I32
            | DType::I64
            | DType::U8
            | DType::U16
            | DType::U32
            | DType::U64
    );
    let complex = match data.dtype().map_err(failure)? {
        DType::Compound(parts) if traces.purpose != Purpose::Signals => match &parts[..] {
            [(_, DType::F64), (_, DType::F64)] => Some(Number::Double),
            [(_, DType::F32), (_, DType::F32)] => Some(Number::Single),
            _ => None,
        },
        _ => None,
    };
    if !(is_real || complex.is_some())
        || sides.len() > 2
        || attributes.contains_key("MATLAB_object_decode")
    {
        traces.leave_out(name, "it is no plain array of real numbers", SAVE_PLAIN);
        return Ok(());
    }
    // A chunk is unpacked whole, and one that is missing would be read as zeros.
    if let Some(chunk) = data.chunk_shape().map_err(failure)? {
        let stored = size(&chunk).saturating_mul(data.chunks().map_err(failure)?.len() as u64);
        if stored < count || size(&chunk) > count.saturating_mul(4).max(1 << 20) {
            return Err(damaged("an array's chunks do not fit its size"));
        }
    }
    traces.make_room(count)?;
    match complex {
        None if is_text => mat5::add_text(name, rows, &data.read_f64().map_err(failure)?, traces),
        None => traces.add_matrix(name, rows, data.read_f64().map_err(failure)?),
        Some(number) => {
            let (bytes, size) = (data.read_raw().map_err(failure)?, number.size());
            let part = |at: usize| {
                bytes.chunks_exact(2 * size).map(|pair| number.decode(&pair[at..], false)).collect()
            };
            traces.add_complex(name, rows, [part(0), part(size)]);
        }
    }
    Ok(())
}
