//! All contact with YAML libraries.
//!
//! Models are read from the parser's events, which keep every value's place and let aliases be
//! counted before they are expanded. serde_yaml writes YAML, and reads what it has written.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use saphyr_parser::{Event, Parser, ScalarStyle, ScanError, Span, StrInput};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::node::{Content, Entry, Node, Origin};
use crate::io::error::{Error, Place, Result, Source};
use crate::io::limits;

pub fn to_text(value: &impl Serialize) -> Result<String> {
    serde_yaml::to_string(value)
        .map_err(|cause| Error::failed(format!("cannot write YAML: {cause}")))
}

/// Reads a file that [`to_text`] wrote.
pub fn from_text<T: DeserializeOwned>(source: &Arc<Source>) -> Result<T> {
    let has_alias = Parser::new_from_str(&source.text)
        .map_while(Result::ok)
        .any(|(event, _)| matches!(event, Event::Alias(_)));
    if has_alias {
        return Err(Error::input(format!(
            "`{}` holds a YAML alias, which Cutforce never writes",
            source.name
        )));
    }
    serde_yaml::from_str(&source.text).map_err(|cause| {
        let place = cause.location().map(|at| source.place_at(at.line(), at.column()));
        Error::input(cause.to_string()).at(place.as_ref())
    })
}

/// Reads one document. Scalars stay text, since only their parameter knows what they are.
pub fn parse(source: &Arc<Source>) -> Result<Node> {
    let offsets = source.text.char_indices().map(|(at, _)| at).chain([source.text.len()]).collect();
    let parser = Parser::new_from_str(&source.text);
    let mut reader = Reader { source, parser, offsets, anchors: HashMap::new(), size: 0 };
    let mut document = None;
    loop {
        match reader.next()? {
            (Event::StreamEnd, _) => break,
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (Event::Scalar(text, ScalarStyle::Plain, ..), _) if text.is_empty() => {}
            (event, place) if document.is_none() => {
                document = Some(reader.node(event, place, 0)?.0)
            }
            (_, place) => {
                return Err(Error::input("a second document starts here")
                    .at(&place)
                    .cure("keep one model in each file"));
            }
        }
    }
    document.ok_or_else(|| {
        Error::input(format!("`{}` is empty", source.name))
            .cure("a model needs a `tool`, a `law` and a `process`")
    })
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    parser: Parser<'a, StrInput<'a>>,
    /// The parser counts characters; this gives each one's byte.
    offsets: Vec<usize>,
    /// Each anchor's value, expanded size and height.
    anchors: HashMap<usize, (Node, usize, usize)>,
    size: usize,
}

impl<'a> Reader<'a> {
    fn place(&self, span: Span) -> Place {
        let [start, end] = [span.start, span.end]
            .map(|mark| self.offsets[mark.index().min(self.offsets.len() - 1)]);
        self.source.place(start..end)
    }

    fn syntax_error(&self, cause: &ScanError) -> Error {
        let (line, column) = (cause.marker().line(), cause.marker().col() + 1);
        // The parser reports a tab where the value before it starts.
        let mut near = self.source.text.lines().skip(line.saturating_sub(1)).take(2);
        let tabbed = near.position(|line| line.trim_start_matches(' ').starts_with('\t'));
        let place = tabbed.map_or_else(
            || self.source.place_at(line, column),
            |below| self.source.place_at(line + below, 1),
        );
        let cure = if tabbed.is_some() {
            "indent with spaces, not tabs"
        } else if self.source.text.contains('\u{a0}') {
            "replace the no-break spaces, which come from pasting, by plain ones"
        } else if self.source.text.contains("```") {
            "remove the lines of ```, which come from pasting"
        } else {
            "check the indentation and the brackets here and above, and put text that holds a `:` \
             in quotes"
        };
        Error::input(format!("this is not valid YAML: {}", cause.info())).at(&place).cure(cure)
    }

    fn next(&mut self) -> Result<(Event<'a>, Place)> {
        match self.parser.next() {
            Some(Ok((event, span))) => Ok((event, self.place(span))),
            Some(Err(cause)) => Err(self.syntax_error(&cause)),
            None => Ok((Event::StreamEnd, self.source.place(0..0))),
        }
    }

    fn grow(&mut self, size: usize, depth: usize, place: &Place) -> Result<()> {
        self.size += size;
        let excess = match () {
            () if depth > limits::DEPTH => format!("nests more than {} deep", limits::DEPTH),
            () if self.size > limits::EXPANDED_SIZE => {
                "is over the limit of 1 MiB with its aliases expanded".into()
            }
            () => return Ok(()),
        };
        Err(Error::input(format!("the model {excess}"))
            .at(place)
            .cure("use fewer anchors and aliases, and less nesting"))
    }

