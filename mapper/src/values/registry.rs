//! Types chosen by element name at run time.

use std::collections::BTreeMap;
use std::fmt;

use arborxml_dom::{Error, Node, Result};

use crate::read::FromXmlOwned;
use crate::unmarshal::from_node;

type Reader<T> = Box<dyn Fn(Node<'_>) -> Result<Box<T>> + Send + Sync>;

/// Maps element names to types at run time, for lists of trait objects.
///
/// Implement [`FromXml`](crate::FromXml) for the box with [`read`](Self::read), and a
/// `Vec<Box<dyn Trait>>` works in an `any` field. To write such a list, make
/// [`ToXml`](crate::ToXml) a supertrait.
///
/// ```
/// use std::fmt::Display;
/// use arborxml::{Document, Registry};
///
/// let mut values = Registry::<dyn Display>::new();
/// values.register("int", |number: i64| Box::new(number));
/// values.register("flag", |flag: bool| Box::new(flag));
///
/// let doc = Document::parse("<flag>1</flag>")?;
/// assert_eq!(values.read(doc.root_element())?.to_string(), "true");
/// # Ok::<(), arborxml::Error>(())
/// ```
pub struct Registry<T: ?Sized> {
    /// By local name, then by namespace; `None` stands for any.
    readers: BTreeMap<String, BTreeMap<Option<String>, Reader<T>>>,
    fallback: Option<Reader<T>>,
}

impl<T: ?Sized + 'static> Registry<T> {
    /// A registry that knows no names.
    pub fn new() -> Self {
        Self { readers: BTreeMap::new(), fallback: None }
    }

    /// Reads elements called `name` as a `V`, which `wrap` puts in the box.
    ///
    /// As in a tag, `"name"` matches in any namespace and `"uri name"` only in that one. A later
    /// call for the same name replaces the earlier.
    ///
    /// ```
    /// # use arborxml::{Element, Registry};
    /// let mut values = Registry::<dyn ToString>::new();
    /// values.register("urn:x n", |number: u8| Box::new(number));
    /// assert!(values.read(Element::parse("<n xmlns='urn:x'>1</n>")?.node()).is_ok());
    /// assert!(values.read(Element::parse("<n>1</n>")?.node()).is_err());
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn register<V: FromXmlOwned + 'static>(
        &mut self,
        name: &str,
        wrap: impl Fn(V) -> Box<T> + Send + Sync + 'static,
    ) -> &mut Self {
        let (namespace, local) = match name.rsplit_once(' ') {
            Some((namespace, local)) => (Some(namespace.to_owned()), local),
            None => (None, name),
        };
        self.readers.entry(local.to_owned()).or_default().insert(namespace, reader(wrap));
        self
    }

    /// Reads elements of all other names as a `V`. Without this they are an error.
    ///
    /// ```
    /// # use arborxml::{Element, Registry};
    /// let mut values = Registry::<dyn ToString>::new();
    /// values.fallback(|element: Element| Box::new(element));
    /// assert_eq!(values.read(Element::parse("<x/>")?.node())?.to_string(), "<x/>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn fallback<V: FromXmlOwned + 'static>(
        &mut self,
        wrap: impl Fn(V) -> Box<T> + Send + Sync + 'static,
    ) -> &mut Self {
        self.fallback = Some(reader(wrap));
        self
    }

    /// Reads `node` as the type registered for its name.
    pub fn read(&self, node: Node<'_>) -> Result<Box<T>> {
        let registered = self.readers.get(node.local_name()).and_then(|by_namespace| {
            let own = by_namespace.iter().find(|(uri, _)| uri.as_deref() == node.namespace());
            own.map(|(_, read)| read).or_else(|| by_namespace.get(&None))
        });
        match registered.or(self.fallback.as_ref()) {
            Some(read) => read(node),
            None => {
                let message = format!("no type is registered for <{}>", node.qualified_name());
                let known = self.names().join(", ");
                Err(Error::custom(message).with_hint(format!("registered: {known}")).at(node))
            }
        }
    }

    fn names(&self) -> Vec<String> {
        let spell = |local: &String, uri: &Option<String>| match uri {
            Some(uri) => format!("{uri} {local}"),
            None => local.clone(),
        };
        let by_local = self.readers.iter();
        by_local.flat_map(|(local, uris)| uris.keys().map(move |uri| spell(local, uri))).collect()
    }
}

fn reader<V: FromXmlOwned, T: ?Sized>(
    wrap: impl Fn(V) -> Box<T> + Send + Sync + 'static,
) -> Reader<T> {
    Box::new(move |node| from_node(node).map(&wrap))
}

impl<T: ?Sized + 'static> Default for Registry<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: ?Sized + 'static> fmt::Debug for Registry<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Registry").field("names", &self.names()).finish_non_exhaustive()
    }
}
