//! Whole numbers of any length.

use std::str::FromStr;

use arborxml_dom::{Error, Result};

use super::Decimal;
use super::spelled::spelled;

/// An `xs:integer` with any number of digits. It keeps its spelling, and compares as a number.
///
/// ```
/// use arborxml::xsd::Integer;
///
/// let code: Integer = "007".parse()?;
/// assert_eq!((code.as_str(), code.to_i64()), ("007", Some(7)));
/// assert_eq!(code, Integer::from(7));
/// assert!("7.0".parse::<Integer>().is_err());
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Integer {
    text: Digits,
}

/// A decimal without a point, which stands in for its text.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Digits(Decimal);

spelled!(Integer, is_empty: |integer| integer.to_i64() == Some(0));

impl Integer {
    /// The number, if it fits.
    ///
    /// ```
    /// assert_eq!("9".repeat(30).parse::<arborxml::xsd::Integer>()?.to_i64(), None);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn to_i64(&self) -> Option<i64> {
        self.as_str().parse().ok()
    }
}

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.parse() {
            Ok(decimal) if !text.contains('.') => Ok(Self { text: Digits(decimal) }),
            _ => Err(Error::custom("expected a whole number")),
        }
    }
}

impl From<i64> for Integer {
    fn from(number: i64) -> Self {
        Self { text: Digits(number.into()) }
    }
}

impl std::ops::Deref for Digits {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.as_str()
    }
}

impl std::fmt::Display for Digits {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}
