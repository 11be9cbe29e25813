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
    let mut marks = Marks::new(text, 0);
    let (mut depth, mut elements) = (0_isize, 0);
    // The last tag, if it is a start tag that may yet turn out to close itself.
    let mut start_tag = None;
    while skimmed.length < enough {
        let at = marks.next()?;
        let end = if text[at] == b'>' {
            // This `/>` may also stand in text or in a value, so the tag is read to its end.
            let Some(start) = start_tag.take() else { continue };
            let end = after_tag(text, start)?;
            depth -= isize::from(text[end - 2] == b'/');
            end
        } else if let b'!' | b'?' = *text.get(at + 1)? {
            start_tag = None;
            marks.skip_to(after_literal_markup(text, at)?);
            continue;
        } else {
            // Start and end tags take one path, because no processor can guess which is next.
            let is_start = text[at + 1] != b'/';
            start_tag = is_start.then_some(at);
            elements += u64::from(is_start);
            depth += 2 * isize::from(is_start) - 1;
            match depth {
                1.. => continue,
                0 => after_tag(text, at)?,
                _ => break,
            }
        };
        marks.skip_to(end);
        if depth == 0 {
            *skimmed = Skimmed { length: end, elements };
        }
    }
    Some(())
}

const BLOCK: usize = 64;

/// The offsets of each `<`, and of the `>` in each `/>`. They are found a block at a time, so that
/// finding one does not wait for the one before.
struct Marks<'t> {
    text: &'t [u8],
    block_start: usize,
    /// A bit for each mark of the block that is still to come.
    bits: u64,
}

impl<'t> Marks<'t> {
    #[inline(always)]
    fn new(text: &'t [u8], block_start: usize) -> Self {
        let bits = match text[block_start..].first_chunk() {
            Some(block) => marks_in(block),
            None => marks_in_last(&text[block_start..]),
        };
        let is_across = block_start > 0 && text[block_start - 1..].starts_with(b"/>");
        Self { text, block_start, bits: bits | u64::from(is_across) }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            let next_start = Some(self.block_start + BLOCK).filter(|&it| it < self.text.len())?;
            *self = Self::new(self.text, next_start);
        }
        let at = self.block_start + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(at)
    }

    /// Drops the marks before `at`.
    #[inline(always)]
    fn skip_to(&mut self, at: usize) {
        match at.saturating_sub(self.block_start) {
            distance @ ..BLOCK => self.bits &= u64::MAX << distance,
            _ => *self = Self::new(self.text, at),
        }
    }
}

#[inline(always)]
fn marks_in(block: &[u8; BLOCK]) -> u64 {
    let tag_ends = simd::bits_of(block, b'/') << 1 & simd::bits_of(block, b'>');
    simd::bits_of(block, b'<') | tag_ends
}

#[cold]
fn marks_in_last(bytes: &[u8]) -> u64 {
    let mut block = [0; BLOCK];
    block[..bytes.len()].copy_from_slice(bytes);
    marks_in(&block)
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
        let whole =
            "x<a k='/>' l=\"'>\"><!--</a><a>--><![CDATA[</a>]]><?p </a>?><b/>/></a><c/><d>/></d>";
        for rest in ["", "</r>", "<d>", "<!-- <e/>", "<d k='/>", "<!DOCTYPE x><e/>"] {
            // Each piece of markup comes to lie across the edge of a block.
            for indent in 0..2 * BLOCK {
                let text = format!("{:indent$}{whole}{rest}", "");
                let skimmed = Skimmer::default().skim(text.as_bytes(), usize::MAX);
                let expected = Skimmed { length: indent + whole.len(), elements: 4 };
                assert_eq!(skimmed, expected, "{text}");
            }
        }
    }
}
