//! `cutforce plugin new` and `cutforce plugin check`.

use std::path::{Path, PathBuf};

use clap::Subcommand;

use super::starters::{self, Language};
use crate::cli::console;
use crate::io::error::{Error, Result};
use crate::registry::{Entry, Registry, conformance, discovery};

#[derive(Subcommand)]
pub enum Plugin {
    /// Write a working law, a model that uses it and how to build it, into the folder NAME
    New {
        /// The law's name
        name: String,
        /// Its language
        #[arg(long, default_value = "rhai", ignore_case = true)]
        lang: Language,
    },
    /// Run the checks that every force law must pass
    Check {
        /// A Rhai file, a native library, or the name of a law
        file: PathBuf,
        /// Load native code into this very process, as a debugger needs it
        #[arg(long)]
        in_process: bool,
    },
}

impl Plugin {
    /// `registry` loads every law in reach, which checking one file must not depend on.
    pub fn execute(self, registry: impl FnOnce() -> Result<Registry>) -> Result<()> {
        match self {
            Self::New { name, lang } => console::print(&starters::law(&name, lang, &registry()?)?),
            Self::Check { file, in_process } if file.is_file() => {
                if discovery::is_native(&file) && !in_process {
                    return check_in_child(&file);
                }
                let entry = discovery::load(&file)?;
                crate::registry::check_description(&entry)?;
                check(&entry)
            }
            Self::Check { file, .. } => {
                match registry()?.named(crate::registry::Role::Law, &file.to_string_lossy()) {
                    Some(entry)
                        if let crate::registry::Provider::File(own) = &entry.provider
                            && discovery::is_native(own) =>
                    {
                        check_in_child(own)
                    }
                    Some(entry) => check(entry),
                    None => Err(Error::input(format!(
                        "`{}` is neither a file nor a law's name",
                        file.display()
                    ))
                    .cure("check the path")),
                }
            }
        }
    }
}

fn check(entry: &Entry) -> Result<()> {
    let title = entry.title();
    let results = conformance::check(&entry.plugin)
        .map_err(|why| Error::failed(format!("the {title} cannot be checked: {why}")))?;
    let line = |(name, failure): &(&str, Option<String>)| {
        format!("  {}  {name}\n", if failure.is_some() { "FAILED" } else { "ok    " })
    };
    console::print(&format!("{title}\n{}", results.iter().map(line).collect::<String>()))?;
    match results.into_iter().find_map(|(_, failure)| failure) {
        Some(failure) => Err(Error::failed(format!("the {title} fails: {failure}")).cure(
            "mend the formula, narrow the declared ranges, or refuse such elements when binding",
        )),
        None => Ok(()),
    }
}

/// Checks native code in a process of its own, so that a crash can be reported.
fn check_in_child(file: &Path) -> Result<()> {
    let run = || {
        crate::cli::own_command()?
            .args(["plugin", "check", "--in-process", "--"])
            .arg(file)
            .output()
    };
    let output =
        run().map_err(|cause| Error::failed(format!("cannot start the check: {cause}")))?;
    let (report, told) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    console::print(&report)?;
    let said = told.rfind("error: ").map(|start| told[start + "error: ".len()..].trim_end());
    match (output.status.code(), said) {
        (Some(0), _) if report.contains("  ok  ") => Ok(()),
        (Some(code @ (1 | 2)), Some(said)) => {
            let (message, cure) = said
                .split_once("= help: ")
                .unwrap_or((said, "mend the plugin, and build it again"));
            let error = Error::input(message.trim_end_matches([' ', '|', '\n'])).cure(cure);
            Err(if code == 1 { error.into_failure() } else { error })
        }
        _ => Err(Error::failed(format!(
            "the plugin {} crashed or ended the process ({}) {}",
            file.display(),
            output.status,
            told.trim()
        ))
        .cure("run `cutforce plugin check --in-process` on it under a debugger")),
    }
}
