//! The three date crates read and write the same spellings.

use std::fmt::Debug;

use arborxml::{FromText, FromXml, FromXmlOwned, ToText, ToXml, rfc2822};

use crate::{read, refuses, respells, text_of};

trait Value: FromXmlOwned + ToXml + Debug {}
impl<T: FromXmlOwned + ToXml + Debug> Value for T {}

#[test]
fn dates() {
    fn check<T: Value>() {
        respells::<T>(&[
            ("2024-02-29", "2024-02-29"),
            ("2024-01-01+14:00", "2024-01-01"),
            ("-0044-03-15Z", "-0044-03-15"),
        ]);
        refuses::<T>("2023-02-29", "has no day 29");
        refuses::<T>("2024-01-01T00:00:00", "expected a date");
        refuses::<T>("1000000-01-01", "range");
    }
    check::<jiff::civil::Date>();
    check::<chrono::NaiveDate>();
    check::<time::Date>();
}

#[test]
fn times_without_a_zone() {
    fn check<Time: Value, DateTime: Value>() {
        respells::<Time>(&[
            ("24:00:00", "00:00:00"),
            ("09:30", "09:30:00"),
            ("23:59:59.9999999999999", "23:59:59.999999999"),
        ]);
        respells::<DateTime>(&[
            ("2024-12-31T24:00:00", "2025-01-01T00:00:00"),
            ("2024-01-01 09:30:00.010", "2024-01-01T09:30:00.01"),
        ]);
        refuses::<Time>("09:30:00Z", "cannot hold its time zone");
        refuses::<DateTime>("2024-01-01T09:30:00+01:00", "cannot hold its time zone");
    }
    check::<jiff::civil::Time, jiff::civil::DateTime>();
    check::<chrono::NaiveTime, chrono::NaiveDateTime>();
    check::<time::Time, time::PrimitiveDateTime>();
}

#[test]
fn instants() {
    fn check<Zoned: Value, Utc: Value>() {
        let texts = ["2024-12-31T24:00:00-00:30", "2024-01-01t00:00:00.5+0545"];
        respells::<Zoned>(&[
            (texts[0], "2025-01-01T00:00:00-00:30"),
            (texts[1], "2024-01-01T00:00:00.5+05:45"),
        ]);
        respells::<Utc>(&[
            (texts[0], "2025-01-01T00:30:00Z"),
            (texts[1], "2023-12-31T18:15:00.5Z"),
        ]);
        refuses::<Zoned>("2024-01-01T00:00:00", "no time zone");
        refuses::<Utc>("2024-01-01T00:00:00", "no time zone");
    }
    check::<jiff::ZonedDateTime, jiff::Timestamp>();
    check::<chrono::DateTime<chrono::FixedOffset>, chrono::DateTime<chrono::Utc>>();
    check::<time::OffsetDateTime, time::UtcDateTime>();
}

#[test]
fn the_ends_of_each_range_are_errors_and_not_panics() {
    refuses::<jiff::Timestamp>("9999-12-31T23:59:59-14:00", "range");
    refuses::<time::UtcDateTime>("9999-12-31T23:59:59-14:00", "range");
    refuses::<chrono::DateTime<chrono::Utc>>("262142-12-31T23:59:59-14:00", "range");
    assert_eq!(read(&text_of(&chrono::TimeDelta::MIN)).ok(), Some(chrono::TimeDelta::MIN));
    assert_eq!(read(&text_of(&time::Duration::MIN)).ok(), Some(time::Duration::MIN));
    assert_eq!(read(&text_of(&jiff::SignedDuration::MIN)).ok(), Some(jiff::SignedDuration::MIN));
}

