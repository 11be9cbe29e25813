//! The walk that writes a stretch of a tree in a new layout.

use std::ops::Range;

use super::Lines;
use crate::base::chars::{SPACE, is_space};
use crate::base::markup::Markup;
use crate::base::simd;
use crate::render::Copier;
use crate::syntax::scan::WrittenTag;
use crate::tree::{Document, Gap, Index, Item, ItemKind};

pub(super) struct Formatter<'d> {
    doc: &'d Document,
    lines: &'d Lines,
    copier: Copier<'d>,
    /// The start of the deepest line so far. That of every other line is a prefix of it.
    line_start: String,
}

impl<'d> Formatter<'d> {
    pub fn new(doc: &'d Document, lines: &'d Lines, out: Markup) -> Self {
        let line_start = format!("{}{}", lines.newline, lines.indent);
        Self { doc, lines, copier: Copier::new(doc, out), line_start }
    }

    pub fn finish(self) -> Markup {
        self.copier.finish()
    }

    #[inline]
    pub fn line(&mut self, depth: usize) {
        let Lines { newline, indent, unit } = self.lines;
        let length = newline.len() + indent.len() + depth * unit.len();
        while self.line_start.len() < length {
            self.line_start += unit;
        }
        if length > 0 {
            *self.copier.text() += &self.line_start[..length];
        }
    }

    /// Writes a node whole, or only its start tag if its content is to be laid out, and tells which.
    #[inline]
    pub fn enter(&mut self, index: Index, depth: usize, may_open: bool) -> bool {
        let opens = may_open && self.doc.has_only_layout(index);
        self.enter_known(index, depth, opens);
        opens
    }

    #[inline]
    pub fn enter_known(&mut self, index: Index, depth: usize, opens: bool) {
        let item = self.doc.item(index);
        if item.kind == ItemKind::Element && self.needs_respacing(index) {
            self.respaced_tag(index, depth);
        } else if opens {
            self.copier.start_tag(index);
        } else {
            return self.copier.node(index);
        }
        if !opens {
            self.copier.content(index);
            self.copier.end_tag(index);
        }
    }

    /// Writes from a gap at `depth` to the gap `until`, or else through the end tag at depth 0.
    /// The elements around both gaps are known to have only layout.
    pub fn content(&mut self, mut gap: Gap, mut depth: usize, until: Option<Gap>) {
        while depth > 0 && Some(gap) != until {
            let Some(next) = self.doc.node_after(gap) else {
                let parent = self.doc.gap_parent(gap);
                depth -= 1;
                self.line(depth);
                self.copier.end_tag(parent);
                gap = Gap::Tail(parent);
                continue;
            };
            self.line(depth);
            let opens = until == Some(Gap::Lead(next)) || self.doc.has_only_layout(next);
            self.enter_known(next, depth, opens);
            (gap, depth) =
                if opens { (Gap::Lead(next), depth + 1) } else { (Gap::Tail(next), depth) };
        }
    }

    /// A tag on one line is indented as it is; only minifying looks closer.
    #[inline]
    fn needs_respacing(&self, index: Index) -> bool {
        let item = self.doc.item(index);
        let tag = self.doc.piece_text(self.doc.start_piece(index));
        match self.lines.newline.is_empty() {
            true => tag.bytes().any(is_space),
            false if item.attributes.start == item.attributes.end && !item.has(Item::PATCHED) => {
                false
            }
            false => simd::find(tag.as_bytes(), 0, *b"\n\r", 0) < tag.len(),
        }
    }

    /// Keeps a line break between attributes as one, two levels in; minifying leaves one space.
    fn respaced_tag(&mut self, index: Index, depth: usize) {
        let mut copier = Copier::new(self.doc, Markup::default());
        copier.start_tag(index);
        let tag = copier.finish();
        let minifies = self.lines.newline.is_empty();
        let mut done = 0;
        for Space { range, role } in spaces_in(&tag.text) {
            if !minifies && !tag.text[range.clone()].contains(['\n', '\r']) {
                continue;
            }
            self.copier.part(&tag, done..range.start);
            done = range.end;
            // A value without quotes may end in `=` or `/`, and only the space then ends it.
            let is_needed = role == Role::BeforeAttribute || self.doc.options.is_lenient();
            match role {
                _ if minifies => *self.copier.text() += if is_needed { " " } else { "" },
                Role::BeforeEnd => self.line(depth),
                Role::BeforeAttribute | Role::BesideEquals => self.line(depth + 2),
            }
        }
        self.copier.part(&tag, done..tag.text.len());
    }
}

/// A run of white space in a start tag, outside its values.
struct Space {
    range: Range<usize>,
    role: Role,
}

#[derive(PartialEq, Eq)]
enum Role {
    BeforeAttribute,
    BesideEquals,
    BeforeEnd,
}

fn spaces_in(tag: &str) -> Vec<Space> {
    let mut spaces = Vec::new();
    // Notes the white space from `start` on, and returns where it ends.
    let mut note = |start: usize, role| {
        let end = tag.len() - tag[start..].trim_start_matches(SPACE).len();
        spaces.extend((start < end).then_some(Space { range: start..end, role }));
        end
    };
    let mut attributes = WrittenTag::new(tag);
    for attribute in attributes.by_ref() {
        note(attribute.space.start, Role::BeforeAttribute);
        if attribute.end > attribute.name.end {
            let equals = note(attribute.name.end, Role::BesideEquals);
            note(equals + 1, Role::BesideEquals);
        }
    }
    note(attributes.offset(), Role::BeforeEnd);
    spaces
}
