//! Making the missing steps of a simple path.

use super::{Place, refusal};
use crate::base::error::quoted;
use crate::base::{NameRef, Result};
use crate::query::{Query, SimpleName, SimpleStep};
use crate::tree::{Document, Node, NodeId};

/// The most elements that one `[n]` may add.
const MOST_CREATED: usize = 10_000;

fn name_of(name: &SimpleName) -> NameRef<'_> {
    let prefix = name.prefix.as_deref().unwrap_or_default();
    NameRef { local: &name.local, prefix, uri: name.namespace.as_deref() }
}

fn ids(nodes: Vec<Node<'_>>) -> Vec<NodeId> {
    nodes.into_iter().map(Node::id).collect()
}

impl Document {
    /// The matches of `query`, after adding what its simple steps name and the document lacks.
    /// It needs a journal.
    ///
    /// The last step is added under every match of the steps before it. An earlier step is added
    /// only if it matches nowhere. A new attribute is empty, but a declaration cannot be, and so
    /// gets `uri`.
    pub(super) fn select_or_create(&mut self, query: &Query, uri: &str) -> Result<Vec<NodeId>> {
        let steps = query.simple_tail();
        let mut current = ids(query.select_before_tail(self.root(), steps.len())?);
        for (number, step) in steps.iter().enumerate() {
            let from_end = steps.len() - number;
            let select =
                |doc: &Self, parent| query.select_tail_step(doc.live(parent)?, from_end).map(ids);
            let found =
                current.iter().map(|&parent| select(self, parent)).collect::<Result<Vec<_>>>()?;
            let creates = from_end == 1 || found.iter().all(Vec::is_empty);
            for (parent, mut matches) in std::mem::take(&mut current).into_iter().zip(found) {
                if creates && matches.is_empty() && self.live(parent)?.is_element() {
                    self.create_step(parent, step, uri)?;
                    matches = select(self, parent)?;
                    if matches.is_empty() {
                        let message =
                            format!("what {} asks for cannot be created", quoted(query.as_str()));
                        return Err(refusal(message).at(self.live(parent)?));
                    }
                }
                current.extend(matches);
            }
        }
        Ok(current)
    }

    fn create_step(&mut self, parent: NodeId, step: &SimpleStep, uri: &str) -> Result<()> {
        let name = name_of(&step.name);
        if step.is_attribute {
            let value = if name.declared_prefix().is_some() { uri } else { "" };
            return self.set_attribute(parent, name, value);
        }
        let node = self.live(parent)?;
        let is_named = |node: &Node<'_>, name: NameRef<'_>| {
            node.name().is_some_and(|found| name.selects(found))
        };
        let namesakes: Vec<_> =
            node.child_elements().filter(|child| is_named(child, name)).collect();
        let qualifies = |child: &&Node<'_>| {
            let has_child = |(name, value): &(SimpleName, String)| {
                child
                    .child_elements()
                    .any(|inner| is_named(&inner, name_of(name)) && inner.text() == *value)
            };
            step.attributes
                .iter()
                .all(|(name, value)| child.attribute(name_of(name)).as_deref() == Some(value))
                && step.children.iter().all(has_child)
        };
        let missing =
            step.position.unwrap_or(1).saturating_sub(namesakes.iter().filter(qualifies).count());
        if missing > MOST_CREATED {
            return Err(
                refusal(format!("a position may add at most {MOST_CREATED} elements")).at(node)
            );
        }
        let mut place =
            namesakes.last().map_or(Place::Last(parent), |last| Place::AfterComments(last.id()));
        for _ in 0..missing {
            let element = self.insert_element(place, name)?;
            for (name, value) in &step.attributes {
                self.set_attribute(element, name_of(name), value)?;
            }
            for (name, value) in &step.children {
                let child = self.insert_element(Place::Last(element), name_of(name))?;
                self.set_text(child, value)?;
            }
            place = Place::After(element);
        }
        Ok(())
    }
}
