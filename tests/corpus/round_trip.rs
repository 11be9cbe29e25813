//! Unmarshals two large files of the benchmark corpus, marshals them, and unmarshals them again:
//! `cargo run --release -p arborxml-tests --example corpus-round-trip benches/corpus`.

#![forbid(unsafe_code)]

use std::path::{Path, PathBuf};

use arborxml::{Document, FromXml, FromXmlOwned, Result, ToXml};

#[derive(PartialEq, FromXml, ToXml)]
#[xml("registry")]
struct Registry {
    #[xml("commands>command")]
    commands: Vec<Command>,
}

#[derive(PartialEq, FromXml, ToXml)]
struct Command {
    proto: Declaration,
    param: Vec<Declaration>,
    #[xml("alias>name,attr")]
    alias: Option<String>,
}

/// C source with the type and the name marked up.
#[derive(PartialEq, FromXml, ToXml)]
struct Declaration {
    #[xml(attr)]
    group: Option<String>,
    #[xml(mixed)]
    source: Vec<Piece>,
}

#[derive(PartialEq, FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Piece {
    #[xml(chardata)]
    Text(String),
    Ptype(String),
    Name(String),
}

#[derive(PartialEq, FromXml, ToXml)]
#[xml("people")]
struct People {
    person: Vec<Person>,
}

#[derive(PartialEq, FromXml, ToXml)]
struct Person {
    #[xml(attr)]
    id: u64,
    #[xml(attr)]
    active: bool,
    #[xml("name>first")]
    first: String,
    #[xml("name>last")]
    last: String,
    age: u8,
    score: f64,
    #[xml("addresses>address>city")]
    cities: Vec<String>,
    note: Option<String>,
}

/// `query` must find the same in the written value as in the file.
fn check<T: FromXmlOwned + ToXml + PartialEq>(path: &Path, query: &str) -> Result<()> {
    let texts = |doc: &Document| -> Result<Vec<String>> {
        Ok(doc.select(query)?.iter().map(|node| node.text().into_owned()).collect())
    };
    let file = Document::open(path)?;
    let (value, expected): (T, _) = (arborxml::from_node(file.root_element())?, texts(&file)?);
    assert!(!expected.is_empty(), "{query} matches nothing");
    for xml in [arborxml::to_string(&value)?, arborxml::to_string_indent(&value, "", "  ")?] {
        assert!(arborxml::from_str::<T>(&xml)? == value, "the value changed");
        assert!(texts(&Document::parse(xml)?)? == expected, "the matches of {query} changed");
    }
    println!("{}: equal, with {} matches of {query}", path.display(), expected.len());
    Ok(())
}

fn main() -> Result<()> {
    let corpus = PathBuf::from(std::env::args_os().nth(1).expect("the corpus folder"));
    check::<Registry>(&corpus.join("gl.xml"), "registry>commands>command>proto")?;
    check::<People>(&corpus.join("people.xml"), "//city")
}
