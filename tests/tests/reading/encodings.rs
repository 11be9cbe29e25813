//! From bytes to text.

use arborxml::{ErrorKind, Mode, ParseOptions};

use crate::{read, read_with, text_of};

fn declared(encoding: &str, content: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{encoding}'?><a>").as_bytes(), content, b"</a>"]
        .concat()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn declared_legacy_encodings_need_no_set_up() {
    for (encoding, bytes, text) in [
        ("ISO-8859-1", &b"\xE9\x80"[..], "é\u{80}"),
        ("windows-1252", b"\xE9\x80", "é€"),
        ("windows-1251", b"\xE4\xE0", "да"),
        ("ISO-8859-2", b"\xB3", "ł"),
        ("KOI8-R", b"\xC4\xC1", "да"),
        ("Shift_JIS", b"\x93\xFA\x96\x7B", "日本"),
        ("EUC-JP", b"\xC6\xFC\xCB\xDC", "日本"),
        ("ISO-2022-JP", b"\x1B$BF|K\\\x1B(B", "日本"),
        ("EUC-KR", b"\xC7\xD1", "한"),
        ("GBK", b"\xD6\xD0", "中"),
        ("Big5", b"\xA4\xA4", "中"),
    ] {
        assert_eq!(text_of(declared(encoding, bytes)), text, "{encoding}");
    }
}

#[test]
fn utf16_reads_in_either_order() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(text_of(utf16("\u{FEFF}<a>é😀</a>", order)), "é😀");
        assert_eq!(text_of(utf16("<?xml version='1.0' encoding='UTF-16'?><a>é</a>", order)), "é");
    }
    assert_eq!(text_of("\u{FEFF}<a>é</a>"), "é");
}

#[test]
fn bytes_that_do_not_fit_are_refused_with_the_option_that_helps() {
    let error = read(b"<a>\ncaf\xE9</a>").unwrap_err();
    assert_eq!(
        (error.kind(), error.line(), error.column()),
        (ErrorKind::Encoding, Some(2), Some(4))
    );
    assert!(
        error.to_string().contains("0xE9") && error.to_string().contains("ParseOptions::encoding")
    );
    for input in
        [declared("US-ASCII", b"\xE9"), declared("Shift_JIS", b"\x93"), declared("x-none", b"")]
    {
        assert_eq!(read(input).unwrap_err().kind(), ErrorKind::Encoding);
    }
}

#[test]
fn an_override_wins_over_the_declaration() {
    let doc =
        read_with(declared("UTF-8", b"\xE9"), &ParseOptions::new().encoding("latin1")).unwrap();
    assert_eq!(doc.root_element().text(), "é");
}

#[test]
fn a_false_claim_of_utf16_is_a_warning_unless_strict() {
    let input = declared("UTF-16", "é".as_bytes());
    let doc = read(&input).unwrap();
    assert_eq!((&*doc.root_element().text(), doc.warnings().len()), ("é", 1));
    assert!(read_with(&input, &ParseOptions::new().mode(Mode::Strict)).is_err());
}
