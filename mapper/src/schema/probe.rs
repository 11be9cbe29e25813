//! Asks at compile time whether a field's type has a trait, without requiring it.
//!
//! An inherent function is preferred to a trait's, but only where its bounds hold.

use std::marker::PhantomData;

use crate::write::ToXml;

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

/// Answers for all other types.
pub trait ProbeFallback<T> {
    fn zero() -> Option<T> {
        None
    }

    fn is_empty(_value: &T) -> bool {
        false
    }
}

impl<T> ProbeFallback<T> for Probe<T> {}
