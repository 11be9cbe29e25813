//! The renderer of new content: it walks a draft and appends its text.

mod placement;
mod rendered;

pub(crate) use self::placement::{Placed, Placement};
pub(crate) use self::rendered::{LateDeclaration, Rendered, Splice};
use super::spell::{
    push_attribute, push_cdata, push_comment, push_end_tag, push_instruction, push_plain_attribute,
    push_plain_element, push_tag_end, push_tag_start,
};
use crate::base::markup::protect_seam;
use crate::base::{NameId, Names};
use crate::syntax::escape::push_checked_text;
use crate::tree::ItemKind;
use crate::tree::draft::{Closing, Draft, DraftAttribute, DraftElement, Leaf, LeafKind, Line};

/// How lines begin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Indent {
    pub prefix: String,
    pub unit: String,
}

/// Appends the text of a sealed draft.
pub(crate) fn render(draft: &Draft, indent: Option<&Indent>, out: &mut Rendered) {
    out.make_room(draft.size());
    match out.placements.is_some() {
        true => Renderer::<true>::new(draft, indent, out).forest(),
        false => Renderer::<false>::new(draft, indent, out).forest(),
    }
}

/// With `PLACES` it also records where each node stands in the text, for a `Document`.
struct Renderer<'r, const PLACES: bool> {
    draft: &'r Draft,
    names: &'r Names,
    indent: Option<&'r Indent>,
    out: &'r mut Rendered,
    placement: Option<Placement>,
    /// The row of the first leaf that is still to be rendered.
    next_leaf: usize,
    /// How many elements are open.
    depth: usize,
    /// The depth of the outermost open element that is inline.
    inline_depth: Option<usize>,
}

impl<'r, const PLACES: bool> Renderer<'r, PLACES> {
    fn new(draft: &'r Draft, indent: Option<&'r Indent>, out: &'r mut Rendered) -> Self {
        let placement = PLACES.then(|| Placement::new(draft, out.text.len()));
        let (names, depth) = (draft.names.table(), draft.start_depth);
        Self { draft, names, indent, out, placement, next_leaf: 0, depth, inline_depth: None }
    }

    fn forest(mut self) {
        let mut next = self.draft.first();
        while let Some(id) = next {
            let mut slot = self.draft.slot(id);
            self.enter(slot.get());
            next = slot.first_child();
            while next.is_none() {
                self.leave(slot.get());
                next = slot.next_sibling();
                match self.draft.parent_of(slot) {
                    Some(parent) if next.is_none() => slot = self.draft.slot(parent),
                    _ => break,
                }
            }
        }
        self.leaves_until(self.draft.leaves.len());
        if let (Some(placements), Some(placement)) = (&mut self.out.placements, self.placement) {
            placements.push(placement);
        }
    }

    #[inline(always)]
    fn enter(&mut self, element: &DraftElement) {
        self.leaves_until(element.leaves.start);
        self.line(element.line);
        let start = self.out.text.len();
        push_tag_start(&mut self.out.text, self.names.qualified(element.name));
        for attribute in &self.draft.attributes[element.attributes.range()] {
            self.attribute(attribute);
        }
        push_tag_end(&mut self.out.text, element.closing == Closing::EmptyTag);
        self.place(|placement, end| placement.node(ItemKind::Element, element.name, start..end));
        if element.is_inline && self.inline_depth.is_none() {
            self.inline_depth = Some(self.depth);
        }
        self.depth += 1;
        if element.closing == Closing::InLaterDraft {
            self.out.note_unfinished();
        }
    }

    #[inline(always)]
    fn attribute(&mut self, attribute: &DraftAttribute) {
        let name = self.names.qualified(attribute.name);
        let value = self.draft.value(&attribute.value);
        let written = match attribute.needs_escaping {
            // The value was checked when it was added.
            true => push_attribute(&mut self.out.text, name, value, '"').unwrap_or_default(),
            false => push_plain_attribute(&mut self.out.text, name, value),
        };
        self.place(|placement, _| placement.attribute(attribute, written));
    }

    #[inline(always)]
    fn leave(&mut self, element: &DraftElement) {
        self.leaves_until(element.leaves.end);
        self.close(element.name, element.closing);
    }

