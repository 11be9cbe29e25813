//! A DTD that the user names.

use arborxml::{ErrorKind, ExternalDtd, ParseOptions};

use crate::{read, read_with};

fn with_dtds(texts: &[&str]) -> ParseOptions {
    texts.iter().fold(ParseOptions::new(), |options, text| {
        let dtd = ExternalDtd::parse(text.as_bytes(), &options).unwrap();
        options.dtd(&dtd)
    })
}

fn meaning(input: &str, dtds: &[&str]) -> String {
    let doc = read_with(input, &with_dtds(dtds)).unwrap();
    assert_eq!(doc.warnings(), []);
    doc.root_element().to_xml()
}

#[test]
fn an_unread_entity_names_the_ways_out() {
    let doc = read("<!DOCTYPE d SYSTEM 'd.dtd'><d>J&uuml;rg &own;</d>").unwrap();
    let [html, own] = [0, 1].map(|index| doc.warnings()[index].message());
    assert!(html.contains("ParseOptions::dtd") && html.contains("Mode::Lenient"), "{html}");
    assert!(own.contains("ParseOptions::dtd") && !own.contains("Mode::Lenient"), "{own}");
    let error = read("<d>&own;</d>").unwrap_err().to_string();
    assert!(error.contains("ParseOptions::dtd") && error.contains("Mode::Lenient"), "{error}");
}

#[test]
fn entities_and_defaults_apply_with_or_without_a_doctype() {
    let dtd = "<!ENTITY uuml '&#252;'><!ATTLIST p k CDATA 'v' t NMTOKENS #IMPLIED>";
    for prolog in ["", "<!DOCTYPE d SYSTEM 'elsewhere.dtd'>", "<!DOCTYPE d [<!ENTITY x ''>]>"] {
        let input = format!("{prolog}<d><p t=' a  b'>J&uuml;rg</p></d>");
        assert_eq!(meaning(&input, &[dtd]), r#"<d><p t="a b" k="v">Jürg</p></d>"#);
        let doc = read_with(&input, &with_dtds(&[dtd])).unwrap();
        assert_eq!(doc.doctype().is_some(), !prolog.is_empty());
    }
}

#[test]
fn the_first_declaration_binds_and_the_documents_own_come_first() {
    let first = "<!ENTITY a '1'><!ENTITY b '1'><!ATTLIST d x CDATA '1' y CDATA '1'>";
    let second = "<!ENTITY b '2'><!ENTITY c '2'><!ATTLIST d y CDATA '2' z CDATA '2'>";
    let input = "<!DOCTYPE d [<!ENTITY a '0'><!ATTLIST d x CDATA #IMPLIED>]><d>&a;&b;&c;</d>";
    assert_eq!(meaning(input, &[first, second]), r#"<d y="1" z="2">012</d>"#);
}

#[test]
fn parameter_entities_and_conditional_sections_work() {
    let dtd = r#"<?xml encoding="UTF-8"?>
        <!ENTITY % field "a|b"> <!ELEMENT d (%field;)*>
        <!ENTITY % key "key CDATA '100%'"><!ENTITY % both "unit CDATA 'm'">
        <!ENTITY % draft "IGNORE"><!ENTITY % who "me"><!ENTITY by "by %who;">
        <![%draft;[ <!ENTITY state "draft"> <![INCLUDE[ ]]> ]]>
        <![ INCLUDE [ <!ENTITY state "final"><!ATTLIST d %both;%key;> ]]>"#
        .replace("100%", "100&#37;");
    assert_eq!(
        meaning("<d>&state; &by;</d>", &[&dtd]),
        r#"<d unit="m" key="100%">final by me</d>"#
    );
}

#[test]
fn what_the_dtd_names_is_not_opened_and_the_rest_is_read() {
    let secret = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(secret.path(), "<!ENTITY e 'secret'>").unwrap();
    let path = secret.path().display();
    let text = format!(
        "<!ENTITY % m SYSTEM '{path}'>%m;<!ATTLIST d %m;><!ENTITY x SYSTEM '{path}'><!ENTITY e 'own'>"
    );
    let dtd = ExternalDtd::parse(text.as_bytes(), &ParseOptions::new()).unwrap();
    assert_eq!(dtd.warnings().len(), 2);
    let doc = read_with("<d>&e;&x;</d>", &ParseOptions::new().dtd(&dtd)).unwrap();
    assert_eq!((&*doc.root().text(), doc.warnings().len()), ("own&x;", 1));
}

#[test]
fn a_dtd_has_its_own_encoding_and_its_own_errors() {
    let parse = |bytes: &[u8]| ExternalDtd::parse(bytes, &ParseOptions::new());
    let dtd = parse(b"<?xml encoding='latin1'?><!ENTITY e '\xE9'>").unwrap();
    assert_eq!(read_with("<d>&e;</d>", &ParseOptions::new().dtd(&dtd)).unwrap().root().text(), "é");
    for (text, line) in [("<!ENTITY a ''>\n<!ENTITY>", 2), ("<![INCLUDE[\n\n", 3), ("<d/>", 1)] {
        assert_eq!(parse(text.as_bytes()).unwrap_err().line(), Some(line), "{text}");
    }
    let level = |n| format!("<!ENTITY % p{} '{}'>", n + 1, format!("%p{n};").repeat(10));
    let bomb = format!("<!ENTITY % p0 'lol'>{}", (0..9).map(level).collect::<String>());
    assert_eq!(parse(bomb.as_bytes()).unwrap_err().kind(), ErrorKind::Limit);
}
