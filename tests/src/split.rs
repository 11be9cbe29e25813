//! A parse that is split into stretches gives what a plain one does.

use arborxml::{Document, Error, Node, ParseOptions};
use arborxml_dom::__private::ParseOptionsInternals;

/// All that can be asked of a document, or its error.
fn described(parsed: Result<Document, Error>) -> Vec<String> {
    let doc = match parsed {
        Ok(doc) => doc,
        Err(error) => return vec![format!("{error:?} {:?}", error.excerpt())],
    };
    let describe = |node: Node<'_>| {
        let text = if node.is_element() { node.own_text() } else { node.text() };
        let links = [node.parent(), node.previous_sibling()].map(|near| near.map(Node::position));
        let default = node.lookup_namespace("");
        let length = node.inner_xml().len();
        format!("{:?} {:?} {links:?} {default:?} {length} {text:?}", node.name(), node.position())
    };
    let nodes = doc.root().descendants().flat_map(|node| {
        std::iter::once(node).chain(node.namespace_declarations()).chain(node.attributes())
    });
    nodes.map(describe).chain(doc.warnings().iter().map(ToString::to_string)).collect()
}

/// Parses `bytes` whole, and in stretches of each of `sizes`.
///
/// # Panics
///
/// If the trees, the warnings or the errors differ.
pub fn assert_splits_alike(bytes: &[u8], options: &ParseOptions, sizes: &[usize]) {
    let expected = described(Document::from_bytes_with(bytes, options));
    for &size in sizes {
        let split = Document::from_bytes_with(bytes, &options.clone().force_stretch_size(size));
        let found = described(split);
        let difference = expected.iter().zip(&found).find(|(expected, found)| expected != found);
        assert!(found == expected, "in stretches of {size}, under {options:?}: {difference:?}");
    }
}
