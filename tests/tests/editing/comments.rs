//! An element's own comments go where it goes, when that is asked for.

use arborxml::{Document, Edit, Place};

use crate::{at, edited, id};

const LIST: &str =
    "<r>\n <!--all-->\n\n <!--A1-->\n <!--A2-->\n <a k='1'/> <!--a-->\n <!--B-->\n <b/>\n</r>";
const A: &str = " <!--A1-->\n <!--A2-->\n <a k='1'/> <!--a-->\n";

#[test]
fn comments_stay_where_they_are_unless_asked() {
    let deleted = edited(LIST, Edit::delete(at("//a")));
    assert_eq!(deleted, LIST.replace("<a k='1'/> ", ""));
}

#[test]
fn with_comments_they_are_part_of_their_element() {
    let with_comments = |edit: Edit| edited(LIST, edit.with_comments(true));
    assert_eq!(with_comments(Edit::delete(at("//a"))), LIST.replace(A, ""));
    assert_eq!(with_comments(Edit::delete(at("/r/*"))), "<r>\n <!--all-->\n\n</r>");
    assert_eq!(
        with_comments(Edit::before(at("//a"), "<n/>")),
        LIST.replace(A, &format!(" <n/>\n{A}"))
    );
    assert_eq!(
        with_comments(Edit::after(at("//a"), "<n/>")),
        LIST.replace(A, &format!("{A} <n/>\n"))
    );
    assert_eq!(
        with_comments(Edit::move_to(at("//a"), at("/r"))),
        LIST.replace(A, "").replace("</r>", &format!("{A}</r>")),
    );
}

#[test]
fn only_elements_have_comments() {
    let with_comments = |edit: Edit| edited(LIST, edit.with_comments(true));
    assert_eq!(with_comments(Edit::delete(at("//@k"))), LIST.replace(" k='1'", ""));
    assert_eq!(with_comments(Edit::delete(at("//comment()[3]"))), LIST.replace(" <!--A2-->\n", ""));
    assert_eq!(
        with_comments(Edit::move_to(at("//@k"), at("//b"))),
        LIST.replace(" k='1'", "").replace("<b/>", "<b k='1'/>"),
    );
}

#[test]
fn a_move_to_its_own_side_changes_nothing() {
    let mut doc = Document::parse(LIST).unwrap();
    let [a, above, line_end] = ["//a", "//comment()[2]", "//comment()[4]"].map(|it| id(&doc, it));
    for place in [Place::AfterComments(a), Place::Before(above), Place::After(line_end)] {
        doc.move_with_comments(a, place).unwrap();
        assert_eq!(doc.to_string(), LIST);
    }
}

#[test]
fn a_refusal_keeps_the_comments() {
    let input = "<!--R-->\n<r/> <!--r-->\n";
    let mut doc = Document::parse(input).unwrap();
    assert!(doc.remove_with_comments(id(&doc, "/r")).is_err());
    assert_eq!(doc.to_string(), input);
}
