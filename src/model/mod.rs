//! Model files: from text, through bases and overrides, to checked values.

pub(crate) mod checked;
pub(crate) mod checking;
pub(crate) mod document;
pub(crate) mod json_schema;
pub(crate) mod material;
pub(crate) mod parts;
pub(crate) mod reference;
mod resolved;
pub(crate) mod workpiece;

use std::path::Path;
use std::sync::Arc;

use self::checked::Checked;
use self::document::load::{self, Trail};
use self::document::node::{self, Content, Node};
use self::document::yaml;
use crate::io::error::{Error, Result, Source};
use crate::io::inputs::{self, Document};
use crate::io::text;
use crate::registry::Registry;

/// A tool, a law, a process and a workpiece, as a model file gives them.
#[derive(Clone)]
pub struct Model {
    root: Arc<Node>,
    registry: Arc<Registry>,
}

impl Model {
    /// Opens a bundled model by its name, or a file by its path. The Rhai laws in a folder
    /// `plugins` beside the file are loaded with it.
    pub fn open(name: &str, registry: &Registry) -> Result<Self> {
        Self::from_node(Node::text(name), Arc::new(registry.clone()))
    }

    /// Reads the text of a model file. Paths in it are relative to the working folder.
    pub fn from_yaml(yaml: &str, registry: &Registry) -> Result<Self> {
        let root = load::parse(
            &Source::new("model", text::unix_lines(yaml)),
            Path::new(""),
            &mut Trail::default(),
        )?;
        Ok(Self { root: root.into(), registry: Arc::new(registry.clone()) })
    }

    /// A copy with the value at `path` overridden. `value` is written as in a model file.
    pub fn with(&self, path: &str, value: impl std::fmt::Display) -> Result<Self> {
        self.with_assignments(&[format!("{path}={value}")])
    }

    /// The model that a name, a path or a map gives.
    pub(crate) fn from_node(node: Node, mut registry: Arc<Registry>) -> Result<Self> {
        let trail = &mut Trail::default();
        let file = node.as_text().map(|name| node.resolve_path(name)).filter(|file| file.is_file());
        if let Some(file) = &file {
            Arc::make_mut(&mut registry).load_beside(text::folder_of(file))?;
        }
        let root = if node.as_text().is_some() {
            load::open(&node, trail)
        } else {
            load::merge_base(node, trail)
        }?;
        if let Some(file) = &file {
            inputs::opened_as(file, Document::Model);
        }
        Ok(Self { root: root.into(), registry })
    }

    /// A file that runs as it is, with the record of a fit if there is one.
    pub(crate) fn to_yaml(&self) -> Result<String> {
        let checked = self.check()?;
        let mut model = if self.root.get("calibration").is_some() {
            checked.to_pinned_json()
        } else {
            checked.to_json()
        };
        if let Some(record) = self.root.get("calibration") {
            model["calibration"] = record.to_json();
        }
        yaml::to_text(&model)
    }

    /// The model's law as a material file, with what the model knows of its material.
    pub(crate) fn to_material_yaml(&self, name: &str) -> Result<String> {
        yaml::to_text(&self.check()?.to_material_json(name)?)
    }

    /// Another model with the same plugins.
    pub(crate) fn with_root(&self, root: Node) -> Self {
        Self { root: root.into(), registry: self.registry.clone() }
    }

    pub(crate) fn registry(&self) -> &Registry {
        &self.registry
    }

    /// From a tree whose bases are merged.
    pub(crate) fn from_parts(root: Node, registry: Registry) -> Self {
        Self { root: root.into(), registry: registry.into() }
    }

    /// The model without the record of an earlier fit, which a new one replaces.
    pub(crate) fn without_calibration(&self) -> Self {
        let mut root = Node::clone(&self.root);
        root.remove("calibration");
        self.with_root(root)
    }

    pub(crate) fn root(&self) -> &Node {
        &self.root
    }

    pub(crate) fn check(&self) -> Result<Checked> {
        Checked::new(&self.root, &self.registry)
    }

    /// A copy with overrides, which count as given at one time.
    pub(crate) fn variant(
        &self,
        overrides: impl IntoIterator<Item = (String, Node)>,
    ) -> Result<Self> {
        let mut overrides: Vec<(String, Node)> = overrides.into_iter().collect();
        // A whole part or a new type comes before the values that go into it.
        overrides.sort_by_key(|(path, _)| path.trim_end_matches(".type").matches('.').count());
        let mut root = Node::clone(&self.root);
        root.origin.generation += 1;
        let generation = root.origin.generation;
        for (path, mut value) in overrides {
            let is_new_law = path == "law" && (value.is_whole() || value.as_text().is_some());
            if is_new_law || (path.starts_with("material") && node::names_material(&path, &value)) {
                root.remove("calibration");
            }
            value.mark(&|origin| origin.generation = generation);
            root.set(&path, value)?;
        }
        Ok(self.with_root(root))
    }

    /// A copy with numbers at `paths`.
    pub(crate) fn with_numbers<'a>(
        &self,
        paths: impl IntoIterator<Item = &'a String>,
        numbers: &[f64],
    ) -> Result<Self> {
        self.variant(paths.into_iter().cloned().zip(numbers.iter().map(|&x| Node::number(x))))
    }

    /// Overrides that leave the numbers at `paths` open, as slots counted from 0.
    pub(crate) fn slots<'a>(
        paths: impl IntoIterator<Item = &'a String>,
    ) -> impl Iterator<Item = (String, Node)> {
        paths.into_iter().enumerate().map(|(id, path)| (path.clone(), Node::new(Content::Slot(id))))
    }

    /// A copy with overrides that are written `PATH=VALUE`.
    pub(crate) fn with_assignments(&self, assignments: &[String]) -> Result<Self> {
        let parse = |assignment: &String| {
            let source = Source::new("--set", assignment);
            let place = source.place(0..assignment.len());
            let Some((path, value)) =
                assignment.split_once('=').filter(|(_, value)| !value.trim().is_empty())
            else {
                return Err(Error::input("this override has no value")
                    .at(&place)
                    .cure("write PATH=VALUE, as in process.feed=0.15"));
            };
            let is_yaml = value.trim().starts_with(['{', '[', '"', '\'', '~'])
                || value.trim().eq_ignore_ascii_case("null");
            let mut node = if is_yaml {
                yaml::parse(&Source::new("--set", value))?
            } else {
                Node::text(value.trim())
            };
            node.mark(&|origin| origin.place = Some(place.clone()));
            Ok((path.trim().to_owned(), node))
        };
        self.variant(assignments.iter().map(parse).collect::<Result<Vec<_>>>()?)
    }
}

/// Shows the resolved model, or why it is not valid.
impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(
            &self.check().map_or_else(|error| error.brief(), |model| model.to_json().to_string()),
        )
    }
}
