//! Dates, times and durations.

use std::hash::{Hash, Hasher};
use std::str::FromStr;

use arborxml_dom::{Error, Result};

use super::spelled::spelled;
use crate::lexical::{self, Spelling, Zoned};
use crate::space::trim;

/// An `xs:date`, with or without a zone. Two are equal if they are spelled alike.
///
/// ```
/// let date: arborxml::xsd::Date = "2024-12-31".parse()?;
/// assert_eq!((date.year(), date.month(), date.day(), date.offset_minutes()), (2024, 12, 31, None));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Date {
    text: Box<str>,
    parts: Zoned<lexical::Date>,
}

/// An `xs:time`, with or without a zone. Two are equal if they are spelled alike.
///
/// ```
/// let time: arborxml::xsd::Time = "09:30:00.250Z".parse()?;
/// assert_eq!((time.hour(), time.nanosecond(), time.offset_minutes()), (9, 250_000_000, Some(0)));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Time {
    text: Box<str>,
    parts: Zoned<lexical::Time>,
}

/// An `xs:dateTime`, with or without a zone. Two are equal if they are spelled alike.
///
/// ```
/// let end: arborxml::xsd::DateTime = "2024-12-31T24:00:00".parse()?;
/// assert_eq!((end.year(), end.day(), end.hour()), (2025, 1, 0));
/// assert_eq!(end.as_str(), "2024-12-31T24:00:00");
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct DateTime {
    text: Box<str>,
    parts: Zoned<lexical::DateTime>,
}

/// An `xs:duration`, which may have years and months. Two are equal if they are spelled alike.
///
/// ```
/// let term: arborxml::xsd::Duration = "P1Y6MT90M".parse()?;
/// assert_eq!((term.years(), term.months(), term.hours(), term.minutes()), (1, 6, 0, 90));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Duration {
    text: Box<str>,
    parts: lexical::Duration,
}

macro_rules! compared_by_text {
    ($($type:ident),*) => {$(
        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let parts = lexical::$type::parse(text, Spelling::Strict)?;
                Ok(Self { text: trim(text).into(), parts })
            }
        }

        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.text == other.text
            }
        }

        impl Eq for $type {}

        impl Hash for $type {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.text.hash(state);
            }
        }
    )*};
}

compared_by_text!(Date, Time, DateTime, Duration);
spelled!(Date);
spelled!(Time);
spelled!(DateTime);
spelled!(Duration, is_empty: |duration| duration.parts.is_zero());

/// Methods that each give one field of what is at the path below `parts`.
macro_rules! getters {
    ($type:ident $path:tt { $($documentation:literal $field:ident: $result:ty,)* }) => {
        $(getters!(@one $type $path $documentation $field $result);)*
    };
    (@one $type:ident [$($step:ident)*] $documentation:literal $field:ident $result:ty) => {
        impl $type {
            #[doc = $documentation]
            pub fn $field(&self) -> $result {
                self.parts$(.$step)*.$field
            }
        }
    };
}

macro_rules! date_getters {
    ($type:ident $path:tt) => {
        getters!($type $path {
            "The year. 0 is 1 BCE." year: i32,
            "The month, from 1 to 12." month: u8,
            "The day of the month, from 1." day: u8,
        });
    };
}

macro_rules! time_getters {
    ($type:ident $path:tt) => {
        getters!($type $path {
            "The hour, from 0 to 23. `24:00:00` is the start of the next day." hour: u8,
            "The minute, from 0 to 59." minute: u8,
            "The second, from 0 to 59." second: u8,
            "The first nine digits of the fraction of the second." nanosecond: u32,
        });
    };
}

date_getters!(Date[local]);
date_getters!(DateTime[local date]);
time_getters!(Time[local]);
time_getters!(DateTime[local time]);

getters!(Duration [] {
    "Whether it has a minus sign, which applies to all its parts." is_negative: bool,
    "The years, as written." years: u64,
    "The months, as written." months: u64,
    "The days, as written." days: u64,
    "The hours, as written." hours: u64,
    "The minutes, as written." minutes: u64,
    "The whole seconds, as written." seconds: u64,
    "The first nine digits of the fraction of the seconds." nanoseconds: u32,
});

macro_rules! offset_getter {
    ($($type:ident),*) => {$(
        impl $type {
            /// How far the zone is ahead of UTC; `None` if the text gives no zone.
            pub fn offset_minutes(&self) -> Option<i16> {
                self.parts.offset.map(|offset| offset.minutes)
            }
        }
    )*};
}

offset_getter!(Date, Time, DateTime);
