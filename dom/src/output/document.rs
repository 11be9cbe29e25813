//! Building a document.

use super::{Output, WriteOptions};
use crate::base::{NameRef, Result};
use crate::tree::Document;

impl Document {
    /// A document with an empty root element, to build on.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Place};
    /// let mut doc = Document::new("list")?;
    /// let item = doc.insert_element(Place::Last(doc.root_element().id()), "item")?;
    /// doc.set_text(item, "tea & milk")?;
    /// assert_eq!(doc.to_string(), "<list><item>tea &amp; milk</item></list>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn new<'n>(root: impl Into<NameRef<'n>>) -> Result<Self> {
        Self::build(|out| out.text_element(root, ""))
    }

    /// Builds a document from what `write` puts in an [`Output`], which must be one element.
    ///
    /// This is the fast way to make a large document. The edit methods look at a node's
    /// neighbours to copy their layout, which costs far more.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::build(|out| {
    ///     out.start("list")?;
    ///     for name in ["tea", "milk"] {
    ///         out.text_element("item", name)?;
    ///     }
    ///     out.end()
    /// })?;
    /// assert_eq!(doc.root_element().child_elements().count(), 2);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn build(write: impl FnOnce(&mut Output) -> Result<()>) -> Result<Self> {
        Self::build_with(&WriteOptions::new(), write)
    }

    /// [`Document::build`] with options for the layout.
    ///
    /// ```
    /// # use arborxml_dom::{Document, WriteOptions};
    /// let options = WriteOptions::new().expand_empty(true);
    /// let doc = Document::build_with(&options, |out| out.text_element("a", ""))?;
    /// assert_eq!(doc.to_string(), "<a></a>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn build_with(
        options: &WriteOptions,
        write: impl FnOnce(&mut Output) -> Result<()>,
    ) -> Result<Self> {
        let mut out = Output::new(options);
        write(&mut out).map_err(|error| out.placed(error, ""))?;
        Self::parse_with(out.finish()?, &crate::base::ParseOptions::new().max_depth(usize::MAX))
    }
}
