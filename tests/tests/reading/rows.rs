//! Several documents in a row.

use std::io::{self, Read};

use arborxml::{Document, Mode, ParseOptions, Reader, Result};
use arborxml_tests::Trickle;

use crate::read;

fn row_of<R: Read>(source: R, options: &ParseOptions) -> Reader<R> {
    let mut reader = Reader::with_options(source, options);
    reader.set_multiple_documents(true);
    reader
}

fn documents(input: &[u8], options: &ParseOptions) -> Result<Vec<Document>> {
    let mut reader = row_of(Trickle::new(input, 3), options);
    std::iter::from_fn(|| reader.next_document().transpose()).collect()
}

const ROW: [&str; 5] = [
    "<!--first--><E>1</E>\n",
    "<E>2</E><!--after-->",
    "<?xml version='1.1'?>\n<!DOCTYPE E [<!ENTITY e '3'>]><E>&e;</E>\n",
    "<!DOCTYPE E><E>4</E>",
    "<?xml version='1.0' encoding='UTF-8'?><?p?><E>5</E><?p?>",
];

#[test]
fn the_refusal_of_a_second_document_names_the_flag() {
    for second in ["\n<E/>", "\n<?xml version='1.0'?><E/>", "<!DOCTYPE E><E/>", "\u{FEFF}<E/>"] {
        let input = format!("<E/>{second}");
        let strict = ParseOptions::new().mode(Mode::Strict);
        let streamed = Reader::new(input.as_bytes()).records("x").unwrap().next().unwrap();
        for result in [read(&input), Document::parse_with(&input, &strict), streamed] {
            assert!(
                result.unwrap_err().to_string().contains("Reader::set_multiple_documents"),
                "{input}"
            );
        }
    }
}

#[test]
fn each_document_comes_whole_and_at_its_place() {
    let strict = ParseOptions::new().mode(Mode::Strict);
    for separator in ["", "\u{FEFF}"] {
        let all = documents(ROW.join(separator).as_bytes(), &strict).unwrap();
        assert_eq!(Vec::from_iter(all.iter().map(Document::to_string)), ROW);
        assert_eq!(String::from_iter(all.iter().map(|doc| doc.root().text())), "12345");
        assert_eq!(all[4].root_element().position().unwrap().line(), 4);
    }
    assert!(documents(b" \n", &strict).unwrap().is_empty());
    assert!(documents("<E/>\u{FEFF}\u{FEFF}<E/>".as_bytes(), &strict).is_err());
}

#[test]
fn a_row_may_be_in_any_one_encoding_and_parted_by_nuls() {
    let one = "\u{FEFF}<?xml version='1.0' encoding='UTF-16'?><E>é</E>\0";
    let utf16: Vec<u8> = one.repeat(2).encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin1 = b"<?xml version='1.0' encoding='latin1'?><E>\xE9</E>\0<E>\xE9</E>";
    for input in [&utf16[..], latin1] {
        let all = documents(input, &ParseOptions::new()).unwrap();
        assert_eq!(String::from_iter(all.iter().map(|doc| doc.root().text())), "éé");
        for doc in all {
            assert_eq!(read(doc.to_bytes().unwrap()).unwrap().root().text(), "é");
        }
    }
}

#[test]
fn a_later_document_that_means_utf8_by_its_silence_gets_a_warning() {
    let warnings = |first: &str, second: &str, options: &ParseOptions| {
        let input = format!("<?xml version='1.0' encoding='{first}'?><E/>\n{second}<E>é</E>");
        let mut reader = row_of(input.as_bytes(), options);
        while reader.next_document().unwrap().is_some() {}
        Vec::from_iter(reader.warnings().iter().map(|it| it.position().unwrap().line()))
    };
    let (silent, plain) = ("<?xml version='1.0'?>", ParseOptions::new());
    assert_eq!(warnings("latin1", silent, &plain), [2]);
    assert!(warnings("latin1", "", &plain).is_empty());
    assert!(warnings("UTF-8", silent, &plain).is_empty());
    assert!(warnings("latin1", silent, &plain.encoding("latin1")).is_empty());
}

#[test]
fn a_later_document_in_another_encoding_names_the_flag() {
    let input = b"<E/><?xml version='1.0' encoding='latin1'?><E>\xE9</E>";
    let ascii = input.map(|byte| byte & 0x7F);
    let error = documents(&ascii, &ParseOptions::new()).unwrap_err();
    assert!(error.to_string().contains("ParseOptions::encoding"), "{error}");
    assert_eq!(documents(input, &ParseOptions::new().encoding("latin1")).unwrap().len(), 2);
}

#[test]
fn the_version_of_one_document_does_not_hold_for_the_next() {
    let input = b"<?xml version='1.1'?><E>&#1;</E><E>&#1;</E>";
    let mut reader = row_of(&input[..], &ParseOptions::new());
    assert_eq!(reader.next_document().unwrap().unwrap().root().text(), "\u{1}");
    assert!(reader.next_document().is_err());
}

#[test]
fn what_follows_a_document_does_not_undo_it() {
    for rest in ["junk", "<E a='1", "<?xml version='1.0'?>\n<E"] {
        let input = format!("<E>1</E>\n{rest}");
        let mut reader = row_of(input.as_bytes(), &ParseOptions::new());
        assert_eq!(reader.next_document().unwrap().unwrap().to_string(), "<E>1</E>\n");
        assert!(reader.next_document().is_err());

        let mut reader = row_of(input.as_bytes(), &ParseOptions::new().mode(Mode::Lenient));
        assert!(reader.next_document().unwrap().is_some());
        let is_passed_over = matches!(reader.next_document(), Ok(None));
        assert_eq!(
            (is_passed_over, reader.warnings().len()),
            (rest != "junk", usize::from(rest != "junk"))
        );
    }
}

/// Has nothing to give at every other call.
struct Halting<R>(R, bool);

impl<R: Read> Read for Halting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::WouldBlock.into()) } else { self.0.read(buffer) }
    }
}

#[test]
fn an_interrupted_document_is_resumed() {
    let input = ROW.concat();
    let mut reader =
        row_of(Halting(Trickle::new(input.as_bytes(), 5), false), &ParseOptions::new());
    let results = std::iter::from_fn(|| reader.next_document().transpose());
    let finished = results.filter(|result| !result.as_ref().is_err_and(|it| it.is_resumable()));
    assert_eq!(Vec::from_iter(finished.map(|doc| doc.unwrap().to_string())), ROW);
}
