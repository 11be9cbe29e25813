//! Lenient mode warns of what it repairs, changes nothing that needs no repair, and gives a tree
//! that can be written and read again.

#![no_main]

use arborxml::{Document, Mode, Node, ParseOptions, Place};
use arborxml_tests::{assert_read_alike, meaning_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let default = ParseOptions::new().max_expansion(1);
    let lenient = default.clone().mode(Mode::Lenient);
    let Ok(doc) = assert_read_alike(bytes, &lenient, 1 + bytes.len() % 23) else { return };
    match Document::from_bytes_with(bytes, &default) {
        Ok(whole) => {
            // The default mode keeps a reference that an external DTD may declare.
            if whole.warnings().is_empty() {
                assert_eq!(meaning_of(doc.root()), meaning_of(whole.root()));
                assert_a_cut_shows(&whole, bytes, &lenient);
            }
        }
        Err(error) => {
            let may_be_html_entity = error.message().contains("entity");
            assert!(may_be_html_entity || !doc.warnings().is_empty(), "no warning of: {error}");
        }
    }
    let html = default.html();
    let as_html = Document::from_bytes_with(bytes, &html).map(|doc| (doc, html));
    for (doc, options) in as_html.into_iter().chain([(doc, lenient)]) {
        assert_spelled_anew_alike(&doc);
        assert_edited_alike(doc, &options, bytes.len());
    }
});

fn elements(doc: &Document) -> impl Iterator<Item = Node<'_>> {
    doc.root().descendants().filter(|node| node.is_element())
}

/// What is left of a well-formed document has its first elements, and a warning if any is lost.
fn assert_a_cut_shows(whole: &Document, bytes: &[u8], lenient: &ParseOptions) {
    let tags = |doc: &Document| -> Vec<String> {
        let parts = elements(doc).flat_map(|element| element.attributes().chain([element]));
        parts
            .map(|it| if it.is_element() { format!("{:?}", it.name()) } else { it.to_xml() })
            .collect()
    };
    let length = bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % bytes.len();
    let Ok(cut) = Document::from_bytes_with(&bytes[..length], lenient) else { return };
    assert!(tags(whole).starts_with(&tags(&cut)), "cut at {length}");
    let is_complete = meaning_of(cut.root_element()) == meaning_of(whole.root_element());
    assert!(is_complete || !cut.warnings().is_empty(), "no warning of the cut at {length}");
}

/// `to_xml` spells the tree without the slips of its source.
fn assert_spelled_anew_alike(doc: &Document) {
    let xml = doc.root_element().to_xml();
    // These have no well-formed spelling.
    let is_beyond_repair =
        |message: &str| ["not allow", "prefix"].iter().any(|cause| message.contains(cause));
    match Document::parse_with(&*xml, &ParseOptions::new().mode(Mode::Strict)) {
        Ok(again) => assert_eq!(content(&again), content(doc), "{xml:?}"),
        Err(error) => assert!(is_beyond_repair(error.message()), "{error}: {xml:?}"),
    }
}

/// Without the declarations of namespaces, which `to_xml` may leave out or add.
fn content(doc: &Document) -> Vec<String> {
    let root = doc.root_element();
    let nodes = std::iter::once(root).chain(root.descendants());
    let describe = |node: Node<'_>| {
        let (name, depth) = (node.name(), node.ancestors().count());
        // `to_xml` also puts a space after a dash that a comment may not have.
        let spacing: &[char] = if node.is_comment() { &[' '] } else { &[] };
        format!("{depth} {:?} {name:?} {:?}", node.kind(), node.text().replace(spacing, ""))
    };
    nodes.flat_map(|node| [node].into_iter().chain(node.attributes())).map(describe).collect()
}

/// A change beside a repair must not make the repair read differently.
fn assert_edited_alike(mut doc: Document, options: &ParseOptions, choice: usize) {
    const MOST_EDITS: usize = 4;
    let ids: Vec<_> = elements(&doc).map(Node::id).collect();
    for (number, &id) in ids.iter().rev().take(MOST_EDITS).enumerate() {
        // A refusal is allowed; the output must be true either way.
        _ = match (choice + number) % 4 {
            0 => doc.set_attribute(id, "new", "v"),
            1 => doc.insert_element(Place::Last(id), "new").map(drop),
            2 => doc.insert_text(Place::Last(id), "lt;"),
            _ => doc.insert_comment(Place::After(id), "c").map(drop),
        };
    }
    let bytes = doc.to_bytes().expect("the edited document can be written");
    let text = String::from_utf8_lossy(&bytes);
    let again = Document::from_bytes_with(&bytes[..], options);
    let again = again.unwrap_or_else(|error| panic!("{error}: {text:?}"));
    assert_eq!(meaning_of(again.root()), meaning_of(doc.root()), "{text:?}");
}
