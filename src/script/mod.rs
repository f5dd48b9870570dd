//! Rhai experiments. A script says what to study; the host loops, and keeps what comes of it.

mod columns;
mod convert;
mod expectations;
mod functions;
mod imports;
mod outputs;
pub mod snapshot;
mod statistics;
mod tables;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rhai::Engine;

pub use self::expectations::share;
use crate::formula;
use crate::functions::{Audience, Host, OVER_LIMIT};
use crate::io::bundled;
use crate::io::context::Context;
use crate::io::error::{Error, Result, Source, unknown};
use crate::io::{limits, text};
use crate::registry::{Registry, Role, rhai_law};
use crate::report::record::Record;

/// The functions that scripts have, for editors.
pub const DEFINITIONS: &str = include_str!("definitions.d.rhai");
/// Deeply nested values are cloned and dropped by recursion.
const STACK_BYTES: usize = 128 << 20;

pub struct Script {
    /// The file's name without its ending.
    pub name: String,
    /// What its paths are relative to.
    pub folder: PathBuf,
    pub source: Arc<Source>,
    /// The bundled laws that a bundled script uses.
    laws: Vec<bundled::Named>,
}

impl Script {
    /// Opens a file, or else the bundled script of that name.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let is_bare = path.as_os_str() == name.as_str() && !path.is_file();
        let source = match bundled::script(&name) {
            Some(text) if is_bare => Source::new(format!("{name} (bundled)"), text),
            None if is_bare && !path.exists() => {
                return Err(unknown(
                    "script",
                    &name,
                    bundled::scripts().iter().map(|(name, _)| name),
                )
                .also("A file needs its ending, .rhai"));
            }
            Some(_) if !path.exists() => {
                return Err(Error::input(format!("there is no file `{}`", path.display())).cure(
                    format!("the bundled script of that name runs with `cutforce run {name}`"),
                ));
            }
            _ => text::read(path, limits::TEXT_BYTES)?,
        };
        let laws = if is_bare { bundled::laws_of(&source.text) } else { Vec::new() };
        Ok(Self { name, folder: text::folder_of(path).into(), source, laws })
    }

    /// Runs the script. `factor` multiplies its limits.
    pub fn run(&self, registry: &Registry, factor: usize, audience: Audience) -> Result<Record> {
        let mut registry = registry.clone();
        registry.load_beside(&self.folder)?;
        for (name, text) in &self.laws {
            if registry.named(Role::Law, name).is_none() {
                registry.add(rhai_law::parse(Source::new(format!("{name} (bundled)"), *text))?)?;
            }
        }
        let host = Arc::new(Host::new(&self.folder, registry, factor, audience));
        host.add_source(self.source.clone());
        let context = Context::current();
        let run = || {
            let engine = engine(&host, factor);
            let ast = formula::compile(&self.source)?;
            engine
                .run_ast(&ast)
                .map_err(|cause| formula::explain(&engine, &host.sources(), *cause, OVER_LIMIT))
        };
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || context.run(run));
            let thread = thread
                .map_err(|cause| Error::failed(format!("cannot start the script: {cause}")))?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
        host.finish()
    }
}

fn engine(host: &Arc<Host>, factor: usize) -> Engine {
    let (meter, watch) = (host.clone(), host.clone());
    let mut engine = formula::engine(factor);
    formula::columns::register(&mut engine, move |length| meter.budget.charge_column(length));
    engine.on_progress(move |operations| {
        watch.budget.check(operations).err().map(rhai::Dynamic::from)
    });
    engine.set_module_resolver(imports::Resolver::new(host.clone()));
    columns::register(&mut engine, host);
    tables::register(&mut engine, host);
    functions::register(&mut engine, host);
    outputs::register(&mut engine, host);
    statistics::register(&mut engine, host);
    expectations::register(&mut engine, host);
    engine
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_definitions_and_the_manual_name_every_function() {
        let names = |engine: &Engine| {
            let names = engine.collect_fn_metadata(
                None,
                |function| Some(function.metadata.name.to_string()),
                true,
            );
            names
                .into_iter()
                .filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
                .collect::<BTreeSet<_>>()
        };
        let host = Host::new(Path::new(""), Registry::default(), 1, Box::new(|_| Ok(())));
        let ours = names(&engine(&Arc::new(host), 1));
        let defined: BTreeSet<String> = DEFINITIONS
            .lines()
            .filter_map(|line| Some(line.strip_prefix("fn ")?.split('(').next()?.into()))
            .collect();
        assert_eq!(&defined - &ours, BTreeSet::new());
        assert_eq!(&(&ours - &names(&Engine::new())) - &defined, BTreeSet::new());
        let manual = include_str!("../../docs/scripting.md");
        let is_missing = |name: &&String| {
            !manual.contains(&format!("{name}(")) && !manual.contains(&format!("`{name}`"))
        };
        assert_eq!(defined.iter().filter(is_missing).collect::<Vec<_>>(), Vec::<&String>::new());
    }
}
