//! `xs:date`, `xs:time` and `xs:dateTime`.

use std::fmt;

use arborxml_dom::{Error, ErrorKind, Result};

use super::cursor::{Cursor, Spelling, nanoseconds, write_fraction};

/// A day of the Gregorian calendar. As in XML Schema 1.1 and ISO 8601, the year 0 is 1 BCE.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Date {
    pub year: i32,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DateTime {
    pub date: Date,
    pub time: Time,
}

/// How far a zone is ahead of UTC.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offset {
    pub minutes: i16,
}

/// A date or time, with the zone that its text gave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zoned<T> {
    pub local: T,
    pub offset: Option<Offset>,
}

impl Date {
    pub fn parse(text: &str, spelling: Spelling) -> Result<Zoned<Self>> {
        Cursor::whole(text, spelling, "a date such as 2024-12-31", |cursor| {
            Ok(Zoned { local: Self::read(cursor)?, offset: Offset::read(cursor)? })
        })
    }

    // date ::= '-'? yyyy '-' mm '-' dd, where a longer year has no leading zero
    fn read(cursor: &mut Cursor<'_>) -> Result<Self> {
        let sign = if cursor.eat('-') { -1 } else { 1 };
        let digits = cursor.digits();
        if digits.len() < 4 || (digits.len() > 4 && digits.starts_with('0')) {
            return Err(cursor.malformed());
        }
        cursor.expect('-')?;
        let month = cursor.two_digits()?;
        cursor.expect('-')?;
        let day = cursor.two_digits()?;
        let year: i32 = digits.parse().map_err(|_| year_out_of_range())?;
        Self { year: sign * year, month, day }.checked()
    }

    pub(super) fn checked(self) -> Result<Self> {
        let Self { year, month, day } = self;
        if !(1..=12).contains(&month) {
            return Err(Error::custom(format!("there is no month {month}")));
        }
        if !(1..=self.days_in_month()).contains(&day) {
            return Err(Error::custom(format!("month {month} of {year} has no day {day}")));
        }
        Ok(self)
    }

    fn days_in_month(self) -> u8 {
        let is_leap = self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0);
        match self.month {
            2 if is_leap => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    fn tomorrow(self) -> Result<Self> {
        Ok(if self.day < self.days_in_month() {
            Self { day: self.day + 1, ..self }
        } else if self.month < 12 {
            Self { month: self.month + 1, day: 1, ..self }
        } else {
            Self { year: self.year.checked_add(1).ok_or_else(year_out_of_range)?, month: 1, day: 1 }
        })
    }
}

fn year_out_of_range() -> Error {
    Error::custom("the year is out of range")
}

impl Time {
    const MIDNIGHT: Self = Self { hour: 0, minute: 0, second: 0, nanosecond: 0 };

    pub fn parse(text: &str, spelling: Spelling) -> Result<Zoned<Self>> {
        Cursor::whole(text, spelling, "a time such as 23:59:00", |cursor| {
            let local = Self::read(cursor)?.unwrap_or(Self::MIDNIGHT);
            Ok(Zoned { local, offset: Offset::read(cursor)? })
        })
    }

    /// `None` for `24:00:00`, the end of the day.
    // time ::= hh ':' mm ':' ss ('.' digit+)?
    fn read(cursor: &mut Cursor<'_>) -> Result<Option<Self>> {
        let hour = cursor.two_digits()?;
        cursor.expect(':')?;
        let minute = cursor.two_digits()?;
        let (second, fraction) = if cursor.is_loose && !cursor.rest.starts_with(':') {
            (0, "")
        } else {
            cursor.expect(':')?;
            (cursor.two_digits()?, cursor.fraction()?)
        };
        if (hour, minute, second) == (24, 0, 0) && fraction.bytes().all(|digit| digit == b'0') {
            return Ok(None);
        }
        Self { hour, minute, second, nanosecond: nanoseconds(fraction) }.checked().map(Some)
    }

