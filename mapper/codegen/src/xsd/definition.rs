//! One element of a schema file, and what any such element can say.

use std::fmt;
use std::hash::{Hash, Hasher};

use arborxml_dom::__private::{ErrorInternals, is_ncname, quoted};
use arborxml_dom::{Error, ErrorKind, Node, Result};

use super::{SchemaFile, XSD};

const VERSIONING: &str = "http://www.w3.org/2007/XMLSchema-versioning";

/// A namespace, which is empty for none, and a local name.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ExpandedName<'s> {
    pub namespace: &'s str,
    pub local: String,
}

impl fmt::Display for ExpandedName<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace {
            "" => write!(formatter, "`{}` in no namespace", self.local),
            namespace => write!(formatter, "`{}` in namespace {namespace}", self.local),
        }
    }
}

/// An element such as `xs:complexType` or `xs:sequence`, with the file that it stands in.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'s> {
    pub node: Node<'s>,
    pub file: &'s SchemaFile,
}

impl<'s> Definition<'s> {
    /// The `xs:schema` element.
    pub fn schema_of(file: &'s SchemaFile) -> Self {
        Self { node: file.document.root_element(), file }
    }

    /// The element's local name, such as `complexType`.
    pub fn kind(self) -> &'s str {
        self.node.local_name()
    }

    /// An attribute's value, as written.
    pub fn verbatim(self, name: &str) -> Option<String> {
        let is_wanted = |node: &Node<'_>| node.namespace().is_none() && node.local_name() == name;
        self.node.attributes().find(is_wanted).map(|node| node.text().into_owned())
    }

    /// An attribute's value, without the white space around it.
    pub fn get(self, name: &str) -> Option<String> {
        self.verbatim(name).map(|value| value.trim_ascii().to_owned())
    }

    pub fn require(self, name: &str) -> Result<String> {
        self.get(name).ok_or_else(|| self.error(format!("{self} needs the attribute `{name}`")))
    }

    pub fn is_set(self, flag: &str) -> bool {
        matches!(self.get(flag).as_deref(), Some("true" | "1"))
    }

    /// The words that say what may not stand in place of this element or type.
    pub fn blocked(self) -> String {
        let default = || Self::schema_of(self.file).get("blockDefault");
        self.get("block").or_else(default).unwrap_or_default()
    }

    pub fn is_global(self) -> bool {
        self.parent().is_some_and(|parent| matches!(parent.kind(), "schema" | "redefine"))
    }

    /// The name that this declares. `form_default` is the schema's attribute that says whether
    /// a local name of this kind is in the target namespace.
    pub fn declared_name(self, form_default: &str) -> Result<ExpandedName<'s>> {
        let local = self.require("name")?;
        if !is_ncname(&local) {
            return Err(self.error(format!("{} is not a valid name", quoted(&local))));
        }
        let form = || self.get("form").or_else(|| Self::schema_of(self.file).get(form_default));
        let is_qualified = self.is_global() || form().as_deref() == Some("qualified");
        Ok(ExpandedName { namespace: if is_qualified { &self.file.namespace } else { "" }, local })
    }

    /// The name that a reference such as `xs:string` stands for here.
    pub fn resolve(self, reference: &str) -> Result<ExpandedName<'s>> {
        let (prefix, local) = reference.split_once(':').unwrap_or(("", reference));
        let namespace = match self.node.lookup_namespace(prefix).filter(|uri| !uri.is_empty()) {
            Some(namespace) => namespace,
            None if !prefix.is_empty() => {
                return Err(self.error(format!("the prefix of `{reference}` is not declared")));
            }
            None if self.file.is_chameleon => &self.file.namespace,
            None => "",
        };
        Ok(ExpandedName { namespace, local: local.to_owned() })
    }

    pub fn parent(self) -> Option<Self> {
        self.node.parent().filter(|node| node.is_element()).map(|node| Self { node, ..self })
    }

    /// The children that define something: no annotations, and none for later versions only.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let children = self.node.child_elements().map(move |node| Self { node, ..self });
        children.filter(|child| child.kind() != "annotation" && !child.needs_later_version())
    }

    pub fn child(self, kinds: &[&str]) -> Option<Self> {
        self.children().find(|child| kinds.contains(&child.kind()))
    }

    /// This and all that [`Self::children`] leads to, in document order.
    pub fn walk(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            let start = pending.len();
            pending.extend(next.children());
            pending[start..].reverse();
            Some(next)
        })
    }

    fn needs_later_version(self) -> bool {
        self.node.attributes().any(|node| {
            node.namespace() == Some(VERSIONING)
                && node.local_name() == "minVersion"
                && node.text().trim_ascii().parse().is_ok_and(|version: f32| version > 1.0)
        })
    }

    /// The text of its `xs:documentation`, with blank lines between the parts.
    pub fn documentation(self) -> String {
        let named = |parent: Node<'s>, name: &'static str| {
            let children = parent.child_elements();
            children.filter(move |node| node.namespace() == Some(XSD) && node.local_name() == name)
        };
        let parts = named(self.node, "annotation").flat_map(|node| named(node, "documentation"));
        let mut parts: Vec<_> = parts.map(prose_of).collect();
        // A bare version number makes a poor summary.
        parts.sort_by_key(|part| !part.contains(char::is_alphabetic));
        parts.join("\n\n")
    }

    #[cold]
    pub fn error(self, message: impl Into<String>) -> Error {
        self.error_of_kind(ErrorKind::Mapping, message)
    }

    #[cold]
    pub fn error_of_kind(self, kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(self.node).in_file(&self.file.path)
    }
}

/// UN/CEFACT's schemas, and those built on them, document with a record of many fields. Its
/// `Definition` is the one that is meant for reading.
fn prose_of(documentation: Node<'_>) -> String {
    let mut inside = documentation.descendant_elements();
    let definition = inside.find(|node| node.local_name() == "Definition");
    definition.unwrap_or(documentation).text().into_owned()
}

/// As messages name it: `<xs:element name="a">`.
impl fmt::Display for Definition<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.get("name").map(|name| format!(" name={name:?}")).unwrap_or_default();
        write!(formatter, "<{}{name}>", self.node.qualified_name())
    }
}

impl PartialEq for Definition<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.file, other.file) && self.node.id() == other.node.id()
    }
}

impl Eq for Definition<'_> {}

impl Hash for Definition<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (std::ptr::from_ref(self.file), self.node.id()).hash(state);
    }
}
