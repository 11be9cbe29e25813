//! How elements get their names, and how names and namespaces match.

use arborxml::{Attribute, Name};

use crate::{both_ways, mapped, read_error, reads, write_error, writes};

#[test]
fn a_name_comes_from_the_type_the_value_the_field_or_the_type_name() {
    mapped! {
        #[xml("fixed")] struct Fixed { #[xml(name)] name: String }
        struct Free { #[xml(name)] name: String }
        struct Holder { first: Fixed, #[xml("tagged")] second: Free, third: Free }
    }
    let free = |name: &str| Free { name: name.into() };
    writes(Fixed { name: "ignored".into() }, "<fixed/>");
    both_ways("<own/>", free("own"));
    writes(free(""), "<Free/>");
    let first = Fixed { name: "fixed".into() };
    let holder = Holder { first, second: free("tagged"), third: free("third") };
    both_ways("<Holder><fixed/><tagged/><third/></Holder>", holder.clone());
    writes(
        Holder { second: free(""), third: free("own"), ..holder },
        "<Holder><fixed/><tagged/><own/></Holder>",
    );
    assert!(write_error(free("a b")).contains("not a valid XML name"));
}

#[test]
fn a_boxed_child_brings_its_own_name() {
    mapped! {
        #[xml("own")] struct Child { next: Option<Box<Child>> }
        struct Holder { #[xml("a>held")] held: Box<Free>, child: Box<Child> }
        struct Free {}
    }
    let child = Box::new(Child { next: Some(Box::new(Child { next: None })) });
    both_ways(
        "<Holder><a><held/></a><own><own/></own></Holder>",
        Holder { held: Box::new(Free {}), child },
    );
}

#[test]
fn the_root_name_and_namespace_are_checked() {
    mapped! {
        #[xml("urn:a r")] struct R {}
        struct AsInGo { #[xml("urn:a r", name)] name: Name }
    }
    both_ways(r#"<r xmlns="urn:a"/>"#, R {});
    reads("<p:r xmlns:p='urn:a'/>", AsInGo { name: Name::new("r").with_namespace("urn:a") });
    assert_eq!(
        read_error::<R>("<r/>"),
        "line 1, column 1, at /r: expected <r> in namespace urn:a, found <r> in no namespace"
    );
    assert!(read_error::<AsInGo>("<x xmlns='urn:a'/>").contains("found <x>"));
}

#[test]
fn rename_all_and_ignore_case() {
    mapped! {
        #[xml(rename_all = "camelCase")] struct Camel { group_id: u8, r#type: u8, #[xml(">i")] my_list: u8 }
        #[xml(rename_all = "kebab-case")] enum Kebab { HTTPProxy, NoProxy }
        #[xml("loose", ignore_case)] struct Loose { #[xml(attr)] id: u8, #[xml("a>size")] size: u8 }
    }
    both_ways(
        "<Camel><groupId>1</groupId><type>2</type><myList><i>3</i></myList></Camel>",
        Camel { group_id: 1, r#type: 2, my_list: 3 },
    );
    both_ways("<Kebab>http-proxy</Kebab>", Kebab::HTTPProxy);
    both_ways("<Kebab>no-proxy</Kebab>", Kebab::NoProxy);
    reads("<LOOSE Id='1'><A><SIZE>2</SIZE></A></LOOSE>", Loose { id: 1, size: 2 });
}

#[test]
fn a_plain_attribute_beside_a_prefixed_one() {
    mapped! {
        #[xml("s")]
        struct Sheet { #[xml(attr)] id: u8, #[xml("id,attr", ns = "urn:r", prefix = "r")] relation: String }
        struct Plain { #[xml(attr)] id: String }
    }
    let sheet = Sheet { id: 1, relation: "x".into() };
    both_ways(r#"<s id="1" xmlns:r="urn:r" r:id="x"/>"#, sheet.clone());
    reads("<s xmlns:q='urn:r' q:id='x' id='1'/>", sheet);
    reads("<s xmlns:r='urn:r' id='1' r:id='x'/>", Plain { id: "1".into() });
    reads("<s xmlns:r='urn:r' r:id='x'/>", Plain { id: "x".into() });
}

#[test]
fn a_plain_element_prefers_its_parents_namespace() {
    mapped! {
        struct Plain { link: String }
        struct Both { link: String, #[xml("urn:a link")] atom: Link }
        struct Link { #[xml(attr)] href: String }
        struct Rest { link: String, #[xml(any)] rest: Vec<Name> }
    }
    let xml = r#"<c xmlns:a="urn:a"><link>u</link><a:link href="h"/></c>"#;
    reads(xml, Plain { link: "u".into() });
    reads(xml, Both { link: "u".into(), atom: Link { href: "h".into() } });
    reads(xml, Rest { link: "u".into(), rest: vec![Name::new("link").with_namespace("urn:a")] });
    reads("<c xmlns='urn:c'><link>u</link><link xmlns=''>v</link></c>", Plain { link: "u".into() });
}

#[test]
fn a_soap_envelope_declares_each_prefix_once() {
    mapped! {
        #[xml("Envelope", ns = "urn:soap", prefix = "s")]
        struct Envelope<T> { #[xml("Body>*")] body: Vec<T> }
        #[xml("Price", ns = "urn:shop", prefix = "m")]
        struct Price { item: String }
    }
    both_ways(
        "<s:Envelope xmlns:s=\"urn:soap\" xmlns:m=\"urn:shop\"><s:Body><m:Price><m:item>a</m:item>\
         </m:Price><m:Price><m:item>b</m:item></m:Price></s:Body></s:Envelope>",
        Envelope { body: vec![Price { item: "a".into() }, Price { item: "b".into() }] },
    );
}

#[test]
fn a_child_in_no_namespace_says_so() {
    mapped! { #[xml("r", ns = "urn:r")] struct R { a: u8, #[xml(ns = "")] b: u8 } }
    both_ways(r#"<r xmlns="urn:r"><a>1</a><b xmlns="">2</b></r>"#, R { a: 1, b: 2 });
    assert!(read_error::<R>("<r xmlns='urn:r'><a>1</a><b>2</b></r>").contains("in no namespace"));
}

#[test]
fn reserved_prefixes_need_no_declaration() {
    mapped! {
        struct R { #[xml("xml:lang,attr")] lang: String, #[xml("xsi:schemaLocation,attr")] schema: String }
    }
    both_ways(
        r#"<R xml:lang="no" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="s"/>"#,
        R { lang: "no".into(), schema: "s".into() },
    );
}

#[test]
fn prefixes_spelled_out_as_go_users_do() {
    mapped! {
        #[xml("p:r")]
        struct R { #[xml("xmlns:p,attr")] uri: Option<String>, #[xml("p:a")] a: u8 }
        struct Own { #[xml("xmlns,attr")] uri: String, a: u8, #[xml(any, attr)] rest: Vec<Attribute> }
    }
    both_ways(r#"<p:r xmlns:p="u"><p:a>1</p:a></p:r>"#, R { uri: Some("u".into()), a: 1 });
    assert!(write_error(R { uri: None, a: 1 }).contains("is not declared"));
    both_ways(r#"<Own xmlns="u"><a>1</a></Own>"#, Own { uri: "u".into(), a: 1, rest: vec![] });
}
