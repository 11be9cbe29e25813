//! Seeded values go through both libraries, in every direction.

use std::collections::BTreeMap;

use arborxml_tests::seeded;
use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{Child, Choice, Flat};

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Record {
    #[serde(rename = "@id")]
    id: i64,
    #[serde(rename = "@sizes")]
    sizes: Vec<u16>,
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<f64>,
    #[serde(default)]
    tag: Vec<Tag>,
    extra: BTreeMap<String, bool>,
    #[serde(rename = "@note", skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    body: Body,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Tag {
    #[serde(rename = "$text")]
    text: String,
    #[serde(rename = "@kind")]
    kind: Choice,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Body {
    #[serde(rename = "$value", default)]
    parts: Vec<Choice>,
}

const ANY_TEXT: &str = "[ \t\n\r<>&'\"é0-2a\\]]{0,6}";
const VISIBLE_TEXT: &str = "[ <&]?[0-2a][ \n>]?";

fn body() -> impl Strategy<Value = Body> {
    let element = prop_oneof![
        Just(Choice::Unit),
        any::<u8>().prop_map(Choice::Number),
        any::<u8>().prop_map(|f| Choice::Fields { f }),
    ];
    let text =
        prop_oneof![9 => Just(None), 1 => VISIBLE_TEXT.prop_map(Choice::Text).prop_map(Some)];
    vec((text, element), 0..4).prop_map(|pairs| {
        let parts = pairs.into_iter().flat_map(|(text, element)| [text, Some(element)]);
        Body { parts: parts.flatten().collect() }
    })
}

prop_compose! {
    fn record()(
        id: i64,
        sizes in vec(any::<u16>(), 0..3),
        name in ANY_TEXT,
        score in option::of(-1e9..1e9),
        tag in vec(VISIBLE_TEXT.prop_map(|text| Tag { text, kind: Choice::Unit }), 0..3),
        extra in btree_map("@?[a-c]", any::<bool>(), 0..3),
        note in option::of(ANY_TEXT),
        body in body(),
    ) -> Record {
        Record { id, sizes, name, score, tag, extra, note, body }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn both_libraries_write_the_same_and_read_it_back(f in vec(record(), 1..4)) {
        let value = Child { f };
        let ours = arborxml::serde::to_string(&value).unwrap();
        prop_assert_eq!(&quick_xml::de::from_str::<Child<Vec<Record>>>(&ours).unwrap(), &value);
        prop_assert_eq!(&crate::read::<Child<Vec<Record>>>(&ours), &value);
        // quick-xml reads text in a `$value` list, but does not write it.
        let mut parts = value.f.iter().flat_map(|record| &record.body.parts);
        if !parts.any(|part| matches!(part, Choice::Text(_))) {
            prop_assert_eq!(ours, quick_xml::se::to_string(&value).unwrap());
        }
    }

    #[test]
    fn flattening_changes_nothing(records in vec(record(), 1..4)) {
        // Inside its buffer serde does not tell that a struct has a `$value` field.
        let plain = |record| Record { body: Body { parts: Vec::new() }, ..record };
        let f = records.into_iter().map(|record| Flat { inner: plain(record) }).collect();
        let value: Child<Vec<_>> = Child { f };
        let xml = arborxml::serde::to_string(&value).unwrap();
        prop_assert_eq!(crate::read::<Child<Vec<Flat<Record>>>>(&xml), value);
    }
}
