//! Strings that borrow, and ones that only look as if they did.

use std::borrow::Cow;
use std::collections::BTreeMap;

use arborxml::{Document, FromXml, ToXml};

use crate::{both_ways, mapped};

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Borrowed<'a> {
    #[xml(attr)]
    k: &'a str,
    #[xml(attr, list)]
    words: Vec<&'a str>,
    e: Vec<&'a str>,
    o: Option<&'a str>,
}

#[test]
fn a_str_borrows_from_the_document() {
    let xml = r#"<Borrowed k="a" words="b c"><e>d</e><e/></Borrowed>"#;
    let doc = Document::parse(xml).unwrap();
    let value: Borrowed<'_> = arborxml::from_node(doc.root()).unwrap();
    assert_eq!(value, Borrowed { k: "a", words: vec!["b", "c"], e: vec!["d", ""], o: None });
    assert_eq!(arborxml::to_string(&value).unwrap(), xml);
}

#[test]
fn a_str_refuses_text_that_needs_unescaping() {
    for (xml, path) in [
        ("<r k='&lt;'/>", "/r/@k"),
        ("<r k=''><e>a &amp; b</e></r>", "/r/e"),
        ("<r k=''><e>a<!--c-->b</e></r>", "/r/e"),
        ("<r k=''><o>&#32;</o></r>", "/r/o"),
    ] {
        let doc = Document::parse(xml).unwrap();
        let error = arborxml::from_node::<Borrowed<'_>>(doc.root()).unwrap_err();
        assert_eq!(error.path(), Some(path));
        assert!(error.hint().unwrap().contains("`Cow<str>`"), "{error}");
    }
}

#[test]
fn a_static_cow_is_read_as_an_owned_one() {
    mapped! {
        struct Label(Cow<'static, str>);
        enum Kind { Known, #[xml(any)] Other(Cow<'static, str>) }
        enum Part { Note(Cow<'static, str>) }
        struct R {
            #[xml(attr)] k: Cow<'static, str>,
            #[xml(attr, list)] words: Vec<Cow<'static, str>>,
            #[xml(attr)] label: Label,
            #[xml(attr)] kind: Kind,
            #[xml(any, attr)] rest: BTreeMap<String, Cow<'static, str>>,
            e: Vec<Cow<'static, str>>,
            o: Option<Cow<'static, str>>,
            part: Part,
        }
    }
    both_ways(
        r#"<R k="a" words="b c" label="d" kind="e" z="f"><e>&amp;</e><Note>g</Note></R>"#,
        R {
            k: "a".into(),
            words: vec!["b".into(), "c".into()],
            label: Label("d".into()),
            kind: Kind::Other("e".into()),
            rest: [("z".into(), "f".into())].into(),
            e: vec!["&".into()],
            o: None,
            part: Part::Note("g".into()),
        },
    );
}

#[test]
fn the_library_can_be_reached_by_another_path() {
    mod facade {
        pub use arborxml as xml;
    }
    mapped! { #[xml(crate = facade::xml)] struct R { n: u8 } }
    both_ways("<R><n>1</n></R>", R { n: 1 });
}

#[test]
fn a_named_element_can_hold_cdata() {
    mapped! {
        enum Part { #[xml("code,cdata")] Code(String) }
        struct R { #[xml("d,cdata")] d: String, #[xml("a>i", cdata)] items: Vec<String>, part: Part }
    }
    both_ways(
        "<R><d><![CDATA[<b>]]></d><a><i><![CDATA[1]]></i><i/></a><code><![CDATA[&]]></code></R>",
        R { d: "<b>".into(), items: vec!["1".into(), String::new()], part: Part::Code("&".into()) },
    );
}
