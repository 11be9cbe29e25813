//! Public schema families and their documents.

use std::fs;
use std::path::Path;

use arborxml::generate::Schemas;
use arborxml_tests::{entries, outside_data};

use crate::scratch::{ScratchCrate, assert_formatted, assert_valid};

/// The rows of a table in the data, without its heading.
fn rows(name: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(outside_data("xsd").join(name)).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

fn module_for(schema: &Path) -> String {
    Schemas::open([schema]).and_then(|schemas| schemas.to_rust()).unwrap()
}

#[test]
#[ignore = "needs outside data"]
fn every_family_compiles_cleanly_and_its_documents_come_back_valid_and_whole() {
    let (data, families) = (outside_data("xsd"), rows("SOURCES.tsv"));
    assert!(families.len() >= 9);
    let programs = ScratchCrate::new("families", &[], "");
    for family in &families {
        let module = module_for(&data.join(&family[1]));
        assert!(module == module_for(&data.join(&family[1])), "{} varies", family[0]);
        assert_formatted(&module);
        programs.add_program(&family[0], &module);
    }
    programs.build_and_lint();
    for family in &families {
        for document in entries(&data.join(&family[0]).join("instances")) {
            assert_valid(&data.join(&family[1]), &programs.rewrite(&family[0], &document));
        }
    }
}

/// The data's imports were pointed at local files. Users have them as they were published.
#[test]
#[ignore = "needs outside data"]
fn the_published_imports_give_the_same_modules() {
    let (data, edits) = (outside_data("xsd"), rows("EDITS.tsv"));
    assert!(!edits.is_empty());
    for family in rows("SOURCES.tsv") {
        let own: Vec<_> = edits.iter().filter(|edit| edit[0] == family[0]).collect();
        if own.is_empty() {
            continue;
        }
        let copy = tempfile::tempdir().unwrap();
        let files = entries(&data.join(&family[0])).into_iter();
        for file in files.filter(|file| file.is_file() && !file.ends_with("xml.xsd")) {
            let mut text = fs::read_to_string(&file).unwrap();
            for edit in own.iter().filter(|edit| file.ends_with(&edit[1])) {
                let local = format!("schemaLocation=\"{}\"", edit[3]);
                let published =
                    edit[2].starts_with("http").then(|| format!("schemaLocation={:?}", edit[2]));
                assert!(text.contains(&local));
                text = text.replace(&local, &published.unwrap_or_default());
            }
            fs::write(copy.path().join(file.file_name().unwrap()), text).unwrap();
        }
        let main = data.join(&family[1]);
        assert!(module_for(&copy.path().join(main.file_name().unwrap())) == module_for(&main));
    }
}
