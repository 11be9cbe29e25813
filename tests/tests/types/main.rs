//! The types that fields can have beyond strings and numbers, and the flags that go with them.

#![forbid(unsafe_code)]
// The derives must compile where these cannot be allowed.
#![forbid(unused_imports, unused_variables, unused_qualifications)]

mod borrowed;
mod defaults;
mod namespaces;
mod nil;
mod prefixed;
mod real;
mod standard;
mod strict;
mod xsd;

use std::fmt::Debug;

use arborxml::{FromXmlOwned, ToXml};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

/// `xml` and `value` turn into each other, and the value survives indentation too.
#[track_caller]
fn both_ways<T: FromXmlOwned + ToXml + Debug + PartialEq>(xml: &str, value: T) {
    assert_eq!(arborxml::to_string(&value).unwrap(), xml);
    let indented = arborxml::to_string_indent(&value, "", "  ").unwrap();
    assert_eq!([read::<T>(xml), read::<T>(&indented)].each_ref(), [&value; 2]);
}

#[track_caller]
fn read<T: FromXmlOwned>(xml: &str) -> T {
    arborxml::from_str(xml).unwrap()
}

/// What `xml` becomes on its way through a `T`.
#[track_caller]
fn rewritten<T: FromXmlOwned + ToXml>(xml: &str) -> String {
    arborxml::to_string(&read::<T>(xml)).unwrap()
}

/// `xml` is no `T`, and the error says `cause`.
#[track_caller]
fn refuses<T: FromXmlOwned + Debug>(xml: &str, cause: &str) {
    let error = arborxml::from_str::<T>(xml).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

/// Derives all that the helpers above need, for each item.
macro_rules! mapped {
    ($($item:item)*) => {
        $(#[derive(Clone, Debug, PartialEq, arborxml::FromXml, arborxml::ToXml)] $item)*
    };
}
use mapped;
