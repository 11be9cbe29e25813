//! Content whose names a type does not know: `any`, maps, kept subtrees and the registry.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::sync::LazyLock;

use arborxml::{Attribute, Document, Element, FromXml, Name, Node, Registry, ToXml};

use crate::{both_ways, mapped, read_error, reads, write_error, writes};

mapped! {
    #[xml("r")]
    struct Rest {
        #[xml(attr)] id: Option<u8>,
        known: Option<u8>,
        #[xml(",any,attr")] attributes: Vec<Attribute>,
        #[xml(",any")] elements: Vec<Element>,
    }
}

fn rewritten<T: arborxml::FromXmlOwned + ToXml>(xml: &str) -> Document {
    arborxml::to_document(&arborxml::from_str::<T>(xml).unwrap()).unwrap()
}

#[test]
fn any_takes_what_no_other_field_took() {
    let name = Name::new("k").with_namespace("urn:p").with_prefix("p");
    both_ways(
        r#"<r id="1" xmlns:p="urn:p" p:k="v"><known>2</known><x a="1">t<y/><!--c--></x></r>"#,
        Rest {
            id: Some(1),
            known: Some(2),
            attributes: vec![Attribute::new(name, "v")],
            elements: vec![Element::parse("<x a='1'>t<y></y><!--c--></x>").unwrap()],
        },
    );
}

#[test]
fn a_kept_subtree_survives_indentation() {
    let value: Rest = arborxml::from_str("<r><x><y><z/></y></x></r>").unwrap();
    let indented = arborxml::to_string_indent(&value, "", " ").unwrap();
    assert_eq!(indented, "<r>\n <x>\n  <y>\n   <z/>\n  </y>\n </x>\n</r>");
}

