//! Finds where whole elements end, several times faster than the scanner, by checking nothing.
//!
//! In well-formed XML every `<` outside a comment, CDATA section or instruction starts a tag, so
//! counting tags is exact. In ill-formed XML the count may be wrong, but what is skimmed is parsed
//! afterwards, and that reports the fault.

use memchr::memmem;

use crate::base::simd;
use crate::syntax::scan::{CDATA_END, CDATA_START};

/// Skims, and gives up on input where that keeps failing, so that the time stays linear.
#[derive(Default)]
pub(super) struct Skimmer {
    /// How much text was skimmed in vain, because an element did not end in it.
    wasted: u64,
    /// The next element is known not to end in the text at hand.
    is_stuck: bool,
}

/// Whole elements, with what stands before each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Skimmed {
    pub length: usize,
    /// At any depth.
    pub elements: u64,
}

impl Skimmer {
    /// Whether to try at this offset of the input.
    pub fn is_worthwhile(&self, offset: u64) -> bool {
        !self.is_stuck && self.wasted <= (1 << 20) + 4 * offset
    }

    /// To be called after a start tag: what is inside an element may be smaller than it.
    pub fn entered_element(&mut self) {
        self.is_stuck = false;
    }

    /// The elements at the start of `text`, up to the first that ends at `enough` or later.
    pub fn skim(&mut self, text: &[u8], enough: usize) -> Skimmed {
        let mut skimmed = Skimmed::default();
        if skim_into(&mut skimmed, text, enough).is_none() {
            self.wasted += (text.len() - skimmed.length) as u64;
            self.is_stuck = true;
        }
        skimmed
    }
}

/// `None` if the text ends first, or has markup that only the scanner can judge.
fn skim_into(skimmed: &mut Skimmed, text: &[u8], enough: usize) -> Option<()> {
    let (mut at, mut depth, mut elements) = (0, 0_usize, 0);
    while skimmed.length < enough {
        at = simd::find(text, at, *b"<", 0);
        match *text.get(at + 1)? {
            b'/' if depth == 0 => break,
            b'/' if depth > 1 => {
                depth -= 1;
                at += "</a>".len();
                at = at.min(text.len());
                continue;
            }
            b'/' => {
                depth = 0;
                at = after_tag(text, at)?;
            }
            b'!' | b'?' => {
                at = after_literal_markup(text, at)?;
                continue;
            }
            _ => {
                elements += 1;
                at = after_tag(text, at)?;
                depth += usize::from(text[at - 2] != b'/');
            }
        }
        if depth == 0 {
            *skimmed = Skimmed { length: at, elements };
        }
    }
    Some(())
}

#[inline(always)]
fn after_tag(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = simd::find(text, at, *b">\"'", 0);
        let stop = *text.get(at)?;
        if stop == b'>' {
            return Some(at + 1);
        }
        at = simd::find(text, at + 1, [stop], 0);
        text.get(at)?;
        at += 1;
    }
}

#[cold]
fn after_literal_markup(text: &[u8], at: usize) -> Option<usize> {
    let kinds = [("<!--", "-->"), (CDATA_START, CDATA_END), ("<?", "?>")];
    let (start, end) = kinds.into_iter().find(|kind| text[at..].starts_with(kind.0.as_bytes()))?;
    let inside = at + start.len();
    Some(inside + memmem::find(&text[inside..], end.as_bytes())? + end.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_tags_count() {
        let whole = "x<a k='/>' l=\"'>\"><!--</a><a>--><![CDATA[</a>]]><?p </a>?><b/>/></a><c/>";
        for rest in ["", "</r>", "<d>", "<!-- <e/>", "<d k='/>", "<!DOCTYPE x><e/>"] {
            let skimmed = Skimmer::default().skim(format!("{whole}{rest}").as_bytes(), usize::MAX);
            assert_eq!(skimmed, Skimmed { length: whole.len(), elements: 3 }, "{rest}");
        }
    }
}
