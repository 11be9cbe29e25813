//! Formats a large tree on rayon: it is cut into stretches, which are joined in order.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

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
pub(super) fn format_node(doc: &Document, node: Index, lines: &Lines, mut out: Markup) -> Markup {
    let is_large = doc.source.len() + doc.store.len() >= SMALLEST_PARALLEL;
    if is_large && doc.first_child(node).is_some() && rayon::current_num_threads() > 1 {
        // Looking at all the root's children takes long, so the others do not wait for the answer.
        let before = out.clone();
        let (has_only_layout, laid_out) =
            rayon::join(|| doc.has_only_layout(node), || lay_out(doc, node, lines, out));
        if has_only_layout {
            return laid_out;
        }
        out = before;
    }
    let mut formatter = Formatter::new(doc, lines, out);
    if formatter.enter(node, 0, true) {
        formatter.content(Gap::Lead(node), 1, None);
    }
    formatter.finish()
}

fn lay_out(doc: &Document, root: Index, lines: &Lines, out: Markup) -> Markup {
    let mut formatter = Formatter::new(doc, lines, out);
    formatter.enter_known(root, 0, true);
    let joiner = Joiner { out: Mutex::new((formatter.finish(), 0)), waiting: Mutex::default() };
    chunks(doc, root).enumerate().par_bridge().for_each(|(number, chunk)| {
        let buffer = Markup::new(String::with_capacity(CHUNK_SIZE * 3 / 2));
        let mut formatter = Formatter::new(doc, lines, buffer);
        formatter.content(chunk.from, chunk.depth, chunk.until);
        locked(&joiner.waiting).insert(number, formatter.finish());
        joiner.append_ready();
    });
    joiner.append_ready();
    std::mem::take(&mut locked(&joiner.out).0)
}

struct Joiner {
    /// With the number of the chunk that comes next.
    out: Mutex<(Markup, usize)>,
    waiting: Mutex<BTreeMap<usize, Markup>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Joiner {
    /// Appending faults in fresh pages, so a thread that finds another at it goes back to work.
    fn append_ready(&self) {
        let Ok(mut out) = self.out.try_lock() else { return };
        let take = |number| locked(&self.waiting).remove(&number);
        while let Some(markup) = take(out.1) {
            out.0.push(&markup);
            out.1 += 1;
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
            let start = doc.item(next).start;
            let next = doc.sibling_within(next, CHUNK_SIZE - size).unwrap_or(next);
            let item = doc.item(next);
            size += (item.start - start) as usize;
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
