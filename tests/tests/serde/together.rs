//! serde types in write-back, in streams and inside derived types.

use arborxml::serde::{Serde, from_node, update, update_with};
use arborxml::{Document, ErrorKind, FromXml, Reader, ToXml, UpdateOptions, Writer};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Attribute, Child, Choice, Content, Flat, Text};

fn updated<T: Serialize + DeserializeOwned>(xml: &str, change: impl FnOnce(&mut T)) -> String {
    let mut doc = Document::parse(xml).unwrap();
    let mut value: T = from_node(doc.root()).unwrap();
    change(&mut value);
    let root = doc.root_element().id();
    update(&mut doc, root, &value).unwrap();
    doc.to_string()
}

#[derive(Deserialize, Serialize)]
struct Plugin {
    #[serde(rename = "@name")]
    name: String,
    #[serde(rename = "@v")]
    version: u8,
}

type Plugins = Child<Vec<Plugin>>;

#[test]
fn unmapped_content_stays_with_its_item() {
    let xml = "<c><f name='A' v='1'/><f name='B' v='2' private='all'/></c>";
    let raised = updated(xml, |plugins: &mut Plugins| {
        plugins.f.iter_mut().for_each(|plugin| plugin.version += 1);
        plugins.f.insert(0, Plugin { name: "N".into(), version: 1 });
    });
    assert_eq!(
        raised,
        "<c><f name='N' v='1'/><f name='A' v='2'/><f name='B' v='3' private='all'/></c>"
    );

    let xml = "<c><f name='B' v='1'><exclude/></f><f name='A' v='6'/></c>";
    let sorted = updated(xml, |plugins: &mut Plugins| {
        plugins.f[0].version += 1;
        plugins.f.reverse();
    });
    assert_eq!(sorted, "<c><f name='A' v='6'/><f name='B' v='2'><exclude/></f></c>");
}

#[test]
fn a_strict_update_refuses_to_guess_whose_content_it_is() {
    let xml = "<m><f a='NET'/><f a='AD' node='remove'/></m>";
    let mut doc = Document::parse(xml).unwrap();
    let value = Child { f: ["NET", "CAMERA"].map(|a| Attribute { a: a.to_owned() }).to_vec() };
    let (root, strict) = (doc.root_element().id(), UpdateOptions::new().strict(true));
    let error = update_with(&mut doc, root, &value, &strict).unwrap_err();
    assert!(error.hint().unwrap().starts_with("update the item's own element"), "{error}");
    assert_eq!((error.kind(), &*doc.to_string()), (ErrorKind::Edit, xml));
}

#[test]
fn prefixes_and_declarations_survive_an_update() {
    #[derive(Deserialize, Serialize)]
    struct Spelled {
        #[serde(rename = "@xmlns")]
        default: String,
        #[serde(rename = "@xmlns:p")]
        prefix: String,
        #[serde(rename = "@a")]
        a: u8,
        f: u8,
        #[serde(rename = "p:f")]
        prefixed: Vec<u8>,
    }
    let xml = "<r xmlns='u' xmlns:p='v' p:a='1'><p:f k='x'>2</p:f><f>3</f></r>";
    let changed = updated(xml, |r: &mut Spelled| {
        (r.a, r.f) = (4, 5);
        r.prefixed.push(6);
    });
    assert_eq!(
        changed,
        "<r xmlns='u' xmlns:p='v' p:a='4'><p:f k='x'>2</p:f><p:f>6</p:f><f>5</f></r>"
    );
}

#[test]
fn the_white_space_that_a_model_skips_survives_an_update() {
    let xml = "<r>a <Number>1</Number> <Number>2</Number> b</r>";
    let change = |r: &mut Content<Vec<Choice>>| r.value[3] = Choice::Text(" c".into());
    assert_eq!(updated(xml, change), xml.replace(" b", " c"));
    let xml = "<r>\n  <x/> a\n  <y/>\n</r>";
    assert_eq!(
        updated(xml, |r: &mut Text<String>| r.text = r.text.replace('a', "b")),
        xml.replace('a', "b")
    );
}

#[test]
fn a_struct_in_a_value_field_is_updated_only_under_its_own_name() {
    let xml = "<r><Child k='1'><f>1</f><x/></Child></r>";
    let change = |r: &mut Content<Child<u8>>| r.value.f = 2;
    assert_eq!(updated(xml, change), xml.replace(">1<", ">2<"));
    let mut doc = Document::parse(xml.replace("Child", "any")).unwrap();
    let root = doc.root_element().id();
    assert!(update(&mut doc, root, &Content { value: Child { f: 2 } }).is_err());
    assert!(!doc.is_modified());
}

