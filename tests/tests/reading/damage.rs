//! Input that is not well-formed in the ways in which real files are not. `read` and `read_with`
//! also check that tree and stream agree, and that every byte is written back.

use arborxml::{Document, ErrorKind, Format, Mode, ParseOptions, Place, Reader, Writer};
use arborxml_tests::{assert_formats_safely, assert_read_alike, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{read, read_with};

fn strict() -> ParseOptions {
    ParseOptions::new().mode(Mode::Strict)
}

fn lenient() -> ParseOptions {
    ParseOptions::new().mode(Mode::Lenient)
}

/// Asserts that only lenient mode reads the input, that the refusal says so, and that it warns.
#[track_caller]
fn read_leniently(input: impl AsRef<[u8]>, warning: &str) -> Document {
    let input = input.as_ref();
    for options in [strict(), ParseOptions::new()] {
        let streamed = Reader::with_options(input, &options).records("x").unwrap().next().unwrap();
        for error in [read_with(input, &options).unwrap_err(), streamed.unwrap_err()] {
            assert!(error.to_string().contains("Mode::Lenient"), "{error}");
        }
    }
    let doc = read_with(input, &lenient()).unwrap();
    let warnings = doc.warnings();
    assert!(warnings.iter().any(|it| it.message().contains(warning)), "{warnings:?}");
    doc
}

#[test]
fn filler_outside_the_root_is_a_warning_unless_strict() {
    for (input, warning) in [
        ("<r>1</r>\n\0\0\0", "NUL"),
        ("<r>1</r>\0\r\n\0<!--c-->", "NUL"),
        ("<r>1</r>\r\n\u{1A}", "Ctrl-Z"),
        ("\u{FEFF}\u{FEFF}<r>1</r>", "byte order mark"),
        ("\u{FEFF}\u{FEFF}<?xml version='1.0'?><r>1</r>", "byte order mark"),
        ("<?xml version='1.0'?>\n\u{FEFF}<r>1</r>", "byte order mark"),
    ] {
        let utf16 = format!("\u{FEFF}{}", input.strip_prefix('\u{FEFF}').unwrap_or(input));
        let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [input.as_bytes(), &utf16] {
            let doc = read(bytes).unwrap();
            assert_eq!((&*doc.root().text(), doc.warnings().len()), ("1", 1), "{input:?}");
            assert!(doc.warnings()[0].message().contains(warning), "{input:?}");
            assert_formats_safely(&doc, &ParseOptions::new());
            assert!(read_with(bytes, &strict()).unwrap_err().to_string().contains("Mode::Lenient"));
        }
    }
    for input in ["<r>\0</r>", "<r k='\0'/>", "<r/>\0x", "<r/><!--\0-->", "\0\0\0\0\0<r/>", "<r>\0"]
    {
        assert!(read(input).is_err(), "{input:?}");
    }
}

#[test]
fn an_edit_keeps_the_filler() {
    let mut doc = read("\u{FEFF}\u{FEFF}<?xml version='1.0'?><r>1</r>\n\0\0").unwrap();
    doc.set_text(doc.root_element().id(), "2").unwrap();
    assert_eq!(doc.to_string(), "\u{FEFF}\u{FEFF}<?xml version='1.0'?><r>2</r>\n\0\0");
}

#[test]
fn xml_1_1_may_refer_to_control_characters() {
    let input =
        "<?xml version='1.1'?><!DOCTYPE r [<!ENTITY e '&#2;'>]><r><a k='&#1;'>&#x1b;&e;</a></r>";
    let doc = read(input).unwrap();
    let a = doc.root_element().child("a").unwrap();
    assert_eq!((&*a.text(), a.attribute("k").as_deref()), ("\u{1B}\u{2}", Some("\u{1}")));
    assert_eq!(a.to_xml(), r#"<a k="&#x1;">&#x1B;&#x2;</a>"#);
    assert_eq!(doc.warnings().len(), 1);
    assert_eq!(crate::text_of("<?xml version='1.1'?><a><b>&#x1b;</b></a>"), "\u{1B}");
    assert!(read_with(input, &strict()).is_err());
    for input in [
        "<?xml version='1.1'?><a>&#0;</a>",
        "<?xml version='1.1'?><a>\u{1B}</a>",
        "<?xml version='1.0'?><a>&#x1b;</a>",
    ] {
        assert!(read(input).is_err(), "{input:?}");
    }
}

#[test]
fn lenient_mode_reads_control_characters_as_they_are() {
    assert_eq!(read_leniently("<f>\u{1B}[31mno</f>", "U+001B").root().text(), "\u{1B}[31mno");
    let input = "<r><f k='a\0\u{8}\tb'>\u{FFFF}\0&amp;\r\nz<![CDATA[\u{C}]]><!--\u{7}--></f></r>";
    let doc = read_leniently(input, "U+0000");
    let f = doc.root_element().child("f").unwrap();
    assert_eq!(f.attribute("k").as_deref(), Some("a\0\u{8} b"));
    assert_eq!(f.text(), "\u{FFFF}\0&\nz\u{C}");
    assert_eq!(f.first_child().unwrap().to_xml(), "&#xFFFF;&#x0;&amp;\nz&#xC;");
    assert!(read_with("<f\u{1B}/>", &lenient()).is_err());
}

#[test]
fn a_nul_hides_nothing_from_the_checks_of_entities() {
    for subset in ["<!ENTITY e '\0&e;'>", "<!ENTITY e '&#38;e;'><!ATTLIST r k CDATA '\0&e;'>"] {
        let error =
            read_with(format!("<!DOCTYPE r [{subset}]><r>&e;</r>"), &lenient()).unwrap_err();
        assert!(error.message().contains("refers to itself"), "{error}");
    }
}

#[test]
fn a_control_character_does_not_get_into_new_output() {
    for (input, options) in [
        ("<f>\u{1B}</f>", lenient()),
        ("<f k='\u{1B}'/>", lenient()),
        ("<?xml version='1.1'?><f>&#27;</f>", ParseOptions::new()),
    ] {
        let doc = read_with(input, &options).unwrap();
        assert!(Writer::new(Vec::new()).node(doc.root_element()).is_err(), "{input:?}");
        let mut other = Document::parse("<r/>").unwrap();
        assert!(
            other
                .insert_xml(Place::Last(other.root_element().id()), &doc.root_element().to_xml())
                .is_err()
        );
    }
}

#[test]
fn lenient_mode_joins_the_halves_of_a_character() {
    let doc = read_leniently("<sms body='&#55357;&#56832;'>&#xD83D;&#xDE00;</sms>", "halves");
    let sms = doc.root_element();
    assert_eq!((&*sms.text(), sms.attribute("body").as_deref()), ("😀", Some("😀")));
    let lone = "&#55357;&#65;&#56832;&#55357;";
    let doc = read_leniently(format!("<a>{lone}</a>"), "does not allow");
    assert_eq!(doc.root().text(), "&#55357;A&#56832;&#55357;");
}

#[test]
fn lenient_mode_skips_a_broken_declaration_whole_and_keeps_the_rest() {
    read_leniently("<!DOCTYPE H [<!ATTLIST V a CDATA #IMPLIED <!ELEMENT R EMPTY>]><H/>", "DTD");
    for broken in [
        "<!ATTLIST H lost CDATA 'x>' ",
        "<!ATTLIST H lost CDATA 'x' b WRONG #IMPLIED>",
        "<!ENTITY e 'lost' more>",
        "<!ELEMENT H (a,b|c)>",
        ">",
        "<!ENTITY % p '<!WRONG>'>%p;",
    ] {
        let input = format!(
            "<!DOCTYPE H [{broken}<!ENTITY e '1'><!ATTLIST H k CDATA '2'>{broken}]><H>&e;</H>"
        );
        let doc = read_leniently(&input, "skipped");
        assert_eq!(doc.root_element().to_xml(), r#"<H k="2">1</H>"#, "{input}");
    }
    let error = read("<!DOCTYPE H [<!ELEMENT>]><H/>").unwrap_err();
    assert!(error.message().starts_with("in the DTD: "), "{error}");
    assert!(read_with("<!DOCTYPE H [<!ELEMENT H ANY><H>lost</H>]><H/>", &lenient()).is_err());
}

#[test]
fn lenient_mode_gives_what_is_complete_of_an_input_that_is_cut_off() {
    for end in [
        &b"<h a=\"1"[..],
        b"<h a='a value that is longer than any keyword >",
        b"<",
        b"<h",
        b"<h a",
        b"<h/",
        b"</r",
        b"<!-",
        b"<!-- <h/> <h",
        b"<![CDATA[<p>some",
        b"<?pi data",
        b"\xE6\x97",
        b"<h a='\xE6",
    ] {
        let input = [b"<r><h/>t", end].concat();
        let mut doc = read_leniently(&input, "cut off");
        assert_eq!(doc.root().to_xml(), "<r><h/>t</r>");
        assert_formats_safely(&doc, &lenient());

        doc.set_attribute(doc.root_element().id(), "k", "v").unwrap();
        assert_eq!(doc.to_bytes().unwrap(), [b"<r k=\"v\"><h/>t", end].concat());
    }
    for input in ["<r a='1", "<r><h a='1/><h/></r>", "<r><!-- <h/></r>\n", "<r><![CDATA[<h/></r>"] {
        assert!(read_with(input, &lenient()).is_err(), "{input}");
    }
}

#[test]
fn an_edited_document_that_was_cut_off_reads_again() {
    let input =
        b"<?xml version='1.0' encoding='latin1'?><r><h>\xE9<h a='a long value with \xE9 and no end";
    let mut doc = read_with(input, &lenient()).unwrap();
    let root = doc.root_element().id();
    doc.insert_xml(Place::Last(root), "<n/>").unwrap();
    doc.insert_xml(Place::After(root), "<!--c-->").unwrap();
    let saved = [doc.to_bytes().unwrap(), doc.format_to_bytes(&Format::minify()).unwrap()];
    for bytes in saved {
        let again = read_with(&bytes, &lenient()).unwrap();
        assert_eq!(again.root().to_xml(), "<r><h>é</h><n/></r>\n<!--c-->");
    }
}

#[test]
fn the_unfinished_end_still_reads_once_an_edit_has_closed_the_root() {
    for start in ["<![CDATA[", "<!--", "<?", "</", "<", "<h a='"] {
        let input = format!("<r>{start}longer-than-any-keyword-of-the-grammar");
        let mut doc = read_with(&input, &lenient()).unwrap();
        doc.insert_xml(Place::After(doc.root_element().id()), "<!--c-->").unwrap();
        let again = read_with(doc.to_string(), &lenient()).unwrap();
        assert!(again.warnings().iter().any(|it| it.message().contains("cut off")), "{input}");
        assert_eq!(again.root().children().count(), 2, "{input}");
    }
    assert!(read_with("<r/><![CDATA[a section that is whole]]>", &lenient()).is_err());
}

#[test]
fn a_comment_with_dashes_and_a_control_character_is_not_dropped() {
    let doc = read_leniently("<r k=v><!--a--\u{1}--></r>", "U+0001");
    assert_eq!(doc.root_element().to_xml(), "<r k=\"v\"><!--a- -\u{1}--></r>");
}

#[test]
fn a_file_of_another_format_is_refused_by_name() {
    for (start, name) in [
        (&b"bplist00\xD1\x01\x02"[..], "plist"),
        (b"\x03\x00\x08\x00\xC4", "Android"),
        (b"PK\x03\x04\x14", "zip"),
        (b"\x1F\x8B\x08", "gzip"),
    ] {
        let error = read_with(start, &lenient()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Encoding);
        assert!(
            error.message().contains(name) && !error.to_string().contains("ParseOptions::encoding")
        );
    }
    for mark in ["ustar\x0000", "ustar  \0"] {
        let tar = format!("{:\0<257}{mark}", "a.xml");
        assert!(
            Document::from_bytes(tar.as_bytes()).unwrap_err().message().contains("tar archive")
        );
    }
}

const PIECES: &[&str] = &[
    "<a>",
    "</a>",
    "<b k='",
    "'/>",
    "<b/>",
    "text",
    "é😀",
    "\0",
    "\u{1B}",
    "\u{1A}",
    "\u{FEFF}",
    "\r\n",
    "&#55357;",
    "&#56832;",
    "&#27;",
    "&e;",
    "<!--",
    "-->",
    "<![CDATA[",
    "]]>",
    "<?p ",
    "?>",
    "</r>",
];
const PROLOGS: &[&str] = &[
    "",
    "\u{FEFF}\u{FEFF}<?xml version='1.1'?>",
    "<!DOCTYPE r [<!ENTITY e '\u{1B}<b/>&#27;'><!ATTLIST a x CDATA <!-- ]> --> > ]>",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn tree_and_stream_agree_on_damage_and_no_message_has_a_control_character(
        prolog in select(PROLOGS),
        pieces in prop::collection::vec(select(PIECES), 0..8),
        lost in 0..6usize,
        most in 1..30usize,
    ) {
        let text = format!("{prolog}<r>{}", pieces.concat());
        let bytes = &text.as_bytes()[..text.len().saturating_sub(lost)];
        for options in [ParseOptions::new(), lenient()] {
            let messages = match assert_read_alike(bytes, &options, most) {
                Ok(doc) => doc.warnings().iter().map(|it| format!("{it}{:?}", it.excerpt())).collect(),
                Err(error) => format!("{error}{}", error.excerpt().unwrap_or_default()),
            };
            prop_assert!(!messages.contains(|c: char| c.is_control() && c != '\n'), "{messages:?}");
        }
    }
}
