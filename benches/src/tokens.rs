//! Pulling every token from a stream. Each reader shows how many elements it met.

use std::hint::black_box;

use arborxml::{Reader, Token};
use quick_xml::NsReader;
use quick_xml::events::Event;

use crate::{Outcome, serve};

pub fn run(library: &str, file: &str) -> Outcome {
    let bytes = std::fs::read(file)?;
    let count = match library {
        "arborxml" => with_arborxml,
        "quick-xml" => with_quick_xml,
        _ => return Err(format!("no reader is called {library}").into()),
    };
    serve(|| count(&bytes), |elements| Ok(elements.to_string()))
}

fn with_arborxml(bytes: &[u8]) -> Outcome<usize> {
    let mut reader = Reader::new(bytes);
    let mut elements = 0;
    while let Some(token) = reader.next_token()? {
        elements += usize::from(matches!(black_box(&token), Token::Start(_)));
    }
    Ok(elements)
}

/// Its events leave attributes and text undecoded, and nothing here asks for them.
fn with_quick_xml(bytes: &[u8]) -> Outcome<usize> {
    let mut reader = NsReader::from_reader(bytes);
    let mut buffer = Vec::new();
    let mut elements = 0;
    loop {
        match black_box(&reader.read_resolved_event_into(&mut buffer)?) {
            (_, Event::Eof) => return Ok(elements),
            (_, Event::Start(_) | Event::Empty(_)) => elements += 1,
            _ => {}
        }
        buffer.clear();
    }
}
