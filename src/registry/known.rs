//! The tools, laws and processes that models can name.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use cutforce_api::{Description, Plugin, ffi};

use crate::io::error::{Error, Result, unknown};
use crate::io::paths;

/// The keys that the host reads from a law's map, so that no parameter may have them.
pub(crate) const RESERVED: [&str; 5] = ["type", "base", "zones", "name", "source"];

/// Built-in names that users were once free to take, so that a plugin of theirs goes first.
const YIELDING: [&str; 6] = ["metal", "oxley", "fibre", "reamer", "countersink", "face_mill"];

/// Which part of a model a plugin goes under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Tool,
    Law,
    Process,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Tool, Self::Law, Self::Process];

    pub fn key(self) -> &'static str {
        match self {
            Self::Tool => "tool",
            Self::Law => "law",
            Self::Process => "process",
        }
    }
}

/// Where a plugin came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Provider {
    BuiltIn,
    Program,
    File(PathBuf),
}

impl fmt::Display for Provider {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn => f.write_str("built in"),
            Self::Program => f.write_str("added by this program"),
            Self::File(path) => write!(f, "{}", paths::shortened(path).display()),
        }
    }
}

pub(crate) struct Entry {
    pub plugin: Plugin,
    pub provider: Provider,
}

impl Entry {
    pub fn description(&self) -> &Description {
        self.plugin.description()
    }

    pub fn role(&self) -> Role {
        match self.plugin {
            Plugin::Tool(..) => Role::Tool,
            Plugin::Law(..) => Role::Law,
            _ => Role::Process,
        }
    }

    fn is(&self, role: Role, name: &str) -> bool {
        self.role() == role && self.description().name.eq_ignore_ascii_case(name.trim())
    }

    /// Names the plugin in a message.
    pub fn title(&self) -> String {
        let title = format!("{} `{}`", self.role().key(), self.description().name);
        match &self.provider {
            Provider::File(path) => format!("{title} of {}", paths::shortened(path).display()),
            _ => title,
        }
    }
}

/// The tools, laws and processes that models can name. The default holds the built-in ones.
#[derive(Clone)]
pub struct Registry {
    entries: Vec<Arc<Entry>>,
    /// What to tell a user who names a law that is not here.
    pub(crate) hints: Vec<String>,
}

impl Default for Registry {
    fn default() -> Self {
        let plugins = [
            cutforce_twist_drill::plugins(),
            cutforce_indexable::plugins(),
            cutforce_merchant::plugins(),
            cutforce_metal::plugins(),
            cutforce_metal::plugins().into_iter().flat_map(cutforce_oxley::plugins).collect(),
            cutforce_orbital::plugins(),
            cutforce_machining::plugins(),
        ];
        let entry = |plugin| Arc::new(Entry { plugin, provider: Provider::BuiltIn });
        Self { entries: plugins.into_iter().flatten().map(entry).collect(), hints: Vec::new() }
    }
}

impl Registry {
    /// Adds a plugin of your own. Its name must be new among the plugins of its kind.
    pub fn add(&mut self, plugin: Plugin) -> Result<()> {
        self.insert(Entry { plugin, provider: Provider::Program })
    }

    pub(crate) fn insert(&mut self, entry: Entry) -> Result<()> {
        check_description(&entry)?;
        let name = &entry.description().name;
        let is_namesake = |own: &Entry| own.is(entry.role(), name);
        let gives_way = |own: &Entry| {
            own.provider == Provider::BuiltIn && YIELDING.contains(&own.description().name.as_str())
        };
        self.entries.retain(|own| !(is_namesake(own) && gives_way(own)));
        if let Some(first) = self.entries.iter().find(|own| is_namesake(own)) {
            let message = format!(
                "two plugins are named `{name}`: {} and {}",
                first.provider, entry.provider
            );
            return Err(Error::input(message).cure("rename one, or remove it"));
        }
        self.entries.push(Arc::new(entry));
        Ok(())
    }

    /// Puts a program's law in the place of its earlier one of that name, if there is one.
    pub(crate) fn renew(&mut self, plugin: Plugin) -> Result<()> {
        self.entries.retain(|own| {
            own.provider != Provider::Program || !own.is(Role::Law, &plugin.description().name)
        });
        self.add(plugin)
    }

    /// Whether a law has been loaded from this file, by whatever path.
    pub(crate) fn has_file(&self, file: &std::path::Path) -> bool {
        let real = file.canonicalize().ok();
        self.entries.iter().any(|entry| matches!(&entry.provider, Provider::File(known) if known.canonicalize().ok() == real))
    }

    pub(crate) fn all(&self, role: Role) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries.iter().filter(move |entry| entry.role() == role)
    }

    /// A tool, a law and a process may share a name.
    pub(crate) fn named(&self, role: Role, name: &str) -> Option<&Arc<Entry>> {
        self.entries.iter().find(|entry| entry.is(role, name))
    }

    pub(crate) fn find(&self, role: Role, name: &str) -> Result<&Arc<Entry>> {
        self.named(role, name).ok_or_else(|| {
            let error =
                unknown(role.key(), name, self.all(role).map(|entry| &entry.description().name));
            match role {
                Role::Law if self.hints.is_empty() => error.also(
                    "A Rhai law of your own goes in `plugins/`; a native one needs `--plugins DIR`",
                ),
                Role::Law => error.also(&self.hints.join(". ")),
                _ => error,
            }
        })
    }
}

/// Refuses names and ranges that no model file could use.
pub(crate) fn check_description(entry: &Entry) -> Result<()> {
    check_names_and_ranges(entry.description()).map_err(|error| error.about(entry.title()))
}

/// Whether a plugin or a parameter may have this name.
pub(crate) fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
}

fn check_names_and_ranges(description: &Description) -> Result<()> {
    let names = std::iter::once(&description.name)
        .chain(description.params.iter().map(|param| &param.name));
    if let Some(name) = names.into_iter().find(|name| !is_word(name)) {
        return Err(Error::input(format!("`{name}` cannot be a name"))
            .cure("start with a letter, and use only letters, digits and `_`"));
    }
    for (quantity, [least, greatest]) in &description.validity {
        if !ffi::VALIDITY.contains(&quantity.as_str()) {
            return Err(unknown("quantity of validity", quantity, ffi::VALIDITY));
        }
        if !(least.is_finite() && greatest.is_finite() && least <= greatest) {
            return Err(Error::input(format!("the law holds for no `{quantity}`"))
                .cure("give two finite numbers, the least first"));
        }
    }
    for (index, param) in description.params.iter().enumerate() {
        let name = &param.name;
        if RESERVED.iter().any(|key| param.answers_to(key))
            || description.params[..index].iter().any(|earlier| earlier.answers_to(name))
        {
            return Err(Error::input(format!("the parameter name `{name}` is taken"))
                .cure("rename it; letter case does not count"));
        }
        let default = match param.presence {
            cutforce_api::Presence::Default(cutforce_api::Value::Number(x)) => Some(x),
            _ => None,
        };
        if param.range.min.partial_cmp(&param.range.max).is_none_or(|order| order.is_gt())
            || default.is_some_and(|x| !param.range.contains(x))
        {
            return Err(Error::input(format!(
                "the range of `{name}` is empty, or leaves out its default"
            ))
            .cure("correct the range"));
        }
    }
    Ok(())
}
