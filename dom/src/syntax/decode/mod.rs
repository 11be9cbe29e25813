//! From bytes to text: which encoding the input is in, and decoding it.

mod decoder;
mod foreign;

use std::borrow::Cow;

pub(crate) use decoder::{Decoder, Malformed};

use crate::base::chars::BYTE_ORDER_MARK;
use crate::base::error::quoted;
use crate::base::{Charset, Error, ErrorKind, ParseOptions, Position, Result};
use crate::syntax::scan::{Context, Declaration, Fault, Scan, Scanner};
use crate::syntax::{Provenance, Spelling};

const ENCODING_HINT: &str = "name the real encoding with `ParseOptions::encoding`";
const ONE_ENCODING_HINT: &str =
    "if all are really in one encoding, name it with `ParseOptions::encoding`";
const UNFINISHED_HINT: &str = "if the input is cut off, lenient mode reads it (`Mode::Lenient`); \
    else name the real encoding with `ParseOptions::encoding`";

/// An encoding and the reason to believe in it.
#[derive(Clone)]
pub(crate) struct Detected {
    pub charset: Charset,
    name: Cow<'static, str>,
    evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    /// The user said so.
    Forced,
    Mark,
    /// UTF-16 or UTF-32 without a mark shows in the zeros of `<`.
    Zeros,
    Declaration,
    /// UTF-8 is what XML means when nothing is said.
    Nothing,
    /// The input was a string, so it is decoded already.
    Text,
    /// The input was a string, and declares an encoding that we do not know.
    Unknown,
}

impl Detected {
    pub const TEXT: Self = Self::utf8(Evidence::Text);

    const fn utf8(evidence: Evidence) -> Self {
        Self { charset: Charset::Utf8, name: Cow::Borrowed("UTF-8"), evidence }
    }

    /// UTF-16 or UTF-32.
    fn wide(charset: Charset, evidence: Evidence) -> Self {
        let name = if matches!(charset, Charset::Utf32 { .. }) { "UTF-32" } else { "UTF-16" };
        Self { charset, name: Cow::Borrowed(name), evidence }
    }

    /// The same encoding, for text that has been checked against its declaration already.
    pub fn settled(&self) -> Self {
        Self { evidence: Evidence::Forced, ..self.clone() }
    }

    /// Looks at the first bytes, which must reach the end of the declaration if there is one.
    pub fn sniff(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        match Self::shown(bytes, options, |first| first == b'<')? {
            Some(detected) => Ok(detected),
            None => Self::declared(bytes, options),
        }
    }

