//! Types that serde hides behind its buffer: `flatten`, and tagged and untagged enums.

use std::cell::Cell;
use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};

use crate::{Attribute, Child, Choice, Flat, Text, read, refusal};

#[derive(Debug, PartialEq, Deserialize)]
struct Address {
    #[serde(rename = "@floor")]
    floor: i8,
    #[serde(rename = "@rooms")]
    rooms: Vec<u16>,
    postcode: String,
    number: u32,
    letter: char,
    area: f32,
    lift: bool,
    rent: Option<u32>,
    tag: Vec<Text<u8>>,
    kind: Choice,
    host: std::net::Ipv4Addr,
}

#[test]
fn each_flattened_field_gets_the_type_that_it_wants() {
    let xml = "<r floor='-1' rooms='1 2'><postcode k='v'>007</postcode><number>007</number>\
        <letter>7</letter><area>0.1</area><lift>1</lift><rent/><tag>1</tag><kind>Unit</kind>\
        <host>192.0.2.1</host><unknown><a/></unknown></r>";
    let expected = Address {
        floor: -1,
        rooms: vec![1, 2],
        postcode: "007".into(),
        number: 7,
        letter: '7',
        area: 0.1,
        lift: true,
        rent: None,
        tag: vec![Text { text: 1 }],
        kind: Choice::Unit,
        host: [192, 0, 2, 1].into(),
    };
    assert_eq!(read::<Flat<Flat<Address>>>(xml).inner.inner, expected);
    assert_eq!(
        read::<Flat<Choice>>("<r><Fields><f>1</f></Fields></r>").inner,
        Choice::Fields { f: 1 }
    );
    assert_eq!(read::<Flat<Child<Vec<u8>>>>("<r><f>1</f><g/><f>2</f></r>").inner.f, [1, 2]);
}

#[test]
fn a_wrong_value_inside_flatten_is_placed() {
    let error = refusal::<Flat<Child<u8>>>("<r>\n<g>y</g><f>x</f></r>");
    assert_eq!(error, "line 2, column 9, at /r/f: expected u8, found `x`");
    assert!(refusal::<Flat<Attribute<u8>>>("<r a='300'/>").contains("300"));
}

#[test]
fn a_flattened_map_of_numbers_may_be_large() {
    let entries: String = (0..5_000).map(|n| format!("<k{n}>{n}</k{n}>")).collect();
    let map = read::<Flat<BTreeMap<String, u32>>>(&format!("<r>{entries}</r>")).inner;
    assert_eq!((map.len(), map["k4999"]), (5_000, 4_999));
}

#[test]
fn one_name_may_have_another_type_in_each_variant() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "@type")]
    enum Setting {
        Count { value: u8 },
        Label { value: String },
        Ratio { value: f64 },
        Off,
    }
    let item = |kind| format!("<f type='{kind}'><value>01</value></f>");
    let items = ["Count", "Label", "Ratio", "Off", "Count"].map(item).concat();
    let expected = [
        Setting::Count { value: 1 },
        Setting::Label { value: "01".into() },
        Setting::Ratio { value: 1.0 },
        Setting::Off,
        Setting::Count { value: 1 },
    ];
    assert_eq!(read::<Child<Vec<Setting>>>(&format!("<r>{items}</r>")).f, expected);
}

#[test]
fn an_untagged_element_is_the_first_variant_that_fits() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Any {
        Byte(u8),
        Flag(bool),
        Word(String),
        Parent(Child<u8>),
    }
    let xml = "<r><f>a</f><f>1</f><f>300</f><f>true</f><f><f>2</f></f><f>3</f></r>";
    let expected = [
        Any::Word("a".into()),
        Any::Byte(1),
        Any::Word("300".into()),
        Any::Flag(true),
        Any::Parent(Child { f: 2 }),
        Any::Byte(3),
    ];
    assert_eq!(read::<Child<Vec<Any>>>(xml).f, expected);
}

#[test]
fn an_untagged_element_keeps_its_attributes_if_a_variant_has_room() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Name {
        Plain(String),
        Ranked(Attribute<u8>),
    }
    let names = read::<Child<Vec<Name>>>("<r><f>x</f><f a='1'>y</f><f>z</f><f k=''>w</f></r>").f;
    let plain = |text: &str| Name::Plain(text.into());
    assert_eq!(names, [plain("x"), Name::Ranked(Attribute { a: 1 }), plain("z"), plain("w")]);
}

#[test]
fn a_flattened_option_is_not_none_for_holding_a_number() {
    let inner = |xml| read::<Flat<Option<Child<u8>>>>(xml).inner;
    assert_eq!(inner("<r><f>1</f></r>"), Some(Child { f: 1 }));
    assert_eq!(inner("<r><f k='v'>1</f></r>"), Some(Child { f: 1 }));
    assert_eq!(inner("<r><g>1</g></r>"), None);
}

#[test]
fn only_the_first_item_of_a_list_is_read_several_times() {
    thread_local!(static READINGS: Cell<usize> = const { Cell::new(0) });
    struct Counted(u8);
    impl<'de> Deserialize<'de> for Counted {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            READINGS.set(READINGS.get() + 1);
            Flat::<Child<u8>>::deserialize(deserializer).map(|flat| Self(flat.inner.f))
        }
    }
    let items = read::<Child<Vec<Counted>>>(&format!("<r>{}</r>", "<f><f>1</f></f>".repeat(100))).f;
    assert!(items.len() == 100 && items.iter().all(|item| item.0 == 1));
    assert!(READINGS.get() < 110, "{}", READINGS.get());
}

/// Decimals and many types written by hand accept whatever they are given, and parse it.
#[test]
fn a_type_that_parses_any_text_gets_its_own_text() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(try_from = "serde_json::Value")]
    struct Decimal(String);
    impl TryFrom<serde_json::Value> for Decimal {
        type Error = &'static str;
        fn try_from(value: serde_json::Value) -> Result<Self, Self::Error> {
            let text = value.as_str().filter(|text| text.parse::<f64>().is_ok());
            text.map(|text| Self(text.into())).ok_or("no decimal")
        }
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Line {
        price: Decimal,
        weight: f64,
    }
    let line = read::<Flat<Line>>("<r><price>1.50</price><weight>1.50</weight></r>").inner;
    assert_eq!(line, Line { price: Decimal("1.50".into()), weight: 1.5 });
}
