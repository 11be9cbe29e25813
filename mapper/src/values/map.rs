//! Maps from names to the values of child elements or attributes.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use arborxml_dom::__private::{NodeInternals, NodeKey};
use arborxml_dom::{Error, ErrorKind, NameRef, Node, Output, Result};

use crate::probe::Probe;
use crate::read::containers::guard;
use crate::read::{FromXml, ReadAttributes, from_one_node};
use crate::source::Source;
use crate::stack::StackGuard;
use crate::text::{FromText, NameValue, TextBuffer, ToText};
use crate::write::containers::write_item;
use crate::write::encode::attribute_text;
use crate::write::ignorable::is_ignorable;
use crate::write::parallel::write_shared;
use crate::write::{Tag, ToXml, WriteAttributes, notes};

/// Calls `read` for each key of the map in `source`, in the document's order, with all the
/// elements of that name.
fn each_entry<'d, K: NameValue + Ord>(
    source: Source<'_, 'd>,
    mut read: impl FnMut(K, Source<'_, 'd>) -> Result<()>,
) -> Result<()> {
    let _guard = guard(source)?;
    let mut groups = BTreeMap::<K, Group>::new();
    let add = |node: Node<'_>| {
        let new = Group { number: groups.len(), elements: Vec::new() };
        groups.entry(K::from_key(node)).or_insert(new).elements.push(node.key());
    };
    if source.reading.is_open {
        source.nodes().for_each(add);
    } else if let Some(parent) = source.node::<BTreeMap<K, ()>>()? {
        parent.child_elements().for_each(add);
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_unstable_by_key(|(_, group)| group.number);
    groups
        .into_iter()
        .try_for_each(|(key, group)| read(key, source.inner(&group.elements).renamed()))
}

/// The elements of one name.
struct Group {
    /// How many other names came before the first of them.
    number: usize,
    elements: Vec<NodeKey>,
}

/// The entries as they come.
fn named<'m, K: NameValue + 'm, V>(
    entries: impl Iterator<Item = (&'m K, &'m V)>,
) -> Result<Vec<(NameRef<'m>, &'m V)>> {
    let empty = || Error::new(ErrorKind::Output, "the empty key of a map is not an XML name");
    entries.map(|(key, value)| Ok((key.as_name().ok_or_else(empty)?, value))).collect()
}

/// The entries in the order of their keys, so that equal maps give equal documents.
fn sorted<'m, K: NameValue + Ord + 'm, V>(
    entries: impl Iterator<Item = (&'m K, &'m V)>,
) -> Result<Vec<(NameRef<'m>, &'m V)>> {
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|(key, _)| *key);
    named(entries.into_iter())
}

/// Calls `write` inside the map's own element, if it has one.
fn around_entries(
    out: &mut Output,
    tag: &Tag<'_>,
    write: impl FnOnce(&mut Output) -> Result<()>,
) -> Result<()> {
    let _guard = StackGuard::enter()?;
    if tag.is_open {
        return notes::map(out, write);
    }
    tag.start(out, "map")?;
    notes::map(out, write)?;
    out.end()
}

fn write_entry<V: ToXml>(
    &(name, value): &(NameRef<'_>, &V),
    out: &mut Output,
    of_map: &Tag<'_>,
) -> Result<()> {
    write_item(value, out, &Tag::new(name).inheriting(of_map.inherits))
}

fn write_entries<V: ToXml>(
    entries: Vec<(NameRef<'_>, &V)>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    around_entries(out, tag, |out| {
        entries.iter().try_for_each(|entry| write_entry(entry, out, tag))
    })
}

/// [`write_entries`] for values that can be written on other threads.
fn write_sync_entries<V: ToXml + Sync>(
    entries: Vec<(NameRef<'_>, &V)>,
    out: &mut Output,
    tag: &Tag<'_>,
) -> Result<()> {
    around_entries(out, tag, |out| {
        write_shared(entries.len(), out, &|number, out| write_entry(&entries[number], out, tag))
    })
}

macro_rules! map {
    ($map:ty, $entries:ident, [$($key:tt)*], [$($hasher:tt)*]) => {
        impl<'d, K: NameValue + $($key)*, V: FromXml<'d>, $($hasher)*> FromXml<'d> for $map {
            fn read_naming() -> crate::schema::Naming {
                V::read_naming().nameless()
            }

            fn from_xml(node: Node<'d>) -> Result<Self> {
                from_one_node(node)
            }

            fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
                if !source.is_absent() && !source.reading.is_open && source.pick().is_none() {
                    return Ok(None);
                }
                let mut map = Self::default();
                map.merge_source(source)?;
                Ok(Some(map))
            }

            fn merge_source(&mut self, source: Source<'_, 'd>) -> Result<()> {
                each_entry(source, |key, source| match self.get_mut(&key) {
                    Some(value) => value.merge_source(source),
                    None => {
                        self.extend(V::from_source(source)?.map(|value| (key, value)));
                        Ok(())
                    }
                })
            }
        }

        impl<K: NameValue + $($key)*, V: ToXml, $($hasher)*> ToXml for $map {
            fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                write_entries($entries(self.iter())?, out, tag)
            }

            fn is_empty_xml(&self) -> bool {
                self.is_empty()
            }
        }

        impl<K: NameValue + $($key)*, V: ToXml + Sync, $($hasher)*> Probe<$map> {
            /// What a derive calls for a field of this type.
            pub fn write(map: &$map, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                write_sync_entries($entries(map.iter())?, out, tag)
            }
        }

        impl<'d, K: NameValue + $($key)*, V: FromText<'d>, $($hasher)*> ReadAttributes<'d> for $map {
            fn merge_attributes(&mut self, source: Source<'_, 'd>) -> Result<()> {
                for (node, source) in source.nodes().zip(source.items()) {
                    self.extend(V::from_text_source(source)?.map(|value| (K::from_key(node), value)));
                }
                Ok(())
            }
        }

        impl<K: NameValue + $($key)*, V: ToText, $($hasher)*> WriteAttributes for $map {
            fn write_attributes(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                for (name, value) in $entries(self.iter())? {
                    let mut buffer = TextBuffer::default();
                    let text = attribute_text(value, out, &mut buffer)?;
                    if let Some(text) = text.filter(|_| !tag.has_attribute(name)) {
                        out.attribute(name, &text)?;
                    }
                }
                Ok(())
            }

            fn ignorable(&self, out: &Output) -> Result<Option<String>> {
                let is_wanted = |key: &K| key.as_name().is_some_and(|name| is_ignorable(name, out));
                match self.iter().find(|(key, _)| is_wanted(key)) {
                    Some((_, list)) if list.prefixed().is_none() => Ok(list.to_text()?.map(Into::into)),
                    _ => Ok(None),
                }
            }
        }
    };
}

map!(BTreeMap<K, V>, named, [Ord], []);
map!(HashMap<K, V, S>, sorted, [Ord + Hash], [S: BuildHasher + Default]);

// On a module, unlike on a macro, the feature shows in the docs.
#[cfg(feature = "indexmap")]
mod indexed {
    use super::*;

    map!(indexmap::IndexMap<K, V, S>, named, [Ord + Hash], [S: BuildHasher + Default]);
}
