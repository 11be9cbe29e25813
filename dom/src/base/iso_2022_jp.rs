//! Writing ISO-2022-JP, in which an escape sequence says how the bytes after it are read.
//!
//! The web's encoder widens half-width kana and picks its own escape sequences. This one can write
//! every character as the input had it.

use std::ops::Range;

/// An escape sequence.
pub(crate) type Shift = [u8; 3];

const ASCII: Shift = *b"\x1B(B";
const ROMAN: Shift = *b"\x1B(J";
const KANA: Shift = *b"\x1B(I";
const KANJI: Shift = *b"\x1B$B";

fn width(shift: Shift) -> usize {
    if shift[1] == b'$' { 2 } else { 1 }
}

/// A character in the input.
pub(crate) struct Unit {
    pub shift: Shift,
    pub bytes: Range<usize>,
}

/// One for each character of valid `input`.
pub(crate) fn units(input: &[u8]) -> impl Iterator<Item = Unit> {
    let mut last = Unit { shift: ASCII, bytes: 0..0 };
    std::iter::from_fn(move || {
        let mut start = last.bytes.end;
        while let Some(&shift @ [0x1B, ..]) = input[start..].first_chunk::<3>() {
            last.shift = shift;
            start += shift.len();
        }
        let bytes = start..start + width(last.shift);
        input.get(bytes.clone())?;
        last.bytes = bytes.clone();
        Some(Unit { shift: last.shift, bytes })
    })
}

/// The usual way to write a character.
pub(crate) struct Code {
    pub shift: Shift,
    bytes: [u8; 2],
}

impl Code {
    pub fn of(character: char) -> Option<Self> {
        let single = |shift, byte| Some(Self { shift, bytes: [byte, 0] });
        match character {
            '\0'..='\x7F' => return single(ASCII, character as u8),
            '¥' => return single(ROMAN, b'\\'),
            '‾' => return single(ROMAN, b'~'),
            _ => {}
        }
        // EUC-JP has the same tables, with the high bits set.
        let mut buffer = [0; 4];
        match *encoding_rs::EUC_JP.encode(character.encode_utf8(&mut buffer)).0 {
            [0x8E, kana] => single(KANA, kana & 0x7F),
            [row, cell] => Some(Self { shift: KANJI, bytes: [row & 0x7F, cell & 0x7F] }),
            _ => None,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..width(self.shift)]
    }
}

/// Appends characters, with an escape sequence wherever the next one needs another.
pub(crate) struct Writer<'a> {
    out: &'a mut Vec<u8>,
    shift: Shift,
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, shift: ASCII }
    }

    pub fn push(&mut self, shift: Shift, bytes: &[u8]) {
        if shift != self.shift {
            self.out.extend(shift);
            self.shift = shift;
        }
        self.out.extend(bytes);
    }

    /// `false` if the encoding lacks one of the characters.
    pub fn push_text(&mut self, text: &str) -> bool {
        text.chars()
            .all(|it| Code::of(it).map(|code| self.push(code.shift, code.bytes())).is_some())
    }

    /// Shifts back, unless the text has ended among single bytes that read as ASCII does.
    pub fn finish(mut self) {
        if self.shift != ROMAN {
            self.push(ASCII, &[]);
        }
    }
}