#[test]
fn what_xml_schema_cannot_spell_is_refused() {
    let leap = chrono::NaiveTime::from_hms_milli_opt(23, 59, 59, 1000).unwrap();
    assert!(leap.to_text().unwrap_err().message().contains("leap second"));
    let odd = time::UtcOffset::from_hms(0, 19, 32).unwrap();
    let error = time::OffsetDateTime::UNIX_EPOCH.to_offset(odd).to_text().map(drop).unwrap_err();
    assert!(error.message().contains("1172 seconds"), "{error}");
}

#[test]
fn durations() {
    fn check<T: Value>() {
        respells::<T>(&[("P1DT0.250S", "PT24H0.25S"), ("-PT61.5S", "-PT1M1.5S"), ("-P0Y", "PT0S")]);
        refuses::<T>("P1Y", "no fixed length");
        refuses::<T>("P9999999999999999D", "too long");
    }
    check::<jiff::SignedDuration>();
    check::<chrono::TimeDelta>();
    check::<time::Duration>();
    respells::<jiff::Span>(&[
        ("-P1Y14M2DT90M1.0000005S", "-P1Y14M2DT90M1.0000005S"),
        ("P2W", "P14D"),
    ]);
    let text = "P1MT1.234567891S";
    assert_eq!(read::<jiff::Span>(text).unwrap().fieldwise(), text.parse::<jiff::Span>().unwrap());
    refuses::<jiff::Span>("P99999Y", "too long");
}

/// Each crate's own calendar is the oracle for ours, on instants from about 1000 to 9000.
#[test]
fn the_crates_agree_on_many_instants() {
    for seconds in (-30_000_000_000..220_000_000_000_i64).step_by(99_999_989) {
        let nanoseconds = seconds.rem_euclid(1_000_000_000) as u32;
        let instant = chrono::DateTime::from_timestamp(seconds, nanoseconds).unwrap();
        let text = text_of(&instant);
        let length = i128::from(seconds) * 1_000_000_000 + i128::from(nanoseconds);
        assert_eq!(text.parse::<jiff::Timestamp>().unwrap().as_nanosecond(), length);
        assert_eq!(
            jiff::Timestamp::from_text(text.as_str().into()).unwrap().as_nanosecond(),
            length
        );
        assert_eq!(read::<time::OffsetDateTime>(&text).unwrap().unix_timestamp_nanos(), length);
        // It checks the weekday too.
        let mail = rfc2822::to_text(&instant).unwrap();
        assert_eq!(chrono::DateTime::parse_from_rfc2822(&mail).unwrap().timestamp(), seconds);
        assert_eq!(rfc2822::from_text::<jiff::Timestamp>(&mail).unwrap().as_second(), seconds);
    }
}

#[test]
fn a_feed_takes_its_dates_through_the_codec() {
    #[derive(Debug, FromXml, ToXml)]
    struct Item {
        #[xml(attr, list)]
        days: Vec<time::Date>,
        #[xml(with = rfc2822)]
        published: Option<chrono::DateTime<chrono::FixedOffset>>,
        #[xml(with = rfc2822)]
        seen: Vec<jiff::Timestamp>,
    }
    let xml = "<Item days=\"2024-01-01 2024-01-02\">\
               <published>Tue, 05 Mar 2024 09:30:00 -0500</published>\
               <seen>Mon, 01 Jan 2024 00:00:00 +0000</seen></Item>";
    assert_eq!(arborxml::to_string(&arborxml::from_str::<Item>(xml).unwrap()).unwrap(), xml);
    refuses::<Item>("<seen>1 Jan 2024 00:00</seen>", "no time zone");
}

#[test]
fn the_name_of_a_zone_does_not_let_a_leap_second_in() {
    let read = arborxml::from_str::<jiff::Timestamp>;
    assert_eq!(read("<t>1970-01-01T01:00:59+01:00[+01:00]</t>").unwrap().as_second(), 59);
    let error = read("<t>1970-01-01T01:00:60+01:00[+01:00]</t>").unwrap_err().to_string();
    assert!(error.contains("there is no time 01:00:60"), "{error}");
}
