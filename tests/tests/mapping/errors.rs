//! What an error says: the place, the offending text and the wanted type.

use arborxml::ErrorKind;

use crate::{mapped, read_error, write_error};

mapped! {
    struct R { i: Vec<I> }
    struct I { #[xml(attr)] n: u32, #[xml("a>b")] b: Option<bool> }
}

#[test]
fn a_bad_value_is_placed_and_quoted() {
    let error = arborxml::from_str::<R>("<r>\n<i n=\"1\"/>\n<i n=\"x\"/>\n</r>").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mapping);
    assert_eq!(
        error.to_string(),
        "line 3, column 4, at /r/i[2]/@n: cannot read `x` as u32: invalid digit found in string"
    );
    assert_eq!(error.excerpt(), Some("<i n=\"x\"/>\n   ^"));
}

#[test]
fn a_long_value_is_clipped() {
    let error =
        read_error::<R>(&format!("<r><i n='1'><a><b>{}</b></a></i></r>", "é\n".repeat(999)));
    assert!(error.contains("at /r/i/a/b: cannot read `é\\né") && error.len() < 300, "{error}");
}

#[test]
fn a_missing_field_names_its_holder_and_the_remedy() {
    assert_eq!(
        read_error::<R>("<r><i/></r>"),
        "line 1, column 4, at /r/i: missing attribute `@n` for `I.n` (u32); \
         if it may be absent, use an `Option` or `default`"
    );
}

#[test]
fn ill_formed_input_is_refused_even_where_no_field_looks() {
    let error = arborxml::from_str::<R>("<r><other><a></other></r>").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
}

#[test]
fn an_error_in_writing_gives_the_path() {
    mapped! { struct W { #[xml("a>k,attr")] k: String, #[xml("a>e")] e: String, #[xml(comment)] c: String } }
    let error =
        |k: &str, e: &str, c: &str| write_error(W { k: k.into(), e: e.into(), c: c.into() });
    assert_eq!(error("\0", "", ""), "at /W/a/@k: the character U+0000 cannot be written in XML");
    assert_eq!(error("", "\0", ""), "at /W/a/e: the character U+0000 cannot be written in XML");
    assert_eq!(error("", "", "--"), "at /W: a comment cannot hold `--`");
}
