//! `cutforce test`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console;
use super::run::ScriptLimits;
use crate::io::error::Result;
use crate::registry::Registry;
use crate::script;
use crate::script::snapshot::suite::{Suite, Verdict};

#[derive(Args)]
pub struct Test {
    /// Scripts, or folders to search for them [default: the working folder]
    #[arg(value_name = "SCRIPT or DIR")]
    paths: Vec<PathBuf>,
    /// Accept the present tables as the new snapshots
    #[arg(long)]
    update: bool,
    /// The share by which a number may differ, where the script does not set one
    #[arg(long, value_name = "SHARE", default_value = "1e-6")]
    tolerance: String,
    #[command(flatten)]
    limits: ScriptLimits,
}

impl Test {
    pub fn execute(self, registry: &Registry) -> Result<()> {
        let suite = Suite {
            registry,
            update: self.update,
            tolerance: script::share(&self.tolerance)?,
            factor: self.limits.factor.into(),
        };
        let files = Suite::find(if self.paths.is_empty() {
            vec![Path::new("").into()]
        } else {
            self.paths
        })?;
        let mut failed = 0;
        for file in &files {
            let (word, said) = match suite.check(file, console::tell) {
                Verdict::Passed(what) => ("ok     ", format!(" ({what})\n")),
                Verdict::Updated(what) => ("updated", format!(" ({what})\n")),
                Verdict::Failed(why) => {
                    failed += 1;
                    ("FAILED ", format!("\n{}\n", why.trim_end()))
                }
            };
            console::print(&format!("{word} {}{said}", file.display()))?;
        }
        if failed > 0 {
            return Err(crate::io::error::Error::failed(format!(
                "{failed} of {} failed",
                files.len()
            ))
            .cure(
                "if a change of the tables is intended, accept it with `cutforce test \
                     --update`",
            ));
        }
        console::print(&format!("{} passed\n", files.len()))
    }
}
