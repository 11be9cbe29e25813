//! The first children of an element that had only text.

use arborxml::{Document, Edit, FromXml, Place, ToXml};

use crate::{at, edited, id};

#[test]
fn they_get_lines_where_the_text_or_a_namesake_has_them() {
    for (input, expected) in [
        ("<c>\r\n\ttext\r\n</c>", "<c>\r\n\ttext\r\n\t<x/>\r\n\t<y/>\r\n</c>"),
        ("<r>\n <c>text\n </c>\n</r>", "<r>\n <c>text\n  <x/>\n  <y/>\n </c>\n</r>"),
        (
            "<r>\n <c>a\n   <x/>\n </c>\n <c>b</c>\n</r>",
            "<r>\n <c>a\n   <x/>\n </c>\n <c>b\n   <x/>\n   <y/>\n </c>\n</r>",
        ),
        ("<r>\n <c>a<x/></c>\n <c>b</c>\n</r>", "<r>\n <c>a<x/></c>\n <c>b<x/><y/></c>\n</r>"),
        ("<r>\n <c>word</c>\n</r>", "<r>\n <c>word<x/><y/></c>\n</r>"),
        ("<c xml:space='preserve'>\n a\n</c>", "<c xml:space='preserve'>\n a\n<x/><y/></c>"),
    ] {
        let mut doc = Document::parse(input).unwrap();
        let place = Place::Last(id(&doc, "//c[last()]"));
        let added = ["x", "y"].map(|name| doc.insert_element(place, name).unwrap());
        assert_eq!(doc.to_string(), expected);
        added.into_iter().for_each(|node| doc.remove(node).unwrap());
        assert_eq!(doc.to_string(), input);
    }
}

#[test]
fn so_does_one_before_the_text() {
    let edit = Edit::before(at("/c/text()"), "<x/>");
    assert_eq!(edited("<c>\n  text\n</c>", edit), "<c>\n  <x/>\n  text\n</c>");
}

#[test]
fn a_comment_does_not_change_the_value() {
    let edit = Edit::append(at("/c"), "<!--x-->");
    assert_eq!(edited("<c>\n  text\n</c>", edit), "<c>\n  text\n<!--x--></c>");
}

#[test]
fn a_child_in_place_of_the_text_opens_the_element_up() {
    let mut doc = Document::parse("<r>\n\t<c>text</c>\n</r>").unwrap();
    doc.replace(id(&doc, "//c/text()"), "<x/>").unwrap();
    assert_eq!(doc.to_string(), "<r>\n\t<c>\n\t\t<x/>\n\t</c>\n</r>");
}

#[test]
fn so_does_one_that_an_update_puts_there() {
    #[derive(FromXml, ToXml)]
    struct C {
        #[xml(chardata)]
        text: String,
        x: Vec<u32>,
    }
    let mut doc = Document::parse("<r>\n\t<c>text</c>\n</r>").unwrap();
    let c = id(&doc, "//c");
    arborxml::update(&mut doc, c, &C { text: String::new(), x: vec![1] }).unwrap();
    assert_eq!(doc.to_string(), "<r>\n\t<c>\n\t\t<x>1</x>\n\t</c>\n</r>");
}
