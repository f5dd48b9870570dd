//! What the Python package is built on. It changes with that package, and is no part of the public interface.

mod columns;
mod portable;

use std::path::{Path, PathBuf};

use cutforce_api::Plugin;

pub use self::columns::Columns;
pub use self::portable::{LawFile, law_files, law_names, pack, unpack};
pub use crate::cli::run_as;
pub use crate::functions::Value;
use crate::functions::{Call, Function, Host, parameter};
pub use crate::io::context::Context;
use crate::io::error::{Error, Result};
use crate::io::inputs::Document;
use crate::io::write::Draft;
use crate::model::Model;
use crate::registry::Registry;
use crate::report::html;
use crate::report::record::{Item, Record};
use crate::script::Script;

/// The limits of scripts guard against endless loops, which a single call cannot have.
const NO_LIMITS: usize = 1000;

/// The laws that a call has besides those of its models.
#[derive(Default)]
pub struct Laws {
    /// Files and folders, as for `--plugins`.
    pub paths: Vec<PathBuf>,
    /// The interpreter's own.
    pub own: Vec<Plugin>,
}

impl Laws {
    fn added_to(&self, registry: &Registry) -> Result<Registry> {
        let mut registry = registry.clone();
        self.own.iter().try_for_each(|plugin| registry.renew(plugin.clone()))?;
        Ok(registry)
    }

    fn usual(&self) -> Result<Registry> {
        self.added_to(&Registry::default().with_usual_laws(&self.paths)?)
    }

    fn serve(&self, model: &Model) -> Result<Model> {
        Ok(Model::from_parts(model.root().clone(), self.added_to(model.registry())?))
    }
}

/// Each item as a list of its kind, its name and its content.
fn items(record: Record) -> Value {
    let item = |item: Item| {
        let (kind, name, content) = match item {
            Item::Title(text) => ("title", String::new(), Value::Text(text)),
            Item::Text(text) => ("text", String::new(), Value::Text(text)),
            Item::Table { name, table, .. } => ("table", name, table.into()),
            Item::Plot { name, svg, png } => (
                "plot",
                name,
                Value::List(vec![Value::Text(svg), png.map_or(Value::None, Value::Bytes)]),
            ),
            Item::Model { name, yaml, .. } => ("model", name, Value::Text(yaml)),
            Item::Warning(warning) => ("warning", String::new(), Value::Text(warning.to_string())),
        };
        Value::List(vec![Value::Text(kind.into()), Value::Text(name), content])
    };
    Value::List(record.items.into_iter().map(item).collect())
}

/// Calls one of the functions that scripts have too. Gives its result, and what it has put out.
pub fn call(name: &str, mut arguments: Vec<Value>, laws: &Laws) -> Result<[Value; 2]> {
    for argument in &mut arguments {
        if let Value::Model(model) = argument {
            *model = laws.serve(model)?;
        }
    }
    let registry = if name == "model" { laws.usual()? } else { Registry::default() };
    let host = Host::new(Path::new(""), registry, NO_LIMITS, Box::new(|_| Ok(())));
    let result = match (name, &arguments[..]) {
        ("parameter", [Value::Model(model), Value::Text(path)]) => parameter(model, path)?,
        ("to_string", [Value::Model(model)]) => Value::Text(model.to_yaml()?),
        _ => Function::named(name)?.call(&Call { host: &host, place: None }, arguments)?,
    };
    Ok([result, items(host.finish()?)])
}

/// Runs a script, and writes no file. Gives its report as HTML, and what it has put out.
pub fn run(path: &Path, factor: usize, laws: &Laws) -> Result<[Value; 2]> {
    let script = Script::open(path)?;
    let record = script.run(&laws.usual()?, factor, Box::new(|_| Ok(())))?;
    Ok([Value::Text(html::page(&script.name, &record)?), items(record)])
}

/// Writes a file whole or not at all, and never over an input or a later format.
pub fn save(path: &Path, content: &[u8]) -> Result<()> {
    Draft::revision_named_by_user(path, Document::Model)?.finish_with(content)
}

/// The text of an error or a warning as the command shows it, without the word in front.
pub fn text_of(error: &Error) -> String {
    error.to_string().trim_start_matches("error: ").into()
}
