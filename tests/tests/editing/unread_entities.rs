//! A reference to an entity that is declared in another file never becomes text.

use arborxml::{Document, Edit, Place};

use crate::{at, edited, id, refused};

const DOCTYPE: &str = "<!DOCTYPE r SYSTEM 'r.dtd' [<!ENTITY co 'Acme'><!ENTITY via 'by &ext;'>]>";

fn document(content: &str) -> String {
    format!("{DOCTYPE}<r>{content}</r>")
}

#[test]
fn a_copy_keeps_it() {
    let element = "<a k='&ext;' q='\"&ext;'>&amp;ext; &ext;<b>&via;</b></a>";
    let mut doc = Document::parse(document(element)).unwrap();
    doc.copy_to(id(&doc, "//a"), Place::Last(id(&doc, "/r"))).unwrap();
    assert_eq!(doc.to_string(), document(&element.repeat(2)));
}

#[test]
fn a_copy_to_a_document_that_cannot_hold_it_is_refused() {
    let origin = Document::parse(document("<a>&ext;</a><b>&via;</b>")).unwrap();
    for (target, path, is_kept) in [
        ("<r/>", "//a", false),
        ("<!DOCTYPE r SYSTEM 'r.dtd'><r/>", "//a", true),
        ("<!DOCTYPE r SYSTEM 'r.dtd'><r/>", "//b", false),
    ] {
        let mut doc = Document::parse(target).unwrap();
        match doc.insert_copy(Place::Last(id(&doc, "/r")), origin.select(path).unwrap()[0]) {
            Ok(_) => assert!(is_kept && doc.to_string().contains("<a>&ext;</a>")),
            Err(error) => assert!(!is_kept && error.message().contains("unread entity")),
        }
    }
}

#[test]
fn a_moved_attribute_keeps_it() {
    let moved =
        edited(&document("<a k=\"'&ext;\"/><b n='1'/>"), Edit::move_to(at("//@k"), at("//b")));
    assert_eq!(moved, document("<a/><b n='1' k=\"'&ext;\"/>"));
}

#[test]
fn a_change_on_both_sides_keeps_it_and_declared_entities_too() {
    let input = document("<a k='a &ext; b'>a &ext; &co; b</a>");
    let expected = document("<a k='(a &ext; b)'>(a &ext; &co; b)</a>");
    let both = || at("//a | //@k");
    assert_eq!(edited(&input, Edit::set_expr(both(), at("concat('(', ., ')')"))), expected);
    assert_eq!(edited(&input, Edit::replace(both(), ".+", "($0)").unwrap()), expected);
    let dropped = Edit::set_expr(at("//a"), at("substring-after(., ' ')"));
    assert_eq!(edited(&document("<a>&one; &two;</a>"), dropped), document("<a>&two;</a>"));
}

#[test]
fn a_change_that_cannot_keep_it_is_refused() {
    let input = document("<a k='&ext;'>&ext;</a><b>&ext;<!---->.</b>");
    for edit in [
        Edit::replace(at("//@k"), "x", "y").unwrap(),
        Edit::replace(at("//a"), ".+", "$0$0").unwrap(),
        Edit::set_expr(at("//b"), at("concat(., '!')")),
    ] {
        assert!(refused(&input, edit).message().contains("`&ext;`"));
    }
}
