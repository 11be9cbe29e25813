//! The async writer, which sends on what a [`Writer`] has written to memory.

use std::collections::VecDeque;
use std::fmt;
use std::future::poll_fn;
use std::io::{self, Write};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, ready};

use arborxml_dom::{NameRef, Node, Result, Token, WriteOptions};
use tokio::io::AsyncWrite;

use super::lock;
use crate::stream::Writer;
use crate::write::{Tag, ToXml};

/// The bytes that the sink has yet to take.
#[derive(Clone, Default)]
struct Backlog(Arc<Mutex<VecDeque<u8>>>);

impl Write for Backlog {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A [`Writer`] for an async sink.
///
/// It buffers its output, and dropping it discards what was not [flushed](AsyncWriter::flush).
/// A method first waits for room and then writes, so one that is cancelled has written nothing.
///
/// ```
/// async fn greet(sink: impl tokio::io::AsyncWrite + Unpin) -> arborxml::Result<()> {
///     let mut writer = arborxml::tokio::AsyncWriter::new(sink);
///     writer.start("greeting").await?;
///     writer.text_element("to", "Ada").await?;
///     writer.end().await?;
///     writer.finish().await.map(drop)
/// }
/// ```
pub struct AsyncWriter<W> {
    sink: W,
    writer: Writer<Backlog>,
    backlog: Backlog,
    options: WriteOptions,
}

impl<W: AsyncWrite + Unpin> AsyncWriter<W> {
    /// A writer of compact XML.
    pub fn new(sink: W) -> Self {
        Self::with_options(sink, &WriteOptions::new())
    }

    /// A writer with options.
    pub fn with_options(sink: W, options: &WriteOptions) -> Self {
        let backlog = Backlog::default();
        let writer = Writer::with_options(backlog.clone(), options);
        Self { sink, writer, backlog, options: options.clone() }
    }

    /// Writes a token. An end must match the open element, and a declaration must come first.
    pub async fn token(&mut self, token: &Token<'_>) -> Result<()> {
        self.ready().await?.token(token)
    }

    /// Opens an element. Attributes may follow until content or a flush does.
    pub async fn start<'n>(&mut self, name: impl Into<NameRef<'n>>) -> Result<()> {
        self.ready().await?.start(name)
    }

    /// Adds an attribute to the element just opened. `xmlns` and `xmlns:p` declare a namespace.
    pub async fn attribute<'n>(&mut self, name: impl Into<NameRef<'n>>, value: &str) -> Result<()> {
        self.ready().await?.attribute(name, value)
    }

    /// Closes the innermost open element.
    pub async fn end(&mut self) -> Result<()> {
        self.ready().await?.end()
    }

    /// Writes escaped text.
    pub async fn text(&mut self, text: &str) -> Result<()> {
        self.ready().await?.text(text)
    }

    /// Writes text as CDATA.
    pub async fn cdata(&mut self, text: &str) -> Result<()> {
        self.ready().await?.cdata(text)
    }

    /// Writes a comment.
    pub async fn comment(&mut self, text: &str) -> Result<()> {
        self.ready().await?.comment(text)
    }

    /// Writes an element that holds only text.
    pub async fn text_element<'n>(
        &mut self,
        name: impl Into<NameRef<'n>>,
        text: &str,
    ) -> Result<()> {
        self.ready().await?.text_element(name, text)
    }

    /// Writes a copy of a node of a document, with the namespaces that it needs.
    pub async fn node(&mut self, node: Node<'_>) -> Result<()> {
        self.ready().await?.node(node)
    }

    /// Writes a value under its own name. If it is refused, nothing of it is written.
    pub async fn value<T: ToXml + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.ready().await?.value(value)
    }

    /// Writes a value under the given start tag.
    pub async fn value_as<T: ToXml + ?Sized>(&mut self, tag: &Tag<'_>, value: &T) -> Result<()> {
        self.ready().await?.value_as(tag, value)
    }

    /// Hands everything so far to the sink, and flushes that. If it is cancelled, the next call
    /// goes on with the rest.
    pub async fn flush(&mut self) -> Result<()> {
        self.writer.flush()?;
        self.ready().await?;
        Ok(poll_fn(|context| Pin::new(&mut self.sink).poll_flush(context)).await?)
    }

    /// Begins a new document without closing the open elements, as XMPP does after logging in.
    /// What was written before is still sent.
    pub fn restart(&mut self) -> Result<()> {
        self.writer.flush()?;
        self.writer = Writer::with_options(self.backlog.clone(), &self.options);
        Ok(())
    }

    /// Flushes and returns the sink, which is not shut down. It is an error if an element is
    /// still open. Cancelling it drops the writer, so flush first where that matters.
    pub async fn finish(mut self) -> Result<W> {
        self.flush().await?;
        self.writer.finish()?;
        Ok(self.sink)
    }

    /// Like [`AsyncWriter::finish`], but elements may stay open, say to go on over TLS.
    pub async fn into_inner(mut self) -> Result<W> {
        self.flush().await?;
        Ok(self.sink)
    }

    /// Waits until the sink has taken the backlog, which bounds the memory.
    async fn ready(&mut self) -> Result<&mut Writer<Backlog>> {
        poll_fn(|context| self.poll_send(context)).await?;
        Ok(&mut self.writer)
    }

    fn poll_send(&mut self, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let mut backlog = lock(&self.backlog.0);
        while !backlog.is_empty() {
            match ready!(Pin::new(&mut self.sink).poll_write(context, backlog.as_slices().0)) {
                Ok(0) => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                Ok(sent) => drop(backlog.drain(..sent)),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Poll::Ready(Err(error)),
            }
        }
        Poll::Ready(Ok(()))
    }
}

impl<W> fmt::Debug for AsyncWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AsyncWriter").field(&self.writer).finish()
    }
}
