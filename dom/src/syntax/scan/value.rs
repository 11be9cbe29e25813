//! The value of text and attributes, from source that has been scanned and so cannot fail.

use std::borrow::Cow;

use super::reference::Meaning;
use super::{CDATA_END, CDATA_START, Entities, Reference, Scanner};
use crate::base::chars::is_space;
use crate::base::declarations::EntityValue;

impl Entities<'_> {
    /// The value of a run of text, CDATA and references.
    pub fn text_value(self, source: &str) -> Cow<'_, str> {
        self.value::<false>(source)
    }

    /// Whether the value of a run of text is more than nothing.
    #[inline(never)]
    pub fn has_characters(self, source: &str) -> bool {
        let starts_empty =
            source.strip_prefix(CDATA_START).is_some_and(|rest| rest.starts_with(CDATA_END));
        let may_be_empty = self.dtd.is_some() || self.options.has_custom_entities();
        match starts_empty || (may_be_empty && source.starts_with('&')) {
            true => !self.text_value(source).is_empty(),
            false => !source.is_empty(),
        }
    }

    /// The value of an attribute, with literal white space turned into spaces.
    pub fn attribute_value(self, source: &str) -> Cow<'_, str> {
        self.value::<true>(source)
    }

    fn value<const ATTRIBUTE: bool>(self, source: &str) -> Cow<'_, str> {
        let advance = |scanner: &mut Scanner<'_>| match ATTRIBUTE {
            true => scanner.skip_to([b'&'], b' '),
            false => scanner.skip_to(*b"&<\r", 0),
        };
        let mut scanner = Scanner::new(source, 0);
        match advance(&mut scanner) {
            0 if scanner.is_done() => return Cow::Borrowed(source),
            b'<' if scanner.at == 0 => match scanner.cdata() {
                Ok(content) if scanner.is_done() => return normalize_line_ends(content),
                _ => {}
            },
            _ => {}
        }
        let mut value = String::with_capacity(source.len());
        let mut scanner = Scanner::new(source, 0);
        // Where to go on after each entity that is being expanded. Line ends in replacement text
        // were normalised when it was declared, so a carriage return there is meant.
        let mut suspended = Vec::new();
        loop {
            let from = scanner.at;
            let stop = advance(&mut scanner);
            let at = scanner.at;
            value += &scanner.text[from..at];
            match stop {
                0 if scanner.is_done() => match suspended.pop() {
                    Some(outer) => scanner = outer,
                    None => return Cow::Owned(value),
                },
                b'&' => match scanner.reference() {
                    Reference::Character(character) | Reference::SurrogatePair(character) => {
                        value.push(character)
                    }
                    Reference::Control(control) if self.options.is_xml_1_1 => value.push(control),
                    Reference::Entity(name) => match self.meaning(name) {
                        Meaning::Text(text) => value += text,
                        Meaning::Declared(EntityValue::Internal(text)) => {
                            suspended.push(scanner);
                            scanner = Scanner::new(text, 0);
                        }
                        _ => value += &scanner.text[at..scanner.at],
                    },
                    _ => value += &scanner.text[at..scanner.at],
                },
                b'<' => match scanner.cdata().unwrap_or_default() {
                    content if suspended.is_empty() => value += &normalize_line_ends(content),
                    content => value += content,
                },
                // A control character that lenient mode has read.
                _ if !is_space(stop) => {
                    value.push(char::from(stop));
                    scanner.at += 1;
                }
                _ => {
                    let in_source = suspended.is_empty();
                    scanner.at += if in_source && scanner.sees("\r\n") { 2 } else { 1 };
                    value.push(match (ATTRIBUTE, in_source) {
                        (true, _) => ' ',
                        (false, true) => '\n',
                        (false, false) => '\r',
                    });
                }
            }
        }
    }
}

#[inline]
pub(crate) fn normalize_line_ends(text: &str) -> Cow<'_, str> {
    match memchr::memchr(b'\r', text.as_bytes()) {
        None => Cow::Borrowed(text),
        Some(_) => Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")),
    }
}

/// The further normalisation of an attribute that the DTD gives a type other than CDATA.
pub(crate) fn collapse_spaces(value: Cow<'_, str>) -> Cow<'_, str> {
    if !(value.starts_with(' ') || value.ends_with(' ') || value.contains("  ")) {
        return value;
    }
    Cow::Owned(value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" "))
}
