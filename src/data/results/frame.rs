//! The frames of fx and fy, by the names that commands, scripts and results use.

use cutforce_api::Frame;

use crate::io::error::{Result, unknown};

pub const NAMES: [&str; 3] = ["tool", "machine", "orbit"];
const FRAMES: [Frame; 3] = [Frame::Tool, Frame::Machine, Frame::Orbit];

pub fn name(frame: Frame) -> &'static str {
    FRAMES.iter().position(|&known| known == frame).map_or("", |index| NAMES[index])
}

pub fn named(name: &str) -> Result<Frame> {
    let index = NAMES.iter().position(|known| known.eq_ignore_ascii_case(name));
    index.map(|index| FRAMES[index]).ok_or_else(|| unknown("frame", name, NAMES))
}
