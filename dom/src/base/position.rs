//! Lines, columns and excerpts. They are computed only when someone asks.

use std::fmt;

use crate::base::chars::BYTE_ORDER_MARK;

/// A place in the input.
///
/// ```
/// # use arborxml_dom::Document;
/// let doc = Document::parse("<a>\n  <b/></a>")?;
/// let place = doc.root_element().child("b").and_then(|b| b.position()).unwrap();
/// assert_eq!((place.line(), place.column(), place.offset()), (2, 3, 6));
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    offset: u64,
    line: u64,
    column: u64,
    /// A line feed that comes next belongs to the line end already counted.
    after_carriage_return: bool,
}

impl Position {
    pub(crate) const START: Self =
        Self { offset: 0, line: 1, column: 1, after_carriage_return: false };

    /// That of a `<`, from its parts.
    pub(crate) fn of_tag(offset: u64, line: u64, column: u64) -> Self {
        Self { offset, line, column, after_carriage_return: false }
    }

    /// The line, from 1.
    pub fn line(self) -> u64 {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(self) -> u64 {
        self.column
    }

    /// The byte offset, from 0. For input in another encoding it counts the input as UTF-8.
    pub fn offset(self) -> u64 {
        self.offset
    }

    /// The position behind `text`, which starts here.
    pub(crate) fn after(self, text: &str) -> Self {
        let bytes = text.as_bytes();
        let Some(&last) = bytes.last() else { return self };
        let offset = self.offset + bytes.len() as u64;
        let after_carriage_return = last == b'\r';
        let Some(last_break) = memchr::memrchr2(b'\n', b'\r', bytes) else {
            let mark = self.offset == 0 && text.starts_with(BYTE_ORDER_MARK);
            let column = self.column + text.chars().count() as u64 - u64::from(mark);
            return Self { offset, line: self.line, column, after_carriage_return };
        };
        let feeds = memchr::memchr_iter(b'\n', bytes).count();
        let lone_returns =
            memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
        let counted_before = self.after_carriage_return && bytes[0] == b'\n';
        Self {
            offset,
            line: self.line + (feeds + lone_returns.count()) as u64 - u64::from(counted_before),
            column: 1 + text[last_break + 1..].chars().count() as u64,
            after_carriage_return,
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// The line around `offset`, clipped on both sides, and a caret under `offset`.
pub(crate) fn excerpt(text: &str, offset: usize) -> String {
    let mut before = up_to_line_end(text[..offset].chars().rev(), 60);
    before.reverse();
    let after = up_to_line_end(text[offset..].chars(), 40);
    let indent: usize = before.iter().map(|&character| terminal_width(character)).sum();
    let line: String = before.into_iter().chain(after).collect();
    format!("{line}\n{:indent$}^", "")
}

fn up_to_line_end(characters: impl Iterator<Item = char>, most: usize) -> Vec<char> {
    let mut shown: Vec<char> = characters
        .take_while(|character| !matches!(character, '\n' | '\r'))
        .take(most + 1)
        .filter(|&character| character != BYTE_ORDER_MARK)
        .map(|character| match character {
            '\t' => ' ',
            // Raw control characters would drive the user's terminal.
            _ if character.is_control() => char::REPLACEMENT_CHARACTER,
            _ => character,
        })
        .collect();
    if let Some(last) = shown.get_mut(most) {
        *last = '…';
    }
    shown
}

/// Close enough to put a caret under East Asian text, without a table of widths.
fn terminal_width(character: char) -> usize {
    match u32::from(character) {
        0x300..=0x36F | 0x200B..=0x200F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF01..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_split_of_a_text_ends_at_the_same_position() {
        let text = "\u{FEFF}a\r\nb\rc\n\r\néé";
        let whole = Position::START.after(text);
        assert_eq!((whole.line(), whole.column()), (5, 3));
        for (at, _) in text.char_indices() {
            assert_eq!(Position::START.after(&text[..at]).after(&text[at..]), whole);
        }
    }

    #[test]
    fn a_long_line_is_clipped_around_the_caret() {
        let text = format!("{}!{}", "a".repeat(500), "b".repeat(500));
        let expected = format!("…{}!{}…\n{}^", "a".repeat(60), "b".repeat(39), " ".repeat(61));
        assert_eq!(excerpt(&text, 500), expected);
    }
}
