//! The dates of mail and RSS: `Tue, 31 Dec 2024 23:59:00 +0100`.

use arborxml_dom::{Error, ErrorKind, Result};

use super::calendar::{Date, DateTime, Offset, Time, Zoned};
use super::cursor::{Cursor, Spelling};

const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// The zones that the RFC names, and `UTC`, each with its hours from UTC.
const ZONES: [(&str, i16); 12] = [
    ("GMT", 0),
    ("UT", 0),
    ("UTC", 0),
    ("Z", 0),
    ("EDT", -4),
    ("EST", -5),
    ("CDT", -5),
    ("CST", -6),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
];

// date-time ::= (weekday ',')? day month year hh ':' mm (':' ss)? zone comment?
pub(crate) fn parse(text: &str) -> Result<Zoned<DateTime>> {
    let wanted = "a date such as Tue, 31 Dec 2024 23:59:00 +0100";
    Cursor::whole(text, Spelling::Loose, wanted, |cursor| {
        // The weekday only repeats the date, and feeds often get it wrong.
        let weekday = word(cursor);
        if !weekday.is_empty() {
            position_in(&WEEKDAYS, weekday).ok_or_else(|| cursor.malformed())?;
            skip_space(cursor);
            cursor.eat(',');
        }
        let local = DateTime { date: date(cursor)?, time: time(cursor)? };
        let offset = zone(cursor)?;
        skip_space(cursor);
        if cursor.rest.starts_with('(') && cursor.rest.ends_with(')') {
            cursor.rest = "";
        }
        Ok(Zoned { local, offset })
    })
}

fn date(cursor: &mut Cursor<'_>) -> Result<Date> {
    let day = small_number(cursor)?;
    let month = position_in(&MONTHS, word(cursor)).ok_or_else(|| cursor.malformed())?;
    skip_space(cursor);
    let digits = cursor.digits();
    // Short years are completed as section 4.3 of the RFC says.
    let year = match (digits.len(), digits.parse()) {
        (2, Ok(year @ ..50)) => 2000 + year,
        (2 | 3, Ok(year)) => 1900 + year,
        (4, Ok(year)) => year,
        _ => return Err(cursor.malformed()),
    };
    Date { year, month: month as u8 + 1, day }.checked()
}

fn time(cursor: &mut Cursor<'_>) -> Result<Time> {
    let hour = small_number(cursor)?;
    cursor.expect(':')?;
    let minute = cursor.two_digits()?;
    let second = if cursor.eat(':') { cursor.two_digits()? } else { 0 };
    Time { hour, minute, second, nanosecond: 0 }.checked()
}

fn zone(cursor: &mut Cursor<'_>) -> Result<Option<Offset>> {
    let name = word(cursor);
    if name.is_empty() {
        return Offset::read(cursor);
    }
    // The RFC would have other names read as UTC, which for `CEST` is two hours off.
    let known = ZONES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    let (_, hours) = known.ok_or_else(|| Error::custom("the name of the time zone is unknown"))?;
    Ok(Some(Offset { minutes: hours * 60 }))
}

fn skip_space(cursor: &mut Cursor<'_>) {
    cursor.take(u8::is_ascii_whitespace);
}

fn word<'t>(cursor: &mut Cursor<'t>) -> &'t str {
    skip_space(cursor);
    cursor.take(u8::is_ascii_alphabetic)
}

fn small_number(cursor: &mut Cursor<'_>) -> Result<u8> {
    skip_space(cursor);
    cursor.digits().parse().map_err(|_| cursor.malformed())
}

/// The name that `word` spells, in full or by three letters or more.
fn position_in(names: &[&str], word: &str) -> Option<usize> {
    let matches = |start: &str| word.len() >= 3 && start.eq_ignore_ascii_case(word);
    names.iter().position(|name| name.get(..word.len()).is_some_and(matches))
}

/// The format has no fractions of a second.
pub(crate) fn format(DateTime { date, time }: DateTime, offset: Offset) -> Result<String> {
    let Date { year, month, day } = date;
    if !(0..=9999).contains(&year) {
        let message = format!("RFC 2822 cannot spell the year {year}");
        return Err(Error::new(ErrorKind::Output, message));
    }
    let weekday = &WEEKDAYS[weekday_of(date)][..3];
    let month = &MONTHS[usize::from(month) - 1][..3];
    let time = Time { nanosecond: 0, ..time };
    let sign = if offset.minutes < 0 { '-' } else { '+' };
    let (hours, minutes) = (offset.minutes.abs() / 60, offset.minutes.abs() % 60);
    Ok(format!("{weekday}, {day:02} {month} {year:04} {time} {sign}{hours:02}{minutes:02}"))
}

/// From 0 for Sunday.
fn weekday_of(date: Date) -> usize {
    // Years are counted from March, so that a leap day is the last of its year. The calendar
    // repeats after 400 years, and adding them keeps the year 0 from going negative.
    let year = date.year + 400 - i32::from(date.month < 3);
    let months_since_march = (i32::from(date.month) + 9) % 12;
    let days_before_year = year * 365 + year / 4 - year / 100 + year / 400;
    let days_before_month = (153 * months_since_march + 2) / 5;
    const FIRST_OF_MARCH_IN_YEAR_0: i32 = 3;
    let days = days_before_year + days_before_month + i32::from(date.day) - 1;
    ((FIRST_OF_MARCH_IN_YEAR_0 + days) % 7) as usize
}
