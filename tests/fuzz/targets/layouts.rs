//! Two documents and a stored layout, with a NUL between them. A layout fits what it was learned
//! from, also after it is stored or merged, and under no layout is a value lost in silence.

#![no_main]

use std::collections::BTreeSet;

use arborxml::convert::{Conversion, Layout, TableFormat, Tables};
use arborxml::{Document, Node, QueryOptions, Reader, Result};
use arborxml_fuzz::{Vocabulary, marks, mutate};

const FILE: &str = "in.xml";
const RECORDS: &str = "*>*";
const WORDS: Vocabulary = Vocabulary {
    elements: "a b A a_b a.b p:a _id r text",
    attributes: "a b a_b p:a _id _file xmlns xmlns:p xml:space",
    values: "~ ~ ~ 1 -2.50 007 true 2024-02-29 2024-02-29T00:00:00Z 99999999999999999999",
};

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, &WORDS)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    arborxml::set_max_threads(1);
    let Ok(text) = str::from_utf8(bytes) else { return };
    let mut parts = text.split('\0');
    let inputs = [parts.next(), parts.next()].map(|part| Input::new(part?));
    let [Some(first), second] = inputs else { return };
    if let Some(Ok(edited)) = parts.next().map(Layout::from_json) {
        for layout in [&reloaded(&edited), &edited] {
            // These may be refused, but not lose anything.
            Output::ALL.into_iter().for_each(|output| _ = output.attempt(layout, &first));
        }
    }
    let output = Output::ALL[bytes.len() % Output::ALL.len()];
    let own = output.learn(&first.xml);
    let converted = output.convert(&own, &first);
    assert_eq!(output.convert(&reloaded(&own), &first), converted, "{output:?}");
    if output == Output::Document {
        let mut plain = Vec::new();
        output.conversion().write_document(&first.doc, &mut plain).expect("any XML converts");
        assert_eq!(String::from_utf8_lossy(&plain), converted);
    }
    if let Some(second) = second {
        assert_merged_fits_both(output, own, [&first, &second]);
    }
});

fn assert_merged_fits_both(output: Output, first: Layout, inputs: [&Input; 2]) {
    // This may be refused, but not lose anything.
    _ = output.attempt(&first, inputs[1]);
    let second = output.learn(&inputs[1].xml);
    let (mut stored, mut merged) = (reloaded(&first), first);
    merged.merge(&second).expect("learned layouts merge");
    stored.merge(&reloaded(&second)).expect("stored layouts merge");
    for input in inputs {
        let [stored, merged] = [&stored, &merged].map(|layout| output.convert(layout, input));
        // Which of two tables with one name gets the number depends on their order.
        if !stored.contains("_2:\n") {
            assert_eq!(stored, merged, "{output:?}");
        }
    }
}

fn reloaded(layout: &Layout) -> Layout {
    let json = layout.to_json();
    let again = Layout::from_json(&json).unwrap_or_else(|error| panic!("{error}: {json}"));
    assert_eq!(again.to_json(), json);
    again
}

struct Input {
    xml: String,
    doc: Document,
}

impl Input {
    fn new(text: &str) -> Option<Self> {
        let xml = marks::numbered(text);
        // Entities and encodings are left to the other targets.
        let is_plain = !xml.contains("<!ENTITY") && !xml.contains("encoding");
        let doc = is_plain.then(|| Document::from_bytes(xml.as_bytes()))?.ok()?;
        // A stored layout calls a leaf of white space a string, so merging keeps a column for it
        // that one run over both inputs would not have.
        let is_blank_leaf = |node: Node<'_>| {
            let is_leaf = node.parent().is_some_and(|it| it.child_elements().next().is_none());
            node.is_text() && is_leaf && node.text().trim_ascii().is_empty()
        };
        let has_blank_leaf = doc.root().descendants().any(is_blank_leaf);
        (!has_blank_leaf).then_some(Self { xml, doc })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Output {
    Document,
    DocumentTables,
    Lines,
    Rows,
    RecordTables,
}

impl Output {
    const ALL: [Self; 5] =
        [Self::Document, Self::DocumentTables, Self::Lines, Self::Rows, Self::RecordTables];

    fn is_of_records(self) -> bool {
        !matches!(self, Self::Document | Self::DocumentTables)
    }

    fn conversion(self) -> Conversion {
        let conversion = match self.is_of_records() {
            true => Conversion::of_records(RECORDS, &QueryOptions::new()).expect("a valid path"),
            false => Conversion::of_documents(),
        };
        conversion.tables(matches!(self, Self::DocumentTables | Self::RecordTables))
    }

    fn learn(self, xml: &str) -> Layout {
        let learned = self.conversion().learn(&mut Reader::new(xml.as_bytes()), FILE);
        learned.expect("a small well-formed input has a layout")
    }

    fn convert(self, layout: &Layout, input: &Input) -> String {
        let outcome = self.attempt(layout, input);
        outcome.unwrap_or_else(|error| panic!("{self:?}: {error}\n{}", layout.to_json()))
    }

    /// Asserts that the result, if there is one, has all the input's values.
    fn attempt(self, layout: &Layout, input: &Input) -> Result<String> {
        let conversion = self.conversion().layout(layout.clone())?;
        let (reader, mut out) = (&mut Reader::new(input.xml.as_bytes()), Vec::new());
        match self {
            Self::Document => _ = conversion.write_document(&input.doc, &mut out)?,
            Self::Lines => _ = conversion.write_json_lines(reader, FILE, &mut out)?,
            Self::Rows => {
                conversion.write_csv_header(&mut out)?;
                conversion.write_csv_rows(reader, FILE, &mut out)?;
            }
            Self::DocumentTables | Self::RecordTables => {
                let tables = Tables::new(conversion, TableFormat::Csv)?;
                let names: BTreeSet<_> = tables.names().map(str::to_lowercase).collect();
                assert_eq!(names.len(), tables.names().len(), "two tables share a file");
                let mut writer = tables.writer(|name| Ok(format!("{name}:\n").into_bytes()))?;
                writer.append(tables.read(reader, FILE)?)?;
                // Each table is a file of its own, so their order means nothing.
                let mut files = writer.finish()?;
                files.sort();
                out = files.concat();
            }
        }
        let out = String::from_utf8(out).expect("the result is UTF-8");
        let values =
            if self.is_of_records() { "/*/*//text() | /*/*//@*" } else { "//text() | //@*" };
        for mark in input.doc.select(values)?.into_iter().flat_map(marks::within) {
            assert!(out.contains(&mark), "{self:?} lost {mark}: {out}\n{}", layout.to_json());
        }
        Ok(out)
    }
}
