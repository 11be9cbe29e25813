//! Scans one stretch without knowing what came before it, and finds its runs.

use std::ops::Range;
use std::sync::Arc;

use crate::base::{NameId, Names, Span};
use crate::parse::items::{annotation_item, close_plain};
use crate::syntax::Attribute;
use crate::syntax::scan::{Context, Ending, Next, Scanner, TagReader};
use crate::tree::{Index, Item, ItemKind};

/// After this many things that only the builder can deal with, the rest is left to it.
const MOST_OBSTACLES: usize = 8;

/// Prefix and URI of each binding in force. The default namespace has an empty prefix.
pub(super) struct Bindings(pub Vec<(String, String)>);

pub(super) struct Scout {
    pub tags: TagReader,
    /// What it took to be in force around its runs.
    pub bindings: Option<Arc<Bindings>>,
    pub stretch: Range<usize>,
    /// In document order. Their names and rows are the scout's own.
    pub nodes: Vec<Found>,
    pub attributes: Vec<Attribute>,
    pub runs: Vec<Run>,
    /// No run nests deeper than this.
    pub greatest_depth: usize,
    /// What entities and defaults cost against the expansion limit, in the order of the text.
    pub charges: Vec<Charge>,
    /// By the scout's id, each name's id in the document. The builder fills it.
    pub document_names: Vec<Option<NameId>>,
    /// Room for the builder to work in.
    pub parents: Vec<Index>,
    open: Vec<Open>,
}

pub(super) struct Found {
    pub item: Item,
    /// How many elements the scout had open around it.
    pub depth: u32,
}

pub(super) struct Run {
    pub text: Range<usize>,
    pub nodes: Range<usize>,
    pub rows: Range<usize>,
}

pub(super) struct Charge {
    pub at: usize,
    pub bytes: u64,
}

struct Open {
    node: usize,
    /// Where its name is in the text.
    name: Span,
    /// It changes the namespaces, so what is inside it does not rest on the guess.
    binds: bool,
}

/// Why a scan stopped, and where the next can start.
enum Stop {
    /// At the end of an element that started earlier.
    OuterEnd(usize),
    /// At a fault, a warning or an entity with markup.
    Obstacle(usize),
    EndOfStretch,
}

impl Scout {
    pub fn new(document: &Context) -> Self {
        // The budget of the smallest input, so that a wrong guess at an entity bomb stays cheap.
        let context = Context::new(&document.options, document.dtd.clone(), 0);
        Self {
            tags: TagReader::new(Names::with_capacity(64), context, usize::MAX),
            bindings: None,
            stretch: 0..0,
            nodes: Vec::new(),
            attributes: Vec::new(),
            runs: Vec::new(),
            greatest_depth: 0,
            charges: Vec::new(),
            document_names: Vec::new(),
            parents: Vec::new(),
            open: Vec::new(),
        }
    }

    pub fn scan(&mut self, text: &str, stretch: Range<usize>, bindings: Arc<Bindings>) {
        self.assume(bindings);
        self.nodes.clear();
        self.attributes.clear();
        self.charges.clear();
        self.greatest_depth = 0;
        self.tags.context.expanded = 0;
        // Nothing may look past the stretch, or a false `<!--` would cost the rest of the text.
        let text = &text[..stretch.end];
        let mut at = stretch.start;
        let mut obstacles = 0;
        self.stretch = stretch;
        while obstacles < MOST_OBSTACLES
            && let Some(distance) = memchr::memchr(b'<', &text.as_bytes()[at..])
        {
            let first_node = self.nodes.len();
            let stop = self.scan_from(Scanner::new(text, at + distance));
            self.add_runs(first_node);
            self.tags.scope.leave(2);
            self.tags.context.notes.clear();
            at = match stop {
                Stop::EndOfStretch => return,
                Stop::OuterEnd(at) => at + 1,
                Stop::Obstacle(at) => {
                    obstacles += 1;
                    text.len().min(at + 1)
                }
            };
        }
    }

    /// The guess is bound at depth 1, so the scout's own elements start at 2.
    fn assume(&mut self, bindings: Arc<Bindings>) {
        if self.bindings.as_ref().is_some_and(|known| Arc::ptr_eq(known, &bindings)) {
            return;
        }
        self.tags.scope.leave(1);
        for (prefix, uri) in &bindings.0 {
            self.tags.bind(1, prefix, uri);
        }
        self.bindings = Some(bindings);
    }

