//! Placing errors and warnings at nodes.

use super::Node;
use crate::base::position::excerpt;
use crate::base::{Error, Position, Warning};

impl Node<'_> {
    /// Where the node starts, and the line around that place.
    fn position_and_excerpt(self) -> Option<(Position, String)> {
        let (source, offset) = self.document().original_source(self.source_offset()?)?;
        Some((self.position()?, excerpt(source, offset)))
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
        self.at_path(node.path()).near(node)
    }

    /// Gives it the position of a node, unless it has one, but no path.
    pub(crate) fn near(self, node: Node<'_>) -> Self {
        match (self.position(), node.position_and_excerpt()) {
            (None, Some((position, line))) => self.at_position(position, line),
            _ => self,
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
