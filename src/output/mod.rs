//! Results, and the forms in which users see them.

pub mod csv;
pub mod number;
pub mod outcome;
pub mod report;
pub mod summary;
pub mod table;
pub mod text;
