//! The types that can hold a name: a `name` field, or the key of a map.

use arborxml_dom::{Name, NameRef, Node};

/// A type that holds the name of an element or attribute.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold an XML name",
    note = "use `String` or `arborxml::Name`"
)]
pub trait NameValue: Sized {
    /// The value of a `name` field.
    fn from_element(element: Node<'_>) -> Self {
        Self::from_key(element)
    }

    /// The key of a map, which must tell `id` from `r:id`.
    fn from_key(node: Node<'_>) -> Self;

    /// `None` if the value is empty.
    fn as_name(&self) -> Option<NameRef<'_>>;
}

impl NameValue for Name {
    fn from_key(node: Node<'_>) -> Self {
        node.name().map(|name| name.to_name()).unwrap_or_default()
    }

    fn as_name(&self) -> Option<NameRef<'_>> {
        (!self.local().is_empty()).then(|| self.into())
    }
}

impl NameValue for String {
    fn from_element(element: Node<'_>) -> Self {
        element.local_name().to_owned()
    }

    fn from_key(node: Node<'_>) -> Self {
        node.qualified_name().to_owned()
    }

    fn as_name(&self) -> Option<NameRef<'_>> {
        (!self.is_empty()).then(|| self.as_str().into())
    }
}

impl NameValue for std::borrow::Cow<'_, str> {
    fn from_element(element: Node<'_>) -> Self {
        String::from_element(element).into()
    }

    fn from_key(node: Node<'_>) -> Self {
        String::from_key(node).into()
    }

    fn as_name(&self) -> Option<NameRef<'_>> {
        (!self.is_empty()).then(|| self.as_ref().into())
    }
}

impl<T: NameValue> NameValue for Option<T> {
    fn from_element(element: Node<'_>) -> Self {
        Some(T::from_element(element))
    }

    fn from_key(node: Node<'_>) -> Self {
        Some(T::from_key(node))
    }

    fn as_name(&self) -> Option<NameRef<'_>> {
        self.as_ref()?.as_name()
    }
}
