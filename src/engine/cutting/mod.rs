//! From chips to loads: the elements of the edge, their laws, and the sums.

pub mod fibres;
pub mod job;
pub mod laws;
pub mod loads;
pub mod mesh;
pub mod projection;
pub mod resultant;
pub mod survey;
mod wear;
