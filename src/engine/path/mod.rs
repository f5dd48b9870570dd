//! Where the tool goes, and how fast: cutting data, the segments of a path, and the cycle of a hole.

mod contact;
mod cutting_data;
mod cycle;
mod segment;

pub use self::contact::{Contact, chips_at};
pub use self::cutting_data::{CuttingData, Process, with_jobs};
pub use self::cycle::{Cycle, with_path};
pub use self::segment::{Segment, Stage, SteadyCut, ToolPath};
