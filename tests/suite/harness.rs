//! What the tests share.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use cutforce::{Model, Outcome, Registry};
use proptest::test_runner::{Config, RngSeed};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const BINARY: &str = env!("CARGO_BIN_EXE_cutforce");

pub fn project(path: &str) -> String {
    Path::new(ROOT).join(path).display().to_string()
}

pub fn model(yaml: &str) -> Model {
    Model::from_yaml(yaml, &Registry::default()).unwrap()
}

pub fn open(name: &str) -> Model {
    Model::open(name, &Registry::default()).unwrap()
}

pub fn case(name: &str) -> Model {
    open(&project(&format!("tests/cases/{name}.yaml")))
}

pub trait Shorthand {
    fn set(&self, path: &str, value: impl std::fmt::Display) -> Model;
    fn steady(&self, output: &str) -> f64;
}

impl Shorthand for Model {
    fn set(&self, path: &str, value: impl std::fmt::Display) -> Model {
        self.with(path, value).unwrap()
    }

    fn steady(&self, output: &str) -> f64 {
        at(&self.simulate().unwrap(), output)
    }
}

pub fn at(outcome: &Outcome, output: &str) -> f64 {
    outcome.get(output).unwrap()
}

#[track_caller]
pub fn assert_near(got: f64, expected: f64, relative: f64) {
    let error = (got - expected).abs() / expected.abs();
    assert!(
        error <= relative,
        "got {got}, expected {expected}: off by {error:e}, over {relative:e}"
    );
}

#[track_caller]
pub fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// The same cases on every run, unless `CUTFORCE_MORE_CASES` multiplies their number.
pub fn seeded(cases: u32) -> Config {
    let factor: u32 = std::env::var("CUTFORCE_MORE_CASES").map_or(1, |text| text.parse().unwrap());
    Config {
        cases: cases * factor,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// An empty folder in which the command runs.
pub struct Folder(tempfile::TempDir);

pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A program that starts here, out of sight of the user's own plugins.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.path(""))
            .env_remove("CUTFORCE_PLUGIN_PATH")
            .env("XDG_DATA_HOME", self.path("user"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        Ran::of(self.command(BINARY).args(args))
    }

    pub fn script(&self, text: &str) -> Ran {
        self.write("study.rhai", text).run(&["run", "study.rhai"])
    }

    /// The numbers of a CSV file without quotes, by column.
    pub fn columns(&self, name: &str) -> HashMap<String, Vec<f64>> {
        let text = self.read(name);
        let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
        let column = |index: usize| {
            rows[1..].iter().map(|row| row[index].parse().unwrap_or(f64::NAN)).collect()
        };
        rows[0].iter().enumerate().map(|(index, name)| (name.to_string(), column(index))).collect()
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, Some(0), "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok().out).unwrap()
    }

    #[track_caller]
    pub fn numbers(self) -> Vec<f64> {
        self.ok().out.lines().map(|line| line.parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn fails(self, code: i32, parts: &[&str]) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.out, self.err);
        assert_holds(&self.err, parts);
        self
    }
}

/// The number at a dotted path. A key with dots of its own goes in by `value[key]`.
#[track_caller]
pub fn number(value: &serde_json::Value, path: &str) -> f64 {
    let found = value.pointer(&format!("/{}", path.replace('.', "/")));
    found.and_then(serde_json::Value::as_f64).unwrap_or_else(|| panic!("no {path} in {value:#}"))
}

/// One text in the encodings and line ends that people save.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let utf_16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        text.into(),
        format!("\u{feff}{windows}").into(),
        text.replace('\n', "\r").into(),
        utf_16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf_16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf_16(&windows, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into(),
    ]
}

/// A file of other people's measurements, which are not part of the project.
pub fn public_data(file: &str) -> String {
    format!("{}/{file}", option_env!("CUTFORCE_PUBLIC_DATA").unwrap_or_default())
}

/// Runs a line of shell in which `cutforce` is the binary under test.
pub fn shell(folder: &Folder, line: &str) -> Ran {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    Ran::of(folder.command("sh").args(["-ec", line]).env("PATH", path)).ok()
}

/// Runs the command after a line of shell, with 2 GB of address space and 40 s of processor time.
pub fn capped(folder: &Folder, before: &str, args: &str) -> Ran {
    limited(folder, 2000, before, args)
}

pub fn limited(folder: &Folder, megabytes: u32, before: &str, args: &str) -> Ran {
    let line = format!(
        "ulimit -v {megabytes}000; ulimit -t 40; {before} exec '{BINARY}' --threads 2 {args}"
    );
    Ran::of(folder.command("sh").args(["-c", &line]).env("MALLOC_ARENA_MAX", "2"))
}

pub fn warnings(model: &cutforce::Model) -> Vec<String> {
    model.simulate().unwrap().warnings().iter().map(cutforce::Warning::brief).collect()
}

/// The same in one text.
pub fn said(model: &cutforce::Model) -> String {
    warnings(model).concat()
}
