//! The renderer of new content: it walks a draft and appends its text.

mod placement;
mod rendered;

pub(crate) use self::placement::{Placed, Placement};
pub(crate) use self::rendered::{LateDeclaration, Rendered, Splice};
use super::spell::{
    push_attribute, push_cdata, push_comment, push_end_tag, push_instruction, push_plain_attribute,
    push_tag_end, push_tag_start,
};
use crate::base::markup::protect_seam;
use crate::base::{NameId, Names};
use crate::syntax::escape::push_checked_text;
use crate::tree::ItemKind;
use crate::tree::draft::{Closing, Draft, DraftKind, DraftNode, Line};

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
    /// How many elements are open.
    depth: usize,
    /// The depth of the outermost open element that is inline.
    inline_depth: Option<usize>,
}

impl<'r, const PLACES: bool> Renderer<'r, PLACES> {
    fn new(draft: &'r Draft, indent: Option<&'r Indent>, out: &'r mut Rendered) -> Self {
        let placement = PLACES.then(|| Placement::new(draft, out.text.len()));
        let (names, depth) = (draft.names.table(), draft.start_depth);
        Self { draft, names, indent, out, placement, depth, inline_depth: None }
    }

    fn forest(mut self) {
        let mut next = self.draft.first();
        while let Some(id) = next {
            let mut slot = self.draft.slot(id);
            if let Some(child) = slot.first_child() {
                self.enter(slot.get());
                next = Some(child);
                continue;
            }
            self.childless(slot.get());
            while slot.next_sibling().is_none()
                && let Some(parent) = self.draft.parent_of(slot)
            {
                slot = self.draft.slot(parent);
                self.leave(slot.get());
            }
            next = slot.next_sibling();
        }
        if let (Some(placements), Some(placement)) = (&mut self.out.placements, self.placement) {
            placements.push(placement);
        }
    }

    #[inline]
    fn childless(&mut self, node: &DraftNode) {
        if node.kind != DraftKind::Element {
            return self.other(node);
        } else if node.closing == Closing::InLaterDraft {
            return self.enter(node);
        }
        let name = self.names.qualified(node.name);
        self.start_tag(node, name);
        if node.closing != Closing::EmptyTag {
            self.text(node);
            self.end_tag(name);
        } else {
            self.place(|placement, _| placement.self_closing());
        }
    }

    #[inline]
    fn enter(&mut self, element: &DraftNode) {
        self.start_tag(element, self.names.qualified(element.name));
        if element.is_inline && self.inline_depth.is_none() {
            self.inline_depth = Some(self.depth);
        }
        self.depth += 1;
        if element.closing == Closing::InLaterDraft {
            self.out.note_unfinished();
        }
    }

    #[inline]
    fn leave(&mut self, element: &DraftNode) {
        if element.closing == Closing::InLaterDraft {
            return;
        }
        self.depth -= 1;
        if element.closing == Closing::EndTagOnNextLine {
            self.line(Line::Next);
        }
        if self.inline_depth == Some(self.depth) {
            self.inline_depth = None;
        }
        self.end_tag(self.names.qualified(element.name));
    }

    #[inline(always)]
    fn start_tag(&mut self, element: &DraftNode, name: &str) {
        if element.line != Line::Same {
            self.line(element.line);
        }
        let start = self.out.text.len();
        push_tag_start(&mut self.out.text, name);
        if element.attributes.start != element.attributes.end {
            self.attributes(element);
        }
        push_tag_end(&mut self.out.text, element.closing == Closing::EmptyTag);
        self.place(|placement, end| placement.node(ItemKind::Element, element.name, start..end));
    }

    fn attributes(&mut self, element: &DraftNode) {
        for attribute in &self.draft.attributes[element.attributes.range()] {
            let name = self.names.qualified(attribute.name);
            let value = self.draft.value(&attribute.value);
            let written = match attribute.needs_escaping {
                // The value was checked when it was added.
                true => push_attribute(&mut self.out.text, name, value, '"').unwrap_or_default(),
                false => push_plain_attribute(&mut self.out.text, name, value),
            };
            self.place(|placement, _| placement.attribute(attribute, written));
        }
    }

    #[inline(always)]
    fn end_tag(&mut self, name: &str) {
        let start = self.out.text.len();
        push_end_tag(&mut self.out.text, name);
        self.place(|placement, end| placement.end_tag(start..end));
    }

    #[inline(always)]
    fn text(&mut self, node: &DraftNode) {
        let text = self.draft.value(&node.value);
        if node.needs_escaping {
            push_checked_text(&mut self.out.text, text);
            self.place(|placement, _| placement.escaped_text());
        } else {
            self.out.text += text;
        }
    }

    #[inline(never)]
    fn other(&mut self, node: &DraftNode) {
        self.line(node.line);
        let value = self.draft.value(&node.value);
        let start = self.out.text.len();
        match node.kind {
            DraftKind::Element | DraftKind::Text | DraftKind::Prolog => self.text(node),
            DraftKind::End => {
                self.out.note_finished();
                self.leave(node);
            }
            DraftKind::Cdata => {
                // The text was checked when it was added.
                let _ = push_cdata(&mut self.out.text, value);
                self.place(|placement, _| placement.escaped_text());
            }
            DraftKind::Comment => {
                push_comment(&mut self.out.text, value);
                let name = NameId::default();
                self.place(|placement, end| placement.node(ItemKind::Comment, name, start..end));
            }
            DraftKind::Instruction => {
                push_instruction(&mut self.out.text, self.names.qualified(node.name), value);
                let kind = ItemKind::Instruction;
                self.place(|placement, end| placement.node(kind, node.name, start..end));
            }
            DraftKind::Markup => self.markup(value),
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

    fn line(&mut self, line: Line) {
        let Some(indent) = self.indent else { return };
        if line == Line::Same || self.inline_depth.is_some() {
            return;
        }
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
