//! One document on many threads: the tree, the warnings and the first error do not change.

use arborxml::{Document, Mode, ParseOptions};
use arborxml_tests::{assert_splits_alike, outside_data, real_files, seeded};
use proptest::prelude::*;

const PROLOGS: [&str; 3] = [
    "",
    "<!DOCTYPE r [<!ENTITY t 'text'><!ENTITY m '<e>&t;</e>x'><!ATTLIST b d CDATA 'default' n NMTOKEN #IMPLIED>]>",
    "<!DOCTYPE r SYSTEM 'x' [<!ENTITY t 'text'><!ENTITY m '<p:e/>'><!ATTLIST a xmlns:p CDATA 'urn:dtd'>]>",
];
const LEAVES: [&str; 16] = [
    "text\r\n",
    "&amp;",
    "]]",
    "<b/>",
    "<b n=' 1 '>plain</b>",
    "<p:b p:k='&lt;' k='>'/>",
    "<b xmlns:q='urn:a&amp;b' xml:space='preserve'/>",
    "<![CDATA[<b/><a>x</a></a><b/>]]>",
    "<![CDATA[<!--]]>",
    "<!--<b/></a><a><b/>-->",
    "<!--<![CDATA[-->",
    "<?i <b/><b/>?>",
    "é",
    "&#x41;",
    "<b>&t;</b>",
    "&m;",
];
const SLIPS: [&str; 10] = [
    "&",
    "&unknown;",
    "</a>",
    "<a>",
    "<z:b/>",
    "<b k=1/>",
    "<b k='' k=''/>",
    "]]>",
    "<!-- -- -->",
    "<br>",
];
const ATTRIBUTES: [&str; 7] =
    ["", "", "", " k='1'", " xmlns='urn:d'", " xmlns=''", " xmlns:p='urn:other'"];

fn content(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    let leaf =
        prop_oneof![150 => prop::sample::select(leaves), 1 => prop::sample::select(&SLIPS[..])];
    leaf.prop_map(String::from).prop_recursive(5, 80, 6, |inner| {
        let parts = (prop::sample::select(&ATTRIBUTES[..]), prop::collection::vec(inner, 0..6));
        parts.prop_map(|(attributes, children)| format!("<a{attributes}>{}</a>", children.concat()))
    })
}

fn document() -> impl Strategy<Value = String> {
    (0..PROLOGS.len()).prop_flat_map(|prolog| {
        // Without a DTD, the last two refer to nothing.
        let leaves = if prolog == 0 { &LEAVES[..14] } else { &LEAVES[..] };
        prop::collection::vec(content(leaves), 0..6).prop_map(move |children| {
            format!("{}<r xmlns:p='urn:p'>{}</r><!--end-->", PROLOGS[prolog], children.concat())
        })
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn tiny_stretches_change_nothing(xml in document(), size in 1..200usize, threads in 1..4usize) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for options in [ParseOptions::new(), ParseOptions::new().html(), ParseOptions::new().max_depth(4)] {
            pool.install(|| assert_splits_alike(xml.as_bytes(), &options, &[1, size, 100_000]));
        }
    }
}

/// At this size the parser shares the stretches with its scouts, as the timing falls.
#[test]
fn a_large_document_is_the_same_on_any_number_of_threads() {
    let group = |number: usize| {
        let items = "<p:i k='1'><![CDATA[<p:i/>]]><j/></p:i><!--<j/>-->".repeat(900);
        format!("<g xmlns:p='urn:{}'>{items}</g>", number / 4)
    };
    let groups: String = (0..16).map(group).collect();
    let outcome = |xml: &str, threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let doc = pool.install(|| Document::parse(xml)).map_err(|error| error.to_string())?;
        let describe = |node: arborxml::Node<'_>| {
            let depth = node.ancestors().count();
            format!("{:?} {:?} {depth} {:?}", node.name(), node.attribute("k"), node.own_text())
        };
        Ok::<_, String>(doc.root().descendant_elements().map(describe).collect::<Vec<_>>())
    };
    for (ending, elements) in [("", Some(1 + 16 * 1801)), ("<q:x/>", None)] {
        let xml = format!("<r>{groups}{ending}</r>");
        let alone = outcome(&xml, 1);
        assert_eq!(alone.as_ref().ok().map(Vec::len), elements);
        assert!(outcome(&xml, 2) == alone && outcome(&xml, 5) == alone);
    }
}

#[test]
fn the_expansion_limit_is_passed_at_the_same_place() {
    let dtd =
        format!("<!DOCTYPE r [<!ENTITY e '{0}'><!ATTLIST b d CDATA '{0}'>]>", "x".repeat(1000));
    let xml = format!("{dtd}<r>{}</r>", "<b/><a k='&e;'>&e;</a>".repeat(100));
    let options = ParseOptions::new().max_expansion(1);
    assert!(
        Document::parse_with(&xml, &options).unwrap_err().message().contains("expansion limit")
    );
    assert_splits_alike(xml.as_bytes(), &options, &[1, 50, 1000]);
}

#[test]
fn a_large_text_is_checked_across_its_pieces() {
    let xml = format!("<r>{}</r>", "<i>€€€</i>".repeat(70_000));
    let doc = Document::from_bytes(xml.as_bytes()).unwrap();
    assert!(doc.root_element().child_elements().count() == 70_000 && doc.to_string() == xml);
    let at = xml.rfind('€').unwrap();
    for (wrong, cause) in [(&b"\xEF\xBF\xBE"[..], "U+FFFE"), (b"\x80\x80\x80", "not valid UTF-8")] {
        let mut bytes = xml.clone().into_bytes();
        bytes[at..at + 3].copy_from_slice(wrong);
        let error = Document::from_bytes(&bytes[..]).unwrap_err();
        assert!(error.message().contains(cause) && error.offset() == Some(at as u64), "{error}");
    }
}

#[test]
#[ignore = "needs outside data"]
fn real_files_and_the_conformance_suite_split_alike() {
    let suite = outside_data("xmlconf");
    let cases = std::fs::read_to_string(suite.join("cases.tsv")).unwrap();
    let cases = cases.lines().filter_map(|line| Some(suite.join(line.split('\t').nth(2)?)));
    let files: Vec<_> = cases.filter(|file| file.is_file()).chain(real_files()).collect();
    assert!(files.len() > 1400);
    for file in files {
        let bytes = std::fs::read(&file).unwrap();
        assert_splits_alike(&bytes, &ParseOptions::new().mode(Mode::Lenient), &[7, 4000]);
        assert_splits_alike(&bytes, &ParseOptions::new(), &[300]);
    }
}
