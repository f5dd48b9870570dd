//! What the user asks of a recording.

#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// The start and the end of the window; by default, those of the steady cut.
    pub window: [Option<f64>; 2],
    /// Leaves offset and drift in.
    pub raw: bool,
    /// In Hz.
    pub low_pass: Option<f64>,
}
