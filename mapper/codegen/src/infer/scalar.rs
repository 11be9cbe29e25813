//! Chooses a type for text, and a number only where nothing speaks against it.

/// Words in the name of a value that is spelled with digits but is no quantity.
const LABEL_WORDS: [&str; 9] =
    ["version", "zip", "zipcode", "postal", "postcode", "phone", "telephone", "fax", "isbn"];

/// An `f64` holds any decimal of this many digits.
const EXACT_DIGITS: usize = 15;

/// The forms that the values seen at one place have had.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Forms {
    flags: u8,
    /// Bit n is set if some number has n digits after its point.
    fraction_lengths: u32,
}

const BLANK: u8 = 1;
const BOOLEAN: u8 = 1 << 1;
const INTEGER: u8 = 1 << 2;
/// An integer that fits `i64` but that `f64` might round.
const LONG_INTEGER: u8 = 1 << 3;
const DECIMAL: u8 = 1 << 4;
/// A decimal that ends in a zero, which reading it as a number would drop.
const PADDED_DECIMAL: u8 = 1 << 5;
const TEXT: u8 = 1 << 6;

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
            _ if !digits(whole) || (whole.len() > 1 && whole.starts_with('0')) => TEXT,
            _ if whole == unsigned && whole.len() <= EXACT_DIGITS => INTEGER,
            _ if whole == unsigned && value.parse::<i64>().is_ok() => LONG_INTEGER,
            _ if !digits(fraction) || !is_exact() => TEXT,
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
    pub fn rust_type(self, words: &[String]) -> &'static str {
        let only = |allowed: u8| self.flags != 0 && self.flags & !allowed == 0;
        // `1.50` beside `88.25` is a column of prices, but `1.10` beside `1.9` is a version.
        let is_fixed_point =
            self.flags == DECIMAL | PADDED_DECIMAL && self.fraction_lengths.count_ones() == 1;
        if only(BOOLEAN) {
            "bool"
        } else if words.iter().any(|word| LABEL_WORDS.contains(&word.as_str())) {
            "String"
        } else if only(INTEGER | LONG_INTEGER) {
            "i64"
        } else if only(INTEGER | DECIMAL) || is_fixed_point {
            "f64"
        } else {
            "String"
        }
    }
}
