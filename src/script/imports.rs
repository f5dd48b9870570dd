//! `import`, confined to the script's own folder and those inside it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rhai::{Engine, EvalAltResult, Module, ModuleResolver, Position, Scope};

use crate::formula::{self, Answer};
use crate::functions::Host;
use crate::io::error::{Error, Result};
use crate::io::{limits, text};

pub struct Resolver {
    host: Arc<Host>,
    /// None while a module is still being loaded.
    modules: Mutex<HashMap<PathBuf, Option<Arc<Module>>>>,
}

impl Resolver {
    pub fn new(host: Arc<Host>) -> Self {
        Self { host, modules: Mutex::default() }
    }

    /// The file's path as the user would write it, and as it really is.
    fn locate(&self, name: &str) -> Result<(PathBuf, PathBuf)> {
        let path = self.host.folder.join(if name.ends_with(".rhai") {
            name.into()
        } else {
            format!("{name}.rhai")
        });
        let outside = || {
            Error::input(format!("`{name}` lies outside the script's folder"))
                .cure("keep modules beside the script, or in a folder below it")
        };
        if Path::new(name).has_root() {
            return Err(outside());
        }
        let real = |path: &Path| {
            Path::new(".").join(path).canonicalize().map_err(|cause| Error::reading(path, &cause))
        };
        let file = real(&path)?;
        if file.starts_with(real(&self.host.folder)?) && file.is_file() {
            Ok((path, file))
        } else {
            Err(outside())
        }
    }

    fn load(&self, engine: &Engine, name: &str) -> Answer<Arc<Module>> {
        let (path, file) = self.locate(name)?;
        let modules = || self.modules.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = modules().get(&file) {
            return Ok(known.clone().ok_or(
                Error::input(format!("`{name}` imports itself"))
                    .cure("remove one `import` of the cycle"),
            )?);
        }
        modules().insert(file.clone(), None);
        let source = text::read(&path, limits::TEXT_BYTES)?;
        self.host.add_source(source.clone());
        let module = Module::eval_ast_as_new(Scope::new(), &formula::compile(&source)?, engine);
        let module = Arc::new(module.map_err(|cause| {
            EvalAltResult::ErrorInModule(source.name.clone(), cause, Position::NONE)
        })?);
        modules().insert(file, Some(module.clone()));
        Ok(module)
    }
}

impl ModuleResolver for Resolver {
    fn resolve(
        &self,
        engine: &Engine,
        _importer: Option<&str>,
        name: &str,
        position: Position,
    ) -> Answer<Arc<Module>> {
        self.load(engine, name).map_err(|mut error| {
            error.set_position(position);
            error
        })
    }
}
