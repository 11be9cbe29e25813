//! XPath's four types and the conversions between them.

use std::fmt;

use super::strings::is_space;
use crate::tree::Node;

/// The result of an expression, or the value of a variable. `Display` is XPath's `string()`.
///
/// ```
/// use arborxml_dom::{Document, Query};
///
/// let doc = Document::parse("<price> 2.50 </price>")?;
/// let price = Query::new("/price")?.evaluate(doc.root())?;
/// assert_eq!(price.to_string(), " 2.50 ");
/// assert_eq!(price.to_number(), 2.5);
/// assert!(price.to_boolean());
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'d> {
    /// Nodes. In a result they are distinct and in document order.
    Nodes(Vec<Node<'d>>),
    /// A string.
    String(String),
    /// A number, which may be infinite or NaN.
    Number(f64),
    /// True or false.
    Boolean(bool),
}

impl Value<'_> {
    /// XPath's `number()`: NaN for text that is no plain decimal.
    pub fn to_number(&self) -> f64 {
        match self {
            Self::Nodes(nodes) => nodes.first().map_or(f64::NAN, |node| parse_number(&node.text())),
            Self::String(text) => parse_number(text),
            Self::Number(number) => *number,
            Self::Boolean(boolean) => f64::from(*boolean),
        }
    }

    /// XPath's `boolean()`: false for no nodes, the empty string, zero and NaN.
    pub fn to_boolean(&self) -> bool {
        match self {
            Self::Nodes(nodes) => !nodes.is_empty(),
            Self::String(text) => !text.is_empty(),
            Self::Number(number) => is_true(*number),
            Self::Boolean(boolean) => *boolean,
        }
    }

    pub(super) fn value_type(&self) -> Type {
        match self {
            Self::Nodes(_) => Type::Nodes,
            Self::String(_) => Type::String,
            Self::Number(_) => Type::Number,
            Self::Boolean(_) => Type::Boolean,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nodes(nodes) => {
                formatter.pad(&nodes.first().map(|node| node.text()).unwrap_or_default())
            }
            Self::String(text) => formatter.pad(text),
            Self::Number(number) => formatter.pad(&format_number(*number)),
            Self::Boolean(boolean) => boolean.fmt(formatter),
        }
    }
}

macro_rules! convert {
    ($variant:ident: $($source:ty),+) => {$(
        impl<'d> From<$source> for Value<'d> {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )+};
}

convert!(Nodes: Vec<Node<'d>>, &[Node<'d>]);
convert!(String: String, &String, &str);
convert!(Number: f64, i32, u32);
convert!(Boolean: bool);

impl<'d> From<Node<'d>> for Value<'d> {
    fn from(node: Node<'d>) -> Self {
        Self::Nodes(vec![node])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Nodes,
    String,
    Number,
    Boolean,
    /// What `tokenize()` gives. It exists only inside an expression.
    Strings,
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Nodes => "nodes",
            Self::String => "a string",
            Self::Number => "a number",
            Self::Boolean => "a boolean",
            Self::Strings => "a list of strings",
        })
    }
}

pub(super) fn is_true(number: f64) -> bool {
    number != 0.0 && !number.is_nan()
}

/// `S? '-'? (Digits ('.' Digits?)? | '.' Digits) S?`, or NaN.
pub(super) fn parse_number(text: &str) -> f64 {
    let start = text.bytes().take_while(|&byte| is_space(byte.into())).count();
    let end = text.bytes().rposition(|byte| !is_space(byte.into())).map_or(start, |last| last + 1);
    let text = &text[start..end];
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mut digits, mut point) = (0u64, None);
    for (at, byte) in unsigned.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits.wrapping_mul(10).wrapping_add(u64::from(byte - b'0')),
            b'.' if point.is_none() => point = Some(at),
            // Rust would also read exponents, `+`, `inf` and `nan`.
            _ => return f64::NAN,
        }
    }
    if !(1..=15).contains(&(unsigned.len() - usize::from(point.is_some()))) {
        return text.parse().unwrap_or(f64::NAN);
    }
    // Both operands are exact, so the one division rounds correctly.
    let decimals = point.map_or(0, |at| unsigned.len() - at - 1);
    let magnitude = digits as f64 / 10u64.pow(decimals as u32) as f64;
    if unsigned.len() < text.len() { -magnitude } else { magnitude }
}

/// The shortest decimal that reads back as `number`, never with an exponent.
pub(super) fn format_number(number: f64) -> String {
    match number {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        0.0 => "0".into(), // Negative zero too.
        _ => number.to_string(),
    }
}

/// The nearest integer; of two, the greater. `(number + 0.5).floor()` would round twice.
pub(super) fn round(number: f64) -> f64 {
    let below = number.floor();
    if number - below >= 0.5 { (below + 1.0).copysign(number) } else { below }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::parse_number;

    proptest! {
        #![proptest_config(crate::seeded(3000))]

        #[test]
        fn decimals_are_read_as_the_standard_library_reads_them(
            text in r" ?-?[0-9]{0,10}\.?[0-9]{0,10}[ .]?",
        ) {
            let expected = text.trim().parse().unwrap_or(f64::NAN);
            prop_assert_eq!(parse_number(&text).to_bits(), expected.to_bits());
        }
    }
}