    /// The encoding that a byte order mark, the user or the zeros in the first character tell.
    fn shown(
        bytes: &[u8],
        options: &ParseOptions,
        may_be_first: impl Fn(u8) -> bool,
    ) -> Result<Option<Self>> {
        if bytes.first() != Some(&b'<') {
            foreign::refuse_foreign(bytes)?;
        }
        let forced = options.forced_encoding();
        let mark = if forced.is_some() { Evidence::Forced } else { Evidence::Mark };
        let is_custom = || forced.is_some_and(|name| options.custom_encoding_named(name).is_some());
        let (charset, evidence) = match (bytes, forced) {
            ([0xEF, 0xBB, 0xBF, ..], _) => return Ok(Some(Self::utf8(mark))),
            ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], Some(name)) if is_custom() => {
                return Self::forced(name, bytes, options).map(Some);
            }
            ([0xFF, 0xFE, 0, 0, ..], _) => (Charset::Utf32 { big_endian: false }, mark),
            ([0, 0, 0xFE, 0xFF, ..], _) => (Charset::Utf32 { big_endian: true }, mark),
            ([0xFF, 0xFE, ..], _) => (Charset::Utf16 { big_endian: false }, mark),
            ([0xFE, 0xFF, ..], _) => (Charset::Utf16 { big_endian: true }, mark),
            (_, Some(name)) => return Self::forced(name, bytes, options).map(Some),
            (&[first, 0, 0, 0, ..] | &[0, 0, 0, first, ..], None) if may_be_first(first) => {
                (Charset::Utf32 { big_endian: bytes[0] == 0 }, Evidence::Zeros)
            }
            (&[0, first, ..] | &[first, 0, ..], None) if may_be_first(first) => {
                (Charset::Utf16 { big_endian: bytes[0] == 0 }, Evidence::Zeros)
            }
            _ => return Ok(None),
        };
        Ok(Some(Self::wide(charset, evidence)))
    }

    fn forced(name: &str, bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        let mut charset = charset_named(name, options).ok_or_else(|| unknown_encoding(name))?;
        // Unless the name ends in LE or BE, the first character shows the order of the bytes.
        if let Charset::Utf16 { big_endian } | Charset::Utf32 { big_endian } = &mut charset
            && name.ends_with(|last: char| last.is_ascii_digit())
        {
            *big_endian = bytes.first() == Some(&0);
        }
        Ok(Self { charset, name: name.to_owned().into(), evidence: Evidence::Forced })
    }

    /// The text of `bytes`, with its byte order mark if it has one.
    pub fn decode_all<'b>(&self, bytes: &'b [u8]) -> Result<Cow<'b, str>> {
        if matches!(self.charset, Charset::Utf8)
            && let Ok(text) = simdutf8::basic::from_utf8(bytes)
        {
            return Ok(text.into());
        }
        let mut text = String::with_capacity(bytes.len());
        match Decoder::new(&self.charset).decode(bytes, true, &mut text) {
            Ok(_) => Ok(text.into()),
            Err(malformed) => {
                let fault = self.fault(&malformed, text.len()).hint(ENCODING_HINT);
                Err(fault.locate(Position::START, &text))
            }
        }
    }

    fn declared(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        let end =
            memchr::memchr(b'>', bytes).filter(|_| bytes.trim_ascii_start().starts_with(b"<?"));
        let start = String::from_utf8_lossy(&bytes[..end.map_or(0, |end| end + 1)]);
        // A broken declaration is reported when it is scanned in earnest.
        let declaration = Scanner::new(&start, 0).text_declaration().ok().flatten();
        let Some((name, at)) = declaration.and_then(|declaration| declaration.encoding) else {
            return Ok(Self::utf8(Evidence::Nothing));
        };
        let evidence = Evidence::Declaration;
        match charset_named(name, options) {
            Some(charset) if charset.is_unicode() => Ok(Self::utf8(evidence)),
            Some(charset) => Ok(Self { charset, name: name.to_owned().into(), evidence }),
            None => Err(unknown_encoding(name).in_text(&start, at)),
        }
    }

    /// Checks the encoding against the declaration of the decoded `text`. A string takes on the
    /// encoding it declares, so that its bytes say what they are when it is saved.
    pub fn confirm(
        &mut self,
        declaration: Option<&Declaration<'_>>,
        context: &mut Context,
    ) -> Scan<()> {
        let refuse =
            |at, message| Err(Fault::new(ErrorKind::Encoding, at, message).hint(ENCODING_HINT));
        let Some((name, at)) = declaration.and_then(|declaration| declaration.encoding) else {
            return match self.evidence {
                Evidence::Zeros => {
                    refuse(0, format!("this looks like {} but has no byte order mark", self.name))
                }
                _ => Ok(()),
            };
        };
        let declared = charset_named(name, &context.options);
        let verdict = match (self.evidence, &self.charset, &declared) {
            (Evidence::Forced, ..) | (_, Charset::Utf8, Some(Charset::Utf8)) => Ok(()),
            (_, Charset::Utf16 { .. }, Some(Charset::Utf16 { .. })) => Ok(()),
            (_, Charset::Utf32 { .. }, Some(Charset::Utf32 { .. })) => Ok(()),
            (Evidence::Declaration, _, Some(Charset::Utf32 { .. })) => {
                refuse(at, "the declaration says UTF-32, but the bytes are not".into())
            }
            (_, Charset::Utf8, Some(Charset::Utf16 { .. })) => context
                .harmless_slip(at, "the declaration says UTF-16, but the bytes are UTF-8")
                .map_err(|fault| fault.of_kind(ErrorKind::Encoding).hint(ENCODING_HINT)),
            (Evidence::Mark | Evidence::Zeros, ..) => {
                let found = &self.name;
                refuse(
                    at,
                    format!("the declaration says {}, but the bytes are {found}", quoted(name)),
                )
            }
            _ => Ok(()),
        };
        match (self.evidence, declared) {
            (Evidence::Text, Some(Charset::Utf8)) => {}
            (Evidence::Text, Some(charset)) => {
                (self.charset, self.name) = (charset, name.to_owned().into())
            }
            (Evidence::Text, None) => {
                (self.evidence, self.name) = (Evidence::Unknown, name.to_owned().into())
            }
            _ => {}
        }
        verdict
    }

    /// How the document is to be written back.
    pub fn into_spelling(self) -> Spelling {
        let provenance = match self.evidence {
            Evidence::Text => Provenance::Declaration,
            Evidence::Unknown => Provenance::Unknown(self.name.to_string()),
            _ => Provenance::Bytes,
        };
        Spelling::new(self.charset, &self.name, provenance)
    }

    /// Checks the declaration at `start` of a later document in a stream, whose encoding is
    /// settled.
    pub fn confirm_unchanged(
        &self,
        declaration: &Declaration<'_>,
        start: usize,
        context: &mut Context,
    ) -> Scan<()> {
        let Some((name, at)) = declaration.encoding else {
            // No refusal, because plain ASCII reads the same either way.
            if self.evidence == Evidence::Declaration && !self.charset.is_unicode() {
                let first = &self.name;
                let message = format!(
                    "this document declares no encoding, which means UTF-8, but is read as \
                     {first} like the first; {ONE_ENCODING_HINT}"
                );
                context.warn(start, message);
            }
            return Ok(());
        };
        let is_same =
            charset_named(name, &context.options).is_some_and(|named| named.is_like(&self.charset));
        if is_same || self.evidence == Evidence::Forced {
            return Ok(());
        }
        let (name, first) = (quoted(name), &self.name);
        let message = format!("this document is in {name}, but the stream began in {first}");
        Err(Fault::new(ErrorKind::Encoding, at, message).hint(ONE_ENCODING_HINT))
    }

    /// The fault for bytes that could not be decoded, after `at` bytes of text.
    pub fn fault(&self, malformed: &Malformed, at: usize) -> Fault {
        let what = match malformed.byte {
            Some(byte) => format!("the byte 0x{byte:02X}"),
            None => "a byte sequence".into(),
        };
        let note =
            if self.evidence == Evidence::Nothing { ", and no encoding is declared" } else { "" };
        Fault::new(ErrorKind::Encoding, at, format!("{what} is not valid {}{note}", self.name))
            .hint(if malformed.unfinished.is_some() { UNFINISHED_HINT } else { ENCODING_HINT })
    }
}

/// Decodes text that starts with an ASCII character and declares no encoding, such as JSON. Marks
/// and the names of encodings mean what they mean for XML. The mark is left out.
pub fn decode_text<'b>(bytes: &'b [u8], encoding: Option<&str>) -> Result<Cow<'b, str>> {
    let options = encoding.into_iter().fold(ParseOptions::new(), ParseOptions::encoding);
    let shown = Detected::shown(bytes, &options, |first| first != 0)?;
    Ok(match shown.unwrap_or(Detected::TEXT).decode_all(bytes)? {
        Cow::Borrowed(text) => text.trim_start_matches(BYTE_ORDER_MARK).into(),
        Cow::Owned(mut text) => {
            text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
            text.into()
        }
    })
}

fn charset_named(name: &str, options: &ParseOptions) -> Option<Charset> {
    options.custom_encoding_named(name).map(Charset::Custom).or_else(|| Charset::named(name))
}

fn unknown_encoding(name: &str) -> Error {
    Error::new(ErrorKind::Encoding, format!("the encoding {} is not supported", quoted(name)))
        .with_hint(
            "name another with `ParseOptions::encoding`, \
         or supply it with `ParseOptions::custom_encoding`",
        )
}
