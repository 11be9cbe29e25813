//! The parse loop: from the scanner to arena nodes.

use crate::base::markup::Markup;
use crate::base::{NameId, Span};
use crate::syntax::decode::Detected;
use crate::syntax::scan::{Ending, Fault, Next, Opened, Scan, Scanner, TagReader};
use crate::syntax::{Attribute, scan};
use crate::tree::{DOCUMENT, Document, EditedGap, Gap, Index, Item, ItemKind, index_of};

/// Adds nodes to a document. Their names go into the table of `tags`.
pub(crate) struct Builder<'d> {
    doc: &'d mut Document,
    tags: &'d mut TagReader,
}

#[derive(Clone, Copy)]
struct Open {
    id: indextree::NodeId,
    /// Where its name is in the text.
    name: Span,
}

/// Where some text is being scanned to.
#[derive(Clone, Copy)]
struct Target {
    parent: indextree::NodeId,
    /// How many elements are open around `parent`'s children.
    depth: usize,
    /// The offset in the document of the text's first byte.
    base: usize,
    /// Stop behind the first element instead of at the end of the text.
    one_element: bool,
}

impl<'d> Builder<'d> {
    pub fn new(doc: &'d mut Document, tags: &'d mut TagReader) -> Self {
        Self { doc, tags }
    }

    // document ::= XMLDecl? Misc* (doctypedecl Misc*)? element Misc*
    pub fn document(&mut self, text: &str, encoding: &mut Detected) -> Scan<()> {
        let mut scanner = Scanner::new(text, 0);
        let declaration = self.tags.context.first_declaration(&mut scanner)?;
        encoding.confirm(declaration.as_ref(), text, &mut self.tags.context)?;
        let standalone = declaration.is_some_and(|declaration| declaration.standalone);
        let parent = self.doc.arena_id(DOCUMENT);
        loop {
            let has_root = self.doc.root_element != DOCUMENT;
            match scanner.skip_to_markup()? {
                Next::End if has_root => return Ok(()),
                Next::End => return Err(scan::no_root_element(scanner.at)),
                Next::EndTag => return Err(scan::stray_end_tag(scanner.at, scanner.end_tag()?)),
                Next::StartTag if has_root => return Err(scan::second_root_element(scanner.at)),
                Next::StartTag => scanner.at = self.root_element(text, scanner.at, 0)?,
                Next::Bang
                    if scanner.sees("<!DOCTYPE")
                        && !has_root
                        && self.tags.context.dtd.is_none() =>
                {
                    self.tags.context.doctype(&mut scanner, standalone)?;
                }
                Next::Bang | Next::Instruction => {
                    scanner.at = self.annotation(scanner, parent, 0, true)?
                }
            }
        }
    }

    /// Scans the element at `start`, inside `depth` others, as the root. Returns where it ends.
    pub fn root_element(&mut self, text: &str, start: usize, depth: usize) -> Scan<usize> {
        self.doc.root_element = self.doc.arena.len() as Index;
        let parent = self.doc.arena_id(DOCUMENT);
        self.content(text, start, Target { parent, depth, base: 0, one_element: true })
    }

    /// Scans content that stands at offset `base` of the document into children of `parent`.
    pub fn fragment(&mut self, text: &str, base: usize, parent: Index, depth: usize) -> Scan<()> {
        let target = Target { parent: self.doc.arena_id(parent), depth, base, one_element: false };
        self.content(text, 0, target).map(drop)
    }

    /// Puts `text` in the store and scans it under a new node that is not part of the tree.
    pub fn detached_fragment(&mut self, text: &str, depth: usize) -> Scan<Index> {
        let span = self.doc.add_to_store(text)?;
        let holder = index_of(self.doc.arena.new_node(Item::document(span)));
        self.fragment(text, span.range().start, holder, depth).map(|()| holder)
    }

