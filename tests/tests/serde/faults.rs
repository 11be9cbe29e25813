//! What is refused, and how the refusal reads.

use std::cell::Cell;
use std::collections::BTreeMap;

use arborxml::serde::{from_node, from_str, to_string};
use arborxml::{Document, ErrorKind, ParseOptions};
use serde::{Deserialize, Serialize, Serializer};

use crate::{Attribute, Child, Choice, Content, Flat, refusal};

#[test]
fn an_error_has_its_line_and_path() {
    assert!(
        refusal::<Child<Vec<Attribute<u8>>>>("<r><f a='1'/>\n<f a='x'/></r>")
            .starts_with("line 2, column 4, at /r/f[2]/@a: cannot read `x` as u8")
    );
    assert!(refusal::<Child<Child<u8>>>("<r><f/></r>").contains("at /r/f: missing field `f`"));
    assert!(refusal::<Child<u8>>("<r><f>1</f><f>2</f></r>").contains("at /r/f[2]: duplicate"));
    assert!(refusal::<Child<String>>("<r><f>a<b/></f></r>").contains("at /r/f/b: expected only"));
    assert!(
        refusal::<Attribute<(u8, u8)>>("<r a='1 2 3'/>").ends_with("expected 2 words, found 3")
    );
    assert!(refusal::<Child<Choice>>("<r><f><Unit/><Unit/></f></r>").contains("one variant"));
    assert_eq!(from_str::<u8>("<p:n>1</p:n>").unwrap_err().kind(), ErrorKind::Namespace);
}

#[test]
fn what_would_not_read_back_is_not_written() {
    fn refused(value: impl Serialize) -> String {
        to_string(&value).unwrap_err().to_string()
    }
    assert!(refused(Attribute { a: ["a b"] }).starts_with("at /Attribute/@a: the list item `a b`"));
    assert!(refused(Attribute { a: Child { f: 1 } }).contains("cannot write `Child` as text"));
    assert!(refused(Content { value: [1, 2] }).contains("read back as one"));
    assert!(refused(Child { f: BTreeMap::from([("a b", 1)]) }).contains("not a valid XML name"));
    assert!(refused(Child { f: BTreeMap::from([("p:a", 1)]) }).contains("not declared"));
    assert!(refused(Child { f: "\0" }).contains("U+0000"));
    assert!(refused(Flat { inner: Child { f: 1 } }).contains("to_string_with_root"));

    struct Once(Cell<Vec<(&'static str, u8)>>);
    impl Serialize for Once {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map(self.0.take())
        }
    }
    assert!(refused(Child { f: Once(vec![("a", 1)].into()) }).contains("serialized again"));
}

#[derive(Debug, Default, Deserialize, Serialize)]
struct Nest {
    f: Option<Box<Nest>>,
}

#[test]
fn deep_nesting_is_an_error_and_no_overflow() {
    #[derive(Debug, Deserialize)]
    enum Endless {
        #[serde(rename = "f")]
        Again(#[expect(dead_code)] Box<Endless>),
    }
    let xml = "<f>".repeat(50_000) + &"</f>".repeat(50_000);
    let doc = Document::parse_with(xml, &ParseOptions::new().max_depth(usize::MAX)).unwrap();
    assert_eq!(from_node::<Nest>(doc.root()).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_node::<Flat<Nest>>(doc.root()).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_node::<serde_json::Value>(doc.root()).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_str::<Endless>("<f/>").unwrap_err().kind(), ErrorKind::Limit);

    let mut nest = (0..50_000).fold(Nest::default(), |inner, _| Nest { f: Some(inner.into()) });
    assert_eq!(to_string(&nest).unwrap_err().kind(), ErrorKind::Limit);
    while let Some(inner) = nest.f.take() {
        nest = *inner;
    }
}

/// serde recurses over its buffer without us, so every depth that we let in must fit too.
#[test]
fn no_depth_overflows_inside_flatten() {
    for depth in (100..1_500).step_by(100) {
        let xml = "<f>".repeat(depth) + &"</f>".repeat(depth);
        let doc = Document::parse_with(xml, &ParseOptions::new().max_depth(depth)).unwrap();
        let outcome = from_node::<Flat<Nest>>(doc.root());
        assert!(outcome.err().is_none_or(|error| error.kind() == ErrorKind::Limit && depth > 100));
    }
}
