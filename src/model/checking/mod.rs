//! Checks the written values of one part of a model against its parameters.

mod precedence;
mod read;
mod rows;
pub mod schema;
pub mod section;
pub mod slots;
pub mod validity;
