//! Fields that hold `Cow<'static, str>`.
//!
//! The impls for `Cow<'a, str>` borrow, so for `'static` they would want a document that lives for
//! ever, and no second impl may differ only in a lifetime. So a derive reads such a field as if it
//! held `String`, and converts it.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};

use arborxml_dom::Result;

use super::decode::Decode;
use crate::source::Source;

/// A type around `Cow<'static, str>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read: its `Cow<'static, str>` would borrow from the document",
    note = "use `String`, or a lifetime parameter"
)]
pub trait Unborrowed {
    /// The same type around `String`.
    type Read;

    fn from_read(read: Self::Read) -> Self;
}

/// Reads with the inner decoder, and converts.
#[derive(Debug)]
pub struct AsUnborrowed<D>(pub D);

impl<'d, T: Unborrowed, D: Decode<'d, T::Read>> Decode<'d, T> for AsUnborrowed<D> {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        Ok(self.0.decode(source)?.map(T::from_read))
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<T> {
        self.0.decode_text(text).map(T::from_read)
    }
}

impl Unborrowed for Cow<'static, str> {
    type Read = String;

    fn from_read(read: String) -> Self {
        read.into()
    }
}

impl<T: Unborrowed> Unborrowed for Option<T> {
    type Read = Option<T::Read>;

    fn from_read(read: Self::Read) -> Self {
        read.map(T::from_read)
    }
}

impl<T: Unborrowed> Unborrowed for Box<T> {
    type Read = T::Read;

    fn from_read(read: Self::Read) -> Self {
        Box::new(T::from_read(read))
    }
}

impl<T: Unborrowed, const N: usize> Unborrowed for [T; N] {
    type Read = [T::Read; N];

    fn from_read(read: Self::Read) -> Self {
        read.map(T::from_read)
    }
}

macro_rules! collection {
    ([$($bounds:tt)*] $collection:ty) => {
        impl<T: Unborrowed $($bounds)*> Unborrowed for $collection {
            type Read = Vec<T::Read>;

            fn from_read(read: Self::Read) -> Self {
                read.into_iter().map(T::from_read).collect()
            }
        }
    };
}

collection!([] Vec<T>);
collection!([] VecDeque<T>);
collection!([] Box<[T]>);
collection!([+ Ord] BTreeSet<T>);
collection!([+ Eq + Hash, S: BuildHasher + Default] HashSet<T, S>);

macro_rules! map {
    ([$($bounds:tt)*] $map:ty) => {
        impl<V: Unborrowed, K: $($bounds)*> Unborrowed for $map {
            type Read = BTreeMap<K, V::Read>;

            fn from_read(read: Self::Read) -> Self {
                read.into_iter().map(|(key, value)| (key, V::from_read(value))).collect()
            }
        }
    };
}

map!([Ord] BTreeMap<K, V>);
map!([Eq + Hash, S: BuildHasher + Default] HashMap<K, V, S>);
