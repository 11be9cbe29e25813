//! XML Schema's spellings, through the types that keep them.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use arborxml::rfc2822;
use arborxml::xsd::{Date, DateTime, Decimal, Duration, Time};

use crate::{mapped, rewritten};

#[track_caller]
fn spellings<T: FromStr<Err: Debug> + Display>(valid: &str, invalid: &str) {
    for text in valid.split(' ') {
        assert_eq!(format!("\n {text}\t").parse::<T>().unwrap().to_string(), text);
    }
    for text in invalid.split(' ').chain(["", "é"]) {
        assert!(text.parse::<T>().is_err(), "{text}");
    }
}

#[test]
fn each_type_takes_its_grammar_and_nothing_else() {
    spellings::<Date>(
        "2000-02-29 0000-01-01 -0044-03-15Z 12024-12-31+14:00 2024-01-01-00:00",
        "1900-02-29 2024-04-31 2024-13-01 2024-00-01 24-01-01 02024-01-01 2024-1-1 +2024-01-01 \
         2024-01-01+14:01 2024-01-01+01:60 2024-01-01+0100 2024-01-01T 99999999999-01-01",
    );
    spellings::<Time>(
        "00:00:00 24:00:00 24:00:00.000 23:59:59.12345678901234567890-05:00",
        "24:00:01 24:00:00.0000000001 23:60:00 23:59:60 1:00:00 12:00 12:00:00. 12:00:00z",
    );
    spellings::<DateTime>(
        "2024-12-31T24:00:00Z 2024-01-01T00:00:00.50+05:45",
        "2024-01-01 2024-01-01t00:00:00 2024-01-01ZT00:00:00 2147483647-12-31T24:00:00",
    );
    spellings::<Duration>(
        "P1Y P0M -P1Y2M3DT4H5M6.70S PT1M PT0.0000000001S",
        "P PT P1DT P1S P1M1Y PT1S1M P-1D +P1D P1.5D PT1.S PT.5S P1W 1D",
    );
    spellings::<Decimal>(
        "0 -0.0 +1. .5 007.50 123456789012345678901234567890123456789012.000000000000000000000000000001",
        ". - +-1 1e3 1_000 1,5 NaN 1.2.3",
    );
}

#[test]
fn nothing_changes_on_the_way_through() {
    mapped! {
        struct R { #[xml(attr, list)] days: Vec<Date>, at: Vec<DateTime>, sum: Decimal, term: Duration }
    }
    let xml = r#"<R days="2024-01-01 2024-01-02+00:00"><at>2024-01-01T00:00:00.000</at>"#
        .to_owned()
        + "<at>2024-01-01T24:00:00+00:00</at><sum>+01.50</sum><term>P0Y12M</term></R>";
    assert_eq!(rewritten::<R>(&xml), xml);
}

#[test]
fn the_end_of_a_day_is_the_start_of_the_next() {
    for (text, next) in
        [("2024-02-28", (2024, 2, 29)), ("2023-02-28", (2023, 3, 1)), ("-0001-12-31", (0, 1, 1))]
    {
        let end: DateTime = format!("{text}T24:00:00").parse().unwrap();
        assert_eq!(((end.year(), end.month(), end.day()), end.hour()), (next, 0));
    }
}

#[test]
fn decimals_compare_as_numbers() {
    let decimal = |text: &str| text.parse::<Decimal>().unwrap();
    let ascending = ["-10", "-9.5", "-.05", "0", "0.049", "0.05", "9.99", "010"].map(decimal);
    assert!(ascending.is_sorted_by(|smaller, larger| smaller < larger));
    let equal = std::collections::HashSet::from(["0", "-0.00", "+.0", "1.5", "01.50"].map(decimal));
    assert_eq!(equal.len(), 2);
}

#[test]
fn rfc_2822_dates_as_feeds_spell_them() {
    for (text, expected) in [
        ("Tue, 31 Dec 2024 23:59:00 +0100", "2024-12-31T23:59:00+01:00"),
        ("\n 1 jan 99 9:05 PDT ", "1999-01-01T09:05:00-07:00"),
        ("Friday,  02 Sept 05 00:00:01 -0000 (UTC)", "2005-09-02T00:00:01Z"),
        ("Mon, 29 February 2024 12:00:00 +05:30", "2024-02-29T12:00:00+05:30"),
        ("1 Jan 2024 00:00", "2024-01-01T00:00:00"),
    ] {
        assert_eq!(rfc2822::from_text::<DateTime>(text).unwrap().as_str(), expected);
    }
    for text in
        ["1 Jan 2024 00:00 CEST", "30 Feb 2024 00:00 GMT", "1 Ju 2024 00:00 GMT", "2024-01-01"]
    {
        assert!(rfc2822::from_text::<DateTime>(text).is_err(), "{text}");
    }
    let written = |text: &str| rfc2822::to_text(&text.parse::<DateTime>().unwrap());
    assert_eq!(written("2000-02-29T01:02:03.9-03:30").unwrap(), "Tue, 29 Feb 2000 01:02:03 -0330");
    assert!(written("2000-01-01T00:00:00").is_err() && written("12000-01-01T00:00:00Z").is_err());
}
