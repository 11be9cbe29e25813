//! New nodes look like their neighbours, and removed ones leave no hole.

use arborxml::{Document, Edit, Format, ParseOptions, Place};
use arborxml_tests::real_files;

use crate::{at, edited, id};

#[test]
fn a_new_node_takes_the_lines_of_its_neighbours() {
    for (input, expected) in [
        ("<c>\r\n\t<a/>\r\n</c>", "<c>\r\n\t<a/>\r\n\t<b/>\r\n</c>"),
        ("<c>\r <a/>\r</c>", "<c>\r <a/>\r <b/>\r</c>"),
        ("<c>\n    <a/>  \n\n</c>", "<c>\n    <a/>  \n    <b/>\n\n</c>"),
        ("<c>\n <a/> <!-- a -->\n</c>", "<c>\n <a/> <!-- a -->\n <b/>\n</c>"),
        ("<c>\n <a/></c>", "<c>\n <a/>\n <b/></c>"),
        ("<c>\n<a/>\n</c>", "<c>\n<a/>\n<b/>\n</c>"),
        ("<c>\n</c>", "<c>\n  <b/>\n</c>"),
        ("<r>\n\t<c />\n</r>", "<r>\n\t<c>\n\t\t<b/>\n\t</c>\n</r>"),
        ("<c><a/></c>", "<c><a/><b/></c>"),
        ("<c/>\n", "<c><b/></c>\n"),
    ] {
        assert_eq!(edited(input, Edit::append(at("//c"), "<b/>")), expected);
    }
}

#[test]
fn mixed_and_preserved_content_gains_no_white_space() {
    for (input, expected) in [
        ("<c>text\n <a/>\n</c>", "<c>text\n <a/>\n<b/></c>"),
        ("<p>text\n <c/>\n</p>", "<p>text\n <c><b/></c>\n</p>"),
        (
            "<r xml:space='preserve'><c>\n <a/>\n</c></r>",
            "<r xml:space='preserve'><c>\n <a/>\n<b/></c></r>",
        ),
    ] {
        assert_eq!(edited(input, Edit::append(at("//c"), "<b/>")), expected);
    }
}

#[test]
fn a_fragment_is_laid_out_and_quoted_like_its_neighbours() {
    let append = |input: &str, xml: &str| edited(input, Edit::append(at("/c"), xml));
    let nested = "<c>\r\n\t<a k='1'>\r\n\t\t<i/>\r\n\t</a>\r\n";
    assert_eq!(
        append(&format!("{nested}</c>"), "<a k=\"2\" q=\"'\">\n  <i>x\ny</i></a>\n"),
        format!("{nested}\t<a k='2' q=\"'\">\r\n\t\t<i>x\r\ny</i>\r\n\t</a>\r\n</c>"),
    );
    let rows = "<c>\n <a><i/></a>\n";
    assert_eq!(
        append(&format!("{rows}</c>"), "<a><j/></a><a/>"),
        format!("{rows} <a><j/></a>\n <a/>\n</c>")
    );
}

#[test]
fn a_removed_node_takes_its_line_and_no_text() {
    for (input, expected) in [
        ("<p>one <x/>two</p>", "<p>one two</p>"),
        ("<c>\n  <x/>\n  <b/>\n</c>", "<c>\n  <b/>\n</c>"),
        ("<c>\r\n  <b/>\r\n\r\n  <x>\r\n  </x> \r\n</c>", "<c>\r\n  <b/>\r\n\r\n</c>"),
        ("<c>\n  <x/> <b/>\n</c>", "<c>\n  <b/>\n</c>"),
        ("<c>\n  <b/> <x/>\n</c>", "<c>\n  <b/>\n</c>"),
        ("<p>]]<x/>></p>", "<p>]&#93;></p>"),
        ("<c xml:space='preserve'>\n <x/>\n</c>", "<c xml:space='preserve'>\n \n</c>"),
    ] {
        assert_eq!(edited(input, Edit::delete(at("//x"))), expected);
    }
}

