//! The choices that `generate` and `infer` share.

use arborxml_dom::__private::quoted;
use arborxml_dom::{Error, Result};

use super::identifiers::is_identifier;

/// How generated types are written.
///
/// ```
/// use arborxml::generate::{CodeOptions, Dates, Decimals};
///
/// let options = CodeOptions::new()
///     .decimals(Decimals::RustDecimal)
///     .dates(Dates::Jiff)
///     .derive("Default")?
///     .origin(true);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CodeOptions {
    pub(crate) decimals: Option<Decimals>,
    pub(crate) dates: Option<Dates>,
    pub(crate) has_local_times: bool,
    pub(crate) derives: Vec<String>,
    pub(crate) has_origin: bool,
    pub(crate) denies_unknown: bool,
}

/// The type of decimal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimals {
    /// `arborxml::xsd::Decimal`, which keeps every digit as it was written.
    Exact,
    /// `rust_decimal::Decimal`, for arithmetic. One with too many digits is an error.
    RustDecimal,
    /// `f64`, which rounds.
    F64,
}

/// The types of dates and times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dates {
    /// Those of `arborxml::xsd`, which keep a zone or the lack of one.
    Exact,
    /// Those of the crate `jiff`.
    Jiff,
    /// Those of the crate `chrono`.
    Chrono,
    /// Those of the crate `time`.
    Time,
}

/// What a date or a time consists of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Temporal {
    Date,
    LocalTime,
    LocalDateTime,
    ZonedDateTime,
}

impl CodeOptions {
    /// Options under which the code needs no crate but `arborxml`.
    pub fn new() -> Self {
        Self::default()
    }

    /// The type of decimals. Without this it is exact for a schema, and `f64` for samples.
    #[must_use]
    pub fn decimals(self, decimals: Decimals) -> Self {
        Self { decimals: Some(decimals), ..self }
    }

    /// The types of dates. Without this they are exact for a schema, and `String` for samples.
    #[must_use]
    pub fn dates(self, dates: Dates) -> Self {
        Self { dates: Some(dates), ..self }
    }

    /// Says that the times of a schema's documents have no zone.
    ///
    /// Other crates have one type for a time with a zone and one for a time without, and each
    /// refuses the other's text. A schema does not say which will come, so the first is taken
    /// unless this is set. Samples show it themselves.
    #[must_use]
    pub fn local_times(self, has_local_times: bool) -> Self {
        Self { has_local_times, ..self }
    }

    /// Adds a derive, such as `Hash` or `serde::Serialize`, to every type.
    ///
    /// # Errors
    ///
    /// If `path` is not a Rust path.
    pub fn derive(mut self, path: &str) -> Result<Self> {
        if !path.strip_prefix("::").unwrap_or(path).split("::").all(is_identifier) {
            let message = format!("{} is not the path of a derive", quoted(path));
            return Err(Error::custom(message).with_hint("name one like `serde::Serialize`"));
        }
        self.derives.push(path.to_owned());
        Ok(self)
    }

    /// Gives every struct an `origin` field, by which `update` knows the element it came from.
    #[must_use]
    pub fn origin(self, has_origin: bool) -> Self {
        Self { has_origin, ..self }
    }

    /// Makes it an error to read an element or an attribute for which there is no field.
    #[must_use]
    pub fn deny_unknown(self, denies_unknown: bool) -> Self {
        Self { denies_unknown, ..self }
    }
}

impl Decimals {
    pub(crate) fn path(self) -> &'static str {
        match self {
            Self::Exact => "xsd::Decimal",
            Self::RustDecimal => "rust_decimal::Decimal",
            Self::F64 => "f64",
        }
    }
}

impl Dates {
    pub(crate) fn path(self, temporal: Temporal) -> &'static str {
        use Temporal::{Date, LocalDateTime, LocalTime, ZonedDateTime};
        match (self, temporal) {
            (Self::Exact, Date) => "xsd::Date",
            (Self::Exact, LocalTime) => "xsd::Time",
            (Self::Exact, LocalDateTime | ZonedDateTime) => "xsd::DateTime",
            (Self::Jiff, Date) => "jiff::civil::Date",
            (Self::Jiff, LocalTime) => "jiff::civil::Time",
            (Self::Jiff, LocalDateTime) => "jiff::civil::DateTime",
            (Self::Jiff, ZonedDateTime) => "jiff::ZonedDateTime",
            (Self::Chrono, Date) => "chrono::NaiveDate",
            (Self::Chrono, LocalTime) => "chrono::NaiveTime",
            (Self::Chrono, LocalDateTime) => "chrono::NaiveDateTime",
            (Self::Chrono, ZonedDateTime) => "chrono::DateTime<chrono::FixedOffset>",
            (Self::Time, Date) => "time::Date",
            (Self::Time, LocalTime) => "time::Time",
            (Self::Time, LocalDateTime) => "time::PrimitiveDateTime",
            (Self::Time, ZonedDateTime) => "time::OffsetDateTime",
        }
    }
}
