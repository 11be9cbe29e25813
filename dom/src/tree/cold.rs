//! Walking a tree that is too large for the cache, where each link is a wait for memory.

use std::iter::successors;

use super::{Document, Index, ItemKind, Node, NodeKey};
use crate::base::memory::prefetch;

/// The tree of less text is likely to be in the cache.
const SMALLEST_COLD: usize = 1 << 20;
/// About how many loads from memory a processor can wait for at once.
const CHAINS: Index = 12;
/// How far below a child a place in the arena may be, and still lead to it.
const DEEPEST_PROBE: usize = 16;

impl NodeKey {
    /// Starts to load the nodes from this one up to `next`, which after parsing are its subtree.
    #[inline]
    pub fn prefetch_until(self, next: Self, doc: &Document) {
        const MOST_NODES: usize = 32;
        let [start, end] = [self, next].map(|key| key.node(doc).index() as usize);
        let nodes = doc.arena.as_slice().get(start..end.min(start + MOST_NODES));
        prefetch(nodes.unwrap_or_default());
    }
}

/// A child element with its name's key, which spares a second visit to its slot.
#[derive(Clone, Copy, Debug)]
pub struct NamedChild {
    /// The element.
    pub key: NodeKey,
    /// The key of its name.
    pub name: u32,
}

/// A row of siblings that is being followed.
struct Chain {
    next: Option<Index>,
    /// Where the following chain starts.
    end: Option<Index>,
    found: Vec<NamedChild>,
}

impl Node<'_> {
    /// The child elements, if this element is so large that collecting them from several places at
    /// once is quicker than walking over them.
    #[inline(always)]
    pub(crate) fn cold_children(self) -> Option<Vec<NamedChild>> {
        let is_large = self.is_element() && self.item().outer().range().len() >= SMALLEST_COLD;
        (is_large && self.doc.in_source_order).then(|| self.doc.collect_children(self.index()))
    }
}

impl Document {
    #[inline(never)]
    fn collect_children(&self, parent: Index) -> Vec<NamedChild> {
        let starts = self.spread_children(parent);
        let chain = |number: usize| Chain {
            next: Some(starts[number]),
            end: starts.get(number + 1).copied(),
            found: Vec::new(),
        };
        let mut chains: Vec<_> = (0..starts.len()).map(chain).collect();
        while chains.iter().any(|chain| chain.next.is_some()) {
            for chain in &mut chains {
                let Some(child) = chain.next else { continue };
                let item = self.item(child);
                if item.kind == ItemKind::Element {
                    chain.found.push(NamedChild { key: self.node(child).key(), name: item.name.0 });
                }
                chain.next = self.next_sibling(child).filter(|&next| Some(next) != chain.end);
            }
        }
        chains.into_iter().flat_map(|chain| chain.found).collect()
    }

    /// The first child and some later ones, in order. They are found by climbing from evenly
    /// spaced slots, which are in document order.
    fn spread_children(&self, parent: Index) -> Vec<Index> {
        let (Some(first), Some(last)) = (self.first_child(parent), self.last_child(parent)) else {
            return Vec::new();
        };
        let child_around = |slot: Index| {
            let outwards = successors(Some(slot), |&node| self.parent(node));
            outwards.take(DEEPEST_PROBE).find(|&node| self.parent(node) == Some(parent))
        };
        let stride = (last - first) / CHAINS;
        let mut children: Vec<_> =
            (0..CHAINS).filter_map(|chain| child_around(first + stride * chain)).collect();
        children.dedup();
        children
    }
}
