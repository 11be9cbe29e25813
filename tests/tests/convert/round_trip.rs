use arborxml::convert::{FromJson, Shape, ToJson};
use arborxml::{Document, Node};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::Value;

const SHAPES: [Shape; 3] = [Shape::Stable, Shape::XmlToDict, Shape::Ordered];

fn json(shape: Shape, doc: &Document) -> Vec<u8> {
    let mut json = Vec::new();
    ToJson::new(shape).write(doc.root(), &mut json).unwrap();
    json
}

fn back(shape: Shape, json: &[u8]) -> Document {
    Document::parse(FromJson::new().shape(shape).convert(json).unwrap()).unwrap()
}

/// Everything in the root element, described without going through JSON.
fn content(doc: &Document) -> Vec<String> {
    let describe = |node: Node<'_>| {
        let (name, depth) = (node.qualified_name(), node.ancestors().count());
        format!("{depth} {:?} {name} {:?} {:?}", node.kind(), node.namespace(), node.text())
    };
    let nodes = std::iter::once(doc.root_element()).chain(doc.root_element().descendants());
    nodes.flat_map(|node| std::iter::once(node).chain(node.attributes())).map(describe).collect()
}

fn assert_reads_back(doc: &Document) {
    assert_eq!(content(&back(Shape::Ordered, &json(Shape::Ordered, doc))), content(doc));
    for shape in SHAPES {
        let first = json(shape, doc);
        let second = json(shape, &back(shape, &first));
        let parse = |json: &[u8]| serde_json::from_slice::<Value>(json).unwrap();
        assert_eq!(parse(&second), parse(&first), "{shape:?}");
    }
}

fn element(content: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let name = prop::sample::select(&["a", "b", "p:a", "é.x"][..]);
    let attributes = [" k='&#10;\"&lt;'", " p:k=''", " xmlns='urn:d'", " xmlns:p='urn:2'"];
    (name, prop::sample::subsequence(attributes.to_vec(), 0..3), content).prop_map(
        |(name, attributes, content)| format!("<{name}{}>{content}</{name}>", attributes.concat()),
    )
}

#[test]
fn generated_documents_read_back_in_every_shape() {
    let leaves = [
        "",
        " ",
        "\n\t",
        "x",
        "\\\"",
        "&#13;",
        "&amp;]]&gt;",
        "<![CDATA[<]]>",
        "😀",
        "<!--c-->",
        "<?t d?>",
        "<?t?>",
        "<a xmlns=''/>",
    ];
    let content = prop::sample::select(leaves.to_vec()).prop_map(String::from).prop_recursive(
        4,
        40,
        5,
        |inner| element(prop::collection::vec(inner, 0..5).prop_map(|parts| parts.concat())),
    );
    let mut runner = TestRunner::new(arborxml_tests::seeded(256));
    let check = |content: String| {
        assert_reads_back(&Document::parse(format!("<r xmlns:p='urn:1'>{content}</r>")).unwrap());
        Ok(())
    };
    runner.run(&content, check).unwrap();
}

#[test]
fn the_ordered_shape_is_recognised_even_without_nesting() {
    for xml in ["<a/>", "<a>b</a>", "<a><!--c--></a>", "<a k=\"v\"/>"] {
        let json = json(Shape::Ordered, &Document::parse(xml).unwrap());
        assert_eq!(FromJson::new().convert(json).unwrap(), xml);
    }
}

#[test]
fn the_deepest_document_reads_back() {
    let levels = 9_999;
    let xml = format!("<r>{}{}</r>", "<n/><n>".repeat(levels), "</n>".repeat(levels));
    let doc = Document::parse(xml).unwrap();
    for shape in SHAPES {
        let first = json(shape, &doc);
        let unstated = Document::parse(FromJson::new().convert(&first).unwrap()).unwrap();
        assert!(json(shape, &unstated) == first, "{shape:?}");
    }
}

#[test]
#[ignore = "needs outside data"]
fn real_files_read_back_in_every_shape() {
    for path in arborxml_tests::real_files() {
        println!("{}", path.display());
        assert_reads_back(&Document::open(path).unwrap());
    }
}
