//! How attributes are written: the grammar that parsing, editing and formatting share.

use std::ops::Range;

use super::Scanner;
use crate::base::chars::name_chars_length;

/// What follows the name of an attribute. Only lenient mode reads the forms without quotes.
pub(super) enum ValueForm {
    /// The cursor is after the opening quote.
    Quoted(u8),
    /// The cursor is after the value, which starts here and may be empty.
    Bare { start: usize },
    /// The cursor is after any white space.
    Absent,
}

impl Scanner<'_> {
    // Eq ::= S? '=' S?
    pub(super) fn value_form(&mut self) -> ValueForm {
        self.skip_space();
        if !self.eat("=") {
            return ValueForm::Absent;
        }
        self.skip_space();
        let start = self.at;
        if let quote @ (b'"' | b'\'') = self.peek(0) {
            self.at += 1;
            return ValueForm::Quoted(quote);
        }
        let ends = |byte: u8| byte <= b' ' || b"<>\"'".contains(&byte);
        while !ends(self.peek(0)) && !self.sees("/>") {
            self.at += 1;
        }
        ValueForm::Bare { start }
    }
}

/// Where the parts of an attribute are in the text of its tag.
pub(crate) struct WrittenAttribute {
    /// The white space before it.
    pub space: Range<usize>,
    pub name: Range<usize>,
    /// Without its quotes.
    pub value: Range<usize>,
    pub quote: Option<char>,
    pub end: usize,
}

/// The attributes of a start tag that has been parsed, and so needs no checks.
pub(crate) struct WrittenTag<'a>(Scanner<'a>);

impl<'a> WrittenTag<'a> {
    pub fn new(tag: &'a str) -> Self {
        Self(Scanner::new(tag, 1 + name_chars_length(&tag[1..])))
    }

    /// The end of the attribute that was read last, or else of the element's name.
    pub fn offset(&self) -> usize {
        self.0.at
    }
}

impl Iterator for WrittenTag<'_> {
    type Item = WrittenAttribute;

    fn next(&mut self) -> Option<WrittenAttribute> {
        let mut scanner = self.0;
        scanner.skip_space();
        let space = self.0.at..scanner.at;
        scanner.name().ok()?;
        let name = space.end..scanner.at;
        let (value, quote) = match scanner.value_form() {
            ValueForm::Quoted(quote) => {
                let start = scanner.at;
                scanner.skip_to([quote], 0);
                (start..scanner.at, Some(char::from(quote)))
            }
            ValueForm::Bare { start } => (start..scanner.at, None),
            ValueForm::Absent => (name.end..name.end, None),
        };
        let end = value.end + usize::from(quote.is_some());
        self.0.at = end;
        Some(WrittenAttribute { space, name, value, quote, end })
    }
}
