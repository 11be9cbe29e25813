//! The error that serde passes around while reading.

use std::fmt;

use arborxml_dom::__private::{NodeInternals, NodeKey};
use arborxml_dom::{Document, Error, Node};
use serde::de::{Expected, Unexpected};

use super::shape::Complaint;

pub(super) type Outcome<T> = Result<T, Failure>;

/// Many failures are mended by another attempt, so line and path are only worked out at the end.
#[derive(Debug)]
pub(super) struct Failure(Box<Details>);

#[derive(Debug)]
pub(super) struct Details {
    pub error: Error,
    node: Option<NodeKey>,
    /// It is the last complaint that was recorded.
    pub is_complaint: bool,
    /// An empty node that the type inside an `Option` refused.
    pub empty_option: Option<NodeKey>,
}

impl Failure {
    /// Places the failure at a node, unless it has a place already.
    #[cold]
    pub fn at(mut self, node: Node<'_>) -> Self {
        self.place(Some(node));
        self
    }

    pub fn place(&mut self, node: Option<Node<'_>>) {
        self.0.node = self.0.node.or(node.map(Node::key));
    }

    pub fn details(&mut self) -> &mut Details {
        &mut self.0
    }

    pub fn into_error(self, doc: &Document) -> Error {
        match self.0.node {
            Some(key) => self.0.error.at(key.node(doc)),
            None => self.0.error,
        }
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self(Box::new(Details { error, node: None, is_complaint: false, empty_option: None }))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.error.fmt(f)
    }
}

impl std::error::Error for Failure {}

impl serde::de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Error::custom(message).into()
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        let found_text = match found {
            Unexpected::Str(text) => arborxml_dom::__private::quoted(text),
            Unexpected::Unit => "nothing".into(),
            other => other.to_string(),
        };
        let mut failure = Self::custom(format!("expected {expected}, found {found_text}"));
        failure.0.is_complaint = Complaint::record(found, &expected);
        failure
    }

    fn missing_field(field: &'static str) -> Self {
        let hint = "if it may be absent or empty, use an `Option` or `#[serde(default)]`";
        Error::custom(format!("missing field `{field}`")).with_hint(hint).into()
    }
}
