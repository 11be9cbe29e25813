//! Decimals of any length.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use arborxml_dom::{Error, Result};

use super::spelled::spelled;
use crate::lexical;
use crate::space::trim;

/// An `xs:decimal` with any number of digits. It keeps its spelling, and compares as a number.
///
/// ```
/// use arborxml::xsd::Decimal;
///
/// let price: Decimal = "12.50".parse()?;
/// assert_eq!(price.to_string(), "12.50");
/// assert_eq!(price, "+12.5".parse()?);
/// assert!(price > Decimal::from(9));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Decimal {
    text: Box<str>,
}

spelled!(Decimal, is_empty: |decimal| decimal.number() == lexical::Decimal::default());

impl Decimal {
    /// The nearest `f64`.
    ///
    /// ```
    /// assert_eq!("-.25".parse::<arborxml::xsd::Decimal>()?.to_f64(), -0.25);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        // Rust reads every spelling that `from_str` let through.
        self.text.parse().unwrap_or(f64::NAN)
    }

    fn number(&self) -> lexical::Decimal<'_> {
        lexical::Decimal::parse(&self.text).unwrap_or_default().normalized()
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        lexical::Decimal::parse(text)?;
        Ok(Self { text: trim(text).into() })
    }
}

impl From<i64> for Decimal {
    fn from(number: i64) -> Self {
        Self { text: number.to_string().into() }
    }
}

impl Default for Decimal {
    fn default() -> Self {
        Self::from(0)
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.number() == other.number()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number().hash(state);
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let (left, right) = (self.number(), other.number());
        // Without leading zeros the longer whole part is the larger, and digits sort as text.
        let by_size = (left.whole.len().cmp(&right.whole.len()))
            .then(left.whole.cmp(right.whole))
            .then(left.fraction.cmp(right.fraction));
        match (left.is_negative, right.is_negative) {
            (false, false) => by_size,
            (true, true) => by_size.reverse(),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }
}
