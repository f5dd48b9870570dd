//! The sizes beyond which Cutforce refuses. `docs/limits.md` lists them for users.

/// A model file, a script or a Rhai law, in bytes.
pub const TEXT_BYTES: u64 = 1 << 20;
/// A table of tests or of edge points, in bytes.
pub const TABLE_BYTES: u64 = 16 << 20;
/// The values and bytes of a model, with its aliases expanded.
pub const EXPANDED_SIZE: usize = 1 << 20;
/// How deep maps and lists may nest, and how long a chain of `base` may be.
pub const DEPTH: usize = 32;
/// Layers of a workpiece, and zones of a tool.
pub const STAGES: usize = 256;
/// Elements of one tooth.
pub const ELEMENTS: usize = 100_000;
/// Time steps of one revolution.
pub const STEPS: usize = 100_000;
/// Elements × time steps of one revolution, and elements × teeth.
pub const REVOLUTION_WORK: f64 = 3e7;
/// Elements × time steps that one hole works out.
pub const HOLE_WORK: f64 = 3e9;
/// Revolutions of one hole.
pub const HOLE_REVOLUTIONS: f64 = 1e7;
/// Rows of a sweep, a column or a series.
pub const ROWS: usize = 10_000_000;
/// Rows of a table of tests.
pub const TESTS: usize = 10_000;
/// Rows × columns of a recording.
pub const RECORDED_VALUES: usize = 100_000_000;
/// Modes that are listed.
pub const MODES: usize = 64;
/// Modes that are fitted to one response.
pub const FITTED_MODES: usize = 12;
/// Waves of the fastest mode in one period of a cut.
pub const WAVES: f64 = 5000.0;
/// Time steps of a transient.
pub const TRANSIENT_STEPS: f64 = 4e6;
/// Speeds of a lobe diagram.
pub const SPEEDS: usize = 100_000;
