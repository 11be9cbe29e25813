//! How XML Schema and RFC 2822 spell dates, durations and decimals.
//!
//! Text becomes plain numbers here, and back. Every date and decimal type, ours or another
//! crate's, only converts those numbers, so all of them read and write the same spellings.

// Which of these are called depends on the features.
#![cfg_attr(not(all(feature = "jiff", feature = "rust_decimal")), allow(dead_code))]

mod calendar;
mod cursor;
mod decimal;
mod duration;
pub(crate) mod rfc2822;

pub(crate) use calendar::{Date, DateTime, Time, Zoned};
pub(crate) use cursor::Spelling;
pub(crate) use decimal::Decimal;
pub(crate) use duration::{Duration, NANOS_PER_SECOND};
