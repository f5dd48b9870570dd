//! What a script has put out, in the order in which it came.

use crate::data::table::Table;
use crate::io::error::Warning;
use crate::io::inputs::Document;

/// Something that a script puts out.
#[derive(Clone)]
pub enum Item {
    Title(String),
    Text(String),
    /// With the share by which it may differ from its snapshot, if the script has set one.
    Table {
        name: String,
        table: Table,
        tolerance: Option<f64>,
    },
    Plot {
        name: String,
        svg: String,
        png: Option<Vec<u8>>,
    },
    /// A model or a material, as `document` says.
    Model {
        name: String,
        yaml: String,
        document: Document,
    },
    Warning(Warning),
}

/// All that a script has put out.
#[derive(Default)]
pub struct Record {
    pub items: Vec<Item>,
    /// The first few distinct models that it ran.
    pub models: Vec<serde_json::Value>,
    /// The sources of all of them, and of their plugins.
    pub sources: Vec<String>,
    /// How many of its expectations it has met.
    pub expectations: usize,
}
