//! From the tree to a `Deserialize` type.

mod attempts;
mod enums;
mod failure;
mod hidden_names;
mod hints;
mod lists;
mod maps;
mod queue;
mod shape;
mod untyped;
mod value;

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::LazyLock;

use arborxml_dom::{Document, Error, Node, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use self::hints::{Hints, Route};
use self::queue::Queue;
use self::value::{Role, Value};
use crate::read::query::below_document;

/// Gives a text of the document the lifetime that the value may borrow for, if it can.
type Lend<'a, 'de, 'd> = &'a dyn Fn(&'d str) -> Option<&'de str>;

struct Context<'a, 'de, 'd> {
    lend: Lend<'a, 'de, 'd>,
    root: Node<'d>,
    hints: RefCell<Hints<'d>>,
}

/// A node whose name may choose a variant.
pub(super) fn read_root<'d, T: Deserialize<'d>>(node: Node<'d>) -> Result<T> {
    read(below_document(node), Role::Root, None, &Some)
}

/// A node whose name is a field's or a variant's.
pub(super) fn read_item<'d, T: Deserialize<'d>>(node: Node<'d>) -> Result<T> {
    read(below_document(node), Role::Item, None, &Some)
}

/// A node whose name is a field's.
pub(super) fn read_field<'d, T: Deserialize<'d>>(node: Node<'d>) -> Result<T> {
    read(node, Role::Field, None, &Some)
}

/// The root of a document that was parsed from `input`, from which the value may borrow.
pub(super) fn read_parsed<'de, T: Deserialize<'de>>(doc: &Document, input: &'de [u8]) -> Result<T> {
    // The document holds a copy, in which a text has the same offset unless it was decoded.
    let copy_start = doc.root().inner_xml().as_ptr().addr();
    let lend = |text: &str| {
        let start = text.as_ptr().addr().wrapping_sub(copy_start);
        let original = input.get(start..).and_then(|rest| rest.get(..text.len()));
        let original = if text.is_empty() { &[] } else { original? };
        std::str::from_utf8(original).ok().filter(|&original| original == text)
    };
    read(doc.root_element(), Role::Root, None, &lend)
}

/// A text that is in no document.
pub(super) fn read_text<T: DeserializeOwned>(text: &str) -> Result<T> {
    static STAND_IN: LazyLock<Result<Document>> = LazyLock::new(|| Document::parse("<text/>"));
    let node = STAND_IN.as_ref().map_err(Error::clone)?.root_element();
    let read = read(node, Role::Field, Some(&Cow::Borrowed(text)), &Some);
    read.map_err(|error| Error::custom(error.message()))
}

fn read<'de, 'd, T: Deserialize<'de>>(
    node: Node<'d>,
    role: Role,
    word: Option<&Cow<'d, str>>,
    lend: Lend<'_, 'de, 'd>,
) -> Result<T> {
    let context = Context { lend, root: node, hints: RefCell::default() };
    let is_root = role == Role::Root && node.is_element();
    let value = Value {
        context: &context,
        queue: &mut Queue::default(),
        node,
        word,
        role: if node.is_element() { role } else { Role::Field },
        may_repeat: is_root,
        route: Route::of::<T>(node),
    };
    value.read().map_err(|failure| failure.into_error(node.document()))
}
