//! What is read, what is refused, and how refusals read.

mod any_encoding;
mod conformance;
mod damage;
mod encodings;
mod limits;
mod modes;
mod named_dtd;
mod real;
mod rows;
mod values;

use arborxml::{Document, Error, ParseOptions};
use arborxml_tests::assert_read_alike;

/// Reads as a tree and as a stream, which must agree.
fn read_with(input: impl AsRef<[u8]>, options: &ParseOptions) -> Result<Document, Error> {
    assert_read_alike(input.as_ref(), options, 3)
}

fn read(input: impl AsRef<[u8]>) -> Result<Document, Error> {
    read_with(input, &ParseOptions::new())
}

fn text_of(input: impl AsRef<[u8]>) -> String {
    read(input).unwrap().root_element().text().into_owned()
}
