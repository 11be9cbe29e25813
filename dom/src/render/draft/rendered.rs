//! The text of a row of drafts, and what a later draft can still change in it.
//!
//! An element that spans several drafts may turn out to hold text, which voids the line breaks in
//! it, or to need more namespace declarations. Both become *splices*, made in one pass at the end.

use std::ops::Range;

use super::Placement;
use crate::base::markup::protect_seam;
use crate::base::memory::{advise_huge_pages, large_string};
use crate::base::name::declaration_name;
use crate::render::spell::push_attribute;

#[derive(Default)]
pub(crate) struct Rendered {
    pub text: String,
    /// The line breaks that were added, each with its indentation.
    breaks: Vec<Range<usize>>,
    /// Where the content of each unfinished element starts, from the outside in.
    unfinished: Vec<usize>,
    /// How many elements were finished that started before this text.
    finished_outer: usize,
    pub(super) starts_with_markup: bool,
    pub splices: Vec<Splice>,
    /// Present if a `Document` is being built.
    pub placements: Option<Vec<Placement>>,
    /// If so, the declarations that were spliced into the root's start tag.
    pub late_declarations: Vec<LateDeclaration>,
}

pub(crate) struct Splice {
    pub range: Range<usize>,
    pub replacement: String,
}

pub(crate) struct LateDeclaration {
    pub name: String,
    /// In the final text. No other splice comes before the root's start tag.
    pub value: Range<usize>,
}

impl Rendered {
    /// An empty text that is to be appended to this one.
    pub fn continuation(&self) -> Self {
        Self { placements: self.placements.as_ref().map(|_| Vec::new()), ..Self::default() }
    }

    /// Makes sure that `bytes` more will fit.
    pub fn make_room(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    /// Takes room for about `bytes` more at once, if there is that much. It is only a guess.
    pub fn expect(&mut self, bytes: usize) {
        if self.text.try_reserve(bytes).is_ok() {
            advise_huge_pages(self.text.as_ptr(), self.text.capacity());
        }
    }

    pub(super) fn note_break(&mut self, start: usize) {
        self.breaks.push(start..self.text.len());
    }

    pub(super) fn note_unfinished(&mut self) {
        self.unfinished.push(self.text.len());
    }

    pub(super) fn note_finished(&mut self) {
        if self.unfinished.pop().is_none() {
            self.finished_outer += 1;
        }
    }

    /// Appends a text that was rendered apart.
    pub fn append(&mut self, other: Self) {
        if other.starts_with_markup {
            self.starts_with_markup |= self.text.is_empty();
            protect_seam(&mut self.text, &other.text);
        }
        let offset = self.text.len();
        let moved = |range: Range<usize>| range.start + offset..range.end + offset;
        self.text += &other.text;
        self.breaks.extend(other.breaks.into_iter().map(moved));
        (0..other.finished_outer).for_each(|_| self.note_finished());
        self.unfinished.extend(other.unfinished.iter().map(|start| start + offset));
        for splice in other.splices {
            self.splices.push(Splice { range: moved(splice.range), ..splice });
        }
        if let (Some(own), Some(placements)) = (&mut self.placements, other.placements) {
            let moved =
                |placement: Placement| Placement { base: placement.base + offset, ..placement };
            own.extend(placements.into_iter().map(moved));
        }
    }

    /// Takes back the line breaks in the innermost unfinished element.
    pub fn take_back_breaks(&mut self) {
        let Some(&content_start) = self.unfinished.last() else { return };
        let first = self.breaks.partition_point(|range| range.start < content_start);
        let removal = |range| Splice { range, replacement: String::new() };
        self.splices.extend(self.breaks.drain(first..).map(removal));
    }

    /// Adds declarations to the start tag of the innermost unfinished element.
    pub fn declare<'b>(&mut self, bindings: impl Iterator<Item = (&'b str, &'b str)>) {
        let Some(&content_start) = self.unfinished.last() else { return };
        let at = content_start - ">".len();
        let mut replacement = String::new();
        for (prefix, uri) in bindings {
            let name = declaration_name(prefix);
            // The URI was checked when it was bound.
            let value = push_attribute(&mut replacement, &name, uri, '"').unwrap_or_default();
            if self.placements.is_some() {
                let value = at + value.start..at + value.end;
                self.late_declarations.push(LateDeclaration { name, value });
            }
        }
        self.splices.push(Splice { range: at..at, replacement });
    }

    /// Forgets all that came after the first `length` bytes, when `depth` elements were open.
    pub fn truncate(&mut self, length: usize, depth: usize) {
        self.text.truncate(length);
        self.breaks.truncate(self.breaks.partition_point(|range| range.start < length));
        self.splices.retain(|splice| splice.range.start < length);
        self.unfinished.truncate(depth);
    }

    /// Makes the splices, and returns them in order. No offset into the text is valid after this.
    pub fn apply_splices(&mut self) -> Vec<Splice> {
        self.breaks.clear();
        let mut splices = std::mem::take(&mut self.splices);
        if splices.is_empty() {
            return splices;
        }
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let added: usize = splices.iter().map(|splice| splice.replacement.len()).sum();
        let mut result = large_string(self.text.len() + added);
        let mut done = 0;
        for Splice { range, replacement } in &splices {
            result.extend([&self.text[done..range.start], replacement]);
            done = range.end;
        }
        self.text = result + &self.text[done..];
        splices
    }
}
