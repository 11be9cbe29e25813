//! The standard traits and small methods that Rust programs expect.

use std::error::Error as _;
use std::io;

use arborxml::{Document, Error, Node};

/// Takes from the back where `pattern` has a bit set, and else from the front.
fn from_both_ends<'d>(
    mut nodes: impl DoubleEndedIterator<Item = Node<'d>>,
    pattern: u32,
) -> Vec<Node<'d>> {
    let (mut front, mut back) = (Vec::new(), Vec::new());
    for bit in 0..8 {
        match pattern >> bit & 1 {
            0 => front.extend(nodes.next()),
            _ => back.extend(nodes.next_back()),
        }
    }
    front.into_iter().chain(back.into_iter().rev()).collect()
}

#[test]
fn children_come_once_each_from_either_end() {
    let doc: Document = "<r>a<b/><!--c--><b>d</b>e<f/></r>".parse().unwrap();
    assert_eq!(doc.root_element().children().filter(|node| node.is_comment()).count(), 1);
    assert_eq!(doc.root_element().child("f").unwrap().to_string(), "<f/>");
    for node in doc.root().descendants() {
        for pattern in 0..256 {
            assert!(node.children().eq(from_both_ends(node.children(), pattern)));
            assert!(node.child_elements().eq(from_both_ends(node.child_elements(), pattern)));
            assert!(node.children_named("b").eq(from_both_ends(node.children_named("b"), pattern)));
        }
    }
}

#[test]
fn an_error_from_open_names_the_file_and_says_its_cause_once() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xml");
    let missing = Document::open(&path).unwrap_err();
    let cause = missing.io_error().unwrap();
    assert_eq!(missing.to_string(), format!("{}: {cause}", path.display()));
    assert!(missing.source().is_none());
    assert_eq!(io::Error::from(missing).kind(), io::ErrorKind::NotFound);

    std::fs::write(&path, "<a>").unwrap();
    let broken = Document::open(&path).unwrap_err();
    assert_eq!(broken.file(), Some(&*path));
    let converted = io::Error::from(broken);
    assert_eq!(converted.kind(), io::ErrorKind::InvalidData);
    assert_eq!(converted.downcast::<Error>().unwrap().line(), Some(1));
}