    pub(super) fn checked(self) -> Result<Self> {
        let Self { hour, minute, second, .. } = self;
        if hour < 24 && minute < 60 && second < 60 {
            return Ok(self);
        }
        Err(Error::custom(format!("there is no time {hour:02}:{minute:02}:{second:02}")))
    }
}

impl DateTime {
    // dateTime ::= date 'T' time
    pub fn parse(text: &str, spelling: Spelling) -> Result<Zoned<Self>> {
        Cursor::whole(text, spelling, "a date and time such as 2024-12-31T23:59:00", |cursor| {
            let date = Date::read(cursor)?;
            if !(cursor.eat('T') || cursor.eat_loose('t') || cursor.eat_loose(' ')) {
                return Err(cursor.malformed());
            }
            let local = match Time::read(cursor)? {
                Some(time) => Self { date, time },
                None => Self { date: date.tomorrow()?, time: Time::MIDNIGHT },
            };
            Ok(Zoned { local, offset: Offset::read(cursor)? })
        })
    }

    /// The text of this time in a zone that is `seconds` ahead of UTC.
    pub fn with_offset(self, seconds: i32) -> Result<String> {
        let minutes = i16::try_from(seconds / 60).ok().filter(|_| seconds % 60 == 0);
        match minutes.filter(|minutes| minutes.abs() <= Offset::LARGEST) {
            Some(minutes) => Ok(format!("{self}{}", Offset { minutes })),
            None => {
                let message = format!("a zone {seconds} seconds from UTC cannot be written");
                Err(Error::new(ErrorKind::Output, message).with_hint("convert the time to UTC"))
            }
        }
    }
}

impl Offset {
    pub(super) const UTC: Self = Self { minutes: 0 };
    const LARGEST: i16 = 14 * 60;

    // zone ::= 'Z' | ('+' | '-') hh ':' mm
    pub(super) fn read(cursor: &mut Cursor<'_>) -> Result<Option<Self>> {
        if cursor.eat('Z') || cursor.eat_loose('z') {
            return Ok(Some(Self::UTC));
        }
        let is_behind = cursor.eat('-');
        if !is_behind && !cursor.eat('+') {
            return Ok(None);
        }
        let hours = cursor.two_digits()?;
        if !cursor.eat(':') && !cursor.is_loose {
            return Err(cursor.malformed());
        }
        let minutes = cursor.two_digits()?;
        let total = i16::from(hours) * 60 + i16::from(minutes);
        if minutes > 59 || total > Self::LARGEST {
            return Err(Error::custom("a zone is from -14:00 to +14:00"));
        }
        Ok(Some(Self { minutes: if is_behind { -total } else { total } }))
    }

    pub fn seconds(self) -> i32 {
        i32::from(self.minutes) * 60
    }
}

impl<T> Zoned<T> {
    /// The zone, for a type that is an instant. Guessing UTC would be wrong by hours.
    pub fn required_offset(&self) -> Result<Offset> {
        self.offset.ok_or_else(|| {
            Error::custom("it has no time zone, so the instant is unknown")
                .with_hint("use a type without a zone, or `arborxml::xsd::DateTime` for either")
        })
    }

    /// The time, for a type that has no zone. Dropping one would make it another time.
    pub fn without_offset(self) -> Result<T> {
        if self.offset.is_none() {
            return Ok(self.local);
        }
        Err(Error::custom("this type cannot hold its time zone")
            .with_hint("use a type with a zone, or one from `arborxml::xsd` for either"))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.year < 0 { "-" } else { "" };
        write!(formatter, "{sign}{:04}-{:02}-{:02}", self.year.unsigned_abs(), self.month, self.day)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        write_fraction(formatter, self.nanosecond)
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}T{}", self.date, self.time)
    }
}

impl fmt::Display for Offset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.minutes {
            0 => return formatter.write_str("Z"),
            ..0 => '-',
            _ => '+',
        };
        let minutes = self.minutes.abs();
        write!(formatter, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}
