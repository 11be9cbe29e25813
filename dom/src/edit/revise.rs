//! The edits that the mapper's `update` needs beyond the public ones: a text changed in several
//! places, many attributes changed at once, and a copy that is not laid out anew.

use std::borrow::Cow;

use super::Place;
use super::splice::Replacement;
use super::tag::{Change, Rewrite};
use crate::base::{NameRef, Result};
use crate::syntax::Attribute;
use crate::tree::{Document, Gap, Node, NodeId};

/// A new value, and the replacements that lead to it from the present one.
#[derive(Debug)]
pub struct Revision {
    /// The new value.
    pub text: String,
    /// In order, and apart from each other.
    pub replacements: Vec<Replacement>,
}

/// A change to one attribute of an element.
#[derive(Debug)]
pub enum AttributeEdit<'a> {
    /// Changes the value of this one.
    Revise(NodeId, Revision),
    /// Removes this one.
    Remove(NodeId),
    /// Adds one that the element does not have.
    Add(NameRef<'a>, Cow<'a, str>),
}

impl Document {
    /// [`Document::set_text`] that keeps the spelling of all that the replacements leave alone.
    pub(crate) fn revise(&mut self, id: NodeId, revision: Revision) -> Result<()> {
        let node = self.live(id)?;
        let only_child = node.first_child().filter(|&child| node.last_child() == Some(child));
        match node.gap().or(only_child.and_then(Node::gap)) {
            Some(gap) if !self.may_refer_to_entities(self.gap_source(gap)) => {
                let is_changed = !revision.replacements.is_empty();
                if is_changed {
                    self.splice_gap(gap, &revision.replacements, &revision.text)
                } else {
                    Ok(())
                }
            }
            _ => self.revise_text(id, &revision.text),
        }
    }

    /// A replacement might cut through such a reference, which [`Document::revise_text`] avoids.
    fn may_refer_to_entities(&self, source: &str) -> bool {
        (self.dtd.is_some() || !self.is_self_contained()) && source.contains('&')
    }

    /// Makes all the edits with one rewriting of the start tag, and one more for each namespace
    /// that has to be declared. It needs a journal.
    pub(crate) fn edit_attributes(
        &mut self,
        id: NodeId,
        edits: Vec<AttributeEdit<'_>>,
    ) -> Result<()> {
        let element = self.live_element(id, "set an attribute on")?;
        let (mut changes, mut added) = (Vec::new(), Vec::new());
        for edit in edits {
            match edit {
                AttributeEdit::Revise(attribute, revision) => {
                    let attribute = self.live(attribute)?;
                    changes.push((self.place_of(attribute)?, self.change_for(attribute, revision)));
                }
                AttributeEdit::Remove(attribute) => {
                    changes.push((self.place_of(self.live(attribute)?)?, Change::Remove));
                }
                AttributeEdit::Add(name, value) => {
                    let spelled = self.spell(element, name, true)?;
                    if let Some(binding) = spelled.binding {
                        self.declare(element, &[binding])?;
                    }
                    added.push((spelled.name, value));
                }
            }
        }
        let additions = added.iter().map(|(name, value)| (name.clone(), &**value)).collect();
        self.rewrite_tag(element, &Rewrite { changes: &changes, additions, ..Rewrite::default() })
    }

    /// [`Document::insert_copy`] for an element that keeps its inner layout, as a moved one does,
    /// and so the comments on its lines. Its own comments are copied too, `with_comments`.
    pub(crate) fn insert_clone(
        &mut self,
        place: Place,
        element: Node<'_>,
        with_comments: bool,
    ) -> Result<NodeId> {
        let (source, spot) = (element.document(), self.spot(place)?);
        let mut xml = self.markup_for(place, element)?;
        let mut above = if with_comments { element.own_comments() } else { Vec::new() };
        if let Some(line_end) = above.pop_if(|comment| *comment > element) {
            xml += source.gap_source(Gap::Tail(element.index()));
            xml += &line_end.to_xml();
        }
        let lines = self.lines_in(spot.gap);
        let indent = lines.as_ref().map(|lines| lines.indent.clone());
        let mut fragment = self.fragment(&xml, spot.gap, None, 0)?;
        fragment.lines = lines;
        let id = self.put_fragment(spot, fragment)[0];
        if let (Some(old), Some(new)) = (source.indent_of(element.index()), indent) {
            self.shift_lines(self.live(id)?.index(), old, &new);
        }
        for comment in above {
            self.insert_copy(Place::Before(id), comment)?;
        }
        Ok(id)
    }

    fn change_for(&self, attribute: Node<'_>, revision: Revision) -> Change<'static> {
        let is_plain = attribute.row().is_some_and(|row| {
            !row.has(Attribute::DEFAULTED | Attribute::TOKENIZED)
                && !self.may_refer_to_entities(self.slice(row.value))
        });
        match is_plain {
            true => Change::Parts(revision.text, revision.replacements),
            false => attribute.revision_to(&revision.text),
        }
    }
}
