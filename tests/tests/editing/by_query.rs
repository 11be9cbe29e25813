//! `Edit`: operations on the matches of a query.

use arborxml::{Document, Edit};

use crate::{at, edited, refused};

#[test]
fn each_operation_reaches_every_match() {
    let input = "<r><a k='1'>x</a><a k='2'/><z/></r>";
    for (edit, expected) in [
        (Edit::set(at("//a"), "<"), "<a k='1'>&lt;</a><a k='2'>&lt;</a><z/>"),
        (Edit::delete(at("//a | //@k | //text()")), "<z/>"),
        (Edit::rename(at("//a | //@k"), "n"), "<n n='1'>x</n><n n='2'/><z/>"),
        (Edit::append(at("//a"), "!"), "<a k='1'>x!</a><a k='2'>!</a><z/>"),
        (Edit::before(at("//a"), "<b/>"), "<b/><a k='1'>x</a><b/><a k='2'/><z/>"),
        (Edit::after(at("//a | //text()"), "<b/>"), "<a k='1'>x<b/></a><b/><a k='2'/><b/><z/>"),
        (Edit::move_to(at("//a"), at("//z")), "<z><a k='1'>x</a><a k='2'/></z>"),
        (Edit::move_to(at("//a[1]/@k | //text()"), at("//z")), "<a></a><a k='2'/><z k='1'>x</z>"),
    ] {
        assert_eq!(edited(input, edit), format!("<r>{expected}</r>"));
    }
}

#[test]
fn a_failure_at_a_later_match_undoes_the_earlier_ones() {
    let input = "<r>\n <a>1</a>\n <a k='1'><b/></a>\n</r>";
    assert_eq!(refused(input, Edit::set(at("//a | //@k"), "x")).path(), Some("/r/a[2]"));
    refused(input, Edit::move_to(at("//a"), at("//b")));
    refused(input, Edit::set(at("/r/new/deeper"), "\0").create(true));
    assert!(
        refused(input, Edit::move_to(at("//b"), at("//a")))
            .message()
            .contains("one element, not 2")
    );
}

#[test]
fn no_match_is_no_edit() {
    let mut doc = Document::parse("<r/>").unwrap();
    for edit in [Edit::set(at("/r/a"), "1"), Edit::set(at("/other/a"), "1").create(true)] {
        assert_eq!((edit.apply(&mut doc).unwrap(), doc.is_modified()), (0, false));
    }
}

#[test]
fn create_makes_the_missing_steps_once() {
    let input = "<r xmlns='urn:r'>\n  <s k='a'/> <!-- a -->\n  <z/>\n</r>";
    for (path, added) in [
        ("/r/s[@k='b']/v", "<s k='b'>\n    <v>1</v>\n  </s>"),
        ("/r/s[2]/@n", "<s n='1'/>"),
        ("/r/s[id='7']/v", "<s>\n    <id>7</id>\n    <v>1</v>\n  </s>"),
    ] {
        let edit = || Edit::set(at(path), "1").create(true);
        let once = edited(input, edit());
        assert_eq!(once, input.replace("<z/>", &format!("{added}\n  <z/>")));
        assert_eq!(edited(&once, edit()), once);
    }
}

#[test]
fn create_adds_the_last_step_under_every_parent_that_lacks_it() {
    let edit = Edit::set(at("//d/v"), "2").create(true);
    assert_eq!(edited("<r><d><v>1</v></d><d/></r>", edit), "<r><d><v>2</v></d><d><v>2</v></d></r>");
}

#[test]
fn replace_keeps_the_spelling_of_what_it_does_not_match() {
    let replace =
        |input, path, regex, with| edited(input, Edit::replace(at(path), regex, with).unwrap());
    assert_eq!(
        replace("<a>&#xE9; > v1\r\n<![CDATA[v1<]]></a>", "a", r"v(\d)", "<$1x"),
        "<a>&#xE9; > &lt;1x\r\n<![CDATA[<1x<]]></a>"
    );
    assert_eq!(replace("<a k='&#xE9;\n v1'/>", "//@k", "v1", "'"), "<a k='&#xE9;\n &apos;'/>");
    assert_eq!(
        replace("<a>\n <b>x</b>\n <c>x<!--x--></c>\n</a>", "//*", "^", "$$"),
        "<a>\n <b>$x</b>\n <c>$x<!--x--></c>\n</a>"
    );
    assert_eq!(replace("<a>]x]></a>", "a", "x", ""), "<a>]]&gt;</a>");
    assert!(Edit::replace(at("a"), "(", "").is_err() && Edit::replace(at("a"), "x", "$1").is_err());
}

#[test]
fn all_attributes_of_a_wide_element_change_in_one_pass() {
    let tag = |value| {
        format!("<a{}/>", (0..30_000).map(|n| format!(" a{n}='{value}'")).collect::<String>())
    };
    assert!(edited(&tag(1), Edit::set(at("//@*"), "2")) == tag(2));
}

#[test]
fn a_reference_to_an_unread_entity_never_becomes_text() {
    let input = "<!DOCTYPE r SYSTEM 'r.dtd'><r><a>&prod;<![CDATA[<]]></a><b/></r>";
    let moved = edited(input, Edit::move_to(at("//text()"), at("//b")));
    assert!(moved.ends_with("<a></a><b>&prod;<![CDATA[<]]></b></r>"), "{moved}");
    refused(input, Edit::replace(at("//a"), "o", "0").unwrap());
}
