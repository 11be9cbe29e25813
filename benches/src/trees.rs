//! Jobs on a tree: parsing, querying and writing.

use std::fs;

use arborxml::{Document, Edit, Format, Query, Value};

use crate::{Outcome, serve};

/// Every parser shows how many elements it found.
pub fn parse(library: &str, file: &str) -> Outcome {
    let text = fs::read_to_string(file)?;
    match library {
        // From bytes, so the time includes checking the encoding and copying the input. The other
        // Rust parsers do neither.
        "arborxml" => serve(|| Document::from_bytes(text.as_bytes()), count_elements),
        "roxmltree" => serve(
            || {
                let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
                roxmltree::Document::parse_with_options(&text, options)
            },
            |tree| Ok(tree.descendants().filter(|node| node.is_element()).count().to_string()),
        ),
        "robinson" => {
            let text = without_internal_subset(&text);
            serve(
                || robinson::Document::parse(text),
                |tree| {
                    Ok(tree
                        .root()
                        .descendants()
                        .filter(|node| node.is_element())
                        .count()
                        .to_string())
                },
            )
        }
        "simdxml" => serve(
            || simdxml::parse(text.as_bytes()),
            |index| {
                use simdxml::index::TagType::{Open, SelfClose};
                let tags = (0..index.tag_count()).map(|tag| index.tag_type(tag));
                Ok(tags.filter(|tag| matches!(tag, Open | SelfClose)).count().to_string())
            },
        ),
        _ => Err(format!("no parser is called {library}").into()),
    }
}

/// robinson refuses declarations of elements and attributes, so it is spared them.
fn without_internal_subset(text: &str) -> &str {
    let behind = text.split_once("<!ELEMENT").and_then(|(_, rest)| rest.split_once("]>"));
    behind.map_or(text, |(_, content)| content)
}

fn count_elements(document: Document) -> Outcome<String> {
    Ok(document.root().descendant_elements().count().to_string())
}

/// Holds no copy of the input beside the document's own, so the process's peak memory is the
/// tree's.
pub fn open(file: &str) -> Outcome {
    serve(|| Document::open(file), count_elements)
}

pub fn write_after_edit(file: &str, target: &str) -> Outcome {
    let mut document = Document::open(file)?;
    Edit::set(Query::new(target)?, "edited").apply(&mut document)?;
    serve(|| document.to_bytes(), |bytes| Ok(String::from_utf8(bytes)?))
}

pub fn xpath(file: &str, expression: &str) -> Outcome {
    let (document, query) = (Document::open(file)?, Query::new(expression)?);
    let show = |value| {
        Ok(match value {
            Value::Nodes(nodes) => nodes.iter().map(|node| node.text() + "|").collect(),
            number => format!("{:.4}", number.to_number()),
        })
    };
    serve(|| query.evaluate(document.root()), show)
}

/// Tabs, so that no line of the corpus keeps its indentation.
const INDENT: &str = "\t";

pub fn indent(file: &str) -> Outcome {
    let document = Document::open(file)?;
    serve(|| document.format(&Format::indent(INDENT)), Ok)
}

pub fn parse_and_indent(file: &str) -> Outcome {
    let bytes = fs::read(file)?;
    serve(|| Document::from_bytes(&bytes[..])?.format(&Format::indent(INDENT)), Ok)
}
