//! Names of elements and attributes, as users see them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// The namespace of the `xml` prefix, which is always bound.
pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";
const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// An owned name: a local part, perhaps in a namespace, perhaps with a preferred prefix.
///
/// In a namespace the prefix is only spelling, so comparisons ignore it.
///
/// ```
/// # use arborxml_dom::Name;
/// let link = Name::new("link").with_namespace("urn:atom").with_prefix("atom");
/// assert_eq!(link.to_string(), "atom:link");
/// assert_eq!(link, Name::new("link").with_namespace("urn:atom"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Name {
    local: String,
    namespace: String,
    prefix: String,
}

impl Name {
    /// A name in no namespace.
    pub fn new(local: impl Into<String>) -> Self {
        Self { local: local.into(), ..Self::default() }
    }

    /// The same name in a namespace. An empty URI means none.
    #[must_use]
    pub fn with_namespace(self, uri: impl Into<String>) -> Self {
        Self { namespace: uri.into(), ..self }
    }

    /// The same name with the prefix to prefer on output. An empty prefix means none.
    #[must_use]
    pub fn with_prefix(self, prefix: impl Into<String>) -> Self {
        Self { prefix: prefix.into(), ..self }
    }

    /// The part after the prefix.
    pub fn local(&self) -> &str {
        &self.local
    }

    /// The namespace URI.
    pub fn namespace(&self) -> Option<&str> {
        non_empty(&self.namespace)
    }

    /// The prefix.
    pub fn prefix(&self) -> Option<&str> {
        non_empty(&self.prefix)
    }
}

/// A borrowed [`Name`].
///
/// Whatever takes a name also takes a `&str`, which means the name *as written*: `"a"` is in the
/// default namespace in scope, and `"p:a"` needs `p` to be in scope. A name made by
/// [`NameRef::new`] is in exactly the namespace it is given, and gets declarations as needed.
///
/// ```
/// # use arborxml_dom::{Document, NameRef};
/// let doc = Document::parse("<p:a xmlns:p='urn:p'/>")?;
/// assert_eq!(doc.root_element().name(), Some(NameRef::new("a").with_namespace("urn:p")));
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NameRef<'a> {
    pub(crate) local: &'a str,
    pub(crate) prefix: &'a str,
    /// `None` for a name as written; empty for no namespace.
    pub(crate) uri: Option<&'a str>,
}

impl<'a> NameRef<'a> {
    /// A name in no namespace.
    #[inline]
    pub const fn new(local: &'a str) -> Self {
        Self { local, prefix: "", uri: Some("") }
    }

    /// The same name in a namespace. An empty URI means none.
    #[inline]
    #[must_use]
    pub const fn with_namespace(self, uri: &'a str) -> Self {
        Self { uri: Some(uri), ..self }
    }

    /// The same name with the prefix to prefer on output. An empty prefix means none.
    #[inline]
    #[must_use]
    pub const fn with_prefix(self, prefix: &'a str) -> Self {
        Self { prefix, ..self }
    }

    /// The part after the prefix.
    #[inline]
    pub fn local(self) -> &'a str {
        self.local
    }

    /// The namespace URI.
    #[inline]
    pub fn namespace(self) -> Option<&'a str> {
        self.uri.and_then(non_empty)
    }

    /// The prefix.
    #[inline]
    pub fn prefix(self) -> Option<&'a str> {
        non_empty(self.prefix)
    }

    /// An owned copy.
    pub fn to_name(self) -> Name {
        Name::new(self.local).with_namespace(self.uri.unwrap_or("")).with_prefix(self.prefix)
    }

    /// The same spelling, without what its prefix means.
    pub(crate) fn as_written(self) -> Self {
        Self { uri: None, ..self }
    }

    /// The prefix that an attribute of this name declares: empty for `xmlns` itself.
    #[inline]
    pub(crate) fn declared_prefix(self) -> Option<&'a str> {
        match (self.prefix, self.local) {
            ("", "xmlns") => Some(""),
            ("xmlns", prefix) => Some(prefix),
            _ => None,
        }
    }

    /// Whether this, a name that a user asks for, means `found`, a name in a document.
    #[inline]
    pub(crate) fn selects(self, found: NameRef<'_>) -> bool {
        self.local == found.local
            && match self.uri {
                None => self.prefix == found.prefix,
                Some(_) => self.namespace() == found.namespace(),
            }
    }

    fn identity(self) -> (Option<&'a str>, &'a str, &'a str) {
        // Without a namespace, the prefix is all that tells `p:a` from `q:a`.
        (self.namespace(), self.local, self.namespace().map_or(self.prefix, |_| ""))
    }
}

#[inline]
pub(crate) fn non_empty(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}

/// The name of the attribute that declares `prefix`.
pub(crate) fn declaration_name(prefix: &str) -> String {
    if prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{prefix}") }
}

/// Why `prefix` (empty for the default namespace) may not be bound to `uri`, if it may not.
pub(crate) fn binding_objection(prefix: &str, uri: &str) -> Option<&'static str> {
    match (prefix, uri) {
        ("xml", XML_NAMESPACE) => None,
        ("xml", _) => Some("the prefix `xml` cannot be bound to another namespace"),
        ("xmlns", _) => Some("the prefix `xmlns` cannot be declared"),
        (_, XML_NAMESPACE) => Some("only the prefix `xml` can be bound to the XML namespace"),
        (_, XMLNS_NAMESPACE) => Some("nothing can be bound to the namespace of `xmlns`"),
        (_, "") if !prefix.is_empty() => Some("a prefix cannot be bound to an empty namespace"),
        _ => None,
    }
}

impl<'a> From<&'a str> for NameRef<'a> {
    #[inline]
    fn from(written: &'a str) -> Self {
        match written.bytes().position(|byte| byte == b':') {
            Some(colon @ 1..) => {
                Self { local: &written[colon + 1..], prefix: &written[..colon], uri: None }
            }
            _ => Self { local: written, prefix: "", uri: None },
        }
    }
}

impl<'a> From<&'a String> for NameRef<'a> {
    fn from(written: &'a String) -> Self {
        written.as_str().into()
    }
}

impl<'a> From<&'a Name> for NameRef<'a> {
    #[inline]
    fn from(name: &'a Name) -> Self {
        Self { local: &name.local, prefix: &name.prefix, uri: Some(&name.namespace) }
    }
}

impl From<NameRef<'_>> for Name {
    fn from(name: NameRef<'_>) -> Self {
        name.to_name()
    }
}

impl fmt::Display for NameRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prefix {
            "" => f.pad(self.local),
            prefix => f.pad(&format!("{prefix}:{}", self.local)),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NameRef::from(self).fmt(f)
    }
}

impl Name {
    fn identity(&self) -> (Option<&str>, &str, &str) {
        NameRef::from(self).identity()
    }
}

macro_rules! compare_by_identity {
    ($($name:ty),*) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.identity() == other.identity()
            }
        }

        impl Eq for $name {}

        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $name {
            fn cmp(&self, other: &Self) -> Ordering {
                self.identity().cmp(&other.identity())
            }
        }

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.identity().hash(state);
            }
        }
    )*};
}

compare_by_identity!(Name, NameRef<'_>);
