//! `deny_unknown` reaches into the elements of which only the text is read.

use std::collections::BTreeMap;

use crate::{XSI, mapped, read, refuses};

mapped! {
    #[xml(deny_unknown)]
    struct Item {
        title: Option<String>,
        n: Vec<u16>,
        #[xml(list)] words: Vec<String>,
        map: BTreeMap<String, String>,
        price: Option<f64>,
        #[xml("price>currency,attr")] currency: Option<String>,
    }
}

#[test]
fn markup_inside_a_text_is_refused() {
    let cause = "at /i/title/a: unknown element <a> for `String`";
    refuses::<Item>("<i><title><a>Headline</a></title></i>", cause);
    for inside in
        ["<n>1<a/></n>", "<words><a/></words>", "<map><k><a/></k></map>", "<price><a/></price>"]
    {
        refuses::<Item>(&format!("<i>{inside}</i>"), "unknown element <a>");
    }
    refuses::<Item>("<i><n unit='cm'>1</n></i>", "unknown attribute `unit`");
}

#[test]
fn what_is_known_or_harmless_passes() {
    let xml = format!(
        "<i {XSI}><title xsi:type='s'>a<!--c-->b</title><price currency='EUR'>1</price></i>"
    );
    let item: Item = read(&xml);
    assert_eq!((item.title.unwrap(), item.currency.unwrap()), ("ab".into(), "EUR".into()));
    mapped! { struct Lenient { title: String } }
    assert_eq!(read::<Lenient>("<i><title k='v'>a<b/></title></i>").title, "a");
}

#[test]
fn a_strict_enum_is_strict_about_its_texts() {
    mapped! { #[xml(tag = "kind", deny_unknown)] enum Value { Text(String) } }
    assert_eq!(read::<Value>("<v kind='Text'>a</v>"), Value::Text("a".into()));
    refuses::<Value>("<v kind='Text'><a/></v>", "unknown element <a>");
}

#[test]
fn a_text_may_have_a_language_and_attributes_that_a_query_reads() {
    let item: Item = read("<i><title xml:lang='en' xml:space='preserve'> a</title></i>");
    assert_eq!(item.title.as_deref(), Some(" a"));
    mapped! {
        #[xml(deny_unknown)]
        struct Length { n: u8, #[xml(query = "n/@unit")] unit: String }
    }
    assert_eq!(read::<Length>("<l><n unit='cm'>1</n></l>"), Length { n: 1, unit: "cm".into() });
}
