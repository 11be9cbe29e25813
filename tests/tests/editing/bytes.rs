//! What an edit does not touch keeps its bytes.

use arborxml::{Document, Edit, ErrorKind, Format};

use crate::{at, edited};

fn edited_bytes(input: &[u8], edit: Edit) -> arborxml::Result<Vec<u8>> {
    let mut doc = Document::from_bytes(input)?;
    edit.apply(&mut doc)?;
    doc.to_bytes()
}

fn declared(encoding: &str, body: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{encoding}'?>\n").as_bytes(), body].concat()
}

#[test]
fn setting_a_digit_changes_one_byte() {
    let input = "<c  a='1'\r\n    b='&#xE9;'>\r\n\t<v>1</v><e></e>\r\n</c>";
    assert_eq!(edited(input, Edit::set(at("//v"), "2")), input.replace(">1<", ">2<"));
}

#[test]
fn setting_what_is_there_changes_nothing() {
    let mut doc = Document::parse("<a k='&#xE9;'>&#xE9;</a>").unwrap();
    assert_eq!(Edit::set(at("/a | //@k"), "é").apply(&mut doc).unwrap(), 2);
    assert!(!doc.is_modified());
}

#[test]
fn new_text_follows_the_old_in_cdata_comments_and_line_ends() {
    let set = |input, text| edited(input, Edit::set(at("/a"), text));
    assert_eq!(set("<a><![CDATA[x]]></a>", "]]>"), "<a><![CDATA[]]]]><![CDATA[>]]></a>");
    assert_eq!(set("<a><!--c-->1<!--d-->2</a>", "3"), "<a><!--c-->3<!--d--></a>");
    assert_eq!(set("<a/>\r\n", "1\n2\r"), "<a>1\r\n2&#13;</a>\r\n");
}

#[test]
fn a_character_that_the_encoding_lacks_is_a_reference_or_an_error() {
    let input = declared("ISO-8859-2", b"<a k='\xB3'>x</a>");
    let set = edited_bytes(&input, Edit::set(at("/a"), "€ł")).unwrap();
    assert_eq!(set, declared("ISO-8859-2", b"<a k='\xB3'>&#x20AC;\xB3</a>"));
    for edit in [Edit::rename(at("/a"), "日"), Edit::append(at("/a"), "<!--€-->")] {
        assert_eq!(edited_bytes(&input, edit).unwrap_err().kind(), ErrorKind::Encoding);
    }
}

#[test]
fn the_byte_order_and_its_mark_stay() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(order));
        let output = edited_bytes(&utf16("\u{FEFF}<a>1</a>"), Edit::set(at("/a"), "😀")).unwrap();
        assert_eq!(output, utf16("\u{FEFF}<a>😀</a>"));
    }
}

#[test]
fn a_character_with_two_spellings_keeps_the_one_it_had() {
    // Both pairs are U+2252 in Shift_JIS.
    let body = |value: &str| {
        let parts: [&[u8]; 3] =
            [b"<a k='\x87\x90' n='", value.as_bytes(), b"'><b>\x81\xE0\x87\x90</b></a>"];
        declared("Shift_JIS", &parts.concat())
    };
    assert_eq!(edited_bytes(&body("1"), Edit::set(at("//@n"), "2")).unwrap(), body("2"));
    let minified =
        Document::from_bytes(body("1")).unwrap().format_to_bytes(&Format::minify()).unwrap();
    assert!(minified.ends_with(b"\x87\x90' n='1'><b>\x81\xE0\x87\x90</b></a>"));
}
