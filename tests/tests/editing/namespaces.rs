//! Names keep their meaning through edits.

use arborxml::{Document, Edit, NameRef, Place};

use crate::{at, edited, id, refused};

#[test]
fn a_moved_element_declares_what_it_needs() {
    let moved = |input| edited(input, Edit::move_to(at("//*:m"), at("//to")));
    assert_eq!(
        moved("<r><f xmlns:x='urn:x' xmlns:t='urn:t' xmlns:u='urn:u'><x:m k='t:v'/></f><to/></r>"),
        "<r><f xmlns:x='urn:x' xmlns:t='urn:t' xmlns:u='urn:u'></f><to><x:m k='t:v' xmlns:x='urn:x' xmlns:t='urn:t'/></to></r>",
    );
    assert_eq!(
        moved("<r><m/><to xmlns='urn:d'/></r>"),
        "<r><to xmlns='urn:d'><m xmlns=''/></to></r>"
    );
}

#[test]
fn a_copy_is_free_of_its_source_and_declares_only_what_is_missing() {
    let source = "<!DOCTYPE o [<!ENTITY e 'v'>]><o xmlns:x='urn:x' xmlns:y='urn:y'><x:a y:k='&e;'><b/></x:a></o>";
    let source = Document::parse(source).unwrap();
    let mut doc = Document::parse("<r xmlns='urn:d' xmlns:x='urn:x'/>").unwrap();
    doc.insert_copy(Place::Last(id(&doc, "/r")), source.select("//x:a").unwrap()[0]).unwrap();
    assert_eq!(doc.root_element().inner_xml(), "<x:a xmlns:y='urn:y' xmlns='' y:k='v'><b/></x:a>");
}

#[test]
fn an_exact_name_uses_a_prefix_in_scope_or_declares_one() {
    let mut doc = Document::parse("<r xmlns='urn:d' xmlns:p='urn:p'><a><b/></a></r>").unwrap();
    let (a, name) = (id(&doc, "//a"), |uri| NameRef::new("n").with_namespace(uri));
    doc.set_attribute(a, name("urn:p"), "1").unwrap();
    doc.set_attribute(a, name("urn:q").with_prefix("p"), "2").unwrap();
    doc.rename(a, name("")).unwrap();
    let expected = "<n p:n='1' xmlns:ns1='urn:q' ns1:n='2' xmlns=''><b xmlns='urn:d'/></n>";
    assert_eq!(doc.root_element().inner_xml(), expected);
}

#[test]
fn a_changed_declaration_changes_the_names_that_use_it() {
    let mut doc =
        Document::parse("<r xmlns:p='urn:1'><p:a p:k=''/><p:b xmlns:p='urn:own'/></r>").unwrap();
    doc.set_attribute(id(&doc, "/r"), "xmlns:p", "urn:2").unwrap();
    let found: Vec<_> =
        doc.select("/r/* | //@*").unwrap().iter().map(|node| node.namespace()).collect();
    assert_eq!(found, ["urn:2", "urn:2", "urn:own"].map(Some));

    let input = "<r xmlns:p='urn:1' xmlns:q='urn:2'><a p:k='' q:k=''/></r>";
    assert!(
        refused(input, Edit::set(at("/r/namespace::p"), "urn:2")).message().contains("duplicate")
    );
}
