//! The ways to get a document: from text, bytes or a file.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use indextree::Arena;

use super::Builder;
use super::surveyed::Surveyed;
use crate::base::memory::{advise_huge_pages, large_string, large_vec, string_from_utf8};
use crate::base::{Charset, Error, ErrorKind, Names, ParseOptions, Position, Result};
use crate::syntax::decode::{Decoder, Detected};
use crate::syntax::scan::{self, Context, Fault, Scan, TagReader};
use crate::tree::{DOCUMENT, Document};

/// The survey counts `<` and `=` in CDATA too, so its word is good for only this many rows.
const MOST_ROWS_RESERVED: usize = 16 << 20;

impl Document {
    /// Parses text. A `String` is kept as it is, and a `&str` is copied.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// assert_eq!(Document::parse("<a>1 &lt; 2</a>")?.root_element().text(), "1 < 2");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn parse<'t>(text: impl Into<Cow<'t, str>>) -> Result<Self> {
        Self::parse_with(text, &ParseOptions::new())
    }

    /// [`Document::parse`] with options.
    pub fn parse_with<'t>(text: impl Into<Cow<'t, str>>, options: &ParseOptions) -> Result<Self> {
        Self::from_text(text.into(), Detected::TEXT, options)
    }

    /// Parses bytes, in the encoding that their byte order mark or declaration gives, else UTF-8.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::from_bytes(b"<?xml version='1.0' encoding='KOI8-R'?><a>\xC4\xC1</a>")?;
    /// assert_eq!(doc.root_element().text(), "да");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn from_bytes<'b>(bytes: impl Into<Cow<'b, [u8]>>) -> Result<Self> {
        Self::from_bytes_with(bytes, &ParseOptions::new())
    }

    /// [`Document::from_bytes`] with options.
    pub fn from_bytes_with<'b>(
        bytes: impl Into<Cow<'b, [u8]>>,
        options: &ParseOptions,
    ) -> Result<Self> {
        Self::decode(bytes.into(), options)
    }

    /// Reads and parses a file. An error names it.
    ///
    /// ```no_run
    /// let doc = arborxml_dom::Document::open("pom.xml")?;
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ParseOptions::new())
    }

    /// [`Document::open`] with options.
    pub fn open_with(path: impl AsRef<Path>, options: &ParseOptions) -> Result<Self> {
        let path = path.as_ref();
        Self::read_file(path, options).map_err(|error| error.in_file(path))
    }

    fn read_file(path: &Path, options: &ParseOptions) -> Result<Self> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        check_size(size, options)?;
        Self::read_into(large_vec(size as usize + 1), file, options)
    }

    /// Reads to the end, but no further than the input limit, and parses the bytes.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// assert_eq!(Document::from_reader(&b"<a>1</a>"[..])?.root_element().text(), "1");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Self::from_reader_with(reader, &ParseOptions::new())
    }

    /// [`Document::from_reader`] with options.
    pub fn from_reader_with(reader: impl Read, options: &ParseOptions) -> Result<Self> {
        Self::read_into(Vec::new(), reader, options)
    }

    fn read_into(mut bytes: Vec<u8>, reader: impl Read, options: &ParseOptions) -> Result<Self> {
        reader.take(options.max_input + 1).read_to_end(&mut bytes)?;
        Self::decode(bytes.into(), options)
    }

    fn decode(mut bytes: Cow<'_, [u8]>, options: &ParseOptions) -> Result<Self> {
        check_size(bytes.len() as u64, options)?;
        let detected = Detected::sniff(&bytes, options)?;
        if matches!(detected.charset, Charset::Utf8) {
            match bytes {
                Cow::Borrowed(borrowed) => {
                    if let Some(text) = Surveyed::from_utf8(borrowed) {
                        let context = Context::new(options, None, borrowed.len() as u64);
                        return Self::from_surveyed(text, detected, context, Position::START);
                    }
                }
                Cow::Owned(owned) => match string_from_utf8(owned) {
                    Ok(text) => return Self::from_text(text.into(), detected, options),
                    Err(invalid) => bytes = invalid.into(),
                },
            }
        }
        let mut text = large_string(bytes.len());
        let mut unfinished = Vec::new();
        if let Err(malformed) = Decoder::new(&detected.charset).decode(&bytes, true, &mut text) {
            let Some(length) = malformed.unfinished.filter(|_| options.is_lenient()) else {
                return Err(detected.fault(&malformed, text.len()).locate(Position::START, &text));
            };
            unfinished = bytes[bytes.len() - length..].to_vec();
        }
        let ambiguous = matches!(detected.charset, Charset::MultiByte(_) | Charset::Custom(_));
        let mut context = Context::new(options, None, text.len() as u64);
        context.is_truncated = !unfinished.is_empty();
        let mut doc = Self::from_part(text.into(), detected, context, Position::START)?;
        doc.spelling.unfinished = unfinished;
        doc.spelling.original = ambiguous.then(|| bytes.into_owned());
        Ok(doc)
    }

    fn from_text(text: Cow<'_, str>, detected: Detected, options: &ParseOptions) -> Result<Self> {
        let context = Context::new(options, None, text.len() as u64);
        Self::from_part(text, detected, context, Position::START)
    }

    /// One of a row of documents. The stream has checked its entities against the limit already.
    pub(crate) fn from_row(
        text: &str,
        detected: Detected,
        options: &ParseOptions,
        origin: Position,
    ) -> Result<Self> {
        Self::from_part(text.into(), detected, Context::new(options, None, u64::MAX), origin)
    }

    /// A document that begins at `origin` of the input.
    fn from_part(
        text: Cow<'_, str>,
        detected: Detected,
        context: Context,
        origin: Position,
    ) -> Result<Self> {
        check_size(text.len() as u64, &context.options)?;
        Self::from_surveyed(Surveyed::new(text), detected, context, origin)
    }

    fn from_surveyed(
        text: Surveyed,
        mut detected: Detected,
        context: Context,
        origin: Position,
    ) -> Result<Self> {
        let namespace = context.options.outer_namespace().map(str::to_owned);
        let outer = namespace.as_deref().map(|uri| ("", uri));
        let mut doc =
            Self::scan_surveyed(text, context, outer.as_slice(), origin, |builder, text| {
                builder.document(text, &mut detected)
            })?;
        doc.spelling = detected.into_spelling();
        Ok(doc)
    }

    /// Any content under a document node. The result may have no root element.
    pub(crate) fn parse_content(text: &str, outer: &[(&str, &str)]) -> Result<Self> {
        Self::parse_content_with(text, outer, Context::new(&ParseOptions::new(), None, 0))
    }

    pub(crate) fn parse_content_with(
        text: &str,
        outer: &[(&str, &str)],
        context: Context,
    ) -> Result<Self> {
        Self::scan_text(text.into(), context, outer, Position::START, |builder, text| {
            builder.fragment(text, 0, DOCUMENT, 0)
        })
    }

    pub(super) fn scan_text(
        text: Cow<'_, str>,
        context: Context,
        outer: &[(&str, &str)],
        origin: Position,
        scan: impl FnOnce(&mut Builder<'_>, &str) -> Scan<()>,
    ) -> Result<Self> {
        check_size(text.len() as u64, &context.options)?;
        Self::scan_surveyed(Surveyed::new(text), context, outer, origin, scan)
    }

    fn scan_surveyed(
        text: Surveyed,
        mut context: Context,
        outer: &[(&str, &str)],
        origin: Position,
        scan: impl FnOnce(&mut Builder<'_>, &str) -> Scan<()>,
    ) -> Result<Self> {
        let Surveyed { text: source, survey } = text;
        if let Some(at) = survey.first_illegal {
            if scan::first_refused(&source, at, context.options.mode).is_some() {
                return Err(Fault::illegal_character(&source, at).locate(origin, &source));
            }
            context.has_illegal_characters = true;
        }
        let arena = Arena::with_capacity(survey.openings.min(MOST_ROWS_RESERVED) + 1);
        advise_huge_pages(arena.as_slice().as_ptr(), arena.capacity());
        let mut doc = Self::blank(source.len(), arena, &context.options);
        doc.attributes = large_vec(survey.equals_signs.min(MOST_ROWS_RESERVED));
        doc.names = Names::with_capacity((survey.openings + survey.equals_signs).clamp(1, 28));
        doc.has_carriage_return = survey.has_carriage_return;
        let scanned = doc.inherit(outer).and_then(|()| {
            let mut tags = TagReader::new(std::mem::take(&mut doc.names), context, source.len());
            outer.iter().for_each(|(prefix, uri)| tags.bind(0, prefix, uri));
            scan(&mut Builder::new(&mut doc, &mut tags), &source)
                .map(|()| (tags.names, tags.context))
        });
        let context;
        (doc.names, context) = scanned.map_err(|fault| fault.locate(origin, &source))?;
        doc.warnings = context.warnings(0, origin, &source);
        doc.options.is_xml_1_1 = context.options.is_xml_1_1;
        (doc.source, doc.dtd, doc.origin) = (source, context.dtd, origin);
        Ok(doc)
    }
}

/// The same as [`Document::parse`].
impl FromStr for Document {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

pub(super) fn check_size(size: u64, options: &ParseOptions) -> Result<()> {
    let limit = match options.max_input {
        limit if size <= limit => return Ok(()),
        crate::base::options::LARGEST_TEXT => "4 GiB".into(),
        limit => format!("{limit} bytes (`ParseOptions::max_input`)"),
    };
    Err(Error::new(ErrorKind::Limit, format!("the input passes the tree's input limit of {limit}"))
        .with_hint("stream it instead, with a `Reader`"))
}
