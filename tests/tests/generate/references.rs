//! Finding the files and the definitions that a schema refers to, and refusing bad schemas.

use arborxml::generate::CodeOptions;
use arborxml::{Error, ErrorKind};

use crate::{assert_has, generate, open, schema};

fn importer(location: &str) -> (&'static str, String) {
    let definitions = format!(
        "<xs:import namespace='http://example.org/ns/units' {location}/>\n\
         <xs:element name='r' type='u:Unit'/>"
    );
    ("main.xsd", schema("xmlns:u='http://example.org/ns/units'", &definitions))
}

fn units(name: &str) -> (&str, String) {
    (name, schema("targetNamespace='http://example.org/ns/units'", "<xs:complexType name='Unit'/>"))
}

#[track_caller]
fn assert_refused(error: &Error, file: &str, line: u64, wanted: &str) {
    assert_has(&error.to_string(), wanted);
    assert!(error.file().is_some_and(|path| path.ends_with(file)), "{error}");
    assert_eq!(error.line(), Some(line), "{error}");
}

#[test]
fn an_import_is_found_by_its_place_its_namespace_or_its_file_name() {
    let url = "schemaLocation='https://example.org/v1/u.xsd?raw'";
    for (location, file, named) in [
        ("schemaLocation='sub/my%20u.xsd'", "sub/my u.xsd", 1),
        (r"schemaLocation='sub\u.xsd'", "sub/u.xsd", 1),
        ("schemaLocation='../moved/u.xsd'", "u.xsd", 1),
        (url, "u.xsd", 1),
        (url, "elsewhere/other.xsd", 2),
        ("", "elsewhere/other.xsd", 2),
        ("", "units.xsd", 1),
    ] {
        let schemas = open(&[importer(location), units(file)], named).unwrap();
        assert_has(&schemas.to_rust().unwrap(), "R(u::Unit)");
        assert_eq!(schemas.files().count(), 2);
    }
}

#[test]
fn a_missing_import_names_its_namespace() {
    for (location, line) in
        [("schemaLocation='https://example.org/u.xsd'", 2), ("schemaLocation='.'", 2), ("", 3)]
    {
        let result = open(&[importer(location), units("other.xsd")], 1).and_then(|it| it.to_rust());
        let wanted = "the schema for namespace http://example.org/ns/units is missing";
        assert_refused(&result.unwrap_err(), "main.xsd", line, wanted);
    }
    let wrong = ("u.xsd", schema("targetNamespace='urn:other'", ""));
    let error = open(&[importer("schemaLocation='u.xsd'"), wrong], 1).unwrap_err();
    assert_refused(&error, "main.xsd", 2, "is for namespace urn:other");
}

#[test]
fn the_xml_attributes_are_built_in() {
    let definitions = "<xs:import namespace='http://www.w3.org/XML/1998/namespace' \
        schemaLocation='http://www.w3.org/2001/xml.xsd'/><xs:element name='r'><xs:complexType>\
        <xs:attributeGroup ref='xml:specialAttrs'/></xs:complexType></xs:element>";
    assert_has(&generate(definitions, &CodeOptions::new()).unwrap(), "#[xml(\"xml:lang,attr\")]");
}

#[test]
fn files_may_include_each_other_and_a_fault_is_placed_in_its_own() {
    let main = ("main.xsd", schema("", "<xs:include schemaLocation='part.xsd'/>"));
    let part = |element: &str| {
        ("part.xsd", schema("", &format!("<xs:include schemaLocation='main.xsd'/>\n{element}")))
    };
    let run = |element| open(&[main.clone(), part(element)], 1)?.to_rust();
    assert_has(&run("<xs:element name='r'/>").unwrap(), "R(arborxml::Element)");
    let error = run("<xs:element name='r' type='T'/>").unwrap_err();
    assert_refused(&error, "part.xsd", 3, "no schema defines the type `T`");
}