#[test]
fn attributes_keep_and_take_their_style() {
    let set = |input, path, value| edited(input, Edit::set(at(path), value).create(true));
    assert_eq!(set("<c k='a'/>", "/c/@k", "it's <b>"), "<c k='it&apos;s &lt;b&gt;'/>");
    assert_eq!(
        set("<c a='1'\r\n   b='2' />", "/c/@n", "\n"),
        "<c a='1'\r\n   b='2'\r\n   n='&#10;' />"
    );
    assert_eq!(set("<c k='a'><d/></c>", "/c/d/@n", "1"), "<c k='a'><d n='1'/></c>");
    let delete = |input| edited(input, Edit::delete(at("//@x")));
    assert_eq!(delete("<c\n a='1'\n x='2'\n b='3'/>"), "<c\n a='1'\n b='3'/>");
    assert_eq!(delete("<c a='1'\n x='2' b='3'/>"), "<c a='1'\n b='3'/>");
}

#[test]
fn a_moved_element_takes_the_indentation_of_its_new_place() {
    let input =
        "<r>\n  <a k='1'\n     n='2'>\n    <t>x\n  y</t>\n  </a>\n  <to>\n    <b/>\n  </to>\n</r>";
    let moved = "<r>\n  <to>\n    <b/>\n    <a k='1'\n       n='2'>\n      <t>x\n  y</t>\n    </a>\n  </to>\n</r>";
    assert_eq!(edited(input, Edit::move_to(at("//a"), at("//to"))), moved);
}

#[test]
fn an_element_without_an_end_tag_gets_one_only_when_it_must() {
    let mut doc = Document::parse_with("<ul><li>a<br></ul>", &ParseOptions::new().html()).unwrap();
    doc.set_attribute(id(&doc, "//li"), "k", "1").unwrap();
    assert_eq!(doc.to_string(), r#"<ul><li k="1">a<br></ul>"#);
    doc.insert_element(Place::Last(id(&doc, "/ul")), "li").unwrap();
    assert_eq!(doc.to_string(), r#"<ul><li k="1">a<br></li><li/></ul>"#);
}

#[test]
fn a_value_without_quotes_never_merges_with_what_follows() {
    let html = ParseOptions::new().html();
    let mut doc = Document::parse_with("<r k=/ x=1><a k=/ /><b k=v= n=2 /></r>", &html).unwrap();
    doc.remove(id(&doc, "//@x")).unwrap();
    doc.set_text(id(&doc, "//a"), "t").unwrap();
    let expected = "<r k=/ ><a k=/ >t</a><b k=v= n=2 /></r>";
    assert_eq!([doc.to_string(), doc.format(&Format::minify()).unwrap()], [expected; 2]);
}

/// Adds and removes a node at every place, and an attribute on every element.
fn assert_additions_undo(bytes: &[u8], most_places: usize) {
    let mut doc = Document::from_bytes(bytes).unwrap();
    let nodes: Vec<_> = doc.root().descendants().filter(|n| !n.is_text()).map(|n| n.id()).collect();
    for &node in nodes.iter().step_by(nodes.len().div_ceil(most_places)) {
        for place in
            [Place::Before, Place::After, Place::First, Place::Last].map(|place| place(node))
        {
            let Ok(added) = doc.insert_comment(place, "added") else { continue };
            let with = doc.to_string();
            doc.remove(added).unwrap();
            assert!(doc.to_bytes().unwrap() == bytes, "{with:?}\n{:?}", doc.to_string());
        }
        if doc.set_attribute(node, "added", "1").is_ok() {
            assert!(doc.remove_attribute(node, "added").unwrap());
        }
    }
    assert!(doc.is_modified() && doc.to_bytes().unwrap() == bytes);
}

#[test]
fn adding_and_removing_restores_the_bytes() {
    for input in [
        "<r/>",
        "\u{FEFF}<r>\n <a/>\n</r>",
        "  <r>\n</r>  \n",
        "<?xml version='1.0'?><!--c--><r>\n</r>",
        "<?xml version='1.0'?>\r\n<!DOCTYPE r>\r\n<r a='1'\r\n b='2' >\r\n\t<a /> <!--c-->  \r\n\r\n\t<b></b><c> </c>\n\t<d>\n\t</d></r>\r\n",
        "<r><p>a <b>b</b>\n<i/>\n</p>\n  <a/><b/>\n  <s xml:space='preserve'>\n <a/>\n</s> </r>",
    ] {
        assert_additions_undo(input.as_bytes(), usize::MAX);
    }
}

#[test]
#[ignore = "needs outside data"]
fn adding_and_removing_restores_real_files() {
    real_files().iter().for_each(|path| assert_additions_undo(&std::fs::read(path).unwrap(), 25));
}
