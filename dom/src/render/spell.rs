//! The only place that spells markup: tags, attributes, CDATA, comments and instructions.
//!
//! A `push_` function appends what its `check_` twin has accepted. Names are checked by callers.

use std::ops::Range;

use crate::base::chars::is_ncname;
use crate::base::error::quoted;
use crate::base::memory::append;
use crate::base::{Error, ErrorKind, Result};
use crate::syntax::escape::{check_characters, push_attribute_value};
use crate::syntax::scan::{CDATA_END, CDATA_START};

/// Appends a start tag up to its attributes.
#[inline(always)]
pub(crate) fn push_tag_start(out: &mut String, name: &str) {
    append(out, "<", name, "");
}

/// Appends what ends a start tag. An element that is self-closing has no end tag.
#[inline(always)]
pub(crate) fn push_tag_end(out: &mut String, is_self_closing: bool) {
    if is_self_closing {
        out.push('/');
    }
    out.push('>');
}

#[inline(always)]
pub(crate) fn push_end_tag(out: &mut String, name: &str) {
    append(out, "</", name, ">");
}

/// Appends a whole element, for text that is known to need no escaping.
#[inline(always)]
pub(crate) fn push_plain_element(out: &mut String, name: &str, text: &str) {
    append(out, "<", name, ">");
    append(out, "", text, "");
    push_end_tag(out, name);
}

/// Appends a space and `name="value"`, and returns where the escaped value is.
pub(crate) fn push_attribute(
    out: &mut String,
    name: &str,
    value: &str,
    quote: char,
) -> Result<Range<usize>> {
    out.push(' ');
    push_name_and_value(out, name, value, quote)
}

/// [`push_attribute`] without the space.
pub(crate) fn push_name_and_value(
    out: &mut String,
    name: &str,
    value: &str,
    quote: char,
) -> Result<Range<usize>> {
    push_name_and_quote(out, name, quote);
    let start = out.len();
    let escaped = push_attribute_value(out, value, quote);
    let end = out.len();
    out.push(quote);
    escaped.map(|()| start..end)
}

/// [`push_attribute`] in double quotes, for a value that is known to need no escaping.
#[inline(always)]
pub(crate) fn push_plain_attribute(out: &mut String, name: &str, value: &str) -> Range<usize> {
    append(out, " ", name, "=\"");
    append(out, "", value, "\"");
    let end = out.len() - 1;
    end - value.len()..end
}

/// Appends `name="markup"`, for a value that is escaped already. If it holds `quote` it comes from
/// between the other quotes, and gets those again.
pub(crate) fn push_name_and_markup(out: &mut String, name: &str, markup: &str, quote: char) {
    let other = if quote == '"' { '\'' } else { '"' };
    let quote = if markup.contains(quote) { other } else { quote };
    push_name_and_quote(out, name, quote);
    *out += markup;
    out.push(quote);
}

#[inline]
fn push_name_and_quote(out: &mut String, name: &str, quote: char) {
    *out += name;
    out.push('=');
    out.push(quote);
}

/// `text` as CDATA, if it can be written.
pub(crate) fn push_cdata(out: &mut String, text: &str) -> Result<()> {
    check_characters(text)?;
    *out += CDATA_START;
    // `]]>` is split over two sections. A carriage return would read back as a line feed, so it
    // is a reference between two.
    *out += &text.replace(CDATA_END, "]]]]><![CDATA[>").replace('\r', "]]>&#13;<![CDATA[");
    *out += CDATA_END;
    Ok(())
}

pub(crate) fn check_comment(text: &str) -> Result<()> {
    check_characters(text)?;
    if text.contains("--") {
        return Err(Error::new(ErrorKind::Output, "a comment cannot hold `--`"));
    }
    Ok(())
}

/// Appends `<!--text-->`. A final hyphen gets a space after it.
pub(crate) fn push_comment(out: &mut String, text: &str) {
    let padding = if text.ends_with('-') { " " } else { "" };
    out.extend(["<!--", text, padding, "-->"]);
}

pub(crate) fn comment_markup(text: &str) -> Result<String> {
    check_comment(text)?;
    let mut markup = String::new();
    push_comment(&mut markup, text);
    Ok(markup)
}

pub(crate) fn check_instruction(target: &str, data: &str) -> Result<()> {
    check_characters(data)?;
    let problem = if !is_ncname(target) || target.eq_ignore_ascii_case("xml") {
        format!("{} cannot name a processing instruction", quoted(target))
    } else if data.contains("?>") {
        "a processing instruction cannot hold `?>`".into()
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Output, problem))
}

/// Appends `<?target data?>`.
pub(crate) fn push_instruction(out: &mut String, target: &str, data: &str) {
    let separator = if data.is_empty() { "" } else { " " };
    out.extend(["<?", target, separator, data, "?>"]);
}

pub(crate) fn instruction_markup(target: &str, data: &str) -> Result<String> {
    check_instruction(target, data)?;
    let mut markup = String::new();
    push_instruction(&mut markup, target, data);
    Ok(markup)
}
