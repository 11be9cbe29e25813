//! Any expression is an error or has a value, and the shortcuts agree with the full result.

#![no_main]

use std::sync::LazyLock;

use arborxml::{Document, Query};

// Few nodes, because each nested predicate may multiply the work by their number.
static DOCUMENT: LazyLock<Document> = LazyLock::new(|| {
    let xml =
        "<r xmlns:p='u' xml:lang='en'><a k='1' xml:id='x'>2<p:b/></a><!--c--><?p d?><a>é</a></r>";
    Document::parse(xml).expect("well-formed")
});
const MOST_PREDICATES: usize = 5;

libfuzzer_sys::fuzz_target!(|expression: &str| {
    let Ok(query) = Query::new(expression) else { return };
    if expression.matches('[').count() > MOST_PREDICATES {
        return;
    }
    for context in [DOCUMENT.root(), DOCUMENT.root_element()] {
        let value = query.evaluate(context);
        let Ok(nodes) = query.select(context) else { continue };
        assert!(nodes.is_sorted_by(|one, other| one < other));
        assert_eq!(value.expect("it has a value").to_boolean(), !nodes.is_empty());
        assert_eq!(query.first(context).expect("it has a first"), nodes.first().copied());
        if nodes.is_empty() {
            query.explain_empty(context);
        }
    }
});
