//! Files as people save them, and files written whole or not at all.

pub mod sheet;
pub mod text;
pub mod write;
