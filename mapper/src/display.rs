//! A codec for any type with [`FromStr`] and [`Display`]: `#[xml(with = arborxml::display)]`.
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! #[derive(arborxml::FromXml, arborxml::ToXml)]
//! #[xml("host")]
//! struct Host {
//!     #[xml("address,attr", with = arborxml::display)]
//!     address: std::net::Ipv4Addr,
//! }
//!
//! let host: Host = arborxml::from_str(r#"<host address="192.0.2.1"/>"#)?;
//! assert_eq!(host.address.octets(), [192, 0, 2, 1]);
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```

use std::fmt::{Display, Write};
use std::str::FromStr;

use arborxml_dom::{Error, Result};

/// Parses `text` without the white space around it.
///
/// ```
/// assert_eq!(arborxml::display::from_text(" 7\n"), Ok(7));
/// ```
pub fn from_text<T: FromStr>(text: &str) -> std::result::Result<T, T::Err> {
    crate::space::trim(text).parse()
}

/// Formats `value`.
///
/// ```
/// assert_eq!(arborxml::display::to_text(&7)?, "7");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_text<T: Display>(value: &T) -> Result<String> {
    let mut text = String::new();
    write!(text, "{value}").map_err(Error::custom)?;
    Ok(text)
}
