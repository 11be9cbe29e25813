//! A struct's memory of the order that its children came in.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// Remembers the order in which a struct's fields stood, so that they are written in it again.
///
/// Give the struct a field of this type and mark it `#[xml(order)]`. It suits elements whose
/// children may come in any order. The items of a list stay together, and a field that was absent
/// comes last. The default is the order of the declaration.
///
/// All orders are equal, so it has no effect on a derived `==`, order or hash.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use arborxml::{FromXml, Order, ToXml};
///
/// #[derive(FromXml, ToXml)]
/// #[xml("server")]
/// struct Server {
///     host: String,
///     port: u16,
///     #[xml(order)]
///     order: Order,
/// }
///
/// let text = "<server><port>80</port><host>a</host></server>";
/// assert_eq!(arborxml::to_string(&arborxml::from_str::<Server>(text)?)?, text);
/// # }
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Order {
    /// The numbers of the fields that were present, or none if they came as declared.
    fields: Box<[usize]>,
}

impl Order {
    pub(crate) fn new(fields: Vec<usize>) -> Self {
        if fields.is_sorted() { Self::default() } else { Self { fields: fields.into() } }
    }

    /// All the numbers below `count` in this order, unless that is the declared one.
    pub(crate) fn arrange(&self, count: usize) -> Option<impl Iterator<Item = usize>> {
        // An order that was moved here from another type may name fields that there are not.
        let present = self.fields.iter().copied().filter(move |&field| field < count);
        let absent = (0..count).filter(|field| !self.fields.contains(field));
        (!self.fields.is_empty()).then(|| present.chain(absent))
    }
}

impl PartialEq for Order {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Eq for Order {}

impl PartialOrd for Order {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Order {
    fn cmp(&self, _other: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Order {
    fn hash<H: Hasher>(&self, _state: &mut H) {}
}
