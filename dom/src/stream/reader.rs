//! The pull reader: tokens, single elements and records.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;

use super::pull::{OpenRecord, Pull};
use super::records::{Pending, RecordPath};
use crate::base::chars::SPACE;
use crate::base::{Error, ErrorKind, NameId, NameRef, ParseOptions, Position, Result, Warning};
use crate::query::QueryOptions;
use crate::syntax::event::Event;
use crate::syntax::scan::normalize_line_ends;
use crate::syntax::{Attribute, EndTag, StartTag, Token, TokenAttribute};
use crate::tree::Document;

/// Reads XML of any size piece by piece, with every check that a [`Document`] makes.
///
/// It buffers its input and holds one token or record at a time. After an error in the input,
/// every call gives that error again, until a [restart](Reader::restart).
///
/// A source that reports `WouldBlock` or `TimedOut` only [interrupts](Error::is_resumable) a call.
/// Repeat it to go on, or make another: an element that was half read is still to come, and one
/// that was half skipped is skipped.
///
/// ```
/// # use arborxml_dom::{Reader, Token};
/// let mut reader = Reader::new("<log><e n='1'/><e n='2'/></log>".as_bytes());
/// let mut numbers = String::new();
/// while let Some(token) = reader.next_token()? {
///     if let Token::Start(tag) = token {
///         numbers.extend(tag.attribute("n"));
///     }
/// }
/// assert_eq!(numbers, "12");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub struct Reader<R> {
    pub(super) pull: Pull<R>,
    pub(super) last: Option<Event>,
    /// The last event was looked at and not handed out.
    pub(super) is_held_back: bool,
    pub(super) pending: Pending,
}

impl<R: Read> Reader<R> {
    /// A reader with the default options.
    pub fn new(source: R) -> Self {
        Self::with_options(source, &ParseOptions::new())
    }

    /// A reader with options.
    pub fn with_options(source: R, options: &ParseOptions) -> Self {
        Self {
            pull: Pull::new(source, options),
            last: None,
            is_held_back: false,
            pending: Pending::default(),
        }
    }

    /// The next token, with its namespaces resolved, or `None` at the end of the input.
    #[inline(always)]
    pub fn next_token(&mut self) -> Result<Option<Token<'_>>> {
        let Some(event) = self.advance()? else { return Ok(None) };
        Ok(Some(self.token(event, false)))
    }

    /// The next token with its names as written: they have a prefix but no namespace, and the
    /// DTD's default attributes are left out. The input is checked all the same.
    ///
    /// ```
    /// # use arborxml_dom::{Reader, Token};
    /// let mut reader = Reader::new("<p:a xmlns:p='urn:p'/>".as_bytes());
    /// let Some(Token::Start(tag)) = reader.next_raw_token()? else { panic!() };
    /// assert_eq!((tag.name().prefix(), tag.name().namespace()), (Some("p"), None));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[inline(always)]
    pub fn next_raw_token(&mut self) -> Result<Option<Token<'_>>> {
        let Some(event) = self.advance()? else { return Ok(None) };
        Ok(Some(self.token(event, true)))
    }

    /// Moves behind the end of the innermost open element.
    ///
    /// ```
    /// # use arborxml_dom::{Reader, Token};
    /// let mut reader = Reader::new("<r><big><x/></big>rest</r>".as_bytes());
    /// reader.next_token()?;
    /// reader.next_token()?;
    /// reader.skip_element()?;
    /// assert_eq!(reader.next_token()?, Some(Token::Text("rest".into())));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn skip_element(&mut self) -> Result<()> {
        self.last = None;
        // Only the end of that element is ever held back.
        if std::mem::take(&mut self.is_held_back) { Ok(()) } else { self.pull.skip() }
    }

    /// Reads the element whose start tag was the last token. The namespaces around it and the
    /// DTD stay in force, and positions are those of the input.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new("<r xmlns='urn:r'><a>1</a></r>".as_bytes());
    /// reader.next_token()?;
    /// reader.next_token()?;
    /// assert_eq!(reader.read_element()?.to_string(), r#"<a xmlns="urn:r">1</a>"#);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn read_element(&mut self) -> Result<Document> {
        if let Some(record) = self.pull.interrupted_record().filter(|record| record.is_start_seen) {
            return self.pull.finish_record(record);
        }
        if !matches!(self.last, Some(Event::Start(_))) {
            let message = "no element to read: the last token was not a start tag";
            return Err(Error::new(ErrorKind::Mapping, message));
        }
        self.last = None;
        self.pull.record(true)
    }

    /// Reads the element whose start a search has just passed.
    pub(super) fn found_element(&mut self) -> Result<Option<Document>> {
        self.last = None;
        self.pull.record(false).map(Some)
    }

    /// The element that a search had found when it was interrupted.
    pub(super) fn interrupted_find(&self) -> Option<OpenRecord> {
        self.pull.interrupted_record().filter(|record| !record.is_start_seen)
    }

    /// Reads the next element to start. It is `None` if the input ends first, or the open
    /// element, whose end is then the next token.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new("<r><a/> <b/></r>".as_bytes());
    /// reader.next_token()?;
    /// assert_eq!(reader.next_element()?.unwrap().to_string(), "<a/>");
    /// assert_eq!(reader.next_element()?.unwrap().to_string(), "<b/>");
    /// assert!(reader.next_element()?.is_none());
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn next_element(&mut self) -> Result<Option<Document>> {
        if let Some(record) = self.interrupted_find() {
            return self.pull.finish_record(record).map(Some);
        }
        while let Some(event) = self.advance()? {
            match event {
                Event::Start(_) => return self.found_element(),
                Event::End(_) => {
                    self.is_held_back = true;
                    break;
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// The remaining elements at a path from the document: `a>b`, `/a/b`, `//b`, `*>*` or
    /// `//*:b`. Names match as they are written. The last step may have predicates, as in
    /// `//port[@open='yes']`, though not on its position. It ends after the first error that is not
    /// [resumable](Error::is_resumable).
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new("<t><r>1</r><x/><r>2</r></t>".as_bytes());
    /// let mut text = String::new();
    /// for record in reader.records("t>r")? {
    ///     text += &record?.root_element().text();
    /// }
    /// assert_eq!(text, "12");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn records<'r>(
        &'r mut self,
        path: &str,
    ) -> Result<impl Iterator<Item = Result<Document>> + use<'r, R>> {
        let records = self.placed_records(RecordPath::new(path, &QueryOptions::new())?)?;
        Ok(records.map(|record| record?.into_document()))
    }

    /// The first half of [`Reader::next_token`], for a caller that must retry it in a loop, from
    /// which a borrowed token cannot be returned.
    pub(crate) fn pass_token(&mut self) -> Result<()> {
        self.advance().map(drop)
    }

    pub(crate) fn last_token(&self, is_raw: bool) -> Option<Token<'_>> {
        self.last.map(|event| self.token(event, is_raw))
    }

    #[inline(never)]
    pub(super) fn advance(&mut self) -> Result<Option<Event>> {
        if std::mem::take(&mut self.is_held_back) {
            return Ok(self.last);
        }
        self.last = None;
        let event = self.pull.next()?;
        self.last = event;
        Ok(event)
    }
}

