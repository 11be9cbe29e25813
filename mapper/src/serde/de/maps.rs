//! An element as a struct or a map.

use std::borrow::Cow;

use arborxml_dom::Node;
use serde::Deserialize;
use serde::de::value::{CharDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Error, MapAccess, Unexpected, Visitor};

use super::Context;
use super::failure::{Failure, Outcome};
use super::hidden_names::Decoy;
use super::hints::Route;
use super::queue::{Entry, Queue};
use super::value::{Role, Value};
use crate::serde::{TEXT, VALUE};
use crate::stack::StackGuard;

struct Entries<'a, 'de, 'd> {
    context: &'a Context<'a, 'de, 'd>,
    queue: Queue<'d>,
    /// Its key has been given, and its value has not.
    pending: Option<Entry<'d>>,
    /// They come before the entries, the last one first.
    decoys: Vec<Decoy>,
    is_struct: bool,
    route: Route,
}

impl<'de> Value<'_, 'de, '_> {
    #[inline]
    pub fn visit_entries<V: Visitor<'de>>(
        self,
        fields: Option<&'static [&'static str]>,
        visitor: V,
    ) -> Outcome<V::Value> {
        let _guard = StackGuard::enter()?;
        let Some(element) = self.element() else {
            // The type may be one that reads text as well, and else says that it cannot.
            return self.visit_text(self.text()?, visitor);
        };
        let mut entries = Entries {
            context: self.context,
            queue: Queue::of(element, fields),
            pending: None,
            decoys: Vec::new(),
            is_struct: fields.is_some(),
            route: self.route,
        };
        if fields.is_none() {
            entries.use_hidden_names(element);
        }
        // A field that is unknown or repeated is refused between its key and its value.
        visitor.visit_map(&mut entries).map_err(|mut failure| {
            failure.place(entries.pending.map(|entry| entry.node));
            failure
        })
    }
}

impl<'de, 'd> Entries<'_, 'de, 'd> {
    fn use_hidden_names(&mut self, element: Node<'d>) {
        let names = &self.context.hints.borrow().names;
        self.queue.keep_prefixes(|node| names.has_prefixed(node, self.route));
        self.queue.tell_attributes_apart();
        self.decoys = names.decoys(element, self.route);
    }

    #[inline]
    fn value(&mut self, entry: Entry<'d>) -> Value<'_, 'de, 'd> {
        let role = match entry.key {
            TEXT => Role::Text,
            VALUE => Role::Content,
            _ => Role::Field,
        };
        Value {
            context: self.context,
            node: entry.node,
            word: None,
            role,
            may_repeat: role != Role::Text && !self.queue.is_in_attributes(),
            route: self.route,
            queue: &mut self.queue,
        }
    }

    #[inline]
    fn take_pending(&mut self) -> Outcome<Entry<'d>> {
        self.pending.take().ok_or_else(|| Failure::custom("a value was asked for before its key"))
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de, '_> {
    type Error = Failure;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Outcome<Option<K::Value>> {
        if let Some(decoy) = self.decoys.last() {
            return seed.deserialize(StrDeserializer::new(&decoy.key)).map(Some);
        }
        self.pending = self.queue.take();
        let Some(entry) = self.pending else { return Ok(None) };
        let key = match self.queue.is_in_attributes() {
            true => entry.attribute_key(),
            false => Cow::Borrowed(entry.key),
        };
        if self.is_struct {
            return seed.deserialize(StrDeserializer::new(&key)).map(Some);
        }
        let value = self.value(entry);
        seed.deserialize(Value { word: Some(&key), role: Role::Key, may_repeat: false, ..value })
            .map(Some)
    }

    #[inline]
    fn next_value<T: Deserialize<'de>>(&mut self) -> Outcome<T> {
        // It is not going to the buffer, so a field has taken it.
        if let Some(decoy) = self.decoys.pop() {
            return Err(Failure::invalid_type(Unexpected::Char(decoy.marker), &"a field's value"));
        }
        let entry = self.take_pending()?;
        self.value(entry).read()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<S::Value> {
        if let Some(decoy) = self.decoys.pop() {
            return seed.deserialize(CharDeserializer::new(decoy.marker));
        }
        let entry = self.take_pending()?;
        let route = self.route.child(entry.key, self.queue.is_in_attributes());
        let value = Value { route, ..self.value(entry) };
        seed.deserialize(value).map_err(|failure| failure.at(entry.node))
    }

    // The default would go through seeds, which cannot be read again.
    fn next_entry<K: Deserialize<'de>, T: Deserialize<'de>>(&mut self) -> Outcome<Option<(K, T)>> {
        // Only a map asks for whole entries. Anything else makes a list of namesakes.
        if self.queue.taken == 0 {
            self.queue.tell_children_apart();
        }
        self.next_key()?.map(|key| Ok((key, self.next_value()?))).transpose()
    }
}
