//! Chooses a type for text, and a number only where nothing speaks against it.

use super::dates::temporal_of;
use crate::code::{CodeOptions, Decimals, Temporal};

/// Words in the name of a value that is spelled with digits but is no quantity.
const LABEL_WORDS: [&str; 9] =
    ["version", "zip", "zipcode", "postal", "postcode", "phone", "telephone", "fax", "isbn"];

/// An `f64` holds any decimal of this many digits.
const EXACT_DIGITS: usize = 15;

/// The forms that the values seen at one place have had.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Forms {
    flags: u16,
    /// Bit n is set if some number has n digits after its point.
    fraction_lengths: u32,
}

const BLANK: u16 = 1;
const BOOLEAN: u16 = 1 << 1;
const INTEGER: u16 = 1 << 2;
/// An integer that fits `i64` but that `f64` might round.
const LONG_INTEGER: u16 = 1 << 3;
const DECIMAL: u16 = 1 << 4;
/// A decimal that ends in a zero, which reading it as a number would drop.
const PADDED_DECIMAL: u16 = 1 << 5;
const TEXT: u16 = 1 << 6;
/// A decimal with more digits than `f64` holds.
const LONG_DECIMAL: u16 = 1 << 7;
const DATE: u16 = 1 << 8;
const LOCAL_TIME: u16 = 1 << 9;
const LOCAL_DATE_TIME: u16 = 1 << 10;
const ZONED_DATE_TIME: u16 = 1 << 11;

impl Forms {
    pub fn learn(&mut self, value: &str) {
        let value = value.trim_ascii();
        let unsigned = value.strip_prefix('-').unwrap_or(value);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let is_exact = || {
            whole.len() + fraction.len() <= EXACT_DIGITS
                || value.parse::<f64>().is_ok_and(|number| number.to_string() == value)
        };
        self.fraction_lengths |= 1 << fraction.len().min(31);
        self.flags |= match value {
            "" => BLANK,
            "true" | "false" => BOOLEAN,
            "-0" => TEXT,
            _ if !digits(whole) => match temporal_of(value) {
                Some(Temporal::Date) => DATE,
                Some(Temporal::LocalTime) => LOCAL_TIME,
                Some(Temporal::LocalDateTime) => LOCAL_DATE_TIME,
                Some(Temporal::ZonedDateTime) => ZONED_DATE_TIME,
                None => TEXT,
            },
            _ if whole.len() > 1 && whole.starts_with('0') => TEXT,
            _ if whole == unsigned && whole.len() <= EXACT_DIGITS => INTEGER,
            _ if whole == unsigned && value.parse::<i64>().is_ok() => LONG_INTEGER,
            _ if !digits(fraction) => TEXT,
            _ if !is_exact() => LONG_DECIMAL,
            _ if fraction.ends_with('0') => PADDED_DECIMAL,
            _ => DECIMAL,
        };
    }

    pub fn include(&mut self, other: Forms) {
        self.flags |= other.flags;
        self.fraction_lengths |= other.fraction_lengths;
    }

    /// Whether any value was more than white space.
    pub fn has_text(self) -> bool {
        self.flags & !BLANK != 0
    }

    /// `words` are those of the value's name.
    pub fn rust_type(self, words: &[String], options: &CodeOptions) -> &'static str {
        let only = |allowed: u16| self.flags != 0 && self.flags & !allowed == 0;
        // `1.50` beside `88.25` is a column of prices, but `1.10` beside `1.9` is a version.
        let is_fixed_point =
            self.flags == DECIMAL | PADDED_DECIMAL && self.fraction_lengths.count_ones() == 1;
        let numbers = INTEGER | LONG_INTEGER | DECIMAL | PADDED_DECIMAL;
        let temporal = match self.flags {
            DATE => Some(Temporal::Date),
            LOCAL_TIME => Some(Temporal::LocalTime),
            LOCAL_DATE_TIME => Some(Temporal::LocalDateTime),
            ZONED_DATE_TIME => Some(Temporal::ZonedDateTime),
            _ => None,
        };
        if only(BOOLEAN) {
            "bool"
        } else if let Some((dates, temporal)) = options.dates.zip(temporal) {
            dates.path(temporal)
        } else if words.iter().any(|word| LABEL_WORDS.contains(&word.as_str())) {
            "String"
        } else if only(INTEGER | LONG_INTEGER) {
            "i64"
        } else if let Some(exact) = options.decimals.filter(|&decimals| decimals != Decimals::F64) {
            // These keep a final zero, and one of them any number of digits.
            let longest = if exact == Decimals::Exact { LONG_DECIMAL } else { 0 };
            if only(numbers | longest) { exact.path() } else { "String" }
        } else if only(INTEGER | DECIMAL) || is_fixed_point {
            "f64"
        } else {
            "String"
        }
    }
}
