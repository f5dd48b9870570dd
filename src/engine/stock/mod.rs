//! What is left to cut: endless material, or plates that remember the tool's earlier passes.

mod clip;
mod floor;
mod plates;
mod surface;
pub mod wall;

pub use self::clip::{Position, clip};
pub use self::plates::{Plates, Site, Surroundings};

/// What the tool cuts.
#[derive(Clone, Copy)]
pub enum Stock<'a> {
    /// The material of one layer, without any face.
    Endless(usize),
    Plates(Site<'a>),
}
