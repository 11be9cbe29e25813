//! Lists the entries of an RSS or Atom feed: `cargo run -p arborxml --example feed [feed.xml]`.

use arborxml::{Attribute, Element, FromXml, ToXml};

/// The root element's name chooses the variant.
#[derive(Debug, PartialEq, FromXml, ToXml)]
pub enum Feed {
    /// RSS 2.0.
    Rss(Rss),
    /// Atom 1.0.
    Atom(Atom),
}

/// An RSS document.
#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml("rss")]
pub struct Rss {
    #[xml(attr)]
    version: String,
    channel: Channel,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Channel {
    title: String,
    /// `<link>` and `<atom:link>` each go to their own field.
    link: Option<String>,
    #[xml("atom:link", ns = "http://www.w3.org/2005/Atom")]
    atom_links: Vec<Link>,
    description: String,
    #[xml("item")]
    items: Vec<Item>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml(rename_all = "camelCase")]
struct Item {
    #[xml(omitempty)]
    title: String,
    #[xml(omitempty)]
    link: String,
    description: Option<Html>,
    pub_date: Option<String>,
    enclosure: Option<Enclosure>,
    #[xml(any)]
    extensions: Vec<Element>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Html(#[xml(cdata)] String);

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Enclosure {
    #[xml(attr)]
    url: String,
    #[xml(any, attr)]
    others: Vec<Attribute>,
}

/// An Atom document.
#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml("feed", ns = "http://www.w3.org/2005/Atom")]
pub struct Atom {
    #[xml(flatten)]
    about: Entry,
    #[xml("entry")]
    entries: Vec<Entry>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
#[xml(ns = "http://www.w3.org/2005/Atom")]
struct Entry {
    id: String,
    title: String,
    updated: String,
    #[xml("link")]
    links: Vec<Link>,
}

#[derive(Debug, PartialEq, FromXml, ToXml)]
struct Link {
    #[xml(attr)]
    href: String,
    #[xml(attr, default = alternate)]
    rel: String,
}

fn alternate() -> String {
    "alternate".into()
}

impl Feed {
    /// One line for each entry: its title and link.
    pub fn report(&self) -> Vec<String> {
        let of_item = |item: &Item| format!("{} <{}>", item.title, item.link);
        let of_entry = |entry: &Entry| {
            let link = entry.links.iter().find(|link| link.rel == alternate());
            format!("{} <{}>", entry.title, link.map_or(&entry.id, |link| &link.href))
        };
        match self {
            Self::Rss(rss) => rss.channel.items.iter().map(of_item).collect(),
            Self::Atom(atom) => atom.entries.iter().map(of_entry).collect(),
        }
    }
}

/// What is read if no file is named.
pub const SAMPLE: &str = r#"<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
  <channel>
    <title>Orchard notes</title>
    <link>https://example.org/</link>
    <atom:link href="https://example.org/rss" rel="self"/>
    <description>What is ripe</description>
    <item><title>Plums</title><link>https://example.org/plums</link></item>
  </channel>
</rss>"#;

fn main() -> arborxml::Result<()> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    println!("{}", arborxml::from_slice::<Feed>(&bytes)?.report().join("\n"));
    Ok(())
}
