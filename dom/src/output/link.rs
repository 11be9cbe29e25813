//! Makes a `Document` of rendered drafts: each node is linked at the place that the renderer gave
//! it, and its names are resolved.

use indextree::Arena;

use crate::base::memory::{advise_huge_pages, large_vec};
use crate::base::{NameId, Names, ParseOptions, Span};
use crate::parse::Builder;
use crate::render::draft::{LateDeclaration, Placed, Placement, Rendered, Splice};
use crate::syntax::Attribute;
use crate::syntax::scan::{Context, Scan, TagReader};
use crate::tree::{DOCUMENT, Document, Gap, Index, Item, ItemKind};

/// The document of all that was rendered, whose text must be within the limit of a tree.
/// `splices` have been made in that text. The caller sets the root element.
pub(super) fn link(
    rendered: Rendered,
    splices: &[Splice],
    options: &ParseOptions,
) -> Scan<Document> {
    let Rendered { text, placements, late_declarations, .. } = rendered;
    let placements = placements.unwrap_or_default();
    let node_count: usize = placements.iter().map(|placement| placement.node_count).sum();
    let arena = Arena::with_capacity(node_count + 1);
    advise_huge_pages(arena.as_slice().as_ptr(), arena.capacity());
    let mut doc = Document::blank(text.len(), arena, options);
    doc.attributes = large_vec(placements.iter().map(|placement| placement.attributes.len()).sum());
    doc.has_carriage_return = memchr::memchr(b'\r', text.as_bytes()).is_some();
    let context = Context::new(options, None, text.len() as u64);
    let mut linker = Linker {
        parent: DOCUMENT,
        doc,
        tags: TagReader::new(Names::with_capacity(16), context, 0),
        text: &text,
        offsets: Offsets { splices, shift: 0 },
        late_declarations,
        outer: Vec::new(),
        known_names: Vec::new(),
        known_table: 0,
    };
    for placement in placements {
        linker.link(&placement)?;
    }
    let Linker { mut doc, tags, .. } = linker;
    doc.names = tags.names;
    doc.source = text;
    Ok(doc)
}

struct Linker<'l> {
    doc: Document,
    /// Has the document's names, and the bindings in force.
    tags: TagReader,
    text: &'l str,
    offsets: Offsets<'l>,
    late_declarations: Vec<LateDeclaration>,
    parent: Index,
    /// The ancestors of `parent`.
    outer: Vec<Index>,
    /// By its id in the drafts' table, each name's id in the document.
    known_names: Vec<Option<NameId>>,
    /// The serial of that table.
    known_table: u64,
}

/// Turns offsets from before the splices into final ones. They must be asked for in order.
struct Offsets<'s> {
    /// Those that lie ahead.
    splices: &'s [Splice],
    shift: isize,
}

impl Offsets<'_> {
    #[inline]
    fn offset(&mut self, old: usize) -> usize {
        while let [next, rest @ ..] = self.splices
            && next.range.end <= old
        {
            self.shift += next.replacement.len() as isize - next.range.len() as isize;
            self.splices = rest;
        }
        old.wrapping_add_signed(self.shift)
    }

    #[inline]
    fn span(&mut self, base: usize, old: Span) -> Span {
        let old = old.range();
        Span::new(self.offset(base + old.start)..self.offset(base + old.end))
    }
}

