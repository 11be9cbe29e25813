//! A window of decoded, checked text that slides over an `io::Read`.

use std::cell::Cell;
use std::io::{self, Read};

use crate::base::chars::is_space;
use crate::base::{Charset, Error, ErrorKind, ParseOptions, Position, Result};
use crate::syntax::decode::{Decoder, Detected};
use crate::syntax::scan::{self, Fault};

const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 64 << 10;
/// What stays before the cursor, so that an error can show its line.
const KEPT_FOR_EXCERPTS: usize = 256;

pub(super) struct Input<R> {
    pub source: R,
    /// The first `filled` are read and not yet decoded.
    bytes: Vec<u8>,
    filled: usize,
    decoder: Option<Decoder>,
    /// A `>` has been read, so the declaration is whole if there is one.
    has_markup_end: bool,
    pub encoding: Detected,
    pub text: String,
    /// Where `text` begins in the input.
    pub origin: Position,
    /// The last position asked for, so that asking at every token stays linear.
    milestone: Cell<(usize, Position)>,
    pub has_carriage_return: bool,
    /// Some illegal character is in the text, or was, for the grammar to decide about.
    pub has_illegal_characters: bool,
    /// The input ends in the middle of a character, and lenient mode passes over that.
    pub ends_in_character: bool,
    source_ended: bool,
    /// What is wrong with the input right behind `text`.
    obstacle: Option<Error>,
}

impl<R> Input<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            bytes: Vec::new(),
            filled: 0,
            decoder: None,
            has_markup_end: false,
            encoding: Detected::TEXT,
            text: String::new(),
            origin: Position::START,
            milestone: Cell::new((0, Position::START)),
            has_carriage_return: false,
            has_illegal_characters: false,
            ends_in_character: false,
            source_ended: false,
            obstacle: None,
        }
    }

    /// Whether `text` reaches the end of the input.
    pub fn is_complete(&self) -> bool {
        self.source_ended && self.obstacle.is_none()
    }

    pub fn is_blocked(&self) -> bool {
        self.obstacle.is_some()
    }

    /// How much text has been read in all.
    pub fn total(&self) -> u64 {
        self.origin.offset() + self.text.len() as u64
    }

    pub fn position(&self, at: usize) -> Position {
        let (from, position) =
            Some(self.milestone.get()).filter(|known| known.0 <= at).unwrap_or((0, self.origin));
        let position = position.after(&self.text[from..at]);
        self.milestone.set((at, position));
        position
    }

    /// How much can be dropped when the text from `needed` on must stay.
    pub fn spare_before(&self, needed: usize) -> usize {
        let most = needed.saturating_sub(KEPT_FOR_EXCERPTS);
        (0..=most).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    pub fn drop_front(&mut self, length: usize) {
        self.origin = self.position(length);
        self.milestone.set((0, self.origin));
        self.text.drain(..length);
    }

    /// Makes an input that is complete end at `end` of the text.
    pub fn truncate(&mut self, end: usize) {
        self.text.truncate(end);
        self.milestone.set((0, self.origin));
    }

    /// All that was read of the source, from `start` of the text on.
    pub fn bytes_from(&self, start: usize) -> Result<Vec<u8>> {
        if !matches!(self.encoding.charset, Charset::Utf8) {
            let message = "the unread bytes can be given back only if the input is UTF-8";
            return Err(Error::new(ErrorKind::Encoding, message));
        }
        Ok([&self.text.as_bytes()[start..], &self.bytes[..self.filled]].concat())
    }

    fn drop_bytes(&mut self, length: usize) {
        self.bytes.copy_within(length..self.filled, 0);
        self.filled -= length;
    }
}

impl<R: Read> Input<R> {
    /// Reads once, which may add no text, or fails with what stands in the way.
    pub fn extend(&mut self, options: &ParseOptions) -> Result<()> {
        if let Some(obstacle) = &self.obstacle {
            return Err(obstacle.clone());
        }
        // The decoder stays in place while reading, which may fail and be tried again.
        if self.decoder.is_some() {
            self.read()?;
        }
        let decoder = match self.decoder.take() {
            Some(decoder) => decoder,
            None => self.detect_encoding(options)?,
        };
        let start = self.text.len();
        let decoded = self.decoder.insert(decoder).decode(
            &self.bytes[..self.filled],
            self.source_ended,
            &mut self.text,
        );
        let survey = scan::survey(&self.text[start..]);
        self.has_carriage_return |= survey.has_carriage_return;
        self.has_illegal_characters |= survey.first_illegal.is_some();
        let illegal = survey.first_illegal.map(|at| start + at);
        let refused = illegal.and_then(|at| scan::first_refused(&self.text, at, options.mode));
        let end = refused.unwrap_or(self.text.len());
        let fault = match decoded {
            _ if refused.is_some() => Fault::illegal_character(&self.text, end),
            Err(malformed) if malformed.unfinished.is_some() && options.is_lenient() => {
                self.ends_in_character = true;
                self.drop_bytes(self.filled);
                return Ok(());
            }
            Err(malformed) => self.encoding.fault(&malformed, end),
            Ok(used) => {
                self.drop_bytes(used);
                return Ok(());
            }
        };
        self.obstacle = Some(fault.locate(self.origin, &self.text));
        self.text.truncate(end);
        if matches!(self.encoding.charset, Charset::Utf8) {
            // What is left then starts at the obstacle, for `bytes_from`.
            self.drop_bytes(end - start);
        }
        Ok(())
    }

    /// Reads past the first `>`, which ends the declaration if there is one.
    fn detect_encoding(&mut self, options: &ParseOptions) -> Result<Decoder> {
        while !(self.source_ended || self.shows_encoding()) {
            let start = self.filled;
            self.read()?;
            let new = &self.bytes[start..self.filled];
            self.has_markup_end |= new.contains(&b'>');
            let is_padding = new.iter().copied().all(is_space);
            let limit = if is_padding { options.max_token } else { LARGEST_READ as u64 };
            if self.filled as u64 > limit.max(LARGEST_READ as u64) {
                break;
            }
        }
        self.encoding = Detected::sniff(&self.bytes[..self.filled], options)?;
        Ok(Decoder::new(&self.encoding.charset))
    }

    /// Wide encodings take four bytes to tell apart, but `<a>` may be all that a peer sends.
    fn shows_encoding(&self) -> bool {
        self.has_markup_end
            && (self.filled >= 4 || matches!(self.bytes[..3], [b'<', 1..=0x7F, b'>']))
    }

    /// One call of `read`, so that a token is delivered as soon as a peer has sent it.
    fn read(&mut self) -> Result<()> {
        let room = (self.total() as usize).clamp(FIRST_READ, LARGEST_READ);
        if self.bytes.len() < self.filled + room / 2 + 1 {
            self.bytes.resize(self.filled + room, 0);
        }
        loop {
            match self.source.read(&mut self.bytes[self.filled..]) {
                Ok(length) => {
                    self.filled += length;
                    self.source_ended = length == 0;
                    return Ok(());
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
}
