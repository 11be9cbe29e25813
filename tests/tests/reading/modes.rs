//! What each mode forgives.

use arborxml::{Mode, ParseOptions};

use crate::{read, read_with};

#[test]
fn space_before_the_declaration_is_a_warning_unless_strict() {
    let input = "\n<?xml version='1.0'?><a/>";
    assert_eq!(read(input).unwrap().warnings().len(), 1);
    assert!(read_with(input, &ParseOptions::new().mode(Mode::Strict)).is_err());
}

#[test]
fn dashes_in_a_comment_are_a_warning_only_in_prose_outside_the_root() {
    let input = "<!-- a -- b, or --flag --><a/>";
    let doc = read(input).unwrap();
    assert_eq!(doc.warnings().len(), 1);
    assert_eq!(doc.root().to_xml(), "<!-- a - - b, or - -flag -->\n<a/>");
    assert!(read_with(input, &ParseOptions::new().mode(Mode::Strict)).is_err());
    for input in ["<a><!-- a -- b --></a>", "<!-- <b/> <!-- --><a/>", "<!-- a ---><a/>"] {
        assert!(read(input).is_err(), "{input}");
        assert!(read_with(input, &ParseOptions::new().mode(Mode::Lenient)).is_ok(), "{input}");
    }
}

#[test]
fn lenient_mode_reads_what_the_default_refuses_by_naming_it() {
    for (input, meaning) in [
        ("<t>a&nbsp;b & c</t>", "<t>a\u{A0}b &amp; c</t>"),
        ("<t>&unknown;</t>", "<t>&amp;unknown;</t>"),
        ("<t k=v n=1/>", r#"<t k="v" n="1"/>"#),
        ("<t checked/>", r#"<t checked="checked"/>"#),
        ("<t><p>a<p>b</t>", "<t><p>a<p>b</p></p></t>"),
        ("<t><p>a", "<t><p>a</p></t>"),
        ("<p:t/>", "<p:t/>"),
    ] {
        assert!(read(input).unwrap_err().to_string().contains("Mode::Lenient"), "{input}");
        let doc = read_with(input, &ParseOptions::new().mode(Mode::Lenient)).unwrap();
        assert_eq!(doc.root_element().to_xml(), meaning);
        assert!(!doc.warnings().is_empty(), "{input}");
    }
}

#[test]
fn void_elements_close_unless_they_have_an_end_tag() {
    let doc =
        read_with("<p>a<BR>b<link>u</link><img src=x></p>", &ParseOptions::new().html()).unwrap();
    assert_eq!(doc.root_element().to_xml(), r#"<p>a<BR/>b<link>u</link><img src="x"/></p>"#);
}

#[test]
fn an_end_tag_that_closes_nothing_is_refused_in_every_mode() {
    assert!(read_with("<a></b></a>", &ParseOptions::new().html()).is_err());
}

#[test]
fn custom_entities_are_text_and_a_default_namespace_gives_way() {
    let options = ParseOptions::new().entity("e", "<x>").default_namespace("urn:d");
    let doc = read_with("<a>&e;<b xmlns=''/></a>", &options).unwrap();
    let a = doc.root_element();
    assert_eq!((&*a.text(), a.namespace()), ("<x>", Some("urn:d")));
    assert_eq!(a.child("b").unwrap().namespace(), None);
}
