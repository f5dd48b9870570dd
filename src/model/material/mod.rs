//! Materials: names, a group, a hardness, and values for each law that they can serve.

mod chosen;
mod condition;
mod definition;
pub mod library;
mod names;
mod source;

pub use self::chosen::{Chosen, hardness};
pub use self::definition::{GROUPS, Material, name_of};
pub use self::source::open;

/// The law that a material serves unless the model names one.
pub const LAW: &str = "metal";
/// Its one value that follows the hardness.
pub const STRENGTH: &str = "kc11";
/// The law that falls back on it.
const HANDS_OVER: &str = "oxley";
