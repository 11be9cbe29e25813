//! What a query is given besides its text: namespace bindings and variables.

use std::collections::BTreeMap;

use super::Value;
use crate::base::name::XML_NAMESPACE;

/// Namespace bindings and variables for [`Query::with_options`](super::Query::with_options).
///
/// ```
/// use arborxml_dom::{Document, Query, QueryOptions};
///
/// let doc = Document::parse("<a><b name=\"it's\"/></a>")?;
/// let options = QueryOptions::new().variable("wanted", "it's");
/// assert_eq!(Query::with_options("//b[@name = $wanted]", &options)?.select(doc.root())?.len(), 1);
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct QueryOptions {
    pub(super) namespaces: BTreeMap<String, String>,
    pub(super) strict_namespaces: bool,
    pub(super) variables: Variables<'static>,
    /// The query finds the nodes that an edit changes.
    pub(super) names_targets: bool,
    /// An edit depends on the query, so `<` between two dates is an error and not false.
    pub(super) refuses_ordered_dates: bool,
}

impl QueryOptions {
    /// No bindings: names match as the document writes them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Binds a prefix other than `xml`, whatever the document binds it to. The empty prefix gives
    /// the namespace of element names that have none.
    pub fn namespace(mut self, prefix: impl Into<String>, uri: impl Into<String>) -> Self {
        self.namespaces.insert(prefix.into(), uri.into());
        self
    }

    /// Follows XPath 1.0 to the letter: a name without a prefix is in no namespace, and the
    /// document's prefixes are not bound.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Query, QueryOptions};
    /// let doc = Document::parse("<a xmlns='urn:a'/>")?;
    /// let strict = QueryOptions::new().strict_namespaces(true);
    /// assert!(Query::with_options("/a", &strict)?.first(doc.root())?.is_none());
    /// let bound = strict.namespace("p", "urn:a");
    /// assert!(Query::with_options("/p:a", &bound)?.first(doc.root())?.is_some());
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn strict_namespaces(mut self, strict: bool) -> Self {
        self.strict_namespaces = strict;
        self
    }

    /// Gives `$name` a string, number or boolean.
    pub fn variable(mut self, name: impl Into<String>, value: impl Into<Value<'static>>) -> Self {
        self.variables = self.variables.with(name, value);
        self
    }

    pub(super) fn uri_of(&self, prefix: &str) -> Option<&str> {
        match prefix {
            "xml" => Some(XML_NAMESPACE),
            _ => self.namespaces.get(prefix).map(String::as_str),
        }
    }
}

/// Values for one evaluation of a compiled query.
///
/// ```
/// use arborxml_dom::{Document, Query, Variables};
///
/// let doc = Document::parse("<a><b id='1'>one</b><b id='2'>two</b></a>")?;
/// let by_id = Query::new("//b[@id = $id]")?;
/// let found = by_id.first_with(doc.root(), &Variables::new().with("id", 2))?;
/// assert_eq!(found.unwrap().text(), "two");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Variables<'d>(Vec<(String, Value<'d>)>);

impl<'d> Variables<'d> {
    /// No variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives `$name` a string, number, boolean, or nodes of the document that will be queried.
    pub fn with(mut self, name: impl Into<String>, value: impl Into<Value<'d>>) -> Self {
        let name = name.into();
        self.0.retain(|(known, _)| *known != name);
        self.0.push((name, value.into()));
        self
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value<'d>> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }
}
