//! Line breaks in generated markup, and changes to what is written already.

use std::ops::Range;

/// How lines begin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Indent {
    pub prefix: String,
    pub unit: String,
}

impl Indent {
    /// Appends what a line at `depth` starts with.
    #[inline]
    pub fn push(&self, out: &mut String, depth: usize) {
        *out += &self.prefix;
        (0..depth).for_each(|_| *out += &self.unit);
    }
}

/// Replacements that are collected and made in one pass, so that many stay linear.
#[derive(Default)]
pub(super) struct Splices(pub Vec<(Range<usize>, String)>);

impl Splices {
    pub fn apply(&mut self, text: &mut String) {
        if self.0.is_empty() {
            return;
        }
        self.0.sort_by_key(|splice| (splice.0.start, splice.0.end));
        let added: usize = self.0.iter().map(|splice| splice.1.len()).sum();
        let (mut result, mut done) = (crate::base::memory::large_string(text.len() + added), 0);
        for (range, replacement) in self.0.drain(..) {
            result.extend([&text[done..range.start], &replacement]);
            done = range.end;
        }
        *text = result + &text[done..];
    }
}
