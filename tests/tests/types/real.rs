//! The types on files that other people's tools wrote.

use arborxml::xsd::{Date, DateTime, Decimal};
use arborxml::{Attribute, Document, Element, Name, Node, QName, RawXml, from_node, rfc2822};
use arborxml_tests::real_files;

use crate::mapped;

/// One file declares an encoding that it does not have.
fn documents() -> impl Iterator<Item = Document> {
    real_files().into_iter().filter_map(|path| Document::open(path).ok())
}

#[test]
#[ignore = "needs the outside data"]
fn word_finds_every_prefix_that_it_is_told_to_ignore() {
    mapped! {
        struct Open {
            #[xml(name)] name: Name,
            #[xml(any, attr)] attributes: Vec<Attribute>,
            #[xml(any)] children: Vec<Element>,
        }
    }
    let mut count = 0;
    for doc in documents() {
        let copy = arborxml::to_document(&from_node::<Open>(doc.root()).unwrap()).unwrap();
        for list in copy.select("//@*[local-name() = 'Ignorable']").unwrap() {
            for prefix in list.text().split(' ') {
                let original = doc.root_element().lookup_namespace(prefix);
                assert_eq!(list.lookup_namespace(prefix), original);
                count += 1;
            }
        }
    }
    assert!(count >= 3);
}

#[test]
#[ignore = "needs the outside data"]
fn raw_markup_means_the_same_in_a_document_of_its_own() {
    fn names(parent: Node<'_>) -> Vec<Name> {
        let nodes = parent.descendant_elements().flat_map(|it| it.attributes().chain([it]));
        nodes.filter_map(Node::name).map(Name::from).collect()
    }
    for doc in documents() {
        let copy = arborxml::to_document(&from_node::<RawXml>(doc.root()).unwrap()).unwrap();
        assert_eq!(names(copy.root_element()), names(doc.root_element()));
        assert_eq!(copy.root_element().text(), doc.root_element().text());
    }
}

#[test]
#[ignore = "needs the outside data"]
fn dates_amounts_and_names_are_read() {
    let each = |query: &str, check: fn(Node<'_>)| {
        let visit = |doc: Document| doc.select(query).unwrap().into_iter().map(check).count();
        assert!(documents().map(visit).sum::<usize>() > 0, "{query}");
    };
    each("//IssueDate | //ReqdExctnDt", |node| drop(from_node::<Date>(node).unwrap()));
    each("//trkpt/time | //CreDtTm", |node| {
        assert_eq!(from_node::<DateTime>(node).unwrap().as_str(), node.text().trim());
    });
    each("//*[@currencyID or @Ccy]", |node| drop(from_node::<Decimal>(node).unwrap()));
    each("//pubDate", |node| drop(rfc2822::from_text::<DateTime>(&node.text()).unwrap()));
    each("//*[local-name() = 'part']/@element", |node| {
        let name: QName = from_node(node).unwrap();
        assert_eq!(crate::read::<QName>(&arborxml::to_string(&name).unwrap()), name);
    });
}
