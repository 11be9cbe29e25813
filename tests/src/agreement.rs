//! What must hold for any input at all. The property tests and the fuzz targets share it.

use std::io::{self, Read};

use arborxml::{Document, ErrorKind, Format, Node, ParseOptions, Reader, Result, Token};

/// Hands out its bytes in pieces of 1 to `most`.
#[derive(Debug)]
pub struct Trickle<'a> {
    bytes: &'a [u8],
    most: usize,
    reads: usize,
}

impl<'a> Trickle<'a> {
    /// A reader of `bytes`.
    pub fn new(bytes: &'a [u8], most: usize) -> Self {
        Self { bytes, most, reads: 0 }
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reads += 1;
        let length = buffer.len().min(1 + self.reads * 7919 % self.most);
        self.bytes.read(&mut buffer[..length])
    }
}

/// A node's tokens, owned.
fn tokens_of(node: Node<'_>) -> Vec<Token<'static>> {
    node.tokens().map(Token::into_owned).collect()
}

/// A node's tokens in a form that ignores the order of attributes and declarations.
pub fn meaning_of(node: Node<'_>) -> Vec<String> {
    let describe = |token: Token<'_>| match token {
        Token::Start(tag) => {
            let attributes = tag.attributes().map(|pair| format!("{pair:?}"));
            let declared = tag.namespace_declarations().map(|pair| format!("{pair:?}"));
            let mut parts: Vec<_> = attributes.chain(declared).collect();
            parts.sort();
            format!("{:?} {parts:?}", tag.name())
        }
        other => format!("{other:?}"),
    };
    node.tokens().map(describe).collect()
}

/// The tokens of a stream that a tree has nodes for.
fn streamed<R: Read>(reader: &mut Reader<R>) -> Result<Vec<Token<'static>>> {
    let mut tokens = Vec::new();
    loop {
        let is_outside = reader.depth() == 0;
        match reader.next_token()? {
            None => return Ok(tokens),
            Some(Token::Text(_) | Token::Directive(_)) if is_outside => {}
            Some(Token::ProcessingInstruction { target, .. }) if target == "xml" => {}
            Some(token) => tokens.push(token.into_owned()),
        }
    }
}

/// Reads a stream to its end, but skips the content of its root element.
fn skipped<R: Read>(reader: &mut Reader<R>) -> Result<()> {
    while let Some(token) = reader.next_token()? {
        if matches!(token, Token::Start(_)) {
            reader.skip_element()?;
        }
    }
    Ok(())
}

/// The records under the root are its children, at the same places.
fn assert_records_alike(doc: &Document, mut reader: Reader<&[u8]>, options: &ParseOptions) {
    let records = reader.records("*>*").expect("a valid path").collect::<Result<Vec<_>>>();
    let records = records.unwrap_or_else(|error| panic!("{error} under {options:?}"));
    assert_eq!(records.len(), doc.root_element().child_elements().count());
    for (record, child) in records.iter().zip(doc.root_element().child_elements()) {
        let root = record.root_element();
        assert_eq!(tokens_of(root), tokens_of(child));
        assert!(child.position().is_none() || root.position() == child.position());
    }
}

/// Asserts that tree and stream accept the same, with the same tokens and warnings, that skipping
/// checks as much, and that what is accepted comes back byte for byte. Returns the tree.
pub fn assert_read_alike(
    bytes: &[u8],
    options: &ParseOptions,
    most_per_read: usize,
) -> Result<Document> {
    let tree = Document::from_bytes_with(bytes, options);
    let mut reader = Reader::with_options(Trickle::new(bytes, most_per_read), options);
    let tokens = streamed(&mut reader);
    let mut skipper = Reader::with_options(Trickle::new(bytes, most_per_read), options);
    let skipping_error = skipped(&mut skipper).err().map(|error| error.to_string());
    assert_eq!(skipping_error, tokens.as_ref().err().map(ToString::to_string));
    let places = |all: &[arborxml::Warning]| Vec::from_iter(all.iter().map(|w| w.to_string()));
    assert_eq!(places(skipper.warnings()), places(reader.warnings()));
    match (&tree, tokens) {
        (Ok(doc), Ok(tokens)) => {
            assert_eq!(tokens_of(doc.root()), tokens);
            assert_eq!(places(doc.warnings()), places(reader.warnings()));
            assert_records_alike(doc, Reader::with_options(bytes, options), options);
            assert_eq!(doc.to_bytes().expect("a document that was read can be written"), bytes);
        }
        (Err(_), Err(_)) => {}
        // A stream measures expansion against the input so far, and a tree against all of it.
        (Ok(_), Err(error)) if error.kind() == ErrorKind::Limit => {}
        (tree, stream) => panic!("the tree gives {tree:?}\nand the stream {stream:?}"),
    }
    tree
}

/// Asserts that formatting changes only white space between tags, and does so once.
pub fn assert_formats_safely(doc: &Document, options: &ParseOptions) {
    let content = |doc: &Document| {
        let mut tokens = tokens_of(doc.root());
        tokens.retain(|token| !matches!(token, Token::Text(text) if text.trim_ascii().is_empty()));
        tokens
    };
    for format in [Format::indent("  "), Format::minify()] {
        let once = doc.format_to_bytes(&format).expect("formatting succeeds");
        let again = Document::from_bytes_with(&once[..], options).expect("formatted XML parses");
        assert_eq!(content(&again), content(doc));
        let twice = again.format_to_bytes(&format).expect("formatting succeeds");
        assert_eq!(String::from_utf8_lossy(&twice), String::from_utf8_lossy(&once));
    }
}
