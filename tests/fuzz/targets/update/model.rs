//! A type with fields of many kinds, in one version for each way to tell items apart, and changes
//! to its values.

use std::collections::BTreeMap;

use arborxml::{FromXml, FromXmlOwned, Origin, ToXml};
use arborxml_fuzz::Dice;

const TEXTS: &[&str] = &["", "a", "b", "1", " a  b ", "a b c", "<&\"'", "]]>", "\r\n\t", "é日"];

pub trait Model: Clone + Default + FromXmlOwned + ToXml {
    fn fields(&mut self) -> &mut Fields;
    fn lists(&mut self) -> [&mut Vec<Self>; 2];
    fn set_id(&mut self, id: Option<String>);
}

#[derive(Clone, Default, FromXml, ToXml)]
pub struct Fields {
    /// Never written, so it shows which element an item has ended up in.
    #[xml(query = "@own")]
    pub own: Option<String>,
    #[xml(attr)]
    n: Option<f64>,
    #[xml("p:k,attr", ns = "urn:p")]
    k: Option<String>,
    #[xml(attr, list, omitempty)]
    words: Vec<u16>,
    #[xml(omitempty)]
    name: String,
    #[xml("info>label")]
    label: Option<String>,
    #[xml("info>lang,attr")]
    lang: Option<String>,
    #[xml("tags>tag,omitempty")]
    tags: Vec<String>,
    size: Option<Option<u8>>,
    map: Option<BTreeMap<String, String>>,
    note: Option<Note>,
    para: Option<Paragraph>,
}

#[derive(Clone, Default, FromXml, ToXml)]
struct Note {
    #[xml(chardata)]
    text: String,
    #[xml(comment)]
    comment: String,
}

#[derive(Clone, Default, FromXml, ToXml)]
struct Paragraph {
    #[xml(mixed)]
    content: Vec<Inline>,
}

#[derive(Clone, FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Inline {
    #[xml(chardata)]
    Text(String),
    B(String),
    Em(String),
}

macro_rules! model {
    ($name:ident, [$($id:tt)*], [$($origin:ident)?]) => {
        #[derive(Clone, Default, FromXml, ToXml)]
        pub struct $name {
            #[xml(attr $($id)*)]
            id: Option<String>,
            #[xml(flatten)]
            fields: Fields,
            i: Vec<$name>,
            #[xml("group>j,omitempty")]
            grouped: Vec<$name>,
            $(#[xml(origin)] $origin: Origin,)?
        }

        impl Model for $name {
            fn fields(&mut self) -> &mut Fields {
                &mut self.fields
            }

            fn lists(&mut self) -> [&mut Vec<Self>; 2] {
                [&mut self.i, &mut self.grouped]
            }

            fn set_id(&mut self, id: Option<String>) {
                self.id = id;
            }
        }
    };
}

model!(Plain, [], []);
model!(Keyed, [, key], []);
model!(Tracked, [], [origin]);

fn text(dice: &mut Dice) -> String {
    dice.pick(TEXTS).to_owned()
}

fn maybe<T>(dice: &mut Dice, make: impl FnOnce(&mut Dice) -> T) -> Option<T> {
    (dice.below(3) > 0).then(|| make(dice))
}

fn change_list<T: Clone>(list: &mut Vec<T>, new: T, dice: &mut Dice) {
    let (at, other) = (dice.below(list.len().max(1)), dice.below(list.len() + 1));
    match dice.below(7) {
        _ if list.is_empty() => list.push(new),
        0 => list.insert(other, new),
        1 => list[at] = new,
        2 => _ = list.remove(at),
        3 => list.insert(other, list[at].clone()),
        4 => list.rotate_left(other),
        5 => list.reverse(),
        _ => list.truncate(at),
    }
}

impl Fields {
    fn change(&mut self, dice: &mut Dice) {
        match dice.below(13) {
            0 => self.n = maybe(dice, |dice| dice.pick(&[0.0, 1.0, 1.5, f64::NAN])),
            1 => self.k = maybe(dice, text),
            2 => change_list(&mut self.words, dice.pick(&[1, 2, 7]), dice),
            3 => self.name = text(dice),
            4 => self.name.push_str(dice.pick(TEXTS)),
            5 => self.label = maybe(dice, text),
            6 => self.lang = maybe(dice, text),
            7 => change_list(&mut self.tags, text(dice), dice),
            8 => self.size = dice.pick(&[None, Some(None), Some(Some(1))]),
            9 => {
                let (map, key) = (self.map.get_or_insert_default(), dice.pick(&["a", "b", "u"]));
                match maybe(dice, text) {
                    Some(value) => map.insert(key.to_owned(), value),
                    None => map.remove(key),
                };
            }
            10 => {
                let note = self.note.get_or_insert_default();
                *(if dice.below(2) == 0 { &mut note.text } else { &mut note.comment }) = text(dice);
            }
            11 => {
                let new = dice.pick(&[Inline::Text, Inline::B, Inline::Em])(text(dice));
                change_list(&mut self.para.get_or_insert_default().content, new, dice);
            }
            _ => *self = Self { own: self.own.take(), ..Self::default() },
        }
    }
}

fn some_item<'a, T: Model>(item: &'a mut T, dice: &mut Dice) -> &'a mut T {
    let side = dice.below(2);
    let length = item.lists()[side].len();
    if length == 0 || dice.below(4) == 0 {
        return item;
    }
    let [near, far] = item.lists();
    let list = if side == 0 { near } else { far };
    some_item(&mut list[dice.below(length)], dice)
}

fn some_list<'a, T: Model>(root: &'a mut T, dice: &mut Dice) -> &'a mut Vec<T> {
    let [near, far] = some_item(root, dice).lists();
    if dice.below(2) == 0 { near } else { far }
}

/// A `chardata` field beside elements or comments also reads their indentation, which an edit adds
/// and removes with them.
pub fn remove_layout<T: Model>(item: &mut T) {
    item.fields().note.iter_mut().for_each(|note| note.text.retain(|it| !it.is_ascii_whitespace()));
    item.lists().into_iter().flatten().for_each(remove_layout);
}

/// Makes one change somewhere in the value.
pub fn change<T: Model>(root: &mut T, dice: &mut Dice) {
    match dice.below(8) {
        0 => some_item(root, dice).set_id(maybe(dice, text)),
        1 | 2 => {
            let mut new = T::default();
            new.set_id(maybe(dice, text));
            change_list(some_list(root, dice), new, dice);
        }
        3 => {
            if let Some(moved) = some_list(root, dice).pop() {
                let list = some_list(root, dice);
                list.insert(dice.below(list.len() + 1), moved);
            }
        }
        _ => some_item(root, dice).fields().change(dice),
    }
}
