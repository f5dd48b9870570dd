//! Dynamometer files: reading them, finding the cut, and summing it up.

mod fields;
mod layout;
mod lines;
pub mod measurement;
mod reader;
mod signal;
mod window;

pub use self::reader::{looks_like_recording, read};
use crate::io::error::Warning;

#[derive(Clone)]
pub struct Channel {
    pub name: String,
    /// As the file gives it; empty if it does not.
    pub unit: String,
    pub values: Vec<f64>,
}

/// Channels of one length, sampled at the same times.
pub struct Recording {
    pub channels: Vec<Channel>,
    /// In seconds. Without a time column or a rate, it counts the samples.
    pub time: Vec<f64>,
    pub has_time: bool,
    pub warnings: Vec<Warning>,
}

impl Recording {
    /// Samples per unit of time.
    pub fn rate(&self) -> f64 {
        match self.time[..] {
            [first, .., last] if last > first => (self.time.len() - 1) as f64 / (last - first),
            _ => 1.0,
        }
    }

    pub fn time_unit(&self) -> &'static str {
        if self.has_time { "s" } else { "samples" }
    }
}
