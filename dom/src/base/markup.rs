//! Markup that is being put together from pieces of the source and new text.

use std::ops::Range;

/// Text that remembers which of its characters had unusual bytes in the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Markup {
    pub text: String,
    /// In order of offset, and empty unless a legacy encoding has two ways to write a character.
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub offset: usize,
    /// Which of the document's irregular characters stands there.
    pub irregular: usize,
}

impl Markup {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), marks: Vec::new() }
    }

    pub fn push(&mut self, other: &Self) {
        self.push_part(other, 0..other.text.len());
    }

    pub fn push_part(&mut self, other: &Self, range: Range<usize>) {
        let first = other.marks.partition_point(|mark| mark.offset < range.start);
        let inside = other.marks[first..].iter().take_while(|mark| mark.offset < range.end);
        let shift =
            |mark: &Mark| Mark { offset: mark.offset - range.start + self.text.len(), ..*mark };
        self.marks.extend(inside.map(shift));
        self.text += &other.text[range];
    }

    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = Self::default();
        part.push_part(self, range);
        part
    }

    pub fn replace(&mut self, range: Range<usize>, with: &str) {
        self.marks.retain(|mark| !range.contains(&mark.offset));
        for mark in self.marks.iter_mut().filter(|mark| mark.offset >= range.end) {
            mark.offset = mark.offset - range.len() + with.len();
        }
        self.text.replace_range(range, with);
    }

    /// Appends character data so that both sides still read as they did apart.
    pub fn join_text(&mut self, other: &Self) {
        protect_seam(&mut self.text, &other.text);
        self.push(other);
    }
}

/// Respells the end of `before` if it would form `]]>` or one CR LF with the start of `after`.
pub(crate) fn protect_seam(before: &mut String, after: &str) {
    let respelled = match (before.as_bytes(), after.as_bytes()) {
        ([.., b']', b']'], [b'>', ..]) | ([.., b']'], [b']', b'>', ..] | [b']']) => "&#93;",
        ([.., b'\r'], [b'\n', ..]) => "\n",
        _ => return,
    };
    before.pop();
    *before += respelled;
}
