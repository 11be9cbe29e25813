//! Random edits, against a naive tree and against a parse of the output.

use arborxml::{Document, NameRef, Node, ParseOptions, Place};
use arborxml_tests::{assert_edits_stay_true, seeded};
use proptest::prelude::*;
use proptest::sample::select;

/// An element as plain values. A text child has an empty name.
#[derive(Clone, Debug, Default, PartialEq)]
struct Naive {
    name: (String, String),
    attributes: std::collections::BTreeMap<(String, String), String>,
    text: String,
    children: Vec<Naive>,
}

fn expanded(node: Node<'_>) -> (String, String) {
    (node.namespace().unwrap_or_default().into(), node.local_name().into())
}

impl Naive {
    fn of(node: Node<'_>) -> Self {
        Self {
            name: expanded(node),
            attributes: node.attributes().map(|a| (expanded(a), a.text().into())).collect(),
            text: if node.is_text() { node.text().into() } else { String::new() },
            children: node.children().map(Self::of).collect(),
        }
    }

    fn text(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// The child indices that lead to each element, in document order.
    fn routes(&self) -> Vec<Vec<usize>> {
        let elements =
            self.children.iter().enumerate().filter(|(_, child)| !child.name.1.is_empty());
        let below = elements.flat_map(|(at, child)| {
            child.routes().into_iter().map(move |r| [vec![at], r].concat())
        });
        [vec![]].into_iter().chain(below).collect()
    }

    fn at(&mut self, route: &[usize]) -> &mut Self {
        route.iter().fold(self, |node, &at| &mut node.children[at])
    }

    /// Joins texts that touch and drops empty ones; in a laid-out document, white space too.
    fn tidy(&mut self, ignores_space: bool) {
        for mut child in std::mem::take(&mut self.children) {
            child.tidy(ignores_space);
            child.text.retain(|character| !(ignores_space && character.is_ascii_whitespace()));
            match self.children.last_mut() {
                _ if child == Self::default() => {}
                Some(last) if last.name.1.is_empty() && child.name.1.is_empty() => {
                    last.text += &child.text
                }
                _ => self.children.push(child),
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Step {
    kind: u8,
    node: usize,
    anchor: usize,
    side: usize,
    name: (&'static str, &'static str),
    text: &'static str,
}

fn step() -> impl Strategy<Value = Step> {
    let names = (select(&["", "urn:d", "urn:p", "urn:new"][..]), select(&["a", "b", "k"][..]));
    let texts = select(&["", "x", " ", "<&>", "]]", ">", "\r", "\"'\t"][..]);
    (0..9u8, 0..99usize, 0..99usize, 0..4usize, names, texts).prop_map(
        |(kind, node, anchor, side, name, text)| Step { kind, node, anchor, side, name, text },
    )
}

/// Applies a step to both trees. Ours must refuse exactly what the naive one cannot do.
fn apply(doc: &mut Document, naive: &mut Naive, step: &Step) {
    let (routes, ids) =
        (naive.routes(), Vec::from_iter(doc.root().descendant_elements().map(Node::id)));
    let (node, anchor) = (step.node % ids.len(), step.anchor % ids.len());
    let (id, route) = (ids[node], &routes[node]);
    let place = [Place::First, Place::Last, Place::Before, Place::After][step.side](ids[anchor]);
    let target = match (step.side, routes[anchor].split_last()) {
        (0, _) => Some((&routes[anchor][..], 0)),
        (1, _) => Some((&routes[anchor][..], naive.at(&routes[anchor]).children.len())),
        (side, beside) => beside.map(|(at, parent)| (parent, at + side - 2)),
    };
    let insert = |naive: &mut Naive, new| {
        target.map(|(parent, at)| naive.at(parent).children.insert(at, new))
    };
    let (name, key) = (
        NameRef::new(step.name.1).with_namespace(step.name.0),
        (step.name.0.into(), step.name.1.into()),
    );
    let subtree = naive.at(route).clone();
    let (ours, theirs) = match step.kind {
        0 => {
            let is_leaf = subtree.routes().len() == 1;
            (
                doc.set_text(id, step.text),
                is_leaf.then(|| naive.at(route).children = vec![Naive::text(step.text)]),
            )
        }
        1 => (
            doc.set_attribute(id, name, step.text),
            naive.at(route).attributes.insert(key, step.text.into()).map(drop).or(Some(())),
        ),
        2 => (
            doc.remove_attribute(id, name).map(drop),
            naive.at(route).attributes.remove(&key).map(drop).or(Some(())),
        ),
        3 => (doc.rename(id, name), Some(key).map(|key| naive.at(route).name = key)),
        4 => (
            doc.insert_element(place, name).map(drop),
            insert(naive, Naive { name: key, ..Naive::default() }),
        ),
        5 => (doc.insert_text(place, step.text), insert(naive, Naive::text(step.text))),
        6 => (doc.remove(id), (node > 0).then(|| *naive.at(route) = Naive::default())),
        7 => (doc.copy_to(id, place).map(drop), insert(naive, subtree)),
        _ => {
            let can_move = node > 0 && target.is_some_and(|(parent, _)| !parent.starts_with(route));
            let moved = can_move.then(|| std::mem::take(naive.at(route)));
            (doc.move_to(id, place), moved.and_then(|moved| insert(naive, moved)))
        }
    };
    assert_eq!(ours.is_ok(), theirs.is_some(), "{ours:?}");
}

const COMPACT: &str = "<r xmlns='urn:d' xmlns:p='urn:p'><a k='1'>t<p:b/>u</a><b xmlns=''><a p:k='2'><![CDATA[c]]></a></b></r>";
const LAID_OUT: &str = "<r xmlns:p='urn:p'>\r\n\t<a k='1'\r\n\t   p:k='2'>\r\n\t\t<p:b/>\r\n\t</a>\r\n\t<b xmlns='urn:d'>t</b>\r\n</r>";

const AWKWARD: &[&[u8]] = &[
    COMPACT.as_bytes(),
    LAID_OUT.as_bytes(),
    b"\xEF\xBB\xBF<!--c-->\n<?pi d?><r>\n <!--a-->\n <a/> <!--b-->\n <s xml:space='preserve'> </s>]]<b/>></r><!--y -- z-->",
    b"<?xml version='1.0'?>\r<!DOCTYPE r [<!ENTITY e 'x<b k=\"&f;\">y</b>'><!ENTITY f ']]'>\
      <!ATTLIST a k NMTOKENS ' v ' xmlns:q CDATA 'urn:q'>]>\r<r>&e;<a q:k='&f;'>&f;&e;</a>\r</r>",
    b"<?xml version='1.0' encoding='Shift_JIS'?><r k='\x87\x90'>\x87\x90<a>\x81\xE0</a><!--\x87\x90--></r>",
    b"<r k=v x><p:a>&nbsp;&<br><a><b>t</r>",
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn our_tree_follows_a_naive_one(is_laid_out: bool, steps in prop::collection::vec(step(), 1..12)) {
        let mut doc = Document::parse(if is_laid_out { LAID_OUT } else { COMPACT }).unwrap();
        let mut naive = Naive::of(doc.root_element());
        for step in &steps {
            apply(&mut doc, &mut naive, step);
            naive.tidy(is_laid_out);
            let mut reparsed = Naive::of(Document::parse(doc.to_string()).unwrap().root_element());
            reparsed.tidy(is_laid_out);
            prop_assert_eq!(&reparsed, &naive, "{:?}", doc);
        }
    }

    #[test]
    fn the_tree_is_always_what_its_output_parses_to(input in select(AWKWARD), script: Vec<u8>) {
        let options = if Document::from_bytes(input).is_ok() { ParseOptions::new() } else { ParseOptions::new().html() };
        assert_edits_stay_true(Document::from_bytes_with(input, &options).unwrap(), &options, &script);
    }
}
