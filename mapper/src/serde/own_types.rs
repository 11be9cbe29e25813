//! Lets the types that generated structs hold go to other formats, so that those structs can
//! derive serde's traits too.

use arborxml_dom::Name;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::order::Order;
use crate::origin::Origin;
use crate::values::{Attribute, Element, QName};
use crate::xsd::{Date, DateTime, Decimal, Duration, Integer, Nillable, OrEmpty, Time};

/// Implements both traits by way of another type.
macro_rules! represented {
    (
        $(#[$docs:meta])* $type:ty $([$parameter:ident])? as $representation:ty,
        write: |$value:ident| $write:expr, read: $read:expr $(,)?
    ) => {
        $(#[$docs])*
        impl<$($parameter: Serialize)?> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                $write.serialize(serializer)
            }
        }

        impl<'de $(, $parameter: Deserialize<'de>)?> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let read: fn($representation) -> arborxml_dom::Result<Self> = $read;
                read(Deserialize::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    };
}

macro_rules! as_text {
    ($($type:ty),*) => {$(
        represented!(
            /// As a string.
            $type as String, write: |value| value.to_string(), read: |text| text.parse()
        );
    )*};
}

as_text!(Date, DateTime, Decimal, Duration, Element, Integer, Time);

represented!(
    /// As a string, `{namespace}prefix:local`.
    QName as String,
    write: |name| spell(name),
    read: |text| Ok(QName(parse(&text))),
);

represented!(
    /// As a pair of its name, spelled like a [`QName`], and its value.
    Attribute as (String, String),
    write: |attribute| (spell(attribute.name()), attribute.value()),
    read: |(name, value)| Ok(Attribute::new(parse(&name), value)),
);

represented!(
    /// As an `Option`.
    OrEmpty<T> [T] as Option<T>,
    write: |value| value.value(),
    read: |value| Ok(value.map_or(OrEmpty::Empty, OrEmpty::Value)),
);

represented!(
    /// As a pair of an optional value and the attributes of a nil element.
    Nillable<T> [T] as (Option<T>, Vec<Attribute>),
    write: |nillable| match nillable {
        Nillable::Value(value) => (Some(value), &[][..]),
        Nillable::Nil(attributes) => (None, &attributes[..]),
    },
    read: |(value, attributes)| Ok(value.map_or(Nillable::Nil(attributes), Nillable::Value)),
);

represented!(
    /// As a unit. It reads back as the order of the declaration.
    Order as (), write: |_order| (), read: |()| Ok(Order::default())
);

represented!(
    /// As a unit. It reads back as the origin of a new item.
    Origin as (), write: |_origin| (), read: |()| Ok(Origin::default())
);

fn spell(name: &Name) -> String {
    let namespace = name.namespace().map(|uri| format!("{{{uri}}}")).unwrap_or_default();
    let prefix = name.prefix().map(|prefix| format!("{prefix}:")).unwrap_or_default();
    format!("{namespace}{prefix}{}", name.local())
}

/// The name is checked when it is written as XML.
fn parse(text: &str) -> Name {
    let braced = text.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
    let (namespace, qualified) = braced.unwrap_or(("", text));
    let (prefix, local) = qualified.split_once(':').unwrap_or(("", qualified));
    Name::new(local).with_namespace(namespace).with_prefix(prefix)
}
