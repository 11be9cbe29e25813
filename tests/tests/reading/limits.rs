//! Past a limit input is refused by name; below it, nothing recurses or goes quadratic.

use std::fmt::Write;

use arborxml::{Document, ErrorKind, Format, ParseOptions, Reader};
use arborxml_tests::assert_read_alike;

fn assert_refused(input: &str, options: &ParseOptions, flag: &str) {
    let streamed = Reader::with_options(input.as_bytes(), options).records("x").unwrap().next();
    for error in [Document::parse_with(input, options).unwrap_err(), streamed.unwrap().unwrap_err()]
    {
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.to_string().contains(flag), "{error}");
    }
}

#[test]
fn depth_is_limited_and_adjustable() {
    assert_refused(&"<n>".repeat(1_000_000), &ParseOptions::new(), "ParseOptions::max_depth");
    let nested = |depth| "<n>".repeat(depth) + &"</n>".repeat(depth);
    assert!(Document::parse(nested(10_000)).is_ok());
    assert_refused(&nested(10_001), &ParseOptions::new(), "10000");

    let mut doc =
        Document::parse_with(nested(200_000), &ParseOptions::new().max_depth(200_000)).unwrap();
    let innermost = doc.root().descendant_elements().last().unwrap().id();
    doc.set_text(innermost, "x").unwrap();
    assert_eq!(doc.root().text(), "x");
    assert_eq!(doc.format(&Format::minify()).unwrap(), doc.to_string());
}

#[test]
fn entities_that_multiply_are_refused_wherever_they_stand() {
    let chain = |sigil: &str, first: &str, reference: &str| {
        let mut subset = format!("<!ENTITY {sigil} e0 '{first}'>");
        for level in 1..=9 {
            let uses = format!("{reference}e{};", level - 1).repeat(10);
            write!(subset, "<!ENTITY {sigil} e{level} '{uses}'>").unwrap();
        }
        subset
    };
    for (subset, body) in [
        (chain("", "lol", "&"), "<a>&e9;</a>"),
        (chain("", "", "&"), "<a>&e9;</a>"),
        (chain("", "<b/>", "&"), "<a>&e9;</a>"),
        (chain("", "lol", "&"), "<a k='&e9;'/>"),
        (chain("", "lol", "&") + "<!ATTLIST a k CDATA '&e9;'>", "<a/>"),
        (chain("%", "<!--x-->", "&#37;") + "%e9;", "<a/>"),
    ] {
        assert_refused(
            &format!("<!DOCTYPE a [{subset}]>{body}"),
            &ParseOptions::new(),
            "ParseOptions::max_expansion",
        );
    }
}

#[test]
fn defaults_count_as_expansion() {
    let (value, elements) = ("v".repeat(10_000), "<b/>".repeat(10_000));
    let input = format!("<!DOCTYPE a [<!ATTLIST b k CDATA '{value}'>]><a>{elements}</a>");
    assert_refused(&input, &ParseOptions::new(), "ParseOptions::max_expansion");
    assert!(Document::parse_with(input, &ParseOptions::new().max_expansion(1000)).is_ok());
}

#[test]
fn too_large_a_tree_points_to_streaming() {
    let error =
        Document::from_reader_with(std::io::repeat(b' '), &ParseOptions::new().max_input(99))
            .unwrap_err();
    assert!(
        error.to_string().contains("ParseOptions::max_input")
            && error.to_string().contains("Reader"),
        "{error}"
    );
}

#[test]
fn one_element_may_have_100_000_attributes_or_declarations() {
    for attribute in [|n| format!(" a{n}=''"), |n| format!(" xmlns:p{n}='u{n}' p{n}:k=''")] {
        let input = format!("<a{}/>", (0..100_000).map(attribute).collect::<String>());
        let doc = assert_read_alike(input.as_bytes(), &ParseOptions::new(), 60_000).unwrap();
        assert_eq!(doc.root_element().attributes().count(), 100_000);
    }
}

#[test]
fn one_text_node_may_be_50_megabytes() {
    let input = format!("<a>{}</a>", "0123456789".repeat(5_000_000));
    assert_eq!(Document::parse(&*input).unwrap().root_element().text().len(), 50_000_000);
}
