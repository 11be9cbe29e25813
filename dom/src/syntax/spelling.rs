//! What a document's encoding can spell, and how its bytes spelled its text.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use crate::base::error::quoted;
use crate::base::iso_2022_jp::{self, Code, Shift};
use crate::base::repertoire::Repertoire;
use crate::base::{Charset, Error, ErrorKind, Mode, ParseOptions, Result};
use crate::syntax::decode::Decoder;
use crate::syntax::scan::{CDATA_START, Context, Next, Scanner};

/// How a document's bytes spelled its text.
#[derive(Clone, Default)]
pub(crate) struct Spelling {
    pub charset: Charset,
    /// What new text may hold without references.
    pub repertoire: Repertoire,
    pub provenance: Provenance,
    /// Kept for the encodings in which the text does not determine the bytes.
    pub original: Option<Vec<u8>>,
    /// The start of a character that the input was cut off in. It is written back at the end.
    pub unfinished: Vec<u8>,
    irregular: OnceLock<Vec<Irregular>>,
}

/// How a document came by its encoding.
#[derive(Clone, Default)]
pub(crate) enum Provenance {
    /// It was decoded from it, so all of its source can be written back.
    #[default]
    Bytes,
    /// It was a string, and declares it.
    Declaration,
    /// It was a string, and declares this encoding, which we do not know.
    Unknown(String),
}

/// A character of the source whose bytes are not those that an encoder would choose.
#[derive(Clone)]
pub(crate) struct Irregular {
    pub text: Range<usize>,
    pub bytes: Range<usize>,
    /// In ISO-2022-JP, the escape sequence that was in force.
    pub shift: Option<Shift>,
}

impl Spelling {
    /// For the encoding that goes by `name`.
    pub fn new(charset: Charset, name: &str, provenance: Provenance) -> Self {
        Self { repertoire: charset.repertoire(name), charset, provenance, ..Self::default() }
    }

    /// The irregular characters of `source`, which is the decoded original.
    pub fn irregular(&self, source: &str) -> &[Irregular] {
        let Some(original) = &self.original else { return &[] };
        self.irregular.get_or_init(|| self.find_irregular(source, original))
    }

    fn find_irregular(&self, source: &str, original: &[u8]) -> Vec<Irregular> {
        let mut encoded = Vec::new();
        if self.charset.encode(source, &mut encoded) && encoded == original {
            return Vec::new();
        } else if self.charset.is_iso_2022_jp() {
            return irregular_in_iso_2022_jp(source, original);
        }
        let (mut decoder, mut found) = (Decoder::new(&self.charset), Vec::new());
        let (mut unit, mut fed, mut start, mut offset) = (String::new(), 0, 0, 0);
        for end in 1..=original.len() {
            fed += decoder.decode(&original[fed..end], false, &mut unit).unwrap_or(0);
            if unit.is_empty() {
                continue;
            }
            encoded.clear();
            if !self.charset.encode(&unit, &mut encoded) || encoded != original[start..end] {
                found.push(Irregular {
                    text: offset..offset + unit.len(),
                    bytes: start..end,
                    shift: None,
                });
            }
            (start, offset) = (end, offset + unit.len());
            unit.clear();
        }
        found
    }

    /// Well-formed markup, with references for the characters that the encoding lacks. Such a
    /// character is an error where no reference can stand.
    pub fn fit<'a>(&self, markup: &'a str) -> Result<Cow<'a, str>> {
        if self.charset.is_unicode() || markup.is_ascii() {
            return Ok(Cow::Borrowed(markup));
        }
        let mut fitter = Fitter { spelling: self, known: HashMap::default(), out: String::new() };
        fitter.markup(markup)?;
        Ok(Cow::Owned(fitter.out))
    }
}

fn irregular_in_iso_2022_jp(source: &str, original: &[u8]) -> Vec<Irregular> {
    let mut found = Vec::new();
    for ((offset, character), unit) in source.char_indices().zip(iso_2022_jp::units(original)) {
        let is_usual =
            |code: Code| code.shift == unit.shift && *code.bytes() == original[unit.bytes.clone()];
        if !Code::of(character).is_some_and(is_usual) {
            let text = offset..offset + character.len_utf8();
            found.push(Irregular { text, bytes: unit.bytes, shift: Some(unit.shift) });
        }
    }
    found
}

struct Fitter<'a> {
    spelling: &'a Spelling,
    known: HashMap<char, bool>,
    out: String,
}

#[derive(Clone, Copy)]
enum Place {
    Text,
    Cdata,
    /// Names, comments and the like.
    Literal,
}

impl Fitter<'_> {
    fn markup(&mut self, markup: &str) -> Result<()> {
        let mut scanner = Scanner::new(markup, 0);
        let mut in_tag = false;
        while !scanner.is_done() {
            let start = scanner.at;
            // These steps fail only at the unfinished end of an input that was cut off.
            let place = match (in_tag, scanner.peek(0)) {
                (true, b'"' | b'\'') => scanner.literal().map(|_| Place::Text),
                (true, _) => {
                    in_tag = scanner.skip_to(*b">\"'", 0) != b'>';
                    Ok(Place::Literal)
                }
                (false, b'<') if scanner.sees(CDATA_START) => scanner.cdata().map(|_| Place::Cdata),
                (false, b'<') if scanner.sees_declaration() => {
                    scanner.declaration().map(|_| Place::Literal)
                }
                (false, b'<') if scanner.sees("<!DOCTYPE") => {
                    let options = ParseOptions::new().mode(Mode::Lenient);
                    let mut context = Context::new(&options, None, u64::MAX);
                    context.doctype(&mut scanner, false).map(|()| Place::Literal)
                }
                (false, b'<') => match scanner.next() {
                    Next::Bang => scanner.comment_with(|_| Ok(())).map(|_| Place::Literal),
                    Next::Instruction => scanner.instruction().map(|_| Place::Literal),
                    _ => {
                        in_tag = true;
                        continue;
                    }
                },
                (false, _) => {
                    scanner.skip_to([b'<'], 0);
                    Ok(Place::Text)
                }
            };
            let place = place.unwrap_or_else(|_| {
                scanner.at = markup.len();
                Place::Literal
            });
            self.push(&markup[start..scanner.at], place)?;
        }
        Ok(())
    }

    fn push(&mut self, text: &str, place: Place) -> Result<()> {
        let Spelling { charset, repertoire, .. } = self.spelling;
        let mut in_reference = false;
        for character in text.chars() {
            in_reference = character == '&' || (in_reference && !"; \n".contains(character));
            let fits = character.is_ascii()
                || *self
                    .known
                    .entry(character)
                    .or_insert_with(|| charset.has(character, *repertoire));
            let code = u32::from(character);
            let _ = match place {
                _ if fits => self.out.write_char(character),
                Place::Text if !in_reference => write!(self.out, "&#x{code:X};"),
                Place::Cdata => write!(self.out, "]]>&#x{code:X};{CDATA_START}"),
                _ => {
                    let message = format!(
                        "the document's encoding has no {}, and no reference can stand for it in {}",
                        quoted(&character.to_string()),
                        quoted(text),
                    );
                    return Err(Error::new(ErrorKind::Encoding, message));
                }
            };
        }
        Ok(())
    }
}
