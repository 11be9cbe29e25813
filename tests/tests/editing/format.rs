//! Indenting and minifying.

use arborxml::{Document, Format};

#[track_caller]
fn formatted(input: &str, format: &Format) -> String {
    let once = Document::parse(input).unwrap().format(format).unwrap();
    assert_eq!(Document::parse(&*once).unwrap().format(format).unwrap(), once);
    once
}

#[test]
fn content_that_white_space_could_change_is_untouched() {
    for child in [
        "<p>see <b/>.</p>",
        r#"<s xml:space="preserve"> <a> <b/> </a></s>"#,
        "<p><b>a</b> <b>b</b></p>",
        "<p><b>a</b> <img/> <i><u>b</u></i></p>",
        "<v> </v>",
        "<v><!--c--></v>",
        "<v><![CDATA[ ]]><a/></v>",
    ] {
        let input = format!("<r> {child}</r>");
        assert_eq!(formatted(&input, &Format::indent("\t")), format!("<r>\n\t{child}\n</r>\n"));
        assert_eq!(formatted(&input, &Format::minify()), format!("<r>{child}</r>"));
    }
}

#[test]
fn the_prolog_comments_and_broken_tags_get_lines_with_the_documents_own_ends() {
    let input = "\u{FEFF}<?xml version='1.0'?><!DOCTYPE r><!--c-->\r\n\r\n<r><!--d--><a  k='1 \n'\n n = '2' /></r>";
    let lines = [
        "\u{FEFF}<?xml version='1.0'?>",
        "<!DOCTYPE r>",
        "<!--c-->",
        "<r>",
        " <!--d-->",
        " <a  k='1 \n'",
        "   n = '2' />",
        "</r>",
        "",
    ];
    assert_eq!(formatted(input, &Format::indent(" ")), lines.join("\r\n"));
    let minified =
        "\u{FEFF}<?xml version='1.0'?><!DOCTYPE r><!--c--><r><!--d--><a k='1 \n' n='2'/></r>";
    assert_eq!(formatted(input, &Format::minify()), minified);
}

#[test]
fn mixed_line_ends_settle_on_one_kind() {
    assert_eq!(formatted("\r\n<!--\n--><r/>", &Format::indent(" ")), "<!--\n-->\r\n<r/>\r\n");
}

#[test]
fn an_indent_must_be_white_space() {
    assert!(Document::parse("<a/>").unwrap().format(&Format::indent("x")).is_err());
}

#[test]
fn a_large_tree_gives_the_same_bytes_on_any_number_of_threads() {
    let (row, lined) = ("<i k='1'><v>text</v></i>", "\n  <i k='1'>\n   <v>text</v>\n  </i>");
    let mixed = format!("<p>t{}</p>", row.repeat(4000));
    let input = format!("<r><g>{0}</g>{mixed}<g>{0}</g></r>", row.repeat(12_000));
    let expected =
        format!("<r>\n <g>{0}\n </g>\n {mixed}\n <g>{0}\n </g>\n</r>\n", lined.repeat(12_000));
    let doc = Document::parse(input).unwrap();
    for threads in [1, 2, 8] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(
            pool.install(|| doc.format(&Format::indent(" "))).unwrap() == expected,
            "{threads}"
        );
    }
}
