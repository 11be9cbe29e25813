//! The parse loop: from the scanner to arena nodes.

use super::items::{annotation_item, close_plain};
use super::split::stretch_size;
use crate::base::markup::Markup;
use crate::base::{NameId, Span};
use crate::syntax::decode::Detected;
use crate::syntax::event::{Event, Outcome};
use crate::syntax::outside::Outside;
use crate::syntax::scan::{Ending, Fault, Next, Opened, Scan, Scanner, TagReader};
use crate::syntax::{Attribute, scan};
use crate::tree::{DOCUMENT, Document, EditedGap, Gap, Index, Item, ItemKind, index_of};

/// Adds nodes to a document. Their names go into the table of `tags`.
pub(crate) struct Builder<'d> {
    pub(super) doc: &'d mut Document,
    pub(super) tags: &'d mut TagReader,
}

#[derive(Clone, Copy)]
struct Open {
    id: Index,
    /// Where its name is in the text.
    name: Span,
}

/// Where some text is being scanned to.
#[derive(Clone, Copy)]
struct Target {
    parent: Index,
    /// How many elements are open around `parent`'s children.
    depth: usize,
    /// The offset in the document of the text's first byte.
    base: usize,
    /// Stop behind the first element instead of at the end of the text.
    one_element: bool,
}

/// How far the scan of some content has come. It can pause before any markup, and go on.
pub(super) struct Cursor {
    pub at: usize,
    /// The node that takes the next one.
    pub parent: Index,
    open: Vec<Open>,
    target: Target,
}

#[derive(PartialEq, Eq)]
pub(super) enum Progress {
    Paused,
    Finished,
}

impl Cursor {
    fn new(at: usize, target: Target) -> Self {
        Self { at, parent: target.parent, open: Vec::with_capacity(16), target }
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.target.depth + self.open.len()
    }
}

impl<'d> Builder<'d> {
    pub fn new(doc: &'d mut Document, tags: &'d mut TagReader) -> Self {
        Self { doc, tags }
    }

    /// Scans a whole document.
    pub fn document(&mut self, text: &str, encoding: &mut Detected) -> Scan<()> {
        let fresh_context = self.tags.context.clone();
        let Err(fault) = self.document_parts(text, encoding) else { return Ok(()) };
        let root = self.doc.root_element;
        if root == DOCUMENT || root as usize == self.doc.arena.len() {
            return Err(fault);
        }
        // Scanning twice is rare, and spares the loop over content any way to undo half a tag.
        self.tags.context = fresh_context;
        let end = self.tags.context.pass_over_unfinished(fault, text, 0)?;
        self.remove_all_nodes();
        self.document_parts(&text[..end], encoding)
    }

    fn document_parts(&mut self, text: &str, encoding: &mut Detected) -> Scan<()> {
        let mut outside = Outside::default();
        let mut scanner = Scanner::new(text, 0);
        loop {
            let start = scanner.at;
            let first_note = self.tags.context.notes.len();
            match outside.step(self.tags, &mut scanner, true, encoding)? {
                Outcome::End => return Ok(()),
                Outcome::Nothing => continue,
                Outcome::Root => {
                    scanner.at = self.document_element(text, start)?;
                    outside.enter_root();
                }
                Outcome::Event(Event::Comment | Event::Instruction) => {
                    self.add_annotation(&text[start..scanner.at], start, DOCUMENT);
                }
                _ => {}
            }
            if self.tags.context.has_illegal_characters {
                self.tags.context.check_characters(text, start..scanner.at, first_note)?;
            }
        }
    }

    #[cold]
    fn remove_all_nodes(&mut self) {
        let inherited = self.doc.item(DOCUMENT).attributes;
        let whole = self.doc.item(DOCUMENT).outer();
        self.doc.arena.clear();
        self.doc.arena.new_node(Item { attributes: inherited, ..Item::document(whole) });
        self.doc.attributes.truncate(inherited.range().end);
        self.doc.patches.clear();
        self.doc.root_element = DOCUMENT;
        self.tags.scope.leave(1);
        self.tags.forget_cached_names();
    }

    /// Scans the element at `start`, inside `depth` others, as the root. Returns where it ends.
    pub fn root_element(&mut self, text: &str, start: usize, depth: usize) -> Scan<usize> {
        let mut cursor = self.start_root(start, depth);
        self.finish(text, &mut cursor)?;
        Ok(cursor.at)
    }

    /// [`Builder::root_element`] for a whole document, on several threads if that is large.
    fn document_element(&mut self, text: &str, start: usize) -> Scan<usize> {
        let Some(size) = stretch_size(text.len() - start, self.tags) else {
            return self.root_element(text, start, 0);
        };
        let mut cursor = self.start_root(start, 0);
        self.element_in_stretches(text, &mut cursor, size)?;
        Ok(cursor.at)
    }

    fn start_root(&mut self, start: usize, depth: usize) -> Cursor {
        self.doc.root_element = self.doc.arena.len() as Index;
        Cursor::new(start, Target { parent: DOCUMENT, depth, base: 0, one_element: true })
    }

