//! Roots, and the options that `generate` shares with `infer`.

use arborxml::Document;
use arborxml::generate::{CodeOptions, Dates, Decimals, Schemas};
use arborxml::infer::Model;

use crate::scratch::{ScratchCrate, assert_formatted};
use crate::{assert_has, case, generate, open, schema};

const PAYMENT: &str = "<xs:element name='payment'><xs:complexType><xs:sequence>\
    <xs:element name='amount' type='xs:decimal'/><xs:element name='due' type='xs:date'/>\
    <xs:element name='sent' type='xs:dateTime'/><xs:element name='origin' type='xs:string'/>\
    </xs:sequence></xs:complexType></xs:element>";
const SAMPLE: &str = "<payment><amount>19.90</amount><due>2024-02-29</due>\
    <sent>2024-02-01T10:00:00+01:00</sent><origin>web</origin></payment>";

fn infer(samples: &[&str], options: &CodeOptions) -> String {
    let mut model = Model::new();
    samples.iter().for_each(|&sample| model.learn(&Document::parse(sample).unwrap()));
    model.to_rust_with(options)
}

#[test]
fn a_module_holds_only_what_its_roots_reach() {
    let with_root = |name: &str| Schemas::open([case("groups.xsd")]).unwrap().root(name).to_rust();
    let code = with_root("note").unwrap();
    assert_has(&code, "Note(Note)");
    assert!(!code.contains("Person"));
    assert_has(
        &with_root("Note").unwrap_err().to_string(),
        "called `Note`; there are note, person",
    );

    for name in ["party", "pty:party", "{urn:party}party"] {
        let code = Schemas::open([case("files.xsd")]).unwrap().root(name).to_rust().unwrap();
        assert_has(&code, "#[xml(\"party\")]\n    Party(");
    }
    let error = generate("<xs:complexType name='T'/>", &CodeOptions::new()).unwrap_err();
    assert_has(error.message(), "no global element");
}

#[test]
fn both_generators_take_the_same_options() {
    let options = CodeOptions::new().decimals(Decimals::RustDecimal).dates(Dates::Chrono);
    let options = options.origin(true).deny_unknown(true).derive("Eq").unwrap();
    for code in [generate(PAYMENT, &options).unwrap(), infer(&[SAMPLE], &options)] {
        assert_has(&code, r#"features = ["derive", "chrono", "rust_decimal"]"#);
        assert_has(&code, "pub amount: rust_decimal::Decimal,");
        assert_has(&code, "pub due: chrono::NaiveDate,");
        assert_has(&code, "pub sent: chrono::DateTime<chrono::FixedOffset>,");
        assert_has(&code, "#[xml(origin)]\n    pub xml_origin: arborxml::Origin,");
        assert_has(&code, "ToXml, Eq)]\n#[xml(\"payment\", deny_unknown)]");
    }
    let local = generate(PAYMENT, &options.local_times(true)).unwrap();
    assert_has(&local, "pub sent: chrono::NaiveDateTime,");
    assert!(CodeOptions::new().derive("Eq)] fn").is_err());
}

#[test]
fn samples_get_a_date_or_a_decimal_only_if_all_values_are_such() {
    let options = CodeOptions::new().decimals(Decimals::Exact).dates(Dates::Jiff);
    for (values, expected) in [
        (&["1.10", "2", "0.12345678901234567891"][..], "xsd::Decimal"),
        (&["1", "2"], "i64"),
        (&["1.5", "007"], "String"),
        (&["10:00:00.25"], "jiff::civil::Time"),
        (&["2024-01-01T10:00:00"], "jiff::civil::DateTime"),
        (&["2024-01-01T10:00:00", "2024-01-01T10:00:00Z"], "String"),
        (&["2023-02-29"], "String"),
        (&["2024-01-01+01:00"], "String"),
    ] {
        let samples: Vec<_> = values.iter().map(|value| format!("<r><v>{value}</v></r>")).collect();
        let samples: Vec<_> = samples.iter().map(String::as_str).collect();
        assert_has(&infer(&samples, &options), &format!("pub v: {expected},"));
    }
}

#[test]
#[ignore = "builds other crates"]
fn modules_with_other_crates_types_compile_and_keep_their_values() {
    let crates = ["chrono", "jiff", "rust_decimal", "time"];
    let dependencies =
        crates.map(|name| format!("{name} = {{ version = '*', default-features = false }}\n"));
    let programs = ScratchCrate::new("options", &crates, &dependencies.concat());
    let choices =
        [("with-chrono", Dates::Chrono), ("with-jiff", Dates::Jiff), ("with-time", Dates::Time)];
    for (name, dates) in choices {
        let options = CodeOptions::new().decimals(Decimals::RustDecimal).dates(dates).origin(true);
        let module =
            generate(PAYMENT, &options.derive("Eq").unwrap().derive("Hash").unwrap()).unwrap();
        assert_formatted(&module);
        programs.add_program(name, &module);
    }
    programs.build_and_lint();
    let sample = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&sample, SAMPLE).unwrap();
    choices.iter().for_each(|(name, _)| assert_eq!(programs.rewrite(name, sample.path()), SAMPLE));
}

#[test]
fn the_types_that_generated_structs_hold_go_through_serde() {
    use arborxml::xsd::{Date, Decimal, Nillable, OrEmpty};
    use arborxml::{Attribute, Element, Order, QName};

    type All = (Decimal, Date, QName, Element, OrEmpty<u8>, Nillable<u8>, Vec<Attribute>, Order);
    let json = r#"["1.50","2024-02-29Z","{urn:a}a:b","<e/>",null,[null,[["why","ice"]]],[["{urn:a}k","v"]],null]"#;
    let values: All = serde_json::from_str(json).unwrap();
    assert_eq!((values.2.namespace(), values.2.local()), (Some("urn:a"), "b"));
    assert_eq!(serde_json::to_string(&values).unwrap(), json);
    assert!(serde_json::from_str::<Decimal>(r#""1,5""#).is_err());
}

#[test]
fn a_schema_with_qualified_names_as_values_leaves_the_default_namespace_free() {
    let with_type = |name: &str| {
        let element = format!("<xs:element name='r' type='xs:{name}'/>");
        let files = [("main.xsd", schema("targetNamespace='urn:faults'", &element))];
        open(&files, 1).unwrap().to_rust().unwrap()
    };
    assert_has(&with_type("QName"), r#"prefix = "faults""#);
    assert!(!with_type("string").contains("prefix"));
}

#[test]
fn an_ill_formed_schema_gets_no_advice_about_the_parser() {
    let error = crate::open(&[("a.xsd", crate::schema("", "&"))], 1).unwrap_err();
    assert_eq!((error.kind(), error.hint()), (arborxml::ErrorKind::Entity, None));
}
