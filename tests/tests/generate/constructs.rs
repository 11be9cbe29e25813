//! Each construct of XML Schema, in small schemas of our own.
//!
//! `cases/NAME.rs` is the module for `cases/NAME.xsd`, and each line of `cases/NAME.xml` is a
//! valid document. Run with `ARBORXML_BLESS=1` to write the modules anew.

use std::fs;

use arborxml::generate::Schemas;
use arborxml::{Document, FromXmlOwned, ToXml, xsd};

use crate::case;
use crate::round_trip::round_trip;
use crate::scratch::{assert_formatted, assert_valid};

macro_rules! cases {
    ($($name:ident = $path:literal),*) => {
        $(
            #[path = $path]
            mod $name;
        )*

        const CASES: &[Case] = &[$(Case { name: stringify!($name), rewrite: rewrite::<$name::AnyRoot> }),*];
    };
}

cases!(
    derivation = "cases/derivation.rs",
    files = "cases/files.rs",
    groups = "cases/groups.rs",
    open = "cases/open.rs",
    values = "cases/values.rs"
);

struct Case {
    name: &'static str,
    rewrite: fn(&str) -> String,
}

impl Case {
    fn read(&self, extension: &str) -> String {
        fs::read_to_string(case(self.name).with_extension(extension)).unwrap().replace('\r', "")
    }
}

fn rewrite<T: FromXmlOwned + ToXml>(text: &str) -> String {
    let written = round_trip::<T>(&Document::parse(text).unwrap(), |left, right| left == right);
    written.unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn the_compiled_modules_are_what_their_schemas_give() {
    for it in CASES {
        let code = Schemas::open([case(it.name).with_extension("xsd")]).unwrap().to_rust().unwrap();
        if std::env::var_os("ARBORXML_BLESS").is_some() {
            fs::write(case(it.name).with_extension("rs"), &code).unwrap();
        }
        assert_eq!(code, it.read("rs"));
    }
}

#[test]
fn every_document_comes_back_with_the_same_content() {
    for it in CASES {
        assert!(it.read("xml").lines().map(it.rewrite).count() > 1);
    }
}

#[test]
#[ignore = "needs xmllint and rustfmt"]
fn the_documents_are_valid_before_and_after_and_the_modules_are_formatted() {
    for it in CASES {
        let schema = case(it.name).with_extension("xsd");
        for document in it.read("xml").lines() {
            assert_valid(&schema, document);
            assert_valid(&schema, &(it.rewrite)(document));
        }
        assert_formatted(&it.read("rs"));
    }
}

#[test]
fn names_keep_their_fields_where_no_order_is_lost() {
    let note: groups::Note = arborxml::from_str("<note><grace/><pitch>C</pitch></note>").unwrap();
    assert_eq!((note.grace.is_some(), note.pitch.as_str(), note.length), (true, "C", None));
}

#[test]
fn an_all_group_keeps_its_order_through_changes() {
    let text = "<settings><users/><port>1</port><host>h</host></settings>";
    let mut settings: groups::Settings = arborxml::from_str(text).unwrap();
    assert_eq!(settings.users, Some(vec![]));
    (settings.port, settings.proxy_host) = (None, Some("p".into()));
    settings.users = Some(vec!["u".into()]);
    let changed = "<settings><users><user>u</user></users><host>h</host><proxy><host>p</host></proxy></settings>";
    assert_eq!(arborxml::to_string(&settings).unwrap(), changed);

    let mut document = Document::parse(text).unwrap();
    let root = document.root_element().id();
    arborxml::update(&mut document, root, &settings).unwrap();
    assert_eq!(arborxml::from_node::<groups::Settings>(document.root_element()).unwrap(), settings);
}

#[test]
fn a_wildcard_takes_a_declared_name_that_comes_out_of_turn() {
    let head: open::Head =
        arborxml::from_str("<head xmlns='urn:open'><to>2</to><from>x</from></head>").unwrap();
    assert_eq!((head.from, head.to, head.any[0].name().local()), (None, 2, "from"));
}

#[test]
fn absent_nil_and_empty_are_told_apart() {
    let text = "<gaps xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><required>1</required>\
        <optional xsi:nil='1'/><reading xsi:nil='1' reason='lost'/><retries/></gaps>";
    let gaps: values::Gaps = arborxml::from_str(text).unwrap();
    assert_eq!((gaps.required, gaps.optional, gaps.usual), (Some(1), Some(None), None));
    assert_eq!(gaps.retries, Some(xsd::OrEmpty::Empty));
    assert!(matches!(gaps.reading, Some(xsd::Nillable::Nil(kept)) if kept[0].value() == "lost"));
}

#[test]
fn an_integer_may_have_any_length_but_no_fraction() {
    let long = "9".repeat(60);
    let read = |text: &str| {
        arborxml::from_str::<values::Values>(&format!("<values><serial>{text}</serial></values>"))
    };
    assert_eq!(read(&long).unwrap().serial.unwrap().as_str(), long);
    assert_eq!(read(" +007 ").unwrap().serial.unwrap().to_i64(), Some(7));
    assert!(read("1.0").is_err());
}

#[test]
fn a_name_in_a_union_keeps_its_prefix_declared() {
    let text = "<link xmlns:a='urn:a' xmlns:b='urn:b'><to>a:x</to><via kind='b:y'/></link>";
    let written = Document::parse(rewrite::<values::AnyRoot>(text)).unwrap();
    let children: Vec<_> = written.root_element().child_elements().collect();
    assert_eq!(children[0].lookup_namespace("a"), Some("urn:a"));
    assert_eq!(children[1].lookup_namespace("b"), Some("urn:b"));
}

#[test]
fn an_enumeration_is_matched_exactly_before_white_space_is_passed_over() {
    #[derive(Debug, PartialEq, arborxml::FromXml)]
    enum Gap {
        #[xml("")]
        None,
        #[xml(" ")]
        Space,
        #[xml("em dash")]
        EmDash,
    }
    let read = |text: &str| arborxml::from_str::<Gap>(&format!("<gap>{text}</gap>")).ok();
    let expected = [Some(Gap::None), Some(Gap::Space), Some(Gap::EmDash), None];
    assert_eq!(["", " ", " em \n dash", "emdash"].map(read), expected);
}

#[test]
fn a_kept_xsi_type_stays_in_its_namespace_where_that_is_not_the_default() {
    #[derive(arborxml::FromXml, ToXml)]
    #[xml("point", ns = "urn:shapes", prefix = "s")]
    struct Point {
        #[xml(any, attr)]
        other_attributes: Vec<arborxml::Attribute>,
    }
    let text = "<point xmlns='urn:shapes' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' \
        xsi:type='Dot'/>";
    assert!(rewrite::<Point>(text).contains(r#"xsi:type="s:Dot""#));
}
