//! The W3C XML Conformance Suite, in strict mode.

use std::fmt::Write;
use std::fs;

use arborxml::{Doctype, Document, Mode, ParseOptions, Token};
use arborxml_tests::{assert_formats_safely, outside_data};

use crate::read_with;

fn escaped(text: &str) -> String {
    let reference = |character| match character {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        _ => character.to_string(),
    };
    text.chars().map(reference).collect()
}

fn canonical_doctype(doctype: &Doctype) -> String {
    let mut out = String::new();
    for (target, data) in doctype.processing_instructions() {
        write!(out, "<?{target} {data}?>").unwrap();
    }
    let mut notations: Vec<_> = doctype.notations().iter().collect();
    notations.sort_by_key(|notation| notation.name());
    if !notations.is_empty() {
        writeln!(out, "<!DOCTYPE {} [", doctype.name()).unwrap();
        for notation in notations {
            let keyword = if notation.public_id().is_some() { "PUBLIC" } else { "SYSTEM" };
            let ids = notation.public_id().into_iter().chain(notation.system_id());
            let ids: Vec<_> = ids.map(|id| format!("'{id}'")).collect();
            writeln!(out, "<!NOTATION {} {keyword} {}>", notation.name(), ids.join(" ")).unwrap();
        }
        out += "]>\n";
    }
    out
}

/// The suite's second canonical form.
fn canonical(doc: &Document) -> String {
    let (mut out, mut doctype) = (String::new(), doc.doctype());
    for token in doc.root().tokens() {
        match token {
            Token::Start(tag) => {
                out.extend(doctype.take().map(canonical_doctype));
                let declared = tag.namespace_declarations().map(|(prefix, uri)| match prefix {
                    "" => ("xmlns".to_owned(), uri),
                    _ => (format!("xmlns:{prefix}"), uri),
                });
                let plain = tag.attributes().map(|(name, value)| (name.to_string(), value));
                let mut attributes: Vec<_> = plain.chain(declared).collect();
                attributes.sort();
                write!(out, "<{}", tag.name()).unwrap();
                for (name, value) in attributes {
                    write!(out, " {name}=\"{}\"", escaped(value)).unwrap();
                }
                out.push('>');
            }
            Token::End(tag) => write!(out, "</{}>", tag.name()).unwrap(),
            Token::Text(text) => out += &escaped(&text),
            Token::ProcessingInstruction { target, data } => {
                write!(out, "<?{target} {data}?>").unwrap()
            }
            _ => {}
        }
    }
    out
}

#[test]
#[ignore = "needs outside data"]
fn every_case_is_accepted_or_refused_as_the_suite_says() {
    let (folder, strict) = (outside_data("xmlconf"), ParseOptions::new().mode(Mode::Strict));
    let table = fs::read_to_string(folder.join("cases.tsv")).unwrap();
    let (mut failures, mut cases, mut outputs) = (Vec::new(), 0, 0);
    for row in table.lines().skip(1) {
        let [id, expected, path, output, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a short row: {row}");
        };
        let bytes = fs::read(folder.join(path)).unwrap();
        cases += 1;
        match (read_with(&bytes, &strict), expected) {
            (Ok(doc), "accept") => {
                assert_formats_safely(&doc, &strict);
                outputs += usize::from(output != "-");
                if output != "-"
                    && canonical(&doc) != fs::read_to_string(folder.join(output)).unwrap()
                {
                    failures.push(format!("{id}: {path} gives {:?}", canonical(&doc)));
                }
            }
            (Err(error), "reject") => assert!(error.position().is_some(), "{id}: {error}"),
            (Ok(_), _) => failures.push(format!("{id}: {path} is accepted")),
            (Err(error), _) => failures.push(format!("{id}: {path}: {error}")),
        }
    }
    assert!(failures.is_empty(), "{} of {cases} fail:\n{}", failures.len(), failures.join("\n"));
    assert!(cases >= 1420 && outputs >= 144, "only {cases} cases and {outputs} outputs");
}