    /// Scans content that stands at offset `base` of the document into children of `parent`.
    pub fn fragment(&mut self, text: &str, base: usize, parent: Index, depth: usize) -> Scan<()> {
        let target = Target { parent, depth, base, one_element: false };
        self.finish(text, &mut Cursor::new(0, target))?;
        match self.tags.context.has_illegal_characters && base == 0 {
            true => self.tags.context.check_characters(text, 0..text.len(), 0),
            false => Ok(()),
        }
    }

    /// Puts `text` in the store and scans it under a new node that is not part of the tree.
    pub fn detached_fragment(&mut self, text: &str, depth: usize) -> Scan<Index> {
        let span = self.doc.add_to_store(text)?;
        let holder = index_of(self.doc.arena.new_node(Item::document(span)));
        self.fragment(text, span.range().start, holder, depth).map(|()| holder)
    }

    /// Scans to the end of the content.
    pub(super) fn finish(&mut self, text: &str, cursor: &mut Cursor) -> Scan<()> {
        self.content::<false>(text, cursor, 0).map(drop)
    }

    /// Scans to the end of the content, or pauses at the first markup from `pause_at` on.
    pub(super) fn advance(
        &mut self,
        text: &str,
        cursor: &mut Cursor,
        pause_at: usize,
    ) -> Scan<Progress> {
        self.content::<true>(text, cursor, pause_at)
    }

    /// Looking for a pause costs a twentieth of the loop, so it is compiled with and without.
    // content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
    fn content<const MAY_PAUSE: bool>(
        &mut self,
        text: &str,
        cursor: &mut Cursor,
        pause_at: usize,
    ) -> Scan<Progress> {
        // No call gets this scanner's address, so it lives in registers.
        let mut scanner = Scanner::new(text, cursor.at);
        let target = cursor.target;
        let Target { base, one_element, .. } = target;
        let room = self.tags.context.options.max_depth.saturating_sub(target.depth);
        let mut open = std::mem::take(&mut cursor.open);
        let mut parent = cursor.parent;
        let mut gap_start = scanner.at;
        let progress = loop {
            if let Some(run) = self.tags.context.text(&mut scanner)? {
                let here = Target { parent, depth: target.depth + open.len(), ..target };
                self.unusual_gap(Scanner::new(&scanner.text[..scanner.at], gap_start), run, here)?;
            }
            let at = scanner.at;
            if MAY_PAUSE && at >= pause_at {
                break Progress::Paused;
            }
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
                    let is_closed = if tag.ending == Ending::PerhapsVoid
                        && self.is_void(tag.name, scanner.rest())
                    {
                        item.flags = Item::VOID;
                        true
                    } else {
                        close_plain(&mut scanner, tag.ending, name, &mut item, base)
                    };
                    let id = self.doc.append(parent, item);
                    if !is_closed {
                        open.push(Open { id, name });
                        parent = id;
                        continue;
                    }
                    self.tags.scope.leave(depth);
                }
                next @ (Next::EndTag | Next::End) => {
                    match open.last() {
                        None if next == Next::End => break Progress::Finished,
                        None => {
                            return Err(scan::stray_end_tag(at, Scanner::new(text, at).end_tag()?));
                        }
                        Some(last) if scanner.eat_end_tag_like(last.name.range()) => {}
                        Some(_) => self.missing_end_tag(scanner.text, at, &open, base)?,
                    }
                    let item = self.doc.new_item_mut(parent);
                    Span { start: item.close_start, end: item.end } =
                        Span::new(base + at..base + scanner.at);
                    self.tags.scope.leave(target.depth + open.len());
                    open.pop();
                    parent = open.last().map_or(target.parent, |last| last.id);
                }
                Next::Bang | Next::Instruction => {
                    scanner.at = self.annotation(Scanner::new(text, at), parent, base)?
                }
            }
            if one_element && open.is_empty() {
                break Progress::Finished;
            }
            gap_start = scanner.at;
        };
        *cursor = Cursor { at: scanner.at, parent, open, target };
        Ok(progress)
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

    /// A comment or an instruction. Returns the offset after it.
    #[inline(never)]
    fn annotation(&mut self, mut scanner: Scanner<'_>, parent: Index, base: usize) -> Scan<usize> {
        let start = scanner.at;
        self.tags.context.annotation(&mut scanner, false)?;
        self.add_annotation(&scanner.text[start..scanner.at], base + start, parent);
        Ok(scanner.at)
    }

    /// Adds a comment or an instruction whose `markup` stands at offset `start` of the document.
    fn add_annotation(&mut self, markup: &str, start: usize, parent: Index) {
        let item = annotation_item(markup, start, &mut self.tags.names);
        self.doc.append(parent, item);
    }

    #[cold]
    fn missing_end_tag(&mut self, text: &str, at: usize, open: &[Open], base: usize) -> Scan<()> {
        let innermost = self.doc.item(open[open.len() - 1].id);
        let opened = Opened::At(innermost.start as usize - base);
        let names = open.iter().rev().map(|open| &text[open.name.range()]);
        self.tags.context.missing_end_tag(&mut Scanner::new(text, at), names, opened)
    }

    /// Records what is special about the gap that `text` runs over.
    #[inline(never)]
    fn unusual_gap(&mut self, text: Scanner<'_>, run: scan::TextRun, target: Target) -> Scan<()> {
        if !run.escaped {
            return Ok(());
        }
        let gap = self.doc.last_gap(target.parent);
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
        let parent = target.parent;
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
