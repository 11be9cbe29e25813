//! `xs:duration`.

use std::fmt;

use arborxml_dom::{Error, Result};

use super::cursor::{Cursor, Spelling, nanoseconds, write_fraction};

pub(crate) const NANOS_PER_SECOND: i128 = 1_000_000_000;

/// The parts of a duration as they were written: `PT90M` has 90 minutes and no hours.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Duration {
    pub is_negative: bool,
    pub years: u64,
    pub months: u64,
    pub days: u64,
    pub hours: u64,
    pub minutes: u64,
    pub seconds: u64,
    pub nanoseconds: u32,
}

impl Duration {
    // duration ::= '-'? 'P' nY? nM? nD? ('T' nH? nM? (n ('.' digit+)? 'S')?)?
    // Neither `P` nor `T` may stand without a part after it.
    pub fn parse(text: &str, spelling: Spelling) -> Result<Self> {
        Cursor::whole(text, spelling, "a duration such as P1DT2H30M", |cursor| {
            let mut duration = Self { is_negative: cursor.eat('-'), ..Self::default() };
            cursor.expect('P')?;
            if cursor.rest.is_empty() || cursor.rest.ends_with('T') {
                return Err(cursor.malformed());
            }
            duration.years = part(cursor, 'Y')?;
            duration.months = part(cursor, 'M')?;
            let weeks = if cursor.is_loose { part(cursor, 'W')? } else { 0 };
            let days = u128::from(weeks) * 7 + u128::from(part(cursor, 'D')?);
            duration.days = days.try_into().map_err(|_| Self::too_long())?;
            if cursor.eat('T') {
                duration.read_time(cursor)?;
            }
            Ok(duration)
        })
    }

    fn read_time(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        self.hours = part(cursor, 'H')?;
        self.minutes = part(cursor, 'M')?;
        let seconds = cursor.digits();
        if !seconds.is_empty() {
            self.nanoseconds = nanoseconds(cursor.fraction()?);
            cursor.expect('S')?;
            self.seconds = seconds.parse().map_err(|_| Self::too_long())?;
        }
        Ok(())
    }

    /// The nanoseconds in the duration that `text` spells, of which a day is 24 hours.
    pub fn parse_length(text: &str) -> Result<i128> {
        let duration = Self::parse(text, Spelling::Loose)?;
        if duration.years != 0 || duration.months != 0 {
            return Err(Error::custom("years and months have no fixed length")
                .with_hint("use `arborxml::xsd::Duration` or `jiff::Span`"));
        }
        // Each part has 64 bits and a day in nanoseconds 47, so nothing overflows.
        let hours = i128::from(duration.days) * 24 + i128::from(duration.hours);
        let minutes = hours * 60 + i128::from(duration.minutes);
        let seconds = minutes * 60 + i128::from(duration.seconds);
        let length = seconds * NANOS_PER_SECOND + i128::from(duration.nanoseconds);
        Ok(if duration.is_negative { -length } else { length })
    }

    /// A fixed length of time, in hours and smaller parts: not every reader's day has 24 hours.
    pub fn of_length(is_negative: bool, length: std::time::Duration) -> Self {
        let seconds = length.as_secs();
        Self {
            is_negative,
            hours: seconds / 3600,
            minutes: seconds / 60 % 60,
            seconds: seconds % 60,
            nanoseconds: length.subsec_nanos(),
            ..Self::default()
        }
    }

    pub fn is_zero(self) -> bool {
        Self { is_negative: false, ..self } == Self::default()
    }

    #[cold]
    pub fn too_long() -> Error {
        Error::custom("the duration is too long for this type")
    }
}

/// The number before `unit`; 0 if something else comes next, which is then left unread.
fn part(cursor: &mut Cursor<'_>, unit: char) -> Result<u64> {
    let before = cursor.rest;
    let digits = cursor.digits();
    if !digits.is_empty() && cursor.eat(unit) {
        return digits.parse().map_err(|_| Duration::too_long());
    }
    cursor.rest = before;
    Ok(0)
}

impl fmt::Display for Duration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn write_part(formatter: &mut fmt::Formatter<'_>, count: u64, unit: char) -> fmt::Result {
            if count == 0 { Ok(()) } else { write!(formatter, "{count}{unit}") }
        }
        if self.is_zero() {
            return formatter.write_str("PT0S");
        }
        formatter.write_str(if self.is_negative { "-P" } else { "P" })?;
        write_part(formatter, self.years, 'Y')?;
        write_part(formatter, self.months, 'M')?;
        write_part(formatter, self.days, 'D')?;
        let has_seconds = self.seconds != 0 || self.nanoseconds != 0;
        if self.hours != 0 || self.minutes != 0 || has_seconds {
            formatter.write_str("T")?;
        }
        write_part(formatter, self.hours, 'H')?;
        write_part(formatter, self.minutes, 'M')?;
        if has_seconds {
            write!(formatter, "{}", self.seconds)?;
            write_fraction(formatter, self.nanoseconds)?;
            formatter.write_str("S")?;
        }
        Ok(())
    }
}
