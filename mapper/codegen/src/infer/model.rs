//! Counts what the samples hold.

use std::collections::BTreeSet;

use arborxml_dom::__private::{DocumentInternals, NodeInternals, WarningInternals, quoted};
use arborxml_dom::{Document, Name, Node, Warning};
use foldhash::HashMap;

use super::scalar::Forms;
use super::{code, types};
use crate::code::CodeOptions;

const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// An index into [`Model::names`].
pub(super) type NameId = usize;

/// Where a name is used: as a child or an attribute of another name, or as a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub parent: Option<NameId>,
    pub name: NameId,
    pub is_attribute: bool,
}

/// What was seen at one place.
#[derive(Clone, Debug)]
pub(super) struct Usage {
    pub place: Place,
    /// The sibling element that came before it when it was first seen.
    pub after: Option<NameId>,
    /// Occurrences, other than nil ones.
    pub count: u64,
    /// How many parents had it at least once.
    pub holders: u64,
    pub repeats: bool,
    /// Whether another element stood between two of them.
    alternates: bool,
    pub nillable: bool,
    /// Whether it ever had attributes or children.
    pub is_complex: bool,
    pub is_mixed: bool,
    pub forms: Forms,
    last_holder: u64,
}

/// What sample documents have in common, from which Rust types can be printed.
///
/// ```
/// use arborxml::{Document, infer::Model};
///
/// let mut model = Model::new();
/// model.learn(&Document::parse(r#"<order id="7"><note>Ring twice</note></order>"#)?);
/// model.learn(&Document::parse(r#"<order id="8"/>"#)?);
/// assert!(model.to_rust().contains("pub note: Option<String>,"));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(super) names: Vec<Name>,
    name_ids: HashMap<Name, NameId>,
    /// In order of first appearance.
    pub(super) usages: Vec<Usage>,
    usage_ids: HashMap<Place, usize>,
    elements_seen: u64,
}

