//! A scanning failure that knows only its byte offset so far.

use crate::base::{Error, ErrorKind, Position};

pub(crate) type Scan<T> = Result<T, Fault>;

pub(crate) const LENIENT_HINT: &str = "lenient mode reads this (`Mode::Lenient`)";

/// Boxed, so that a `Scan` of something small stays in registers.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    at: usize,
    message: String,
    hint: Option<&'static str>,
    opened: Option<Opened>,
    /// The text ended before the construct did.
    has_run_out: bool,
}

/// Where the element that a message ends with was opened.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Opened {
    At(usize),
    /// In a part of a stream that is no longer in memory.
    Earlier(Position),
}

impl Fault {
    #[cold]
    pub fn new(kind: ErrorKind, at: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { kind, at, message, hint: None, opened: None, has_run_out: false }))
    }

    #[cold]
    pub fn syntax(at: usize, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, at, message)
    }

    pub fn illegal_character(text: &str, at: usize) -> Self {
        let code = text[at..].chars().next().map_or(0, u32::from);
        Self::syntax(at, format!("the character U+{code:04X} is not allowed in XML"))
            .hint(LENIENT_HINT)
    }

    pub fn too_deep(at: usize, limit: usize) -> Self {
        Self::new(ErrorKind::Limit, at, format!("elements nest past the depth limit of {limit}"))
            .hint("raise it with `ParseOptions::max_depth`")
    }

    pub fn hint(mut self, hint: &'static str) -> Self {
        self.0.hint = Some(hint);
        self
    }

    /// Gives it a hint, unless it has one.
    pub fn or_hint(mut self, hint: &'static str) -> Self {
        self.0.hint.get_or_insert(hint);
        self
    }

    /// Says in which part of the document it is.
    pub fn within(mut self, part: &str) -> Self {
        self.0.message = format!("{part}: {}", self.0.message);
        self
    }

    pub fn run_out(mut self) -> Self {
        self.0.has_run_out = true;
        self
    }

    pub fn has_run_out(&self) -> bool {
        self.0.has_run_out
    }

    pub fn at(&self) -> usize {
        self.0.at
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn opened(mut self, place: Opened) -> Self {
        self.0.opened = Some(place);
        self
    }

    /// Moves a fault found in an entity's replacement text to the reference at `at`.
    pub fn in_entity(mut self, at: usize) -> Self {
        const NOTE: &str = "in the text of an entity: ";
        if self.0.kind != ErrorKind::Limit && !self.0.message.starts_with(NOTE) {
            self.0.message.insert_str(0, NOTE);
        }
        self.0.at = at;
        self.0.opened = None;
        self.0.has_run_out = false;
        self
    }

    /// The same fault, in the text that is left when `start` bytes are taken off the front.
    pub fn in_text_from(&self, start: usize) -> Self {
        let opened = self.0.opened.map(|opened| match opened {
            Opened::At(offset) => Opened::At(offset.saturating_sub(start)),
            earlier => earlier,
        });
        let at = self.0.at.saturating_sub(start);
        Self(Box::new(Details { at, opened, message: self.0.message.clone(), ..*self.0 }))
    }

    /// The error for users, where the text that was scanned is none of theirs.
    pub fn unplaced(self) -> Error {
        let Details { kind, message, hint, .. } = *self.0;
        hint.into_iter().fold(Error::new(kind, message), Error::with_hint)
    }

    /// The error for users. `text` is what was scanned, and begins at `origin` of the input.
    #[cold]
    pub fn locate(self, origin: Position, text: &str) -> Error {
        let Details { kind, at, mut message, hint, opened, .. } = *self.0;
        if let Some(opened) = opened {
            let position = match opened {
                Opened::At(offset) => origin.after(&text[..offset]),
                Opened::Earlier(position) => position,
            };
            message += &format!(", which opened at {position}");
        }
        let error = Error::new(kind, message).in_part(origin, text, at);
        hint.into_iter().fold(error, Error::with_hint)
    }
}
