//! Handing the input over: to a new document, or back to the caller.

use super::Reader;
use crate::base::Result;

impl<R> Reader<R> {
    /// Expects a new document after the last token, as XMPP does after logging in. The open
    /// elements, their namespaces and the DTD are forgotten; the encoding stays. After a syntax
    /// error it starts at the token that was refused, such as a second XML declaration.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let input = "<stream><success/><?xml version='1.0'?><stream><features/>";
    /// let mut reader = Reader::new(input.as_bytes());
    /// reader.next_token()?;
    /// reader.next_element()?;
    /// reader.restart();
    /// let features = reader.records("stream>*")?.next().unwrap()?;
    /// assert_eq!(features.to_string(), "<features/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn restart(&mut self) {
        self.pull.restart(self.is_held_back);
        self.last = None;
        self.is_held_back = false;
    }

    /// The bytes that were taken from the source and not yet handed out as tokens. They need not
    /// be XML. It is an error if the input is not UTF-8, because decoding has replaced them.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new(&b"<size>2</size>\x00\xFF"[..]);
    /// reader.next_element()?;
    /// assert_eq!(reader.unread_bytes()?, b"\x00\xFF");
    /// assert!(reader.into_inner().is_empty());
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn unread_bytes(&self) -> Result<Vec<u8>> {
        self.pull.unread_bytes(self.is_held_back)
    }

    /// The source. The reader reads ahead: to go on where it stopped, take
    /// [`Reader::unread_bytes`] first.
    pub fn into_inner(self) -> R {
        self.pull.input.source
    }

    /// Borrows the source.
    pub fn get_ref(&self) -> &R {
        &self.pull.input.source
    }

    /// Borrows the source, say to answer on a socket. What is read from it is lost to the reader.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.pull.input.source
    }
}
