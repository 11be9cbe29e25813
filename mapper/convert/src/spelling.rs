//! Reads numbers, dates and times exactly, and tells whether they are spelled the plain way.

/// So many always fit 128 bits.
const MOST_DIGITS: usize = 38;

/// A decimal number: `digits` divided by ten to the power of `scale`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number {
    pub digits: i128,
    pub scale: u8,
    /// How many digits come before the point.
    pub whole_digits: u8,
    /// Whether it is written as a number would be printed: not `007`, `+1`, `.5`, `5.` or `-0`.
    pub is_plain: bool,
}

impl Number {
    #[inline]
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, rest) = match text.as_bytes() {
            [sign @ (b'-' | b'+'), rest @ ..] => (Some(*sign), rest),
            rest => (None, rest),
        };
        let mut digits: i128 = 0;
        let mut point = None;
        for (at, &byte) in rest.iter().enumerate() {
            match byte {
                b'0'..=b'9' if at - usize::from(point.is_some()) < MOST_DIGITS => {
                    digits = digits * 10 + i128::from(byte - b'0');
                }
                b'.' if point.is_none() => point = Some(at),
                _ => return None,
            }
        }
        let whole_digits = point.unwrap_or(rest.len());
        let scale = point.map_or(0, |point| rest.len() - point - 1);
        if whole_digits + scale == 0 {
            return None;
        }
        let is_plain = (whole_digits == 1 || (whole_digits > 1 && rest[0] != b'0'))
            && (point.is_none() || scale > 0)
            && sign.is_none_or(|sign| sign == b'-' && digits != 0);
        let digits = if sign == Some(b'-') { -digits } else { digits };
        Some(Self { digits, scale: scale as u8, whole_digits: whole_digits as u8, is_plain })
    }

    /// The digits that it has at another scale, unless some would be lost.
    #[inline]
    pub fn with_scale(self, scale: u8) -> Option<i128> {
        if scale == self.scale {
            return Some(self.digits);
        }
        let factor = 10_i128.checked_pow(scale.abs_diff(self.scale).into())?;
        if scale > self.scale {
            return self.digits.checked_mul(factor);
        }
        (self.digits % factor == 0).then_some(self.digits / factor)
    }
}

/// A date, perhaps with a time, as in ISO 8601.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// Since 1970.
    pub days: i32,
    /// Microseconds since midnight.
    pub time: Option<i64>,
    pub zone: Zone,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Zone {
    None,
    /// Minutes ahead of UTC.
    Offset(i64),
}

const SECOND: i64 = 1_000_000;

impl Moment {
    // Moment ::= YYYY '-' MM '-' DD (('T' | ' ') hh ':' mm ':' ss ('.' digit+)?)? Zone?
    pub fn parse(text: &str) -> Option<Self> {
        let rest = &mut text.as_bytes();
        let year = field(rest, b"", 4).filter(|&year| year > 0)?;
        let month = field(rest, b"-", 2).filter(|month| (1..=12).contains(month))?;
        let day = field(rest, b"-", 2).filter(|day| (1..=days_in(year, month)).contains(day))?;
        let time = match rest.split_first() {
            Some((b'T' | b' ', after)) => {
                *rest = after;
                Some(time(rest)?)
            }
            _ => None,
        };
        Some(Self { days: days_since_1970(year, month, day) as i32, time, zone: zone(rest)? })
    }

    /// Since 1970 began, in UTC if it has a zone.
    pub fn microseconds(self) -> i128 {
        let offset = if let Zone::Offset(minutes) = self.zone { minutes * 60 } else { 0 };
        ((i64::from(self.days) * 86_400 - offset) * SECOND + self.time.unwrap_or(0)).into()
    }
}

/// Takes `separator` and a number of `width` digits from the front.
fn field(rest: &mut &[u8], separator: &[u8], width: usize) -> Option<i64> {
    let (digits, after) = rest.strip_prefix(separator)?.split_at_checked(width)?;
    *rest = after;
    let add = |number: i64, digit: &u8| {
        digit.is_ascii_digit().then(|| number * 10 + i64::from(digit - b'0'))
    };
    digits.iter().try_fold(0, add)
}

fn time(rest: &mut &[u8]) -> Option<i64> {
    let hour = field(rest, b"", 2).filter(|&hour| hour < 24)?;
    let minute = field(rest, b":", 2).filter(|&minute| minute < 60)?;
    let second = field(rest, b":", 2).filter(|&second| second < 60)?;
    let mut microseconds = 0;
    if let Some(fraction) = rest.strip_prefix(b".") {
        let width = fraction.iter().take(6).take_while(|byte| byte.is_ascii_digit()).count();
        microseconds =
            field(rest, b".", width).filter(|_| width > 0)? * 10_i64.pow(6 - width as u32);
        // More digits fit only if they add nothing.
        while let Some(after) = rest.strip_prefix(b"0") {
            *rest = after;
        }
    }
    Some(((hour * 60 + minute) * 60 + second) * SECOND + microseconds)
}

fn zone(mut rest: &[u8]) -> Option<Zone> {
    let sign = match rest {
        [] => return Some(Zone::None),
        b"Z" => return Some(Zone::Offset(0)),
        [b'+', ..] => b"+",
        _ => b"-",
    };
    let hours = field(&mut rest, sign, 2).filter(|&hours| hours < 24)?;
    let minutes = field(&mut rest, b":", 2).filter(|&minutes| minutes < 60)? + hours * 60;
    rest.is_empty().then_some(Zone::Offset(if sign == b"+" { minutes } else { -minutes }))
}

fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn days_since_1970(year: i64, month: i64, day: i64) -> i64 {
    let before_year =
        |year: i64| (year - 1) * 365 + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
    let before_month: i64 = (1..month).map(|month| days_in(year, month)).sum();
    before_year(year) - before_year(1970) + before_month + day - 1
}
