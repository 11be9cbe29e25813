//! Setting the text of a node.

use super::tag::Change;
use super::{as_refusal, cannot, refusal};
use crate::base::Result;
use crate::base::chars::{SPACE, is_blank};
use crate::base::markup::Markup;
use crate::render::spell::{comment_markup, instruction_markup, push_cdata};
use crate::syntax::escape::push_text;
use crate::syntax::scan::CDATA_START;
use crate::tree::{Document, Gap, Index, Item, NodeId, NodeKind};

impl Document {
    /// Sets the text of an element, text node, attribute, comment or instruction. It is always
    /// text, never markup. Setting what is there already changes nothing, CDATA stays CDATA, and
    /// an element keeps its comments.
    ///
    /// # Errors
    ///
    /// If the element has child elements, or XML cannot express the text in that place.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let mut doc = Document::parse("<a><![CDATA[x]]></a>")?;
    /// doc.set_text(doc.root_element().id(), "1 < 2")?;
    /// assert_eq!(doc.to_string(), "<a><![CDATA[1 < 2]]></a>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn set_text(&mut self, id: NodeId, text: &str) -> Result<()> {
        let node = self.live(id)?;
        let (index, kind) = (node.index(), node.kind());
        let markup = match kind {
            NodeKind::Document => return Err(cannot("set the text of", node)),
            NodeKind::Element if node.has_child_elements() => {
                let message = "cannot set the text of an element that has child elements";
                return Err(refusal(message).at(node).with_hint("select its `text()` or a child"));
            }
            NodeKind::Attribute | NodeKind::Namespace => {
                let place = self.place_of(node)?;
                return self.change_attributes(index, &[(place, Change::Value(text.into()))]);
            }
            _ if node.text() == text => return Ok(()),
            NodeKind::Element => return self.set_element_text(index, text),
            NodeKind::Text => {
                return node.gap().map_or(Ok(()), |gap| self.set_gap_text(gap, text));
            }
            NodeKind::Comment => comment_markup(text),
            NodeKind::ProcessingInstruction => instruction_markup(node.qualified_name(), text),
        };
        let markup = markup.and_then(|markup| self.fitted(markup));
        let markup = markup.map_err(|error| as_refusal(error).at(node))?;
        self.mark_dirty(index);
        self.patch_mut(index).start_tag = Some(markup);
        Ok(())
    }

    fn set_element_text(&mut self, element: Index, text: &str) -> Result<()> {
        let gaps: Vec<_> = self.gaps(element).collect();
        let main = gaps.iter().copied().find(|&gap| !is_blank(self.gap_source(gap)));
        let main = main.unwrap_or(Gap::Lead(element));
        self.set_gap_text(main, text)?;
        for gap in gaps.into_iter().filter(|&gap| gap != main) {
            self.set_gap(gap, Markup::default());
        }
        Ok(())
    }

    pub(super) fn set_gap_text(&mut self, gap: Gap, text: &str) -> Result<()> {
        let is_cdata = self.gap_source(gap).trim_start_matches(SPACE).starts_with(CDATA_START);
        let parent = self.gap_parent(gap);
        let markup = self.text_markup(text, is_cdata).map_err(|e| e.at(self.node(parent)))?;
        self.set_gap(gap, markup);
        self.item_mut(parent).flags &= !Item::OPENED_UP;
        Ok(())
    }

    pub(super) fn text_markup(&self, text: &str, as_cdata: bool) -> Result<Markup> {
        let mut markup = String::new();
        let push = if as_cdata { push_cdata } else { push_text };
        push(&mut markup, text).map_err(as_refusal)?;
        self.fitted(markup)
    }

    /// New markup with this document's line ends, and within its encoding.
    pub(super) fn fitted(&self, markup: String) -> Result<Markup> {
        Ok(Markup::new(self.spelling.fit(&self.with_own_line_ends(markup))?))
    }
}
