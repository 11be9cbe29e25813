//! Diagnostics on standard error, and the exit status.

use std::collections::HashSet;
use std::fmt::{Display, Write as _};
use std::io::{self, Write as _};
use std::path::Path;

use arborxml::{Document, Error, ErrorKind, Position, Query, Warning};
use clap::builder::styling::{AnsiColor, Style};

use crate::wording::in_flags;

/// Stands where a file's name would, in messages that are about no one file.
pub const PROGRAM: &str = "arborxml";

/// The exit status. A run's is the worst of its files'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    /// A clean "no": nothing matched, or a check did not pass.
    No = 1,
    Failed = 2,
}

#[derive(Clone, Copy, Debug)]
enum Severity {
    Error,
    Warning,
    Note,
}

/// Something to tell the user. The file that it is about is named when it is printed.
#[derive(Debug)]
pub struct Problem {
    severity: Severity,
    message: String,
    line_and_column: Option<(u64, u64)>,
    excerpt: Option<String>,
    hint: Option<String>,
}

impl Problem {
    pub fn error(message: impl Display) -> Self {
        let message = message.to_string();
        Self {
            severity: Severity::Error,
            message,
            line_and_column: None,
            excerpt: None,
            hint: None,
        }
    }

    pub fn warning(message: impl Display) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn note(message: impl Display) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub fn with_hint(self, hint: impl Display) -> Self {
        Self { hint: Some(hint.to_string()), ..self }
    }

    /// Drops a hint that is among those `given`, and adds a new one to them.
    pub fn without_repeated_hint(self, given: &mut HashSet<String>) -> Self {
        Self { hint: self.hint.filter(|hint| given.insert(hint.clone())), ..self }
    }

    /// Drops a hint that names a flag, for a file that no flag applies to.
    pub fn without_hint_of_flags(self) -> Self {
        Self { hint: self.hint.filter(|hint| in_flags(hint) == *hint), ..self }
    }

    /// Says what was being done, or which argument is at fault.
    pub fn within(self, context: impl Display) -> Self {
        Self { message: format!("{context}: {}", self.message), ..self }
    }

    /// Says that it is about a file which is no input.
    pub fn in_file(self, file: &Path) -> Self {
        let place = self.line_and_column.map(|(line, column)| format!(":{line}:{column}"));
        let context = format!("{}{}", file.display(), place.unwrap_or_default());
        Self { line_and_column: None, ..self }.within(context)
    }

    pub fn print(&self, file: &str) {
        let (label, colour) = match self.severity {
            Severity::Error => ("error", AnsiColor::Red),
            Severity::Warning => ("warning", AnsiColor::Yellow),
            Severity::Note => ("note", AnsiColor::Cyan),
        };
        let (bold, loud) = (Style::new().bold(), colour.on_default().bold());
        let place = self.line_and_column.map(|(line, column)| format!(":{line}:{column}"));
        let (file, place) = (printable(file), place.unwrap_or_default());
        let message = printable(&in_flags(&self.message));
        let mut text = format!("{bold}{file}{place}:{bold:#} {loud}{label}:{loud:#} {message}\n");
        if let Some((source, caret)) = self.excerpt.as_ref().and_then(|text| text.rsplit_once('\n'))
        {
            let _ = writeln!(text, "    {}\n    {loud}{caret}{loud:#}", printable(source));
        }
        if let Some(hint) = &self.hint {
            let _ = writeln!(text, "  {bold}hint:{bold:#} {}", printable(&in_flags(hint)));
        }
        // The stream drops the colours unless it is a terminal that wants them. If it is closed,
        // there is nobody left to tell.
        let _ = anstream::stderr().write_all(text.as_bytes());
    }
}

/// Which step of a query failed and which names are there, to follow "nothing matched".
pub fn why_empty(query: &Query, document: &Document) -> String {
    query.explain_empty(document.root()).map(|why| format!(": {why}")).unwrap_or_default()
}

/// The same failure, saying what was being done.
pub fn explained(context: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{context}: {error}"))
}

/// Keeps names and text from the input from driving the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !matches!(c, '\t' | '\n'), "\u{FFFD}")
}

fn line_and_column(position: Position) -> (u64, u64) {
    (position.line(), position.column())
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        // A query's error points into the expression, not into the file.
        let position = error.position().filter(|_| error.kind() != ErrorKind::Query);
        let at_path = error.path().map(|path| format!(" (at {path})")).unwrap_or_default();
        Self {
            line_and_column: position.map(line_and_column),
            excerpt: error.excerpt().map(String::from),
            hint: error.hint().map(String::from),
            ..Self::error(format!("{}{at_path}", error.message()))
        }
    }
}

impl From<&Warning> for Problem {
    fn from(warning: &Warning) -> Self {
        Self {
            severity: Severity::Warning,
            line_and_column: warning.position().map(line_and_column),
            excerpt: warning.excerpt().map(String::from),
            ..Self::error(warning.message())
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::error(error)
    }
}