#[test]
fn a_circle_or_an_unsupported_construct_is_named_with_its_line() {
    let complex = |inside: &str| format!("<xs:complexType name='T'>{inside}</xs:complexType>");
    let simple = |inside: &str| format!("<xs:simpleType name='T'>{inside}</xs:simpleType>");
    let sequence = |inside: &str| complex(&format!("<xs:sequence>{inside}</xs:sequence>"));
    for (definitions, wanted) in [
        (
            complex("<xs:complexContent><xs:extension base='T'/></xs:complexContent>"),
            "name=\"T\"> is circular",
        ),
        (simple("<xs:restriction base='T'/>"), "is circular"),
        (simple("<xs:list itemType='T'/>"), "is circular"),
        (simple("<xs:union memberTypes='xs:int T'/>"), "is circular"),
        (
            complex("<xs:group ref='g'/>")
                + "<xs:group name='g'><xs:choice><xs:group ref='g'/></xs:choice></xs:group>",
            "<xs:group name=\"g\"> is circular",
        ),
        (
            complex("<xs:attributeGroup ref='g'/>")
                + "<xs:attributeGroup name='g'><xs:attributeGroup ref='g'/></xs:attributeGroup>",
            "is circular",
        ),
        (
            complex("")
                + "<xs:element name='a' substitutionGroup='b'/><xs:element name='b' substitutionGroup='a'/>",
            "is circular",
        ),
        (complex("<xs:assert test='1'/>"), "<xs:assert> is XML Schema 1.1"),
        (complex("<xs:openContent/>"), "<xs:openContent> is XML Schema 1.1"),
        (sequence("<xs:any notQName='a'/>"), "`notQName` on <xs:any> is XML Schema 1.1"),
        (simple("<xs:restriction base='xs:dateTimeStamp'/>"), "is no type of XML Schema 1.0"),
        (complex("<xs:element name='a'/>"), "is not allowed here"),
        (complex("<xs:sequence/><xs:choice/>"), "<xs:choice> is not allowed here"),
        (sequence("<xs:element name='a' maxOccurs='many'/>"), "`many` is no valid `maxOccurs`"),
        (sequence("<xs:element name='a,attr'/>"), "is not a valid name"),
        (sequence("<xs:element/>"), "needs the attribute `name`"),
        (sequence("<xs:element ref='p:a'/>"), "the prefix of `p:a` is not declared"),
        (complex("<xs:attribute name='a' type='T'/>"), "needs a simple type"),
        (complex("") + &simple("<xs:list itemType='xs:int'/>"), "is already defined at"),
    ] {
        let definitions = format!("<xs:element name='r' type='T'/>\n{definitions}");
        assert_refused(
            &generate(&definitions, &CodeOptions::new()).unwrap_err(),
            "main.xsd",
            3,
            wanted,
        );
    }
}

#[test]
fn what_is_marked_for_a_later_version_is_left_out() {
    let definitions = "<xs:element name='r'><xs:complexType><xs:assert test='1' vc:minVersion='1.1' \
        xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning'/></xs:complexType></xs:element>";
    assert_has(&generate(definitions, &CodeOptions::new()).unwrap(), "pub struct R");
}

/// Definitions `0..length`, each made from its number and the next, and then `last`.
fn chain(length: usize, link: impl Fn(usize, usize) -> String, last: &str) -> String {
    (0..length).map(|number| link(number, number + 1)).collect::<String>() + last
}

#[test]
fn groups_that_nest_too_deep_or_explode_are_refused() {
    let root =
        "<xs:element name='r'><xs:complexType><xs:group ref='g0'/></xs:complexType></xs:element>";
    for (length, uses) in [(500, 1), (40, 2)] {
        let link = |number, next| {
            let references = format!("<xs:group ref='g{next}'/>").repeat(uses);
            format!("<xs:group name='g{number}'><xs:sequence>{references}</xs:sequence></xs:group>")
        };
        let last = format!("<xs:group name='g{length}'><xs:sequence/></xs:group>{root}");
        let error = generate(&chain(length, link, &last), &CodeOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn types_may_hold_each_other_to_any_depth() {
    let link = |number, next| {
        let child =
            format!("<xs:element name='c' type='T{next}' maxOccurs='2'/><xs:element name='d'/>");
        format!(
            "<xs:complexType name='T{number}'><xs:sequence>{child}</xs:sequence></xs:complexType>"
        )
    };
    let last = "<xs:complexType name='T3000'/><xs:element name='r' type='T0'/>";
    let code = generate(&chain(3000, link, last), &CodeOptions::new()).unwrap();
    assert_eq!(code.matches("pub struct").count(), 3001);
}
