//! The dates and durations of `time`.

use arborxml_dom::{Error, Result};
use time::{Month, OffsetDateTime, PrimitiveDateTime, UtcDateTime, UtcOffset};

use super::out_of_range;
use crate::lexical::Spelling::Loose;
use crate::lexical::{Date, DateTime, Duration, NANOS_PER_SECOND, Time};
use crate::values::text_type::text_type;

text_type!(
    "Date",
    time::Date,
    read: |text| to_date(Date::parse(text, Loose)?.local),
    write: |date| Ok(from_date(*date).to_string().into()),
);

text_type!(
    "Time",
    time::Time,
    read: |text| to_time(Time::parse(text, Loose)?.without_offset()?),
    write: |time| Ok(from_time(*time).to_string().into()),
);

text_type!(
    "DateTime",
    PrimitiveDateTime,
    read: |text| to_date_time(DateTime::parse(text, Loose)?.without_offset()?),
    write: |local| Ok(from_parts(local.date(), local.time()).to_string().into()),
);

text_type!(
    "DateTime",
    OffsetDateTime,
    read: read_instant,
    write: |instant| {
        let local = from_parts(instant.date(), instant.time());
        Ok(local.with_offset(instant.offset().whole_seconds())?.into())
    },
);

text_type!(
    "DateTime",
    UtcDateTime,
    read: |text| read_instant(text)?.checked_to_utc().ok_or_else(out_of_range),
    write: |instant| Ok(from_parts(instant.date(), instant.time()).with_offset(0)?.into()),
);

text_type!(
    "Duration",
    time::Duration,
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

fn read_instant(text: &str) -> Result<OffsetDateTime> {
    let parts = DateTime::parse(text, Loose)?;
    let offset = UtcOffset::from_whole_seconds(parts.required_offset()?.seconds());
    Ok(to_date_time(parts.local)?.assume_offset(offset.map_err(Error::custom)?))
}

fn to_date(Date { year, month, day }: Date) -> Result<time::Date> {
    let month = Month::try_from(month).map_err(Error::custom)?;
    time::Date::from_calendar_date(year, month, day).map_err(|_| out_of_range())
}

fn to_time(Time { hour, minute, second, nanosecond }: Time) -> Result<time::Time> {
    time::Time::from_hms_nano(hour, minute, second, nanosecond).map_err(Error::custom)
}

fn to_date_time(DateTime { date, time }: DateTime) -> Result<PrimitiveDateTime> {
    Ok(PrimitiveDateTime::new(to_date(date)?, to_time(time)?))
}

fn from_date(date: time::Date) -> Date {
    Date { year: date.year(), month: date.month().into(), day: date.day() }
}

fn from_time(time: time::Time) -> Time {
    let (hour, minute, second, nanosecond) = time.as_hms_nano();
    Time { hour, minute, second, nanosecond }
}

fn from_parts(date: time::Date, time: time::Time) -> DateTime {
    DateTime { date: from_date(date), time: from_time(time) }
}
