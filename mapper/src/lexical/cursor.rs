//! The small scanner that the grammars share.

use std::fmt;

use arborxml_dom::{Error, Result};

use crate::space::trim;

/// Which spellings are read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    /// Only XML Schema's. For the types that write back the text that they read.
    Strict,
    /// Also the forms of RFC 3339 and ISO 8601 that can mean only one thing.
    Loose,
}

/// The text that is still to be read.
pub(super) struct Cursor<'t> {
    pub rest: &'t str,
    pub is_loose: bool,
    /// What the whole text should look like, for errors.
    wanted: &'static str,
}

impl<'t> Cursor<'t> {
    /// Reads all of `text`, but for the white space around it, with `read`.
    pub fn whole<T>(
        text: &'t str,
        spelling: Spelling,
        wanted: &'static str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut cursor = Self { rest: trim(text), is_loose: spelling == Spelling::Loose, wanted };
        let value = read(&mut cursor)?;
        if cursor.rest.is_empty() { Ok(value) } else { Err(cursor.malformed()) }
    }

    #[cold]
    pub fn malformed(&self) -> Error {
        Error::custom(format!("expected {}", self.wanted))
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    /// Like [`Self::eat`], for a character that XML Schema does not allow here.
    pub fn eat_loose(&mut self, wanted: char) -> bool {
        self.is_loose && self.eat(wanted)
    }

    pub fn expect(&mut self, wanted: char) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.malformed()) }
    }

    /// The run of ASCII characters that pass `is_wanted`, which may be empty.
    pub fn take(&mut self, is_wanted: fn(&u8) -> bool) -> &'t str {
        let (run, rest) = self.rest.split_at(self.rest.bytes().take_while(is_wanted).count());
        self.rest = rest;
        run
    }

    pub fn digits(&mut self) -> &'t str {
        self.take(u8::is_ascii_digit)
    }

    pub fn two_digits(&mut self) -> Result<u8> {
        let &[tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..] = self.rest.as_bytes() else {
            return Err(self.malformed());
        };
        self.rest = &self.rest[2..];
        Ok((tens - b'0') * 10 + (ones - b'0'))
    }

    /// The digits after a decimal point; empty if there is no point.
    pub fn fraction(&mut self) -> Result<&'t str> {
        if !self.eat('.') {
            return Ok("");
        }
        Some(self.digits()).filter(|digits| !digits.is_empty()).ok_or_else(|| self.malformed())
    }
}

/// The digits of a fraction of a second, as nanoseconds. Those after the ninth are cut off:
/// rounding up could carry all the way into the year.
pub(super) fn nanoseconds(fraction: &str) -> u32 {
    let digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(9);
    digits.fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
}

/// Writes a fraction of a second with as few digits as it needs, or nothing for 0.
pub(super) fn write_fraction(formatter: &mut fmt::Formatter<'_>, nanoseconds: u32) -> fmt::Result {
    if nanoseconds == 0 {
        return Ok(());
    }
    let (mut digits, mut width) = (nanoseconds, 9);
    while digits.is_multiple_of(10) {
        digits /= 10;
        width -= 1;
    }
    write!(formatter, ".{digits:0width$}")
}
