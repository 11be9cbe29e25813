//! Finds the fields named `p:name` or `$value` inside `flatten` and tagged or untagged enums.
//!
//! serde does not tell the names of such fields, and passes over a key that none of them has. So
//! the value is read again with a *decoy* for each name in question: that key, with a marker for
//! its value. A field that takes a decoy complains of the marker.

use arborxml_dom::{Error, Node, NodeId, NodeKind};
use foldhash::{HashMap, HashSet};
use serde::Deserialize;

use super::attempts::Start;
use super::failure::{Failure, Outcome};
use super::hints::{MARKERS, Route, Shown, marker_index};
use super::shape::{Complaint, Found};
use super::value::Value;
use crate::serde::VALUE;

/// The first decoy of each element. No field has this name, so what takes it is a map.
const NO_FIELD: &str = "$";
/// Each map costs a round to rule out, and a value may hold any number of maps.
const MOST_MAPS: usize = 16;

/// A name that the fields for some element may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FieldName<'d> {
    /// The one value for which the answer holds, since another may be another variant.
    owner: Option<NodeId>,
    route: u64,
    name: &'d str,
    is_attribute: bool,
}

impl<'d> FieldName<'d> {
    /// The name of a node as it is written, if that is not its key already.
    fn prefixed(node: Node<'d>, owner: Option<NodeId>, route: u64) -> Option<Self> {
        let is_attribute = node.kind() == NodeKind::Attribute;
        let is_prefixed = node.prefix().is_some_and(|prefix| prefix != "xml");
        is_prefixed.then(|| Self { owner, route, name: node.qualified_name(), is_attribute })
    }

    fn key(&self) -> String {
        format!("{}{}", if self.is_attribute { "@" } else { "" }, self.name)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Question<'d> {
    element: Node<'d>,
    field: FieldName<'d>,
}

#[derive(Clone)]
pub(super) struct Decoy {
    pub key: String,
    pub marker: char,
}

/// By element and route.
type Decoys = HashMap<(NodeId, u64), Vec<Decoy>>;

/// What one reading of a document knows of the names.
#[derive(Default)]
pub(super) struct HiddenNames<'d> {
    asked: HashSet<FieldName<'d>>,
    found: HashSet<FieldName<'d>>,
    decoys: Decoys,
}

impl<'d> HiddenNames<'d> {
    /// Whether the fields at `route` know this attribute or child with its prefix.
    pub fn has_prefixed(&self, node: Node<'d>, route: Route) -> bool {
        let is_found = |owner| {
            FieldName::prefixed(node, owner, route.own).is_some_and(|it| self.found.contains(&it))
        };
        !self.found.is_empty() && (is_found(None) || is_found(Some(route.owner)))
    }

    /// The last is to be given first.
    pub fn decoys(&self, element: Node<'d>, route: Route) -> Vec<Decoy> {
        let decoys = self.decoys.get(&(element.id(), route.own));
        decoys.into_iter().flatten().rev().cloned().collect()
    }

    /// What is still to be asked about the entries that the value at `node` put in its buffer.
    pub fn questions(&self, shown: &[Shown<'d>], node: Node<'d>) -> Vec<Question<'d>> {
        let mut questions = Vec::new();
        let mut listed = HashSet::default();
        for entry in shown.iter().filter(|shown| shown.is_entry && shown.node != node) {
            let Some(element) = entry.node.parent() else { continue };
            let owner = entry.route.may_be_enum.then_some(entry.route.owner);
            let route = entry.route.parent;
            let named = |name| FieldName { owner, route, name, is_attribute: false };
            let is_content = entry.node.is_element() || entry.node.is_text();
            let content = is_content.then(|| named(VALUE));
            for field in FieldName::prefixed(entry.node, owner, route).into_iter().chain(content) {
                if !self.asked.contains(&field) && listed.insert((None, field)) {
                    if listed.insert((Some(element.id()), named(NO_FIELD))) {
                        questions.push(Question { element, field: named(NO_FIELD) });
                    }
                    questions.push(Question { element, field });
                }
            }
        }
        questions
    }
}

impl<'de, 'd> Value<'_, 'de, 'd> {
    /// Returns whether a prefixed name was found, so that the value must be read again.
    pub fn ask<T: Deserialize<'de>>(
        &mut self,
        questions: &[Question<'d>],
        start: Start,
    ) -> Outcome<bool> {
        let taken = self.queue.taken;
        let mut open = questions.to_vec();
        let mut found = Vec::new();
        let mut maps = 0;
        while maps < MOST_MAPS
            && let Some(Question { element, field }) = self.first_taken::<T>(&open, start)?
        {
            match field.name {
                VALUE => return Err(Failure::from(hidden_value()).at(element)),
                NO_FIELD => {
                    maps += 1;
                    open.retain(|other| other.field.route != field.route);
                }
                _ => {
                    found.push(field);
                    open.retain(|other| other.field != field);
                }
            }
        }
        self.queue.taken = taken;
        let names = &mut self.context.hints.borrow_mut().names;
        names.asked.extend(questions.iter().map(|question| question.field));
        names.found.extend(&found);
        Ok(!found.is_empty())
    }

    /// Reads the value with decoys, and returns the question of the first that was taken.
    fn first_taken<T: Deserialize<'de>>(
        &mut self,
        questions: &[Question<'d>],
        start: Start,
    ) -> Outcome<Option<Question<'d>>> {
        if questions.is_empty() {
            return Ok(None);
        }
        let mut decoys = Decoys::default();
        for (Question { element, field }, marker) in questions.iter().zip(MARKERS) {
            let of_element = decoys.entry((element.id(), field.route)).or_default();
            of_element.push(Decoy { key: field.key(), marker });
        }
        let hints = &self.context.hints;
        let outer_decoys = std::mem::replace(&mut hints.borrow_mut().names.decoys, decoys);
        drop(self.attempt::<T>(start)?);
        let mut hints = hints.borrow_mut();
        hints.names.decoys = outer_decoys;
        hints.shown.truncate(start.shown);
        Ok(Complaint::take_all().iter().find_map(|complaint| match complaint.found {
            Found::Marker(marker) => questions.get(marker_index(marker)?).copied(),
            _ => None,
        }))
    }
}

/// Which children are left for `$value`, and what it wants them as, cannot be learned.
fn hidden_value() -> Error {
    Error::custom("`$value` cannot be read with `flatten`, nor in a tagged or untagged enum")
        .with_hint("use `$text` for text; for elements, put all fields in one plain struct")
}
