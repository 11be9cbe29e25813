//! Cells that hold several values.

use std::ops::Range;

use arborxml_dom::__private::append;

/// Stands between the values in a cell that holds several.
pub(crate) const SEPARATOR: char = '|';

/// Appends one of several values, so that the cell can be split again.
#[inline]
pub(crate) fn push_escaped(cell: &mut String, value: &str) {
    // Values are short, so looking at all bytes is quicker than stopping at the first hit.
    let is_plain =
        value.bytes().fold(true, |is_plain, byte| is_plain & !matches!(byte, b'|' | b'\\'));
    if is_plain {
        return append(cell, "", value, "");
    }
    for character in value.chars() {
        if matches!(character, SEPARATOR | '\\') {
            cell.push('\\');
        }
        cell.push(character);
    }
}

/// The values of one column in one record. A place may be vacant, so that columns line up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    text: String,
    places: Vec<Option<Range<usize>>>,
}

impl Places {
    pub fn clear(&mut self) {
        self.text.clear();
        self.places.clear();
    }

    pub fn push(&mut self, value: Option<&str>) {
        let start = self.text.len();
        self.text.push_str(value.unwrap_or(""));
        self.places.push(value.map(|_| start..self.text.len()));
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        self.places.iter().map(|place| place.clone().map(|range| &self.text[range]))
    }

    pub fn join_into(&self, cell: &mut String) {
        if self.places.len() == 1 {
            return cell.push_str(&self.text);
        }
        for (index, value) in self.iter().enumerate() {
            cell.extend((index > 0).then_some(SEPARATOR));
            push_escaped(cell, value.unwrap_or(""));
        }
    }
}
