//! The steps that all edits are made of: marking nodes dirty and rewriting gaps.

use crate::base::chars::is_blank;
use crate::base::fresh_serial;
use crate::base::markup::Markup;
use crate::tree::{DOCUMENT, Document, EditedGap, Gap, Index, Item, Node};

/// More white space than this is not layout. The bound keeps looking at a growing gap cheap.
const LONGEST_LAYOUT: usize = 4096;

pub(super) fn is_layout(source: &str) -> bool {
    source.len() <= LONGEST_LAYOUT && is_blank(source)
}

impl Document {
    pub(super) fn mark_dirty(&mut self, index: Index) {
        let mut next = Some(index);
        while let Some(index) = next.filter(|&index| !self.item(index).has(Item::DIRTY)) {
            self.spell_out_entity(index);
            self.item_mut(index).flags |= Item::DIRTY;
            next = self.parent(index);
        }
    }

    /// If a reference brought this node, its nodes are written in its place from now on.
    fn spell_out_entity(&mut self, index: Index) {
        let is_born = |doc: &Self, index: &Index| doc.item(*index).has(Item::FROM_ENTITY);
        let backwards = std::iter::successors(Some(index), |&node| self.previous_sibling(node));
        let Some(first) = backwards.take_while(|node| is_born(self, node)).last() else { return };
        if let Some(edited) = self.edited_gap_slot(self.gap_before(first)) {
            edited.entity_source = None;
        }
        let mut next = Some(first);
        while let Some(born) = next.filter(|node| is_born(self, node)) {
            self.item_mut(born).flags &= !Item::FROM_ENTITY;
            next = self.next_sibling(born);
        }
    }

    pub(super) fn demand_end_tag(&mut self, element: Index) {
        self.mark_dirty(element);
        // Writing finds the changed nodes by their patches.
        self.patch_mut(element);
        self.item_mut(element).flags |= Item::NEEDS_END;
    }

    /// Gives an end tag to an element that lenient mode closed without one, and to those that
    /// end with it, so that what comes after it stays outside.
    pub(super) fn close_explicitly(&mut self, index: Option<Index>) {
        let mut next = index;
        while let Some(index) = next.filter(|&index| self.item(index).lacks_end_tag()) {
            self.demand_end_tag(index);
            next = self.last_child(index);
        }
    }

    /// Gives end tags to the void elements in a subtree that stands in, or is, an element of the
    /// auto-close list. One of them would otherwise claim that element's end tag.
    pub(super) fn close_voids_within(&mut self, root: Index) {
        let node = self.node(root);
        let may_be_void = |node: Node<'_>| self.options.closes_automatically(node.qualified_name());
        if !self.options.is_lenient() || !node.ancestors().chain([node]).any(may_be_void) {
            return;
        }
        let subtree = node.descendant_elements().chain([node]).map(Node::index);
        for void in Vec::from_iter(subtree.filter(|&index| self.item(index).has(Item::VOID))) {
            self.demand_end_tag(void);
        }
    }

    /// Takes a gap's markup out, which leaves it empty whatever its neighbours become.
    pub(super) fn take_gap(&mut self, gap: Gap) -> Markup {
        let parent = self.gap_parent(gap);
        let was_text = self.is_text(gap);
        self.mark_dirty(parent);
        self.renumber_from(parent, gap);
        let owner = Some(gap.owner()).filter(|_| matches!(gap, Gap::Tail(_)));
        owner.into_iter().chain(self.node_after(gap)).for_each(|node| self.spell_out_entity(node));
        self.close_explicitly(owner);
        if self.edited_gap(gap).is_none() {
            let markup = self.markup_of(self.gap_piece(gap));
            *self.edited_gap_slot(gap) = Some(EditedGap { markup, ..EditedGap::default() });
        }
        if !was_text {
            self.retire_text_id(gap);
        }
        let markup = std::mem::take(&mut self.gap_mut(gap).markup);
        self.count_text(parent, &markup, -1);
        markup
    }

    /// Fills a gap that was taken, or that is the tail of a node just linked.
    pub(super) fn put_gap(&mut self, gap: Gap, markup: Markup) {
        self.count_text(self.gap_parent(gap), &markup, 1);
        self.gap_mut(gap).markup = markup;
        if !self.is_text(gap) {
            self.retire_text_id(gap);
        } else if self.gap_mut(gap).generation == EditedGap::VACANT {
            self.gap_mut(gap).generation = fresh_serial();
        }
    }

    pub(super) fn set_gap(&mut self, gap: Gap, markup: Markup) {
        self.take_gap(gap);
        self.put_gap(gap, markup);
    }

    pub(super) fn retire_text_id(&mut self, gap: Gap) {
        self.gap_mut(gap).generation = EditedGap::VACANT;
    }

    fn gap_mut(&mut self, gap: Gap) -> &mut EditedGap {
        self.edited_gap_slot(gap).get_or_insert_default()
    }

    fn count_text(&mut self, parent: Index, markup: &Markup, change: i32) {
        if self.patch(parent).is_some_and(|patch| patch.text_gaps.is_some())
            && !is_layout(&markup.text)
            && let Some(count) = &mut self.patch_mut(parent).text_gaps
        {
            *count = count.saturating_add_signed(change);
        }
    }

    /// Whether an element has text of its own. The count is kept, so that many edits among the
    /// same siblings stay linear.
    pub(super) fn is_mixed(&mut self, parent: Index) -> bool {
        if parent == DOCUMENT {
            return false;
        }
        let known = self.patch(parent).and_then(|patch| patch.text_gaps);
        let count = known.unwrap_or_else(|| {
            self.gaps(parent).filter(|&gap| !is_layout(self.gap_source(gap))).count() as u32
        });
        self.patch_mut(parent).text_gaps = Some(count);
        count > 0
    }
}
