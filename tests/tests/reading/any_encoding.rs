//! UTF-32, the limit on what is read, and encodings of JSON.

use std::io::Read;

use arborxml::convert::FromJson;
use arborxml::{ErrorKind, ParseOptions};

use crate::{read, read_with, text_of};

fn utf32(text: &str, order: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(order).collect()
}

#[test]
fn utf32_is_read_and_written_in_either_order() {
    for order in [u32::to_le_bytes, u32::to_be_bytes] {
        let declared = "<?xml version='1.0' encoding='UTF-32'?>";
        for start in ["\u{FEFF}", declared, &format!("\u{FEFF}{declared}")] {
            let input = utf32(&format!("{start}<a>é😀</a>"), order);
            assert_eq!(text_of(&input), "é😀");
            let mut doc = read(&input).unwrap();
            doc.set_text(doc.root_element().id(), "𝄞").unwrap();
            assert_eq!(doc.to_bytes().unwrap(), utf32(&format!("{start}<a>𝄞</a>"), order));
        }
        let bare = utf32("<a>é</a>", order);
        assert!(read(&bare).unwrap_err().to_string().contains("ParseOptions::encoding"));
        let doc = read_with(&bare, &ParseOptions::new().encoding("utf-32")).unwrap();
        assert_eq!(doc.root().text(), "é");

        let surrogate = [utf32("\u{FEFF}<a>", order), order(0xD800).into(), utf32("</a>", order)];
        assert_eq!(read(surrogate.concat()).unwrap_err().kind(), ErrorKind::Encoding);
    }
    let false_claim = read("<?xml version='1.0' encoding='UTF-32'?><a/>").unwrap_err();
    assert_eq!(false_claim.kind(), ErrorKind::Encoding);
}

#[test]
fn reading_a_value_stops_at_the_input_limit() {
    const SIZE: u64 = 50_000_000;
    let mut source = std::io::repeat(b' ').take(SIZE);
    let options = ParseOptions::new().max_input(99);
    let error = arborxml::from_reader_with::<String>(&mut source, &options).unwrap_err();
    assert_eq!((error.kind(), SIZE - source.limit()), (ErrorKind::Limit, 100));
}

#[test]
fn the_name_of_an_encoding_means_the_same_for_json() {
    for (name, bytes, text) in [
        ("latin1", &b"\x80\xE9"[..], Some("\u{80}é")),
        ("windows-1252", b"\x80", Some("€")),
        ("us-ascii", b"\xE9", None),
        ("cp932", b"\x93\xFA", Some("日")),
    ] {
        let xml = read_with([b"<a>", bytes, b"</a>"].concat(), &ParseOptions::new().encoding(name));
        assert_eq!(xml.ok().map(|doc| doc.root().text().into_owned()).as_deref(), text);
        let json = [b"{\"a\":\"", bytes, b"\"}"].concat();
        let converted = FromJson::new().encoding(name).unwrap().convert(json);
        assert_eq!(converted.ok(), text.map(|text| format!("<a>{text}</a>")), "{name}");
    }
    for start in ["", "\u{FEFF}"] {
        let json = utf32(&format!("{start}{{\"a\":\"é\"}}"), u32::to_le_bytes);
        assert_eq!(FromJson::new().convert(json).unwrap(), "<a>é</a>");
    }
}
