//! Formats a large tree on rayon: it is cut into stretches, which are joined in order.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::{Formatter, Lines};
use crate::Document;
use crate::markup::Markup;
use crate::tree::{Gap, Index, Item};

/// Small enough for a chunk's output to stay in the cache, and in the allocator's free lists.
const CHUNK_SIZE: usize = 64 << 10;
/// A smaller document never touches the pool.
const SMALLEST_PARALLEL: usize = 8 * CHUNK_SIZE;

struct Chunk {
    from: Gap,
    depth: usize,
    until: Option<Gap>,
}

/// Appends a child of the document node.
pub(super) fn format_node(doc: &Document, node: Index, lines: &Lines, out: Markup) -> Markup {
    let mut formatter = Formatter::new(doc, lines, out);
    if !formatter.enter(node, 0, true) {
        return formatter.finish();
    }
    if doc.source.len() + doc.store.len() < SMALLEST_PARALLEL || rayon::current_num_threads() == 1 {
        formatter.content(Gap::Lead(node), 1, None);
        return formatter.finish();
    }
    let joiner = Mutex::new(Joiner { out: formatter.finish(), next: 0, early: BTreeMap::new() });
    chunks(doc, node).enumerate().par_bridge().for_each(|(number, chunk)| {
        let buffer = Markup::new(String::with_capacity(CHUNK_SIZE * 3 / 2));
        let mut formatter = Formatter::new(doc, lines, buffer);
        formatter.content(chunk.from, chunk.depth, chunk.until);
        let markup = formatter.finish();
        joiner.lock().unwrap_or_else(PoisonError::into_inner).add(number, markup);
    });
    joiner.into_inner().unwrap_or_else(PoisonError::into_inner).out
}

struct Joiner {
    out: Markup,
    next: usize,
    /// Chunks that were done before their turn.
    early: BTreeMap<usize, Markup>,
}

impl Joiner {
    fn add(&mut self, number: usize, markup: Markup) {
        self.early.insert(number, markup);
        while let Some(markup) = self.early.remove(&self.next) {
            self.out.push(&markup);
            self.next += 1;
        }
    }
}

/// Cuts the content of `root`. It steps over small subtrees, and into large ones that have only
/// layout, so each cut lies where the formatter passes.
fn chunks(doc: &Document, root: Index) -> impl Iterator<Item = Chunk> {
    let (mut gap, mut depth) = (Gap::Lead(root), 1);
    std::iter::from_fn(move || {
        let mut chunk = Some(Chunk { from: gap, depth, until: None }).filter(|_| depth > 0)?;
        let mut size = 0;
        while size < CHUNK_SIZE && depth > 0 {
            let Some(next) = doc.node_after(gap) else {
                (gap, depth) = (Gap::Tail(doc.gap_parent(gap)), depth - 1);
                continue;
            };
            let item = doc.item(next);
            let length = item.outer().range().len();
            size += length;
            let may_be_large = length >= CHUNK_SIZE || item.has(Item::DIRTY);
            (gap, depth) = match may_be_large && doc.has_only_layout(next) {
                true => (Gap::Lead(next), depth + 1),
                false => (Gap::Tail(next), depth),
            };
        }
        chunk.until = Some(gap).filter(|_| depth > 0);
        Some(chunk)
    })
}
