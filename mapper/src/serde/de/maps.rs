//! An element as a struct or a map.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};

use super::Context;
use super::failure::{Failure, Outcome};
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
            is_struct: fields.is_some(),
            route: self.route,
        };
        // A field that is unknown or repeated is refused between its key and its value.
        visitor.visit_map(&mut entries).map_err(|mut failure| {
            failure.place(entries.pending.map(|entry| entry.node));
            failure
        })
    }
}

impl<'de, 'd> Entries<'_, 'de, 'd> {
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
        let entry = self.take_pending()?;
        self.value(entry).read()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Outcome<S::Value> {
        let entry = self.take_pending()?;
        let route = self.route.child(entry.key, self.queue.is_in_attributes());
        let value = Value { route, ..self.value(entry) };
        seed.deserialize(value).map_err(|failure| failure.at(entry.node))
    }

    // The default would go through seeds, which cannot be read again.
    fn next_entry<K: Deserialize<'de>, T: Deserialize<'de>>(&mut self) -> Outcome<Option<(K, T)>> {
        self.next_key()?.map(|key| Ok((key, self.next_value()?))).transpose()
    }
}