    /// The builder's loop over content, for the case that nothing is amiss.
    fn scan_from(&mut self, mut scanner: Scanner<'_>) -> Stop {
        // The last node that is complete in the innermost open element.
        let mut last_child;
        let mut charged = self.tags.context.expanded;
        loop {
            let at = scanner.at;
            let depth = self.open.len();
            let gap_start;
            match scanner.next() {
                Next::StartTag => {
                    let (first_row, epoch) = (self.attributes.len(), self.tags.scope.epoch);
                    let tag = self.tags.start_tag(&mut scanner, depth + 2, &mut self.attributes);
                    let Ok(tag) = tag else { return Stop::Obstacle(at) };
                    if tag.ending == Ending::PerhapsVoid || !self.is_quiet(at, &mut charged) {
                        return Stop::Obstacle(at);
                    }
                    let mut item =
                        Item::leaf(ItemKind::Element, tag.name, Span::new(at..scanner.at));
                    item.attributes = Span::new(first_row..self.attributes.len());
                    let name = Span::new(at + 1..at + 1 + tag.name_length as usize);
                    let content_start = scanner.at;
                    let is_closed = close_plain(&mut scanner, tag.ending, name, &mut item, 0);
                    let node = self.add(item, depth);
                    if is_closed {
                        self.tags.scope.leave(depth + 2);
                        last_child = Some(node);
                        gap_start = scanner.at;
                    } else {
                        self.open.push(Open { node, name, binds: epoch != self.tags.scope.epoch });
                        self.greatest_depth = self.greatest_depth.max(depth + 1);
                        last_child = None;
                        gap_start = content_start;
                    }
                }
                Next::EndTag => {
                    let Some(open) = self.open.last() else { return Stop::OuterEnd(at) };
                    if !scanner.eat_end_tag_like(open.name.range()) {
                        return Stop::Obstacle(at);
                    }
                    let item = &mut self.nodes[open.node].item;
                    Span { start: item.close_start, end: item.end } = Span::new(at..scanner.at);
                    last_child = Some(open.node);
                    self.tags.scope.leave(depth + 1);
                    self.open.pop();
                    gap_start = scanner.at;
                }
                Next::Bang | Next::Instruction => {
                    let Some(end) = self.annotation(Scanner::new(scanner.text, at)) else {
                        return Stop::Obstacle(at);
                    };
                    scanner.at = end;
                    last_child = Some(self.nodes.len() - 1);
                    gap_start = end;
                }
                Next::End => return Stop::EndOfStretch,
            }
            let run = match self.tags.context.text(&mut scanner) {
                Ok(None) => continue,
                Ok(Some(run)) => run,
                Err(_) => return Stop::Obstacle(gap_start),
            };
            let gap = Scanner::new(&scanner.text[..scanner.at], gap_start);
            let is_text =
                run.first_entity.is_none() || matches!(self.tags.context.expand(gap), Ok(None));
            if !is_text || !self.is_quiet(gap_start, &mut charged) {
                return Stop::Obstacle(scanner.at - 1);
            } else if run.escaped {
                self.mark_escaped(last_child);
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, item: Item, depth: usize) -> usize {
        self.nodes.push(Found { item, depth: depth as u32 });
        self.nodes.len() - 1
    }

    /// Whether what was just scanned at `at` gave no warning. It notes what that cost.
    #[inline(always)]
    fn is_quiet(&mut self, at: usize, charged: &mut u64) -> bool {
        let expanded = self.tags.context.expanded;
        if expanded != *charged {
            self.charges.push(Charge { at, bytes: expanded - *charged });
            *charged = expanded;
        }
        self.tags.context.notes.is_empty()
    }

    /// Adds a comment or an instruction, and returns where it ends.
    #[inline(never)]
    fn annotation(&mut self, mut scanner: Scanner<'_>) -> Option<usize> {
        let start = scanner.at;
        self.tags.context.annotation(&mut scanner, false).ok()?;
        if !self.tags.context.notes.is_empty() {
            return None;
        }
        let item = annotation_item(&scanner.text[start..scanner.at], start, &mut self.tags.names);
        self.add(item, self.open.len());
        Some(scanner.at)
    }

    fn mark_escaped(&mut self, last_child: Option<usize>) {
        match (last_child, self.open.last()) {
            (Some(child), _) => self.nodes[child].item.flags |= Item::TAIL_ESCAPED,
            (None, Some(parent)) => self.nodes[parent.node].item.flags |= Item::LEAD_ESCAPED,
            (None, None) => {}
        }
    }

    /// The elements that are still open are left to the builder. The nodes before, between and
    /// after their start tags are runs.
    fn add_runs(&mut self, mut first_node: usize) {
        for open in std::mem::take(&mut self.open) {
            self.add_run(first_node..open.node);
            if open.binds {
                return;
            }
            first_node = open.node + 1;
        }
        self.add_run(first_node..self.nodes.len());
    }

    fn add_run(&mut self, nodes: Range<usize>) {
        let found = &self.nodes[nodes.clone()];
        let Some(first) = found.first() else { return };
        let last = found.iter().rfind(|node| node.depth == first.depth).unwrap_or(first);
        let text = first.item.start as usize..last.item.end as usize;
        let is_element = |node: &&Found| node.item.kind == ItemKind::Element;
        let rows = match (found.iter().find(is_element), found.iter().rfind(is_element)) {
            (Some(first), Some(last)) => {
                first.item.attributes.range().start..last.item.attributes.range().end
            }
            _ => 0..0,
        };
        self.runs.push(Run { text, nodes, rows });
    }
}
