//! Document order.
//!
//! Until nodes are added or moved, slots and offsets give it. After that, nodes that are near each
//! other are compared by following links, so that local queries between edits stay cheap. Only a
//! distant pair has the whole tree ranked.

use std::cmp::Ordering;
use std::iter::successors;

use super::{DOCUMENT, Document, Gap, Index, Item, Node, Part};

/// How many links are followed in one direction before ranking is the better way.
const NEAR: usize = 64;

impl Document {
    /// How many elements, comments and instructions there are, removed ones included.
    pub(crate) fn slot_count(&self) -> usize {
        self.arena.len()
    }

    /// The nodes in the slots after `index`, as far as they lie inside `root`. In source order that
    /// is the rest of its subtree.
    #[inline]
    pub(crate) fn items_after(&self, index: Index, root: Index) -> impl Iterator<Item = &Item> {
        debug_assert!(self.in_source_order);
        let end = self.item(root).end;
        let items = self.arena.as_slice()[index as usize + 1..].iter().map(indextree::Node::get);
        items.take_while(move |item| item.start < end)
    }

    #[inline(never)]
    fn rank(&self, index: Index) -> (u32, u32) {
        self.lookups.ranks.get_or_init(|| {
            let mut ranks = vec![(0, 0); self.arena.len()];
            let (mut gap, mut clock) = (Gap::Lead(DOCUMENT), 0);
            loop {
                clock += 1;
                gap = match (self.node_after(gap), self.gap_parent(gap)) {
                    (Some(next), _) => {
                        ranks[next as usize].0 = clock;
                        Gap::Lead(next)
                    }
                    (None, DOCUMENT) => return ranks,
                    (None, parent) => {
                        ranks[parent as usize].1 = clock;
                        Gap::Tail(parent)
                    }
                };
            }
        })[index as usize]
    }

    /// A node's ancestors and the node, from the outside in, unless it lies deep.
    fn lineage<'b>(&self, index: Index, buffer: &'b mut [Index; NEAR]) -> Option<&'b [Index]> {
        let mut start = NEAR;
        for index in successors(Some(index), |&index| self.parent(index)) {
            start = start.checked_sub(1)?;
            buffer[start] = index;
        }
        Some(&buffer[start..])
    }

    /// The order of two different siblings, unless many lie between them.
    fn order_of_siblings(&self, left: Index, right: Index) -> Option<Ordering> {
        let (mut after_left, mut after_right) = (left, right);
        for _ in 0..NEAR {
            match (self.next_sibling(after_left), self.next_sibling(after_right)) {
                (None, _) => return Some(Ordering::Greater),
                (_, None) => return Some(Ordering::Less),
                (Some(next), _) if next == right => return Some(Ordering::Less),
                (_, Some(next)) if next == left => return Some(Ordering::Greater),
                (Some(one), Some(other)) => (after_left, after_right) = (one, other),
            }
        }
        None
    }
}

impl Node<'_> {
    /// Compares with a node of the same document.
    #[inline]
    pub(super) fn order(self, other: Self) -> Ordering {
        // A tail hangs on the slot of the node before it, but comes after all inside that node.
        let has_tail = self.part() == Part::Tail || other.part() == Part::Tail;
        if self.doc.in_source_order && !has_tail || self.index() == other.index() {
            return (self.index(), self.part_code()).cmp(&(other.index(), other.part_code()));
        }
        self.order_by_place(other)
    }

    fn order_by_place(self, other: Self) -> Ordering {
        let has_keys = self.doc.in_source_order || self.doc.lookups.ranks.get().is_some();
        let nearby = if has_keys { None } else { self.order_by_links(other) };
        nearby.unwrap_or_else(|| self.order_key().cmp(&other.order_key()))
    }

    #[inline(never)]
    fn order_by_links(self, other: Self) -> Option<Ordering> {
        let (mut one, mut two) = ([DOCUMENT; NEAR], [DOCUMENT; NEAR]);
        let left = self.doc.lineage(self.index(), &mut one)?;
        let right = self.doc.lineage(other.index(), &mut two)?;
        let outer_to_inner = |outer: Self| match outer.part() {
            Part::Tail => Ordering::Greater,
            _ => Ordering::Less,
        };
        match left.iter().zip(right).find(|(left, right)| left != right) {
            Some((&left, &right)) => self.doc.order_of_siblings(left, right),
            None if left.len() < right.len() => Some(outer_to_inner(self)),
            None => Some(outer_to_inner(other).reverse()),
        }
    }

    /// Nodes of one document sort by this in document order.
    #[inline]
    fn order_key(self) -> u64 {
        let (enter, leave) = match self.doc.in_source_order {
            true if self.index() == DOCUMENT => (0, 0),
            true => (self.item().start + 1, self.item().end),
            false => self.doc.rank(self.index()),
        };
        match self.part() {
            Part::Tail => u64::from(leave) << 32,
            _ => u64::from(enter) << 32 | u64::from(self.part_code()),
        }
    }

    /// Whether this node comes after `other` and after all that is inside it.
    #[inline]
    pub(crate) fn is_past(self, other: Self) -> bool {
        match other.part() {
            Part::Item if other.index() == DOCUMENT => false,
            Part::Item => self.order(self.doc.part(other.index(), Part::Tail)).is_ge(),
            _ => self.order(other).is_gt(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::tree::{Document, Node};

    fn edited(records: usize) -> Document {
        let xml = format!("<r>{}</r>", "<x k='1'>a<y>b<z/>c</y>d</x>e".repeat(records));
        let mut doc = Document::parse(xml).unwrap();
        doc.structure_changed();
        doc
    }

    fn with_attributes(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        [node].into_iter().chain(node.attributes())
    }

    #[test]
    fn near_nodes_are_compared_without_ranking_the_tree() {
        let doc = edited(200);
        let nodes: Vec<_> = doc.root().descendants().flat_map(with_attributes).collect();
        for (left, one) in nodes[..60].iter().enumerate() {
            for (right, other) in nodes[..60].iter().enumerate() {
                assert_eq!(one.cmp(other), left.cmp(&right), "{one:?} and {other:?}");
            }
        }
        assert!(doc.lookups.ranks.get().is_none());
        assert!(nodes[1] < nodes[nodes.len() / 2]);
        assert!(doc.lookups.ranks.get().is_some() && nodes.is_sorted());
    }
}
