//! Files that other people's tools wrote, with xmllint as the oracle.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use arborxml::{Document, Node, NodeKind, ParseOptions};
use arborxml_tests::{assert_formats_safely, assert_read_alike, real_files};

/// Plain UTF-8 with the entities, CDATA and line ends resolved as libxml2 reads them.
fn rewritten_by_xmllint(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut command = Command::new("xmllint");
    command.args(["--nonet", "--noent", "--nocdata", "--dropdtd", "--encode", "UTF-8", "-"]);
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = piped.spawn().expect("xmllint is installed");
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(bytes));
        child.wait_with_output().unwrap()
    });
    output.status.success().then_some(output.stdout)
}

fn values(doc: &Document) -> Vec<String> {
    let nodes = doc
        .root()
        .descendants()
        .filter(|node| node.kind() != NodeKind::Comment)
        .flat_map(|node| [node].into_iter().chain(node.attributes()));
    let describe = |node: Node<'_>| {
        let value = if node.is_element() { "".into() } else { node.text() };
        format!("{:?} {:?} {} {value:?}", node.kind(), node.namespace(), node.qualified_name())
    };
    // An external entity stays as its reference here, and as nothing in libxml2.
    let unloaded = doc.warnings().iter().filter_map(|warning| warning.message().split('`').nth(1));
    let without = |value: String, entity| value.replace(&format!("&{entity};"), "");
    nodes.map(|node| unloaded.clone().fold(describe(node), without)).collect()
}

#[test]
#[ignore = "needs outside data"]
fn real_files_read_as_xmllint_reads_them_and_come_back_byte_for_byte() {
    let options = ParseOptions::new();
    for path in real_files() {
        let bytes = fs::read(&path).unwrap();
        let doc =
            assert_read_alike(&bytes, &options, 5000).unwrap_or_else(|e| panic!("{path:?}: {e}"));
        assert_formats_safely(&doc, &options);
        // xmllint refuses the slips that we warn of, so it gets only the root element of such a file.
        let root_only = || rewritten_by_xmllint(doc.root_element().to_xml().as_bytes());
        let theirs = rewritten_by_xmllint(&bytes).or_else(root_only).expect("xmllint reads it");
        assert_eq!(values(&doc), values(&Document::from_bytes(theirs).unwrap()), "{path:?}");
    }
}
