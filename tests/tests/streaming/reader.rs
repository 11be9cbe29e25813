use std::io::{self, Read};

use arborxml::{ErrorKind, FromXml, ParseOptions, Reader, Token};
use arborxml_tests::Trickle;

fn records(input: &str, path: &str) -> Vec<String> {
    let mut reader = Reader::new(Trickle::new(input.as_bytes(), 3));
    reader.records(path).unwrap().map(|record| record.unwrap().to_string()).collect()
}

#[test]
fn every_kind_of_token_comes_in_order_and_covers_the_input() {
    let input = "<?xml version='1.0'?>\n<!DOCTYPE a><a>t<b/><!--c--><?p d?></a>";
    let (mut reader, mut seen, mut source) =
        (Reader::new(input.as_bytes()), Vec::new(), String::new());
    while let Some(token) = reader.next_token().unwrap() {
        seen.push(match token {
            Token::Start(tag) => format!("start {}", tag.name()),
            Token::End(tag) => format!("end {}", tag.name()),
            Token::ProcessingInstruction { target, data } => format!("{target}: {data}"),
            other => format!("{other:?}"),
        });
        source += reader.token_source();
        assert_eq!(reader.offset(), source.len() as u64);
    }
    let expected = r#"xml: version='1.0'|Text("\n")|Directive("DOCTYPE a")|start a|Text("t")|start b|end b|Comment("c")|p: d|end a"#;
    assert_eq!((seen.join("|"), &*source), (expected.into(), input));
}

#[test]
fn record_paths_match_names_as_written() {
    let input = "<r xmlns:p='u'><a>1</a><g><a>2<a/></a><p:a>3</p:a></g></r>";
    assert_eq!(records(input, "r>a"), ["<a>1</a>"]);
    assert_eq!(records(input, "/r/*/a"), ["<a>2<a/></a>"]);
    assert_eq!(records(input, "//a"), ["<a>1</a>", "<a>2<a/></a>"]);
    assert_eq!(records(input, "r//p:a"), [r#"<p:a xmlns:p="u">3</p:a>"#]);
    assert_eq!(records(input, "//*:a").len(), 3);
    for path in ["", "r>", "r[1]", "r/@k", "a///b"] {
        assert_eq!(Reader::new(io::empty()).records(path).err().unwrap().kind(), ErrorKind::Query);
    }
}

#[test]
fn a_record_keeps_the_namespaces_and_the_dtd_around_it() {
    let many: String = (0..100).map(|n| format!(" xmlns:p{n}='u{n}'")).collect();
    let input = format!(
        "<!DOCTYPE r [<!ENTITY e '<p7:b/>'><!ENTITY i '<i>2</i>'><!ATTLIST i k CDATA 'v'>]>\
         <r xmlns='urn:r'{many}><i>&e;</i>&i;</r>"
    );
    let expected =
        [r#"<i xmlns="urn:r" xmlns:p7="u7" k="v"><p7:b/></i>"#, r#"<i xmlns="urn:r" k="v">2</i>"#];
    assert_eq!(records(&input, "r>i"), expected);
}

#[derive(Debug, PartialEq, FromXml)]
struct Row {
    #[xml(attr)]
    n: u32,
}

#[test]
fn a_bad_value_is_placed_in_the_input_and_the_rest_are_read() {
    let input = format!("<t>\n{}<r n='x'/>\n<r n='2'/></t>", "<r n='1'/>\n".repeat(20_000));
    let mut reader = Reader::new(input.as_bytes());
    let rows: Vec<_> = reader.values::<Row>("t>r").unwrap().skip(20_000).collect();
    let error = rows[0].as_ref().unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(20_002), Some(4)));
    assert_eq!(rows[1].as_ref().unwrap(), &Row { n: 2 });
}

#[test]
fn a_mismatch_names_a_start_tag_that_has_left_memory() {
    let names: String = (0..150_000).map(|n| format!("<p:n{n}/>\n")).collect();
    let input = format!("<r xmlns:p='u'>\n <p:open>{names}</r>");
    let mut reader = Reader::new(input.as_bytes());
    let error = reader.records("x").unwrap().next().unwrap().unwrap_err();
    assert!(error.message().ends_with("`p:open`, which opened at line 2, column 2"), "{error}");
    assert_eq!(reader.next_token().unwrap_err().line(), Some(150_002));
}

#[test]
fn each_document_in_a_row_has_its_own_dtd() {
    let input =
        "<!DOCTYPE a [<!ENTITY e '1'>]><a>&e;</a>\n\u{FEFF}<?xml version='1.0'?><a>2</a><a>&e;</a>";
    let mut reader = Reader::new(Trickle::new(input.as_bytes(), 2));
    reader.set_multiple_documents(true);
    assert_eq!([reader.next_value().unwrap(), reader.next_value().unwrap()], [Some(1), Some(2)]);
    assert_eq!(reader.next_value::<u8>().unwrap_err().kind(), ErrorKind::Entity);
}

#[test]
fn a_later_document_cannot_change_the_encoding() {
    let mut reader = Reader::new("<a/><?xml version='1.0' encoding='KOI8-R'?><a/>".as_bytes());
    reader.set_multiple_documents(true);
    assert_eq!(
        reader.records("a").unwrap().last().unwrap().unwrap_err().kind(),
        ErrorKind::Encoding
    );
}

/// A peer that has sent all it will for now.
struct Silence;

impl Read for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

#[test]
fn a_message_is_delivered_without_waiting_for_more_input() {
    let mut reader = Reader::new("<stream><r n='1'/>".as_bytes().chain(Silence));
    reader.next_token().unwrap();
    assert_eq!(reader.next_value().unwrap(), Some(Row { n: 1 }));
    assert_eq!(reader.next_token().unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn an_endless_token_or_record_is_refused_at_the_limit() {
    let options = ParseOptions::new().max_token(1000);
    let mut reader = Reader::with_options("<a><!--".as_bytes().chain(io::repeat(b'x')), &options);
    let error = reader.records("b").unwrap().next().unwrap().unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.to_string().contains("ParseOptions::max_token"),
        "{error}"
    );

    let input = format!("<a>{}</a>", "<b/>".repeat(300));
    let count = |path| {
        let mut reader = Reader::with_options(input.as_bytes(), &options);
        reader.records(path).unwrap().collect::<Result<Vec<_>, _>>().map(|all| all.len())
    };
    assert_eq!((count("a>b").unwrap(), count("a").unwrap_err().kind()), (300, ErrorKind::Limit));
}

#[test]
fn the_end_that_stopped_a_search_is_the_next_token() {
    let mut reader = Reader::new("<r><g></g><h/></r>".as_bytes());
    reader.next_token().unwrap();
    reader.next_token().unwrap();
    assert!(reader.next_element().unwrap().is_none() && reader.next_element().unwrap().is_none());
    assert!(reader.read_element().is_err());
    assert!(
        matches!(reader.next_token().unwrap(), Some(Token::End(tag)) if tag.name().local() == "g")
    );
    assert_eq!(reader.next_element().unwrap().unwrap().to_string(), "<h/>");
}
