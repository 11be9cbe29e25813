//! The async reader, which drives a [`Reader`].

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use arborxml_dom::__private::ReaderInternals;
use arborxml_dom::{Document, ParseOptions, Position, Result, Token, Warning};
use futures_core::Stream;
use tokio::io::AsyncRead;

use super::source::{Polled, Task};
use crate::read::FromXmlOwned;
use crate::stream::Reader;

/// A [`Reader`] for an async source. Every method is cancel-safe: an element that was half read
/// is still to come, and one that was half skipped is skipped.
///
/// ```
/// async fn total(source: impl tokio::io::AsyncRead + Unpin) -> arborxml::Result<u32> {
///     let mut reader = arborxml::tokio::AsyncReader::new(source);
///     let mut numbers = reader.values::<u32>("log>n")?;
///     let mut total = 0;
///     while let Some(number) = numbers.next().await {
///         total += number?;
///     }
///     Ok(total)
/// }
/// ```
pub struct AsyncReader<R> {
    reader: Reader<Polled<R>>,
    task: Task,
}

impl<R: AsyncRead + Unpin> AsyncReader<R> {
    /// A reader with the default options.
    pub fn new(source: R) -> Self {
        Self::with_options(source, &ParseOptions::new())
    }

    /// A reader with options.
    pub fn with_options(source: R, options: &ParseOptions) -> Self {
        let task = Task::new();
        Self { reader: Reader::with_options(Polled { source, task: task.clone() }, options), task }
    }

    /// The next token, with its namespaces resolved, or `None` at the end of the input.
    pub async fn next_token(&mut self) -> Result<Option<Token<'_>>> {
        self.drive(|reader| reader.pass_token()).await?;
        Ok(self.reader.last_token(false))
    }

    /// The next token with its names [as written](arborxml_dom::Reader::next_raw_token).
    pub async fn next_raw_token(&mut self) -> Result<Option<Token<'_>>> {
        self.drive(|reader| reader.pass_token()).await?;
        Ok(self.reader.last_token(true))
    }

    /// Moves past the end of the innermost open element.
    pub async fn skip_element(&mut self) -> Result<()> {
        self.drive(|reader| reader.skip_element()).await
    }

    /// Reads the element whose start tag was the last token.
    pub async fn read_element(&mut self) -> Result<Document> {
        self.drive(|reader| reader.read_element()).await
    }

    /// Reads the next element to start. It is `None` if the open element or the input ends first.
    pub async fn next_element(&mut self) -> Result<Option<Document>> {
        self.drive(|reader| reader.next_element()).await
    }

    /// [`AsyncReader::read_element`] as a value.
    pub async fn read_value<T: FromXmlOwned>(&mut self) -> Result<T> {
        self.drive(Reader::read_value).await
    }

    /// [`AsyncReader::next_element`] as a value.
    pub async fn next_value<T: FromXmlOwned>(&mut self) -> Result<Option<T>> {
        self.drive(Reader::next_value).await
    }

    /// The remaining [records](arborxml_dom::Reader::records) at a path.
    pub fn records<'r>(
        &'r mut self,
        path: &str,
    ) -> Result<Records<impl Iterator<Item = Result<Document>> + use<'r, R>>> {
        Ok(Records { task: self.task.clone(), items: self.reader.records(path)? })
    }

    /// The remaining records at a path, as [values](Reader::values).
    pub fn values<'r, T: FromXmlOwned>(
        &'r mut self,
        path: &str,
    ) -> Result<Records<impl Iterator<Item = Result<T>> + use<'r, R, T>>> {
        Ok(Records { task: self.task.clone(), items: self.reader.values(path)? })
    }

    async fn drive<T>(&mut self, mut call: impl FnMut(&mut Reader<Polled<R>>) -> T) -> T {
        poll_fn(|context| self.task.poll(context, || call(&mut self.reader))).await
    }
}

impl<R> AsyncReader<R> {
    /// Expects a [new document](arborxml_dom::Reader::restart) after the last token.
    pub fn restart(&mut self) {
        self.reader.restart();
    }

    /// Whether the input may be any number of documents in a row.
    pub fn set_multiple_documents(&mut self, allowed: bool) {
        self.reader.set_multiple_documents(allowed);
    }

    /// Where the last token starts.
    pub fn position(&self) -> Position {
        self.reader.position()
    }

    /// The byte offset at which the last token ends, in the input as UTF-8.
    pub fn offset(&self) -> u64 {
        self.reader.offset()
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.reader.depth()
    }

    /// The last token as it is written.
    pub fn token_source(&self) -> &str {
        self.reader.token_source()
    }

    /// What was forgiven or left unread so far.
    pub fn warnings(&self) -> &[Warning] {
        self.reader.warnings()
    }

    /// The bytes that were [read ahead](arborxml_dom::Reader::unread_bytes).
    pub fn unread_bytes(&self) -> Result<Vec<u8>> {
        self.reader.unread_bytes()
    }

    /// Borrows the source.
    pub fn get_ref(&self) -> &R {
        &self.reader.get_ref().source
    }

    /// Borrows the source. What is read from it is lost to the reader.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader.get_mut().source
    }

    /// The source. To go on where the reader stopped, take [`AsyncReader::unread_bytes`] first.
    pub fn into_inner(self) -> R {
        self.reader.into_inner().source
    }
}

impl<R> fmt::Debug for AsyncReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncReader").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

/// The [`Stream`] of [`AsyncReader::records`] and [`AsyncReader::values`]. Dropping it loses no
/// record.
#[must_use = "streams do nothing unless polled"]
pub struct Records<I> {
    items: I,
    task: Task,
}

impl<I: Iterator> Records<I> {
    /// The next item, without the need for a `StreamExt`. It is cancel-safe.
    pub async fn next(&mut self) -> Option<I::Item> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }
}

// The iterator is never pinned.
impl<I> Unpin for Records<I> {}

impl<I: Iterator> Stream for Records<I> {
    type Item = I::Item;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<I::Item>> {
        let Self { items, task } = self.get_mut();
        task.poll(context, || items.next())
    }
}

impl<I> fmt::Debug for Records<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").finish_non_exhaustive()
    }
}
