//! Any value reads back as itself, compact or indented.

use std::collections::BTreeMap;

use arborxml::{Attribute, Name, WriteOptions};
use arborxml_tests::seeded;
use proptest::collection::{btree_map, vec};
use proptest::option::of as maybe;
use proptest::prelude::*;
use proptest::sample::select;

use crate::mapped;

mapped! {
    #[xml("doc", ns = "urn:doc")]
    struct Doc {
        #[xml(attr)] title: String,
        #[xml(attr, ns = "urn:x", prefix = "x")] note: Option<String>,
        #[xml(any, attr)] attributes: Vec<Attribute>,
        #[xml(flatten)] numbers: Numbers,
        #[xml("a>b>text")] texts: Vec<Option<String>>,
        #[xml("a>b>k,attr")] key: Option<String>,
        #[xml("a>bare,omitempty", ns = "")] bare: String,
        map: BTreeMap<String, String>,
        shape: Vec<Shape>,
        p: Paragraph,
        doc: Vec<Doc>,
    }
    #[xml(ns = "urn:n", prefix = "x")]
    struct Numbers { #[xml(attr)] int: i64, float: f64, #[xml(list)] small: Vec<f32>, flag: Option<bool> }
    #[xml(tag = "xsi:type", ns = "urn:shape")]
    enum Shape { Dot, Label(String), Code { #[xml(cdata)] code: String, n: u8 } }
    struct Paragraph { #[xml(mixed)] content: Vec<Inline> }
    enum Inline { #[xml(chardata)] Text(String), Bold(String), Nested(Paragraph) }
}

fn awkward() -> impl Strategy<Value = String> + Clone {
    const PIECES: &[&str] = &[
        " ",
        "\t",
        "\n",
        "\r",
        "\r\n",
        "<",
        ">",
        "&",
        "&amp;",
        "\"",
        "'",
        "]]>",
        "]",
        "<![CDATA[",
        "--",
        "?>",
        "x:y",
        "é",
        "\u{85}",
        "\u{2028}",
        "\u{FEFF}",
        "\u{FFFD}",
        "\u{10FFFF}",
        "0",
        "a run of plain text, longer than one vector",
    ];
    vec(select(PIECES), 0..5).prop_map(|pieces| pieces.concat())
}

fn numbers() -> impl Strategy<Value = Numbers> {
    let float = prop_oneof![
        any::<f64>(),
        (any::<i32>(), 0..9).prop_map(|(n, e)| f64::from(n) / 10f64.powi(e))
    ];
    (any::<i64>(), float, vec(any::<f32>(), 0..3), maybe(any::<bool>()))
        .prop_map(|(int, float, small, flag)| Numbers { int, float, small, flag })
}

fn shape() -> impl Strategy<Value = Shape> {
    prop_oneof![
        Just(Shape::Dot),
        awkward().prop_map(Shape::Label),
        (awkward(), any::<u8>()).prop_map(|(code, n)| Shape::Code { code, n }),
    ]
}

/// Texts are neither empty nor next to each other: XML cannot tell those from one text.
fn paragraph() -> impl Strategy<Value = Paragraph> {
    Just(Paragraph { content: Vec::new() }).prop_recursive(3, 8, 3, |inner| {
        let element = prop_oneof![awkward().prop_map(Inline::Bold), inner.prop_map(Inline::Nested)];
        vec((awkward(), element), 0..3).prop_map(|pairs| {
            let items = pairs.into_iter().flat_map(|(text, element)| [Inline::Text(text), element]);
            Paragraph {
                content: items.filter(|item| *item != Inline::Text(String::new())).collect(),
            }
        })
    })
}

/// Attributes whose preferred prefixes clash with each other and with the fields'.
fn attributes() -> impl Strategy<Value = Vec<Attribute>> {
    let prefix = select(&["", "x", "xsi", "ns1"][..]);
    btree_map(select(&["urn:doc", "urn:x", "urn:n", "urn:new"][..]), (prefix, awkward()), 0..3)
        .prop_map(|by_uri| {
            let attribute = |(uri, (prefix, value))| {
                Attribute::new(Name::new("extra").with_namespace(uri).with_prefix(prefix), value)
            };
            by_uri.into_iter().map(attribute).collect()
        })
}

fn doc(children: impl Strategy<Value = Vec<Doc>>) -> impl Strategy<Value = Doc> {
    let map = btree_map("[a-cé_][a-c.0-9-]{0,2}", awkward(), 0..3);
    let head = (awkward(), maybe(awkward()), attributes(), numbers());
    let body = (vec(maybe(awkward()), 0..3), maybe(awkward()), awkward(), map, vec(shape(), 0..3));
    (head, body, paragraph(), children).prop_map(
        |((title, note, attributes, numbers), (texts, key, bare, map, shape), p, doc)| Doc {
            title,
            note,
            attributes,
            numbers,
            texts,
            key,
            bare,
            map,
            shape,
            p,
            doc,
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn unmarshal_undoes_marshal(value in doc(vec(doc(Just(Vec::new())), 0..3))) {
        let compact = WriteOptions::new();
        for options in [compact.clone().indent(" ", "\t").expand_empty(true), compact] {
            let xml = arborxml::to_string_with(&value, &options).unwrap();
            prop_assert_eq!(&arborxml::from_str::<Doc>(&xml).unwrap(), &value, "{}", xml);
        }
    }
}
