//! What one step of the grammar gives.

use crate::base::NameId;
use crate::syntax::scan::{Context, Next, Scan, Scanner};

/// What was scanned. The text of it is what the cursor moved over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Start(NameId),
    End(NameId),
    Text,
    /// Text without references or CDATA.
    PlainText,
    Comment,
    Instruction,
    Declaration,
    Doctype,
}

pub(crate) enum Outcome {
    Event(Event),
    /// The cursor moved over something that is no token.
    Nothing,
    /// The text stops before it is clear what stands here.
    NeedMore,
    /// The run of text that the cursor moved over is this markup, from the entity at the offset.
    Expansion(String, usize),
    /// The root element's start tag is at the cursor, for the caller to scan.
    Root,
    /// Another document begins at the cursor.
    NextDocument,
    End,
}

impl Context {
    /// Scans the comment or instruction at the cursor.
    pub fn annotation(&mut self, scanner: &mut Scanner<'_>, is_outside: bool) -> Scan<Event> {
        match scanner.next() {
            Next::Bang => self.comment(scanner, is_outside).map(|()| Event::Comment),
            _ => scanner.instruction().map(|_| Event::Instruction),
        }
    }
}
