//! XPath's string functions. They count characters, not bytes, and borrow where they can.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use super::value::round;

pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

fn slice(text: Cow<'_, str>, bytes: Range<usize>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[bytes]),
        Cow::Owned(mut text) => {
            text.truncate(bytes.end);
            text.drain(..bytes.start);
            Cow::Owned(text)
        }
    }
}

pub(super) fn before<'t>(text: Cow<'t, str>, marker: &str) -> Cow<'t, str> {
    let end = text.find(marker).unwrap_or(0);
    slice(text, 0..end)
}

pub(super) fn after<'t>(text: Cow<'t, str>, marker: &str) -> Cow<'t, str> {
    let end = text.len();
    let start = text.find(marker).map_or(end, |at| at + marker.len());
    slice(text, start..end)
}

/// The characters whose position `p`, counted from 1, has `round(start) <= p < round(start) +
/// round(length)`.
pub(super) fn substring(text: Cow<'_, str>, start: f64, length: Option<f64>) -> Cow<'_, str> {
    let first = round(start);
    let end = length.map_or(f64::INFINITY, |length| first + round(length));
    if first.is_nan() || end.is_nan() || first >= end {
        return Cow::Borrowed("");
    }
    // The cast saturates, which clamps a position to the text.
    let offset = |position: f64| {
        text.char_indices().nth((position - 1.0) as usize).map_or(text.len(), |(at, _)| at)
    };
    let bytes = offset(first)..offset(end);
    slice(text, bytes)
}

pub(super) fn normalize_space(text: Cow<'_, str>) -> Cow<'_, str> {
    let start = text.len() - text.trim_start_matches(is_space).len();
    let trimmed = text[start..].trim_end_matches(is_space);
    // Text holds no other control characters, so this finds tabs and line ends.
    let has_controls = trimmed.bytes().fold(false, |found, byte| found | (byte < b' '));
    if !has_controls && !trimmed.contains("  ") {
        let end = start + trimmed.len();
        return slice(text, start..end);
    }
    let mut joined = String::with_capacity(trimmed.len());
    for word in words(trimmed) {
        joined.push_str(word);
        joined.push(' ');
    }
    joined.pop();
    Cow::Owned(joined)
}

/// What `translate()` does to each character: `None` drops it.
pub(super) struct Translation {
    ascii: [Option<char>; 128],
    others: HashMap<char, Option<char>>,
}

impl Translation {
    pub(super) fn new(from: &str, to: &str) -> Self {
        let mut ascii = std::array::from_fn(|code| char::from_u32(code as u32));
        let mut others = HashMap::default();
        let mut replacements = to.chars();
        let pairs: Vec<_> = from.chars().map(|old| (old, replacements.next())).collect();
        // In reverse, because the first mention of a character counts.
        for (old, new) in pairs.into_iter().rev() {
            match ascii.get_mut(old as usize) {
                Some(entry) => *entry = new,
                None => drop(others.insert(old, new)),
            }
        }
        Self { ascii, others }
    }

    pub(super) fn apply(&self, text: &str) -> String {
        let mut translated = String::with_capacity(text.len());
        translated.extend(text.chars().filter_map(|old| {
            let entry = self.ascii.get(old as usize).or_else(|| self.others.get(&old));
            entry.copied().unwrap_or(Some(old))
        }));
        translated
    }
}

/// Whether `tag` is `language` or one of its variants, ignoring case.
pub(super) fn is_language(tag: &str, language: &str) -> bool {
    tag.split_at_checked(language.len()).is_some_and(|(head, rest)| {
        head.eq_ignore_ascii_case(language) && (rest.is_empty() || rest.starts_with('-'))
    })
}
