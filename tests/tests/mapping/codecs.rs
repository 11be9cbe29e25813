//! Conversions written by hand: the four traits, and `with` modules.

use std::borrow::Cow;
use std::net::Ipv4Addr;

use arborxml::{Error, FromText, FromXml, Node, Output, Result, Tag, ToText, ToXml, Token};

use crate::{both_ways, mapped, read_error, write_error, writes};

mod hex {
    pub fn from_text(text: &str) -> Result<Vec<u8>, std::num::ParseIntError> {
        text.split(':').map(|pair| u8::from_str_radix(pair, 16)).collect()
    }

    pub fn to_text(bytes: &[u8]) -> arborxml::Result<String> {
        Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(":"))
    }
}

mod range {
    use std::ops::Range;

    use arborxml::{Node, Output, Result, Tag};

    crate::mapped! { struct Ends { #[xml(attr)] from: u8, #[xml(attr)] to: u8 } }

    pub fn from_xml(node: Node<'_>) -> Result<Range<u8>> {
        arborxml::from_node(node).map(|Ends { from, to }| from..to)
    }

    pub fn to_xml(range: &Range<u8>, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        tag.write(out, &Ends { from: range.start, to: range.end })
    }
}

#[test]
fn a_codec_fits_options_lists_and_attributes() {
    mapped! {
        struct R {
            #[xml(attr, with = arborxml::display)] one: Ipv4Addr,
            #[xml(attr, with = arborxml::display)] none: Option<Ipv4Addr>,
            #[xml(attr, list, with = arborxml::display)] words: Vec<Ipv4Addr>,
            #[xml(with = arborxml::display)] many: Vec<Ipv4Addr>,
            #[xml(with = hex)] key: Vec<u8>,
            #[xml(with = hex)] salt: Option<Vec<u8>>,
            #[xml(element_with = range)] span: Vec<std::ops::Range<u8>>,
        }
    }
    let host = Ipv4Addr::new(192, 0, 2, 1);
    both_ways(
        "<R one=\"192.0.2.1\" words=\"192.0.2.1 192.0.2.1\"><many>192.0.2.1</many><key>00:ff</key>\
         <salt>01</salt><span from=\"1\" to=\"2\"/><span from=\"3\" to=\"4\"/></R>",
        R {
            one: host,
            none: None,
            words: vec![host; 2],
            many: vec![host],
            key: vec![0, 255],
            salt: Some(vec![1]),
            span: vec![1..2, 3..4],
        },
    );
    assert!(read_error::<R>("<r one='x'/>").contains("at /r/@one: cannot read"));
}

#[test]
fn text_traits_may_omit_an_attribute() {
    #[derive(Clone, Debug, Default, PartialEq, FromXml, ToXml)]
    #[xml(chardata)]
    struct Checked(bool);

    impl FromText<'_> for Checked {
        fn from_text(text: Cow<'_, str>) -> Result<Self> {
            if text == "on" { Ok(Self(true)) } else { Err(Error::custom("expected `on`")) }
        }
    }
    impl ToText for Checked {
        fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
            Ok(self.0.then_some("on".into()))
        }
    }
    mapped! { #[xml(default)] struct R { #[xml(attr)] a: Checked, b: Checked } }
    both_ways(r#"<R a="on"><b>on</b></R>"#, R { a: Checked(true), b: Checked(true) });
    both_ways("<R/>", R { a: Checked(false), b: Checked(false) });
    assert!(read_error::<R>("<r a='x'/>").ends_with("as Checked: expected `on`"));
}

#[test]
fn a_reader_may_use_tokens_and_let_a_derived_type_do_the_rest() {
    mapped! { struct Rest { title: String } }
    #[derive(Debug)]
    struct Counted(usize, Rest);

    impl FromXml<'_> for Counted {
        fn from_xml(node: Node<'_>) -> Result<Self> {
            let starts = node.tokens().filter(|token| matches!(token, Token::Start(_))).count();
            match starts {
                1 => Err(Error::custom("too empty")),
                _ => Ok(Self(starts, arborxml::from_node(node)?)),
            }
        }
    }
    #[derive(Debug, FromXml)]
    struct R {
        c: Vec<Counted>,
    }
    let Counted(starts, rest) =
        &arborxml::from_str::<R>("<r><c><title>t</title></c></r>").unwrap().c[0];
    assert_eq!((*starts, &*rest.title), (2, "t"));
    assert_eq!(read_error::<R>("<r>\n<c/></r>"), "line 2, column 1, at /r/c: too empty");
}

struct Scripted(fn(&mut Output, &Tag<'_>) -> Result<()>);

impl ToXml for Scripted {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        self.0(out, tag)
    }
}

#[derive(ToXml)]
#[xml("r")]
struct Holder {
    #[xml("f")]
    field: Scripted,
}

#[test]
fn a_writer_may_write_nothing_or_many_things() {
    mapped! { #[xml("own")] struct Derived { #[xml(attr)] k: u8, n: u8 } }
    let held = |script| Holder { field: Scripted(script) };
    writes(held(|_, _| Ok(())), "<r/>");
    writes(held(|out, tag| tag.write(out, &[1, 2])), "<r><f>1</f><f>2</f></r>");
    writes(held(|out, _| out.text("<").and_then(|()| out.comment("c"))), "<r>&lt;<!--c--></r>");
    writes(
        held(|out, _| Tag::new("x").with_attribute("k", "new").write(out, &Derived { k: 1, n: 2 })),
        r#"<r><x k="new"><n>2</n></x></r>"#,
    );
}

#[test]
fn a_writer_cannot_unbalance_the_output() {
    let held = |script| Holder { field: Scripted(script) };
    assert!(write_error(held(|out, _| out.start("a"))).contains("is not closed"));
    assert!(write_error(held(|out, _| out.end())).contains("no open element"));
}
