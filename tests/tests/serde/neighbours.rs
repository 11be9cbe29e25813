//! What was learned from one item of a list must not change the next, which may be another variant.

use serde::Deserialize;

use crate::{Attribute, Child, Flat, read, refusal};

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "@type")]
enum Tagged {
    Single(Attribute<f32>),
    Double(Attribute<f64>),
    Count(Attribute<i64>),
    Label(Attribute<Option<String>>),
    Untyped(Attribute<serde_json::Value>),
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Integer(i64),
    Float(f64),
    Flag(bool),
    Word(String),
}

fn second(items: &str) -> Tagged {
    read::<Child<Vec<Tagged>>>(&format!("<r>{items}</r>")).f.remove(1)
}

#[test]
fn floats_keep_their_own_width() {
    let double = second("<f type='Single' a='0.1'/><f type='Double' a='0.1'/>");
    assert_eq!(double, Tagged::Double(Attribute { a: 0.1 }));
    let too_large = "<r><f type='Double' a='0.1'/><f type='Single' a='1e300'/></r>";
    assert!(refusal::<Child<Vec<Tagged>>>(too_large).contains("expected f32, found `1e300`"));
}

#[test]
fn text_stays_text_after_a_number() {
    let label = second("<f type='Count' a='1'/><f type='Label' a=''/>");
    assert_eq!(label, Tagged::Label(Attribute { a: Some(String::new()) }));
    let untyped = second("<f type='Count' a='1'/><f type='Untyped' a='007'/>");
    assert_eq!(untyped, Tagged::Untyped(Attribute { a: "007".into() }));
}

#[test]
fn an_untagged_value_is_the_first_variant_that_fits_whatever_came_before() {
    use Untagged::{Flag, Float, Integer, Word};
    let texts = ["1.5", "9007199254740993", "true", "1", ""];
    let expected =
        [Float(1.5), Integer(9_007_199_254_740_993), Flag(true), Integer(1), Word(String::new())];

    let xml = format!("<r>{}</r>", texts.map(|text| format!("<f a='{text}'/>")).concat());
    let items = read::<Child<Vec<Attribute<Untagged>>>>(&xml).f;
    assert_eq!(Vec::from_iter(items.into_iter().map(|item| item.a)), expected);
    let flattened = read::<Child<Vec<Flat<Attribute<Untagged>>>>>(&xml).f;
    assert_eq!(Vec::from_iter(flattened.into_iter().map(|item| item.inner.a)), expected);
    let words = read::<Attribute<Vec<Untagged>>>(&format!("<r a='{}'/>", texts.join(" "))).a;
    assert_eq!(words, expected[..4]);
}