#[test]
fn an_update_changes_only_what_differs() {
    let xml = "<p:r xmlns:p='u'>\n <!--c--><p:f k='1'>01</p:f><x/></p:r>";
    assert_eq!(updated(xml, |_: &mut Child<u8>| {}), xml);
    assert_eq!(updated(xml, |r: &mut Flat<Child<u8>>| r.inner.f = 2), xml.replace("01", "2"));
    let xml = "<r>a<Unit k='1'/> <!--c--><Number k='2'>1</Number></r>";
    let change = |r: &mut Content<Vec<Choice>>| r.value[2] = Choice::Number(5);
    assert_eq!(updated(xml, change), xml.replace(">1<", ">5<"));
}

#[test]
fn none_is_absent_in_an_update() {
    assert_eq!(
        updated("<r><f>a</f><x/></r>", |r: &mut Child<Option<String>>| r.f = None),
        "<r><x/></r>"
    );
    assert_eq!(
        updated("<r a='' b=''/>", |r: &mut Attribute<Option<String>>| r.a = None),
        "<r b=''/>"
    );
    assert_eq!(
        updated("<r><f/></r>", |r: &mut Child<Option<u8>>| r.f = Some(1)),
        "<r><f>1</f></r>"
    );
}

#[test]
fn a_serde_type_is_a_field_of_a_derived_one() {
    #[derive(Debug, PartialEq, FromXml, ToXml)]
    #[xml("r")]
    struct Holder {
        #[xml(attr, with = arborxml::serde)]
        kind: Choice,
        #[xml("list>item", element_with = arborxml::serde)]
        items: Vec<Child<Option<u8>>>,
        #[xml(element_with = arborxml::serde)]
        choice: Option<Choice>,
        wrapped: Serde<Attribute<u8>>,
    }
    let xml = r#"<r kind="Unit"><list><item><f>1</f></item><item/></list><choice>Unit</choice><wrapped a="2"/></r>"#;
    let holder = Holder {
        kind: Choice::Unit,
        items: vec![Child { f: Some(1) }, Child { f: None }],
        choice: Some(Choice::Unit),
        wrapped: Serde(Attribute { a: 2 }),
    };
    assert_eq!(arborxml::to_string(&holder).unwrap(), xml);
    assert_eq!(arborxml::from_str::<Holder>(xml).unwrap(), holder);
    let error = arborxml::from_str::<Holder>(&xml.replace(">1<", ">x<")).unwrap_err();
    assert_eq!(error.path(), Some("/r/list/item[1]/f"));
    let error = arborxml::from_str::<Holder>(&xml.replace("\"Unit", "\"x")).unwrap_err();
    assert_eq!(error.path(), Some("/r/@kind"));
}

#[test]
fn serde_values_go_through_streams() {
    let values = [Choice::Unit, Choice::Number(1), Choice::Fields { f: 2 }].map(Serde);
    let mut writer = Writer::new(Vec::new());
    writer.start("log").unwrap();
    values.iter().for_each(|value| writer.value(value).unwrap());
    writer.end().unwrap();
    let bytes = writer.finish().unwrap();
    let mut reader = Reader::new(&bytes[..]);
    let found: Result<Vec<Serde<Choice>>, _> = reader.values("log>*").unwrap().collect();
    assert_eq!(found.unwrap(), values);
}

#[test]
#[ignore = "needs outside data"]
fn real_poms_read_as_in_quick_xml_and_take_a_small_update() {
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Artifact {
        artifact_id: String,
        version: Option<String>,
        dependencies: Option<Dependencies>,
    }
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    struct Dependencies {
        #[serde(default)]
        dependency: Vec<Artifact>,
    }
    let mut checked = 0;
    for path in arborxml_tests::real_files() {
        let doc = Document::open(&path).unwrap();
        if doc.root_element().child("modelVersion").is_none() {
            continue;
        }
        let text = doc.to_string();
        let pom: Artifact = from_node(doc.root()).unwrap();
        assert_eq!(pom, quick_xml::de::from_str(&text).unwrap(), "{path:?}");
        assert_eq!(crate::read::<Flat<Artifact>>(&text).inner, pom, "{path:?}");
        let changed = updated(&text, |pom: &mut Artifact| {
            let last = pom.dependencies.as_mut().and_then(|list| list.dependency.last_mut());
            last.into_iter().for_each(|dependency| dependency.artifact_id += "-renamed");
            pom.artifact_id += "-renamed";
        });
        assert!(changed != text && changed.replace("-renamed", "") == text, "{path:?}");
        checked += 1;
    }
    assert!(checked > 0);
}
