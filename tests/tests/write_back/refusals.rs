//! A change that would not read back is an error that names its field.

use arborxml::{Document, FromXml, Result, ToXml};

use crate::{refused, updated};

fn port() -> Option<u16> {
    Some(80)
}

fn retries() -> u32 {
    3
}

#[derive(FromXml, ToXml)]
struct Config {
    #[xml("servers>server")]
    servers: Vec<Server>,
}

#[derive(FromXml, ToXml)]
struct Server {
    #[xml("net>listen", default = port)]
    port: Option<u16>,
    #[xml("adminPort,attr", default = port)]
    admin_port: Option<u16>,
    #[xml(omitempty, default = retries)]
    retries: u32,
    name: Option<String>,
}

const CONFIG: &str = "<c><servers><server/><server adminPort='2'><net><listen>1</listen></net>\
                      <retries>5</retries></server></servers></c>";

#[test]
fn none_where_absence_means_a_default_is_refused() {
    for at in [0, 1] {
        let error = refused(CONFIG, |config: &mut Config| config.servers[at].port = None);
        let cause = "it has no value, but would read back as `80`";
        assert_eq!(error.message(), format!("cannot update `Config.servers[{at}].port`: {cause}"));
        assert_eq!(error.path(), Some(&*format!("/c/servers/server[{}]", at + 1)));
        let error = refused(CONFIG, |config: &mut Config| config.servers[at].admin_port = None);
        assert_eq!(
            error.message(),
            format!("cannot update `Config.servers[{at}].admin_port`: {cause}")
        );
    }
}

#[test]
fn omitempty_writes_the_empty_value_if_the_default_is_another() {
    let output = updated(CONFIG, |config: &mut Config| config.servers[1].retries = 0);
    assert_eq!(output, CONFIG.replace('5', "0"));
}

#[test]
fn a_value_that_cannot_be_written_is_refused_by_its_path() {
    let error = refused(CONFIG, |config: &mut Config| config.servers[1].name = Some("\0".into()));
    assert!(error.message().starts_with("cannot update `Config.servers[1].name`: "), "{error}");
}

#[test]
fn so_is_one_that_cannot_be_made_the_text_of_an_attribute_or_element() {
    #[derive(FromXml, ToXml)]
    struct Page {
        block: Vec<Block>,
    }
    #[derive(FromXml, ToXml)]
    struct Block {
        #[xml("class,attr", list)]
        classes: Vec<String>,
        #[xml(chardata, list)]
        words: Vec<String>,
    }
    let input = "<p><block class='a'>b</block></p>";
    let error = refused(input, |page: &mut Page| page.block[0].classes.push("c d".into()));
    assert!(error.message().starts_with("cannot update `Page.block[0].classes`: "), "{error}");
    let error = refused(input, |page: &mut Page| page.block[0].words.push("c d".into()));
    assert!(error.message().starts_with("cannot update `Page.block[0].words`: "), "{error}");
}

#[derive(FromXml, ToXml)]
struct Open {
    name: String,
    #[xml(innerxml)]
    inner: String,
}

#[test]
fn a_change_beside_one_of_innerxml_is_never_dropped() {
    let input = "<c><name>a</name></c>";
    let error = refused(input, |open: &mut Open| {
        open.name = "b".into();
        open.inner += "<x/>";
    });
    assert_eq!(error.message(), "cannot update `Open.name`: it would read back as `a`, not `b`");
    assert!(error.hint().is_some_and(|hint| hint.contains("innerxml")));
    let output = updated(input, |open: &mut Open| {
        (open.name, open.inner) = ("b".into(), "<name>b</name><x/>".into());
    });
    assert_eq!(output, "<c><name>b</name><x/></c>");
    assert_eq!(updated(input, |open: &mut Open| open.name = "b".into()), "<c><name>b</name></c>");
    let error = refused(input, |open: &mut Open| open.inner = "<name>".into());
    assert!(error.message().starts_with("cannot update `Open.inner`: "), "{error}");
}

#[derive(FromXml, ToXml)]
struct Hosts {
    port: u16,
    h: Vec<Host>,
}

#[derive(FromXml, ToXml)]
struct Host {
    #[xml(attr)]
    n: String,
}

fn over_unreadable(input: &str, names: &[&str]) -> Result<String> {
    let mut doc = Document::parse(input)?;
    let hosts = Hosts { port: 1, h: names.iter().map(|&n| Host { n: n.into() }).collect() };
    let id = doc.root_element().id();
    let outcome = arborxml::update(&mut doc, id, &hosts);
    assert_eq!(doc.is_modified(), outcome.is_ok());
    outcome.map(|()| doc.to_string())
}

#[test]
fn an_element_that_does_not_read_is_written_over_only_where_its_items_are_known() {
    let input = "<c><port>x</port><h n='a' pw='A'/><h n='b' pw='B'/></c>";
    let output = over_unreadable(input, &["b", "a"]).unwrap();
    assert_eq!(output, "<c><port>1</port><h n='b' pw='B'/><h n='a' pw='A'/></c>");
    assert_eq!(over_unreadable(input, &["b"]).unwrap(), "<c><port>1</port><h n='b' pw='B'/></c>");
    let error = over_unreadable(input, &["b", "c"]).unwrap_err().to_string();
    assert!(error.contains("`Hosts.h[0]`") && error.contains("cannot read `x` as u16"), "{error}");
    let output = over_unreadable("<c><port>x</port><h n='a'/><h n='b'/></c>", &["c"]).unwrap();
    assert_eq!(output, "<c><port>1</port><h n='c'/></c>");
}

#[test]
fn a_namesake_that_the_field_would_read_instead_is_named_as_the_cause() {
    let input = "<s xmlns:p='u'><p:name>a</p:name><name>b</name></s>";
    let error = refused(input, |server: &mut Server| server.name = None);
    assert_eq!(error.path(), Some("/s/p:name"));
    assert!(error.hint().is_some_and(|hint| hint.contains("namespace")), "{error}");
    let error = refused("<s/>", |server: &mut Server| server.port = None);
    assert!(error.hint().is_some_and(|hint| hint.contains("default")), "{error}");
}
