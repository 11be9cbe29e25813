//! Writing a value back into the document it was read from.
//!
//! It is a merge of three trees: the document, the value that the document holds now, and the new
//! value. Both values are marshalled, so they differ only where the user changed something.
//!
//! 1. `sources` finds the element that each item of the old value was read from.
//! 2. `pairing` finds the old item that each new one is.
//! 3. `merge` turns the differences between paired items into edits.
//! 4. `check` reads the result again, and compares it with the new value.

#![allow(clippy::mutable_key_type, reason = "a node hashes by its place, not by its document")]

mod attributes;
mod check;
mod copy;
mod diff;
mod marshalled;
mod merge;
mod normalized;
mod options;
mod pairing;
mod recognize;
mod remarks;
mod report;
mod sequence;
mod sources;
mod text;
mod tree;
mod unmapped;

use arborxml_dom::__private::{DocumentInternals, Identity};
use arborxml_dom::{Document, Error, ErrorKind, Node, NodeId, Result};

use self::marshalled::{Marshalled, because_of};
use self::merge::{Choices, Inputs, merge};
pub use self::options::UpdateOptions;
use self::pairing::{Fate, Pairing, refuse_doubts};
pub use self::report::{Unmapped, UpdateReport};
use self::sources::Sources;
use self::tree::{Digests, ROOT, Tree, refusal};
use self::unmapped::Held;
use crate::read::FromXmlOwned;
use crate::schema::short_type_name;
use crate::write::ToXml;

/// Makes the element `id` hold `value`, by changing as little as possible.
///
/// What the type does not map stays, as do comments, order and spelling: `1.50` stays while the
/// value is 1.5. An item of a list keeps its own unmapped parts when it changes or moves, and for
/// that it must be known which item is which. Mark the fields that tell with `#[xml(key)]`, or give
/// the item an [`Origin`](crate::Origin). Without either it is inferred from the values, which can
/// be wrong; [`update_with`] can refuse instead.
///
/// # Errors
///
/// If the value cannot be written, would not read back from the result, or has an origin from
/// another document. The error names the field, and nothing changes.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{Document, FromXml, ToXml};
///
/// #[derive(FromXml, ToXml)]
/// struct Stock {
///     item: Vec<Item>,
/// }
///
/// #[derive(FromXml, ToXml)]
/// struct Item {
///     #[xml(attr, key)]
///     id: u32,
///     #[xml(attr)]
///     price: f64,
/// }
///
/// let text = "<s><item id='1' price='1.50'/><item id='2' price='3' gift='yes'/></s>";
/// let mut doc = Document::parse(text)?;
/// let mut stock: Stock = arborxml::from_node(doc.root_element())?;
/// stock.item[1].price = 1.0;
/// stock.item.reverse();
/// let id = doc.root_element().id();
/// arborxml::update(&mut doc, id, &stock)?;
/// assert_eq!(doc.to_string(), "<s><item id='2' price='1' gift='yes'/><item id='1' price='1.50'/></s>");
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn update<T: ToXml + FromXmlOwned>(doc: &mut Document, id: NodeId, value: &T) -> Result<()> {
    run(doc, id, value, &short_type_name::<T>(), &UpdateOptions::new(), None)
}

/// Like [`update`], with options. It reports the unmapped things that went with removed items.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{Document, FromXml, ToXml, UpdateOptions};
///
/// #[derive(FromXml, ToXml)]
/// struct Hosts {
///     host: Vec<String>,
/// }
///
/// let mut doc = Document::parse("<c><host>a</host><host tls='1'>b</host></c>")?;
/// let (id, strict) = (doc.root_element().id(), UpdateOptions::new().strict(true));
///
/// // Was `b` renamed, or replaced?
/// let hosts = Hosts { host: vec!["a".into(), "c".into()] };
/// assert!(arborxml::update_with(&mut doc, id, &hosts, &strict).is_err());
///
/// let hosts = Hosts { host: vec!["a".into()] };
/// let report = arborxml::update_with(&mut doc, id, &hosts, &strict)?;
/// assert_eq!(report.removed()[0].path(), "/c/host[2]/@tls");
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn update_with<T: ToXml + FromXmlOwned>(
    doc: &mut Document,
    id: NodeId,
    value: &T,
    options: &UpdateOptions,
) -> Result<UpdateReport> {
    let mut report = UpdateReport::default();
    run(doc, id, value, &short_type_name::<T>(), options, Some(&mut report)).map(|()| report)
}

/// Errors call the value `type_name`. The report is only worked out if there is one to fill.
pub(crate) fn run<T: ToXml + FromXmlOwned>(
    doc: &mut Document,
    id: NodeId,
    value: &T,
    type_name: &str,
    options: &UpdateOptions,
    report: Option<&mut UpdateReport>,
) -> Result<()> {
    let marshalled = Marshalled::new(value, element(doc, id)?, type_name)?;
    let new = Tree::new(&marshalled, &Digests::default());
    refuse_foreign_origins(doc, &new).map_err(|error| placed(error, doc, id))?;
    let read = &|element: Node<'_>| Marshalled::held_by::<T>(element, type_name);
    let update = Update { id, new: &new, read, options };
    doc.transaction(|doc| update.run(doc, report))
}

