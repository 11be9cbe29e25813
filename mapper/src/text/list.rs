//! The types that a `list` field can have.

use arborxml_dom::{Error, Result};

/// A sequence of values that is written as words.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a `list`",
    note = "`list` needs a `Vec`, an array, or an `Option` of either"
)]
pub trait List: Sized {
    type Item;
    const IS_OPTIONAL: bool = false;

    fn from_items(items: Vec<Self::Item>) -> Result<Self>;

    /// The value of a field that is not there.
    fn absent() -> Option<Self>;

    /// `None` if nothing is to be written.
    fn items(&self) -> Option<&[Self::Item]>;
}

impl<T> List for Vec<T> {
    type Item = T;

    fn from_items(items: Vec<T>) -> Result<Self> {
        Ok(items)
    }

    fn absent() -> Option<Self> {
        Some(Vec::new())
    }

    fn items(&self) -> Option<&[T]> {
        Some(self)
    }
}

impl<T, const N: usize> List for [T; N] {
    type Item = T;

    fn from_items(items: Vec<T>) -> Result<Self> {
        let count = items.len();
        items.try_into().map_err(|_| Error::custom(format!("expected {N} items, found {count}")))
    }

    fn absent() -> Option<Self> {
        None
    }

    fn items(&self) -> Option<&[T]> {
        Some(self)
    }
}

impl<L: List> List for Option<L> {
    type Item = L::Item;
    const IS_OPTIONAL: bool = true;

    fn from_items(items: Vec<L::Item>) -> Result<Self> {
        L::from_items(items).map(Some)
    }

    fn absent() -> Option<Self> {
        Some(None)
    }

    fn items(&self) -> Option<&[L::Item]> {
        self.as_ref()?.items()
    }
}
