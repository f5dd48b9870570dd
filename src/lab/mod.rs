//! What was measured: recordings, and tables of tests.

mod channels;
pub mod columns;
pub mod recording;
pub mod test_series;
