//! The document type declaration: what its internal subset declares.

mod content_model;
mod external;
mod parse;
mod subset;

use std::sync::Arc;

pub use external::ExternalDtd;

use crate::base::declarations::{Declarations, EntityValue};
use crate::base::{NameId, Names, Span};
use crate::syntax::Attribute;

/// A document's `<!DOCTYPE ...>`. Nothing that it names is ever loaded.
///
/// ```
/// # use arborxml_dom::Document;
/// let doc = Document::parse("<!DOCTYPE note SYSTEM 'note.dtd'><note/>")?;
/// let doctype = doc.doctype().unwrap();
/// assert_eq!((doctype.name(), doctype.system_id()), ("note", Some("note.dtd")));
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Doctype {
    name: String,
    id: ExternalId,
    notations: Vec<Notation>,
    instructions: Vec<(String, String)>,
    /// Shared, so that documents do not each copy a DTD that the user named.
    pub(crate) declared: Arc<Declarations>,
    standalone: bool,
    has_parameter_references: bool,
}

pub(crate) type Dtd = Doctype;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct ExternalId {
    public: Option<String>,
    system: Option<String>,
}

/// A `<!NOTATION ...>` of the internal subset.
///
/// ```
/// # use arborxml_dom::Document;
/// let doc = Document::parse("<!DOCTYPE a [<!NOTATION gif SYSTEM 'viewer'>]><a/>")?;
/// assert_eq!(doc.doctype().unwrap().notations()[0].name(), "gif");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notation {
    name: String,
    id: ExternalId,
}

impl Doctype {
    /// The name of the root element, as declared.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The public identifier of the external subset.
    pub fn public_id(&self) -> Option<&str> {
        self.id.public.as_deref()
    }

    /// The system identifier of the external subset.
    pub fn system_id(&self) -> Option<&str> {
        self.id.system.as_deref()
    }

    /// The notations, in the order of their declarations.
    pub fn notations(&self) -> &[Notation] {
        &self.notations
    }

    /// Target and data of each processing instruction inside the internal subset.
    pub fn processing_instructions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.instructions.iter().map(|(target, data)| (target.as_str(), data.as_str()))
    }

    /// False for what stands in for a DOCTYPE where the user named a DTD.
    pub(crate) fn is_written(&self) -> bool {
        !self.name.is_empty()
    }

    pub(crate) fn is_xhtml(&self) -> bool {
        self.public_id().is_some_and(|id| id.contains("//DTD XHTML"))
    }

    /// Whether an entity may be declared where we do not look, so that using it is no fault.
    pub(crate) fn may_be_incomplete(&self) -> bool {
        !self.standalone && (self.id.system.is_some() || self.has_parameter_references)
    }

    /// Whether markup can read differently with this DTD than without.
    pub(crate) fn affects_content(&self) -> bool {
        self.may_be_incomplete()
            || !self.declared.entities.is_empty()
            || !self.declared.attribute_rules.is_empty()
    }

    pub(crate) fn replacement(&self, entity: &str) -> &str {
        match self.declared.entities.get(entity) {
            Some(EntityValue::Internal(text)) => text,
            _ => "",
        }
    }

    /// The entity texts, attribute names and values that the DTD can add to an element.
    pub(crate) fn supplied_markup(&self) -> impl Iterator<Item = &str> {
        let defaults = self.declared.attribute_rules.values().flat_map(|rules| &rules.defaults);
        let texts = self.declared.entities.keys().map(|entity| self.replacement(entity));
        texts.chain(defaults.flat_map(|(name, index)| [name, self.default_value(*index)]))
    }

    pub(crate) fn default_value(&self, index: u32) -> &str {
        &self.declared.default_values[index as usize]
    }

    pub(crate) fn has_rules_for(&self, element: &str) -> bool {
        self.declared.attribute_rules.contains_key(element)
    }

    /// Gives the attributes from `first` on their declared types and appends the defaults of the
    /// missing ones. Returns how much text that produced.
    pub(crate) fn apply(
        &self,
        element: NameId,
        names: &mut Names,
        attributes: &mut Vec<Attribute>,
        first: usize,
    ) -> usize {
        let Some(rules) = self.declared.attribute_rules.get(names.qualified(element)) else {
            return 0;
        };
        let type_of = |name: &str| rules.types.get(name).copied().unwrap_or(0);
        for attribute in &mut attributes[first..] {
            attribute.flags |= type_of(names.qualified(attribute.name));
        }
        if rules.defaults.is_empty() {
            return 0;
        }
        let live =
            attributes[first..].iter().filter(|attribute| !attribute.has(Attribute::REMOVED));
        let mut present: Vec<_> = live.map(|given| names.record(given.name).qualified).collect();
        present.sort_unstable();
        let mut produced = 0;
        for (spelling, index) in &rules.defaults {
            let name = names.unresolved(spelling);
            if present.binary_search(&names.record(name).qualified).is_err() {
                let value = Span { start: *index, end: *index };
                let flags = Attribute::DEFAULTED | type_of(spelling);
                attributes.push(Attribute { name, value, flags });
                produced += spelling.len() + self.default_value(*index).len();
            }
        }
        produced
    }
}

impl Notation {
    /// The notation's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its public identifier.
    pub fn public_id(&self) -> Option<&str> {
        self.id.public.as_deref()
    }

    /// Its system identifier.
    pub fn system_id(&self) -> Option<&str> {
        self.id.system.as_deref()
    }
}
