//! Setting and removing attributes.

use super::refusal;
use super::tag::{Change, Rewrite};
use crate::base::name::declaration_name;
use crate::base::{NameRef, Result};
use crate::tree::{Document, Index, Node, NodeId, Part};

impl Document {
    /// Sets an attribute. One that exists keeps its place and its quotes; a new one goes last and
    /// is written like the others. `xmlns` and `xmlns:p` declare a namespace, which changes the
    /// meaning of the names that use it.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<c k = 'a'/>")?;
    /// let c = doc.root_element().id();
    /// doc.set_attribute(c, "k", "it's")?;
    /// doc.set_attribute(c, "n", "1")?;
    /// assert_eq!(doc.to_string(), "<c k = 'it&apos;s' n='1'/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn set_attribute<'n>(
        &mut self,
        element: NodeId,
        name: impl Into<NameRef<'n>>,
        value: &str,
    ) -> Result<()> {
        let (element, name) = (self.live_element(element, "set an attribute on")?, name.into());
        if let Some(place) = self.find_row(element, name) {
            return self.change_attributes(element, &[(place, Change::Value(value.into()))]);
        }
        let spelled = self.spell(element, name, true).map_err(|e| e.at(self.node(element)))?;
        let declaration =
            spelled.binding.iter().map(|(prefix, uri)| (declaration_name(prefix), &**uri));
        let additions = declaration.chain([(spelled.name.clone(), value)]).collect();
        self.rewrite_tag(element, &Rewrite { additions, ..Rewrite::default() })
    }

    /// Adds an attribute whose value is escaped already. It needs a journal.
    pub(super) fn add_escaped_attribute(
        &mut self,
        element: Index,
        name: NameRef<'_>,
        markup: &str,
    ) -> Result<()> {
        let spelled = self.spell(element, name, true).map_err(|e| e.at(self.node(element)))?;
        self.declare(element, spelled.binding.as_slice())?;
        let additions = vec![(spelled.name, markup)];
        self.rewrite_tag(element, &Rewrite { additions, are_escaped: true, ..Rewrite::default() })
    }

    /// Removes an attribute or a namespace declaration, and tells whether there was one.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<c a='1' b='2'/>")?;
    /// assert!(doc.remove_attribute(doc.root_element().id(), "a")?);
    /// assert_eq!(doc.to_string(), "<c b='2'/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn remove_attribute<'n>(
        &mut self,
        element: NodeId,
        name: impl Into<NameRef<'n>>,
    ) -> Result<bool> {
        let element = self.live_element(element, "remove an attribute from")?;
        let Some(place) = self.find_row(element, name.into()) else { return Ok(false) };
        self.change_attributes(element, &[(place, Change::Remove)]).map(|()| true)
    }

    fn find_row(&self, element: Index, name: NameRef<'_>) -> Option<u32> {
        let name = if name.declared_prefix().is_some() { name.as_written() } else { name };
        let is_wanted = |found: NameRef<'_>| {
            name.selects(found) && name.declared_prefix() == found.declared_prefix()
        };
        let mut rows = self.node(element).rows();
        rows.find(|(_, row)| is_wanted(self.names.name(row.name))).map(|(place, _)| place)
    }

    /// The place of an attribute, or of a namespace node's declaration, among its element's rows.
    pub(super) fn place_of(&self, node: Node<'_>) -> Result<u32> {
        let own = self.item(node.index()).attributes;
        match node.part() {
            Part::Attribute(place) => Ok(place),
            Part::Namespace(row) if (own.start..own.end).contains(&row) => Ok(row - own.start),
            _ => Err(refusal("this namespace is inherited: edit it where it is declared").at(node)),
        }
    }

    pub(super) fn change_attributes(
        &mut self,
        element: Index,
        changes: &[(u32, Change<'_>)],
    ) -> Result<()> {
        self.rewrite_tag(element, &Rewrite { changes, ..Rewrite::default() })
    }

    /// Declares bindings on an element, which has none for those prefixes.
    pub(super) fn declare(&mut self, element: Index, bindings: &[(String, String)]) -> Result<()> {
        let additions = bindings.iter().map(|(prefix, uri)| (declaration_name(prefix), &**uri));
        self.rewrite_tag(element, &Rewrite { additions: additions.collect(), ..Rewrite::default() })
    }
}
