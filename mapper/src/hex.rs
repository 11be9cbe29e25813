//! A codec for bytes as `xs:hexBinary`: `#[xml(with = arborxml::hex)]` on a `Vec<u8>`.
//!
//! [`Hex`](crate::Hex) does the same as a type, and can hold an array.
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! #[derive(arborxml::FromXml, arborxml::ToXml)]
//! struct File {
//!     #[xml(attr, with = arborxml::hex)]
//!     crc: Vec<u8>,
//! }
//!
//! assert_eq!(arborxml::from_str::<File>("<file crc='0aFF'/>")?.crc, [10, 255]);
//! # }
//! # Ok::<(), arborxml::Error>(())
//! ```

use arborxml_dom::__private::quoted;
use arborxml_dom::{Error, Result};

/// Reads digits in either case. White space is ignored, so lines may be wrapped.
///
/// ```
/// assert_eq!(arborxml::hex::from_text("0a\nFF")?, [10, 255]);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn from_text(text: &str) -> Result<Vec<u8>> {
    let value_of = |digit: char| match digit.to_digit(16) {
        Some(value) => Ok(value as u8),
        None => Err(Error::custom(format!("{} is no hex digit", quoted(&digit.to_string())))),
    };
    let mut digits = text.chars().filter(|digit| !digit.is_ascii_whitespace()).map(value_of);
    let mut bytes = Vec::with_capacity(text.len() / 2);
    while let Some(high) = digits.next().transpose()? {
        let low = digits.next().ok_or_else(|| Error::custom("the number of digits is odd"))??;
        bytes.push(high << 4 | low);
    }
    Ok(bytes)
}

/// Writes capital digits, which is XML Schema's canonical form.
///
/// ```
/// assert_eq!(arborxml::hex::to_text(&[10, 255])?, "0AFF");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn to_text(bytes: &[u8]) -> Result<String> {
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    let mut text = String::with_capacity(bytes.len() * 2);
    text.extend(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xF)]));
    Ok(text)
}
