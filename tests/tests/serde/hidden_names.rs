//! Fields named `p:name` or `$value`, where serde does not tell their names.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{Attribute, Child, Choice, Content, Flat, read, refusal};

#[derive(Debug, PartialEq, Deserialize)]
struct Link {
    #[serde(rename = "@id")]
    id: Option<u8>,
    #[serde(rename = "@p:id")]
    other_id: Option<u8>,
    #[serde(rename = "p:tag", default)]
    tags: Vec<String>,
    title: String,
}

const LINK: &str = "xmlns:p='urn:p' id='1' p:id='2'><p:tag>a</p:tag><p:title>t</p:title>";

fn link() -> Link {
    Link { id: Some(1), other_id: Some(2), tags: vec!["a".into()], title: "t".into() }
}

#[test]
fn prefixed_names_are_matched_inside_flatten() {
    assert_eq!(read::<Flat<Link>>(&format!("<r {LINK}</r>")).inner, link());
    assert_eq!(read::<Flat<Child<Link>>>(&format!("<r><f {LINK}</f></r>")).inner.f, link());
    let later = format!("<r><f><title/></f><f {LINK}</f></r>");
    assert_eq!(read::<Child<Vec<Flat<Link>>>>(&later).f[1].inner, link());
}

#[test]
fn prefixed_names_are_matched_beside_flatten() {
    #[derive(Deserialize)]
    struct Use {
        #[serde(rename = "@p:href")]
        href: String,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let found = read::<Use>("<r xmlns:p='urn:p' p:href='h' p:k='v'><b>t</b></r>");
    assert_eq!(found.href, "h");
    assert_eq!(Vec::from_iter(found.rest.keys()), ["@k", "@xmlns:p", "b"]);
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "@type")]
enum Tagged {
    Local {
        n: Option<u8>,
    },
    Prefixed {
        #[serde(rename = "p:n")]
        n: Option<u8>,
    },
    Mixed {
        #[serde(rename = "$value", default)]
        content: Vec<Choice>,
    },
}

fn tagged(kinds: &[&str]) -> String {
    let item = |kind| format!("<f type='{kind}'><p:n>1</p:n></f>");
    format!("<r xmlns:p='urn:p'>{}</r>", kinds.iter().map(item).collect::<String>())
}

#[test]
fn each_variant_has_its_own_names() {
    let items = read::<Child<Vec<Tagged>>>(&tagged(&["Local", "Prefixed", "Local"])).f;
    let n = Some(1);
    assert_eq!(items, [Tagged::Local { n }, Tagged::Prefixed { n }, Tagged::Local { n }]);
}

#[test]
fn content_for_a_hidden_value_field_is_refused() {
    #[derive(Debug, Deserialize)]
    struct Beside {
        #[serde(flatten)]
        common: Attribute<u8>,
        #[serde(rename = "$value", default)]
        text: String,
    }
    let errors = [
        refusal::<Beside>("<r a='1'>text</r>"),
        refusal::<Flat<Content<Option<Choice>>>>("<r><Unit/></r>"),
        refusal::<Flat<Option<Child<Content<String>>>>>("<r><f>text</f></r>"),
        refusal::<Child<Vec<Tagged>>>(&tagged(&["Local", "Mixed"])),
    ];
    for error in errors {
        assert!(error.contains("at /r") && error.contains("`$value` cannot be read"), "{error}");
    }
    let empty = read::<Beside>("<r a='1'> </r>");
    assert_eq!((empty.common.a, empty.text.as_str()), (1, ""));
}

#[test]
fn a_map_keeps_names_that_differ_only_in_their_prefix() {
    type Map = BTreeMap<String, String>;
    let pairs = |map: Map| Vec::from_iter(map.iter().map(|(key, value)| format!("{key}={value}")));
    let children = "<r xmlns:p='urn:p'><f><p:a>1</p:a><a>2</a><p:b>3</p:b></f></r>";
    assert_eq!(pairs(read::<Child<Map>>(children).f), ["a=2", "b=3", "p:a=1"]);
    let attributes = "<r xmlns:p='urn:p'><f p:a='1' a='2'/></r>";
    assert_eq!(pairs(read::<Child<Flat<Map>>>(attributes).f.inner), ["@a=2", "@p:a=1"]);
}
