//! Repeated elements, or the words of a text, as a list or a tuple.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Error, SeqAccess, Visitor};

use super::failure::{Failure, Outcome};
use super::value::{Role, Value};
use crate::space::words;
use crate::stack::StackGuard;

/// The first item is the value itself, and the others are the next entries of its queue.
struct Items<'a, 'de, 'd> {
    value: Value<'a, 'de, 'd>,
    is_first: bool,
    /// How many entries are taken when the list ends. An item may take several.
    end: usize,
}

struct Words<'a, 'de, 'd> {
    value: Value<'a, 'de, 'd>,
    words: std::slice::Iter<'a, Cow<'d, str>>,
}

impl<'de> Value<'_, 'de, '_> {
    #[inline]
    pub fn visit_list<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if !self.may_repeat {
            return self.visit_words(visitor);
        }
        let others = self.queue.gather();
        self.visit_items(others, visitor)
    }

    /// This value and so many `others` after it. What a tuple leaves is refused as a repeat.
    #[inline]
    pub fn visit_items<V: Visitor<'de>>(self, others: usize, visitor: V) -> Outcome<V::Value> {
        let _guard = StackGuard::enter()?;
        let role = match self.role {
            Role::Root | Role::Content => Role::Content,
            _ => Role::Item,
        };
        let end = self.queue.taken + others;
        let value = Value { role, may_repeat: false, ..self };
        visitor.visit_seq(Items { value, is_first: true, end })
    }

    pub fn visit_words<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        let _guard = StackGuard::enter()?;
        let all: Vec<_> = match self.text()? {
            Cow::Borrowed(text) => words(text).map(Cow::Borrowed).collect(),
            Cow::Owned(text) => words(&text).map(|word| Cow::Owned(word.into())).collect(),
        };
        let value = Value { role: Role::Field, may_repeat: false, ..self };
        let mut words = Words { value, words: all.iter() };
        let list = visitor.visit_seq(&mut words)?;
        match words.words.len() {
            0 => Ok(list),
            left => {
                let (found, wanted) = (all.len(), all.len() - left);
                Err(Failure::custom(format!("expected {wanted} words, found {found}")))
            }
        }
    }
}

impl<'de, 'd> Items<'_, 'de, 'd> {
    #[inline]
    fn next(&mut self) -> Option<Value<'_, 'de, 'd>> {
        if !std::mem::take(&mut self.is_first) {
            if self.value.queue.taken >= self.end {
                return None;
            }
            self.value.node = self.value.queue.take()?.node;
        }
        Some(self.value.reborrow())
    }

    fn len(&self) -> usize {
        usize::from(self.is_first) + self.end.saturating_sub(self.value.queue.taken)
    }
}

impl<'de, 'd> Words<'_, 'de, 'd> {
    fn next(&mut self) -> Option<Value<'_, 'de, 'd>> {
        let word = self.words.next()?;
        Some(Value { word: Some(word), ..self.value.reborrow() })
    }

    fn len(&self) -> usize {
        self.words.len()
    }
}

macro_rules! sequence {
    ($($type:ident),*) => {$(
        impl<'de> SeqAccess<'de> for $type<'_, 'de, '_> {
            type Error = Failure;

            #[inline]
            fn next_element<T: Deserialize<'de>>(&mut self) -> Outcome<Option<T>> {
                self.next().map(Value::read).transpose()
            }

            fn next_element_seed<S: DeserializeSeed<'de>>(
                &mut self,
                seed: S,
            ) -> Outcome<Option<S::Value>> {
                let Some(item) = self.next() else { return Ok(None) };
                let (node, route) = (item.node, item.route.child("", false));
                let read = seed.deserialize(Value { route, ..item });
                read.map(Some).map_err(|failure| failure.at(node))
            }

            fn size_hint(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    )*};
}

sequence!(Items, Words);
