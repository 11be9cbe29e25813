//! How names in a query meet names in a document.

use arborxml::{Document, Query, QueryOptions};

use crate::{check, shown};

const MIXED: &str = "<r xmlns='urn:d' xmlns:x='urn:x' xmlns:y='urn:x'>\
    <a n='1' x:k='v'/><x:a n='2'/><y:a n='3'/><x:a n='4' xmlns:x='urn:other'/><a n='5' xmlns=''/></r>";

fn run(expression: &str, options: &QueryOptions) -> String {
    let document = Document::parse(MIXED).unwrap();
    shown(&Query::with_options(expression, options).unwrap().evaluate(document.root()).unwrap())
}

#[test]
fn a_default_namespace_does_not_make_the_obvious_path_miss() {
    check("<p xmlns='urn:p'><v>1</v></p>", &[("string(/p/v)", "1"), ("p>v", "v")]);
}

#[test]
fn names_match_as_written() {
    check(
        MIXED,
        &[
            ("/r/a", "a1 a5"),
            ("/r/x:a", "x:a2 y:a3 x:a4"),
            ("/r/y:*", "x:a2 y:a3"),
            ("/r/*:a", "a1 x:a2 y:a3 x:a4 a5"),
            ("//@k", ""),
            ("//@x:k | //@*:k", "@x:k=v"),
            ("/r/@*", ""),
            (
                "concat(name(/r/*[3]), ' ', local-name(/r/*[3]), ' ', namespace-uri(/r/*[3]))",
                "y:a a urn:x",
            ),
        ],
    );
}

#[test]
fn a_bound_prefix_matches_by_uri_alone() {
    assert_eq!(run("/r/x:a", &QueryOptions::new().namespace("x", "urn:other")), "x:a4");
    assert_eq!(run("/d:r/d:a", &QueryOptions::new().namespace("d", "urn:d")), "a1");
    assert_eq!(run("//a[@n]", &QueryOptions::new().namespace("", "urn:x")), "x:a2 y:a3");
}

#[test]
fn strict_namespaces_follow_the_standard() {
    let strict = QueryOptions::new().strict_namespaces(true);
    assert_eq!(run("//a", &strict), "a5");
    assert_eq!(run("//@xml:lang", &strict), "");
    assert_eq!(Query::with_options("//x:a", &strict).unwrap_err().message(), "unknown prefix `x`");
}

#[test]
fn the_namespace_axis_lists_what_is_in_scope() {
    check(
        MIXED,
        &[
            ("count(/r/namespace::*)", "4"),
            ("count(/r/*[5]/namespace::*)", "3"),
            ("/r/*[4]/namespace::x", "'urn:other'"),
            ("/r/*[2]/namespace::y/..", "x:a2"),
            ("count(/r/namespace::x | /r/*/namespace::x | /r/namespace::x)", "6"),
        ],
    );
}

#[test]
fn a_match_is_well_formed_alone() {
    let document = Document::parse(r#"<r xmlns:x="urn:x"><x:a/></r>"#).unwrap();
    assert_eq!(document.select("/r/*").unwrap()[0].to_xml(), r#"<x:a xmlns:x="urn:x"/>"#);
}
