//! Characters that XML does not allow, and where each mode reads them all the same.

use std::ops::Range;

use super::{Context, Fault, Scan};
use crate::base::Mode;
use crate::base::chars::is_char;
use crate::base::simd::{self, Survey};

/// What fills up a block after the data, or marks the end of a file in DOS.
pub(crate) fn is_padding(character: char) -> bool {
    matches!(character, '\0' | '\u{1A}')
}

/// [`simd::survey`], but it looks for carriage returns past an illegal character too.
pub(crate) fn survey(text: &str) -> Survey {
    let mut survey = simd::survey(text.as_bytes());
    if let Some(at) = survey.first_illegal {
        survey.has_carriage_return |= text[at..].contains('\r');
    }
    survey
}

/// The first character from `from` on that `mode` reads nowhere. The other illegal ones are left
/// to [`Context::check_characters`].
#[cold]
pub(crate) fn first_refused(text: &str, from: usize, mode: Mode) -> Option<usize> {
    let found = match mode {
        Mode::Strict => text[from..].find(|character| !is_char(character)),
        Mode::Default => {
            text[from..].find(|character| !is_char(character) && !is_padding(character))
        }
        Mode::Lenient => None,
    };
    found.map(|at| from + at)
}

impl Context {
    /// Checks text that has just been scanned, for an input in which the survey found an illegal
    /// character. The notes from number `first_note` on are about this text.
    #[cold]
    pub fn check_characters(
        &mut self,
        text: &str,
        scanned: Range<usize>,
        first_note: usize,
    ) -> Scan<()> {
        if self.has_forgiven_characters {
            return Ok(());
        }
        let Some(found) = simd::survey(text[scanned.clone()].as_bytes()).first_illegal else {
            return Ok(());
        };
        let at = scanned.start + found;
        let fault = Fault::illegal_character(text, at);
        if !self.options.is_lenient() {
            return Err(fault);
        }
        self.has_forgiven_characters = true;
        // A tree checks a whole element at once and a stream each token, but the order is one.
        let earlier = self.notes[first_note..].iter().take_while(|note| note.0 <= at).count();
        let message = format!("{}; it and any others are read as they are", fault.message());
        self.notes.insert(first_note + earlier, (at, message));
        Ok(())
    }
}