impl Linker<'_> {
    fn link(&mut self, placement: &Placement) -> Scan<()> {
        if self.known_table != placement.names.serial {
            self.known_table = placement.names.serial;
            self.known_names.clear();
        }
        self.known_names.resize(self.known_names.len().max(placement.names.len()), None);
        let mut attributes_start = 0;
        for &part in &placement.parts {
            match part {
                Placed::Node { kind, name, span, attributes_end } => {
                    let rows = &placement.attributes[attributes_start..attributes_end as usize];
                    attributes_start = attributes_end as usize;
                    self.node(placement, kind, name, span, rows);
                }
                Placed::TextElement { name, span, tag_length, is_escaped } => {
                    let name = self.own_name(&placement.names, name);
                    let span = self.offsets.span(placement.base, span);
                    let mut item = Item::leaf(ItemKind::Element, name, span);
                    item.open_end = span.start + tag_length;
                    item.close_start = span.end - tag_length - 1;
                    item.flags = if is_escaped { Item::LEAD_ESCAPED } else { 0 };
                    if self.tags.names.has_declarations {
                        item.name = self.tags.resolve(name, false).unwrap_or(name);
                    }
                    self.doc.append(self.parent, item);
                }
                Placed::EndTag(span) => {
                    let span = self.offsets.span(placement.base, span);
                    let item = self.close();
                    item.close_start = span.start;
                    item.end = span.end;
                }
                Placed::SelfClosing => self.close().flags |= Item::SELF_CLOSING,
                Placed::EscapedText => match self.doc.last_gap(self.parent) {
                    Gap::Lead(owner) => self.doc.item_mut(owner).flags |= Item::LEAD_ESCAPED,
                    Gap::Tail(owner) => self.doc.item_mut(owner).flags |= Item::TAIL_ESCAPED,
                },
                Placed::Markup(span) => {
                    let range = self.offsets.span(placement.base, span).range();
                    let (parent, depth) = (self.parent, self.outer.len());
                    let mut builder = Builder::new(&mut self.doc, &mut self.tags);
                    builder.fragment(&self.text[range.clone()], range.start, parent, depth)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn node(
        &mut self,
        from: &Placement,
        kind: ItemKind,
        name: NameId,
        span: Span,
        rows: &[Attribute],
    ) {
        let start = self.offsets.offset(from.base + span.range().start);
        let first_row = self.doc.attributes.len();
        for row in rows {
            let name = self.own_name(&from.names, row.name);
            let value = self.offsets.span(from.base, row.value);
            self.doc.attributes.push(Attribute { name, value, ..*row });
        }
        let span = Span::new(start..self.offsets.offset(from.base + span.range().end));
        let mut item = Item::leaf(kind, NameId::default(), span);
        if kind != ItemKind::Comment {
            item.name = self.own_name(&from.names, name);
        }
        if kind != ItemKind::Element {
            self.doc.append(self.parent, item);
            return;
        }
        if self.outer.is_empty() {
            self.add_late_declarations();
        }
        item.attributes = Span::new(first_row..self.doc.attributes.len());
        // The prefix `xml` needs no declaration.
        let has_prefix = |name| from.names.record(name).prefix.is_some();
        let names = &self.tags.names;
        if names.has_declarations || has_prefix(name) || rows.iter().any(|row| has_prefix(row.name))
        {
            self.resolve(&mut item);
        }
        self.outer.push(self.parent);
        self.parent = self.doc.append(self.parent, item);
    }

    fn add_late_declarations(&mut self) {
        for LateDeclaration { name, value } in std::mem::take(&mut self.late_declarations) {
            let name = self.tags.names.unresolved(&name);
            let value = Span::new(value);
            self.doc.attributes.push(Attribute { name, value, flags: Attribute::ESCAPED });
        }
    }

    /// Binds what an element declares, and gives its names their namespaces. The output has made
    /// sure that each prefix is bound.
    fn resolve(&mut self, element: &mut Item) {
        let rows = &mut self.doc.attributes[element.attributes.range()];
        for row in rows.iter_mut() {
            if !self.tags.names.record(row.name).declares {
                continue;
            }
            row.flags |= Attribute::DECLARATION;
            let uri = row.value(|span| &self.text[span.range()], self.tags.context.entities());
            let uri = uri.into_owned();
            let prefix = self.tags.names.name(row.name).declared_prefix().unwrap_or_default();
            let prefix = prefix.to_owned();
            self.tags.bind(self.outer.len() + 1, &prefix, &uri);
        }
        for row in rows {
            row.name = self.tags.resolve(row.name, true).unwrap_or(row.name);
        }
        element.name = self.tags.resolve(element.name, false).unwrap_or(element.name);
    }

    /// Closes the innermost open element, and returns it.
    #[inline]
    fn close(&mut self) -> &mut Item {
        self.tags.scope.leave(self.outer.len());
        let element = self.parent;
        self.parent = self.outer.pop().unwrap_or(element);
        self.doc.new_item_mut(element)
    }

    #[inline]
    fn own_name(&mut self, table: &Names, name: NameId) -> NameId {
        let known = &mut self.known_names[name.0 as usize];
        *known.get_or_insert_with(|| self.tags.names.unresolved(table.qualified(name)))
    }
}
