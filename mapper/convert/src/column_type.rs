//! The types that a column can have, and the text that fits each.

use std::fmt;
use std::str::FromStr;

use arborxml_dom::__private::quoted;
use arborxml_dom::{Error, ErrorKind, Result};

use crate::spelling::{Moment, Number, Zone};

/// The most digits that a decimal has in 64 bits, and in 128.
pub(crate) const SHORT_PRECISION: u8 = 18;
pub(crate) const LONG_PRECISION: u8 = 38;

/// The type of a column in Parquet.
///
/// It is written as in a layout: `string`, `boolean`, `integer`, `decimal(18,2)`, `double`, `date`,
/// `timestamp` or `timestamptz`.
///
/// ```
/// use arborxml::convert::ColumnType;
///
/// assert_eq!("decimal(9,2)".parse::<ColumnType>()?, ColumnType::Decimal { precision: 9, scale: 2 });
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnType {
    /// Any text.
    String,
    /// `true` or `false`.
    Boolean,
    /// A signed integer of 64 bits.
    Integer,
    /// An exact number.
    Decimal {
        /// How many digits it has in all, from 1 to 38.
        precision: u8,
        /// How many of them come after the point.
        scale: u8,
    },
    /// A floating-point number of 64 bits. It rounds, and so is never chosen unasked.
    Double,
    /// A day, such as `2024-02-29`.
    Date,
    /// A day and a time in no zone, to the microsecond: `2024-02-29T08:30:00.5`.
    Timestamp,
    /// An instant, to the microsecond: `2024-02-29T08:30:00Z`.
    TimestampTz,
}

const NAMES: [(&str, ColumnType); 7] = [
    ("string", ColumnType::String),
    ("boolean", ColumnType::Boolean),
    ("integer", ColumnType::Integer),
    ("double", ColumnType::Double),
    ("date", ColumnType::Date),
    ("timestamp", ColumnType::Timestamp),
    ("timestamptz", ColumnType::TimestampTz),
];

/// What other tools call them.
const OTHER_NAMES: [(&str, ColumnType); 7] = [
    ("text", ColumnType::String),
    ("varchar", ColumnType::String),
    ("bool", ColumnType::Boolean),
    ("int", ColumnType::Integer),
    ("int64", ColumnType::Integer),
    ("bigint", ColumnType::Integer),
    ("float", ColumnType::Double),
];

impl ColumnType {
    pub(crate) fn is_valid(self) -> bool {
        match self {
            Self::Decimal { precision, scale } => {
                (1..=LONG_PRECISION).contains(&precision) && scale <= precision
            }
            _ => true,
        }
    }

    /// The value of `text` as the number that Parquet stores for it; for a double, its bits.
    ///
    /// Only the plain spelling fits, unless the user has chosen the type and so `coerces`. Then
    /// `+007`, `1` for true and a time in another zone fit too. Nothing is ever rounded to fit.
    #[inline]
    pub(crate) fn stored(self, text: &str, coerces: bool) -> Option<i128> {
        let number =
            |scale| Number::parse(text).filter(|it| coerces || it.is_plain)?.with_scale(scale);
        let moment = || Moment::parse(text);
        match self {
            Self::String => None,
            Self::Boolean => match text {
                "true" | "false" => Some((text == "true").into()),
                "1" | "0" if coerces => Some((text == "1").into()),
                _ => None,
            },
            Self::Integer => number(0).filter(|&value| i64::try_from(value).is_ok()),
            Self::Decimal { precision, scale } => {
                number(scale).filter(|value| value.unsigned_abs() < 10_u128.pow(precision.into()))
            }
            Self::Double => text.parse::<f64>().ok().map(|value| value.to_bits().into()),
            Self::Date => moment()
                .filter(|it| it.time.is_none() && (coerces || it.zone == Zone::None))
                .map(|it| it.days.into()),
            Self::Timestamp => moment()
                .filter(|it| it.zone == Zone::None && (coerces || it.time.is_some()))
                .map(Moment::microseconds),
            Self::TimestampTz => {
                let fits =
                    |it: &Moment| it.zone == Zone::Offset(0) || (coerces && it.zone != Zone::None);
                moment().filter(|it| it.time.is_some() && fits(it)).map(Moment::microseconds)
            }
        }
    }
}

impl fmt::Display for ColumnType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decimal { precision, scale } => write!(f, "decimal({precision},{scale})"),
            _ => f.write_str(NAMES.iter().find(|it| it.1 == *self).map_or("", |it| it.0)),
        }
    }
}

impl FromStr for ColumnType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let lower = name.trim().to_ascii_lowercase();
        let named = NAMES.iter().chain(&OTHER_NAMES).find(|it| it.0 == lower).map(|it| it.1);
        let decimal = || {
            let (precision, scale) =
                lower.strip_prefix("decimal(")?.strip_suffix(')')?.split_once(',')?;
            Some(Self::Decimal {
                precision: precision.trim().parse().ok()?,
                scale: scale.trim().parse().ok()?,
            })
        };
        named.or_else(decimal).filter(|it| it.is_valid()).ok_or_else(|| {
            Error::new(ErrorKind::Convert, format!("{} is not a type", quoted(name))).with_hint(
                "the types are string, boolean, integer, decimal(DIGITS,SCALE) with up to 38 digits, \
                 double, date, timestamp and timestamptz",
            )
        })
    }
}
