//! The dates and durations of `jiff`.

use arborxml_dom::{Error, Result};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil};

use super::out_of_range;
use crate::lexical::Spelling::Loose;
use crate::lexical::{Date, DateTime, Duration, NANOS_PER_SECOND, Time};
use crate::space::trim;
use crate::values::text_type::text_type;

text_type!(
    "Date",
    civil::Date,
    read: |text| to_date(Date::parse(text, Loose)?.local),
    write: |date| Ok(from_date(*date).to_string().into()),
);

text_type!(
    "Time",
    civil::Time,
    read: |text| to_time(Time::parse(text, Loose)?.without_offset()?),
    write: |time| Ok(from_time(*time).to_string().into()),
);

text_type!(
    "DateTime",
    civil::DateTime,
    read: |text| to_date_time(DateTime::parse(text, Loose)?.without_offset()?),
    write: |local| Ok(from_date_time(*local).to_string().into()),
);

text_type!(
    "DateTime",
    Timestamp,
    read: |text| Ok(read_zoned(text)?.timestamp()),
    write: |instant| Ok(from_date_time(Offset::UTC.to_datetime(*instant)).with_offset(0)?.into()),
);

text_type!(
    "DateTime",
    ZonedDateTime,
    read: read_zoned,
    write: |zoned| {
        Ok(from_date_time(zoned.datetime()).with_offset(zoned.offset().seconds())?.into())
    },
);

text_type!(
    "Duration",
    SignedDuration,
    read: |text| {
        let length = Duration::parse_length(text)?;
        let seconds = (length / NANOS_PER_SECOND).try_into().map_err(|_| Duration::too_long())?;
        Ok(Self::new(seconds, (length % NANOS_PER_SECOND) as i32))
    },
    write: |length| {
        Ok(Duration::of_length(length.is_negative(), length.unsigned_abs()).to_string().into())
    },
    is_empty: |length| length.is_zero(),
);

text_type!(
    "Duration",
    Span,
    read: |text| to_span(Duration::parse(text, Loose)?).ok_or_else(Duration::too_long),
    write: |span| Ok(from_span(span).to_string().into()),
    is_empty: |span| span.is_zero(),
);

fn read_zoned(text: &str) -> Result<ZonedDateTime> {
    // Java writes the zone's name after the offset, in the form that is jiff's own.
    if let Some((before_name, _)) = text.split_once('[') {
        // jiff alone would read a leap second as the one before it.
        DateTime::parse(before_name, Loose)?.required_offset()?;
        return trim(text).parse().map_err(Error::custom);
    }
    let parts = DateTime::parse(text, Loose)?;
    let offset = Offset::from_seconds(parts.required_offset()?.seconds()).map_err(Error::custom)?;
    let local = to_date_time(parts.local)?;
    local.to_zoned_datetime(TimeZone::fixed(offset)).map_err(|_| out_of_range())
}

fn to_date(Date { year, month, day }: Date) -> Result<civil::Date> {
    let year = year.try_into().map_err(|_| out_of_range())?;
    civil::Date::new(year, month as i8, day as i8).map_err(|_| out_of_range())
}

fn to_time(Time { hour, minute, second, nanosecond }: Time) -> Result<civil::Time> {
    civil::Time::new(hour as i8, minute as i8, second as i8, nanosecond as i32)
        .map_err(Error::custom)
}

fn to_date_time(DateTime { date, time }: DateTime) -> Result<civil::DateTime> {
    Ok(civil::DateTime::from_parts(to_date(date)?, to_time(time)?))
}

fn from_date(date: civil::Date) -> Date {
    Date { year: date.year().into(), month: date.month() as u8, day: date.day() as u8 }
}

fn from_time(time: civil::Time) -> Time {
    Time {
        hour: time.hour() as u8,
        minute: time.minute() as u8,
        second: time.second() as u8,
        nanosecond: time.subsec_nanosecond() as u32,
    }
}

fn from_date_time(local: civil::DateTime) -> DateTime {
    DateTime { date: from_date(local.date()), time: from_time(local.time()) }
}

/// `None` if a part is too large.
fn to_span(duration: Duration) -> Option<Span> {
    let signed = |count: u64| i64::try_from(count).ok();
    let mut span = Span::new();
    span = span.try_years(signed(duration.years)?).ok()?;
    span = span.try_months(signed(duration.months)?).ok()?;
    span = span.try_days(signed(duration.days)?).ok()?;
    span = span.try_hours(signed(duration.hours)?).ok()?;
    span = span.try_minutes(signed(duration.minutes)?).ok()?;
    span = span.try_seconds(signed(duration.seconds)?).ok()?;
    // Split as jiff's own parser does, because spans are compared part by part.
    span = span.try_milliseconds(duration.nanoseconds / 1_000_000).ok()?;
    span = span.try_microseconds(duration.nanoseconds / 1000 % 1000).ok()?;
    span = span.try_nanoseconds(duration.nanoseconds % 1000).ok()?;
    Some(if duration.is_negative { span.negate() } else { span })
}

fn from_span(span: &Span) -> Duration {
    use std::time::Duration as Length;
    let size = |count: i64| count.unsigned_abs();
    // XML Schema has no weeks, and nothing smaller than seconds.
    let seconds = Length::from_secs(size(span.get_seconds()))
        + Length::from_millis(size(span.get_milliseconds()))
        + Length::from_micros(size(span.get_microseconds()))
        + Length::from_nanos(size(span.get_nanoseconds()));
    Duration {
        is_negative: span.is_negative(),
        years: size(span.get_years().into()),
        months: size(span.get_months().into()),
        days: size(span.get_weeks().into()) * 7 + size(span.get_days().into()),
        hours: size(span.get_hours().into()),
        minutes: size(span.get_minutes()),
        seconds: seconds.as_secs(),
        nanoseconds: seconds.subsec_nanos(),
    }
}
