//! Numbers as text, without an allocation.

use std::fmt::{self, Write};

use arborxml_dom::{Error, Result};

/// Room for the text of any number.
pub struct TextBuffer {
    pub(super) digits: itoa::Buffer,
    pub(super) bytes: [u8; 32],
    length: usize,
}

impl Default for TextBuffer {
    #[inline]
    fn default() -> Self {
        Self { digits: itoa::Buffer::new(), bytes: [0; 32], length: 0 }
    }
}

impl fmt::Debug for TextBuffer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("TextBuffer").finish_non_exhaustive()
    }
}

impl Write for TextBuffer {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.length + text.len();
        self.bytes.get_mut(self.length..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.length = end;
        Ok(())
    }
}

impl TextBuffer {
    pub(super) fn format(&mut self, arguments: fmt::Arguments<'_>) -> Result<&str> {
        self.length = 0;
        self.write_fmt(arguments).map_err(Error::custom)?;
        self.text()
    }

    fn text(&self) -> Result<&str> {
        std::str::from_utf8(&self.bytes[..self.length]).map_err(Error::custom)
    }

    /// What `{number}` prints, much sooner for the short decimals that most data holds.
    pub(super) fn format_f64(&mut self, number: f64) -> Result<&str> {
        const PLACES: usize = 6;
        const SCALE: f64 = 1e6;
        let units = (number.abs() * SCALE + 0.5) as u64;
        // No two decimals of up to 15 digits read as the same `f64`. So one that reads as `number`
        // is the shortest that does, once its trailing zeros are gone.
        if units >= 10u64.pow(15) || units as f64 / SCALE != number.abs() {
            return self.format(format_args!("{number}"));
        }
        let (mut rest, mut places) = (units, PLACES);
        while places > 0 && rest.is_multiple_of(10) {
            rest /= 10;
            places -= 1;
        }
        let mut start = self.bytes.len();
        let mut prepend = |byte| {
            start -= 1;
            self.bytes[start] = byte;
        };
        let mut digit_count = 0;
        while rest > 0 || digit_count <= places {
            if digit_count == places && places > 0 {
                prepend(b'.');
            }
            prepend(b'0' + (rest % 10) as u8);
            rest /= 10;
            digit_count += 1;
        }
        if number.is_sign_negative() {
            prepend(b'-');
        }
        std::str::from_utf8(&self.bytes[start..]).map_err(Error::custom)
    }

    pub(super) fn format_f32(&mut self, number: f32) -> Result<&str> {
        self.format(format_args!("{number}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_print_as_the_standard_library_does() {
        let mut digits = 1u64;
        for round in 0..20_000u32 {
            digits = digits.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let magnitude = (digits >> (round % 64)) as f64 / 10f64.powi((round % 9) as i32);
            for number in [magnitude, -magnitude].into_iter().filter(|number| number.abs() < 1e21) {
                assert_eq!(TextBuffer::default().format_f64(number).unwrap(), number.to_string());
            }
        }
    }
}
