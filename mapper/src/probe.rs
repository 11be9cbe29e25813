//! Asks at compile time whether a field's type has a trait, without requiring it.
//!
//! An inherent function is preferred to a trait's, but only where its bounds hold.

use std::collections::{BTreeSet, VecDeque};
use std::marker::PhantomData;

use arborxml_dom::{Output, Result};

use crate::read::decode::{AsSendList, AsXml};
use crate::write::containers::{write_sync_items, write_sync_list};
use crate::write::{Tag, ToXml, notes};

/// Answers for the types that have the trait in question.
#[derive(Debug)]
pub struct Probe<T>(PhantomData<T>);

impl<T: Default> Probe<T> {
    pub fn zero() -> Option<T> {
        Some(T::default())
    }
}

impl<T: ToXml> Probe<T> {
    pub fn is_empty(value: &T) -> bool {
        value.is_empty_xml()
    }
}

impl<T: Send> Probe<Vec<T>> {
    pub fn decoder() -> AsSendList {
        AsSendList
    }
}

/// Gives a collection of items that are `Sync` the writer that shares them among threads.
macro_rules! shared {
    ($($collection:ty => $write:expr),* $(,)?) => {$(
        impl<T: ToXml + Sync> Probe<$collection> {
            #[inline]
            #[allow(clippy::ptr_arg, reason = "the fallback takes the field's type")]
            pub fn write(value: &$collection, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                $write(value, out, tag)
            }
        }
    )*};
}

shared! {
    Vec<T> => write_sync_list,
    Box<[T]> => write_sync_list,
    &[T] => write_sync_list,
    &Vec<T> => write_sync_list,
    Option<Vec<T>> => write_optional_list,
    VecDeque<T> => write_sync_items,
    BTreeSet<T> => write_sync_set,
}

fn write_sync_set<T: ToXml + Sync>(
    set: &BTreeSet<T>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    notes::set(out, |out| write_sync_items(set, out, tag))
}

#[inline]
fn write_optional_list<T: ToXml + Sync>(
    list: &Option<Vec<T>>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    match list {
        Some(items) => write_sync_list(items, out, tag),
        None => list.to_xml(out, tag),
    }
}

/// Answers for all other types.
pub trait ProbeFallback<T> {
    fn zero() -> Option<T> {
        None
    }

    fn is_empty(_value: &T) -> bool {
        false
    }

    fn decoder() -> AsXml {
        AsXml
    }

    #[inline]
    fn write(value: &T, out: &mut Output, tag: &Tag<'_>) -> Result<()>
    where
        T: ToXml,
    {
        value.to_xml(out, tag)
    }
}

impl<T> ProbeFallback<T> for Probe<T> {}
