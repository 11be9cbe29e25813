//! Each construct reads and writes as it does in quick-xml, or as the manual lists.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Debug;

use arborxml::serde::{from_slice, from_str, to_string};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Attribute, Child, Choice, Content, Flat, Text, read};

#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct Newtype<T>(T);

#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct Unit;

#[derive(Debug, PartialEq, Deserialize, Serialize)]
enum Open {
    Known,
    #[serde(other)]
    Other,
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
enum Words {
    #[serde(rename = "$text")]
    Pair(u8, u8),
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Fields { f: u8 },
    Number(u8),
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
struct Beside<T> {
    f: u8,
    #[serde(rename = "$value")]
    rest: T,
}

#[track_caller]
fn read_alike<T: DeserializeOwned + PartialEq + Debug>(inputs: &[&str]) {
    for xml in inputs {
        assert_eq!(from_str::<T>(xml).ok(), quick_xml::de::from_str::<T>(xml).ok(), "{xml}");
    }
    assert!(from_str::<T>(inputs[0]).is_ok());
}

#[track_caller]
fn written_alike(value: impl Serialize) {
    assert_eq!(to_string(&value).unwrap(), quick_xml::se::to_string(&value).unwrap());
}

#[test]
fn text_and_scalars_read_alike() {
    read_alike::<Child<String>>(&[
        "<r>x<f k='1'> a </f></r>",
        "<r><f> </f></r>",
        "<r><f>a<!--c--> &lt;<![CDATA[b]]></f></r>",
        "<r><f>a<b/></f></r>",
        "<r><f>a</f><f>b</f></r>",
        "<r xmlns:p='u'><p:f/></r>",
    ]);
    read_alike::<Attribute<u8>>(&["<r a=' 1 '/>", "<r xmlns:p='u' p:a='1'/>", "<r a='256'/>"]);
    read_alike::<Child<bool>>(&["<r><f>1</f></r>", "<r><f>yes</f></r>"]);
    read_alike::<Child<char>>(&["<r><f> </f></r>", "<r><f>ab</f></r>"]);
    read_alike::<Text<String>>(&["<r> a </r>", "<r> </r>", "<r> <b/> c </r>", "<r> <!---->a</r>"]);
    read_alike::<Content<String>>(&["<r> a <!----> <!---->b</r>", "<r/>", "<r>a<b/></r>"]);
    read_alike::<Child<Unit>>(&["<r><f k='1'><b/></f></r>"]);
    read_alike::<Newtype<u8>>(&["<r>1</r>"]);
}

#[test]
fn options_read_alike() {
    const XSI: &str = "xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='true'";
    let nil = [format!("<r><f {XSI}>a</f></r>"), format!("<r {XSI}><f>a</f></r>")];
    read_alike::<Child<Option<String>>>(&["<r><f/></r>", "<r/>", &nil[0], &nil[1]]);
    read_alike::<Attribute<Option<String>>>(&["<r a=''/>", "<r/>"]);
    read_alike::<Attribute<Option<Vec<u8>>>>(&["<r a=''/>"]);
    read_alike::<Child<Option<Child<Option<u8>>>>>(&["<r><f/></r>"]);
    read_alike::<Text<Option<String>>>(&["<r> </r>", "<r>a</r>"]);
    read_alike::<Content<Option<Choice>>>(&["<r/>", "<r><Unit/></r>"]);
}

#[test]
fn lists_and_maps_read_alike() {
    read_alike::<Child<Vec<u8>>>(&["<r><f>1</f> <f>2</f></r>", "<r><f>1 2</f></r>", "<r/>"]);
    read_alike::<Child<Vec<Vec<u8>>>>(&["<r><f>1 2</f><f/></r>"]);
    read_alike::<Child<Newtype<Vec<u8>>>>(&["<r><f>1</f><f>2</f></r>"]);
    read_alike::<Child<(u8, u8)>>(&["<r><f>1</f><f>2</f></r>", "<r><f>1</f><f>2</f><f>3</f></r>"]);
    read_alike::<Text<Vec<String>>>(&["<r> a&amp;b c </r>"]);
    read_alike::<Content<Vec<String>>>(&["<r> a <b>x</b> <c/> </r>"]);
    read_alike::<BTreeMap<String, String>>(&[
        "<r xmlns:p='v' a='1' xml:lang='e'><p:f>1</p:f>t</r>",
    ]);
    read_alike::<BTreeMap<String, Vec<u8>>>(&["<r><a>1</a><a>2</a><b>3</b></r>"]);
    read_alike::<serde_json::Value>(&["<r xmlns='u' k='1'> t <f>1</f><g/><i k='1'> </i></r>"]);
    read_alike::<Flat<Child<Text<String>>>>(&["<r><f>1</f></r>"]);
    read_alike::<Flat<BTreeMap<String, serde_json::Value>>>(&["<r k='1'><f>1</f></r>"]);
}

#[test]
fn enums_read_alike() {
    read_alike::<Content<Vec<Choice>>>(&[
        "<r> <Unit/> a <Number>1</Number><Fields><f>1</f></Fields>\n</r>",
        "<r><List>1</List><List>2 3</List><Pair>1 a</Pair><Pair>2 b</Pair></r>",
        "<r><Unknown/></r>",
    ]);
    read_alike::<Content<Choice>>(&[
        "<r><List>1</List><List>2</List></r>",
        "<r><Pair>1</Pair><Pair>a b</Pair></r>",
        "<r><Unit/><Unit/></r>",
    ]);
    read_alike::<Child<Choice>>(&["<r><f>Unit</f></r>", "<r><f>x</f></r>", "<r><f>Number</f></r>"]);
    read_alike::<Attribute<Open>>(&["<r a='Known'/>", "<r a='x'/>"]);
    read_alike::<Content<Open>>(&["<r><Known/></r>", "<r>Known</r>", "<r><x/></r>"]);
    read_alike::<Content<Words>>(&["<r>1 2</r>"]);
    read_alike::<Beside<Choice>>(&["<r><Unit/><f>1</f></r>"]);
    read_alike::<Content<Child<u8>>>(&["<r><any><f>1</f></any></r>"]);
    read_alike::<Choice>(&["<Number>1</Number>", "<List>1</List>", "<x/>"]);
    read_alike::<Newtype<Choice>>(&["<Unit/>"]);
    read_alike::<Adjacent>(&[
        "<r><t>Fields</t><c><f>1</f></c></r>",
        "<r><t>Number</t><c>1</c></r>",
    ]);
}

#[test]
fn values_are_written_alike() {
    written_alike(Child { f: (Unit, None::<u8>, "", "a<&\r", 1.5, 'c', Choice::Unit) });
    written_alike(Child { f: Attribute { a: None::<u8> } });
    written_alike(Child { f: None::<u8> });
    written_alike(Child { f: Vec::<u8>::new() });
    written_alike(Child { f: vec![vec![Child { f: 1 }, Child { f: 2 }]] });
    written_alike(Attribute { a: (1, Choice::Unit, "\"") });
    written_alike(Text { text: Newtype([1, 2]) });
    written_alike(Content { value: [Child { f: 1 }] });
    written_alike(Content { value: Words::Pair(1, 2) });
    written_alike(Content { value: Choice::List(vec![1, 2]) });
    written_alike(Content { value: Choice::Text("a".into()) });
    written_alike(Content { value: (Choice::Unit, Choice::Number(1)) });
    written_alike(Child { f: BTreeMap::from([("@a", 1), ("$text", 2), ("b", 3)]) });
    written_alike(Child { f: Flat { inner: Choice::Number(1) } });
    written_alike(Choice::Pair(1, "a".into()));
    written_alike(Newtype(Child { f: 1 }));
    written_alike(Adjacent::Number(1));
    written_alike(Unit);
}

#[test]
fn attributes_may_be_listed_after_elements() {
    #[derive(Serialize)]
    struct Late {
        #[serde(rename = "p:f")]
        f: std::sync::Mutex<Attribute<u8>>,
        #[serde(rename = "@xmlns:p")]
        prefix: &'static str,
        #[serde(rename = "@p:k")]
        k: u8,
    }
    written_alike(Late { f: Attribute { a: 1 }.into(), prefix: "urn:p", k: 2 });
}

#[test]
fn text_is_borrowed_from_the_input() {
    #[derive(Deserialize)]
    struct Borrowing<'a> {
        #[serde(rename = "@a")]
        a: &'a str,
        #[serde(borrow)]
        f: Cow<'a, str>,
        empty: &'a str,
    }
    let xml = "\u{FEFF}<?xml version='1.0'?><r a='é'><f>b</f><empty/></r>";
    for value in [from_str::<Borrowing<'_>>(xml).unwrap(), from_slice(xml.as_bytes()).unwrap()] {
        assert!(matches!((value.a, value.f, value.empty), ("é", Cow::Borrowed("b"), "")));
    }
    assert!(from_str::<Attribute<&str>>("<r a='&lt;'/>").is_err());
}

#[test]
fn lists_and_text_may_be_broken_up() {
    let xml = "<r><f>1</f><g/>a<f>2</f> <g/>b<f>3</f></r>";
    assert_eq!(read::<Child<Vec<u8>>>(xml).f, [1, 2, 3]);
    assert_eq!(read::<Text<String>>(xml).text, "ab");
    let rest = read::<Beside<Vec<Choice>>>("<r><Unit/><f>1</f><Number>2</Number></r>").rest;
    assert_eq!(rest, [Choice::Unit, Choice::Number(2)]);

    let round = |n| (0..30).map(|key| format!("<k{key}>{n}</k{key}>")).collect::<String>();
    let map: BTreeMap<String, Vec<u8>> = read(&format!("<r>{}{}</r>", round(1), round(2)));
    assert!(map.len() == 30 && map.values().all(|list| list == &[1, 2]));
}

#[test]
fn an_empty_option_is_none_if_its_type_cannot_be_empty() {
    assert_eq!(read::<Child<Option<u8>>>("<r><f> </f></r>").f, None);
    assert_eq!(read::<Attribute<Option<f64>>>("<r a=''/>").a, None);
    assert_eq!(read::<Child<Option<Choice>>>("<r><f/></r>").f, None);
    assert_eq!(read::<Child<Option<Child<u8>>>>("<r><f/></r>").f, None);
    assert_eq!(read::<Child<Vec<Option<u8>>>>("<r><f/><f>1</f><f/></r>").f, [None, Some(1), None]);
    assert!(from_str::<Child<Option<u8>>>("<r><f>x</f></r>").is_err());
    assert!(from_str::<Child<Option<Child<u8>>>>("<r><f k='1'/></r>").is_err());
}

#[test]
fn prefixes_match_as_written_and_declarations_are_not_unknown_fields() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Links {
        link: u8,
        #[serde(rename = "atom:link")]
        atom: u8,
    }
    let xml = "<r xmlns='u' xmlns:atom='v'><atom:link>1</atom:link><link>2</link></r>";
    assert_eq!(read::<Links>(xml), Links { link: 2, atom: 1 });
}

#[test]
fn what_quick_xml_cannot_read_back_does_here() {
    fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, xml: &str) {
        assert_eq!(to_string(&value).unwrap(), xml);
        assert_eq!(read::<T>(xml), value);
    }
    check(Child { f: vec![vec![1], vec![2, 3]] }, "<Child><f>1</f><f>2 3</f></Child>");
    check(
        Child { f: vec![Choice::Unit, Choice::Number(1), Choice::Pair(1, "a".into())] },
        "<Child><f>Unit</f><f><Number>1</Number></f><f><Pair>1</Pair><Pair>a</Pair></f></Child>",
    );
    check(
        Content { value: vec![Choice::Pair(1, "a b".into()), Choice::List(vec![1, 2])] },
        "<Content><Pair>1</Pair><Pair>a b</Pair><List>1 2</List></Content>",
    );
    check(Newtype(Choice::Unit), "<Newtype>Unit</Newtype>");
    check(Content { value: (Choice::Unit, "a".to_owned()) }, "<Content><Unit/>a</Content>");
    assert_eq!(read::<Text<Vec<u8>>>("<t>1\n2</t>").text, [1, 2]);
    assert_eq!(read::<Text<String>>("<t xml:space='preserve'> </t>").text, " ");
}
