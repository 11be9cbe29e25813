use arborxml::convert::{Outline, Shape, ToJson, to_json, value_to_json};
use arborxml::{Document, Query, Reader};

use crate::{json, json_with};

#[test]
fn a_path_that_repeats_anywhere_is_an_array_everywhere() {
    assert_eq!(
        json(Shape::Stable, "<r><o><i>1</i></o><o><i>2</i><i>3</i></o><i>4</i></r>"),
        r#"{"r":{"o":[{"i":["1"]},{"i":["2","3"]}],"i":"4"}}"#
    );
}

#[test]
fn a_path_that_is_an_object_anywhere_is_one_everywhere() {
    assert_eq!(
        json(Shape::Stable, r#"<r><t>a</t><t k="1">b</t><t/></r>"#),
        r##"{"r":{"t":[{"#text":"a"},{"@k":"1","#text":"b"},{}]}}"##
    );
    assert_eq!(json(Shape::Stable, "<r><l>\n</l><l><i/></l></r>"), r#"{"r":{"l":[{},{"i":""}]}}"#);
}

#[test]
fn values_stay_strings_as_written() {
    assert_eq!(
        json(Shape::Stable, "<r><z>007</z><v>1.10</v><s> a\t\"\\&#13;\n</s><e/></r>"),
        r#"{"r":{"z":"007","v":"1.10","s":" a\t\"\\\r\n","e":""}}"#
    );
}

#[test]
fn only_the_ordered_shape_keeps_mixed_content_and_the_others_warn_once() {
    let doc = Document::parse("<p>a<x/>b<y>c<x/></y><x/></p>").unwrap();
    for (shape, expected, warnings) in [
        (Shape::Stable, r##"{"p":{"x":["",""],"y":{"x":"","#text":"c"},"#text":"ab"}}"##, 1),
        (
            Shape::XmlToDict,
            r##"{"p":{"x":[null,null],"y":{"x":null,"#text":"c"},"#text":"ab"}}"##,
            1,
        ),
        (Shape::Ordered, r#"["p","a",["x"],"b",["y","c",["x"]],["x"]]"#, 0),
    ] {
        let (mut converter, mut json) = (ToJson::new(shape), Vec::new());
        converter.write(doc.root(), &mut json).unwrap();
        assert_eq!(String::from_utf8(json).unwrap(), expected);
        assert_eq!(converter.warnings().len(), warnings);
        assert!(converter.warnings().iter().all(|it| it.message().starts_with("`p` mixes text")));
    }
}

#[test]
fn the_xmltodict_shape_trims_and_decides_element_by_element() {
    assert_eq!(
        json(Shape::XmlToDict, "<r xmlns:p='u'><o><p:i> 1\u{a0}</p:i></o><o k=''> </o><o/></r>"),
        r#"{"r":{"@xmlns:p":"u","o":[{"p:i":"1"},{"@k":""},null]}}"#
    );
}

#[test]
fn the_ordered_shape_keeps_comments_and_instructions() {
    assert_eq!(
        json(Shape::Ordered, "<r k='1'> <!--c--><?t d?><![CDATA[<]]></r>"),
        r##"["r",{"k":"1"}," ",["#comment","c"],["?t","d"],"<"]"##
    );
}

#[test]
fn arrays_can_be_forced() {
    let forced =
        |path| json_with(ToJson::new(Shape::Stable).array(path).unwrap(), "<r><o><i/></o><i/></r>");
    for path in ["r>o>i", "/r/o/i", "o>i", "//o/i", "/*/*/i", "*:o>i"] {
        assert_eq!(forced(path), r#"{"r":{"o":{"i":[""]},"i":""}}"#, "{path}");
    }
    assert_eq!(forced("//i"), r#"{"r":{"o":{"i":[""]},"i":[""]}}"#);
    for path in ["/o/i", "r", "x>r>i"] {
        assert_eq!(forced(path), r#"{"r":{"o":{"i":""},"i":""}}"#, "{path}");
    }
    for path in ["", "i[1]", "@k", "a///b"] {
        assert!(ToJson::new(Shape::Stable).array(path).is_err(), "{path}");
    }
}

#[test]
fn merged_outlines_settle_the_shape_of_every_document() {
    let mut all = Outline::new();
    for xml in ["<r><i/><i/></r>", "<r><t k=''/></r>", "<other><u/><u/></other>"] {
        let mut one = Outline::new();
        one.learn(Document::parse(xml).unwrap().root());
        all.merge(&one);
    }
    assert_eq!(
        json_with(ToJson::new(Shape::Stable).outline(&all), "<r><i>1</i><t>2</t><u/></r>"),
        r##"{"r":{"i":["1"],"t":{"#text":"2"},"u":""}}"##
    );
}

#[test]
fn a_record_repeats_only_the_outer_prefixes_that_it_uses() {
    let xml = "<t xmlns='urn:d' xmlns:a='urn:a' xmlns:b='urn:b'><r><a:v>1</a:v></r></t>";
    let expected = r#"{"@xmlns:a":"urn:a","a:v":"1"}"#;
    let doc = Document::parse(xml).unwrap();
    assert_eq!(to_json(doc.root_element().first_child().unwrap()), expected);

    let mut reader = Reader::new(xml.as_bytes());
    let record = reader.records("t>r").unwrap().next().unwrap().unwrap();
    assert_eq!(to_json(record.root_element()), expected);
}

#[test]
fn output_longer_than_the_buffer_is_whole() {
    let xml = format!("<r>{}</r>", "<o k='1'><i/></o>".repeat(20_000));
    let value: serde_json::Value = serde_json::from_str(&json(Shape::Stable, &xml)).unwrap();
    assert_eq!(value["r"]["o"].as_array().unwrap().len(), 20_000);
}

#[test]
fn query_results_are_json_values() {
    let doc = Document::parse("<r><i>\"</i><i/></r>").unwrap();
    for (query, expected) in [
        ("//i", r#"["\"",""]"#),
        ("//x", "[]"),
        ("1 div 4", "0.25"),
        ("1 div 0", "null"),
        ("1=1", "true"),
    ] {
        assert_eq!(
            value_to_json(&Query::new(query).unwrap().evaluate(doc.root()).unwrap()),
            expected
        );
    }
}
