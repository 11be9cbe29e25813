//! Values that name prefixes: they must mean the same wherever they are written.

use arborxml::{Attribute, Document, Element, Name, QName, RawXml, Reader};

use crate::{both_ways, mapped, read, refuses, rewritten};

fn qname(uri: &str, prefix: &str, local: &str) -> QName {
    Name::new(local).with_namespace(uri).with_prefix(prefix).into()
}

#[test]
fn a_qname_is_resolved_and_declared() {
    mapped! { struct Fault { faultcode: QName } }
    both_ways(
        r#"<Fault xmlns:a="urn:app"><faultcode>a:Quota</faultcode></Fault>"#,
        Fault { faultcode: qname("urn:app", "a", "Quota") },
    );
    assert_eq!(read::<QName>("<c xmlns='urn:d'> T </c>"), qname("urn:d", "", "T"));
    assert_eq!(read::<QName>("<c>T</c>"), qname("", "", "T"));
    refuses::<QName>("<c>a:T</c>", "`a` is not declared");
    refuses::<QName>("<c>a:b:c</c>", "expected a name");
}

#[test]
fn a_qname_stands_wherever_text_does() {
    mapped! {
        struct Type(QName);
        struct Types(#[xml(list)] Vec<QName>);
        struct R {
            #[xml(attr)] base: Option<Type>,
            #[xml(attr, list)] members: Vec<Type>,
            #[xml("in>ref,attr")] inner: QName,
            more: Types,
            #[xml(chardata)] own: QName,
        }
    }
    let name = |prefix: &str| qname(&format!("urn:{prefix}"), prefix, "T");
    let value = R {
        base: Some(Type(name("a"))),
        members: vec![Type(name("b")), Type(qname("", "", "U"))],
        inner: name("c"),
        more: Types(vec![name("d"), name("a")]),
        own: name("e"),
    };
    let xml = arborxml::to_string(&value).unwrap();
    assert!(xml.contains(r#"members="b:T U""#) && xml.contains("<more>d:T a:T</more>e:T"), "{xml}");
    assert_eq!(read::<R>(&xml), value);
}

#[test]
fn a_qname_never_changes_its_meaning() {
    mapped! {
        #[xml("r", ns = "urn:r", prefix = "p")] struct Prefixed { code: QName }
        #[xml("r", ns = "urn:r")] struct Unprefixed { code: QName }
    }
    let clash = Prefixed { code: qname("urn:other", "p", "T") };
    assert_eq!(read::<Prefixed>(&arborxml::to_string(&clash).unwrap()), clash);
    let in_default = Unprefixed { code: qname("urn:r", "", "T") };
    both_ways(r#"<r xmlns="urn:r"><code>T</code></r>"#, in_default);
    let error = arborxml::to_string(&Unprefixed { code: qname("", "", "T") }).unwrap_err();
    assert!(error.to_string().contains("is in no namespace"), "{error}");
}

#[test]
fn listed_prefixes_stay_declared_in_kept_attributes() {
    mapped! { struct Settings { #[xml(any, attr)] rest: Vec<Attribute> } }
    let xml = "<s xmlns:mc='urn:mc' xmlns:w14='u' xmlns:w15='v' xmlns:x='x' xmlns:y='y' xmlns:z='z' \
               mc:Ignorable='w14 w15' mc:ProcessContent='x:a y:*'/>";
    let doc = Document::parse(rewritten::<Settings>(xml)).unwrap();
    let bound =
        ["w14", "w15", "x", "y", "z"].map(|prefix| doc.root_element().lookup_namespace(prefix));
    assert_eq!(bound, [Some("u"), Some("v"), Some("x"), Some("y"), None]);
}

mapped! { struct Entry { #[xml(attr)] id: u8, #[xml(innerxml)] body: RawXml } }

#[test]
fn raw_markup_carries_its_declarations() {
    assert_eq!(
        rewritten::<Entry>("<e xmlns:h='urn:h' xmlns:x='urn:x' id='1'>a <h:b k='&#49;' /></e>"),
        r#"<Entry id="1" xmlns:h="urn:h">a <h:b k='&#49;' /></Entry>"#
    );
    assert_eq!(rewritten::<Entry>("<e id='1'/>"), r#"<Entry id="1"/>"#);
    assert_eq!(
        rewritten::<Entry>("<!DOCTYPE e [<!ENTITY v 'w'>]><e id='1'>&v;<b>&v;</b></e>"),
        r#"<Entry id="1">w<b>w</b></Entry>"#
    );
}

#[test]
fn raw_markup_keeps_its_namespaces_where_others_are_in_force() {
    mapped! {
        #[xml("r", ns = "urn:r", prefix = "h")] struct Prefixed { #[xml(innerxml)] body: RawXml }
        #[xml("r", ns = "urn:r")] struct Unprefixed { body: RawXml }
    }
    let namespaces = |doc: Document| -> Vec<_> {
        let found = doc.select("//*[local-name() = 'b']").unwrap();
        found.iter().map(|node| node.namespace().map(String::from)).collect()
    };
    let body: RawXml = read("<e xmlns:h='urn:h'><h:b/>text<b/></e>");
    let expected = [Some("urn:h".to_owned()), None];
    assert_eq!(
        namespaces(arborxml::to_document(&Prefixed { body: body.clone() }).unwrap()),
        expected
    );
    assert_eq!(namespaces(arborxml::to_document(&Unprefixed { body }).unwrap()), expected);
    let body: RawXml = read("<e xmlns='urn:d'><b/></e>");
    assert_eq!(namespaces(arborxml::to_document(&body).unwrap()), [Some("urn:d".to_owned())]);
}

#[test]
fn listed_prefixes_stay_declared_in_kept_elements() {
    mapped! { struct Settings { #[xml(any)] rest: Vec<Element> } }
    let crowd: String = (0..99).map(|n| format!(" xmlns:p{n}='urn:{n}'")).collect();
    let xml =
        format!("<s xmlns:mc='urn:mc' xmlns:w14='u'{crowd}><mc:Choice Requires = 'w14'/></s>");
    let kept = r#"<mc:Choice xmlns:mc="urn:mc" xmlns:w14="u" Requires="w14"/>"#;
    assert_eq!(rewritten::<Settings>(&xml), format!("<Settings>{kept}</Settings>"));
    let streamed: Element =
        Reader::new(xml.as_bytes()).values("/s/*").unwrap().next().unwrap().unwrap();
    assert_eq!(streamed.node().lookup_namespace("w14"), Some("u"));
    let raw: RawXml = read(&xml);
    assert_eq!(
        arborxml::to_document(&raw).unwrap().root_element().lookup_namespace("w14"),
        Some("u")
    );
}

#[test]
fn changed_raw_markup_is_written_back() {
    let mut doc =
        Document::parse("<e xmlns='urn:d' xmlns:h='urn:h' id='1'><h:a /><b/></e>").unwrap();
    let mut entry: Entry = arborxml::from_node(doc.root()).unwrap();
    entry.body.markup_mut().push_str("<h:c/>");
    let id = doc.root_element().id();
    arborxml::update(&mut doc, id, &entry).unwrap();
    assert_eq!(doc.to_string(), "<e xmlns='urn:d' xmlns:h='urn:h' id='1'><h:a /><b/><h:c/></e>");
}

#[test]
fn a_changed_qname_is_written_back_with_its_namespace() {
    mapped! { struct Fault { #[xml(attr)] kind: QName, code: QName } }
    let xml = "<f xmlns='urn:d' xmlns:a='urn:a' kind='a:K'><code> a:C </code></f>";
    for new in [
        qname("urn:a", "b", "N"),
        qname("urn:b", "b", "N"),
        qname("urn:b", "a", "C"),
        qname("urn:d", "", "N"),
    ] {
        for changes_attribute in [true, false] {
            let mut doc = Document::parse(xml).unwrap();
            let mut fault: Fault = read(xml);
            *(if changes_attribute { &mut fault.kind } else { &mut fault.code }) = new.clone();
            let id = doc.root_element().id();
            arborxml::update(&mut doc, id, &fault)
                .unwrap_or_else(|error| panic!("{new:?}: {error}"));
            assert_eq!(read::<Fault>(&doc.to_string()), fault);
        }
    }
}

#[test]
fn write_back_never_lets_a_qname_mean_something_else() {
    mapped! { struct R { #[xml(list)] codes: Vec<QName> } }
    let updated = |xml: &str, codes: Vec<QName>| {
        let mut doc = Document::parse(xml).unwrap();
        let id = doc.root_element().id();
        arborxml::update(&mut doc, id, &R { codes }).map(|()| read::<R>(&doc.to_string()).codes)
    };
    let two = vec![qname("urn:a", "a", "T"), qname("urn:b", "b", "T")];
    assert_eq!(updated("<r><codes/></r>", two.clone()).unwrap(), two);
    assert_eq!(updated("<r/>", two.clone()).unwrap(), two);
    for (xml, code) in [
        ("<r><codes xmlns:a='urn:old'>a:T</codes></r>", qname("urn:new", "a", "T")),
        ("<r xmlns='urn:d'><codes>T</codes></r>", qname("", "", "U")),
    ] {
        let error = updated(xml, vec![code]).unwrap_err();
        assert!(error.message().starts_with("cannot update `R.codes`"), "{error}");
    }
}

#[test]
fn a_word_that_happens_to_be_a_prefix_declares_nothing() {
    let xml = "<a xmlns:w='u'><b kind='w'/><c exclude-result-prefixes='#default w'/></a>";
    let doc = Document::parse(xml).unwrap();
    let children = Vec::from_iter(doc.root_element().children().map(|child| child.to_xml()));
    assert_eq!(children[0], "<b kind='w'/>");
    assert!(children[1].contains(r#"xmlns:w="u""#), "{}", children[1]);
    mapped! { struct B { #[xml(any, attr)] rest: Vec<Attribute> } }
    assert_eq!(rewritten::<B>("<b xmlns:w='u' kind='w'/>"), r#"<B kind="w"/>"#);
}

#[test]
fn a_map_that_would_lose_an_ignorable_prefix_is_refused() {
    mapped! {
        struct Settings {
            #[xml(any, attr)] rest: std::collections::BTreeMap<Name, String>,
            #[xml(ns = "u", prefix = "w14")] id: Option<u8>,
        }
    }
    let mc = "xmlns:mc='http://schemas.openxmlformats.org/markup-compatibility/2006'";
    let xml = format!("<s {mc} xmlns:w14='u' mc:Ignorable='w14'/>");
    let mut settings: Settings = read(&xml);
    let error = arborxml::to_string(&settings).unwrap_err().to_string();
    assert!(error.contains("lists `w14`, which is not declared"), "{error}");

    let mut doc = Document::parse(xml.clone()).unwrap();
    let root = doc.root_element().id();
    arborxml::update(&mut doc, root, &settings).unwrap();
    assert_eq!(doc.to_string(), xml);

    settings.id = Some(1);
    let doc = arborxml::to_document(&settings).unwrap();
    assert_eq!(doc.root_element().lookup_namespace("w14"), Some("u"));
}

#[test]
fn raw_markup_from_elsewhere_keeps_its_namespace_when_written_back() {
    for local in ["a", "b"] {
        let mut doc = Document::parse("<e xmlns:h='urn:old' id='1'><h:a/></e>").unwrap();
        let entry = Entry { id: 1, body: read(&format!("<z xmlns:h='urn:new'><h:{local}/></z>")) };
        let root = doc.root_element().id();
        arborxml::update(&mut doc, root, &entry).unwrap();
        let child = doc.root_element().child_elements().next().unwrap();
        assert_eq!((child.namespace(), child.local_name()), (Some("urn:new"), local));
    }
}