    /// The value that starts with `event`, and how many levels it has.
    fn node(&mut self, event: Event<'a>, place: Place, depth: usize) -> Result<(Node, usize)> {
        let before = self.size;
        self.grow(2, depth, &place)?;
        let (content, anchor, height) = match event {
            Event::Alias(anchor) => {
                let Some((size, height)) =
                    self.anchors.get(&anchor).map(|known| (known.1, known.2))
                else {
                    return Err(Error::input("this alias stands inside its own anchor")
                        .at(&place)
                        .cure("write the value out"));
                };
                self.grow(size, depth + height, &place)?;
                return Ok((self.anchors[&anchor].0.clone(), height));
            }
            Event::Scalar(text, style, anchor, _) => {
                self.grow(text.len().saturating_sub(1), depth, &place)?;
                let is_null = style == ScalarStyle::Plain
                    && (text == "~" || text.eq_ignore_ascii_case("null"));
                (if is_null { Content::Null } else { Content::Text(text.into_owned()) }, anchor, 0)
            }
            Event::SequenceStart(anchor, _) => {
                let items = self.children(depth)?;
                (Content::List(items.0), anchor, items.1)
            }
            Event::MappingStart(anchor, _) => {
                let items = self.children(depth)?;
                (Content::Map(entries(items.0)?), anchor, items.1)
            }
            _ => return Err(Error::input("a value is missing here").at(&place)),
        };
        let node = Node { content, origin: Origin { place: Some(place), ..Origin::default() } };
        if anchor > 0 {
            let size = self.size - before;
            self.grow(size / 8, depth, node.place().unwrap_or(&self.source.place(0..0)))?;
            self.anchors.insert(anchor, (node.clone(), size, height));
        }
        Ok((node, height))
    }

    fn children(&mut self, depth: usize) -> Result<(Vec<Node>, usize)> {
        let (mut children, mut height) = (Vec::new(), 0);
        loop {
            let (event, place) = self.next()?;
            if matches!(event, Event::SequenceEnd | Event::MappingEnd) {
                return Ok((children, height + 1));
            }
            let (child, below) = self.node(event, place, depth + 1)?;
            height = height.max(below);
            children.push(child);
        }
    }
}

/// Pairs keys with values, and merges in what stands under `<<`.
fn entries(children: Vec<Node>) -> Result<Vec<Entry>> {
    let (mut entries, mut merged, mut seen) = (Vec::<Entry>::new(), Vec::new(), HashSet::new());
    let mut children = children.into_iter();
    while let (Some(key_node), Some(mut node)) = (children.next(), children.next()) {
        let (key, key_place) =
            (key_node.expect_text("this key")?.trim().to_owned(), key_node.place());
        if node.as_text() == Some("") {
            let (message, cure) = match () {
                () if key.starts_with(|c: char| c.is_ascii_digit()) => (
                    "a decimal comma splits this number in two".into(),
                    "inside `{ }` and `[ ]`, write a decimal point",
                ),
                () if key.contains(':') => {
                    (format!("`{key}` reads as one word"), "put a space after the colon")
                }
                () => (
                    format!("`{key}` has no value"),
                    "give it one, or remove the key; text with a comma needs quotes inside `{ }`",
                ),
            };
            return Err(Error::input(message).at(key_place).cure(cure));
        }
        if key == "<<" {
            let maps = match node.content {
                Content::List(items) => items,
                _ => vec![node],
            };
            for map in maps {
                merged.extend_from_slice(map.expect_map("the value of `<<`")?);
            }
            continue;
        }
        if !seen.insert(key.to_lowercase()) {
            let first = entries
                .iter()
                .find(|entry| entry.key.eq_ignore_ascii_case(&key))
                .and_then(|entry| entry.key_place.as_ref());
            return Err(Error::input(format!("duplicate key `{key}`"))
                .at(key_place)
                .at(first)
                .cure("remove one of the two"));
        }
        if matches!(node.content, Content::List(_) | Content::Map(_)) {
            node.origin.place = key_place.cloned();
        }
        entries.push(Entry { key, key_place: key_place.cloned(), node });
    }
    entries.extend(merged.into_iter().filter(|entry| seen.insert(entry.key.to_lowercase())));
    Ok(entries)
}
