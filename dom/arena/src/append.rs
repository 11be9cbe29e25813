//! Adding a last child to a node.
//!
//! A blank is appended and then overwritten. Handing the value to `indextree` would copy it with
//! wide loads right after narrow stores, which stalls the processor.

use std::num::NonZeroUsize;

use indextree::Arena;

use crate::{DraftElement, Item, Line, NameId, Span};

/// A slot of an arena, from 0. A node takes at least three bytes of text, so it fits.
pub type Index = u32;

/// Adds `item` as the last child of `parent`, and returns its slot.
///
/// ```
/// use arborxml_arena::{Item, Span, append_item};
///
/// let mut arena = indextree::Arena::new();
/// let root = arena.new_node(Item::document(Span::new(0..9)));
/// assert_eq!(append_item(&mut arena, 0, Item::document(Span::new(3..5))), 1);
/// assert_eq!(root.children(&arena).map(|it| arena[it].get().start).collect::<Vec<_>>(), [3]);
/// ```
#[inline(always)]
pub fn append_item(arena: &mut Arena<Item>, parent: Index, item: Item) -> Index {
    let added = append_blank_item(arena, parent);
    *value_mut(arena, added) = item;
    added
}

/// [`append_item`] for a draft.
#[inline(always)]
pub fn append_draft_element(
    arena: &mut Arena<DraftElement>,
    parent: Index,
    element: DraftElement,
) -> Index {
    let added = append_blank_draft_element(arena, parent);
    *value_mut(arena, added) = element;
    added
}

/// What a slot holds.
#[inline(always)]
pub fn value_mut<T>(arena: &mut Arena<T>, index: Index) -> &mut T {
    arena.iter_mut().into_slice()[index as usize].get_mut()
}

// These two are neither generic nor inlined, so that they are compiled in this crate.
#[inline(never)]
fn append_blank_item(arena: &mut Arena<Item>, parent: Index) -> Index {
    append(arena, parent, Item::document(Span::default()))
}

#[inline(never)]
fn append_blank_draft_element(arena: &mut Arena<DraftElement>, parent: Index) -> Index {
    append(arena, parent, DraftElement::new(NameId::default(), Line::Same, 0))
}

#[inline(always)]
fn append<T>(arena: &mut Arena<T>, parent: Index, value: T) -> Index {
    let position = NonZeroUsize::MIN.saturating_add(parent as usize);
    let parent = arena.get_node_id_at(position).expect("slots are never freed");
    let added = parent.append_value(value, arena);
    (usize::from(added) - 1) as Index
}