#[test]
fn prefixes_in_kept_values_stay_declared() {
    mapped! { struct Renamed { #[xml("x")] held: Element } }
    let xml = "<r xmlns:t='urn:t' xmlns:u='urn:u' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' \
               i:type='u:Root'><x i:type='t:T'><y>u:name</y></x></r>";
    for doc in [rewritten::<Rest>(xml), rewritten::<Renamed>(xml)] {
        let kept = doc.select("//y").unwrap()[0];
        assert_eq!(kept.parent().unwrap().lookup_namespace("t"), Some("urn:t"));
        assert_eq!(kept.lookup_namespace("u"), Some("urn:u"));
    }
    assert_eq!(rewritten::<Rest>(xml).root_element().lookup_namespace("u"), Some("urn:u"));
    let kept: Element = arborxml::from_str::<Renamed>(xml).unwrap().held;
    let map = arborxml::to_document(&BTreeMap::from([("other".to_owned(), kept)])).unwrap();
    assert_eq!(map.select("//other").unwrap()[0].lookup_namespace("t"), Some("urn:t"));
}

#[test]
fn a_kept_subtree_keeps_its_namespace_and_entities() {
    mapped! { #[xml("urn:r r")] struct R { #[xml(any)] rest: Vec<Element> } }
    let xml = "<!DOCTYPE r [<!ENTITY e 'v'>]><p:r xmlns:p='urn:r'><x>&e;</x><p:y/></p:r>";
    let expected = r#"<r xmlns="urn:r"><x xmlns="">v</x><p:y xmlns:p="urn:r"/></r>"#;
    assert_eq!(rewritten::<R>(xml).to_string(), expected);
}

#[test]
fn a_kept_subtree_can_be_mapped_later() {
    mapped! { struct Late { n: u8 } }
    let rest: Rest = arborxml::from_str("<r><x><n>4</n></x></r>").unwrap();
    assert_eq!(rest.elements[0].read::<Late>().unwrap(), Late { n: 4 });
}

#[test]
fn maps_of_children_have_a_stable_order() {
    mapped! { struct Pom { props: HashMap<String, String> } }
    let props = HashMap::from([("jdk".into(), "17".into()), ("enc".into(), "utf8".into())]);
    reads("<p><props><jdk>17</jdk><enc>utf8</enc></props></p>", Pom { props: props.clone() });
    both_ways("<Pom><props><enc>utf8</enc><jdk>17</jdk></props></Pom>", Pom { props });
    for key in ["2 x", "", "a><b"] {
        let error = write_error(Pom { props: [(key.into(), String::new())].into() });
        assert!(error.contains("XML name"), "{error}");
    }
}

#[test]
fn maps_of_the_remaining_children_and_attributes() {
    mapped! {
        struct R {
            #[xml(attr)] id: u8,
            #[xml(any, attr)] sizes: BTreeMap<String, u8>,
            known: u8,
            #[xml(any)] rest: BTreeMap<Name, Vec<u16>>,
        }
    }
    let rest = [(Name::new("a"), vec![4, 5]), (Name::new("a").with_namespace("u"), vec![6])].into();
    both_ways(
        r#"<R id="1" w="2"><known>3</known><a>4</a><a>5</a><a xmlns="u">6</a></R>"#,
        R { id: 1, sizes: [("w".into(), 2)].into(), known: 3, rest },
    );
}

trait Plugin: ToXml + Debug {}

static PLUGINS: LazyLock<Registry<dyn Plugin>> = LazyLock::new(|| {
    let mut registry = Registry::<dyn Plugin>::new();
    registry.register("cache", |cache: Cache| Box::new(cache));
    registry.register("urn:log log", |log: Log| Box::new(log));
    registry
});

impl FromXml<'_> for Box<dyn Plugin> {
    fn from_xml(node: Node<'_>) -> arborxml::Result<Self> {
        PLUGINS.read(node)
    }
}

mapped! {
    #[xml("cache")] struct Cache { #[xml(attr)] size: u8 }
    #[xml("urn:log log")] struct Log(String);
}
impl Plugin for Cache {}
impl Plugin for Log {}

#[test]
fn a_registry_fills_a_list_of_trait_objects() {
    #[derive(Debug, FromXml, ToXml)]
    struct App {
        #[xml("plugins>*")]
        plugins: Vec<Box<dyn Plugin>>,
    }
    let xml = r#"<App><plugins><log xmlns="urn:log">a</log><cache size="1"/></plugins></App>"#;
    let app: App = arborxml::from_str(xml).unwrap();
    assert_eq!(format!("{:?}", app.plugins), r#"[Log("a"), Cache { size: 1 }]"#);
    writes(app, xml);
    let error = read_error::<App>("<a><plugins><log/></plugins></a>");
    assert!(error.ends_with("no type is registered for <log>; registered: cache, urn:log log"));
}

#[test]
fn a_kept_type_without_a_prefix_keeps_the_default_namespace() {
    let xml = "<r xmlns='urn:d' xmlns:p='urn:p' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>\
               <p:x i:type='T'/></r>";
    let doc = rewritten::<Rest>(xml);
    assert_eq!(doc.select("/r/*").unwrap()[0].lookup_namespace(""), Some("urn:d"));
}

#[test]
fn prefixes_are_found_among_many_declarations() {
    let each = |spell: fn(usize) -> String| (0..200).map(spell).collect::<String>();
    let attributes = each(|n| format!(" xmlns:p{n}='urn:{n}' a{n}='p{}:v'", n / 2));
    let xml = format!("<r{attributes}>{}</r>", each(|n| format!("<x>p{n}:v none:v</x>")));
    let doc = rewritten::<Rest>(&xml);
    assert_eq!(doc.root_element().lookup_namespace("p99"), Some("urn:99"));
    assert_eq!(doc.root_element().lookup_namespace("p100"), None);
    for (n, kept) in doc.root_element().child_elements().enumerate() {
        assert_eq!(kept.lookup_namespace(&format!("p{n}")), Some(&*format!("urn:{n}")));
    }
}
