//! Bringing nodes into the cache before a walk needs them. Only speed depends on it.

use std::hint::black_box;
use std::iter::successors;

use super::{Document, Index, Node, NodeKey};
use crate::base::memory::prefetch;

/// The tree of less text is likely to be in the cache.
const SMALLEST_COLD: usize = 1 << 20;
/// About how many loads from memory a processor can wait for at once.
const CHAINS: usize = 12;
/// How far below a child a place in the arena may be, and still lead to it.
const DEEPEST_PROBE: usize = 16;

impl NodeKey {
    /// Asks for the nodes from this one up to `next`, or for the first few of them.
    #[inline]
    pub fn prefetch_until(self, next: Self, doc: &Document) {
        const MOST_NODES: usize = 32;
        let [start, end] = [self, next].map(|key| key.node(doc).index() as usize);
        let nodes = doc.arena.as_slice().get(start..end.min(start + MOST_NODES));
        prefetch(nodes.unwrap_or_default());
    }
}

impl Node<'_> {
    /// Prepares a walk over the children of a large element. Each link to a sibling is a wait for
    /// memory, so this follows the links from several places at once.
    #[inline(always)]
    pub(crate) fn prefetch_children(self) {
        if self.item().outer().range().len() >= SMALLEST_COLD && self.doc.in_source_order {
            self.doc.touch_children(self.index());
        }
    }
}

impl Document {
    #[inline(never)]
    fn touch_children(&self, parent: Index) {
        let (Some(first), Some(last)) = (self.first_child(parent), self.last_child(parent)) else {
            return;
        };
        let stride = (last - first) / CHAINS as Index;
        let start = |chain: usize| first + stride * chain as Index;
        let mut fronts: [_; CHAINS] = std::array::from_fn(|chain| {
            let outwards = successors(Some(start(chain)), |&node| self.parent(node));
            outwards.take(DEEPEST_PROBE).find(|&node| self.parent(node) == Some(parent))
        });
        while fronts.iter().any(Option::is_some) {
            for (chain, front) in fronts.iter_mut().enumerate() {
                let Some(child) = *front else { continue };
                black_box(self.item(child).name);
                *front = self.next_sibling(child).filter(|&next| next < start(chain + 1));
            }
        }
    }
}
