//! `update` with the examples' models.

use std::path::PathBuf;

use arborxml::{Document, Element, FromXmlOwned, ToXml};
use arborxml_tests::{entries, outside_data, real_files};

use crate::{bump, feed, gpx, kml, pom};

#[test]
fn bumping_a_dependency_is_a_one_line_diff() {
    let mut doc = Document::parse(bump::SAMPLE).unwrap();
    bump::bump(&mut doc, "junit", "5").unwrap();
    let diff = bump::changed_lines(bump::SAMPLE, &doc.to_string());
    assert_eq!(diff, ["-      <version>4.12</version>", "+      <version>5</version>"]);
}

fn files(kind: &str) -> Vec<PathBuf> {
    entries(&outside_data("real").join(kind))
}

#[test]
#[ignore = "needs outside data"]
fn bumping_any_dependency_of_a_real_pom_changes_or_adds_one_line() {
    let mut bumped = 0;
    for path in files("maven") {
        let original = Document::open(&path).unwrap();
        for artifact in original.select("/project/dependencies/dependency/artifactId").unwrap() {
            let mut doc = original.clone();
            bump::bump(&mut doc, &artifact.text(), "99").unwrap();
            let diff = bump::changed_lines(&original.to_string(), &doc.to_string());
            assert!(
                diff.len() <= 2 && diff.last().unwrap().contains("<version>99<"),
                "{path:?}: {diff:?}"
            );
            bumped += 1;
        }
    }
    assert!(bumped > 0);
}

/// Gives each file its own value, which changes nothing, and then that of the next file.
fn exchange_values<T: FromXmlOwned + ToXml>(paths: &[PathBuf]) {
    let read = |doc: &Document| arborxml::from_node::<T>(doc.root_element()).unwrap();
    // Layout may add white space to a subtree that is kept whole.
    let words = |value: &T| {
        let doc = arborxml::to_document(value).unwrap();
        (
            doc.root().descendant_elements().count(),
            doc.root().text().split_whitespace().collect::<String>(),
        )
    };
    for (path, next) in paths.iter().zip(paths.iter().cycle().skip(1)) {
        let mut doc = Document::open(path).unwrap();
        let (id, own, other) =
            (doc.root_element().id(), read(&doc), read(&Document::open(next).unwrap()));
        arborxml::update(&mut doc, id, &own).unwrap();
        assert!(!doc.is_modified(), "{path:?}");
        arborxml::update(&mut doc, id, &other).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let saved = Document::from_bytes(doc.to_bytes().unwrap()).unwrap();
        assert!(words(&read(&saved)) == words(&other), "{path:?}");
    }
}

#[test]
#[ignore = "needs outside data"]
fn a_real_file_takes_the_value_of_another() {
    exchange_values::<pom::Project>(&files("maven"));
    exchange_values::<kml::Kml>(&files("kml"));
    exchange_values::<gpx::Gpx>(&files("gpx"));
    exchange_values::<feed::Feed>(&files("feed"));
    let mut any = real_files();
    // A legacy encoding cannot take the names and comments of every other file.
    any.retain(|path| {
        std::fs::read_to_string(path)
            .is_ok_and(|text| !text.contains("encoding=") || text.to_lowercase().contains("utf-8"))
    });
    exchange_values::<Element>(&any);
}
