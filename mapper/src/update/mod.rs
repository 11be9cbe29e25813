//! Writing a value back into the document it was read from.
//!
//! It is a merge of three trees: the document, the value that the document holds now, and the new
//! value. Both values are marshalled, so they differ only where the user changed something. Those
//! differences become edits, and the result is read again to check them.

mod align;
mod attributes;
mod copy;
mod items;
mod merge;
mod origin;
mod text;

use arborxml_dom::__private::WriteOptionsInternals;
use arborxml_dom::{Document, Error, ErrorKind, Node, NodeId, Output, Result, WriteOptions};

use self::items::says_the_same;
use self::merge::{Choices, merge};
use crate::marshal::parse_generated;
use crate::read::FromXmlOwned;
use crate::unmarshal::from_node;
use crate::write::{Tag, ToXml};

/// Makes the element `id` hold `value`, by changing as little as possible.
///
/// What the type does not map stays, as do comments, order and spelling: `1.50` stays while the
/// value is 1.5. Lists are aligned by content, so an item keeps its own unknown parts when others
/// come, go or move.
///
/// # Errors
///
/// If the value cannot be written, or would not read back from the result. Then nothing changes.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{Document, FromXml, ToXml};
///
/// #[derive(FromXml, ToXml)]
/// struct Item {
///     price: f64,
///     stock: u32,
/// }
///
/// let mut doc = Document::parse("<item><stock>3</stock> <!-- net --> <price>1.50</price></item>")?;
/// let mut item: Item = arborxml::from_node(doc.root_element())?;
/// item.stock -= 1;
/// let id = doc.root_element().id();
/// arborxml::update(&mut doc, id, &item)?;
/// assert_eq!(doc.to_string(), "<item><stock>2</stock> <!-- net --> <price>1.50</price></item>");
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn update<T: ToXml + FromXmlOwned>(doc: &mut Document, id: NodeId, value: &T) -> Result<()> {
    let element = element(doc, id)?;
    let new = Marshalled::new(value, element, true)?;
    let old = Marshalled::held_by::<T>(element).ok();
    if old.as_ref().is_some_and(|old| old.is_identical(&new)) {
        return Ok(());
    }
    let mut first_error = None;
    for choices in Choices::ALL {
        let outcome = doc.transaction(|doc| {
            merge(doc, id, old.as_ref().map(Marshalled::element), new.element(), choices)?;
            check(self::element(doc, id)?, value, &new)
        });
        match outcome {
            Ok(()) => return Ok(()),
            Err(error) => first_error.get_or_insert(error),
        };
    }
    first_error.map_or(Ok(()), Err)
}

fn element(doc: &Document, id: NodeId) -> Result<Node<'_>> {
    let element = doc.get(id).filter(|node| node.is_element());
    element.ok_or_else(|| {
        Error::new(ErrorKind::Edit, "the id is not that of an element of this document")
    })
}

fn check<T: ToXml + FromXmlOwned>(element: Node<'_>, value: &T, new: &Marshalled) -> Result<()> {
    let found = Marshalled::held_by::<T>(element)?;
    // A value need not survive a round trip: a default may fill a gap, or `trim` cut a string.
    let round_trip = || Marshalled::held_by::<T>(Marshalled::new(value, element, false)?.element());
    let agrees = |other: &Marshalled| {
        found.is_identical(other) || says_the_same(found.element(), other.element())
    };
    if agrees(new) || round_trip().is_ok_and(|other| agrees(&other)) {
        return Ok(());
    }
    let message = "the value cannot be merged into this element: it would not read back the same";
    Err(Error::new(ErrorKind::Edit, message).at(element).with_hint("replace the element instead"))
}

/// A value as the only element inside a root that declares the document's prefixes.
struct Marshalled(Document);

impl Marshalled {
    fn new<T: ToXml>(value: &T, scope: Node<'_>, is_marked: bool) -> Result<Self> {
        let options = WriteOptions::new();
        let mut out = Output::new(&if is_marked { options.mark_structure() } else { options });
        out.start("scope")?;
        for namespace in scope.namespaces().filter(|node| !node.qualified_name().is_empty()) {
            out.node(namespace)?;
        }
        Tag::default().write(&mut out, value)?;
        out.end()?;
        let doc = parse_generated(out.finish()?)?;
        match doc.root_element().child_elements().count() {
            1 => Ok(Self(doc)),
            count => {
                let message = format!("a value must write one element to update one, not {count}");
                Err(Error::new(ErrorKind::Edit, message).at(scope))
            }
        }
    }

    fn held_by<T: ToXml + FromXmlOwned>(element: Node<'_>) -> Result<Self> {
        Self::new(&from_node::<T>(element)?, element, true)
    }

    fn element(&self) -> Node<'_> {
        let scope = self.0.root_element();
        scope.child_elements().next().unwrap_or(scope)
    }

    fn is_identical(&self, other: &Self) -> bool {
        self.0.root().inner_xml() == other.0.root().inner_xml()
    }
}
