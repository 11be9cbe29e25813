//! A value that reading puts in a normal form is written as it is.

use arborxml::{FromXml, Node, Origin, Output, Result, Tag, ToXml};

use crate::{refused, updated};

mod lowercase {
    pub fn from_text(text: &str) -> arborxml::Result<String> {
        Ok(text.to_lowercase())
    }

    pub fn to_text(value: &str) -> arborxml::Result<String> {
        Ok(value.into())
    }
}

fn port() -> Option<u16> {
    Some(80)
}

#[derive(Clone, FromXml, ToXml)]
struct Host {
    #[xml(attr, with = lowercase)]
    scheme: String,
    #[xml(with = lowercase)]
    name: String,
    #[xml(default = port)]
    port: Option<u16>,
    #[xml(trim)]
    note: Option<String>,
    #[xml(skip)]
    visits: u32,
    #[xml(query = "count(*)")]
    child_count: usize,
    #[xml(origin)]
    origin: Origin,
}

#[derive(FromXml, ToXml)]
struct Hosts {
    h: Vec<Host>,
}

const HOST: &str = "<h scheme='ftp' u='1'><name>a</name><note> n </note></h>";

#[test]
fn a_codec_may_read_another_value_than_it_wrote() {
    let output = updated(HOST, |host: &mut Host| {
        (host.scheme, host.name) = ("HTTP".into(), "B".into());
        (host.visits, host.child_count) = (7, 7);
    });
    assert_eq!(output, HOST.replace("ftp", "HTTP").replace(">a<", ">B<"));
    let output = updated(&format!("<c>{HOST}</c>"), |hosts: &mut Hosts| {
        hosts.h.push(Host { name: "B".into(), ..hosts.h[0].clone() });
    });
    assert_eq!(output, format!("<c>{HOST}{}</c>", HOST.replace(">a<", ">B<")));
}

#[test]
fn that_does_not_hide_a_change_that_a_default_undoes() {
    refused(HOST, |host: &mut Host| (host.name, host.port) = ("B".into(), None));
}

#[test]
fn white_space_that_is_trimmed_is_written_once() {
    let output = updated(HOST, |host: &mut Host| host.note = Some("m\n".into()));
    assert_eq!(output, HOST.replace(" n ", " m\n "));
}

struct Sorted(Vec<String>);

impl FromXml<'_> for Sorted {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        let mut words = Vec::from_iter(node.child_elements().map(|it| it.text().into_owned()));
        words.sort();
        Ok(Self(words))
    }
}

impl ToXml for Sorted {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        tag.start(out, "c")?;
        for word in &self.0 {
            out.start("w")?;
            out.text(word)?;
            out.end()?;
        }
        out.end()
    }
}

#[test]
fn a_type_may_sort_what_it_reads() {
    let input = "<c><w k='1'>b</w><w k='2'>c</w></c>";
    let output = updated(input, |words: &mut Sorted| words.0.push("a".into()));
    assert_eq!(output, input.replace("</c>", "<w>a</w></c>"));
}
