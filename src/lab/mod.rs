//! What was measured: recordings, and tables of tests.

mod channels;
pub mod columns;
mod content;
mod formats;
pub mod recording;
pub mod response;
mod table;
pub mod test_series;
mod vocabulary;
