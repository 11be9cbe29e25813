//! Rust types generated from XML Schema.

mod constructs;
mod families;
mod flags;
mod options;
mod references;
mod round_trip;
mod scratch;

use std::path::{Path, PathBuf};

use arborxml::generate::{CodeOptions, Schemas};

/// A file among the project's own schemas, their documents and the modules that they give.
fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/generate/cases").join(name)
}

/// A schema with these attributes and definitions. The definitions start on its second line.
fn schema(attributes: &str, definitions: &str) -> String {
    let namespace = "http://www.w3.org/2001/XMLSchema";
    format!("<xs:schema xmlns:xs='{namespace}' {attributes}>\n{definitions}</xs:schema>")
}

/// Writes the files to a new folder, and opens the first `named` of them.
fn open(files: &[(&str, String)], named: usize) -> arborxml::Result<Schemas> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Schemas::open(files[..named].iter().map(|(name, _)| folder.path().join(name)))
}

fn generate(definitions: &str, options: &CodeOptions) -> arborxml::Result<String> {
    open(&[("main.xsd", schema("", definitions))], 1)?.to_rust_with(options)
}

#[track_caller]
fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no `{wanted}` in:\n{text}");
}
