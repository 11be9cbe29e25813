//! The children of a marshalled element, with numbers that are equal when their content is.

use std::borrow::Cow;

use arborxml_dom::{NameRef, Node, NodeKind};
use foldhash::HashMap;

use crate::write::fields::{INNER_MARK, PATH_MARK};

pub(super) type Content = u32;

/// What makes two children namesakes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key<'m> {
    pub name: NameRef<'m>,
    pub is_element: bool,
}

/// An element or instruction. The parents that paths open several times are one item.
pub(super) struct Item<'m> {
    pub key: Key<'m>,
    pub nodes: Vec<Node<'m>>,
    pub content: Content,
}

pub(super) fn key_of(node: Node<'_>) -> Option<Key<'_>> {
    let name = node.name().filter(|_| node.qualified_name() != INNER_MARK)?;
    Some(Key { name, is_element: node.is_element() })
}

pub(super) fn is_path_parent(node: Node<'_>) -> bool {
    node.attribute(PATH_MARK).is_some()
}

/// The attributes that the value wrote.
pub(super) fn written_attributes(element: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    element.attributes().filter(|attribute| attribute.qualified_name() != PATH_MARK)
}

#[derive(PartialEq, Eq, Hash)]
enum Shape<'m> {
    Leaf(NodeKind, Option<NameRef<'m>>, Cow<'m, str>),
    Element(Option<NameRef<'m>>, Vec<Content>),
}

/// Numbers the distinct contents of two trees.
#[derive(Default)]
pub(super) struct Contents<'m> {
    numbers: HashMap<Shape<'m>, Content>,
    of_element: HashMap<Node<'m>, Content>,
}

impl<'m> Contents<'m> {
    pub fn add(&mut self, root: Node<'m>) {
        let elements: Vec<_> = std::iter::once(root).chain(root.descendant_elements()).collect();
        for element in elements.into_iter().rev() {
            let shape = Shape::Element(element.name(), self.parts(element));
            let number = self.number(shape);
            self.of_element.insert(element, number);
        }
    }

    fn number(&mut self, shape: Shape<'m>) -> Content {
        let next = self.numbers.len() as Content;
        *self.numbers.entry(shape).or_insert(next)
    }

    pub fn of(&mut self, node: Node<'m>) -> Content {
        match self.of_element.get(&node) {
            Some(&known) => known,
            None => self.number(Shape::Leaf(node.kind(), node.name(), node.text())),
        }
    }

    /// The attributes in any order, then the children in theirs.
    pub fn parts(&mut self, element: Node<'m>) -> Vec<Content> {
        let mut parts: Vec<_> = written_attributes(element).map(|part| self.of(part)).collect();
        parts.sort_unstable();
        parts.extend(element.children().map(|part| self.of(part)));
        parts
    }

    pub fn items(&mut self, parents: &[Node<'m>]) -> Vec<Item<'m>> {
        let mut items: Vec<Item<'m>> = Vec::new();
        let mut path_parents: HashMap<Key<'m>, usize> = HashMap::default();
        for node in parents.iter().flat_map(|parent| parent.children()) {
            let Some(key) = key_of(node) else { continue };
            let content = self.of(node);
            let first =
                is_path_parent(node).then(|| *path_parents.entry(key).or_insert(items.len()));
            match first.and_then(|first| items.get_mut(first)) {
                Some(item) => {
                    item.nodes.push(node);
                    item.content = self.number(Shape::Element(None, vec![item.content, content]));
                }
                None => items.push(Item { key, nodes: vec![node], content }),
            }
        }
        items
    }
}

pub(super) fn comments_of<'d>(parent: Node<'d>) -> impl Iterator<Item = Node<'d>> {
    parent.children().filter(|child| child.kind() == NodeKind::Comment)
}

/// Whether two marshalled values agree, apart from inner markup, which follows the other fields,
/// and from white space that layout adds to the text beside child elements.
pub(super) fn says_the_same(one: Node<'_>, other: Node<'_>) -> bool {
    fn attributes(element: Node<'_>) -> Vec<(Option<NameRef<'_>>, Cow<'_, str>)> {
        let mut all: Vec<_> = written_attributes(element).map(|a| (a.name(), a.text())).collect();
        all.sort_unstable();
        all
    }
    fn children(parent: Node<'_>) -> Vec<Node<'_>> {
        parent.children().filter(|&child| key_of(child).is_some()).collect()
    }
    let comments = |parent| comments_of(parent).map(Node::text).collect::<String>();
    let mut pending = vec![(one, other)];
    while let Some((one, other)) = pending.pop() {
        let (ones, others) = (children(one), children(other));
        let (text, other_text) = (one.own_text(), other.own_text());
        let may_be_layout = !ones.is_empty() || text.trim_ascii().is_empty();
        let words = |text: &str| text.split_ascii_whitespace().collect::<String>();
        let agrees = key_of(one) == key_of(other)
            && ones.len() == others.len()
            && attributes(one) == attributes(other)
            && comments(one) == comments(other)
            && (text == other_text || (may_be_layout && words(&text) == words(&other_text)));
        if !agrees {
            return false;
        }
        pending.extend(ones.into_iter().zip(others));
    }
    true
}
