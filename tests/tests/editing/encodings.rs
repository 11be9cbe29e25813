//! What is written can be read again, by us and by others, as the text that was meant.

use std::io::Write;
use std::process::{Command, Stdio};

use arborxml::{Document, Edit, ErrorKind, Format};

use crate::at;

fn declared(encoding: &str, body: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{encoding}'?>").as_bytes(), body].concat()
}

fn with_text(input: &[u8], text: &str) -> Vec<u8> {
    let mut doc = Document::from_bytes(input).unwrap();
    Edit::set(at("//v"), text).apply(&mut doc).unwrap();
    doc.to_bytes().unwrap()
}

#[test]
fn a_vendors_character_is_a_reference_when_new_and_stays_when_old() {
    for (encoding, character, bytes) in [
        ("GB2312", '€', &b"\x80"[..]),
        ("Shift_JIS", '①', b"\x87\x40"),
        ("Shift_JIS", '～', b"\x81\x60"),
        ("EUC-JP", '①', b"\xAD\xA1"),
        ("ISO-2022-JP", 'ｱ', b"\x1B(I1\x1B(B"),
        ("EUC-KR", '똠', b"\x8C\x63"),
        ("KOI8-U", 'ў', b"\xAE"),
        ("windows-1252", '\u{81}', b"\x81"),
    ] {
        let with = |value: &str| {
            let parts = [b"<a><!--", bytes, b"-->", bytes, b"<v>", value.as_bytes(), b"</v></a>"];
            declared(encoding, &parts.concat())
        };
        let reference = format!("&#x{:X};", u32::from(character));
        assert_eq!(with_text(&with("x"), &character.to_string()), with(&reference), "{encoding}");
        let formatted = Document::from_bytes(with("x")).unwrap().format_to_bytes(&Format::minify());
        assert_eq!(formatted.unwrap(), with("x"), "{encoding}");
    }
}

#[test]
fn the_vendors_name_for_an_encoding_admits_its_characters() {
    for (encoding, text, bytes) in [("windows-31j", "①", b"\x87\x40"), ("cp949", "똠", b"\x8C\x63")]
    {
        let expected = declared(encoding, &[b"<v>", &bytes[..], b"</v>"].concat());
        assert_eq!(with_text(&declared(encoding, b"<v/>"), text), expected);
    }
}

#[test]
fn iso_2022_jp_keeps_its_escape_sequences() {
    let with = |value: &[u8]| {
        let parts = [b"<a>\x1B$@F|\x1B(J\\<b/>\x1B(I1\x1B(B<v>", value, b"</v>\x1B$BK\\\x1B(J</a>"];
        declared("ISO-2022-JP", &parts.concat())
    };
    assert_eq!(with_text(&with(b"1"), "日\\"), with(b"\x1B$BF|\x1B(B\\"));
}

#[test]
fn a_string_is_saved_as_it_declares_or_not_at_all() {
    let parse = |mark: &str, encoding: &str| {
        Document::parse(format!("{mark}<?xml version='1.0' encoding='{encoding}'?><v>é①</v>"))
            .unwrap()
    };
    for mark in ["", "\u{FEFF}"] {
        assert_eq!(parse(mark, "IBM850").to_bytes().unwrap_err().kind(), ErrorKind::Encoding);
        let latin = parse(mark, "ISO-8859-1").to_bytes().unwrap();
        assert_eq!(latin, declared("ISO-8859-1", b"<v>\xE9&#x2460;</v>"));
        for encoding in ["UTF-8", "UTF-16", "UTF-16BE", "UTF-32", "Shift_JIS", "US-ASCII"] {
            let reopened = Document::from_bytes(parse(mark, encoding).to_bytes().unwrap()).unwrap();
            assert_eq!((&*reopened.root_element().text(), reopened.warnings()), ("é①", &[][..]));
        }
    }
}

#[test]
#[ignore = "needs xmllint"]
fn libxml2_reads_every_character_as_it_was_set() {
    // The spaces keep a reader from composing a letter with the accent after it.
    let text = String::from_iter(('\u{80}'..='\u{FFFD}').chain(['😀']).flat_map(|it| [it, ' ']));
    let numbered = (1..=16).filter(|&n| n != 12).map(|n| format!("ISO-8859-{n}"));
    let pages = (1250..=1258).chain([874]).map(|n| format!("windows-{n}"));
    let named = "Shift_JIS windows-31j EUC-JP ISO-2022-JP GB2312 GBK GB18030 EUC-KR cp949 Big5 \
                 Big5-HKSCS KOI8-R KOI8-U IBM866 TIS-620 macintosh US-ASCII";
    let mut misread = Vec::new();
    for encoding in numbered.chain(pages).chain(named.split(' ').map(String::from)) {
        let bytes = with_text(&declared(&encoding, b"<v/>"), &text);
        let mut xmllint = Command::new("xmllint");
        xmllint.args(["--xpath", "string(/v)", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = xmllint.spawn().unwrap();
        // It stops reading at a byte that it refuses, which the comparison below reports.
        let _ = child.stdin.take().unwrap().write_all(&bytes);
        let read = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        let wrong = text.chars().zip(read.chars()).filter(|(set, read)| set != read);
        let wrong = Vec::from_iter(wrong.map(|(set, _)| u32::from(set)).take(40));
        if !read.starts_with(&text) {
            misread.push(format!("{encoding}: {wrong:X?}"));
        }
    }
    assert_eq!(misread, [""; 0]);
}
