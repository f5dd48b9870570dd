//! A tool with mass. Its cutting stiffness comes from the engine's own chips and laws.
//!
//! `structure` has the modes and `slopes` the cut, and `system` joins them. `period` steps a system
//! through time, for `floquet` and `forced`. `transient` does without the linearisation.

mod floquet;
mod forced;
mod judgement;
mod krylov;
mod motion;
mod period;
mod slopes;
mod structure;
mod system;
mod transient;

pub use self::floquet::Margins;
pub use self::judgement::{Detail, chatter, examine, stability, systems};
pub use self::system::{System, resting};
pub use self::transient::Recorded;