    /// Returns the offset at which it stopped.
    // content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
    fn content(&mut self, text: &str, from: usize, target: Target) -> Scan<usize> {
        // No call gets this cursor's address, so it lives in registers.
        let mut scanner = Scanner::new(text, from);
        let Target { base, one_element, .. } = target;
        let room = self.tags.context.options.max_depth.saturating_sub(target.depth);
        let mut open: Vec<Open> = Vec::with_capacity(16);
        let mut parent = target.parent;
        let mut gap_start = scanner.at;
        loop {
            if let Some(run) = self.tags.context.text(&mut scanner)? {
                let here = Target { parent, depth: target.depth + open.len(), ..target };
                self.unusual_gap(Scanner::new(&scanner.text[..scanner.at], gap_start), run, here)?;
            }
            let at = scanner.at;
            match scanner.next() {
                Next::StartTag => {
                    if open.len() >= room {
                        return Err(Fault::too_deep(at, self.tags.context.options.max_depth));
                    }
                    let depth = target.depth + open.len() + 1;
                    let first = self.doc.attributes.len();
                    let tag = self.tags.start_tag(&mut scanner, depth, &mut self.doc.attributes)?;
                    let span = Span::new(base + at..base + scanner.at);
                    let mut item = Item::leaf(ItemKind::Element, tag.name, span);
                    item.attributes = Span::new(first..self.doc.attributes.len());
                    if base != 0 {
                        self.shift_attributes(first, base);
                    }
                    gap_start = scanner.at;
                    let name = Span::new(at + 1..at + 1 + tag.name_length as usize);
                    let is_closed =
                        self.close_at_once(&mut scanner, (tag.ending, name), &mut item, base);
                    let id = parent.append_value(item, &mut self.doc.arena);
                    if !is_closed {
                        open.push(Open { id, name });
                        parent = id;
                        continue;
                    }
                    self.tags.scope.leave(depth);
                }
                next @ (Next::EndTag | Next::End) => {
                    match open.last() {
                        None if next == Next::End => return Ok(at),
                        None => {
                            return Err(scan::stray_end_tag(at, Scanner::new(text, at).end_tag()?));
                        }
                        Some(last) if scanner.eat_end_tag_like(last.name.range()) => {}
                        Some(_) => self.missing_end_tag(scanner.text, at, &open, base)?,
                    }
                    let item = self.doc.arena[parent].get_mut();
                    Span { start: item.close_start, end: item.end } =
                        Span::new(base + at..base + scanner.at);
                    self.tags.scope.leave(target.depth + open.len());
                    open.pop();
                    parent = open.last().map_or(target.parent, |last| last.id);
                }
                Next::Bang | Next::Instruction => {
                    scanner.at = self.annotation(Scanner::new(text, at), parent, base, false)?
                }
            }
            if one_element && open.is_empty() {
                return Ok(scanner.at);
            }
            gap_start = scanner.at;
        }
    }

    /// Completes `item` if it is empty or holds only plain text, as most elements do; those never
    /// touch the stack. Otherwise the cursor may have moved over some plain text.
    #[inline(always)]
    fn close_at_once(
        &self,
        scanner: &mut Scanner<'_>,
        (ending, name): (Ending, Span),
        item: &mut Item,
        base: usize,
    ) -> bool {
        match ending {
            Ending::SelfClosing => item.flags = Item::SELF_CLOSING,
            Ending::PerhapsVoid if self.is_void(item.name, scanner.rest()) => {
                item.flags = Item::VOID
            }
            _ => {
                let at_end_tag = scanner.skip_to(*b"<&]", 0) == b'<' && scanner.peek(1) == b'/';
                let close_start = scanner.at;
                if !(at_end_tag && scanner.eat_end_tag_like(name.range())) {
                    return false;
                }
                Span { start: item.close_start, end: item.end } =
                    Span::new(base + close_start..base + scanner.at);
            }
        }
        true
    }

    #[cold]
    fn is_void(&self, name: NameId, rest: &str) -> bool {
        scan::has_own_end_tag(self.tags.names.qualified(name), rest) != Some(true)
    }

