//! Building a document.

use super::link::link;
use super::{Output, WriteOptions, refusal};
use crate::base::chars::is_blank;
use crate::base::options::LARGEST_TEXT;
use crate::base::{Error, ErrorKind, NameRef, ParseOptions, Result};
use crate::syntax::scan::Fault;
use crate::tree::{Document, Node};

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
        out.assembly.settled().placements = Some(Vec::new());
        write(&mut out).map_err(|error| out.placed(error, ""))?;
        out.into_document()
    }
}

impl Output {
    fn into_document(mut self) -> Result<Document> {
        self.check_closed(0)?;
        let mut rendered = std::mem::take(self.rendered());
        let splices = rendered.apply_splices();
        // The depth of a value has been accepted already.
        let options = ParseOptions::new().max_depth(usize::MAX);
        let has_line_prefix =
            self.options.indent.as_ref().is_some_and(|indent| !is_blank(&indent.prefix));
        if has_line_prefix {
            return Err(refusal("the lines of a document can start with white space only"));
        } else if rendered.text.len() as u64 > LARGEST_TEXT {
            let message = "the document passes the tree limit of 4 GiB";
            return Err(Error::new(ErrorKind::Limit, message).with_hint("write it as text instead"));
        } else if self.has_doctype {
            // A DTD changes what the elements mean, by rules that only the parser applies.
            return Document::parse_with(rendered.text, &options).map_err(|error| {
                match error.kind() {
                    ErrorKind::Syntax => not_one_root(error.message()),
                    _ => error,
                }
            });
        }
        let mut doc = link(rendered, &splices, &options).map_err(Fault::unplaced)?;
        let roots: Vec<_> = doc.root().child_elements().take(2).map(Node::index).collect();
        doc.root_element = match roots[..] {
            [root] => root,
            [] => return Err(not_one_root("the document has no root element")),
            _ => return Err(not_one_root("a document has one root element, and this is a second")),
        };
        Ok(doc)
    }
}

fn not_one_root(cause: &str) -> Error {
    refusal(format!("a document needs exactly one root element: {cause}"))
}
