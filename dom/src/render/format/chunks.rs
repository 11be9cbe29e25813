//! Formats a large tree on rayon: it is cut into stretches, which are joined in order.

use std::ops::ControlFlow;

use super::{Formatter, Lines};
use crate::base::markup::Markup;
use crate::base::threads::{in_order, may_share};
use crate::tree::{Document, Gap, Index, Item};

/// Small enough for a chunk's output to stay in the cache, and in the allocator's free lists.
const CHUNK_SIZE: usize = 64 << 10;
/// A smaller document never touches the pool.
const SMALLEST_PARALLEL: usize = 8 * CHUNK_SIZE;

enum Job {
    CheckRoot,
    Format(Chunk),
}

struct Chunk {
    from: Gap,
    depth: usize,
    until: Option<Gap>,
}

/// Appends a child of the document node.
pub(super) fn format_node(doc: &Document, node: Index, lines: &Lines, out: Markup) -> Markup {
    let is_large = doc.source.len() + doc.store.len() >= SMALLEST_PARALLEL;
    if is_large && may_share() && doc.first_child(node).is_some() {
        let before = out.clone();
        return lay_out(doc, node, lines, out)
            .unwrap_or_else(|| format_here(doc, node, lines, before));
    }
    format_here(doc, node, lines, out)
}

fn format_here(doc: &Document, node: Index, lines: &Lines, out: Markup) -> Markup {
    let mut formatter = Formatter::new(doc, lines, out);
    if formatter.enter(node, 0, true) {
        formatter.content(Gap::Lead(node), 1, None);
    }
    formatter.finish()
}

/// `None` if the root turns out to have text of its own, and so must stay as it is.
fn lay_out(doc: &Document, root: Index, lines: &Lines, out: Markup) -> Option<Markup> {
    let mut formatter = Formatter::new(doc, lines, out);
    formatter.enter_known(root, 0, true);
    let mut out = formatter.finish();
    // Looking at all the root's children takes long, so it is a job beside the others.
    let jobs = std::iter::once(Job::CheckRoot).chain(chunks(doc, root).map(Job::Format));
    let work = |job| match job {
        Job::CheckRoot => doc.has_only_layout(root).then(Markup::default),
        Job::Format(chunk) => {
            let buffer = Markup::new(String::with_capacity(CHUNK_SIZE * 3 / 2));
            let mut formatter = Formatter::new(doc, lines, buffer);
            formatter.content(chunk.from, chunk.depth, chunk.until);
            Some(formatter.finish())
        }
    };
    let append = |markup: Option<Markup>| {
        let Some(markup) = markup else { return ControlFlow::Break(()) };
        out.push(&markup);
        ControlFlow::Continue(())
    };
    in_order(jobs, work, append).is_continue().then_some(out)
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
