//! Well-formed input and its values; ill-formed input and its errors.

use arborxml::{Document, ErrorKind, Reader};

use crate::{read, text_of};

#[test]
fn ill_formed_input_is_refused_with_place_and_cause() {
    for (input, line, column, cause) in [
        (r#"<a k="1" k="2"/>"#, 1, 10, "duplicate attribute `k`"),
        (r#"<a xmlns:p="u" xmlns:q="u" p:k="" q:k=""/>"#, 1, 35, "duplicate attribute `q:k`"),
        (r#"<a x="1"y="2"/>"#, 1, 9, "expected white space"),
        ("<:a/>", 1, 2, "not a valid name"),
        ("<a/><b/>", 1, 5, "one root element"),
        ("", 1, 1, "no root element"),
        ("<a>\r\n é]]></a>", 2, 3, "`]]>` is not allowed"),
        ("<a>\n<!-- x -- y --></a>", 2, 8, "`--` is not allowed"),
        ("<a>\u{1}</a>", 1, 4, "U+0001"),
        ("<a>&#0;</a>", 1, 4, "does not allow"),
        ("<a k='<'/>", 1, 7, "write `&lt;`"),
        ("<a/>x", 1, 5, "outside the root"),
        ("<a>\n <b>\n</a>", 3, 1, "`b`, which opened at line 2, column 2"),
        ("<a><b>", 1, 7, "ends inside the element `b`"),
        ("<!DOCTYPE a SYSTEM 'a'><a>&p:e;</a>", 1, 27, "may not have a colon"),
        ("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", 1, 36, "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>", 1, 36, "in the same entity"),
    ] {
        let error = read(input).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{input}: {error}");
        assert!(error.message().contains(cause), "{input}: {error}");
        let streamed = Reader::new(input.as_bytes()).records("x").unwrap().next().unwrap();
        assert_eq!(streamed.unwrap_err().to_string(), error.to_string());
    }
}

#[test]
fn entities_stand_in_text_attributes_markup_and_namespaces() {
    let doc = read(r#"<!DOCTYPE d [<!ENTITY e "hi">]><d k="&e;">&e;</d>"#).unwrap();
    let d = doc.root_element();
    assert_eq!((&*d.text(), d.attribute("k").as_deref()), ("hi", Some("hi")));

    let doc = read(
        r#"<!DOCTYPE d [<!ENTITY u "urn:u"><!ENTITY m "x<b xmlns='&u;'>y</b>">]><d>1&m;2</d>"#,
    )
    .unwrap();
    let children: Vec<_> =
        doc.root_element().children().map(|n| (n.namespace(), n.text())).collect();
    assert_eq!(children, [(None, "1x".into()), (Some("urn:u"), "y".into()), (None, "2".into())]);
}

#[test]
fn parameter_entities_declare_things() {
    assert_eq!(text_of(r#"<!DOCTYPE d [<!ENTITY % p "<!ENTITY e 'v'>"> %p;]><d>&e;</d>"#), "v");
}

#[test]
fn the_dtd_gives_defaults_and_types_but_nothing_is_written() {
    let input = r#"<!DOCTYPE d [<!ATTLIST d k CDATA "v" t NMTOKENS #IMPLIED>]><d t=" a  b "/>"#;
    let doc = read(input).unwrap();
    assert_eq!(doc.root_element().attribute("k").as_deref(), Some("v"));
    assert_eq!(doc.root_element().attribute("t").as_deref(), Some("a b"));
    assert_eq!(doc.to_string(), input);
}

#[test]
fn nothing_external_is_loaded() {
    let secret = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(secret.path(), "secret").unwrap();
    let entity =
        format!("<!DOCTYPE d [<!ENTITY x SYSTEM '{}'>]><d>&x;</d>", secret.path().display());
    for input in [r#"<!DOCTYPE d SYSTEM "d.dtd"><d>&x;</d>"#, &entity] {
        let doc = read(input).unwrap();
        assert_eq!((&*doc.root_element().text(), doc.warnings().len()), ("&x;", 1));
    }
}

#[test]
fn html_entities_resolve_under_an_xhtml_doctype() {
    let input = r#"<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd"><html>&eacute;&nbsp;</html>"#;
    assert_eq!(text_of(input), "é\u{A0}");
}

#[test]
fn line_ends_and_attribute_white_space_are_normalised() {
    let doc =
        read("<a x=\"1\n2\" y=\"1&#10;2\" z='1\r\n2'>p\r\nq\rr&#13;<![CDATA[\r\n]]></a>").unwrap();
    let values: Vec<_> = doc.root_element().attributes().map(|a| a.text()).collect();
    assert_eq!(values, ["1 2", "1\n2", "1 2"]);
    assert_eq!(doc.root_element().text(), "p\nq\nr\r\n");
}

#[test]
fn text_cdata_and_references_that_touch_are_one_node() {
    let doc = read("<a>1<![CDATA[<]]>&amp;<b/><![CDATA[]]></a>").unwrap();
    let texts: Vec<_> = doc.root_element().children().map(|node| node.text()).collect();
    assert_eq!(texts, ["1<&", ""]);
}

#[test]
fn a_missing_file_is_an_io_error() {
    assert_eq!(Document::open("no/such.xml").unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn documents_and_errors_cross_threads() {
    let shared = std::sync::Arc::new((read("<a>1</a>").unwrap(), read("").unwrap_err()));
    let seen = std::thread::spawn(move || (shared.0.to_string(), shared.1.kind()));
    assert_eq!(seen.join().unwrap(), ("<a>1</a>".into(), ErrorKind::Syntax));
}

#[test]
fn names_as_written_differ_by_their_prefixes() {
    let [p, q, plain] = ["p:a", "q:a", "a"].map(arborxml::NameRef::from);
    assert!(p != q && p != plain && p.with_namespace("u") == q.with_namespace("u"));
}
