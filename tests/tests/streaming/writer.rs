use std::io::{self, Write};

use arborxml::{
    Document, EndTag, ErrorKind, Mode, ParseOptions, Reader, StartTag, Tag, ToXml, Token,
    WriteOptions, Writer,
};
use arborxml_tests::real_files;

#[derive(ToXml)]
#[xml("row")]
struct Row {
    #[xml(attr)]
    n: u32,
    note: String,
}

fn row(note: &str) -> Row {
    Row { n: 1, note: note.into() }
}

fn text(writer: Writer<Vec<u8>>) -> String {
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

#[test]
fn tokens_and_values_mix_under_one_indentation() {
    let options = WriteOptions::new().indent("", " ").declaration(true);
    let mut writer = Writer::with_options(Vec::new(), &options);
    writer.token(&Token::Start(StartTag::new("t"))).unwrap();
    writer.value(&row("a<")).unwrap();
    writer.comment("c").unwrap();
    writer.value_as(&Tag::new("other"), &row("")).unwrap();
    writer.token(&Token::End(EndTag::new("t"))).unwrap();
    let body = "<t>\n <row n=\"1\">\n  <note>a&lt;</note>\n </row>\n <!--c-->\n <other n=\"1\">\n  <note/>\n </other>\n</t>";
    assert_eq!(text(writer), format!("{}{body}", arborxml::DECLARATION));
}

#[test]
fn what_is_refused_leaves_no_trace() {
    let mut writer = Writer::new(Vec::new());
    assert!(writer.end().is_err() && writer.text("outside").is_err());
    writer.start("t").unwrap();
    assert!(writer.token(&Token::End(EndTag::new("x"))).is_err());
    let late = Token::ProcessingInstruction { target: "xml".into(), data: "version='1.0'".into() };
    assert!(writer.token(&late).unwrap_err().message().contains("declaration"));
    assert!(
        writer.value(&row("\0")).is_err()
            && writer.comment("--").is_err()
            && writer.start("1").is_err()
    );
    writer.end().unwrap();
    assert_eq!(text(writer), "<t></t>");
}

#[test]
fn finish_names_an_open_element() {
    let mut writer = Writer::new(Vec::new());
    writer.start("open").unwrap();
    assert!(writer.finish().unwrap_err().message().contains("`open`"));
}

#[test]
fn flush_and_drop_hand_over_what_is_written() {
    let mut sink = Vec::new();
    let mut writer = Writer::new(&mut sink);
    writer.start("s").unwrap();
    writer.text("]]").unwrap();
    writer.flush().unwrap();
    writer.text(">").unwrap();
    writer.end().unwrap();
    drop(writer);
    assert_eq!(Document::from_bytes(sink).unwrap().root_element().text(), "]]>");
}

/// Fails once.
struct Hiccup(bool);

impl Write for Hiccup {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.0) { Err(io::Error::other("full")) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failed_write_is_never_forgotten() {
    let mut writer = Writer::new(Hiccup(true));
    assert!(writer.text_element("a", &"x".repeat(100_000)).is_err());
    assert_eq!(writer.finish().err().unwrap().kind(), ErrorKind::Io);
}

#[test]
#[ignore = "needs outside data"]
fn real_files_survive_a_copy_through_tokens() {
    for path in real_files() {
        // What is only forgiven, such as `--` in a comment, may be refused on output.
        if Document::open_with(&path, &ParseOptions::new().mode(Mode::Strict)).is_err() {
            continue;
        }
        let mut reader = Reader::new(std::fs::File::open(&path).unwrap());
        let mut writer = Writer::new(Vec::new());
        while let Some(token) = reader.next_token().unwrap() {
            writer.token(&token).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        }
        // A declaration that repeats one in force is not copied, so only names are compared.
        let describe = |token: Token<'_>| match token {
            Token::Start(tag) => format!("{:?} {:?}", tag.name(), Vec::from_iter(tag.attributes())),
            other => format!("{other:?}"),
        };
        let content = |doc: Document| Vec::from_iter(doc.root().tokens().map(describe));
        let copy = Document::parse(text(writer)).unwrap();
        assert!(content(copy) == content(Document::open(&path).unwrap()), "{path:?}");
    }
}
