use arborxml::Reader;
use arborxml::convert::{Conversion, Layout};

use crate::{FILE, learn, linked_with, records, rows};

fn learned_type(values: &[&str]) -> String {
    let inner: String = values.iter().map(|value| format!("<v>{value}</v>")).collect();
    let json = learn(&records("t>v"), &format!("<t>{inner}</t>")).to_json();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    json["paths"][0]["type"].as_str().unwrap().to_owned()
}

#[test]
fn a_type_is_one_that_changes_no_value() {
    let cases: [(&[&str], &str); 9] = [
        (&["0", "-9223372036854775808"], "integer"),
        (&["true", "false"], "boolean"),
        (&["1", "-0.125"], "decimal(18,3)"),
        (&["9223372036854775808"], "decimal(38,0)"),
        (&["0.5", "123456789012345678"], "decimal(38,1)"),
        (&["2024-02-29"], "date"),
        (&["2024-02-29T23:59:59.123456"], "timestamp"),
        (&["2024-02-29T00:00:00Z"], "timestamptz"),
        (&[""], "empty"),
    ];
    for (values, kind) in cases {
        assert_eq!(learned_type(values), kind, "{values:?}");
    }
    let long = "1".repeat(39);
    for odd in ["007", "+1", "-0", "1e5", ".5", "5.", " 5", "", "n/a", "true", &long] {
        assert_eq!(learned_type(&["1", odd]), "string", "{odd:?}");
    }
    for odd in [
        "2023-02-29",
        "2024-01-01T24:00:00",
        "2024-01-01T00:00:00+02:00",
        "2024-01-01T00:00:00.1234567",
    ] {
        assert_eq!(learned_type(&[odd]), "string", "{odd}");
    }
}

#[test]
fn a_stored_layout_remembers_that_an_element_was_empty() {
    let stored = |xml| Layout::from_json(&learn(&records("*>*"), xml).to_json()).unwrap();
    let mut merged = stored("<r><e><t b='x'/></e></r>");
    merged.merge(&stored("<r><e><t>true</t></e></r>")).unwrap();
    assert!(
        merged.to_json().contains(r#""column": "t", "type": "string""#),
        "{}",
        merged.to_json()
    );
}

#[test]
fn merging_stored_layouts_gives_that_of_one_run() {
    let inputs = [
        "<t><r id='1'><a><x>1</x></a><off/></r></t>",
        "<t><r id='22'><a><x>1.50</x><x>2</x></a><b><x>u</x><x>v</x></b></r><r id='3'><a/></r></t>",
        "<t><r id='n/a'><r/></r></t>",
    ];
    for conversion in
        [records("t>r"), Conversion::of_documents(), Conversion::of_documents().tables(true)]
    {
        let (mut direct, mut stored) = (conversion.blank_layout(), conversion.blank_layout());
        for layout in inputs.map(|xml| learn(&conversion, xml)) {
            direct.merge(&layout).unwrap();
            stored.merge(&Layout::from_json(&layout.to_json()).unwrap()).unwrap();
        }
        assert_eq!(stored.to_json(), direct.to_json());
        assert_eq!(Layout::from_json(&direct.to_json()).unwrap().to_json(), direct.to_json());
    }
    assert!(records("t>r").blank_layout().merge(&records("//r").blank_layout()).is_err());
}

/// As the first version wrote it, and then edited. Every later release must read this.
const EDITED: &str = r#"{"version": 1, "records": "t>r", "tables": false, "paths": [
    {"path": "r"},
    {"path": "r/@id", "column": "key", "type": "integer", "digits": 1},
    {"path": "r/a", "repeats": true, "table": "../letters", "type": "string"},
    {"path": "r/b", "optional": true, "type": "string"}]}"#;

fn edited(conversion: Conversion) -> Conversion {
    conversion.layout(Layout::from_json(EDITED).unwrap()).unwrap()
}

fn json(conversion: &Conversion, xml: &str) -> arborxml::Result<(String, usize)> {
    let mut lines = Vec::new();
    let report = conversion.write_json_lines(&mut Reader::new(xml.as_bytes()), FILE, &mut lines)?;
    Ok((String::from_utf8(lines).unwrap(), report.warnings().len()))
}

#[test]
fn an_edited_layout_gives_its_shapes_and_names() {
    let xml = "<t><r id='1'><a>x</a></r></t>";
    assert_eq!(
        json(&edited(records("/t/r")), xml).unwrap(),
        ("{\"@id\":\"1\",\"a\":[\"x\"]}\n".into(), 0)
    );
    let tables = linked_with(edited(records("t>r").tables(true)), xml).unwrap();
    assert_eq!(tables[0].1, "_file,_id,_parent_id,key,b\nin.xml,2,,1,\n");
    assert_eq!(tables[1].0, ".._letters");
}

#[test]
fn what_does_not_fit_is_named_or_dropped() {
    for (inside, path) in [
        ("<b>1</b><new><x/></new>", "`/t/r/new` is not"),
        ("<b k='1'>1</b>", "`/t/r/b/@k` is not"),
        ("<b>1</b><b>2</b>", "`/t/r/b` repeats"),
        ("text<b>1</b>", "`/t/r` has text"),
    ] {
        let xml = format!("<t><r>{inside}</r></t>");
        let (strict, tables) = (edited(records("t>r")), edited(records("t>r").tables(true)));
        for refusal in [
            json(&strict, &xml).err(),
            rows(&strict, &xml).err(),
            linked_with(tables.clone(), &xml).err(),
        ] {
            assert!(refusal.unwrap().message().starts_with(path), "{inside}");
        }
        let dropping = strict.drop_misfits(true);
        assert_eq!(json(&dropping, &xml).unwrap(), ("{\"b\":\"1\"}\n".into(), 1), "{inside}");
        assert_eq!(rows(&dropping, &xml).unwrap(), ",,1\n");
        assert!(linked_with(tables.drop_misfits(true), &xml).unwrap()[0].1.ends_with(",2,,,1\n"));
    }
}

#[test]
fn a_slip_in_editing_is_placed() {
    for (right, wrong, line) in [
        ("\"version\": 1", "\"version\": 2", 1),
        ("\"repeats\"", "\"repeat\"", 4),
        ("\"integer\"", "\"number\"", 3),
        ("\"r/b\"", "\"r/x/b\"", 5),
        ("\"r/b\"", "\"r/a\"", 5),
        ("true, \"type", "\"yes\", \"type", 5),
    ] {
        assert_eq!(
            Layout::from_json(&EDITED.replace(right, wrong)).unwrap_err().line(),
            Some(line),
            "{wrong}"
        );
    }
}
