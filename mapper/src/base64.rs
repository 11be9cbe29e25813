//! A codec for bytes as `xs:base64Binary`: `#[xml(with = arborxml::base64)]` on a `Vec<u8>`.
//!
//! [`Base64`](crate::Base64) does the same as a type, and can hold an array.
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! #[derive(arborxml::FromXml, arborxml::ToXml)]
//! struct Attachment {
//!     #[xml(chardata, with = arborxml::base64)]
//!     content: Vec<u8>,
//! }
//!
//! assert_eq!(arborxml::from_str::<Attachment>("<a>aGVs\nbG8=</a>")?.content, b"hello");
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```

use ::base64::Engine;
use ::base64::engine::general_purpose::STANDARD;
use arborxml_dom::{Error, Result};

/// Reads the standard alphabet, with padding. White space is ignored, so lines may be wrapped.
///
/// ```
/// assert_eq!(arborxml::base64::from_text(" aG\r\nk= ")?, b"hi");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_text(text: &str) -> Result<Vec<u8>> {
    let mut joined = String::with_capacity(text.len());
    joined.extend(crate::space::words(text));
    STANDARD.decode(joined).map_err(Error::custom)
}

/// Writes one line, with padding.
///
/// ```
/// assert_eq!(arborxml::base64::to_text(b"hi")?, "aGk=");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_text(bytes: &[u8]) -> Result<String> {
    Ok(STANDARD.encode(bytes))
}
