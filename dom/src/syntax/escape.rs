//! The one escaper.

use std::borrow::Cow;

use crate::base::chars::is_char;
use crate::base::{Error, ErrorKind, Result, simd};

/// Escapes text so that it reads back the same in content or in a quoted attribute value.
///
/// # Errors
///
/// If the text holds a character that XML cannot express, such as U+0000.
///
/// ```
/// assert_eq!(arborxml_dom::escape("R&D <\"new\">")?, "R&amp;D &lt;&quot;new&quot;&gt;");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub fn escape(text: &str) -> Result<Cow<'_, str>> {
    let mut escaped = String::with_capacity(text.len());
    push_escaped::<ANYWHERE>(&mut escaped, text)?;
    Ok(if escaped.len() == text.len() { Cow::Borrowed(text) } else { Cow::Owned(escaped) })
}

const IN_TEXT: u8 = 1;
const IN_DOUBLE_QUOTES: u8 = 2;
const IN_SINGLE_QUOTES: u8 = 4;
const ANYWHERE: u8 = 7;

/// With the control characters, the bytes that may need a closer look in text and in values.
const TEXT_NEEDLES: [u8; 4] = [b'<', b'>', b'&', 0xEF];
const VALUE_NEEDLES: [u8; 6] = [b'<', b'>', b'&', b'"', b'\'', 0xEF];

/// Where each byte needs a closer look.
const ATTENTION: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = match byte as u8 {
            b'\t' | b'\n' => IN_DOUBLE_QUOTES | IN_SINGLE_QUOTES,
            // 0xEF starts U+FFFE and U+FFFF.
            0..0x20 | b'<' | b'>' | b'&' | 0xEF => ANYWHERE,
            b'"' => IN_DOUBLE_QUOTES,
            b'\'' => IN_SINGLE_QUOTES,
            _ => 0,
        };
        byte += 1;
    }
    table
};

#[inline]
pub(crate) fn push_text(out: &mut String, text: &str) -> Result<()> {
    push_escaped::<IN_TEXT>(out, text)
}

#[inline]
pub(crate) fn push_attribute_value(out: &mut String, value: &str, quote: char) -> Result<()> {
    match quote {
        '\'' => push_escaped::<IN_SINGLE_QUOTES>(out, value),
        _ => push_escaped::<IN_DOUBLE_QUOTES>(out, value),
    }
}

/// For text that came out of a document. A control character that its mode or XML 1.1 let it have
/// becomes a reference.
pub(crate) fn push_checked_text(out: &mut String, text: &str) {
    let _ = push_text(out, text);
}

#[inline]
fn push_escaped<const PLACE: u8>(out: &mut String, text: &str) -> Result<()> {
    if is_plain::<PLACE>(text) {
        *out += text;
        return Ok(());
    }
    push_with_references(out, text, PLACE)
}

/// Whether text may have to be escaped in content. It is an error if it cannot be.
#[inline]
pub(crate) fn text_needs_escaping(text: &str) -> Result<bool> {
    needs_escaping::<IN_TEXT>(text)
}

/// Whether a value may have to be escaped in double quotes. It is an error if it cannot be.
#[inline]
pub(crate) fn value_needs_escaping(value: &str) -> Result<bool> {
    needs_escaping::<IN_DOUBLE_QUOTES>(value)
}

#[inline]
fn needs_escaping<const PLACE: u8>(text: &str) -> Result<bool> {
    if is_plain::<PLACE>(text) { Ok(false) } else { check_characters(text).map(|()| true) }
}

/// Whether no byte needs a closer look.
#[inline(always)]
fn is_plain<const PLACE: u8>(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_plain_window = |window: &[u8; 16]| match PLACE {
        IN_TEXT => simd::find_in(window, TEXT_NEEDLES, b' ') == window.len(),
        _ => simd::find_in(window, VALUE_NEEDLES, b' ') == window.len(),
    };
    // Windows may overlap, so a text of any length fills whole ones.
    if let Some(last) = bytes.last_chunk() {
        return bytes.as_chunks().0.iter().all(is_plain_window) && is_plain_window(last);
    }
    let halves = if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [first, last].map(u64::from_le_bytes)
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        [u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last)); 2]
    } else {
        return bytes.iter().all(|&byte| ATTENTION[usize::from(byte)] & PLACE == 0);
    };
    is_plain_window(&(u128::from(halves[0]) << 64 | u128::from(halves[1])).to_le_bytes())
}

#[inline]
fn next_attention(text: &str, from: usize, place: u8) -> usize {
    match place {
        IN_TEXT => simd::find(text.as_bytes(), from, TEXT_NEEDLES, b' '),
        _ => simd::find(text.as_bytes(), from, VALUE_NEEDLES, b' '),
    }
}

/// An illegal character is an error, but all of the text is appended even then.
#[inline(never)]
fn push_with_references(out: &mut String, text: &str, place: u8) -> Result<()> {
    let mut done = 0;
    let mut result = Ok(());
    loop {
        let at = next_attention(text, done, place);
        *out += &text[done..at];
        let Some(character) = text[at..].chars().next() else { return result };
        done = at + character.len_utf8();
        *out += match character {
            _ if ATTENTION[usize::from(text.as_bytes()[at])] & place == 0 => &text[at..done],
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\'' => "&apos;",
            '\t' => "&#9;",
            '\n' => "&#10;",
            '\r' => "&#13;",
            _ if is_char(character) => &text[at..done],
            _ => {
                result = result.and_then(|()| Err(illegal(character)));
                *out += &format!("&#x{:X};", u32::from(character));
                continue;
            }
        };
    }
}

fn illegal(character: char) -> Error {
    let code = u32::from(character);
    Error::new(ErrorKind::Output, format!("the character U+{code:04X} cannot be written in XML"))
}

pub(crate) fn check_characters(text: &str) -> Result<()> {
    let mut from = 0;
    loop {
        // Only control characters, U+FFFE and U+FFFF can be illegal in a `str`.
        let at = simd::find(text.as_bytes(), from, [0xEF], b' ');
        match text[at..].chars().next() {
            None => return Ok(()),
            Some(character) if is_char(character) => from = at + character.len_utf8(),
            Some(character) => return Err(illegal(character)),
        }
    }
}
