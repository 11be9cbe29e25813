//! A qualified name as a value.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

use arborxml_dom::__private::{is_qname, quoted};
use arborxml_dom::{Error, ErrorKind, Name, Node, Result};

use super::text_type::element_of_text;
use crate::source::Source;
use crate::space::trim;
use crate::text::{FromText, Prefixed, ToText};

/// An `xs:QName`: a name in text, such as `soap:Server`, whose prefix stands for a namespace.
///
/// Reading resolves the prefix, or takes the default namespace if there is none. Writing declares
/// it. Two are equal if they have the same namespace and local name.
///
/// ```
/// use arborxml::QName;
///
/// let code: QName = arborxml::from_str("<code xmlns:a='urn:app'>a:Quota</code>")?;
/// assert_eq!((code.namespace(), code.local()), (Some("urn:app"), "Quota"));
/// assert_eq!(arborxml::to_string(&code)?, r#"<QName xmlns:a="urn:app">a:Quota</QName>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QName(pub Name);

impl Deref for QName {
    type Target = Name;

    fn deref(&self) -> &Name {
        &self.0
    }
}

impl From<Name> for QName {
    fn from(name: Name) -> Self {
        Self(name)
    }
}

impl fmt::Display for QName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<'d> FromText<'d> for QName {
    /// Always an error: text alone does not say which namespace it means.
    fn from_text(_text: Cow<'d, str>) -> Result<Self> {
        Err(Error::custom("a `QName` needs its node, to find its namespace")
            .with_hint("read it as a field, or with `from_node`"))
    }

    fn from_text_at(text: Cow<'d, str>, node: Node<'d>) -> Result<Self> {
        let text = trim(&text);
        if !is_qname(text) {
            return Err(Error::custom("expected a name such as `prefix:local`"));
        }
        let (prefix, local) = text.split_once(':').unwrap_or(("", text));
        let uri = match node.lookup_namespace(prefix) {
            Some(uri) => uri,
            None if prefix.is_empty() => "",
            None => return Err(Error::custom(format!("{} is not declared", quoted(prefix)))),
        };
        Ok(Self(Name::new(local).with_namespace(uri).with_prefix(prefix)))
    }

    fn from_text_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        source.parse_at(Self::from_text_at)
    }
}

impl ToText for QName {
    /// An error for a name in a namespace, since text alone cannot declare a prefix.
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        if self.namespace().is_none() {
            return Ok(Some(self.local().into()));
        }
        let message = format!("the `QName` {} needs an element that declares its prefix", self.0);
        Err(Error::new(ErrorKind::Output, message)
            .with_hint("write it as a field, or with `Tag::write`"))
    }

    fn is_empty_text(&self) -> bool {
        self.local().is_empty()
    }

    fn prefixed(&self) -> Option<Prefixed<'_>> {
        Some(Prefixed::Names(vec![&self.0]))
    }
}

element_of_text!("QName", QName);
