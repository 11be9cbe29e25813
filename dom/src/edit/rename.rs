//! Renaming elements, attributes and instructions.

use super::namespaces::Spelled;
use super::tag::{Change, Rewrite};
use super::{as_refusal, cannot};
use crate::base::name::declaration_name;
use crate::base::{NameRef, Result};
use crate::render::spell::instruction_markup;
use crate::tree::{Document, Gap, Index, Item, NodeId, NodeKind};

/// Where the name starts in an end tag or an instruction.
const NAME_START: usize = 2;

impl Document {
    /// Renames an element, attribute or instruction. What is inside keeps its namespaces.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<a k='1'>x</a >")?;
    /// doc.rename(doc.root_element().id(), "b")?;
    /// assert_eq!(doc.to_string(), "<b k='1'>x</b >");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn rename<'n>(&mut self, id: NodeId, name: impl Into<NameRef<'n>>) -> Result<()> {
        let node = self.live(id)?;
        let name = name.into();
        let index = node.index();
        let kind = node.kind();
        let spell = || self.spell(index, name, kind == NodeKind::Attribute).map_err(|e| e.at(node));
        match kind {
            NodeKind::Element => {
                let spelled = spell()?;
                self.transaction(|doc| doc.rename_element(index, &spelled))
            }
            NodeKind::Attribute => {
                let Spelled { name, binding } = spell()?;
                let changes = &[(self.place_of(node)?, Change::Name(name))];
                let additions =
                    binding.iter().map(|(prefix, uri)| (declaration_name(prefix), &**uri));
                self.rewrite_tag(
                    index,
                    &Rewrite { changes, additions: additions.collect(), ..Rewrite::default() },
                )
            }
            NodeKind::ProcessingInstruction => self.rename_instruction(index, &name.to_string()),
            _ => Err(cannot("rename", node)),
        }
    }

    fn rename_instruction(&mut self, index: Index, target: &str) -> Result<()> {
        let node = self.node(index);
        let checked = instruction_markup(target, "").and_then(|markup| self.fitted(markup));
        checked.map_err(|error| as_refusal(error).at(node))?;
        let mut markup = self.markup_of(self.start_piece(index));
        markup.replace(NAME_START..NAME_START + node.qualified_name().len(), target);
        self.mark_dirty(index);
        self.patch_mut(index).start_tag = Some(markup);
        self.item_mut(index).name = self.names.unresolved(target);
        self.name_changed(index);
        Ok(())
    }

    fn name_changed(&mut self, index: Index) {
        let tail = Gap::Tail(index);
        self.renumber_from(self.gap_parent(tail), tail);
    }

    fn rename_element(&mut self, element: Index, spelled: &Spelled) -> Result<()> {
        let node = self.node(element);
        let old_length = node.qualified_name().len();
        if spelled.name == node.qualified_name() && spelled.binding.is_none() {
            return Ok(());
        }
        if let Some((prefix, uri)) = &spelled.binding {
            if prefix.is_empty() {
                self.pin_default_namespace(element)?;
            }
            self.set_attribute(self.node(element).id(), &declaration_name(prefix), uri)?;
        }
        self.rewrite_tag(element, &Rewrite { name: Some(&spelled.name), ..Rewrite::default() })?;
        let mut end_tag = self.markup_of(self.end_piece(element));
        if !end_tag.text.is_empty() {
            end_tag.replace(NAME_START..NAME_START + old_length, &spelled.name);
            self.patch_mut(element).end_tag = Some(end_tag);
        }
        // Which end tag closes an element without one depends on the names.
        self.close_explicitly(self.last_child(element));
        self.close_explicitly(Some(element));
        self.close_voids_within(element);
        if self.item(element).has(Item::VOID) {
            self.demand_end_tag(element);
        }
        self.name_changed(element);
        Ok(())
    }

    /// Declares the default namespace on the children that use it, before their parent changes it.
    fn pin_default_namespace(&mut self, parent: Index) -> Result<()> {
        let node = self.node(parent);
        let default = [(String::new(), node.lookup_namespace("").unwrap_or_default().to_owned())];
        let users = node.child_elements().filter(|child| !child.inherited_bindings("").is_empty());
        let users: Vec<_> = users.map(|child| child.index()).collect();
        users.into_iter().try_for_each(|child| self.declare(child, &default))
    }
}
