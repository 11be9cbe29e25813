//! The one error type, and warnings.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use crate::base::Position;
use crate::base::position::excerpt;

/// A result whose error is an [`Error`].
///
/// ```
/// # use arborxml_dom::{Document, Result};
/// fn title(xml: &str) -> Result<String> {
///     Ok(Document::parse(xml)?.root_element().text().into_owned())
/// }
/// assert!(title("<title>").is_err());
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What an [`Error`] is about.
///
/// ```
/// # use arborxml_dom::{Document, ErrorKind};
/// assert_eq!(Document::parse("<p:a/>").unwrap_err().kind(), ErrorKind::Namespace);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed.
    Io,
    /// The bytes do not fit their encoding, or the encoding is unknown.
    Encoding,
    /// The input is not well-formed XML.
    Syntax,
    /// The input breaks a rule of XML namespaces.
    Namespace,
    /// A reference is malformed, undeclared or not allowed where it stands.
    Entity,
    /// The input is past a stated limit.
    Limit,
    /// A query is malformed or cannot be evaluated.
    Query,
    /// An edit was refused.
    Edit,
    /// The XML does not fit the Rust type.
    Mapping,
    /// What was to be written would not be well-formed.
    Output,
    /// A conversion to or from another format failed.
    Convert,
}

/// A failure, with its cause and, where there is one, its place.
///
/// ```
/// # use arborxml_dom::Document;
/// let error = Document::parse("<a>\n<b></a>").unwrap_err();
/// assert_eq!((error.line(), error.column()), (Some(2), Some(4)));
/// assert_eq!(error.excerpt(), Some("<b></a>\n   ^"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    position: Option<Position>,
    excerpt: Option<String>,
    path: Option<String>,
    file: Option<PathBuf>,
    cause: Option<Cause>,
}

