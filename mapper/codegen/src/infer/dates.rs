//! Recognises the dates and times that every crate's types can hold and write back.

use crate::code::Temporal;

/// What a value is, if it is spelled like `2024-02-29`, `13:05:00` or both, joined by `T`.
pub(super) fn temporal_of(value: &str) -> Option<Temporal> {
    let Some(rest) = after_date(value) else {
        return after_time(value)?.is_empty().then_some(Temporal::LocalTime);
    };
    if rest.is_empty() {
        return Some(Temporal::Date);
    }
    match after_time(rest.strip_prefix('T')?)? {
        "" => Some(Temporal::LocalDateTime),
        "Z" => Some(Temporal::ZonedDateTime),
        zone => {
            let ([hours, minutes], rest) = numbers(zone.strip_prefix(['+', '-'])?, [2, 2], ':')?;
            let is_valid = minutes < 60 && hours * 60 + minutes <= 14 * 60;
            (is_valid && rest.is_empty()).then_some(Temporal::ZonedDateTime)
        }
    }
}

fn after_date(value: &str) -> Option<&str> {
    let ([year, month, day], rest) = numbers(value, [4, 2, 2], '-')?;
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    (year > 0 && (1..=12).contains(&month) && (1..=days).contains(&day)).then_some(rest)
}

fn after_time(value: &str) -> Option<&str> {
    let ([hour, minute, second], rest) = numbers(value, [2, 2, 2], ':')?;
    if hour > 23 || minute > 59 || second > 59 {
        return None;
    }
    let Some(fraction) = rest.strip_prefix('.') else { return Some(rest) };
    let digits = fraction.bytes().take_while(u8::is_ascii_digit).count();
    (1..=9).contains(&digits).then(|| &fraction[digits..])
}

/// Numbers of the given widths with a separator between them, and what comes after.
fn numbers<const N: usize>(
    text: &str,
    widths: [usize; N],
    separator: char,
) -> Option<([u32; N], &str)> {
    let (mut numbers, mut rest) = ([0; N], text);
    for (index, width) in widths.into_iter().enumerate() {
        if index > 0 {
            rest = rest.strip_prefix(separator)?;
        }
        let (digits, after) = rest.split_at_checked(width)?;
        numbers[index] = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
        rest = after;
    }
    Some((numbers, rest))
}
