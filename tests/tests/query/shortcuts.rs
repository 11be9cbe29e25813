//! A whole path streams, skips and indexes; one step from one node does none of that. They must
//! agree.

use arborxml::{Document, Node, Query};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// Wide enough for steps to be indexed, and nested enough for their nodes to overlap.
fn documents() -> impl Strategy<Value = String> {
    prop::collection::vec((0..10, select(&["a", "a", "b", "b", "c"][..]), 0..4), 0..120).prop_map(
        |parts| {
            let (mut xml, mut open) = (String::from("<r>"), vec!["r"]);
            for (choice, name, number) in parts {
                match choice {
                    0 => {
                        xml += &format!("<{name} k='{number}'>");
                        open.push(name);
                    }
                    1 | 2 if open.len() > 1 => xml += &format!("</{}>", open.pop().unwrap()),
                    3 => xml += &format!("{number}<!---->"),
                    _ => xml += &format!("<{name} k='{number}'/>"),
                }
            }
            open.iter().rev().fold(xml, |xml, name| format!("{xml}</{name}>"))
        },
    )
}

const AXES: &str = "ancestor ancestor-or-self attribute child descendant descendant-or-self following \
    following-sibling parent preceding preceding-sibling self";

/// Each predicate beside one that means the same, but has no shortcut.
const PREDICATES: &[(&str, &str)] = &[
    ("", ""),
    ("", ""),
    ("[@k = 1]", "[@k = 1]"),
    ("[1]", "[position() + 0 = 1]"),
    ("[@k > 1][2]", "[@k > 1][position() + 0 = 2]"),
    ("[3][@k > 1]", "[position() + 0 = 3][@k > 1]"),
    ("[last()]", "[last() + 0]"),
    ("[last() - 1]", "[last() + -1]"),
    ("[position() > 2]", "[position() + 0 > 2]"),
    ("[2.5 >= position()]", "[2.5 >= position() + 0]"),
    ("[position() != last()]", "[position() + 0 != last()]"),
    ("[position() >= last() - 2][1]", "[position() + 0 >= last() - 2][position() + 0 = 1]"),
    ("[position() < 4][last()]", "[position() + 0 < 4][last() + 0]"),
];

/// Steps as they would be written, and without shortcuts.
fn steps() -> impl Strategy<Value = Vec<(String, String)>> {
    let axes = select(Vec::from_iter(AXES.split_whitespace()));
    let step =
        (axes, select(&["a", "c", "*", "*", "node()", "node()", "text()"][..]), select(PREDICATES));
    let both = |(axis, test, (usual, plain))| {
        (format!("{axis}::{test}{usual}"), format!("{axis}::{test}{plain}"))
    };
    prop::collection::vec(step.prop_map(both), 1..4)
}

fn joined(steps: &[(String, String)]) -> String {
    Vec::from_iter(steps.iter().map(|step| step.0.as_str())).join("/")
}

fn step_by_step<'d>(mut nodes: Vec<Node<'d>>, steps: &[(String, String)]) -> Vec<Node<'d>> {
    for (_, step) in steps {
        let query = Query::new(step).unwrap();
        nodes = nodes.iter().flat_map(|node| query.select(*node).unwrap()).collect();
        nodes.sort();
        nodes.dedup();
    }
    nodes
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_path_is_its_steps_in_turn(
        xml in documents(),
        start in select(&["//node()", "//a", "/r/*", "(//* | //@k)"][..]),
        steps in steps(),
    ) {
        let document = Document::parse(xml).unwrap();
        let expected = step_by_step(document.select(start).unwrap(), &steps);
        let path = format!("{start}/{}", joined(&steps));
        let count = Query::new(&format!("count({path})")).unwrap().evaluate(document.root()).unwrap();
        prop_assert_eq!(count.to_number(), expected.len() as f64);
        prop_assert_eq!(Query::new(&path).unwrap().first(document.root()).unwrap(), expected.first().copied());
        prop_assert_eq!(document.select(&path).unwrap(), expected);
    }

    #[test]
    fn a_predicate_is_tried_on_each_node_alone(
        xml in documents(),
        lead in select(&["", "", "../", "ancestor::*/", "/r/"][..]),
        steps in steps(),
        form in select(&["_", "count(_) mod 2 = 1", "@k = _/@k", "_/@k != 2", "_ < @k", "sum(_/@k) > 2", "name(_) = 'a'"][..]),
    ) {
        let document = Document::parse(xml).unwrap();
        let predicate = form.replace('_', &format!("{lead}{}", joined(&steps)));
        let alone = Query::new(&predicate).unwrap();
        let mut expected = document.select("//node() | //c/@k").unwrap();
        expected.retain(|node| alone.evaluate(*node).unwrap().to_boolean());
        prop_assert_eq!(document.select(&format!("(//node() | //c/@k)[{predicate}]")).unwrap(), expected);
    }
}
