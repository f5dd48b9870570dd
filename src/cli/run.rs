//! `cutforce run`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::console;
use crate::io::error::{Error, Result};
use crate::io::inputs;
use crate::io::write::Draft;
use crate::registry::Registry;
use crate::report::record::Item;
use crate::report::{csv, html, text};
use crate::script::Script;

#[derive(Args)]
pub struct Run {
    /// A Rhai script, or the name of a bundled one
    script: PathBuf,
    /// Where to write [default: out/SCRIPT]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run it again whenever it, or a file that it reads, is saved; Ctrl-C ends that
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    limits: ScriptLimits,
}

#[derive(Args)]
pub struct ScriptLimits {
    /// Multiply a script's limits on operations, time and sizes
    #[arg(long = "script-limits", value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub factor: u16,
}

impl Run {
    pub fn execute(self, registry: impl Fn() -> Result<Registry>) -> Result<()> {
        if !self.watch {
            return self.once(&registry()?);
        }
        Script::open(&self.script)?;
        loop {
            registry()
                .and_then(|registry| self.once(&registry))
                .err()
                .iter()
                .for_each(console::tell);
            console::tell(&"Waiting for a change.");
            let pause = || std::thread::sleep(Duration::from_millis(150));
            let file = loop {
                pause();
                if let Some(file) = inputs::changed() {
                    break file;
                }
            };
            // An editor may save in several steps.
            pause();
            while inputs::changed().is_some() {
                pause();
            }
            console::tell(&format!("\n{} has changed.", file.display()));
        }
    }

    fn once(&self, registry: &Registry) -> Result<()> {
        let script = Script::open(&self.script)?;
        let out = self.out.clone().map_or_else(|| default_folder(&script.name), Ok)?;
        let folder = out.clone();
        let record = script.run(
            registry,
            self.limits.factor.into(),
            Box::new(move |item| show(item, &folder)),
        )?;
        Draft::new(&out.join("report.html"))?.finish_with(html::page(&script.name, &record)?)?;
        console::note(&format!("Saved in {}, with report.html.", out.display()));
        Ok(())
    }
}

/// A link that came with a project must not lead a script's files elsewhere.
fn default_folder(script: &str) -> Result<PathBuf> {
    let folder = Path::new("out").join(if script.starts_with('.') { "script" } else { script });
    match folder.ancestors().find(|part| part.is_symlink()) {
        Some(link) => Err(Error::input(format!("`{}` is a link", link.display()))
            .cure("to write through it, name the folder with `--out`")),
        None => Ok(folder),
    }
}

fn show(item: &Item, folder: &Path) -> Result<()> {
    match item {
        Item::Title(title) => {
            console::print(&format!("{title}\n{}\n\n", "═".repeat(title.chars().count().min(100))))
        }
        Item::Text(text) => console::print(&format!("{text}\n")),
        Item::Table { name, table, .. } => {
            csv::write(table, Draft::new(&folder.join(format!("{name}.csv")))?)?;
            console::print(&format!("{name}\n{}\n", text::table(table)))
        }
        Item::Plot { name, svg, png } => {
            png.iter().try_for_each(|png| {
                Draft::new(&folder.join(format!("{name}.png")))?.finish_with(png)
            })?;
            Draft::new(&folder.join(format!("{name}.svg")))?.finish_with(svg)
        }
        Item::Model { name, yaml, document } => {
            Draft::revision(&folder.join(format!("{name}.yaml")), *document)?.finish_with(yaml)
        }
        Item::Warning(warning) => {
            console::tell(warning);
            Ok(())
        }
    }
}