    #[cold]
    fn shift_attributes(&mut self, first: usize, base: usize) {
        for attribute in &mut self.doc.attributes[first..] {
            if !attribute.has(Attribute::DEFAULTED) {
                let range = attribute.value.range();
                attribute.value = Span::new(base + range.start..base + range.end);
            }
        }
    }

    /// A comment or an instruction. Returns the offset behind it.
    #[inline(never)]
    fn annotation(
        &mut self,
        mut scanner: Scanner<'_>,
        parent: indextree::NodeId,
        base: usize,
        is_outside: bool,
    ) -> Scan<usize> {
        let start = scanner.at;
        let (kind, name) = match scanner.next() {
            Next::Bang => {
                self.tags.context.comment(&mut scanner, is_outside)?;
                (ItemKind::Comment, NameId::default())
            }
            _ => (ItemKind::Instruction, self.tags.names.unresolved(scanner.instruction()?.0)),
        };
        let span = Span::new(base + start..base + scanner.at);
        parent.append_value(Item::leaf(kind, name, span), &mut self.doc.arena);
        Ok(scanner.at)
    }

    #[cold]
    fn missing_end_tag(&mut self, text: &str, at: usize, open: &[Open], base: usize) -> Scan<()> {
        let (mut scanner, names) = (Scanner::new(text, at), &self.tags.names);
        let found = if scanner.is_done() { None } else { Some(scanner.end_tag()?) };
        let is_open = |name| open.iter().rev().any(|open| &scanner.text[open.name.range()] == name);
        let innermost = self.doc.arena[open[open.len() - 1].id].get();
        let element =
            (names.qualified(innermost.name), Opened::At(innermost.start as usize - base));
        self.tags.context.missing_end_tag(at, element, found, found.is_none_or(is_open))
    }

    /// Records what is special about the gap that `text` runs over.
    #[inline(never)]
    fn unusual_gap(&mut self, text: Scanner<'_>, run: scan::TextRun, target: Target) -> Scan<()> {
        if !run.escaped {
            return Ok(());
        }
        let gap = self.doc.last_gap(index_of(target.parent));
        let flag =
            if matches!(gap, Gap::Lead(_)) { Item::LEAD_ESCAPED } else { Item::TAIL_ESCAPED };
        self.doc.item_mut(gap.owner()).flags |= flag;
        let Some(reference) = run.first_entity else { return Ok(()) };
        let Some(flat) = self.tags.context.expand(text)? else { return Ok(()) };
        let source = Span::new(target.base + text.at..target.base + text.text.len());
        self.tags.context.reference_at = Some(reference);
        let added = self.entity_nodes(&flat, (gap, source), target);
        self.tags.context.reference_at = None;
        added.map_err(|fault| fault.in_entity(reference))
    }

    /// Scans `flat`, the expanded form of the gap at `source`, in that gap's place. No entities
    /// are left in its text, so this goes only one level deep.
    fn entity_nodes(&mut self, flat: &str, (gap, source): (Gap, Span), target: Target) -> Scan<()> {
        let base = self.doc.add_to_store(flat)?.range().start;
        let parent = index_of(target.parent);
        self.fragment(flat, base, parent, target.depth)?;
        self.doc.structure_changed();
        let (Some(first), Some(last)) = (self.doc.node_after(gap), self.doc.last_child(parent))
        else {
            return Ok(());
        };
        let mut born = Some(first);
        while let Some(index) = born {
            self.doc.item_mut(index).flags |= Item::FROM_ENTITY;
            born = self.doc.next_sibling(index);
        }
        let before = Markup::new(&flat[..self.doc.item(first).start as usize - base]);
        let behind = Markup::new(&flat[self.doc.item(last).end as usize - base..]);
        let edited =
            |markup, entity_source| Some(EditedGap { markup, entity_source, generation: 0 });
        *self.doc.edited_gap_slot(gap) = edited(before, Some(source));
        *self.doc.edited_gap_slot(Gap::Tail(last)) = edited(behind, None);
        Ok(())
    }
}
