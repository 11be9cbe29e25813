//! A whole path streams, skips and indexes; one step from one node does none of that. They must
//! agree.

use arborxml::{Document, Node, Place, Query};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// Wide or deep enough for steps to be indexed, and nested enough for their nodes to overlap.
fn documents() -> impl Strategy<Value = String> {
    let part = (0..10, select(&["a", "a", "b", "b", "c"][..]), 0..4);
    (prop::collection::vec(part, 0..120), select(&[1, 1, 7][..])).prop_map(|(parts, opening)| {
        let (mut xml, mut open) = (String::from("<r>"), vec!["r"]);
        for (choice, name, number) in parts {
            match choice {
                _ if choice < opening => {
                    xml += &format!("<{name} k='{number}'>");
                    open.push(name);
                }
                6 | 7 if open.len() > 1 => xml += &format!("</{}>", open.pop().unwrap()),
                8 => xml += &format!("{number}<!---->"),
                _ => xml += &format!("<{name} k='{number}'/>"),
            }
        }
        open.iter().rev().fold(xml, |xml, name| format!("{xml}</{name}>"))
    })
}

/// Moves, removes or adds to the elements that the numbers pick.
fn edit(document: &mut Document, edits: &[(u8, usize, usize)]) {
    for &(kind, one, other) in edits {
        let elements = Vec::from_iter(document.root_element().descendant_elements());
        let Some(&node) = elements.get(one % elements.len().max(1)) else { return };
        let target = elements[other % elements.len()];
        let can_move = target != node && target.ancestors().all(|outer| outer != node);
        let (node, target) = (node.id(), target.id());
        match kind {
            0 if can_move => document.move_to(node, Place::Before(target)),
            1 => document.remove(node),
            2 => document.insert_text(Place::After(node), "1"),
            _ => document.insert_xml(Place::Before(node), "<a k='1'>2<c/>3</a>").map(drop),
        }
        .unwrap();
    }
}

const AXES: &str = "ancestor ancestor-or-self attribute child descendant descendant-or-self \
    following following-sibling parent preceding preceding-sibling self";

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

/// Predicates around a path, which `_` stands for.
const FORMS: &[&str] = &[
    "_",
    "not(_) or 2 > _/@k",
    "count(_) mod 2 = 1",
    "count(_ | /r/a) mod 2 = 1",
    "@k = _/@k",
    "_ = .",
    "_ = '1'",
    "_ = true()",
    "_/@k != 2",
    "_ < @k",
    "sum(_/@k) > 2",
    "name(_) = 'a'",
    "(_)[last()]/@k = 1",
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

/// The shape of path that the most shortcuts apply to.
fn far_step() -> impl Strategy<Value = Vec<(String, String)>> {
    let near = ["attribute", "child", "parent", "self"];
    let axes = AXES.split_whitespace().filter(|axis| !near.contains(axis));
    (select(Vec::from_iter(axes)), select(&["c", "*", "node()"][..]))
        .prop_map(|(axis, test)| vec![(format!("{axis}::{test}"), format!("{axis}::{test}"))])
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

fn seeded() -> Config {
    let rng_seed = RngSeed::Fixed(5);
    Config { cases: 500, rng_seed, failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_path_is_its_steps_in_turn(
        xml in documents(),
        start in select(&["//node()", "//a", "/r/*", "(//* | //@k)"][..]),
        steps in steps(),
    ) {
        let document = Document::parse(xml).unwrap();
        let expected = step_by_step(document.select(start).unwrap(), &steps);
        let path = format!("{start}/{}", joined(&steps));
        let count = Query::new(&format!("count({path})")).unwrap().evaluate(document.root());
        prop_assert_eq!(count.unwrap().to_number(), expected.len() as f64);
        let first = Query::new(&path).unwrap().first(document.root()).unwrap();
        prop_assert_eq!(first, expected.first().copied());
        prop_assert_eq!(document.select(&path).unwrap(), expected);
    }

    #[test]
    fn an_edited_tree_answers_as_its_text_does(
        xml in documents(),
        edits in prop::collection::vec((0..4u8, any::<usize>(), any::<usize>()), 1..8),
        start in select(&["//node()", "/r/*[2]", "(//a | //@k | //text())"][..]),
        steps in steps(),
    ) {
        let mut edited = Document::parse(xml).unwrap();
        edit(&mut edited, &edits);
        let reread = Document::parse(edited.to_string()).unwrap();
        let path = format!("{start}/{}", joined(&steps));
        let paths = |document: &Document| {
            Vec::from_iter(document.select(&path).unwrap().into_iter().map(Node::path))
        };
        prop_assert_eq!(paths(&edited), paths(&reread));
    }

    #[test]
    fn a_predicate_is_tried_on_each_node_alone(
        xml in documents(),
        lead in select(&["", "", "../", "ancestor::*/", "/r/"][..]),
        steps in prop_oneof![steps(), far_step()],
        form in select(FORMS),
    ) {
        let document = Document::parse(xml).unwrap();
        let predicate = form.replace('_', &format!("{lead}{}", joined(&steps)));
        let alone = Query::new(&predicate).unwrap();
        let mut expected = document.select("//node() | //c/@k").unwrap();
        expected.retain(|node| alone.evaluate(*node).unwrap().to_boolean());
        let found = document.select(&format!("(//node() | //c/@k)[{predicate}]")).unwrap();
        prop_assert_eq!(found, expected);
    }
}
