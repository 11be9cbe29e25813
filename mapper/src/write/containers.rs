//! [`ToXml`] for options, pointers and collections.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use arborxml_dom::{Output, Result};

use super::encode::write_text_element;
use super::parallel::{SHORTEST_SHARED, write_shared};
use super::{Tag, ToXml, notes};
use crate::schema::Naming;
use crate::stack::StackGuard;

impl<T: ToXml> ToXml for Option<T> {
    #[inline]
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        match self {
            // `Some(None)` is there but has no value, which is what nil says.
            Some(value) if value.is_absent_xml() => tag.write_nil(out),
            Some(value) => value.to_xml(out, tag),
            None if tag.is_whole => tag.write_nil(out),
            None => Ok(()),
        }
    }

    fn is_empty_xml(&self) -> bool {
        self.is_none()
    }

    fn write_naming() -> Naming {
        T::write_naming()
    }

    fn is_absent_xml(&self) -> bool {
        self.is_none()
    }
}

macro_rules! pointer {
    ($($pointer:ty),*) => {$(
        impl<T: ToXml + ?Sized> ToXml for $pointer {
            fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                tag.write(out, &**self)
            }

            fn is_empty_xml(&self) -> bool {
                T::is_empty_xml(self)
            }

            fn is_absent_xml(&self) -> bool {
                T::is_absent_xml(self)
            }
        }
    )*};
}

pointer!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

/// Writes a value that must leave an element behind even if it is `None`.
#[inline]
pub(crate) fn write_item<T: ToXml>(item: &T, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    notes::item(
        out,
        |out| if item.is_absent_xml() { tag.write_nil(out) } else { item.to_xml(out, tag) },
    )
}

fn write_items<'v, T: ToXml + 'v>(
    items: impl IntoIterator<Item = &'v T>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    let _guard = StackGuard::enter()?;
    let items = items.into_iter();
    if T::is_byte() {
        let bytes: Vec<u8> = items.filter_map(T::as_byte).collect();
        return write_text_element(&bytes, out, tag, "bytes");
    }
    around_items(out, tag, |out, tag| write_each(items, out, tag))
}

/// Calls `write` with the items' tag, inside the list's own element if it has one.
#[inline]
fn around_items(
    out: &mut Output,
    tag: &Tag<'_>,
    write: impl FnOnce(&mut Output, &Tag<'_>) -> Result<()>,
) -> Result<()> {
    if !tag.is_whole && !tag.is_item {
        return write(out, &tag.clone().for_items());
    }
    tag.start(out, "list")?;
    if let Some(note) = notes::on_open(out) {
        note.is_list = true;
    }
    write(out, &tag.for_child("item").for_items())?;
    out.end()
}

fn write_each<'v, T: ToXml + 'v>(
    items: impl IntoIterator<Item = &'v T>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    items.into_iter().try_for_each(|item| write_item(item, out, tag))
}

/// Writes a list whose items can be written on other threads.
#[inline]
pub(crate) fn write_sync_list<T: ToXml + Sync>(
    items: &[T],
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    if T::is_byte() || items.len() < SHORTEST_SHARED {
        return write_items(items, out, tag);
    }
    let _guard = StackGuard::enter()?;
    around_items(out, tag, |out, tag| {
        write_shared(items.len(), out, &|number, out| write_item(&items[number], out, tag))
    })
}

/// [`write_sync_list`] for a collection that is no slice.
pub(crate) fn write_sync_items<'v, T: ToXml + Sync + 'v>(
    items: impl IntoIterator<Item = &'v T>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    if T::is_byte() {
        return write_items(items, out, tag);
    }
    write_sync_list(&Vec::from_iter(items), out, tag)
}

fn write_members<'v, T: ToXml + 'v>(
    members: impl IntoIterator<Item = &'v T>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    notes::set(out, |out| write_items(members, out, tag))
}

macro_rules! collection {
    ([$($parameters:tt)*] $collection:ty, $write:ident, $items:expr $(, $naming:item)?) => {
        impl<T: ToXml $($parameters)*> ToXml for $collection {
            fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                $write($items(self), out, tag)
            }

            fn is_empty_xml(&self) -> bool {
                self.is_empty()
            }

            $($naming)?
        }
    };
    (sized $parameters:tt $collection:ty, $write:ident, $items:expr) => {
        collection!($parameters $collection, $write, $items, fn write_naming() -> Naming {
            T::write_naming().of_list()
        });
    };
}

collection!([][T], write_items, <[T]>::iter);
collection!(sized [] Vec<T>, write_items, <[T]>::iter);
collection!(sized [, const N: usize] [T; N], write_items, <[T]>::iter);
collection!(sized [] VecDeque<T>, write_items, VecDeque::iter);
collection!(sized [] BTreeSet<T>, write_members, BTreeSet::iter);
// Sorted, so that equal sets give equal documents.
collection!(sized [+ Ord, S] HashSet<T, S>, write_members, BTreeSet::from_iter);
// Its order is the document's, so to `update` it is a list.

// On a module, unlike on a macro, the feature shows in the docs.
#[cfg(feature = "indexmap")]
mod indexed {
    use super::*;

    collection!(sized [, S] indexmap::IndexSet<T, S>, write_items, indexmap::IndexSet::iter);
}

impl ToXml for () {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        tag.start(out, "unit")?;
        out.end()
    }
}
