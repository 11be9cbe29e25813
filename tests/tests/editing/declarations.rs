//! Namespace declarations as the targets of edits, and prefixes that only the query binds.

use arborxml::{Document, Edit, Query, QueryOptions};

use crate::{at, edited, refused};

#[test]
fn a_declaration_is_edited_like_an_attribute() {
    let input = "<m xmlns:a='urn:a' xmlns='urn:d'><i xmlns=''/></m>";
    for (edit, from, to) in [
        (Edit::set(at("/m/@xmlns:a"), "urn:b"), "urn:a", "urn:b"),
        (Edit::set(at("/m/@xmlns"), "urn:e"), "urn:d", "urn:e"),
        (Edit::set(at("/m/@xmlns:t"), "urn:t").create(true), "'urn:d'", "'urn:d' xmlns:t='urn:t'"),
        (Edit::set(at("//i/@xmlns:a"), "urn:b").create(true), "=''", "='' xmlns:a='urn:b'"),
        (Edit::delete(at("//@xmlns:*")), " xmlns:a='urn:a'", ""),
        (Edit::replace(at("//@xmlns:a"), "urn", "tag").unwrap(), "urn:a", "tag:a"),
    ] {
        assert_eq!(edited(input, edit), input.replace(from, to));
    }
    assert_eq!(edited("<m/>", Edit::set(at("/m/@xmlns"), "u").create(true)), r#"<m xmlns="u"/>"#);
    let used = refused("<m xmlns:a='u'><a:i/></m>", Edit::delete(at("//@xmlns:a")));
    assert!(used.message().contains("`a` is not declared"));
}

#[test]
fn a_query_finds_only_the_declarations_that_are_written_there() {
    let doc = Document::parse("<m xmlns:a='urn:a' xmlns='urn:d'><i/></m>").unwrap();
    assert_eq!(doc.select("//*[@xmlns:a = 'urn:a']").unwrap(), [doc.root_element()]);
    assert_eq!(doc.select("//@xmlns").unwrap(), []);
    let why = at("/m/@xmlns:b").explain_empty(doc.root()).unwrap();
    assert_eq!(why, "no `@xmlns:b` on /m; it has: @xmlns:a");
}

#[test]
fn new_names_may_use_the_prefixes_of_the_query() {
    let options = QueryOptions::new().namespace("t", "urn:t").namespace("u", "urn:u");
    let root = || Query::with_options("/*", &options).unwrap();
    let append = |input| edited(input, Edit::append(root(), "<x t:k='1'/><y/>"));
    assert_eq!(append("<m/>"), "<m><x t:k='1' xmlns:t='urn:t'/><y/></m>");
    assert_eq!(append("<m xmlns:t='urn:t'/>"), "<m xmlns:t='urn:t'><x t:k='1'/><y/></m>");
    assert_eq!(edited("<m/>", Edit::rename(root(), "t:m")), r#"<t:m xmlns:t="urn:t"/>"#);
    assert!(refused("<m/>", Edit::append(root(), "<v:x/>")).message().contains("`v`"));
}
