//! Decides whether an element on the auto-close list is empty.
//!
//! HTML's void names are ordinary elsewhere: RSS has `<link>url</link>`. Closing those blindly
//! would misread well-formed input, so an element keeps its content if it has an end tag.

use super::Scanner;
use crate::base::chars::is_space;

/// How far to look for the end tag. It bounds the memory of a stream.
pub(crate) const WINDOW: usize = 1 << 20;
/// Giving up after this many unclosed namesakes keeps a page full of `<br>` linear.
const MOST_NESTED: usize = 8;

/// Whether an end tag in `rest`, the text behind a start tag, balances it. `None` if `rest` ends
/// too early to tell.
pub(crate) fn has_own_end_tag(name: &str, rest: &str) -> Option<bool> {
    let bytes = &rest.as_bytes()[..rest.len().min(WINDOW)];
    let mut open = 1;
    for at in memchr::memchr_iter(b'<', bytes) {
        let closes = bytes.get(at + 1) == Some(&b'/');
        let behind_name = bytes[at + 1 + usize::from(closes)..].strip_prefix(name.as_bytes());
        if !behind_name.and_then(<[u8]>::first).is_some_and(|&b| is_space(b) || b == b'>') {
            continue;
        }
        if closes {
            open -= 1;
        } else {
            let mut tag = Scanner::new(&rest[at..], 0);
            if tag.skip_tag().is_err() {
                break;
            }
            open += usize::from(!tag.text[..tag.at].ends_with("/>"));
        }
        if open == 0 || open > MOST_NESTED {
            return Some(open == 0);
        }
    }
    (rest.len() >= WINDOW).then_some(false)
}
