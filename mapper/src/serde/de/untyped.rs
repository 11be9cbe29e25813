//! A node for a type that does not say what it wants. See [`super::hints`].

use serde::de::Visitor;

use super::failure::Outcome;
use super::hints::{Route, Shown};
use super::shape::{Scalar, Shape};
use super::value::{Role, Value};

impl<'de> Value<'_, 'de, '_> {
    pub fn show<V: Visitor<'de>>(mut self, visitor: V) -> Outcome<V::Value> {
        self.route = self.route.untyped();
        let has_attributes = self.element().is_some_and(|node| node.attributes().next().is_some());
        let route = self.route.with_attributes(has_attributes);
        let marker = self.context.hints.borrow().marker(self.node, route);
        if let Some(marker) = marker {
            return visitor.visit_char(marker);
        }
        let text = self.leaf_text();
        let others = if self.may_repeat { self.queue.gather() } else { 0 };
        let shape = if others > 0 { Shape::List } else { self.shape(route, text.as_deref()) };
        let scalar = match shape {
            Shape::Unit => Some(Scalar::Unit),
            _ => text.as_deref().and_then(|text| shape.scalar(text)),
        };
        self.context.hints.borrow_mut().shown.push(Shown {
            node: self.node,
            route,
            shape: scalar.as_ref().map_or(shape, Scalar::shape),
            has_attributes,
            is_entry: self.word.is_none() && matches!(self.role, Role::Field | Role::Text),
            text: text.clone(),
        });
        match (scalar, shape) {
            (Some(Scalar::Unsigned(number)), _) => visitor.visit_u64(number),
            (Some(Scalar::Signed(number)), _) => visitor.visit_i64(number),
            (Some(Scalar::F32(number)), _) => visitor.visit_f32(number),
            (Some(Scalar::F64(number)), _) => visitor.visit_f64(number),
            (Some(Scalar::Bool(flag)), _) => visitor.visit_bool(flag),
            (Some(Scalar::Unit), _) => visitor.visit_unit(),
            (None, Shape::List) if self.may_repeat => self.visit_items(others, visitor),
            (None, Shape::List) => self.visit_words(visitor),
            (None, Shape::Map) => self.visit_entries(None, visitor),
            (None, _) => self.visit_text(text.unwrap_or_default(), visitor),
        }
    }

    /// The hinted shape if the node can have it, and else the likeliest.
    fn shape(&self, route: Route, text: Option<&str>) -> Shape {
        let hints = self.context.hints.borrow();
        let hint = hints.shape(route, text).filter(|hint| hint.fits(text));
        let Some(element) = self.element() else {
            return hint.filter(|&hint| hint != Shape::Map).unwrap_or(Shape::Text);
        };
        match hint {
            Some(Shape::List) => Shape::List,
            _ if !hints.is_searched(route) => Shape::Map,
            _ if self.is_nil() => Shape::Unit,
            Some(hint) => hint,
            None if text.is_some() && element.attributes().next().is_none() => Shape::Text,
            None => Shape::Map,
        }
    }
}