impl<R> Reader<R> {
    /// Whether the input may be any number of documents in a row, in one encoding. Otherwise it
    /// must be exactly one.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new("<a/>\n<?xml version='1.0'?><b/>".as_bytes());
    /// reader.set_multiple_documents(true);
    /// assert_eq!(reader.records("*")?.count(), 2);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn set_multiple_documents(&mut self, allowed: bool) {
        self.pull.grammar.outside.multiple_documents = allowed;
    }

    /// Where the last token starts.
    ///
    /// ```
    /// # use arborxml_dom::Reader;
    /// let mut reader = Reader::new("\n<a k='&lt;'/>".as_bytes());
    /// reader.next_token()?;
    /// reader.next_token()?;
    /// assert_eq!((reader.position().line(), reader.offset(), reader.depth()), (2, 14, 1));
    /// assert_eq!(reader.token_source(), "<a k='&lt;'/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn position(&self) -> Position {
        self.pull.position()
    }

    /// The byte offset at which the last token ends, in the input as UTF-8.
    pub fn offset(&self) -> u64 {
        self.pull.offset()
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.pull.grammar.open.len() + usize::from(self.is_held_back)
    }

    /// The last token as it is written. It is empty for an end that has no tag of its own.
    #[inline(always)]
    pub fn token_source(&self) -> &str {
        self.last.map_or("", |_| &self.pull.text()[self.pull.span.clone()])
    }

    /// What was forgiven or left unread so far: each message once, and at most 100.
    pub fn warnings(&self) -> &[Warning] {
        &self.pull.warnings
    }

    /// It is inlined so that a token is built where it is returned: it is too large to move cheaply.
    #[inline(always)]
    fn token(&self, event: Event, is_raw: bool) -> Token<'_> {
        match event {
            Event::Start(element) => {
                let name = self.name(element, is_raw);
                let attributes = match self.pull.grammar.attributes.is_empty() {
                    true => Vec::new(),
                    false => self.attributes(is_raw),
                };
                Token::Start(StartTag::with_attributes(name, attributes))
            }
            Event::End(element) => Token::End(EndTag::new(self.name(element, is_raw))),
            Event::PlainText if !self.pull.has_carriage_return() => {
                Token::Text(self.token_source().into())
            }
            Event::Text | Event::PlainText => Token::Text(self.decoded_text()),
            Event::Comment => Token::Comment(normalize_line_ends(self.inside("<!--", "-->"))),
            Event::Doctype => Token::Directive(normalize_line_ends(self.inside("<!", ">"))),
            Event::Instruction | Event::Declaration => {
                let (target, data) = target_and_data(self.inside("<?", "?>"));
                Token::ProcessingInstruction { target: Cow::Borrowed(target), data }
            }
        }
    }

    #[inline(always)]
    fn name(&self, name: NameId, is_raw: bool) -> NameRef<'_> {
        let name = self.pull.grammar.tags.names.name(name);
        if is_raw { name.as_written() } else { name }
    }

    #[inline(never)]
    fn attributes(&self, is_raw: bool) -> Vec<TokenAttribute<'_>> {
        let (grammar, text) = (&self.pull.grammar, self.pull.text());
        let mut attributes = Vec::with_capacity(grammar.attributes.len());
        for row in &grammar.attributes {
            if !(is_raw && row.has(Attribute::DEFAULTED)) {
                let value = row.value(|span| &text[span.range()], grammar.tags.context.entities());
                attributes.push(TokenAttribute::new(self.name(row.name, is_raw), value));
            }
        }
        attributes
    }

    #[inline(never)]
    fn decoded_text(&self) -> Cow<'_, str> {
        self.pull.grammar.tags.context.entities().text_value(self.token_source())
    }

    /// The last token without its delimiters.
    #[inline(never)]
    fn inside(&self, open: &str, close: &str) -> &str {
        let source = self.token_source();
        &source[open.len()..source.len() - close.len()]
    }
}

fn target_and_data(instruction: &str) -> (&str, Cow<'_, str>) {
    let (target, data) = instruction.split_once(SPACE).unwrap_or((instruction, ""));
    (target, normalize_line_ends(data.trim_start_matches(SPACE)))
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
