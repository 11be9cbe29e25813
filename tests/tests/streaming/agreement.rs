//! However its input is cut up, the reader gives what the tree gives.

use arborxml::{Mode, ParseOptions};
use arborxml_tests::{assert_formats_safely, assert_read_alike, seeded};
use proptest::prelude::*;
use proptest::sample::select;

const PROLOGS: &[&str] = &[
    "",
    "\u{FEFF}<?xml version='1.0' encoding='UTF-8' standalone='no' ?>\r\n",
    " <?xml version='1.0'?><!--c -- d-->",
    "<?pi?>\n<!DOCTYPE r SYSTEM 'r.dtd'>",
    "<!DOCTYPE r [<!-- ]> --><!ENTITY e 'x<b k=\"&f;\">y</b>'><!ENTITY f 'é'><!ELEMENT r (#PCDATA|a)*>\n\
     <!ENTITY % p '<!ATTLIST a d NMTOKEN \" v \">'>%p;<!NOTATION n PUBLIC 'n'>]>",
];
const LEAVES: &[&str] = &[
    "text",
    " ",
    "\r\n",
    "\r",
    "é😀",
    "]]",
    "&lt;",
    "&#x1F600;",
    "<![CDATA[<]]]>",
    "<![CDATA[]]>",
    "<!-- c -->",
    "<?pi d?>",
    "<b/>",
    "<p:b xmlns:p='urn:q' p:k = \"1\r\n\" />",
    "&e;",
    "&f;",
];
const SLIPS: &[&str] =
    &["&", "&nbsp;", "<br>", "</br>", "<i>", "<c k=v x>", "<q:c/>", "]]>", "<", "\0", "</a>"];
const TAGS: &[(&str, &str)] = &[
    ("<a>", "</a>"),
    ("<a xmlns='urn:d' k='&amp;'>", "</a\n>"),
    ("<a-name-longer-than-sixteen-bytes>", "</a-name-longer-than-sixteen-bytes>"),
    ("<p:a xmlns:p='urn:p'>", "</p:a>"),
];

fn document() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![15 => select(LEAVES), 1 => select(SLIPS)].prop_map(String::from);
    let content = leaf.prop_recursive(4, 24, 5, |inner| {
        (select(TAGS), prop::collection::vec(inner, 0..5))
            .prop_map(|((start, end), parts)| format!("{start}{}{end}", parts.concat()))
    });
    (select(PROLOGS), content).prop_map(|(prolog, content)| format!("{prolog}<r>{content}</r>\n"))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_reader_agrees_with_the_tree(text in document(), most in 1..40usize, cut in 0..2000usize) {
        let utf16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for options in [ParseOptions::new().mode(Mode::Strict), ParseOptions::new(), ParseOptions::new().html()] {
            for bytes in [&text.as_bytes()[..cut.min(text.len())], &utf16] {
                if let Ok(doc) = assert_read_alike(bytes, &options, most) {
                    assert_formats_safely(&doc, &options);
                }
            }
        }
    }
}
