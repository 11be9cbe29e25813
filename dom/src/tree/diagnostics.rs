//! Placing errors and warnings at nodes.

use super::Node;
use crate::base::position::excerpt;
use crate::base::{Error, Position, Warning};

impl Node<'_> {
    /// Where the node starts, and the line around that place.
    fn position_and_excerpt(self) -> Option<(Position, String)> {
        let line = excerpt(&self.document().source, self.source_offset()?);
        Some((self.position()?, line))
    }
}

impl Error {
    /// Places the error at a node, unless it has a place already.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Error};
    /// let doc = Document::parse("<a/>")?;
    /// assert_eq!(Error::custom("no").at(doc.root_element()).path(), Some("/a"));
    /// # Ok::<(), Error>(())
    /// ```
    #[cold]
    #[must_use]
    pub fn at(self, node: Node<'_>) -> Self {
        if self.path().is_some() {
            return self;
        }
        let error = self.at_path(node.path());
        match (error.position(), node.position_and_excerpt()) {
            (None, Some((position, line))) => error.at_position(position, line),
            _ => error,
        }
    }
}

impl Warning {
    pub(crate) fn at(self, node: Node<'_>) -> Self {
        match node.position_and_excerpt() {
            Some((position, line)) => Self::placed(self.message().to_owned(), position, line),
            None => self,
        }
    }
}