impl Model {
    /// A model of no samples.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a sample.
    pub fn learn(&mut self, sample: &Document) {
        let mut known_keys = vec![None; sample.name_count() as usize];
        let mut name_of = |model: &mut Self, node: Node<'_>| {
            *known_keys[node.name_key() as usize].get_or_insert_with(|| {
                model.intern(&node.name().map(|name| name.to_name()).unwrap_or_default())
            })
        };
        for holder in std::iter::once(sample.root()).chain(sample.root().descendant_elements()) {
            if is_nil(holder) {
                continue;
            }
            self.elements_seen += 1;
            let parent = holder.is_element().then(|| name_of(self, holder));
            let mut previous = None;
            for node in holder.attributes().chain(holder.child_elements()) {
                let (name, is_attribute) = (name_of(self, node), !node.is_element());
                self.count(node, Place { parent, name, is_attribute }, previous);
                previous = (!is_attribute).then_some(name);
            }
        }
    }

    /// Adds the samples of another model, as when files are read on several threads.
    ///
    /// ```
    /// # use arborxml::{Document, infer::Model};
    /// let (mut all, mut one) = (Model::new(), Model::new());
    /// one.learn(&Document::parse("<order/>")?);
    /// all.merge(&one);
    /// assert_eq!(all.to_rust(), one.to_rust());
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn merge(&mut self, other: &Model) {
        let ours: Vec<_> = other.names.iter().map(|name| self.intern(name)).collect();
        for theirs in &other.usages {
            let Place { parent, name, is_attribute } = theirs.place;
            let place = Place { parent: parent.map(|id| ours[id]), name: ours[name], is_attribute };
            let usage = self.usage(place, theirs.after.map(|id| ours[id]));
            usage.count += theirs.count;
            usage.holders += theirs.holders;
            usage.repeats |= theirs.repeats;
            usage.alternates |= theirs.alternates;
            usage.nillable |= theirs.nillable;
            usage.is_complex |= theirs.is_complex;
            usage.is_mixed |= theirs.is_mixed;
            usage.forms.include(theirs.forms);
        }
    }

    /// The source of a Rust module whose types derive `FromXml` and `ToXml` and read every
    /// sample. It is empty if there were no samples.
    pub fn to_rust(&self) -> String {
        self.to_rust_with(&CodeOptions::new())
    }

    /// [`Self::to_rust`] with options.
    ///
    /// ```
    /// use arborxml::Document;
    /// use arborxml::infer::{CodeOptions, Decimals, Model};
    ///
    /// let mut model = Model::new();
    /// model.learn(&Document::parse("<order><total>19.90</total></order>")?);
    /// let code = model.to_rust_with(&CodeOptions::new().decimals(Decimals::Exact));
    /// assert!(code.contains("pub total: xsd::Decimal,"));
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn to_rust_with(&self, options: &CodeOptions) -> String {
        code::module(&types::design(self, options), options)
    }

    /// What the types would lose of the samples: the order of elements whose names alternate.
    ///
    /// ```
    /// # use arborxml::{Document, infer::Model};
    /// let mut model = Model::new();
    /// model.learn(&Document::parse("<dict><key/><true/><key/><false/></dict>")?);
    /// assert!(model.warnings()[0].message().starts_with("the elements in `dict` alternate"));
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        let alternating = self.usages.iter().filter(|usage| usage.alternates);
        let mut parents: BTreeSet<_> = alternating.filter_map(|usage| usage.place.parent).collect();
        // Mixed content is one list already.
        for usage in self.usages.iter().filter(|usage| usage.is_mixed) {
            parents.remove(&usage.place.name);
        }
        let warning = |parent: NameId| {
            let name = quoted(self.names[parent].local());
            Warning::new(format!(
                "the elements in {name} alternate in name, and a field for each name loses which \
                 follows which; to keep it, use one `#[xml(any)]` list of an enum in their place"
            ))
        };
        parents.into_iter().map(warning).collect()
    }

    fn count(&mut self, node: Node<'_>, place: Place, after: Option<NameId>) {
        let holder = self.elements_seen;
        let usage = self.usage(place, after);
        if std::mem::replace(&mut usage.last_holder, holder) == holder {
            usage.repeats = true;
            usage.alternates |= after != Some(place.name);
        } else {
            usage.holders += 1;
        }
        if is_nil(node) {
            usage.nillable = true;
            return;
        }
        usage.count += 1;
        if place.is_attribute {
            return usage.forms.learn(&node.text());
        }
        let (text, has_children) = (node.own_text(), node.has_child_elements());
        usage.is_complex |= has_children || node.attributes().next().is_some();
        usage.is_mixed |= has_children && !text.trim_ascii().is_empty();
        usage.forms.learn(&text);
    }

    fn usage(&mut self, place: Place, after: Option<NameId>) -> &mut Usage {
        let id = *self.usage_ids.entry(place).or_insert(self.usages.len());
        if id == self.usages.len() {
            self.usages.push(Usage {
                place,
                after,
                count: 0,
                holders: 0,
                repeats: false,
                alternates: false,
                nillable: false,
                is_complex: false,
                is_mixed: false,
                forms: Forms::default(),
                last_holder: 0,
            });
        }
        &mut self.usages[id]
    }

    fn intern(&mut self, name: &Name) -> NameId {
        *self.name_ids.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            self.names.len() - 1
        })
    }
}

/// Whether the node is a child element that says `xsi:nil="true"`, and so reads as `None`.
fn is_nil(node: Node<'_>) -> bool {
    let says_nil = |attribute: Node<'_>| {
        attribute.local_name() == "nil"
            && attribute.namespace() == Some(SCHEMA_INSTANCE)
            && matches!(attribute.text().trim_ascii(), "true" | "1")
    };
    node.attributes().any(says_nil) && node.parent().is_some_and(|parent| parent.is_element())
}
