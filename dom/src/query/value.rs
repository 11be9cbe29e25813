//! XPath's four types and the conversions between them.

use std::fmt;

use super::strings::is_space;
use crate::Node;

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
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Nodes => "nodes",
            Self::String => "a string",
            Self::Number => "a number",
            Self::Boolean => "a boolean",
        })
    }
}

pub(super) fn is_true(number: f64) -> bool {
    number != 0.0 && !number.is_nan()
}

/// `S? '-'? (Digits ('.' Digits?)? | '.' Digits) S?`, or NaN.
pub(super) fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    // Rust also reads exponents, `+`, `inf` and `nan`; XPath does not.
    let plain = unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if plain { text.parse().unwrap_or(f64::NAN) } else { f64::NAN }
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
