//! The characters that every reader of an encoding agrees on.
//!
//! We read an encoding as the web does: with the additions of its vendors. Other XML readers go by
//! the standard that the name stands for, and refuse or misread those. So new text keeps to the
//! standard, and anything else is written as a character reference, which is always safe.

use encoding_rs::Encoding;

#[derive(Clone, Copy, Default)]
pub(crate) enum Repertoire {
    /// Whatever the encoder has.
    #[default]
    Whole,
    /// A vendor's own code page, which leaves some bytes undefined.
    CodePage,
    ShiftJis,
    EucJp,
    Iso2022Jp,
    Gb2312,
    Gbk,
    Gb18030,
    EucKr,
    Big5,
    Koi8U,
    Thai,
    Macintosh,
}

/// In JIS X 0208, but Microsoft and the standard map their codes to different characters.
const DISPUTED_IN_JIS: &str = "\u{2015}\u{2225}\u{FF0D}\u{FF3C}\u{FF5E}\u{FFE0}\u{FFE1}\u{FFE2}";

/// Signs that the tables of Big5 and its variants map differently, or leave out.
const DISPUTED_IN_BIG5: [u64; 18] = [
    0xA145, 0xA14E, 0xA15A, 0xA1C2, 0xA1C3, 0xA1C5, 0xA1E3, 0xA1F2, 0xA1F3, 0xA1FE, 0xA240, 0xA241,
    0xA242, 0xA244, 0xA246, 0xA247, 0xA2CC, 0xA2CE,
];

impl Repertoire {
    /// For the `encoding` that the lower-case `name` stands for.
    pub fn of(name: &str, encoding: &'static Encoding) -> Self {
        let is_named = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        match encoding.name() {
            "Shift_JIS" if is_named(&["932", "31j"]) => Self::CodePage,
            "Shift_JIS" => Self::ShiftJis,
            "EUC-JP" => Self::EucJp,
            "ISO-2022-JP" => Self::Iso2022Jp,
            "GBK" if is_named(&["gbk", "936"]) => Self::Gbk,
            "GBK" => Self::Gb2312,
            "gb18030" => Self::Gb18030,
            "EUC-KR" if is_named(&["949"]) => Self::CodePage,
            "EUC-KR" => Self::EucKr,
            "Big5" => Self::Big5,
            "KOI8-U" if !is_named(&["-ru"]) => Self::Koi8U,
            "windows-874" if !is_named(&["874"]) => Self::Thai,
            "macintosh" | "x-mac-cyrillic" => Self::Macintosh,
            web_name if web_name.starts_with("windows-") => Self::CodePage,
            _ => Self::Whole,
        }
    }

    /// Whether new text may hold `character`, which is not ASCII and which the encoder writes as
    /// `bytes`.
    pub fn admits(self, character: char, bytes: &[u8]) -> bool {
        let code = bytes.iter().fold(0_u64, |code, &byte| code << 8 | u64::from(byte));
        let is_private = ('\u{E000}'..='\u{F8FF}').contains(&character);
        let is_disputed = || DISPUTED_IN_JIS.contains(character);
        match self {
            Self::Whole => true,
            // The web fills undefined bytes with these.
            _ if character.is_control() || is_private => false,
            Self::CodePage => character != '\u{5BA}',
            Self::ShiftJis => {
                matches!(code, 0xA1..=0xDF | 0x8140..=0x84BE | 0x889F..=0xEAA4) && !is_disputed()
            }
            Self::EucJp => {
                matches!(code, 0x8EA1..=0x8EDF | 0xA1A1..=0xA8C0 | 0xB0A1..=0xF4A6)
                    && !is_disputed()
            }
            Self::Iso2022Jp => match *bytes {
                [_, b'$', _, row, cell, ..] => {
                    Self::EucJp.admits(character, &[row | 0x80, cell | 0x80])
                }
                _ => false,
            },
            Self::Gb2312 => {
                let is_disputed = matches!(code, 0xA1A4 | 0xA1AA);
                let is_from_gbk =
                    matches!(code, 0xA2A1..=0xA2AA | 0xA6D9..=0xA6FE | 0xA8BB..=0xA8C0);
                matches!(bytes, [0xA1..=0xF7, 0xA1..=0xFE]) && !is_disputed && !is_from_gbk
            }
            Self::Gbk => {
                let is_from_gb18030 = matches!(code, 0xA8BC | 0xA8BF | 0xA989..=0xA995 | 0xFE50..);
                bytes.len() == 2 && !is_from_gb18030 && Self::Gb18030.admits(character, bytes)
            }
            // The editions of the standard differ in these.
            Self::Gb18030 => !matches!(
                character,
                '\u{1E3F}' | '\u{9FB4}'..='\u{9FBB}' | '\u{FE10}'..='\u{FE19}'
            ),
            Self::EucKr => matches!(bytes, [0xA1..=0xFE, 0xA1..=0xFE]),
            Self::Big5 => {
                matches!(code, 0xA140..=0xA3BF | 0xA440..=0xC67E | 0xC940..=0xF9D5)
                    && !DISPUTED_IN_BIG5.contains(&code)
            }
            Self::Koi8U => !matches!(character, 'ў' | 'Ў'),
            Self::Thai => code > 0xA0,
            // Apple has reassigned these bytes.
            Self::Macintosh => !matches!(character, '€' | '∆' | 'Ω'),
        }
    }
}
