//! The command line. It only parses and prints.

mod calibrate;
mod console;
mod drill;
mod lobes;
mod measure;
mod modes;
mod plan;
mod run;
mod setup;
mod signals;
mod simulate;
mod test;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::{Arc, OnceLock};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};

use self::setup::{catalogue, plugin, starters};
use crate::io::context::Context;
use crate::io::encoding;
use crate::io::error::{Error, Result};
use crate::io::write;
use crate::model::Model;
use crate::model::json_schema::schema;
use crate::registry::{Registry, watchdog};
use crate::script;

/// Predicts the forces of metal cutting, above all in making holes.
#[derive(Parser)]
#[command(
    name = "cutforce",
    version,
    after_help = "Start with `cutforce drill 10 C45 --feed 0.2 --speed 25`, or `cutforce run tour`.\nExit status: 0 success, 1 \
                  a failed test, fit or simulation, 2 bad input."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Also load force laws from this folder, native libraries included
    #[arg(long, global = true, value_name = "DIR", help_heading = "Every command")]
    plugins: Vec<PathBuf>,
    /// Work on this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Every command")]
    threads: Option<u16>,
    /// The code page of files that are not Unicode, such as windows-1250 or gbk [default: a guess]
    #[arg(long, global = true, value_name = "NAME", help_heading = "Every command")]
    encoding: Option<String>,
    /// The units of text and plots; what you give, and CSV and JSON, stay metric
    #[arg(long, global = true, default_value = "metric", value_parser = ["metric", "inch"], ignore_case = true, help_heading = "Every command")]
    units: String,
}

#[derive(Subcommand)]
enum Command {
    /// Predict thrust, torque and power of a twist drill, from its diameter and a material's name
    Drill(drill::Drill),
    /// Run a script: print its tables, and save them with its plots and a report
    Run(run::Run),
    /// Predict the forces of one model
    Simulate(simulate::Simulate),
    /// Find the fastest few stages of feed that keep a hole within limits
    Plan(plan::Plan),
    /// Find where chatter starts at each speed, and the best stable speeds
    Lobes(lobes::Lobes),
    /// Fit modes to a hammer test's frequency response
    Modes(modes::Modes),
    /// Fit a model's parameters to tests
    Calibrate(calibrate::Calibrate),
    /// Read a dynamometer's file, and sum up its steady cut
    Measure(measure::Measure),
    /// Compare the tables of scripts with their snapshots
    Test(test::Test),
    /// Start a force law of your own, or check one
    #[command(subcommand)]
    Plugin(plugin::Plugin),
    /// List the tools, laws, processes, models, materials and scripts
    List {
        /// `materials` for all of them; or a word, a part of a name or a group's letter, to find some
        word: Option<String>,
    },
    /// Show a material, the parameters of a tool, law or process, or the text of something bundled
    Describe {
        /// A name from `list`, or `workpiece`, `machine`, `dynamics`, `wear`, `stages`, `runout`, `stiffness`, `resolution` or `validity`
        name: String,
    },
    /// Start a small project: a model, a script, a Rhai law and a snapshot
    Init {
        /// The folder to write it into
        dir: PathBuf,
    },
    /// Copy a bundled script, model or material, to change it
    Copy {
        /// A name from `list`
        name: String,
        /// The folder to write it into [default: the working folder]
        dir: Option<PathBuf>,
    },
    /// Print a JSON Schema of model files, for editors
    Schema {
        /// Print the definitions of the script functions in its place
        #[arg(long)]
        rhai: bool,
    },
    /// Print the completions for a shell
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },
}

/// Parses one of some `choices`, each with its name and its help.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(T, &str, &str)],
) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|&(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(|given| {
        let choice = choices.iter().find(|(_, name, _)| name.eq_ignore_ascii_case(&given));
        choice.map(|&(choice, ..)| choice).ok_or("there is no such choice")
    })
}

