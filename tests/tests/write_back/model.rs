//! Seeded edits of documents in which each item owns an unmapped attribute, child and comments.
//!
//! An item carries, in a field that is not mapped, the mark that its element must have afterwards.

use std::collections::BTreeSet;
use std::fmt::Write;

use arborxml::{Document, FromXml, FromXmlOwned, Node, Origin, ToXml, UpdateOptions};

use crate::Dice;

/// The fields that all kinds of item share, as the model sees them.
trait Shape: Clone + FromXmlOwned + ToXml {
    fn new(id: usize) -> Self;
    fn parts(&mut self) -> Parts<'_, Self>;
    fn switch_variant(&mut self);
}

struct Parts<'a, T> {
    mark: &'a mut Option<String>,
    id: &'a mut usize,
    size: &'a mut usize,
    label: &'a mut Option<String>,
    lists: [&'a mut Vec<T>; 2],
}

/// Declares an enum of two variants, with `$id` on the id and `$origin` as further fields.
macro_rules! shape {
    ($name:ident, [$($id:tt)*], [$($origin:ident)?]) => {
        #[derive(Clone, FromXml, ToXml)]
        #[xml(rename_all = "lowercase")]
        pub enum $name {
            On { #[xml(flatten)] fields: Fields },
            Off { #[xml(flatten)] fields: Fields },
        }

        #[derive(Clone, Default, FromXml, ToXml)]
        pub struct Fields {
            #[xml(query = "@mark")]
            mark: Option<String>,
            #[xml(attr $($id)*)]
            id: usize,
            size: usize,
            #[xml("info>label")]
            label: Option<String>,
            near: Vec<$name>,
            #[xml("far>*,omitempty")]
            far: Vec<$name>,
            $(#[xml(origin)] $origin: Origin,)?
        }

        impl Shape for $name {
            fn new(id: usize) -> Self {
                Self::On { fields: Fields { id, size: id, ..Fields::default() } }
            }

            fn parts(&mut self) -> Parts<'_, Self> {
                let (Self::On { fields } | Self::Off { fields }) = self;
                let Fields { mark, id, size, label, near, far, .. } = fields;
                Parts { mark, id, size, label, lists: [near, far] }
            }

            fn switch_variant(&mut self) {
                *self = match std::mem::replace(self, Self::new(0)) {
                    Self::On { fields } => Self::Off { fields },
                    Self::Off { fields } => Self::On { fields },
                };
            }
        }
    };
}

mod keyed {
    use super::*;
    shape!(Item, [, key], []);
}

mod tracked {
    use super::*;
    shape!(Item, [], [origin]);
}

mod plain {
    use super::*;
    shape!(Item, [], []);
}

/// Which edits a kind of item can be expected to survive.
#[derive(Clone, Copy, PartialEq)]
enum Identity {
    Key,
    Origin,
    /// None, so values must not meet by chance, which no one could see through.
    Unknown,
}

struct Model {
    dice: Dice,
    identity: Identity,
    last_number: usize,
}

impl Model {
    fn fresh(&mut self) -> usize {
        self.last_number += 1;
        self.last_number
    }

    fn value(&mut self) -> usize {
        if self.identity == Identity::Unknown { self.fresh() } else { self.dice.below(3) }
    }

    fn write_item(&mut self, text: &mut String, depth: usize, indent: &str) {
        let (id, size, name) = (self.fresh(), self.value(), ["on", "off"][self.dice.below(2)]);
        let inner = format!("{indent}  ");
        _ = write!(text, "\n{indent}<!--above {id}-->\n{indent}<{name} mark='{id}' id='{id}'>");
        _ = write!(
            text,
            "\n{inner}<size>{size}</size>\n{inner}<!--in {id}-->\n{inner}<own>{id}</own>"
        );
        let count = |dice: &mut Dice| dice.below([6, 3, 2, 1][depth]);
        (0..count(&mut self.dice)).for_each(|_| self.write_item(text, depth + 1, &inner));
        if let count @ 1.. = count(&mut self.dice) {
            _ = write!(text, "\n{inner}<far>");
            (0..count).for_each(|_| self.write_item(text, depth + 1, &format!("{inner}  ")));
            _ = write!(text, "\n{inner}</far>");
        }
        _ = write!(text, "\n{indent}</{name}> <!--after {id}-->");
    }

    fn some_item<'a, T: Shape>(&mut self, item: &'a mut T) -> &'a mut T {
        let side = self.dice.below(2);
        match item.parts().lists[side].len() {
            length if length == 0 || self.dice.below(3) == 0 => item,
            length => {
                let list = item.parts().lists.into_iter().nth(side).unwrap();
                let at = self.dice.below(length);
                self.some_item(&mut list[at])
            }
        }
    }

    fn some_list<'a, T: Shape>(&mut self, root: &'a mut T) -> &'a mut Vec<T> {
        self.some_item(root).parts().lists.into_iter().nth(self.dice.below(2)).unwrap()
    }

    fn insert<T: Shape>(&mut self, root: &mut T, item: T) {
        let list = self.some_list(root);
        list.insert(self.dice.below(list.len() + 1), item);
    }

    fn edit<T: Shape>(&mut self, root: &mut T) {
        let kind = self.dice.below(10);
        let list = self.some_list(root);
        let at = self.dice.below(list.len().max(1));
        match (kind, list.get_mut(at)) {
            (0, _) | (_, None) => {
                let item = T::new(self.fresh());
                self.insert(root, item);
            }
            (1, Some(_)) => drop(list.remove(at)),
            (2, Some(_)) => self.dice.shuffle(list),
            (3 | 4, Some(_)) => {
                let item = list.remove(at);
                self.insert(root, item);
            }
            (5, Some(item)) => item.switch_variant(),
            (6, Some(item)) if self.identity != Identity::Key => *item.parts().id = self.value(),
            (7, Some(item)) if self.identity == Identity::Origin => {
                let clone = item.clone();
                self.insert(root, clone);
            }
            (_, Some(item)) => {
                let parts = item.parts();
                *parts.size = self.value();
                *parts.label = (self.dice.below(2) == 0).then(|| self.value().to_string());
            }
        }
    }
}

