//! What the values at one path have in common.

use super::is_blank;
use crate::column_type::{ColumnType, LONG_PRECISION, SHORT_PRECISION};
use crate::spelling::{Moment, Number, Zone};

/// The same values give the same result in any order, and however they are grouped.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Values {
    /// The narrowest type of those that are not blank. `None` if there is none.
    pub kind: Option<ColumnType>,
    /// The most digits before the point in a number, which decides how long a decimal must be.
    pub whole_digits: u8,
    pub has_empty: bool,
    /// Whether one is nothing but white space.
    pub has_space: bool,
    /// The user has chosen `kind`, so it stays, and other spellings are converted to it.
    pub coerces: bool,
    /// The fewest digits after a point. This and the next are not stored in a layout.
    pub shortest_fraction: Option<u8>,
    /// The most digits after the point in a number that ends in a zero there.
    pub longest_padded_fraction: u8,
}

impl Values {
    pub const STRINGS: Self = Self::of(ColumnType::String, 0);

    const fn of(kind: ColumnType, whole_digits: u8) -> Self {
        Self {
            kind: Some(kind),
            whole_digits,
            has_empty: false,
            has_space: false,
            coerces: false,
            shortest_fraction: None,
            longest_padded_fraction: 0,
        }
    }

    pub fn chosen(kind: ColumnType) -> Self {
        Self { coerces: true, ..Self::of(kind, 0) }
    }

    /// The type that holds all the values. `None` if there are none, or only empty ones. In an
    /// element that `has_children` anywhere, blank text is only layout.
    pub fn column_type(self, has_children: bool) -> Option<ColumnType> {
        let has_blanks = self.has_space || (self.has_empty && self.kind.is_some());
        if has_blanks && !has_children && !self.coerces {
            Some(ColumnType::String)
        } else {
            self.kind
        }
    }

    /// Whether the user has chosen one type here and another there.
    pub fn contradicts(self, other: Self) -> bool {
        self.coerces && other.coerces && self.kind != other.kind
    }

    /// Whether no further value can change anything.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.kind == Some(ColumnType::String)
    }

    #[inline]
    pub fn observe(&mut self, text: &str) {
        if is_blank(text) {
            self.has_empty |= text.is_empty();
            self.has_space |= !text.is_empty();
            return;
        }
        let one = Self::of_text(text);
        if one.kind != self.kind || one.whole_digits > self.whole_digits {
            self.include(one);
        } else {
            self.include_fractions(one);
        }
    }

    /// Whether some are spelled like `1.10` and others like `1.1`. Then the zeros may have a meaning,
    /// as in versions, which a decimal does not keep.
    pub fn may_differ_in_zeros(self) -> bool {
        let shortest = self.shortest_fraction.filter(|_| !self.coerces);
        shortest.is_some_and(|shortest| shortest < self.longest_padded_fraction)
    }

    #[inline]
    fn include_fractions(&mut self, other: Self) {
        self.shortest_fraction =
            self.shortest_fraction.into_iter().chain(other.shortest_fraction).min();
        self.longest_padded_fraction =
            self.longest_padded_fraction.max(other.longest_padded_fraction);
    }

    #[inline]
    fn of_text(text: &str) -> Self {
        if let Some(Number { digits, scale, whole_digits, .. }) =
            Number::parse(text).filter(|it| it.is_plain)
        {
            let is_integer = scale == 0 && i64::try_from(digits).is_ok();
            let kind =
                if is_integer { ColumnType::Integer } else { decimal(whole_digits, scale, 0) };
            return Self {
                shortest_fraction: (scale > 0).then_some(scale),
                longest_padded_fraction: if text.ends_with('0') { scale } else { 0 },
                ..Self::of(kind, whole_digits)
            };
        }
        if matches!(text, "true" | "false") {
            return Self::of(ColumnType::Boolean, 0);
        }
        // As an instant, a time in another zone would lose that zone.
        let kind = match Moment::parse(text).map(|moment| (moment.time, moment.zone)) {
            Some((None, Zone::None)) => ColumnType::Date,
            Some((Some(_), Zone::None)) => ColumnType::Timestamp,
            Some((Some(_), Zone::Offset(0))) => ColumnType::TimestampTz,
            _ => ColumnType::String,
        };
        Self::of(kind, 0)
    }

    pub fn include(&mut self, other: Self) {
        self.whole_digits = self.whole_digits.max(other.whole_digits);
        self.include_fractions(other);
        self.has_empty |= other.has_empty;
        self.has_space |= other.has_space;
        self.kind = match (self.kind, other.kind) {
            (ours, _) if self.coerces && !other.coerces => ours,
            (_, theirs) if other.coerces && !self.coerces => theirs,
            (Some(ours), Some(theirs)) => Some(common_type(ours, theirs, self.whole_digits)),
            (ours, theirs) => ours.or(theirs),
        };
        self.coerces |= other.coerces;
    }
}

fn common_type(one: ColumnType, other: ColumnType, whole_digits: u8) -> ColumnType {
    let digits = |kind| match kind {
        ColumnType::Integer | ColumnType::Double => Some((0, 0)),
        ColumnType::Decimal { precision, scale } => Some((precision, scale)),
        _ => None,
    };
    match (digits(one), digits(other)) {
        _ if one == other
            && !matches!(one, ColumnType::Decimal { precision, scale } if whole_digits + scale > precision) =>
        {
            one
        }
        (Some(_), Some(_)) if one == ColumnType::Double || other == ColumnType::Double => {
            ColumnType::Double
        }
        (Some(one), Some(other)) => decimal(whole_digits, one.1.max(other.1), one.0.max(other.0)),
        _ => ColumnType::String,
    }
}

/// It has all the digits that its storage allows, which leaves room for tomorrow's values.
fn decimal(whole_digits: u8, scale: u8, least_precision: u8) -> ColumnType {
    let needed = (whole_digits + scale).max(least_precision);
    let precision = [SHORT_PRECISION, LONG_PRECISION].into_iter().find(|&it| it >= needed);
    precision.map_or(ColumnType::String, |precision| ColumnType::Decimal { precision, scale })
}