#[derive(Clone)]
enum Cause {
    /// Its text is the message, so it is not given again as the source.
    Io(Arc<io::Error>),
    Other(Arc<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// An error with no place yet.
    ///
    /// ```
    /// # use arborxml_dom::{Error, ErrorKind};
    /// assert_eq!(Error::new(ErrorKind::Output, "no total").to_string(), "no total");
    /// ```
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            hint: None,
            position: None,
            excerpt: None,
            path: None,
            file: None,
            cause: None,
        }))
    }

    /// A mapping error from anything printable, for conversions written by hand.
    /// [`Error::with_source`] keeps the error that caused it.
    ///
    /// ```
    /// # use arborxml_dom::{Error, ErrorKind};
    /// let error = "x".parse::<u8>().map_err(Error::custom).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Mapping);
    /// ```
    #[cold]
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Mapping, message.to_string())
    }

    /// Keeps the error that caused this one, as its [`source`](std::error::Error::source).
    ///
    /// ```
    /// # use arborxml_dom::Error;
    /// use std::error::Error as _;
    ///
    /// let cause = "x".parse::<u8>().unwrap_err();
    /// let error = Error::custom("not a port").with_source(cause);
    /// assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    /// ```
    #[must_use]
    pub fn with_source(
        mut self,
        cause: impl Into<Box<dyn std::error::Error + Send + Sync>>,
    ) -> Self {
        self.0.cause = Some(Cause::Other(cause.into().into()));
        self
    }

    /// Keeps the source of `other`, which this error puts in other words.
    pub(crate) fn with_source_of(mut self, other: &Self) -> Self {
        self.0.cause.clone_from(&other.0.cause);
        self
    }

    /// Names the file that the error is about.
    pub(crate) fn in_file(mut self, file: &Path) -> Self {
        self.0.file = Some(file.to_owned());
        self
    }

    /// Gives the error a position and the line around it.
    pub(crate) fn at_position(mut self, position: Position, excerpt: String) -> Self {
        self.0.position = Some(position);
        self.0.excerpt = Some(excerpt);
        self
    }

    /// Gives an error in writing its path, unless it has one already.
    pub(crate) fn at_path(mut self, path: String) -> Self {
        self.0.path.get_or_insert(path);
        self
    }

    /// Adds advice on what to do.
    ///
    /// ```
    /// # use arborxml_dom::Error;
    /// assert_eq!(Error::custom("no").with_hint("say yes").to_string(), "no; say yes");
    /// ```
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    #[must_use]
    pub(crate) fn without_hint(mut self) -> Self {
        self.0.hint = None;
        self
    }

    /// Places the error at a byte of any text, such as a query.
    #[must_use]
    pub(crate) fn in_text(self, text: &str, offset: usize) -> Self {
        self.in_part(Position::START, text, offset)
    }

    /// Places the error at a byte of `text`, which begins at `origin` of the input.
    pub(crate) fn in_part(mut self, origin: Position, text: &str, offset: usize) -> Self {
        let mut offset = offset.min(text.len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        self.0.position = Some(origin.after(&text[..offset]));
        self.0.excerpt = Some(excerpt(text, offset));
        self
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without place or hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, such as the option that helps.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Where in the input it happened.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The line, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.position.map(Position::line)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> Option<u64> {
        self.0.position.map(Position::column)
    }

    /// The byte offset in the input as UTF-8, from 0.
    pub fn offset(&self) -> Option<u64> {
        self.0.position.map(Position::offset)
    }

    /// The path of the node concerned, such as `/r/i[2]/@n`.
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// The file, if the error came from opening one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The failure behind an error of [`ErrorKind::Io`].
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let error = Document::open("no/such.xml").unwrap_err();
    /// assert_eq!(error.io_error().unwrap().kind(), std::io::ErrorKind::NotFound);
    /// assert!(error.to_string().starts_with("no/such.xml: "));
    /// ```
    pub fn io_error(&self) -> Option<&io::Error> {
        match self.0.cause.as_ref()? {
            Cause::Io(error) => Some(error),
            Cause::Other(_) => None,
        }
    }

    /// Whether the source only had nothing to give for now (`WouldBlock` or `TimedOut`). A
    /// `Reader` has then lost nothing, and the call can be repeated.
    ///
    /// ```
    /// # use arborxml_dom::Error;
    /// assert!(Error::from(std::io::Error::from(std::io::ErrorKind::WouldBlock)).is_resumable());
    /// ```
    pub fn is_resumable(&self) -> bool {
        let kind = self.io_error().map(io::Error::kind);
        matches!(kind, Some(io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut))
    }

    /// Two lines: the input's line, clipped if it is long, and a caret under the place.
    pub fn excerpt(&self) -> Option<&str> {
        self.0.excerpt.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(f, "{}: ", file.display())?;
        }
        match (self.0.position, &self.0.path) {
            (Some(position), Some(path)) => write!(f, "{position}, at {path}: ")?,
            (Some(position), None) => write!(f, "{position}: ")?,
            (None, Some(path)) => write!(f, "at {path}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.message)?;
        self.0.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

// `fn main() -> Result<()>` and `unwrap` print this form, so it reads like the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} error: {self}", self.0.kind)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self.0.cause.as_ref()? {
            Cause::Io(error) => std::error::Error::source(&**error),
            Cause::Other(error) => Some(&**error),
        }
    }
}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, source.to_string());
        error.0.cause = Some(Cause::Io(Arc::new(source)));
        error
    }
}

/// An I/O failure keeps its kind, and any other error is `InvalidData`. The error itself is
/// inside, for [`io::Error::downcast`].
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = error.io_error().map_or(io::ErrorKind::InvalidData, io::Error::kind);
        Self::new(kind, error)
    }
}

/// Something that was read, though it is not quite right.
///
/// ```
/// # use arborxml_dom::Document;
/// let doc = Document::parse("\n<?xml version='1.0'?><a/>")?;
/// assert_eq!(doc.warnings()[0].message(), "white space before the XML declaration");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    place: Option<(Position, String)>,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }

    pub(crate) fn placed(message: String, position: Position, excerpt: String) -> Self {
        Self { message, place: Some((position, excerpt)) }
    }

    /// What is not right.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where in the input it first occurs.
    pub fn position(&self) -> Option<Position> {
        self.place.as_ref().map(|place| place.0)
    }

    /// The input's line and a caret, as in [`Error::excerpt`].
    pub fn excerpt(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.1.as_str())
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.position() {
            write!(f, "{position}: ")?;
        }
        f.write_str(&self.message)
    }
}

/// A user's text in backticks for a message: shortened, with control characters spelled out.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut result = String::from("`");
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == SHOWN => return result + "…`",
            _ if character.is_control() => result.extend(character.escape_default()),
            _ => result.push(character),
        }
    }
    result + "`"
}

/// The refusal to write `what`, which did not parse.
pub(crate) fn ill_formed(what: &str, cause: &Error) -> Error {
    let place = cause.position().map(|position| format!(" at {position}")).unwrap_or_default();
    Error::new(ErrorKind::Output, format!("{what} is not well-formed{place}: {}", cause.message()))
}
