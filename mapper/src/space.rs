//! XML's white space in values.

use std::borrow::Cow;

/// XML's white space, which is narrower than Unicode's. A form feed cannot occur in a document.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    text.trim_ascii()
}

/// `text` without the white space around it, still borrowed if it was.
pub fn trimmed(text: Cow<'_, str>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(trim(text)),
        Cow::Owned(text) => Cow::Owned(trim(&text).to_owned()),
    }
}

#[inline]
pub(crate) fn is_blank(text: &str) -> bool {
    text.trim_ascii_start().is_empty()
}

pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_ascii_whitespace()
}
