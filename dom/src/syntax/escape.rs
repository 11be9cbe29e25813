//! The one escaper.

use std::borrow::Cow;

use crate::base::chars::is_char;
use crate::base::{Error, ErrorKind, Result, simd};
use crate::syntax::scan::{CDATA_END, CDATA_START};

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

/// Appends ` name="value"`.
pub(crate) fn push_attribute(out: &mut String, name: &str, value: &str, quote: char) -> Result<()> {
    out.push(' ');
    *out += name;
    out.push('=');
    out.push(quote);
    let escaped = push_attribute_value(out, value, quote);
    out.push(quote);
    escaped
}

/// For text that came out of a document, and so has only legal characters.
pub(crate) fn push_checked_text(out: &mut String, text: &str) {
    let _ = push_text(out, text);
}

#[inline]
fn push_escaped<const PLACE: u8>(out: &mut String, text: &str) -> Result<()> {
    let is_plain = match text.len() {
        // Most values are shorter than a vector.
        0..16 => {
            text.bytes().fold(0, |seen, byte| seen | ATTENTION[usize::from(byte)]) & PLACE == 0
        }
        _ => next_attention(text, 0, PLACE) == text.len(),
    };
    if is_plain {
        *out += text;
        return Ok(());
    }
    push_with_references(out, text, PLACE)
}

#[inline]
fn next_attention(text: &str, from: usize, place: u8) -> usize {
    match place {
        IN_TEXT => simd::find(text.as_bytes(), from, [b'<', b'>', b'&', 0xEF], b' '),
        _ => simd::find(text.as_bytes(), from, [b'<', b'>', b'&', b'"', b'\'', 0xEF], b' '),
    }
}

#[inline(never)]
fn push_with_references(out: &mut String, text: &str, place: u8) -> Result<()> {
    let mut done = 0;
    loop {
        let at = next_attention(text, done, place);
        *out += &text[done..at];
        let Some(character) = text[at..].chars().next() else { return Ok(()) };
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
            _ => return Err(illegal(character)),
        };
    }
}

fn illegal(character: char) -> Error {
    let code = u32::from(character);
    Error::new(ErrorKind::Output, format!("the character U+{code:04X} cannot be written in XML"))
}

pub(crate) fn check_characters(text: &str) -> Result<()> {
    text.chars().find(|&character| !is_char(character)).map(illegal).map_or(Ok(()), Err)
}

/// Appends `text` as CDATA. `]]>` is split over two sections, and a carriage return, which would
/// read back as a line feed, is a reference between two.
pub(crate) fn push_cdata(out: &mut String, text: &str) -> Result<()> {
    check_characters(text)?;
    *out += CDATA_START;
    *out += &text.replace(CDATA_END, "]]]]><![CDATA[>").replace('\r', "]]>&#13;<![CDATA[");
    *out += CDATA_END;
    Ok(())
}

/// `<!--text-->`. A final hyphen gets a space behind it.
pub(crate) fn comment_markup(text: &str) -> Result<String> {
    check_characters(text)?;
    if text.contains("--") {
        return Err(Error::new(ErrorKind::Output, "a comment cannot hold `--`"));
    }
    Ok(format!("<!--{text}{}-->", if text.ends_with('-') { " " } else { "" }))
}

/// `<?target data?>`.
pub(crate) fn instruction_markup(target: &str, data: &str) -> Result<String> {
    check_characters(data)?;
    let problem = if !crate::base::chars::is_ncname(target) || target.eq_ignore_ascii_case("xml") {
        format!("{} cannot name a processing instruction", crate::base::error::quoted(target))
    } else if data.contains("?>") {
        "a processing instruction cannot hold `?>`".into()
    } else {
        return Ok(format!("<?{target}{}{data}?>", if data.is_empty() { "" } else { " " }));
    };
    Err(Error::new(ErrorKind::Output, problem))
}
