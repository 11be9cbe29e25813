//! The mapper: each field rule in both directions, hooks, open content and errors.

#![forbid(unsafe_code)]

mod codecs;
mod depth;
mod enums;
mod errors;
mod flatten;
mod long_lists;
mod names;
mod open;
mod round_trip;
mod rules;
mod scalars;

use std::fmt::Debug;

use arborxml::{FromXmlOwned, ToXml};

/// `xml` reads as `value`.
#[track_caller]
fn reads<T: FromXmlOwned + Debug + PartialEq>(xml: &str, value: T) {
    assert_eq!(arborxml::from_str::<T>(xml).unwrap(), value);
}

/// `value` is written as `xml`.
#[track_caller]
fn writes<T: ToXml>(value: T, xml: &str) {
    assert_eq!(arborxml::to_string(&value).unwrap(), xml);
}

/// `xml` and `value` turn into each other, and the value survives indentation too.
#[track_caller]
fn both_ways<T: FromXmlOwned + ToXml + Debug + PartialEq>(xml: &str, value: T) {
    assert_eq!(arborxml::from_str::<T>(xml).unwrap(), value);
    writes(&value, xml);
    reads(&arborxml::to_string_indent(&value, "", "  ").unwrap(), value);
}

#[track_caller]
fn read_error<T: FromXmlOwned + Debug>(xml: &str) -> String {
    arborxml::from_str::<T>(xml).unwrap_err().to_string()
}

#[track_caller]
fn write_error<T: ToXml>(value: T) -> String {
    arborxml::to_string(&value).unwrap_err().to_string()
}

/// Derives all that the helpers above need, for each item.
macro_rules! mapped {
    ($($item:item)*) => {
        $(#[derive(Clone, Debug, PartialEq, arborxml::FromXml, arborxml::ToXml)] $item)*
    };
}
use mapped;
