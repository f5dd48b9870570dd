//! Errors and warnings, each with its place in a file and its cure.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use cutforce_api::Problem;

/// A value, or the reason why there is none.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A text that messages can point into.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// How many lines of the file come before `text`.
    skipped: usize,
}

/// A stretch of a [`Source`], in bytes.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), skipped: 0 })
    }

    /// Line number `number` of a file that is too long to keep.
    pub fn excerpt(name: &str, number: usize, line: &str) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: line.into(), skipped: number - 1 })
    }

    pub fn place(self: &Arc<Self>, span: Range<usize>) -> Place {
        let [start, end] = [span.start, span.end].map(|at| self.text.floor_char_boundary(at));
        Place { source: self.clone(), span: start..end.max(start) }
    }

    /// The word at a line and a column, both counted from 1.
    pub fn place_at(self: &Arc<Self>, line: usize, column: usize) -> Place {
        let before = self.text.split_inclusive('\n').take(line.saturating_sub(1));
        let line_start: usize = before.map(str::len).sum();
        let rest = self.text[line_start..].lines().next().unwrap_or_default();
        let offset =
            rest.char_indices().nth(column.saturating_sub(1)).map_or(rest.len(), |(at, _)| at);
        let word = rest[offset..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(rest.len() - offset);
        self.place(line_start + offset..line_start + offset + word)
    }
}

impl Place {
    pub fn line(&self) -> usize {
        self.source.skipped + self.source.text[..self.span.start].matches('\n').count() + 1
    }

    /// The first line of the place, cut to a width that can be read, and the span within it.
    fn excerpt(&self) -> (&str, Range<usize>) {
        let (text, Range { start, end }) = (self.source.text.as_str(), self.span.clone());
        let from = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let to = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let from = text.ceil_char_boundary(from.max(start.saturating_sub(400)));
        let to = text.floor_char_boundary(to.min(start + 400));
        (&text[from..to], start - from..end.min(to) - from)
    }
}

#[derive(Clone, Debug)]
struct Message {
    text: String,
    cure: Option<String>,
    places: Vec<Place>,
}

impl Message {
    fn brief(&self) -> String {
        let place =
            self.places.first().map(|place| format!("{}:{}: ", place.source.name, place.line()));
        let cure = self.cure.as_ref().map(|cure| format!("; {}", cure.replace('\n', "; ")));
        format!("{}{}{}", place.unwrap_or_default(), self.text, cure.unwrap_or_default())
    }

    fn render(&self, level: Level<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut group = Group::with_title(level.primary_title(&self.text));
        for place in &self.places {
            let (line, span) = place.excerpt();
            let snippet = Snippet::source(line).line_start(place.line()).path(&place.source.name);
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
        }
        let help = self.cure.iter().map(|cure| Level::HELP.message(cure));
        f.write_str(&Renderer::plain().render(&[group.elements(help)]))
    }
}

/// Why Cutforce could not do what was asked. Displayed, it shows the file's line and the cure.
#[derive(Clone, thiserror::Error)]
pub struct Error {
    message: Box<Message>,
    bad_input: bool,
}

impl Error {
    /// The input cannot be used.
    pub(crate) fn input(text: impl Into<String>) -> Self {
        let message = Message { text: text.into(), cure: None, places: Vec::new() };
        Self { message: Box::new(message), bad_input: true }
    }

    /// The input is well formed, but the work on it failed.
    pub(crate) fn failed(text: impl Into<String>) -> Self {
        Self::input(text).into_failure()
    }

    pub(crate) fn reading(path: &Path, cause: &std::io::Error) -> Self {
        Self::input(format!("cannot read `{}`: {cause}", path.display()))
    }

    pub(crate) fn into_failure(self) -> Self {
        Self { bad_input: false, ..self }
    }

    pub(crate) fn cure(mut self, cure: impl Into<String>) -> Self {
        self.message.cure = Some(cure.into());
        self
    }

    /// Adds a sentence to the cure.
    pub(crate) fn also(mut self, more: &str) -> Self {
        let first = self.message.cure.take().map(|cure| cure + ". ").unwrap_or_default();
        self.cure(first.replace("?. ", "? ") + more)
    }

    /// Adds another way out to the cure.
    pub(crate) fn or(mut self, other: &str) -> Self {
        let first = self.message.cure.take().map(|cure| cure + "\nor ").unwrap_or_default();
        self.cure(first + other)
    }

    /// Both errors as one, so that the user mends them in one go.
    pub(crate) fn and(mut self, other: Self) -> Self {
        let Message { text, cure, places } = *other.message;
        self.message.text = format!("{}; {text}", self.message.text);
        self.message.cure =
            self.message.cure.take().into_iter().chain(cure).reduce(|a, b| format!("{a}\n{b}"));
        self.message.places.extend(places);
        self
    }

