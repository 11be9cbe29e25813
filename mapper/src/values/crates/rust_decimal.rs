//! The decimal of `rust_decimal`.

use arborxml_dom::Error;
use rust_decimal::Decimal;

use crate::lexical;
use crate::values::text_type::text_type;

// The crate's own `FromStr` rounds what does not fit.
text_type!(
    "Decimal",
    Decimal,
    read: |text| {
        exactly(lexical::Decimal::parse(text)?).ok_or_else(|| {
            Error::custom("it has more digits than the 28 or so that this type holds")
                .with_hint("`arborxml::xsd::Decimal` holds any number")
        })
    },
    write: |number| Ok(number.to_string().into()),
    is_empty: Decimal::is_zero,
);

/// The number with all its digits and its scale, if they fit.
fn exactly(number: lexical::Decimal<'_>) -> Option<Decimal> {
    let mut digits = number.whole.bytes().chain(number.fraction.bytes());
    let append = |sum: i128, digit: u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
    let size = digits.try_fold(0, append)?;
    let signed = if number.is_negative { -size } else { size };
    Decimal::try_from_i128_with_scale(signed, number.fraction.len().try_into().ok()?).ok()
}
