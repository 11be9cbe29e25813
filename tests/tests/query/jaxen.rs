//! The XPath 1.0 cases of the Jaxen project.

use arborxml::{Document, Query, QueryOptions, Result, Value};
use arborxml_tests::outside_data;

fn run<'d>(document: &'d Document, case: &serde_json::Value) -> Result<Vec<Value<'d>>> {
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let mut options = QueryOptions::new().strict_namespaces(true);
    for (prefix, uri) in case["ns"].as_object().unwrap() {
        options = options.namespace(prefix, text(uri));
    }
    for (name, value) in case["vars"].as_object().unwrap() {
        options = options.variable(name, text(value));
    }
    let mut contexts = vec![document.root()];
    for step in case["context"].as_array().unwrap() {
        let query = Query::with_options(&text(step), &options).unwrap();
        contexts = contexts.iter().flat_map(|node| query.select(*node).unwrap()).collect();
    }
    assert!(!contexts.is_empty(), "{case}");
    let query = Query::with_options(&text(&case["expr"]), &options)?;
    contexts.into_iter().map(|node| query.evaluate(node)).collect()
}

#[test]
#[ignore = "needs ARBORXML_TEST_DATA"]
fn every_case_passes() {
    let folder = outside_data("xpath");
    let cases = std::fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    assert_eq!(cases.lines().count(), 271);
    for line in cases.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let document = Document::open(folder.join(case["doc"].as_str().unwrap())).unwrap();
        let outcome = run(&document, &case);
        assert_eq!(outcome.is_err(), case["error"] == true, "{line}: {outcome:?}");
        for value in outcome.unwrap_or_default() {
            match (&value, case["count"].as_u64()) {
                (Value::Nodes(nodes), Some(count)) => {
                    assert_eq!(nodes.len() as u64, count, "{line}")
                }
                _ => assert_eq!(case["string"], value.to_string(), "{line}"),
            }
        }
    }
}