    #[inline(always)]
    fn close(&mut self, name: NameId, closing: Closing) {
        if closing == Closing::InLaterDraft {
            return;
        }
        self.depth -= 1;
        if closing == Closing::EndTagOnNextLine {
            self.line(Line::Next);
        }
        if self.inline_depth == Some(self.depth) {
            self.inline_depth = None;
        }
        if closing == Closing::EmptyTag {
            return self.place(|placement, _| placement.self_closing());
        }
        let start = self.out.text.len();
        push_end_tag(&mut self.out.text, self.names.qualified(name));
        self.place(|placement, end| placement.end_tag(start..end));
    }

    /// Renders the leaves that come before the row `end`.
    #[inline(always)]
    fn leaves_until(&mut self, end: usize) {
        if self.next_leaf < end {
            self.leaves(end);
        }
    }

    fn leaves(&mut self, end: usize) {
        let start = std::mem::replace(&mut self.next_leaf, end);
        for leaf in &self.draft.leaves[start..end] {
            self.line(leaf.line);
            if leaf.kind == LeafKind::TextElement {
                self.text_element(leaf)
            } else {
                self.other(leaf)
            }
        }
    }

    #[inline(always)]
    fn text_element(&mut self, leaf: &Leaf) {
        let name = self.names.qualified(leaf.name);
        let start = self.out.text.len();
        if leaf.needs_escaping {
            push_tag_start(&mut self.out.text, name);
            push_tag_end(&mut self.out.text, false);
            self.text(leaf);
            push_end_tag(&mut self.out.text, name);
        } else {
            push_plain_element(&mut self.out.text, name, self.draft.value(&leaf.value));
        }
        self.place(|placement, end| placement.text_element(leaf, name, start..end));
    }

    #[inline(always)]
    fn text(&mut self, leaf: &Leaf) {
        let text = self.draft.value(&leaf.value);
        if leaf.needs_escaping {
            push_checked_text(&mut self.out.text, text);
        } else {
            self.out.text += text;
        }
    }

    #[inline(never)]
    fn other(&mut self, leaf: &Leaf) {
        let value = self.draft.value(&leaf.value);
        let start = self.out.text.len();
        match leaf.kind {
            LeafKind::TextElement => self.text_element(leaf),
            LeafKind::Text | LeafKind::Prolog => {
                self.text(leaf);
                if leaf.needs_escaping {
                    self.place(|placement, _| placement.escaped_text());
                }
            }
            LeafKind::Cdata => {
                // The text was checked when it was added.
                let _ = push_cdata(&mut self.out.text, value);
                self.place(|placement, _| placement.escaped_text());
            }
            LeafKind::Comment => {
                push_comment(&mut self.out.text, value);
                let name = NameId::default();
                self.place(|placement, end| placement.node(ItemKind::Comment, name, start..end));
            }
            LeafKind::Instruction => {
                push_instruction(&mut self.out.text, self.names.qualified(leaf.name), value);
                let kind = ItemKind::Instruction;
                self.place(|placement, end| placement.node(kind, leaf.name, start..end));
            }
            LeafKind::Markup => self.markup(value),
            LeafKind::End(closing) => {
                self.out.note_finished();
                self.close(leaf.name, closing);
            }
        }
    }

    fn markup(&mut self, xml: &str) {
        if self.depth > 0 {
            self.out.starts_with_markup |= self.out.text.is_empty();
            protect_seam(&mut self.out.text, xml);
        }
        let start = self.out.text.len();
        self.out.text += xml;
        // These are text, and the next markup may have them respelled.
        let end = start + xml.trim_end_matches([']', '\r']).len();
        self.place(|placement, _| placement.markup(start..end));
    }

    #[inline(always)]
    fn line(&mut self, line: Line) {
        if line != Line::Same {
            self.start_line(line);
        }
    }

    fn start_line(&mut self, line: Line) {
        let (Some(indent), None) = (self.indent, self.inline_depth) else { return };
        let text = &mut self.out.text;
        let start = text.len();
        if line == Line::Next {
            text.push('\n');
        }
        *text += &indent.prefix;
        for _ in 0..self.depth {
            *text += &indent.unit;
        }
        self.out.note_break(start);
    }

    /// `record` gets the offset at which the text now ends.
    #[inline(always)]
    fn place(&mut self, record: impl FnOnce(&mut Placement, usize)) {
        if PLACES && let Some(placement) = &mut self.placement {
            record(placement, self.out.text.len());
        }
    }
}
