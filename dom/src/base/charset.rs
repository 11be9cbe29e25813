//! Encodings by name, and how each turns text into bytes.

use std::sync::Arc;

use encoding_rs::Encoding;

use super::iso_2022_jp;
use super::repertoire::Repertoire;

/// An encoding that arborxml does not know. It must be stateless.
///
/// ```
/// # use arborxml_dom::{CustomEncoding, Document, ParseOptions};
/// /// ASCII, and a star at 0x80.
/// struct Starred;
///
/// impl CustomEncoding for Starred {
///     fn decode(&self, bytes: &[u8], text: &mut String) -> usize {
///         let known = bytes.iter().take_while(|&&byte| byte <= 0x80);
///         known.map(|&byte| text.push(if byte == 0x80 { '★' } else { byte.into() })).count()
///     }
/// }
///
/// let options = ParseOptions::new().custom_encoding("x-starred", Starred);
/// let bytes = b"<?xml version='1.0' encoding='x-starred'?><a>\x80</a>";
/// assert_eq!(Document::from_bytes_with(bytes, &options)?.root_element().text(), "★");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub trait CustomEncoding: Send + Sync + std::panic::RefUnwindSafe {
    /// Appends the characters that `bytes` starts with to `text`, up to the first that is invalid
    /// or cut off, and returns how many bytes they took. A character takes at most 16.
    fn decode(&self, bytes: &[u8], text: &mut String) -> usize;

    /// Appends the bytes of a character and returns `true`, if the encoding has it. Edits write
    /// the others as character references. By default only ASCII can be written.
    fn encode(&self, character: char, bytes: &mut Vec<u8>) -> bool {
        if character.is_ascii() {
            bytes.push(character as u8);
        }
        character.is_ascii()
    }
}

#[derive(Clone, Default)]
pub(crate) enum Charset {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    SingleByte(Arc<SingleByte>),
    MultiByte(&'static Encoding),
    Custom(Arc<dyn CustomEncoding>),
}

/// The upper half of an encoding whose lower half is ASCII.
pub(crate) struct SingleByte {
    pub(crate) upper: [Option<char>; 128],
    /// Sorted by character.
    bytes: Vec<(char, u8)>,
}

impl SingleByte {
    fn charset(decode: impl Fn(u8) -> Option<char>) -> Charset {
        let upper = std::array::from_fn(|index| decode(0x80 + index as u8));
        let pairs = upper.iter().zip(0x80..=0xFF);
        let mut bytes: Vec<_> = pairs.filter_map(|(&c, byte)| Some((c?, byte))).collect();
        bytes.sort_unstable();
        Charset::SingleByte(Arc::new(Self { upper, bytes }))
    }

    fn encode(&self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        let index = self.bytes.binary_search_by_key(&character, |pair| pair.0).ok()?;
        Some(self.bytes[index].1)
    }
}

/// Names in use that the web's list lacks, each with one that it has.
const ALIASES: &[(&str, &str)] = &[
    ("latin-1", "latin1"),
    ("latin9", "l9"),
    ("latin-9", "l9"),
    ("utf16", "utf-16"),
    ("iso-10646-ucs-2", "utf-16"),
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("euc-cn", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("macroman", "macintosh"),
];

fn web_label(name: &str) -> &str {
    ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1)
}

impl Charset {
    /// What new text may hold in this encoding, when it goes by `name`.
    pub fn repertoire(&self, name: &str) -> Repertoire {
        if !matches!(self, Self::SingleByte(_) | Self::MultiByte(_)) {
            return Repertoire::Whole;
        }
        let name = name.to_ascii_lowercase();
        let encoding = Encoding::for_label(web_label(&name).as_bytes());
        encoding.map_or(Repertoire::Whole, |encoding| Repertoire::of(&name, encoding))
    }

    pub fn is_iso_2022_jp(&self) -> bool {
        matches!(self, Self::MultiByte(encoding) if *encoding == encoding_rs::ISO_2022_JP)
    }

    pub fn named(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("utf-8") {
            return Some(Self::Utf8);
        }
        let name = name.to_ascii_lowercase();
        let name = web_label(&name);
        if matches!(name, "ascii" | "us-ascii" | "ansi_x3.4-1968") {
            return Some(SingleByte::charset(|_| None));
        }
        if let Some(order @ ("" | "le" | "be")) = ["utf-32", "utf32", "ucs-4", "iso-10646-ucs-4"]
            .iter()
            .find_map(|known| name.strip_prefix(known))
        {
            return Some(Self::Utf32 { big_endian: order == "be" });
        }
        let encoding = Encoding::for_label_no_replacement(name.as_bytes())?;
        Some(match encoding.name() {
            "UTF-8" => Self::Utf8,
            "UTF-16LE" => Self::Utf16 { big_endian: false },
            "UTF-16BE" => Self::Utf16 { big_endian: true },
            web_name if encoding.is_single_byte() => {
                // The web reads ISO-8859-1, -9 and -11 as the Windows pages that extend them. In
                // XML they mean themselves, with control characters where Windows has letters.
                let is_iso = web_name.strip_prefix("windows-").is_some_and(|n| !name.ends_with(n));
                SingleByte::charset(|byte| match byte {
                    0x80..=0x9F if is_iso => Some(byte.into()),
                    _ => encoding
                        .decode_without_bom_handling_and_without_replacement(&[byte])
                        .and_then(|text| text.chars().next()),
                })
            }
            _ => Self::MultiByte(encoding),
        })
    }

    pub fn is_unicode(&self) -> bool {
        matches!(self, Self::Utf8 | Self::Utf16 { .. } | Self::Utf32 { .. })
    }

    /// Whether a declaration of the one can be true of bytes read as the other.
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::SingleByte(one), Self::SingleByte(other)) => one.upper == other.upper,
            (Self::MultiByte(one), Self::MultiByte(other)) => one == other,
            (Self::Custom(one), Self::Custom(other)) => Arc::ptr_eq(one, other),
            _ => self.is_unicode() && other.is_unicode(),
        }
    }

    /// Appends the bytes of `text`; `false` if the encoding lacks one of its characters.
    pub fn encode(&self, text: &str, bytes: &mut Vec<u8>) -> bool {
        match self {
            Self::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Self::Utf16 { big_endian } => {
                let order = if *big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                bytes.extend(text.encode_utf16().flat_map(order));
            }
            Self::Utf32 { big_endian } => {
                let order = if *big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
                bytes.extend(text.chars().map(u32::from).flat_map(order));
            }
            Self::SingleByte(table) => {
                return text
                    .chars()
                    .all(|c| table.encode(c).map(|byte| bytes.push(byte)).is_some());
            }
            Self::MultiByte(_) if self.is_iso_2022_jp() => {
                let mut writer = iso_2022_jp::Writer::new(bytes);
                let is_complete = writer.push_text(text);
                writer.finish();
                return is_complete;
            }
            Self::MultiByte(encoding) => {
                let (encoded, _, unmappable) = encoding.encode(text);
                bytes.extend_from_slice(&encoded);
                return !unmappable;
            }
            Self::Custom(custom) => return text.chars().all(|c| custom.encode(c, bytes)),
        }
        true
    }

    /// Whether a character survives writing and reading. Some encoders substitute a look-alike.
    pub fn has(&self, character: char, repertoire: Repertoire) -> bool {
        let (mut bytes, text) = (Vec::new(), character.to_string());
        self.encode(&text, &mut bytes)
            && repertoire.admits(character, &bytes)
            && match self {
                Self::MultiByte(encoding) => encoding.decode_without_bom_handling(&bytes).0 == text,
                _ => true,
            }
    }
}
