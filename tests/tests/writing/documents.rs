//! A document that was built is the one that a parse of its text gives.

use arborxml::{Document, ErrorKind, Node, Place, Token, WriteOptions};

use crate::on_threads;
use crate::script::{layouts, script};

/// Each node with all that can be asked of it.
fn described(doc: &Document) -> Vec<String> {
    let describe = |node: Node<'_>| {
        let inside =
            if node.has_child_elements() { "".into() } else { node.text() + node.inner_xml() };
        let depth = node.ancestors().count();
        format!("{depth} {:?} {:?} {:?} {inside:?}", node.kind(), node.name(), node.position())
    };
    let nodes = doc.root().descendants();
    let nodes = nodes.flat_map(|node| {
        std::iter::once(node).chain(node.namespace_declarations()).chain(node.attributes())
    });
    nodes.map(describe).collect()
}

#[test]
fn a_built_document_equals_a_parse_of_its_text() {
    let mut built_count = 0;
    for seed in 0..100 {
        let value = script(seed);
        for options in layouts() {
            let threads = 1 + seed as usize / 16 % 3;
            let built = on_threads(threads, || arborxml::to_document_with(&value, &options));
            let text =
                arborxml::to_string_with(&value, &options).map_err(|error| error.to_string());
            assert_eq!(built.as_ref().map(Document::to_string).map_err(|e| e.to_string()), text);
            let (Ok(mut built), Ok(text)) = (built, text) else { continue };
            let mut parsed = Document::parse(text).unwrap();
            assert!(described(&built) == described(&parsed), "seed {seed}");
            for doc in [&mut built, &mut parsed] {
                let root = doc.root_element().id();
                doc.set_attribute(root, "new", "1").unwrap();
                doc.insert_xml(Place::Last(root), "<last/>").unwrap();
            }
            assert!(built.to_string() == parsed.to_string(), "seed {seed}");
            built_count += 1;
        }
    }
    assert!(built_count > 100, "{built_count}");
}

#[test]
fn a_document_needs_one_root() {
    for count in [0, 2] {
        let error = arborxml::to_document(&vec![1; count]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Output);
        assert!(error.message().starts_with("a document needs exactly one root element"));
    }
    let unclosed = Document::build(|out| out.start("a")).unwrap_err();
    assert_eq!(unclosed.message(), "the element `a` is not closed");
    let prefixed = WriteOptions::new().indent("> ", " ");
    assert!(
        arborxml::to_document_with(&1, &prefixed).unwrap_err().message().contains("white space")
    );
}

#[test]
fn markup_and_a_doctype_mean_what_they_do_in_a_parse() {
    let doc = Document::build(|out| out.raw("<!--c--><r xmlns='u'><a/></r>")).unwrap();
    assert_eq!(doc.root_element().first_child().unwrap().namespace(), Some("u"));
    let doc = Document::build(|out| {
        out.token(&Token::Directive("DOCTYPE r [<!ATTLIST r k CDATA 'default'>]".into()))?;
        out.text_element("r", "")
    });
    assert_eq!(doc.unwrap().root_element().attribute("k").as_deref(), Some("default"));
}

#[test]
fn depth_costs_no_stack() {
    let depth = 50_000;
    let doc = Document::build(|out| {
        (0..depth).try_for_each(|level| out.start(&format!("e{level}")))?;
        (0..depth).try_for_each(|_| out.end())
    });
    let doc = doc.unwrap();
    assert_eq!(doc.root().descendant_elements().count(), depth);
    assert!(doc.to_string().ends_with("</e2></e1></e0>"));
}
