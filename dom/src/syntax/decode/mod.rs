//! From bytes to text: which encoding the input is in, and decoding it.

mod decoder;

use std::borrow::Cow;

pub(crate) use decoder::{Decoder, Malformed};

use crate::base::chars::BYTE_ORDER_MARK;
use crate::base::error::quoted;
use crate::base::{Charset, Error, ErrorKind, ParseOptions, Result};
use crate::syntax::scan::{Context, Declaration, Fault, Scan, Scanner};

const ENCODING_HINT: &str = "name the real encoding with --encoding (`ParseOptions::encoding`)";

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
    /// UTF-16 without a mark shows in the zeros of `<`.
    Zeros,
    Declaration,
    /// UTF-8 is what XML means when nothing is said.
    Nothing,
    /// The input was a string, so it is decoded already.
    Text,
}

impl Detected {
    pub const TEXT: Self = Self::utf8(Evidence::Text);

    const fn utf8(evidence: Evidence) -> Self {
        Self { charset: Charset::Utf8, name: Cow::Borrowed("UTF-8"), evidence }
    }

    fn utf16(big_endian: bool, evidence: Evidence) -> Self {
        Self { charset: Charset::Utf16 { big_endian }, name: Cow::Borrowed("UTF-16"), evidence }
    }

    /// Looks at the first bytes, which must reach the end of the declaration if there is one.
    pub fn sniff(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        let forced = options.forced_encoding();
        let mark = if forced.is_some() { Evidence::Forced } else { Evidence::Mark };
        let is_utf32 = matches!(
            bytes,
            [0xFF, 0xFE, 0, 0, ..]
                | [0, 0, 0xFE, 0xFF, ..]
                | [b'<', 0, 0, 0, ..]
                | [0, 0, 0, b'<', ..]
        );
        match (bytes, forced) {
            (_, None) if is_utf32 => Err(unknown_encoding("UTF-32").in_text("", 0)),
            ([0xEF, 0xBB, 0xBF, ..], _) => Ok(Self::utf8(mark)),
            ([0xFF, 0xFE, ..], _) if !is_utf32 => Ok(Self::utf16(false, mark)),
            ([0xFE, 0xFF, ..], _) => Ok(Self::utf16(true, mark)),
            (_, Some(name)) => match charset_named(name, options) {
                Some(Charset::Utf16 { .. }) if name.eq_ignore_ascii_case("utf-16") => {
                    Ok(Self::utf16(bytes.first() == Some(&0), Evidence::Forced))
                }
                Some(charset) => Ok(Self { charset, name: name.to_owned().into(), evidence: mark }),
                None => Err(unknown_encoding(name)),
            },
            ([b'<', 0, ..], None) => Ok(Self::utf16(false, Evidence::Zeros)),
            ([0, b'<', ..], None) => Ok(Self::utf16(true, Evidence::Zeros)),
            (_, None) => Self::declared(bytes, options),
        }
    }

    fn declared(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        let end =
            memchr::memchr(b'>', bytes).filter(|_| bytes.trim_ascii_start().starts_with(b"<?"));
        let start = String::from_utf8_lossy(&bytes[..end.map_or(0, |end| end + 1)]);
        // A broken declaration is reported when it is scanned in earnest.
        let declaration = Scanner::new(&start, 0).declaration().ok().flatten();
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
        text: &str,
        context: &mut Context,
    ) -> Scan<()> {
        let refuse =
            |at, message| Err(Fault::new(ErrorKind::Encoding, at, message).hint(ENCODING_HINT));
        let Some((name, at)) = declaration.and_then(|declaration| declaration.encoding) else {
            return match self.evidence {
                Evidence::Zeros => {
                    refuse(0, "this looks like UTF-16 but has no byte order mark".into())
                }
                _ => Ok(()),
            };
        };
        match (self.evidence, &self.charset, charset_named(name, &context.options)) {
            (Evidence::Forced, ..) | (_, Charset::Utf8, Some(Charset::Utf8)) => Ok(()),
            (_, Charset::Utf16 { .. }, Some(Charset::Utf16 { .. })) => Ok(()),
            (_, Charset::Utf8, Some(Charset::Utf16 { .. })) => context
                .harmless_slip(at, "the declaration says UTF-16, but the bytes are UTF-8")
                .map_err(|fault| fault.of_kind(ErrorKind::Encoding).hint(ENCODING_HINT)),
            (Evidence::Text, _, Some(charset)) if !text.starts_with(BYTE_ORDER_MARK) => {
                self.charset = charset;
                Ok(())
            }
            (Evidence::Mark | Evidence::Zeros, ..) => {
                let found = &self.name;
                refuse(
                    at,
                    format!("the declaration says {}, but the bytes are {found}", quoted(name)),
                )
            }
            _ => Ok(()),
        }
    }

    /// Checks the declaration of a later document in a stream, whose encoding is settled.
    pub fn confirm_unchanged(
        &self,
        declaration: Option<&Declaration<'_>>,
        options: &ParseOptions,
    ) -> Scan<()> {
        let Some((name, at)) = declaration.and_then(|declaration| declaration.encoding) else {
            return Ok(());
        };
        let is_same =
            charset_named(name, options).is_some_and(|named| named.is_like(&self.charset));
        if is_same || self.evidence == Evidence::Forced {
            return Ok(());
        }
        let (name, first) = (quoted(name), &self.name);
        let message = format!("this document is in {name}, but the stream began in {first}");
        Err(Fault::new(ErrorKind::Encoding, at, message))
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
            .hint(ENCODING_HINT)
    }
}

fn charset_named(name: &str, options: &ParseOptions) -> Option<Charset> {
    options.custom_encoding_named(name).map(Charset::Custom).or_else(|| Charset::named(name))
}

fn unknown_encoding(name: &str) -> Error {
    Error::new(ErrorKind::Encoding, format!("the encoding {} is not supported", quoted(name)))
        .with_hint(
            "name another with --encoding (`ParseOptions::encoding`), \
         or supply it with `ParseOptions::custom_encoding`",
        )
}
