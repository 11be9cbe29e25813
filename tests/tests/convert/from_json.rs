use arborxml::ErrorKind;
use arborxml::convert::{FromJson, Shape};

fn xml(json: impl AsRef<[u8]>) -> String {
    FromJson::new().convert(json).unwrap()
}

#[test]
fn ordinary_json_converts() {
    for (json, expected) in [
        (r#"{"r":{"a":null,"b":true,"c":[],"d":{}}}"#, "<r><a/><b>true</b><d/></r>"),
        (r#"{"a":1,"b":2}"#, "<root><a>1</a><b>2</b></root>"),
        (r#"{"a":[1]}"#, "<root><a>1</a></root>"),
        (r#"[1,{"a":2}]"#, "<root><item>1</item><item><a>2</a></item></root>"),
        (r#"["a","b"]"#, "<root><item>a</item><item>b</item></root>"),
        (r#"[["a","b"]]"#, "<root><item><item>a</item><item>b</item></item></root>"),
        (r#"{"r":{"a":[[1],[]]}}"#, "<r><a><item>1</item></a><a/></r>"),
        ("{\"a\":1}\n{\"a\":2}\n", "<root><item><a>1</a></item><item><a>2</a></item></root>"),
        (r#""a&b""#, "<root>a&amp;b</root>"),
        ("[]", "<root/>"),
        ("{}", "<root/>"),
        (r#"{"r":"\u00e9\ud83d\ude00\/"}"#, "<r>é😀/</r>"),
        (r##"{"r":{"#comment":"c","#text":1,"@k":2}}"##, r#"<r k="2"><!--c-->1</r>"#),
    ] {
        assert_eq!(xml(json), expected, "{json}");
    }
}

#[test]
fn numbers_keep_their_spelling() {
    for number in
        ["123456789012345678901234567890", "1.10", "-0", "1E+400", "0.10000000000000000001"]
    {
        assert_eq!(xml(format!(r#"{{"n":{number}}}"#)), format!("<n>{number}</n>"));
    }
}

#[test]
fn repeated_keys_are_kept_or_refused() {
    assert_eq!(xml(r#"{"r":{"a":1,"b":2,"a":3}}"#), "<r><a>1</a><b>2</b><a>3</a></r>");
    assert_eq!(xml(r#"{"a":1,"a":2}"#), "<root><a>1</a><a>2</a></root>");
    for key in ["@k", "@xmlns:p", "@xmlns"] {
        let error = FromJson::new().convert(format!(r#"{{"r":{{"{key}":"1","{key}":"2"}}}}"#));
        assert!(error.unwrap_err().message().contains(key));
    }
}

#[test]
fn declarations_may_follow_their_use() {
    assert_eq!(
        xml(r#"{"p:r":{"@q:k":"1","@xmlns:q":"urn:q","@xmlns:p":"urn:p"}}"#),
        r#"<p:r q:k="1" xmlns:q="urn:q" xmlns:p="urn:p"/>"#
    );
}

#[test]
fn a_declaration_that_is_in_force_already_is_kept() {
    assert_eq!(
        xml(r#"["r",{"xmlns:p":"u"},["a",{"xmlns:p":"u","xmlns":""}]]"#),
        r#"<r xmlns:p="u"><a xmlns:p="u" xmlns=""/></r>"#
    );
}

#[test]
fn what_xml_cannot_hold_is_an_error_that_names_the_key() {
    for (json, key) in [
        (r#"{"r":{"2 x":"a&b"}}"#, "2 x"),
        (r#"{"r":{"2 x":[]}}"#, "2 x"),
        (r#"{"r":{"":1}}"#, ""),
        (r#"{"r":{"a><b":1}}"#, "a><b"),
        (r#"{"r":{"@a b":1}}"#, "@a b"),
        (r#"{"r":{"@k":[1]}}"#, "@k"),
        (r##"{"r":{"#text":{}}}"##, "#text"),
        (r##"{"r":{"#comment":"--"}}"##, "#comment"),
        (r#"{"r":{"p:a":1}}"#, "p:a"),
        (r#"{"r":{"p:a":null}}"#, "p:a"),
        (r#"{"r":{"a":{"@p:k":1}}}"#, "a"),
        (r#"{"r":{"a":{"b":1},"c":["ok","\u0000"]}}"#, "c"),
    ] {
        let error = FromJson::new().convert(json).unwrap_err();
        assert!(error.message().starts_with(&format!("key `{key}`: ")), "{json}: {error}");
        assert_eq!((error.kind(), error.line()), (ErrorKind::Convert, Some(1)));
    }
}

#[test]
fn broken_json_is_refused_at_its_place() {
    for (json, column) in [
        (r#"{"a":1,}"#, 8),
        ("[1,]", 4),
        ("[1 2]", 4),
        (r#"{"a" 1}"#, 6),
        (r#"{"a":01}"#, 6),
        (r#"{"a":1.}"#, 6),
        (r#"{"a":NaN}"#, 6),
        (r#"{"a":"x"#, 6),
        (r#"{"a":"\x"}"#, 7),
        (r#"{"a":"\u+123"}"#, 7),
        (r#"{"a":"\ud83dé"}"#, 7),
        ("{\"a\":\"\t\"}", 7),
        (r#"{"a":1}}"#, 8),
        ("[", 2),
        ("<a/>", 1),
    ] {
        let error = FromJson::new().convert(json).unwrap_err();
        assert_eq!((error.kind(), error.column()), (ErrorKind::Syntax, Some(column)), "{json}");
    }
    assert!(FromJson::new().convert(" ").unwrap_err().message().contains("empty"));
}

#[test]
fn common_slips_get_a_hint() {
    for (json, hint) in [("[1,\n]", "last comma"), ("// c\n{}", "no comments"), ("<a/>", "XML")] {
        assert!(FromJson::new().convert(json).unwrap_err().hint().unwrap().contains(hint));
    }
}

#[test]
fn marked_encodings_are_read_and_others_must_be_named() {
    let marked = "\u{feff}{\"r\":\"é\"}";
    assert_eq!(xml(marked), "<r>é</r>");
    for skip in [0, 1] {
        let units = || marked.encode_utf16().skip(skip);
        assert_eq!(xml(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), "<r>é</r>");
        assert_eq!(xml(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), "<r>é</r>");
    }
    let latin1 = b"{\"r\":\"\xE9\"}";
    assert!(
        FromJson::new().convert(latin1).unwrap_err().to_string().contains("FromJson::encoding")
    );
    assert_eq!(FromJson::new().encoding("latin1").unwrap().convert(latin1).unwrap(), "<r>é</r>");
}

#[test]
fn records_go_to_their_path() {
    let records = FromJson::new().records("t>r").unwrap();
    for json in ["{\"a\":1}\n\"b\"", r#"[{"a":1},"b"]"#, r#"[["r",["a","1"]],["r","b"]]"#] {
        assert_eq!(records.convert(json).unwrap(), "<t><r><a>1</a></r><r>b</r></t>");
    }
    assert_eq!(records.convert(r#"{"a":1}"#).unwrap(), "<t><r><a>1</a></r></t>");
    assert_eq!(records.convert("").unwrap(), "<t/>");
}

#[test]
fn a_stated_shape_settles_a_flat_array() {
    let ordered = FromJson::new().shape(Shape::Ordered);
    assert_eq!(ordered.convert(r#"["a","b"]"#).unwrap(), "<a>b</a>");
    for not_json_ml in [r#"{"a":"b"}"#, r#"["a",[1]]"#, r#"["a","b",{}]"#, r##"["#comment","c"]"##]
    {
        assert_eq!(ordered.convert(not_json_ml).unwrap_err().kind(), ErrorKind::Convert);
    }
}

#[test]
fn depth_is_limited() {
    let error = FromJson::new().convert("[".repeat(1_000_000)).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("10000"));
    let three_deep = r#"{"a":{"b":{"c":1}}}"#;
    assert!(FromJson::new().max_depth(3).convert(three_deep).is_ok());
    assert_eq!(
        FromJson::new().max_depth(2).convert(three_deep).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
