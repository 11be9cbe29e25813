//! Other crates' types, each behind the feature of that crate's name.

#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;
#[cfg(feature = "time")]
mod time;

// The docs show the `cfg` of a module, but not that of a macro call.
#[cfg(feature = "url")]
mod url {
    crate::values::text_type::displayed_type!("Url", url::Url);
}
#[cfg(feature = "uuid")]
mod uuid {
    crate::values::text_type::displayed_type!("Uuid", uuid::Uuid);
}

/// The error for a valid date that another crate cannot hold.
#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
fn out_of_range() -> arborxml_dom::Error {
    arborxml_dom::Error::custom("the date is out of this type's range")
        .with_hint("the types in `arborxml::xsd` hold it")
}
