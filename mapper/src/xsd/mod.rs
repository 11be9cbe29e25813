//! XML Schema's values, exactly as they were written.
//!
//! These need no other crate. Each checks its text and keeps it, so nothing changes on the way
//! through: not a digit, and not a zone or the lack of one. To calculate, use the types of `jiff`,
//! `chrono`, `time` or `rust_decimal` as fields instead.
//!
//! ```
//! use arborxml::xsd::Date;
//!
//! let due: Date = arborxml::from_str("<due> 2024-02-29+01:00 </due>")?;
//! assert_eq!((due.month(), due.offset_minutes()), (2, Some(60)));
//! assert_eq!(due.to_string(), "2024-02-29+01:00");
//! assert!("2023-02-29".parse::<Date>().is_err());
//! # Ok::<(), arborxml::Error>(())
//! ```

mod calendar;
mod decimal;
mod integer;
mod nillable;
mod or_empty;
mod spelled;

pub use calendar::{Date, DateTime, Duration, Time};
pub use decimal::Decimal;
pub use integer::Integer;
pub use nillable::Nillable;
pub use or_empty::OrEmpty;
