//! `xs:decimal`.

use arborxml_dom::Result;

use super::cursor::{Cursor, Spelling};

/// The sign of a decimal, and its digits on either side of the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Decimal<'t> {
    pub is_negative: bool,
    pub whole: &'t str,
    pub fraction: &'t str,
}

impl<'t> Decimal<'t> {
    // decimal ::= ('+' | '-')? (digit+ ('.' digit*)? | '.' digit+)
    pub fn parse(text: &'t str) -> Result<Self> {
        Cursor::whole(text, Spelling::Strict, "a decimal number such as -12.50", |cursor| {
            let is_negative = !cursor.eat('+') && cursor.eat('-');
            let whole = cursor.digits();
            let fraction = if cursor.eat('.') { cursor.digits() } else { "" };
            if whole.is_empty() && fraction.is_empty() {
                return Err(cursor.malformed());
            }
            Ok(Self { is_negative, whole, fraction })
        })
    }

    /// Without the zeros and the sign that do not count, so that equal numbers are equal.
    pub fn normalized(self) -> Self {
        let whole = self.whole.trim_start_matches('0');
        let fraction = self.fraction.trim_end_matches('0');
        let is_zero = whole.is_empty() && fraction.is_empty();
        Self { is_negative: self.is_negative && !is_zero, whole, fraction }
    }
}
