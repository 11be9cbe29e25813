//! Asks at compile time whether a field's type has a trait, without requiring it.
//!
//! An inherent function is preferred to a trait's, but only where its bounds hold.

use std::marker::PhantomData;

use arborxml_dom::{Output, Result};

use crate::read::decode::{AsSendList, AsXml};
use crate::write::containers::write_sync_list;
use crate::write::{Tag, ToXml};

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

impl<T: ToXml + Sync> Probe<Vec<T>> {
    #[inline]
    #[expect(
        clippy::ptr_arg,
        reason = "it stands in for the fallback, which takes the field's type"
    )]
    pub fn write(value: &Vec<T>, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        write_sync_list(value, out, tag)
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
