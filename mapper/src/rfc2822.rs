//! A codec for the dates of RSS and mail: `#[xml(with = arborxml::rfc2822)]`.
//!
//! It serves every type that reads and writes an `xs:dateTime` with a zone: those of `jiff`,
//! `chrono` and `time`, and [`xsd::DateTime`](crate::xsd::DateTime).
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! #[derive(arborxml::FromXml, arborxml::ToXml)]
//! struct Item {
//!     #[xml("pubDate", with = arborxml::rfc2822)]
//!     published: Option<arborxml::xsd::DateTime>,
//! }
//!
//! let item: Item = arborxml::from_str("<item><pubDate>5 Mar 24 09:30 EST</pubDate></item>")?;
//! assert_eq!(item.published.unwrap().as_str(), "2024-03-05T09:30:00-05:00");
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```

use arborxml_dom::{Error, ErrorKind, Result};

use crate::lexical::{DateTime, Spelling, rfc2822};
use crate::text::{FromText, ToText};

/// Reads a date. A zone whose name RFC 2822 does not define is an error.
///
/// ```
/// let date: arborxml::xsd::DateTime = arborxml::rfc2822::from_text("1 Jan 2024 00:00 GMT")?;
/// assert_eq!(date.as_str(), "2024-01-01T00:00:00Z");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_text<T: for<'d> FromText<'d>>(text: &str) -> Result<T> {
    let date = rfc2822::parse(text)?;
    let zone = date.offset.map(|offset| offset.to_string()).unwrap_or_default();
    T::from_text(format!("{}{zone}", date.local).into())
}

/// Writes a date, in whole seconds. One without a zone is an error.
///
/// ```
/// let date: arborxml::xsd::DateTime = "2024-01-01T00:00:00Z".parse()?;
/// assert_eq!(arborxml::rfc2822::to_text(&date)?, "Mon, 01 Jan 2024 00:00:00 +0000");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_text<T: ToText>(value: &T) -> Result<String> {
    let date = DateTime::parse(&value.to_text()?.unwrap_or_default(), Spelling::Loose)?;
    let offset = date
        .offset
        .ok_or_else(|| Error::new(ErrorKind::Output, "an RFC 2822 date needs a zone"))?;
    rfc2822::format(date.local, offset)
}