/// A model, with overrides.
#[derive(Args)]
struct ModelArgs {
    /// A model file, or the name of a bundled model
    model: String,
    /// Override a value, as in process.feed=0.15 or "tool.diameter=3/8 in"
    #[arg(long, value_name = "PATH=VALUE")]
    set: Vec<String>,
}

impl ModelArgs {
    fn open(&self, registry: &Registry) -> Result<Model> {
        Model::open(&self.model, registry)?.with_assignments(&self.set)
    }
}

/// Runs the `cutforce` command with the process's arguments, and with the plugins of `registry`.
///
/// Call it from your own `main` to have the whole command with tools or processes of your own.
pub fn command_line(registry: Registry) -> ExitCode {
    ExitCode::from(run(Cli::parse(), registry))
}

/// The program and first arguments that start this command again, if that is not the process's own.
static OWN_COMMAND: OnceLock<Vec<OsString>> = OnceLock::new();

/// The same within an interpreter, which `own` starts. `arguments` lack the program's name.
pub fn run_as(own: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    OWN_COMMAND.get_or_init(|| own);
    run(Cli::parse_from(["cutforce".into()].into_iter().chain(arguments)), Registry::default())
}

fn own_command() -> std::io::Result<std::process::Command> {
    let Some([program, first @ ..]) = OWN_COMMAND.get().map(Vec::as_slice) else {
        return std::env::current_exe().map(std::process::Command::new);
    };
    let mut command = std::process::Command::new(program);
    command.args(first);
    Ok(command)
}

fn run(cli: Cli, registry: Registry) -> u8 {
    signals::clean_up_when_stopped();
    watchdog::on_endless_call(|error| {
        console::tell(&error);
        write::abandon(|| std::process::exit(1))
    });
    match context(&cli).and_then(|context| context.run(|| execute(cli, registry))) {
        Ok(()) => 0,
        Err(error) => {
            console::tell(&error);
            if error.is_bad_input() { 2 } else { 1 }
        }
    }
}

fn context(cli: &Cli) -> Result<Context> {
    let mut context = Context::default();
    context.shows_inches = cli.units.eq_ignore_ascii_case("inch");
    context.code_page = cli.encoding.as_deref().map(encoding::named).transpose()?;
    context.may_show_progress = Arc::new(std::io::stderr().is_terminal().into());
    Ok(context)
}

fn execute(cli: Cli, given: Registry) -> Result<()> {
    if let Some(threads) = cli.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|cause| {
            Error::failed(format!("cannot start {threads} threads: {cause}")).cure("ask for fewer")
        })?;
    }
    let registry = || given.with_usual_laws(&cli.plugins);
    match cli.command {
        Command::Drill(drill) => drill.execute(&registry()?),
        Command::Run(run) => run.execute(registry),
        Command::Simulate(simulate) => simulate.execute(&registry()?),
        Command::Plan(plan) => plan.execute(&registry()?),
        Command::Lobes(lobes) => lobes.execute(&registry()?),
        Command::Modes(modes) => modes.execute(),
        Command::Calibrate(calibrate) => calibrate.execute(&registry()?),
        Command::Measure(measure) => measure.execute(),
        Command::Test(test) => test.execute(&registry()?),
        Command::Plugin(plugin) => plugin.execute(registry),
        Command::Init { dir } => console::print(&starters::project(&dir)?),
        Command::Copy { name, dir } => {
            console::print(&starters::copy(&name, &dir.unwrap_or_default())?)
        }
        Command::Schema { rhai: true } => console::print(script::DEFINITIONS),
        Command::Schema { rhai: false } => console::print(&format!("{:#}\n", schema(&registry()?))),
        Command::Completions { shell } => {
            let mut text = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cutforce", &mut text);
            console::print(&String::from_utf8_lossy(&text))
        }
        Command::List { word: None } => console::print(&catalogue::list(&registry()?)?),
        Command::List { word: Some(word) } => console::print(&catalogue::materials(&word)?),
        Command::Describe { name } => console::print(&catalogue::describe(&name, &registry()?)?),
    }
}
