//! A reader whose source has nothing to give for a while, and one that hands its input over.

use std::io::{self, Read};

use arborxml::{ErrorKind, Mode, ParseOptions, Reader, Result, Token};
use proptest::prelude::*;

/// Reports `WouldBlock` before each piece, and for ever after the last unless it `ends`.
struct Hesitant<'a> {
    rest: &'a [u8],
    piece: usize,
    is_ready: bool,
    ends: bool,
}

fn hesitant(bytes: &[u8], piece: usize) -> Hesitant<'_> {
    Hesitant { rest: bytes, piece, is_ready: false, ends: true }
}

impl Read for Hesitant<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        if self.is_ready || (self.rest.is_empty() && !self.ends) {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let length = self.piece.min(buffer.len());
        self.rest.read(&mut buffer[..length])
    }
}

fn repeat<T>(mut call: impl FnMut() -> Result<T>) -> Result<T> {
    let mut results = std::iter::repeat_with(&mut call).take(1_000_000);
    let settled = results.find(|result| !result.as_ref().is_err_and(|error| error.is_resumable()));
    settled.expect("the reader waits for input that it does not need")
}

fn token<R: Read>(reader: &mut Reader<R>) -> Option<Token<'static>> {
    repeat(|| Ok(reader.next_token()?.map(Token::into_owned))).unwrap()
}

fn tokens<R: Read>(reader: &mut Reader<R>) -> Vec<Token<'static>> {
    std::iter::from_fn(|| token(reader)).collect()
}

const DOCUMENT: &str = "<?xml version='1.0'?><!DOCTYPE r [<!ENTITY e '<i>e</i>'>]>\n\
    <r xmlns:p='u'>é<i k='>'><p:a xmlns:q='v'><q:b/>&e;</p:a><![CDATA[<]]></i>&e;<!--c-->\n\
    <g><i>1</i><i/></g><i><i>2</i></i></r><?p?>";

/// What each call gives, in words.
fn transcript<R: Read>(mut reader: Reader<R>, calls: &[u8]) -> Vec<String> {
    let call = |call: &u8| {
        let result = repeat(|| match call {
            0..=2 => reader.next_token().map(|token| format!("{token:?}")),
            3 => reader.read_element().map(|element| element.to_string()),
            4 => reader.next_element().map(|element| format!("{element:?}")),
            5 => reader.records("//i")?.next().transpose().map(|record| format!("{record:?}")),
            _ => reader.skip_element().map(|()| String::new()),
        });
        format!("{result:?} {}", reader.depth())
    };
    calls.iter().map(call).collect()
}

proptest! {
    #![proptest_config(arborxml_tests::seeded(300))]

    #[test]
    fn repeated_calls_give_what_uninterrupted_ones_do(
        calls in prop::collection::vec(0..7u8, 20),
        piece in 1..9usize,
        is_wide: bool,
        is_lenient: bool,
    ) {
        let wide = "\u{FEFF}".encode_utf16().chain(DOCUMENT.encode_utf16());
        let bytes = match is_wide {
            true => wide.flat_map(u16::to_le_bytes).collect(),
            false => DOCUMENT.as_bytes().to_vec(),
        };
        let options = ParseOptions::new().mode(if is_lenient { Mode::Lenient } else { Mode::Strict });
        prop_assert_eq!(
            transcript(Reader::with_options(hesitant(&bytes, piece), &options), &calls),
            transcript(Reader::with_options(&bytes[..], &options), &calls)
        );
    }
}

#[test]
fn an_element_that_was_half_read_is_still_to_come() {
    let input = b"<r><i xmlns:p='u'><p:a>1</p:a><p:b/></i></r>";
    let expected = tokens(&mut Reader::new(&input[..]));
    for attempts in 1..25 {
        let mut reader = Reader::new(hesitant(input, 1));
        token(&mut reader);
        (0..attempts).for_each(|_| assert!(reader.next_element().unwrap_err().is_resumable()));
        assert!(input[3..].starts_with(&reader.unread_bytes().unwrap()));
        assert_eq!(tokens(&mut reader), expected[1..]);
    }
    for attempts in 1..15 {
        let mut reader = Reader::new(hesitant(input, 1));
        token(&mut reader);
        token(&mut reader);
        (0..attempts).for_each(|_| assert!(reader.read_element().unwrap_err().is_resumable()));
        assert_eq!(tokens(&mut reader), expected[2..]);
    }
}

