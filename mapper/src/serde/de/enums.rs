//! An enum, whose variant is an element's name or a text.

use std::borrow::Cow;

use arborxml_dom::Node;
use serde::Deserialize;
use serde::de::value::{CowStrDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, VariantAccess, Visitor};

use super::failure::{Failure, Outcome};
use super::queue::{Queue, known_name};
use super::value::{Role, Value};
use crate::serde::{TEXT, VALUE};
use crate::space::{trim, words};
use crate::stack::StackGuard;

/// A variant that is named by an element, or is the `$text` variant.
struct Variant<'a, 'de, 'd> {
    name: &'d str,
    payload: Value<'a, 'de, 'd>,
}

impl<'de, 'd> Value<'_, 'de, 'd> {
    pub fn visit_variant<V: Visitor<'de>>(
        self,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        let _guard = StackGuard::enter()?;
        let own_name = self.element().map(|element| known_name(element, variants));
        let has_variants_name = own_name.is_some_and(|name| variants.contains(&name));
        let is_choice = matches!(self.role, Role::Root | Role::Content);
        if is_choice || (self.role == Role::Item && has_variants_name) {
            return self.visit_named(own_name.unwrap_or(TEXT), visitor);
        }
        let text = self.leaf_text().map(|text| unit_variant(text, variants));
        let is_known = |node: Node<'_>| variants.contains(&known_name(node, variants));
        let holds_variant = match &text {
            Some(text) => variants.contains(&&**text),
            None => self.node.child_elements().any(is_known),
        };
        match (own_name, text) {
            // One enum inside another, both chosen by the same element.
            (Some(name), _)
                if self.role == Role::Payload && has_variants_name && !holds_variant =>
            {
                self.visit_named(name, visitor)
            }
            (_, Some(text)) => visitor.visit_enum(CowStrDeserializer::new(text)),
            (_, None) => self.visit_inner_variant(variants, visitor),
        }
    }

    fn visit_named<V: Visitor<'de>>(self, name: &'d str, visitor: V) -> Outcome<V::Value> {
        let may_repeat = self.may_repeat && self.node.is_element();
        let payload = Value { role: Role::Payload, may_repeat, ..self };
        visitor.visit_enum(Variant { name, payload })
    }

    /// `<field><Variant>..</Variant></field>`, which is read like a lone `$value` field.
    fn visit_inner_variant<V: Visitor<'de>>(
        self,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        let mut queue = Queue::of(self.node, Some(&[VALUE]));
        let node = std::iter::from_fn(|| queue.take()).find(|entry| entry.key == VALUE);
        let node = node.map_or(self.node, |entry| entry.node);
        let inner =
            Value { queue: &mut queue, node, role: Role::Content, may_repeat: true, ..self };
        let variant = inner.visit_variant(variants, visitor).map_err(|failure| failure.at(node))?;
        match queue.take() {
            None => Ok(variant),
            Some(second) => {
                let failure: Failure = serde::de::Error::custom("expected one variant, found more");
                Err(failure.at(second.node))
            }
        }
    }
}

/// The variant that a text names. White space around it counts only if a variant has it.
fn unit_variant<'t>(text: Cow<'t, str>, variants: &[&str]) -> Cow<'t, str> {
    match trim(&text) {
        _ if variants.contains(&&*text) => text,
        "" if variants.contains(&TEXT) => TEXT.into(),
        _ => crate::space::trimmed(text),
    }
}

impl<'de> EnumAccess<'de> for Variant<'_, 'de, '_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Failure>::new(self.name))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, 'de, '_> {
    type Error = Failure;

    fn unit_variant(self) -> Outcome<()> {
        Ok(())
    }

    fn newtype_variant<T: Deserialize<'de>>(self) -> Outcome<T> {
        self.payload.read()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Outcome<S::Value> {
        let route = self.payload.route.child(self.name, false);
        seed.deserialize(Value { route, ..self.payload })
    }

    /// One element for each field, or one element with a word for each.
    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Outcome<V::Value> {
        let Self { payload, .. } = self;
        let others = payload.queue.rest().iter().take(length.saturating_sub(1));
        let namesakes = others
            .map(|entry| entry.node)
            .take_while(|node| node.is_element() && node.name() == payload.node.name());
        let is_whole =
            |node: Node<'_>| !node.has_child_elements() && words(&node.text()).count() == length;
        let count = namesakes.clone().count();
        match payload.element() {
            Some(first) if !(is_whole(first) && namesakes.clone().all(is_whole)) => {
                payload.visit_items(count, visitor)
            }
            _ => payload.visit_words(visitor),
        }
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Outcome<V::Value> {
        self.payload.deserialize_struct("", fields, visitor)
    }
}
