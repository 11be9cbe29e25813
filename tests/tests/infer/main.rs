//! Rust types inferred from samples.

#[rustfmt::skip]
#[allow(missing_docs)]
mod library;

use std::fmt::Write;

use arborxml::Document;
use arborxml::infer::Model;
use arborxml_tests::{entries, outside_data};

const LIBRARY: [&str; 2] = [include_str!("library-1.xml"), include_str!("library-2.xml")];

fn infer(samples: &[impl AsRef<str>]) -> String {
    let mut model = Model::new();
    samples.iter().for_each(|sample| model.learn(&Document::parse(sample.as_ref()).unwrap()));
    model.to_rust()
}

#[test]
fn the_compiled_module_is_what_its_samples_give() {
    assert_eq!(infer(&LIBRARY), include_str!("library.rs").replace('\r', ""));
}

#[test]
fn the_compiled_module_reads_and_writes_its_samples() {
    for sample in LIBRARY {
        let value: library::Library = arborxml::from_str(sample).unwrap();
        let written = arborxml::to_string(&value).unwrap();
        assert_eq!(arborxml::from_str::<library::Library>(&written).unwrap(), value);
    }
    let first: library::Library = arborxml::from_str(LIBRARY[0]).unwrap();
    assert_eq!((first.books[0].code.as_str(), first.books[0].pages), ("007", Some(320)));
}

#[test]
fn merging_models_is_like_learning_all_samples() {
    let mut merged = Model::new();
    for sample in LIBRARY {
        let mut one = Model::new();
        one.learn(&Document::parse(sample).unwrap());
        merged.merge(&one);
    }
    assert_eq!(merged.to_rust(), infer(&LIBRARY));
}

#[test]
fn numbers_are_chosen_cautiously() {
    for (values, expected) in [
        (&["1", "-20", " 3 "][..], "i64"),
        (&["1", "2.5"], "f64"),
        (&["1.50", "88.25"], "f64"),
        (&["true", "false"], "bool"),
        (&["1", "007"], "String"),
        (&["1.10"], "String"),
        (&["1.9", "1.10"], "String"),
        (&["+47"], "String"),
        (&["1e5"], "String"),
        (&["1", ""], "String"),
        (&["1", "true"], "String"),
        (&["99999999999999999999"], "String"),
        (&["9007199254740993", "0.5"], "String"),
        (&["0.12345678901234567891"], "String"),
    ] {
        let samples: Vec<_> = values.iter().map(|value| format!("<r><v>{value}</v></r>")).collect();
        assert!(infer(&samples).contains(&format!("pub v: {expected},")), "{values:?}");
    }
    assert!(infer(&["<r appVersion='2'/>"]).contains("pub app_version: String,"));
}

#[test]
fn any_name_gives_an_identifier() {
    for (name, field) in [
        ("_", "x"),
        ("_1", "x_1"),
        ("Self", "self_"),
        ("fn", "r#fn"),
        ("a🅐b", "a_b"),
        ("हिन्दी", "हिन्दी"),
    ] {
        assert!(infer(&[format!("<r {name}=''/>")]).contains(&format!("pub {field}: ")), "{name}");
    }
}

#[test]
fn a_variant_in_no_namespace_says_so_inside_one() {
    assert!(infer(&["<p xmlns='urn:p'>a<b xmlns=''/></p>"]).contains(r#"#[xml("b", ns = "")]"#));
}

#[test]
fn a_deep_sample_of_distinct_names_is_no_trouble() {
    let (starts, ends): (String, Vec<_>) =
        (0..10_000).map(|level| (format!("<n{level} k=''>"), format!("</n{level}>"))).unzip();
    let sample = starts + &ends.into_iter().rev().collect::<String>();
    assert_eq!(infer(&[sample]).matches("pub struct").count(), 10_000);
}

#[test]
#[ignore = "needs outside data"]
fn types_for_every_real_kind_compile_and_read_their_samples() {
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, kind) in entries(&outside_data("real")).iter().filter(|it| it.is_dir()).enumerate()
    {
        let samples: Vec<_> =
            entries(kind).into_iter().map(|path| (Document::open(&path).unwrap(), path)).collect();
        let mut model = Model::new();
        samples.iter().for_each(|(sample, _)| model.learn(sample));
        let code = model.to_rust();
        writeln!(modules, "pub mod kind{index} {{\n{code}}}").unwrap();

        // The roots' structs come first, in the order of the samples.
        let structs: Vec<_> =
            code.split("pub struct ").skip(1).filter_map(|it| it.split(' ').next()).collect();
        let mut roots = Vec::new();
        for (sample, path) in &samples {
            let root = sample.root_element().name().unwrap().to_name();
            if !roots.contains(&root) {
                roots.push(root.clone());
            }
            let name = structs[roots.iter().position(|known| *known == root).unwrap()];
            writeln!(calls, "check::<kind{index}::{name}>({path:?});").unwrap();
        }
    }
    let program = format!("{}\n{modules}\nfn main() {{\n{calls}}}", include_str!("check.rs.in"));
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("inferred.rs");
    std::fs::write(&file, program).unwrap();
    trybuild::TestCases::new().pass(&file);
}
