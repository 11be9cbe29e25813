//! The comments that belong to an element: those on the lines right above it, and one at the end
//! of its line. They stay with it when others are put beside it, and when a list is reordered.

use super::Place;
use super::style::{BLANKS, BREAKS};
use crate::base::Result;
use crate::base::chars::leading_break;
use crate::tree::{Document, Gap, Index, ItemKind, Node, NodeId};

impl Document {
    fn is_comment(&self, index: Index) -> bool {
        self.item(index).kind == ItemKind::Comment
    }

    fn rest_of_line(&self, index: Index) -> &str {
        self.gap_source(Gap::Tail(index)).trim_start_matches(BLANKS)
    }

    fn trailing_comment(&self, index: Index) -> Option<Index> {
        self.next_sibling(index).filter(|&next| {
            self.is_comment(next)
                && self.rest_of_line(index).is_empty()
                && self.rest_of_line(next).starts_with(BREAKS)
        })
    }

    /// Nearest first.
    fn leading_comments(&self, index: Index) -> impl Iterator<Item = Index> {
        let before =
            std::iter::successors(self.previous_sibling(index), |&c| self.previous_sibling(c));
        before.take_while(|&comment| {
            let rest = self.rest_of_line(comment);
            let next_line = leading_break(rest).map(|newline| &rest[newline.len()..]);
            self.is_comment(comment)
                && self.indent_of(comment).is_some()
                && next_line.is_some_and(|line| line.trim_matches(BLANKS).is_empty())
        })
    }

    /// [`Document::move_to`] for an element and its own comments: those on the lines right above
    /// it, and one that ends its line.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::parse("<r>\n <!-- A -->\n <a/>\n <b/>\n</r>")?;
    /// let root = doc.root_element();
    /// doc.move_with_comments(root.child("a").unwrap().id(), Place::Last(root.id()))?;
    /// assert_eq!(doc.to_string(), "<r>\n <b/>\n <!-- A -->\n <a/>\n</r>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn move_with_comments(&mut self, id: NodeId, place: Place) -> Result<()> {
        let index = self.live(id)?.index();
        let leading: Vec<_> =
            self.leading_comments(index).map(|comment| self.node(comment).id()).collect();
        let trailing = self.trailing_comment(index);
        self.transaction(|doc| {
            let spacing = doc.markup_of(doc.gap_piece(Gap::Tail(index)));
            trailing.into_iter().for_each(|comment| doc.detach(comment, true));
            doc.move_to(id, place)?;
            leading
                .iter()
                .rev()
                .try_for_each(|&comment| doc.move_to(comment, Place::Before(id)))?;
            if let Some(comment) = trailing {
                let behind = doc.take_gap(Gap::Tail(index));
                doc.put_gap(Gap::Tail(index), spacing);
                doc.link(comment, Gap::Tail(index));
                doc.put_gap(Gap::Tail(comment), behind);
            }
            Ok(())
        })
    }
}

impl Node<'_> {
    /// Behind this node and the comment at the end of its line.
    pub(crate) fn place_behind_line(self) -> Place {
        let doc = self.document();
        let comment = self.is_element().then(|| doc.trailing_comment(self.index())).flatten();
        Place::After(comment.map_or(self, |comment| doc.node(comment)).id())
    }

    /// In front of this node and the comments right above it.
    pub(crate) fn place_before_comments(self) -> Place {
        let doc = self.document();
        let comment =
            self.is_element().then(|| doc.leading_comments(self.index()).last()).flatten();
        Place::Before(comment.map_or(self, |comment| doc.node(comment)).id())
    }
}