fn element(doc: &Document, id: NodeId) -> Result<Node<'_>> {
    let element = doc.get(id).filter(|node| node.is_element());
    element.ok_or_else(|| {
        Error::new(ErrorKind::Edit, "the id is not that of an element of this document")
    })
}

/// Places the error at the node `id`, unless it has a place.
fn placed(error: Error, doc: &Document, id: NodeId) -> Error {
    doc.get(id).into_iter().fold(error, Error::at)
}

fn refuse_foreign_origins(doc: &Document, new: &Tree<'_>) -> Result<()> {
    let is_foreign = |origin| matches!(origin, Some(Identity::ReadFrom(id)) if !doc.has_had(id));
    let Some(item) = new.items.iter().position(|item| is_foreign(item.origin())) else {
        return Ok(());
    };
    Err(refusal(&new.path(item), "its origin is from another document").with_hint(
        "read the value from this document with `from_node`, or give it `Origin::default()` to add \
         it as a new item",
    ))
}

/// One call of `update`, apart from the value's type.
struct Update<'a, 'm> {
    id: NodeId,
    new: &'a Tree<'m>,
    read: &'a dyn Fn(Node<'_>) -> Result<Marshalled>,
    options: &'a UpdateOptions,
}

impl Update<'_, '_> {
    fn run(&self, doc: &mut Document, mut report: Option<&mut UpdateReport>) -> Result<()> {
        let mut old = match (self.read)(element(doc, self.id)?) {
            Ok(old) => old,
            Err(cause) => self.repair(doc, &cause)?,
        };
        // An element that is imported must be read before it can be compared, so it takes another
        // round. What is inside it may be imported in turn.
        let depth = self.new.items.last().map_or(0, |item| item.depth);
        for _ in 0..=depth + 1 {
            if self.round(doc, &old, report.take())? {
                return Ok(());
            }
            old = self.read_back(doc)?;
        }
        let cause = "an item from outside the element would not read back in its new list";
        Err(placed(refusal(&self.new.path(ROOT), cause), doc, self.id))
    }

    /// Writes over an element that does not read as a value, because of `cause`, and reads that.
    fn repair(&self, doc: &mut Document, cause: &Error) -> Result<Marshalled> {
        let pairing = Pairing::without_old(self.new);
        let inputs = Inputs { held: None, new: self.new, pairing: &pairing, options: self.options };
        let repaired = try_choices(doc, |doc, choices| {
            merge(doc, self.id, inputs, choices)?;
            self.read_back(doc)
        });
        repaired.map_err(|error| match error.kind() {
            ErrorKind::Edit => error.with_hint(format!("first mend the document: {cause}")),
            _ => error,
        })
    }

    /// Tells whether the document now holds the new value.
    fn round(
        &self,
        doc: &mut Document,
        old: &Marshalled,
        report: Option<&mut UpdateReport>,
    ) -> Result<bool> {
        let (new, options) = (self.new, self.options);
        let old = Tree::new(old, &new.digests);
        let mut side_by_side = old.items.iter().zip(&new.items);
        if old[ROOT].content == new[ROOT].content
            && side_by_side.all(|(a, b)| a.origin() == b.origin())
        {
            return Ok(true);
        }
        let sources = Sources::find(&old, element(doc, self.id)?);
        let held = Held { tree: &old, sources: &sources };
        let pairing = Pairing::new(doc, held, new).map_err(|error| placed(error, doc, self.id))?;
        if options.strict {
            refuse_doubts(doc, held, new, &pairing)?;
        }
        if let Some(report) = report {
            report.removed = report::losses(doc, held, &pairing, options);
        }
        let is_last = !pairing.fates.iter().any(|fate| matches!(fate, Fate::Imported(_)));
        let inputs = Inputs { held: Some(held), new, pairing: &pairing, options };
        try_choices(doc, |doc, choices| {
            merge(doc, self.id, inputs, choices)?;
            if is_last {
                let found = self.read_back(doc)?;
                let found = Tree::new(&found, &new.digests);
                check::check(doc, self.id, &found, inputs, || self.normal_form())?;
            }
            Ok(is_last)
        })
    }

    /// What the new value reads as when it is written by itself.
    fn normal_form(&self) -> Option<Marshalled> {
        (self.read)(self.new[ROOT].node).ok()
    }

    fn read_back(&self, doc: &Document) -> Result<Marshalled> {
        (self.read)(element(doc, self.id)?).map_err(|cause| {
            let message = format!("the result would not read back: {}", cause.message());
            let place = cause.path().map(|path| format!(" (at {path})")).unwrap_or_default();
            let cause = Error::new(cause.kind(), message + &place);
            placed(because_of(&self.new.path(ROOT), &cause), doc, self.id)
        })
    }
}

/// The result of the first choices with which `attempt` succeeds, or the error of the usual ones.
fn try_choices<T>(
    doc: &mut Document,
    mut attempt: impl FnMut(&mut Document, Choices) -> Result<T>,
) -> Result<T> {
    let mut attempt = |choices| doc.transaction(|doc| attempt(doc, choices));
    attempt(Choices::USUAL).or_else(|error| {
        Choices::OTHERS.into_iter().find_map(|choices| attempt(choices).ok()).ok_or(error)
    })
}
