//! The dates and durations of `chrono`.

use std::borrow::Cow;

use arborxml_dom::{Error, ErrorKind, Result};
use chrono::{
    Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeDelta, TimeZone,
    Timelike,
};

use super::out_of_range;
use crate::lexical::Spelling::Loose;
use crate::lexical::{Date, DateTime, Duration, NANOS_PER_SECOND, Time};
use crate::text::{FromText, ToText};
use crate::values::text_type::{element_of_text, text_type};

text_type!(
    "Date",
    NaiveDate,
    read: |text| to_date(Date::parse(text, Loose)?.local),
    write: |date| Ok(from_date(date).to_string().into()),
);

text_type!(
    "Time",
    NaiveTime,
    read: |text| to_time(Time::parse(text, Loose)?.without_offset()?),
    write: |time| Ok(from_time(time)?.to_string().into()),
);

text_type!(
    "DateTime",
    NaiveDateTime,
    read: |text| to_date_time(DateTime::parse(text, Loose)?.without_offset()?),
    write: |local| Ok(from_date_time(local)?.to_string().into()),
);

text_type!(
    "Duration",
    TimeDelta,
    read: |text| {
        let length = Duration::parse_length(text)?;
        let seconds = length.div_euclid(NANOS_PER_SECOND).try_into().ok();
        let nanoseconds = length.rem_euclid(NANOS_PER_SECOND) as u32;
        seconds.and_then(|seconds| Self::new(seconds, nanoseconds)).ok_or_else(Duration::too_long)
    },
    write: |length| {
        let size = length.abs().to_std().map_err(Error::custom)?;
        Ok(Duration::of_length(*length < Self::zero(), size).to_string().into())
    },
    is_empty: TimeDelta::is_zero,
);

/// For `FixedOffset`, which keeps the zone, and for `Utc` and `Local`, which convert to theirs.
impl<Z: TimeZone> FromText<'_> for chrono::DateTime<Z>
where
    Self: From<chrono::DateTime<FixedOffset>>,
{
    fn from_text(text: Cow<'_, str>) -> Result<Self> {
        let parts = DateTime::parse(text.as_ref(), Loose)?;
        let offset = FixedOffset::east_opt(parts.required_offset()?.seconds());
        let local = to_date_time(parts.local)?;
        let instant = offset.and_then(|offset| offset.from_local_datetime(&local).single());
        instant.map(Self::from).ok_or_else(out_of_range)
    }
}

impl<Z: TimeZone> ToText for chrono::DateTime<Z> {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        let offset = self.offset().fix().local_minus_utc();
        Ok(Some(from_date_time(self)?.with_offset(offset)?.into()))
    }
}

element_of_text!("DateTime", chrono::DateTime<Z>, Z: TimeZone);

fn to_date(Date { year, month, day }: Date) -> Result<NaiveDate> {
    NaiveDate::from_ymd_opt(year, month.into(), day.into()).ok_or_else(out_of_range)
}

fn to_time(Time { hour, minute, second, nanosecond }: Time) -> Result<NaiveTime> {
    NaiveTime::from_hms_nano_opt(hour.into(), minute.into(), second.into(), nanosecond)
        .ok_or_else(out_of_range)
}

fn to_date_time(DateTime { date, time }: DateTime) -> Result<NaiveDateTime> {
    Ok(to_date(date)?.and_time(to_time(time)?))
}

fn from_date(date: &impl Datelike) -> Date {
    Date { year: date.year(), month: date.month() as u8, day: date.day() as u8 }
}

fn from_time(time: &impl Timelike) -> Result<Time> {
    // That is how chrono holds a 61st second.
    if i128::from(time.nanosecond()) >= NANOS_PER_SECOND {
        return Err(Error::new(ErrorKind::Output, "XML Schema cannot spell a leap second"));
    }
    Ok(Time {
        hour: time.hour() as u8,
        minute: time.minute() as u8,
        second: time.second() as u8,
        nanosecond: time.nanosecond(),
    })
}

fn from_date_time(local: &(impl Datelike + Timelike)) -> Result<DateTime> {
    Ok(DateTime { date: from_date(local), time: from_time(local)? })
}
