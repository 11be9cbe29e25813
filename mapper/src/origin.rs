//! A value's memory of the element that it was read from.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{self, AtomicU64};

use arborxml_dom::__private::Identity;
use arborxml_dom::{Node, NodeId};

/// Remembers the element that a value was read from, so that [`update`](crate::update) knows
/// which item is which, whatever changed and wherever it went.
///
/// Give a struct or a variant a field of this type and mark it `#[xml(origin)]`. For other types
/// there is [`Tracked`](crate::Tracked). The default stands for a new item. A clone stands for
/// the same element, and if both are written back, one gets a copy of the element's unmapped parts.
///
/// It is never written. All origins are equal, so it has no effect on a derived `==`, order or hash.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{Document, FromXml, Origin, ToXml};
///
/// #[derive(FromXml, ToXml)]
/// struct Menu {
///     item: Vec<Item>,
/// }
///
/// #[derive(FromXml, ToXml)]
/// struct Item {
///     #[xml(attr)]
///     order: u32,
///     #[xml(origin)]
///     origin: Origin,
/// }
///
/// let mut doc = Document::parse("<m><item order='1' key='O'/><item order='2' key='S'/></m>")?;
/// let mut menu: Menu = arborxml::from_node(doc.root_element())?;
/// menu.item.iter_mut().for_each(|item| item.order += 1);
/// menu.item.insert(0, Item { order: 1, origin: Origin::default() });
/// let id = doc.root_element().id();
/// arborxml::update(&mut doc, id, &menu)?;
/// let expected = "<m><item order='1'/><item order='2' key='O'/><item order='3' key='S'/></m>";
/// assert_eq!(doc.to_string(), expected);
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Origin(pub(crate) Identity);

impl Origin {
    /// The origin of a value that is read from `element`.
    pub(crate) fn of(element: Node<'_>) -> Self {
        Self(Identity::ReadFrom(element.id()))
    }

    /// The element that the value was read from, or `None` for a new item.
    ///
    /// ```
    /// assert_eq!(arborxml::Origin::default().element(), None);
    /// ```
    pub fn element(&self) -> Option<NodeId> {
        match self.0 {
            Identity::ReadFrom(id) => Some(id),
            Identity::New(_) => None,
        }
    }
}

impl Default for Origin {
    fn default() -> Self {
        // Each new item has a number, by which a second `update` finds what the first one added.
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(Identity::New(NEXT.fetch_add(1, atomic::Ordering::Relaxed)))
    }
}

/// The same for all, so that equal values print alike.
impl fmt::Debug for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Origin").finish_non_exhaustive()
    }
}

impl PartialEq for Origin {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl PartialOrd for Origin {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Origin {
    fn cmp(&self, _other: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _state: &mut H) {}
}
