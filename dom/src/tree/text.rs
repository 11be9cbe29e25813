//! The text of a node.

use std::borrow::Cow;

use super::{DOCUMENT, Gap, Node, NodeKind, Part, Step};
use crate::base::chars::SPACE;
use crate::base::name::XML_NAMESPACE;
use crate::syntax::Attribute;
use crate::syntax::scan::normalize_line_ends;

impl<'d> Node<'d> {
    /// The string value, as XPath defines it: for an element all the text inside, at any depth;
    /// for an attribute its value. It is borrowed where the source spells it as it is.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<p>a <b>b</b> &amp; c</p>")?;
    /// assert_eq!(doc.root_element().text(), "a b & c");
    /// assert_eq!(doc.root_element().own_text(), "a  & c");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline(always)]
    pub fn text(self) -> Cow<'d, str> {
        match self.plain_text() {
            Some(text) => Cow::Borrowed(text),
            None => self.decoded_text(),
        }
    }

    /// The text of a leaf or an attribute, if the source has it just so. Nearly all are like that.
    #[inline(always)]
    fn plain_text(self) -> Option<&'d str> {
        match self.part() {
            Part::Item => self.doc.plain_content(self.index()),
            Part::Attribute(_) => {
                let row = self.row().filter(|row| !row.has(Attribute::NOT_AS_WRITTEN))?;
                self.doc.source_slice(row.value)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn is_leaf_element(self) -> bool {
        self.is_element() && self.doc.first_child(self.index()).is_none()
    }

    #[inline(never)]
    fn decoded_text(self) -> Cow<'d, str> {
        let only_gap = self.is_leaf_element().then(|| Gap::Lead(self.index()));
        if let Some(gap) = only_gap.or(self.gap()) {
            return self.doc.gap_value(gap);
        } else if let Some(row) = self.row() {
            return self.doc.attribute_value(row);
        }
        let markup = || self.doc.piece_text(self.doc.start_piece(self.index()));
        match self.kind() {
            NodeKind::Namespace => Cow::Borrowed(XML_NAMESPACE),
            NodeKind::Comment => {
                normalize_line_ends(&markup()["<!--".len()..markup().len() - "-->".len()])
            }
            NodeKind::ProcessingInstruction => {
                let data = &markup()
                    ["<?".len() + self.qualified_name().len()..markup().len() - "?>".len()];
                normalize_line_ends(data.trim_start_matches(SPACE))
            }
            _ => joined(self.walk().filter_map(|step| match step {
                Step::Enter(node) => node.gap().map(|gap| self.doc.gap_value(gap)),
                Step::Leave(_) => None,
            })),
        }
    }

    /// The text directly inside an element, joined, without that of its child elements. For other
    /// nodes it is [`Node::text`].
    #[inline(always)]
    pub fn own_text(self) -> Cow<'d, str> {
        match self.plain_text() {
            Some(text) => Cow::Borrowed(text),
            None => self.decoded_own_text(),
        }
    }

    /// Whether an element directly holds text other than white space.
    pub(crate) fn has_own_text(self) -> bool {
        self.is_element() && self.doc.has_words(self.index())
    }

    #[inline(never)]
    fn decoded_own_text(self) -> Cow<'d, str> {
        let Some(index) = self.container().filter(|_| !self.is_leaf_element()) else {
            return self.decoded_text();
        };
        let gaps = self.doc.gaps(index).filter(|_| index != DOCUMENT);
        joined(gaps.map(|gap| self.doc.gap_value(gap)))
    }
}

fn joined<'d>(pieces: impl Iterator<Item = Cow<'d, str>>) -> Cow<'d, str> {
    pieces.fold(Cow::Borrowed(""), |text, piece| text + piece)
}
