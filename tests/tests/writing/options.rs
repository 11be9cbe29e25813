//! Grouping fields by their parent, and choosing prefixes.

use arborxml::{Element, FromXml, ToXml, WriteOptions, Writer, to_string, to_string_with};

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml("p")]
struct Scattered {
    #[xml("name>given>first")]
    first: String,
    age: u8,
    #[xml("name>last")]
    last: String,
    #[xml("home>city")]
    city: Option<String>,
    #[xml("name>given>middle")]
    middle: Vec<String>,
    #[xml("name>lang,attr")]
    language: String,
    #[xml(comment)]
    remark: String,
}

#[test]
fn fields_that_share_a_parent_can_be_grouped() {
    let value = Scattered {
        first: "A".into(),
        age: 7,
        last: "Z".into(),
        city: Some("C".into()),
        middle: vec!["M".into(), "N".into()],
        language: "en".into(),
        remark: "r".into(),
    };
    assert_eq!(to_string(&value).unwrap().matches("<name").count(), 3);
    let grouped = to_string_with(&value, &WriteOptions::new().group_paths(true)).unwrap();
    let given = "<given><first>A</first><middle>M</middle><middle>N</middle></given>";
    let name = format!(r#"<name lang="en">{given}<last>Z</last></name>"#);
    assert_eq!(grouped, format!("<p>{name}<age>7</age><home><city>C</city></home><!--r--></p>"));
    assert_eq!(arborxml::from_str::<Scattered>(&grouped).unwrap(), value);
}

#[derive(ToXml)]
#[xml("envelope", ns = "urn:e")]
struct Envelope {
    #[xml("id,attr", ns = "urn:i")]
    id: u8,
    #[xml(ns = "urn:b", prefix = "b")]
    body: Vec<u16>,
}

fn with_prefixes(value: &impl ToXml, prefixes: &[(&str, &str)]) -> arborxml::Result<String> {
    let choose =
        |options: WriteOptions, (prefix, uri): &(&str, &str)| options.declare_prefix(*prefix, *uri);
    let text = to_string_with(value, &prefixes.iter().fold(WriteOptions::new(), choose))?;
    assert_eq!(Element::parse(&text)?, Element::parse(&to_string(value)?)?, "{text}");
    Ok(text)
}

#[test]
fn chosen_prefixes_are_declared_on_the_root_and_used() {
    let value = Envelope { id: 1, body: vec![2] };
    let chosen = [("e", "urn:e"), ("i", "urn:i"), ("x", "urn:b"), ("unused", "urn:u")];
    let declarations = r#"xmlns:e="urn:e" xmlns:i="urn:i" xmlns:x="urn:b" xmlns:unused="urn:u""#;
    assert_eq!(
        with_prefixes(&value, &chosen).unwrap(),
        format!(r#"<e:envelope {declarations} i:id="1"><x:body>2</x:body></e:envelope>"#)
    );
    assert!(with_prefixes(&value, &[("", "urn:b")]).unwrap().contains("><body>2</body>"));
    assert!(
        with_prefixes(&value, &[("b", "urn:other")]).unwrap().contains(r#"xmlns:b="urn:other""#)
    );
    assert!(with_prefixes(&value, &[("ns1", "urn:other"), ("", "urn:i")]).is_ok());
    assert_eq!(with_prefixes(&1, &[("p", "urn:p")]).unwrap(), r#"<i32 xmlns:p="urn:p">1</i32>"#);
    let default = WriteOptions::new().declare_prefix("", "urn:p");
    assert_eq!(to_string_with(&1, &default).unwrap(), r#"<i32 xmlns="urn:p">1</i32>"#);
    assert_eq!(with_prefixes(&Element::parse("<a/>").unwrap(), &[("", "urn:p")]).unwrap(), "<a/>");
}

#[test]
fn chosen_prefixes_do_not_change_what_a_copy_means() {
    let copy =
        Element::parse("<p:a xmlns:p='urn:1' xmlns:q='urn:2' q:k='1'><q:b/><c/></p:a>").unwrap();
    for chosen in [("p", "urn:1"), ("z", "urn:1"), ("z", "urn:2"), ("", "urn:1"), ("", "urn:2")] {
        with_prefixes(&copy, &[chosen]).unwrap();
    }
    // Values in the copy may use `q`, so it cannot be given up in silence.
    let clash = with_prefixes(&copy, &[("q", "urn:other")]).unwrap_err();
    assert!(clash.message().contains("`xmlns:q` is needed for two namespaces"));
}

#[test]
fn a_bad_choice_is_refused_and_a_stream_declares_once() {
    for (prefix, uri) in [("1", "u"), ("xml", "u"), ("p", "")] {
        assert!(to_string_with(&1, &WriteOptions::new().declare_prefix(prefix, uri)).is_err());
    }
    let options = WriteOptions::new().declare_prefix("x", "urn:b");
    let mut writer = Writer::with_options(Vec::new(), &options);
    writer.start("log").unwrap();
    (0..2).for_each(|id| writer.value(&Envelope { id, body: vec![2] }).unwrap());
    writer.end().unwrap();
    let text = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert!(text.starts_with(r#"<log xmlns:x="urn:b">"#));
    assert_eq!((text.matches("urn:b").count(), text.matches("<x:body>").count()), (1, 2));
}
