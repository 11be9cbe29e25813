//! `generate`, and the flags that it shares with `infer`.

use crate::scratch::Scratch;

fn schema(definitions: &str) -> String {
    format!("<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>\n{definitions}</xs:schema>")
}

#[test]
fn the_flags_reach_both_commands() {
    let elements = "<xs:element name='sum' type='xs:decimal'/><xs:element name='other'/>";
    let scratch = Scratch::with(&[("a.xsd", &schema(elements)), ("a.xml", "<sum>1.50</sum>")]);
    for command in ["generate a.xsd --root sum", "infer a.xml"] {
        let run =
            scratch.run(&format!("{command} --decimals rust_decimal --derive Eq,Hash --origin"));
        assert_eq!(run.status, Some(0), "{run:?}");
        for wanted in [": rust_decimal::Decimal,", "ToXml, Eq, Hash)]", "#[xml(origin)]"] {
            assert!(run.stdout.contains(wanted), "{run:?}");
        }
        assert!(!run.stdout.contains("Other("));
    }
}

#[test]
fn an_error_names_the_included_file_that_it_is_in_and_no_code_is_printed() {
    let scratch = Scratch::with(&[
        ("a.xsd", &schema("<xs:include schemaLocation='b.xsd'/>")),
        ("b.xsd", &schema("<xs:element name='r' type='T'/>")),
    ]);
    let run = scratch.run("generate a.xsd");
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
    assert!(run.stderr.starts_with("b.xsd:2:1: error: no schema defines the type `T`"), "{run:?}");
}
