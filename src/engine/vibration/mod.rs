//! A tool with mass. Its cutting stiffness comes from the engine's own chips and laws.
//!
//! `structure` has the modes and `slopes` the cut, and `system` joins them. `period` steps a system
//! through time, for `floquet` and `forced`. `transient` does without the linearisation.

mod floquet;
mod forced;
mod krylov;
mod motion;
mod period;
mod slopes;
mod structure;
mod system;
pub mod transient;

pub use self::floquet::Margins;
pub use self::forced::Forced;
pub use self::slopes::Slopes;
pub use self::structure::Structure;
pub use self::system::{System, resting};
pub use self::transient::Recorded;