#[test]
fn an_element_that_was_half_skipped_is_skipped() {
    let mut reader = Reader::new(hesitant(b"<r><i><a><b/></a></i>rest</r>", 1));
    token(&mut reader);
    token(&mut reader);
    (0..5).for_each(|_| assert!(reader.skip_element().unwrap_err().is_resumable()));
    assert_eq!(token(&mut reader), Some(Token::Text("rest".into())));
}

#[test]
fn values_go_on_after_an_interruption() {
    let mut reader = Reader::new(hesitant(b"<r><n>1</n><n>22</n><n>333</n></r>", 2));
    let values = reader.values::<u32>("r>n").unwrap();
    let settled = values.filter(|value| !value.as_ref().is_err_and(|error| error.is_resumable()));
    assert_eq!(settled.collect::<Result<Vec<_>>>().unwrap(), [1, 22, 333]);
}

#[test]
fn a_long_message_in_small_pieces_is_delivered_without_more_input() {
    let long = "a>]] -".repeat(2_000);
    for content in [
        format!("{long}<![CDATA[<{long}]]>"),
        format!("<!--{long} -->"),
        format!("<?p {long}?>"),
        format!("<a k=\"{long}'\"/>"),
    ] {
        let input = format!("<s><m>{content}</m>");
        let mut reader = Reader::new(Hesitant { ends: false, ..hesitant(input.as_bytes(), 1) });
        token(&mut reader);
        assert_eq!(repeat(|| reader.next_element()).unwrap().unwrap().to_string(), input[3..]);
    }
}

#[test]
fn a_restart_forgets_the_document_and_keeps_the_encoding() {
    let after_restart = |rest: &str| {
        let input = format!("<!DOCTYPE s [<!ENTITY e 'x'>]><s xmlns:p='u'><ok/>{rest}");
        let options = ParseOptions::new().mode(Mode::Strict);
        let mut reader = Reader::with_options(hesitant(input.as_bytes(), 1), &options);
        repeat(|| reader.records("s>ok")?.next().unwrap()).unwrap();
        reader.restart();
        let element = repeat(|| reader.next_element()).map_err(|error| error.kind())?;
        Ok(element.unwrap().to_string())
    };
    assert_eq!(after_restart(" <?xml version='1.0'?><s/>"), Ok("<s/>".into()));
    assert_eq!(after_restart("<s/>"), Ok("<s/>".into()));
    assert_eq!(after_restart("<p:s/>"), Err(ErrorKind::Namespace));
    assert_eq!(after_restart("<s>&e;</s>"), Err(ErrorKind::Entity));
    assert_eq!(
        after_restart("<?xml version='1.0' encoding='KOI8-R'?><s/>"),
        Err(ErrorKind::Encoding)
    );
    assert_eq!(after_restart(""), Err(ErrorKind::Syntax));
}

#[test]
fn a_reader_that_refused_a_second_declaration_restarts_there() {
    let mut reader = Reader::new("<stream><a/><?xml version='1.0'?><stream><b/>".as_bytes());
    assert_eq!(reader.records("stream>b").unwrap().next().unwrap().unwrap_err().column(), Some(13));
    assert!(reader.unread_bytes().unwrap().starts_with(b"<?xml"));
    reader.restart();
    assert_eq!(reader.records("stream>b").unwrap().next().unwrap().unwrap().to_string(), "<b/>");
}

#[test]
fn bytes_that_are_no_xml_are_given_back() {
    for tail in [&b"\x16\x03\x01\xFF"[..], b"text \xC3", b"\xC3\xA9\xFF\x00<", b""] {
        let input = [b"<s><proceed/>", tail].concat();
        for piece in 1..input.len() {
            let mut reader = Reader::new(hesitant(&input, piece));
            token(&mut reader);
            repeat(|| reader.next_element()).unwrap();
            let unread = reader.unread_bytes().unwrap();
            assert_eq!([&unread, reader.into_inner().rest].concat(), tail);
        }
    }
    let mut reader = Reader::new(&b"<?xml version='1.0' encoding='KOI8-R'?><a/>\xC4"[..]);
    reader.next_element().unwrap();
    assert_eq!(reader.unread_bytes().unwrap_err().kind(), ErrorKind::Encoding);
}