/// Asserts that `element` holds `item`, with its own unmapped parts and no other's.
fn assert_holds<T: Shape>(element: Node<'_>, item: &mut T, context: &str) {
    let parts = item.parts();
    let own =
        |prefix: &str| Vec::from_iter(parts.mark.iter().map(|mark| format!("{prefix}{mark}")));
    let texts = |query: &str| {
        Vec::from_iter(element.select(query).unwrap().iter().map(|it| it.text().to_string()))
    };
    assert_eq!(texts("@id"), [parts.id.to_string()], "{context}");
    assert_eq!(texts("@mark"), own(""), "{context}");
    assert_eq!(texts("own"), own(""), "{context}");
    assert_eq!(texts("comment()[starts-with(., 'in')]"), own("in "), "{context}");
    if element.parent().is_some_and(Node::is_element) {
        let comments =
            Vec::from_iter(element.own_comments().iter().map(|it| it.text().to_string()));
        assert_eq!(comments, [own("above "), own("after ")].concat(), "{context}");
    }
    for (list, query) in parts.lists.into_iter().zip(["on | off", "far/*"]) {
        let elements = element.select(query).unwrap();
        assert_eq!(elements.len(), list.len(), "{context}");
        elements.into_iter().zip(list).for_each(|(it, item)| assert_holds(it, item, context));
    }
}

fn marks(doc: &Document) -> BTreeSet<String> {
    doc.select("//@mark").unwrap().iter().map(|mark| mark.to_xml()).collect()
}

/// Runs a few rounds of edits for each seed. Returns how many updates there were, and how many
/// were refused.
fn run<T: Shape>(identity: Identity, seeds: u64) -> (usize, usize) {
    let options = UpdateOptions::new().strict(true).with_comments(true);
    let (mut count, mut refusals) = (0, 0);
    for seed in 0..seeds {
        let mut model = Model { dice: Dice(seed), identity, last_number: 0 };
        let mut text = String::new();
        model.write_item(&mut text, 0, "");
        let mut doc = Document::parse(text).unwrap();
        let id = doc.root_element().id();
        for _ in 0..3 {
            let mut value: T = arborxml::from_node(doc.root_element()).unwrap();
            let most_edits = if identity == Identity::Unknown { 3 } else { 10 };
            (0..=model.dice.below(most_edits)).for_each(|_| model.edit(&mut value));
            let (before, marks_before) = (doc.to_string(), marks(&doc));
            let outcome = arborxml::update_with(&mut doc, id, &value, &options);
            let after = doc.to_string();
            let wanted = arborxml::to_string_indent(&value, "", "  ").unwrap();
            let context = format!("seed {seed}: {before}\n\n{wanted}\n{after}");
            count += 1;
            let report = match outcome {
                Ok(report) => report,
                Err(error) => {
                    let is_doubt = error.message().contains("two ways");
                    assert!(identity == Identity::Unknown && is_doubt, "{error}, {context}");
                    assert_eq!(after, before);
                    refusals += 1;
                    continue;
                }
            };
            let saved = Document::parse(&*after).unwrap();
            assert_holds(saved.root_element(), &mut value, &context);
            let read: T = arborxml::from_node(saved.root_element()).unwrap();
            assert_eq!(arborxml::to_string_indent(&read, "", "  ").unwrap(), wanted, "{context}");
            let reported =
                BTreeSet::from_iter(report.removed().iter().map(|it| it.xml().to_owned()));
            let (marks_after, gone) = (marks(&doc), &marks_before - &marks(&doc));
            assert!(gone.is_subset(&reported), "{context}");
            // Only a clone can leave behind a mark that went with a removed item.
            assert!(
                identity == Identity::Origin || reported.is_disjoint(&marks_after),
                "{context}"
            );
            arborxml::update_with(&mut doc, id, &value, &options).unwrap();
            assert_eq!(doc.to_string(), after, "second update, {context}");
        }
    }
    (count, refusals)
}

/// `ARBORXML_SEEDS` asks for a longer run.
fn seeds() -> u64 {
    std::env::var("ARBORXML_SEEDS").map_or(20, |count| count.parse().unwrap())
}

#[test]
fn with_a_key_nothing_is_lost_or_misplaced() {
    run::<keyed::Item>(Identity::Key, seeds());
}

#[test]
fn with_an_origin_nothing_is_lost_or_misplaced() {
    run::<tracked::Item>(Identity::Origin, seeds());
}

#[test]
fn without_identity_a_strict_update_is_right_or_refused() {
    let (count, refusals) = run::<plain::Item>(Identity::Unknown, 2 * seeds());
    assert!(0 < refusals && refusals < count / 2, "{refusals} of {count} were refused");
}
