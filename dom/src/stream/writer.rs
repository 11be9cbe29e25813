//! The streaming writer.

use std::fmt;
use std::io::Write;

use crate::base::{Error, NameRef, Result};
use crate::output::{Output, WriteOptions};
use crate::syntax::Token;
use crate::tree::Node;

const BUFFER_SIZE: usize = 32 << 10;

/// Writes XML of any size piece by piece, as UTF-8, and refuses what would not be well-formed.
///
/// It buffers its output. [`Writer::finish`] reports what dropping it cannot: a failed write, or
/// an element that is still open.
///
/// ```
/// # use arborxml_dom::Writer;
/// let mut writer = Writer::new(Vec::new());
/// writer.start("list")?;
/// writer.attribute("for", "R&D")?;
/// writer.comment(" urgent ")?;
/// writer.text_element("item", "tea")?;
/// writer.end()?;
/// assert_eq!(writer.finish()?, br#"<list for="R&amp;D"><!-- urgent --><item>tea</item></list>"#);
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub struct Writer<W: Write> {
    /// Taken by `finish`.
    sink: Option<W>,
    out: Output,
    /// After a failed write the output has a hole, so nothing more may follow.
    failure: Option<Error>,
}

impl<W: Write> Writer<W> {
    /// A writer of compact XML.
    pub fn new(sink: W) -> Self {
        Self::with_options(sink, &WriteOptions::new())
    }

    /// A writer with options. See [`WriteOptions`] for an example.
    pub fn with_options(sink: W, options: &WriteOptions) -> Self {
        let mut out = Output::new(options);
        out.stop_revising();
        Self { sink: Some(sink), out, failure: None }
    }

    /// Writes a token. An end must match the open element, and a declaration must come first.
    ///
    /// ```
    /// # use arborxml_dom::{Reader, Writer};
    /// let (mut reader, mut writer) = (Reader::new(&b"<a k='1'>x</a>"[..]), Writer::new(Vec::new()));
    /// while let Some(token) = reader.next_token()? {
    ///     writer.token(&token)?;
    /// }
    /// assert_eq!(writer.finish()?, br#"<a k="1">x</a>"#);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn token(&mut self, token: &Token<'_>) -> Result<()> {
        self.write(|out| out.token(token))
    }

    /// Opens an element. Attributes may follow until content or a flush does.
    pub fn start<'n>(&mut self, name: impl Into<NameRef<'n>>) -> Result<()> {
        self.write(|out| out.start(name))
    }

    /// Adds an attribute to the element just opened. `xmlns` and `xmlns:p` declare a namespace.
    pub fn attribute<'n>(&mut self, name: impl Into<NameRef<'n>>, value: &str) -> Result<()> {
        self.write(|out| out.attribute(name, value))
    }

    /// Closes the innermost open element.
    pub fn end(&mut self) -> Result<()> {
        self.write(Output::end)
    }

    /// Writes escaped text. No indentation is added in its element from here on.
    pub fn text(&mut self, text: &str) -> Result<()> {
        self.write(|out| out.text(text))
    }

    /// Writes text as CDATA.
    pub fn cdata(&mut self, text: &str) -> Result<()> {
        self.write(|out| out.cdata(text))
    }

    /// Writes a comment.
    pub fn comment(&mut self, text: &str) -> Result<()> {
        self.write(|out| out.comment(text))
    }

    /// Writes an element that holds only text.
    pub fn text_element<'n>(&mut self, name: impl Into<NameRef<'n>>, text: &str) -> Result<()> {
        self.whole(|out| out.text_element(name, text))
    }

    /// Writes a copy of a node of a document, with the namespaces that it needs.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Writer};
    /// let doc = Document::parse("<r xmlns='urn:r'><a/></r>")?;
    /// let mut writer = Writer::new(Vec::new());
    /// writer.node(doc.root_element().child("a").unwrap())?;
    /// assert_eq!(writer.finish()?, br#"<a xmlns="urn:r"/>"#);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn node(&mut self, node: Node<'_>) -> Result<()> {
        match node.is_element() {
            true => self.whole(|out| out.node(node)),
            false => self.write(|out| out.node(node)),
        }
    }

    /// Runs `write`, which must close what it opens. If it fails, nothing of it is written.
    pub(crate) fn whole(&mut self, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
        self.write(|out| out.whole_value(write))
    }

    /// Hands everything so far to the sink, and flushes that.
    pub fn flush(&mut self) -> Result<()> {
        self.drain()?;
        self.sink.iter_mut().try_for_each(Write::flush).map_err(Error::from)
    }

    /// Flushes and returns the sink. It is an error if an element is still open.
    pub fn finish(mut self) -> Result<W> {
        self.flush()?;
        self.out.check_closed(0)?;
        Ok(self.sink.take().expect("only `finish` takes the sink"))
    }

    fn write(&mut self, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
        self.failure.clone().map_or_else(|| write(&mut self.out), Err)?;
        if self.out.pending() >= BUFFER_SIZE { self.drain() } else { Ok(()) }
    }

    fn drain(&mut self) -> Result<()> {
        let (None, Some(sink)) = (&self.failure, &mut self.sink) else {
            return self.failure.clone().map_or(Ok(()), Err);
        };
        self.out.drain(|text| {
            let written = sink.write_all(text.as_bytes()).map_err(Error::from);
            written.inspect_err(|error| self.failure = Some(error.clone()))
        })
    }
}

impl<W: Write> Drop for Writer<W> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let _ = self.drain();
        }
    }
}

impl<W: Write> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("depth", &self.out.depth()).finish_non_exhaustive()
    }
}
