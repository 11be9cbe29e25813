//! An element's own comments: those on the lines right above it, and one that ends its line.

use std::iter::successors;

use super::Place;
use super::style::{BLANKS, BREAKS};
use crate::base::Result;
use crate::base::chars::leading_break;
use crate::tree::{Document, Gap, Index, ItemKind, Node, NodeId};

impl Document {
    /// [`Document::remove`] for an element and its [own comments](Node::own_comments).
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<r>\n <!-- A -->\n <a/> <!-- old -->\n <b/>\n</r>")?;
    /// doc.remove_with_comments(doc.root_element().child("a").unwrap().id())?;
    /// assert_eq!(doc.to_string(), "<r>\n <b/>\n</r>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn remove_with_comments(&mut self, id: NodeId) -> Result<()> {
        let comments = Vec::from_iter(self.live(id)?.own_comments().into_iter().map(Node::id));
        self.transaction(|doc| {
            // The comments go first, which leaves the element a line of its own to take along.
            comments.into_iter().try_for_each(|comment| doc.remove(comment))?;
            doc.remove(id)
        })
    }

    /// [`Document::move_to`] for an element and its [own comments](Node::own_comments).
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
        let node = self.live(id)?;
        let element = node.index();
        let comments = node.own_comments();
        if comments.is_empty() || element == self.root_element {
            return self.move_to(id, place);
        }
        // Beside one of its own parts, the group is where it should be.
        let mut group = comments.iter().map(|comment| comment.id()).chain([id]);
        if place.sibling().is_some_and(|sibling| group.any(|part| part == sibling)) {
            return Ok(());
        }
        let above = Vec::from_iter(self.comments_above(element).map(|it| self.node(it).id()));
        let line_end = self.comment_ending_line(element);
        self.transaction(|doc| {
            let spacing = doc.markup_of(doc.gap_piece(Gap::Tail(element)));
            if let Some(comment) = line_end {
                doc.detach(comment, true);
            }
            doc.move_to(id, place)?;
            for &comment in above.iter().rev() {
                doc.move_to(comment, Place::Before(id))?;
            }
            if let Some(comment) = line_end {
                let after = doc.take_gap(Gap::Tail(element));
                doc.put_gap(Gap::Tail(element), spacing);
                doc.link(comment, Gap::Tail(element));
                doc.structure_changed();
                doc.put_gap(Gap::Tail(comment), after);
            }
            Ok(())
        })
    }

    fn is_comment(&self, index: Index) -> bool {
        self.item(index).kind == ItemKind::Comment
    }

    /// The text after a node, without the blanks that it starts with.
    fn rest_of_line(&self, index: Index) -> &str {
        self.gap_source(Gap::Tail(index)).trim_start_matches(BLANKS)
    }

    fn comment_ending_line(&self, element: Index) -> Option<Index> {
        self.next_sibling(element).filter(|&next| {
            self.is_comment(next)
                && self.rest_of_line(element).is_empty()
                && self.rest_of_line(next).starts_with(BREAKS)
        })
    }

    /// Nearest first. Each has its lines to itself, and an empty line ends the run.
    fn comments_above(&self, element: Index) -> impl Iterator<Item = Index> {
        let before = successors(self.previous_sibling(element), |&it| self.previous_sibling(it));
        before.take_while(|&comment| {
            let rest = self.rest_of_line(comment);
            let next_line = leading_break(rest).map(|newline| &rest[newline.len()..]);
            self.is_comment(comment)
                && self.indent_of(comment).is_some()
                && next_line.is_some_and(|line| line.trim_matches(BLANKS).is_empty())
        })
    }
}

impl Node<'_> {
    /// The comments that belong to an element, in document order: those on the lines right above
    /// it, up to an empty line, and one that ends its line. Other nodes have none.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r>\n <!--all-->\n\n <!--A-->\n <a/> <!--a-->\n</r>")?;
    /// let comments = doc.root_element().child("a").unwrap().own_comments();
    /// assert_eq!(comments.iter().map(|it| it.text()).collect::<Vec<_>>(), ["A", "a"]);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn own_comments(self) -> Vec<Self> {
        if !self.is_element() {
            return Vec::new();
        }
        let doc = self.document();
        let mut comments = Vec::from_iter(doc.comments_above(self.index()));
        comments.reverse();
        comments.extend(doc.comment_ending_line(self.index()));
        comments.into_iter().map(|comment| doc.node(comment)).collect()
    }

    /// What [`Place::AfterComments`] comes to for this node.
    pub(super) fn place_after_comments(self) -> Place {
        let doc = self.document();
        let comment = self.is_element().then(|| doc.comment_ending_line(self.index())).flatten();
        Place::After(comment.map_or(self, |comment| doc.node(comment)).id())
    }

    /// What [`Place::BeforeComments`] comes to for this node.
    pub(super) fn place_before_comments(self) -> Place {
        let doc = self.document();
        let comment = self.is_element().then(|| doc.comments_above(self.index()).last()).flatten();
        Place::Before(comment.map_or(self, |comment| doc.node(comment)).id())
    }
}
