//! Ids across clones, and paths and lookups between edits.

use arborxml::{Document, Edit, Error, Node, NodeId, Place};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{at, edited, id};

/// Adds a node of each kind, named `name`, and returns their ids.
fn grow(doc: &mut Document, name: &str) -> Vec<NodeId> {
    let a = id(doc, "//a");
    doc.insert_text(Place::First(a), name).unwrap();
    doc.insert_xml(Place::Last(a), &format!("<{name} k='1'>t</{name}>")).unwrap();
    doc.set_attribute(a, name, "1").unwrap();
    doc.set_attribute(a, &format!("xmlns:{name}"), "u").unwrap();
    let added = "//a//node() | //a//@*[name() != 'old'] | //a/@xmlns:*";
    doc.select(added).unwrap().into_iter().map(Node::id).collect()
}

#[test]
fn a_clone_shares_the_ids_of_old_nodes_and_no_others() {
    let mut original = Document::parse("<r>t<a old='1'/></r>").unwrap();
    let (mut first, mut second) = (original.clone(), original.clone());
    let added = [grow(&mut original, "x"), grow(&mut first, "y"), grow(&mut second, "z")];
    for (number, doc) in [&original, &first, &second].into_iter().enumerate() {
        for (maker, ids) in added.iter().enumerate() {
            assert_eq!(ids.len(), 6);
            assert!(ids.iter().all(|&id| doc.get(id).is_some() == (maker == number)));
        }
        for path in ["/r", "/r/text()", "//a", "//@old"] {
            assert_eq!(id(doc, path), id(&original, path));
        }
    }
    let mut later = first.clone();
    later.insert_element(Place::Last(id(&later, "/r")), "n").unwrap();
    assert!(added[1].iter().all(|&id| later.get(id).is_some()));
    assert!(original.remove(added[1][0]).is_err());
}

#[test]
fn paths_and_refusals_between_many_insertions_finish() {
    let mut doc = Document::parse("<r><i/></r>").unwrap();
    let root = id(&doc, "/r");
    for count in 2..20_000 {
        let added = doc.insert_element(Place::Last(root), "i").unwrap();
        assert_eq!(doc.rename(added, "").unwrap_err().path(), Some(&*format!("/r/i[{count}]")));
    }
}

#[test]
fn appending_under_many_declarations_finishes() {
    let declarations = String::from_iter((0..10_000).map(|n| format!(" xmlns:p{n}='u{n}'")));
    let doctype = "<!DOCTYPE r [<!ENTITY e '<p8:y/>'>]>";
    let with = |item: &str| format!("{doctype}<r{declarations}>{}</r>", item.repeat(10_000));
    assert!(
        edited(&with("<i/>"), Edit::append(at("//i"), "<p9:x>&e;</p9:x>"))
            == with("<i><p9:x>&e;</p9:x></i>")
    );
}

#[test]
fn many_declarations_are_looked_up_as_edits_and_undoing_leave_them() {
    let declarations = String::from_iter((0..100).map(|n| format!(" xmlns:p{n}='u'")));
    let mut doc = Document::parse(format!("<r{declarations}><a k='1'/></r>")).unwrap();
    let root = id(&doc, "/r");
    let bound =
        |doc: &Document| ["p1", "q"].map(|it| doc.root_element().lookup_namespace(it).is_some());
    assert_eq!(bound(&doc), [true, false]);
    let outcome = doc.transaction(|doc| {
        doc.remove_attribute(root, "xmlns:p1")?;
        doc.set_attribute(root, "xmlns:q", "v")?;
        assert_eq!(bound(doc), [false, true]);
        Err::<(), _>(Error::custom("undo"))
    });
    assert!(outcome.is_err());
    assert_eq!(bound(&doc), [true, false]);
}

proptest! {
    #![proptest_config(Config {
        cases: 20,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn paths_among_many_siblings_are_those_of_a_fresh_parse(
        steps in prop::collection::vec((0..6_u8, 0..999_usize, 0..999_usize, any::<bool>()), 1..20),
    ) {
        let mut doc = Document::parse(format!("<r>{}<c/></r>", "<a/>t<b/>".repeat(35))).unwrap();
        let paths = |doc: &Document| Vec::from_iter(doc.root_element().children().map(Node::path));
        for (kind, one, other, is_undone) in steps {
            let children = Vec::from_iter(doc.root_element().children().map(Node::id));
            let [one, other] = [one, other].map(|number| children[number % children.len()]);
            let _ = doc.transaction(|doc| {
                match kind {
                    0 => doc.remove(one)?,
                    1 => doc.rename(one, "c")?,
                    2 => doc.move_to(one, Place::After(other))?,
                    3 => doc.insert_text(Place::Before(one), "u")?,
                    4 => drop(doc.replace(one, "<d/>")?),
                    _ => drop(doc.insert_xml(Place::After(one), "<a/>v")?),
                }
                paths(doc);
                if is_undone { Err(Error::custom("undo")) } else { Ok(()) }
            });
            prop_assert_eq!(paths(&doc), paths(&Document::parse(doc.to_string()).unwrap()));
        }
    }
}
