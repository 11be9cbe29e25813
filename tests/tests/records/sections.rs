use std::io::Read;

use arborxml::convert::{Shape, ToJson};
use arborxml::{Document, ParseOptions, Reader};

use crate::{FILE, records};

/// Several sections' worth of records, among markup that looks like their tags.
fn tricky(count: usize) -> String {
    let record = |n| {
        format!(
            "<r n='{n}' a='/>'><![CDATA[</r><r>]]><p:x>{n}</p:x></r><!-- <r> -->\n<?i </r><r ?>{}",
            " ".repeat(n % 90)
        )
    };
    (0..count).map(record).collect()
}

/// Gives its bytes a few at a time, as a pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = buffer.len().min(1777);
        self.0.read(&mut buffer[..length])
    }
}

fn in_sections(xml: &str, options: &ParseOptions) -> arborxml::Result<String> {
    let (mut reader, mut lines) =
        (Reader::with_options(Trickle(xml.as_bytes()), options), Vec::new());
    reader.set_multiple_documents(true);
    records("//r").json(ToJson::new(Shape::Ordered)).write_json_lines(
        &mut reader,
        FILE,
        &mut lines,
    )?;
    Ok(String::from_utf8(lines).unwrap())
}

fn one_by_one(xml: &str, options: &ParseOptions) -> String {
    let (mut reader, mut lines) = (Reader::with_options(xml.as_bytes(), options), Vec::new());
    reader.set_multiple_documents(true);
    for record in reader.records("//r").unwrap() {
        ToJson::new(Shape::Ordered).write(record.unwrap().root_element(), &mut lines).unwrap();
        lines.push(b'\n');
    }
    String::from_utf8(lines).unwrap()
}

#[test]
fn sections_hold_the_records_that_a_reader_finds() {
    let (many, few) = (tricky(1300), tricky(3));
    let plain =
        format!("<t xmlns:p='u'><g>{many}</g><g xmlns:p='v'>{many}</g><r>{many}</r>{few}</t>");
    let entities = format!(
        "<!DOCTYPE t [<!ENTITY e '<r>e</r>'><!ATTLIST r d CDATA 'd'>]><t xmlns:p='u'>&e;{many}&e;</t>"
    );
    let row = format!(
        "<?xml version='1.0'?><r>1</r>\n<t xmlns:p='u'>{many}</t><?xml version='1.0'?><r/>"
    );
    let slips = format!("<t>{}<r>cut", "<g><r a=1><br>&nbsp;<i>x</g>".repeat(6000));
    let (usual, lenient) = (ParseOptions::new(), ParseOptions::new().html());
    for (xml, options) in [(plain, &usual), (entities, &usual), (row, &usual), (slips, &lenient)] {
        let expected = one_by_one(&xml, options);
        assert!(expected.lines().count() > 1000);
        assert!(in_sections(&xml, options).unwrap() == expected, "{}", &xml[..60]);
    }
}

#[test]
fn a_fault_in_any_section_is_reported_as_a_tree_reports_it() {
    let many = tricky(1100);
    for fault in [
        "<r><a></b></r>",
        "<r><a></r>",
        "<r a='1' a='2'/>",
        "<q:r/>",
        "<r>&x;</r>",
        "</g>",
        "<r a='>",
    ] {
        let xml = format!("<t xmlns:p='u'>\n{many}{fault}{many}</t>");
        let expected = Document::parse(&xml).unwrap_err().to_string();
        assert_eq!(in_sections(&xml, &ParseOptions::new()).unwrap_err().to_string(), expected);
    }
}

#[test]
fn an_excerpt_shows_only_text_of_the_input() {
    let xml = "<t><g><r><c>1</c</x>></r><r/></g></t>";
    let error = records("//r").learn(&mut Reader::new(xml.as_bytes()), FILE).unwrap_err();
    let shown = error.excerpt().unwrap().lines().next().unwrap();
    assert!(shown.contains("</c</x>") && xml.contains(shown), "{shown}");
}
