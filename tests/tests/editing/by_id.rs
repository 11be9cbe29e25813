//! Ids, refusals, and what readers see after an edit.

use arborxml::{Document, ErrorKind, ParseOptions, Place};

use crate::id;

#[test]
fn a_stale_id_never_means_another_node() {
    let mut doc = Document::parse("<r k='1'>t<a><b/></a></r>").unwrap();
    let (r, stale) =
        (id(&doc, "/r"), ["//a", "//b", "//@k", "//text()"].map(|path| id(&doc, path)));
    [stale[0], stale[2], stale[3]].into_iter().for_each(|node| doc.remove(node).unwrap());
    doc.insert_xml(Place::Last(r), "u<a><b/></a>").unwrap();
    doc.set_attribute(r, "k", "2").unwrap();
    for node in stale {
        assert!(doc.get(node).is_none());
        assert_eq!(doc.set_text(node, "x").unwrap_err().kind(), ErrorKind::Edit);
    }
    assert!(Document::parse("<r/>").unwrap().get(r).is_none());
}

#[test]
fn ids_outlast_edits_to_their_nodes_and_neighbours() {
    let mut doc = Document::parse("<r><a x='1' y='2'>t</a><b z='3'/></r>").unwrap();
    let [a, x, y, t, b] = ["//a", "//@x", "//@y", "//text()", "//b"].map(|path| id(&doc, path));
    doc.remove(x).unwrap();
    doc.set_attribute(a, "new", "4").unwrap();
    doc.rename(y, "w").unwrap();
    doc.set_text(t, "u").unwrap();
    doc.move_to(a, Place::Last(b)).unwrap();
    assert_eq!([y, t].map(|node| doc.get(node).unwrap().path()), ["/r/b/a/@w", "/r/b/a/text()"]);
}

#[test]
fn an_edit_that_would_break_the_document_changes_nothing() {
    let input = "<r xmlns:p='u' k='1' n='2'><p:a><b/></p:a><!--c--></r>";
    let mut doc = Document::parse_with(input, &ParseOptions::new().max_depth(3)).unwrap();
    let [r, a, b, k, comment] =
        ["/r", "//p:a", "//b", "//@k", "//comment()"].map(|path| id(&doc, path));
    for (outcome, cause) in [
        (doc.rename(b, "1b"), "not a valid XML name"),
        (doc.rename(b, "q:b"), "`q` is not declared"),
        (doc.rename(k, "n"), "duplicate attribute"),
        (doc.set_text(b, "\0"), "U+0000"),
        (doc.set_text(a, "x"), "child elements"),
        (doc.set_text(comment, "--"), "`--`"),
        (doc.move_to(a, Place::Last(b)), "into itself"),
        (doc.move_to(b, Place::After(r)), "one root"),
        (doc.insert_element(Place::Before(r), "s").map(drop), "one root"),
        (doc.insert_text(Place::After(r), "t"), "outside the root"),
        (doc.insert_xml(Place::Last(r), "<x>").map(drop), "not well-formed"),
        (doc.insert_element(Place::Last(b), "deep").map(drop), "depth limit"),
        (doc.insert_element(Place::After(k), "x").map(drop), "beside an attribute"),
        (doc.remove(r), "the root element"),
        (doc.replace(r, "<a/><b/>").map(drop), "one root"),
        (doc.remove_attribute(r, "xmlns:p").map(drop), "`p` is not declared"),
    ] {
        assert!(outcome.as_ref().unwrap_err().message().contains(cause), "{outcome:?}: {cause}");
    }
    assert_eq!((doc.to_string(), doc.is_modified()), (input.into(), false));
}

#[test]
fn queries_and_inner_markup_see_the_edits() {
    let mut doc = Document::parse("<r><a>1</a><b>2</b></r>").unwrap();
    doc.move_to(id(&doc, "//b"), Place::First(id(&doc, "/r"))).unwrap();
    doc.insert_xml(Place::After(id(&doc, "//b")), "<c>3</c>").unwrap();
    let texts: Vec<_> =
        doc.select("//a | //b | //c").unwrap().iter().map(|node| node.text()).collect();
    assert_eq!(texts, ["2", "3", "1"]);
    assert_eq!(doc.root_element().inner_xml(), "<b>2</b><c>3</c><a>1</a>");
}

#[test]
fn an_entity_is_spelled_out_only_where_an_edit_touches_it() {
    let doctype = "<!DOCTYPE r [<!ENTITY e '<b>x</b>'>]>";
    let mut doc = Document::parse(format!("{doctype}<r>&e;<i/>&e;</r>")).unwrap();
    doc.set_text(id(&doc, "//b[2]"), "y").unwrap();
    assert_eq!(doc.to_string(), format!("{doctype}<r>&e;<i/><b>y</b></r>"));
}

#[test]
fn a_default_of_the_dtd_is_written_when_it_changes_and_returns_when_removed() {
    let input = "<!DOCTYPE r [<!ATTLIST r k CDATA 'v'>]><r/>";
    let mut doc = Document::parse(input).unwrap();
    doc.set_text(id(&doc, "//@k"), "w").unwrap();
    assert!(doc.to_string().ends_with(r#"<r k="w"/>"#));
    doc.remove(id(&doc, "//@k")).unwrap();
    assert_eq!(
        (&*doc.to_string(), doc.root_element().attribute("k").as_deref()),
        (input, Some("v"))
    );
}

#[test]
fn many_edits_among_the_same_siblings_finish() {
    let mut doc = Document::parse("<r>\n <i/>\n</r>").unwrap();
    let root = id(&doc, "/r");
    let added: Vec<_> =
        (0..20_000).map(|_| doc.insert_element(Place::Last(root), "i").unwrap()).collect();
    assert_eq!(doc.to_string().lines().count(), 20_003);
    added.into_iter().for_each(|node| doc.remove(node).unwrap());
    assert_eq!(doc.to_string(), "<r>\n <i/>\n</r>");
}
