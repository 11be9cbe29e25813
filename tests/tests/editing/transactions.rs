//! Several edits as one.

use std::panic::{AssertUnwindSafe, catch_unwind};

use arborxml::{Document, Error, NodeId, Place, Result};

use crate::id;

const INPUT: &str = "<r k='1'>\n <a>t</a>\n <b/>\n</r>";

fn failure() -> Result<()> {
    Err(Error::custom("stop"))
}

fn change_everything(doc: &mut Document) -> Result<()> {
    doc.set_text(id(doc, "//@k"), "2")?;
    doc.rename(id(doc, "//a"), "c")?;
    doc.move_to(id(doc, "//c"), Place::Last(id(doc, "//b")))?;
    doc.replace(id(doc, "/r"), "<other/>").map(drop)
}

#[test]
fn an_inner_failure_undoes_only_its_own_edits() {
    let mut doc = Document::parse(INPUT).unwrap();
    let outcome = doc.transaction(|doc| {
        doc.set_text(id(doc, "//a"), "before")?;
        assert!(doc.transaction(|doc| change_everything(doc).and(failure())).is_err());
        doc.set_text(id(doc, "//b"), "after")
    });
    outcome.unwrap();
    assert_eq!(doc.to_string(), "<r k='1'>\n <a>before</a>\n <b>after</b>\n</r>");
}

#[test]
fn an_outer_failure_undoes_an_inner_success_and_brings_the_old_ids_back() {
    let mut doc = Document::parse(INPUT).unwrap();
    let paths = ["/r", "/r/@k", "/r/a", "/r/a/text()"];
    let ids = paths.map(|path| id(&doc, path));
    let outcome = doc.transaction(|doc| {
        doc.set_text(ids[1], "0")?;
        doc.transaction(change_everything)?;
        assert_eq!(doc.to_string(), "<other/>");
        failure()
    });
    assert!(outcome.is_err());
    assert_eq!((&*doc.to_string(), doc.is_modified()), (INPUT, false));
    assert_eq!(ids.map(|id| doc.get(id).unwrap().path()), paths);
}

#[test]
fn the_ids_of_undone_nodes_stay_stale_when_others_take_their_places() {
    fn add(doc: &mut Document) -> Result<[NodeId; 3]> {
        let b = id(doc, "//b");
        doc.set_attribute(b, "n", "1")?;
        doc.insert_xml(Place::Last(b), "u<c/>")?;
        Ok(["//@n", "//b/text()", "//c"].map(|path| id(doc, path)))
    }
    let (mut doc, mut undone) = (Document::parse(INPUT).unwrap(), Vec::new());
    let outcome = doc.transaction(|doc| {
        undone.extend(doc.transaction(add)?);
        failure()
    });
    assert!(outcome.is_err() && undone.iter().all(|&id| doc.get(id).is_none()));
    add(&mut doc).unwrap();
    assert!(undone.iter().all(|&id| doc.get(id).is_none()));
}

#[test]
fn a_panic_undoes_the_transactions_that_it_leaves() {
    let mut doc = Document::parse(INPUT).unwrap();
    let outcome = doc.transaction(|doc| {
        doc.set_text(id(doc, "//a"), "outer")?;
        let panics = |doc: &mut Document| -> Result<()> {
            change_everything(doc)?;
            panic!("in the caller's code")
        };
        assert!(catch_unwind(AssertUnwindSafe(|| doc.transaction(panics))).is_err());
        assert_eq!(doc.to_string(), INPUT.replace(">t<", ">outer<"));
        failure()
    });
    assert!(outcome.is_err());
    assert_eq!(doc.to_string(), INPUT);
}