    /// Adds a place to show, after any that the error has.
    pub(crate) fn at<'a>(mut self, place: impl Into<Option<&'a Place>>) -> Self {
        self.message.places.extend(place.into().cloned());
        self
    }

    pub(crate) fn has_place(&self) -> bool {
        !self.message.places.is_empty()
    }

    pub(crate) fn points_to_line_of(&self, other: &Place) -> bool {
        self.message
            .places
            .iter()
            .any(|place| Arc::ptr_eq(&place.source, &other.source) && place.line() == other.line())
    }

    /// Drops a cure that only lists names, where they are too many to help.
    pub(crate) fn without_list(mut self) -> Self {
        self.message.cure.take_if(|cure| cure.starts_with("choose from"));
        self
    }

    /// Puts words in front of the message.
    pub(crate) fn about(mut self, context: impl fmt::Display) -> Self {
        self.message.text = format!("{context}: {}", self.message.text);
        self
    }

    /// `code` names the sort of warning. Its subject is whatever the message quotes by name.
    pub(crate) fn into_warning(self, code: &'static str) -> Warning {
        let subject = self.message.text.split('`').skip(1).step_by(2).collect::<Vec<_>>().join(" ");
        Warning { message: self.message, sort: Sort { code, subject } }
    }

    /// What is wrong, without the place and the cure.
    pub fn message(&self) -> &str {
        &self.message.text
    }

    /// The place, the message and the cure, on one line.
    pub fn brief(&self) -> String {
        self.message.brief()
    }

    /// True if the input cannot be used, false if a simulation, fit or test failed.
    pub fn is_bad_input(&self) -> bool {
        self.bad_input
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        let mut error = Self::input(problem.message);
        error.message.cure = problem.cure;
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.render(Level::ERROR, f)
    }
}

/// `main` and `unwrap` print this form, so it is the readable one too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A reason to doubt a result. Displayed, it shows the file's line and the cure.
#[derive(Clone, Debug)]
pub struct Warning {
    message: Box<Message>,
    sort: Sort,
}

/// What tells one warning from another. Warnings of one sort differ only in degree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sort {
    code: &'static str,
    /// What it is about, such as a key, a layer or a channel.
    subject: String,
}

impl Warning {
    pub(crate) fn new(
        code: &'static str,
        text: impl Into<String>,
        cure: impl Into<String>,
    ) -> Self {
        Error::input(text).cure(cure).into_warning(code)
    }

    /// The sort of warning, such as `machine`, `chatter` or `validity`. It stays the same when the
    /// message is reworded.
    pub fn code(&self) -> &'static str {
        self.sort.code
    }

    /// The place, the message and the cure, on one line.
    pub fn brief(&self) -> String {
        self.message.brief()
    }

    /// Says that other cases gave a warning of the same sort.
    pub(crate) fn recurring(mut self) -> Self {
        self.message.text += " (and likewise in other cases)";
        self
    }

    /// Tells one place in a file from every other.
    pub(crate) fn place_key(&self) -> Option<String> {
        self.message.places.first().map(|place| format!("{:p}{:?}", place.source, place.span))
    }

    pub(crate) fn sort(&self) -> Sort {
        self.sort.clone()
    }

    /// Adds to its subject, so that it is told from others with the same code.
    pub(crate) fn concerning(mut self, subject: impl fmt::Display) -> Self {
        self.sort.subject = format!("{} {subject}", self.sort.subject);
        self
    }

    /// A plugin's warnings have no codes, so they are told apart by their words without the numbers.
    pub(crate) fn by_its_words(self) -> Self {
        let words = self.message.text.replace(|c: char| c.is_ascii_digit() || ".-".contains(c), "");
        self.concerning(words)
    }

    pub(crate) fn about(mut self, context: impl fmt::Display) -> Self {
        self.message.text = format!("{context}: {}", self.message.text);
        self
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.render(Level::WARNING, f)
    }
}

/// The error for a name that is none of `known`. It suggests the nearest, and lists a few.
pub(crate) fn unknown<S: AsRef<str>>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> Error {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
    let name = &name[..name.floor_char_boundary(100)];
    let likeness =
        |other: &&String| strsim::jaro_winkler(&name.to_lowercase(), &other.to_lowercase());
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let more = if known.len() > 40 { ", …" } else { "" };
    let list = format!("choose from {}{more}", known[..known.len().min(40)].join(", "));
    let cure = match nearest {
        None => "there are none".into(),
        Some(nearest) if likeness(&nearest) < 0.8 => list,
        Some(nearest) if known.len() > 12 => format!("did you mean `{nearest}`?"),
        Some(nearest) => format!("did you mean `{nearest}`? Else {list}"),
    };
    Error::input(format!("unknown {what} `{name}`")).cure(cure)
}
