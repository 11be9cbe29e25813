//! Strings, bytes, numbers and booleans as elements that hold only text.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use arborxml_dom::{Node, Output, Result};

use crate::read::{FromXml, from_one_node};
use crate::source::Source;
use crate::text::{FromText, ToText};
use crate::write::encode::write_text_element;
use crate::write::{Tag, ToXml};

/// Implements [`FromXml`] through [`FromText`].
macro_rules! read_leaf {
    ($type:ty $(where $d:lifetime: $a:lifetime)? $(, $extra:item)?) => {
        impl<'d $(, $a)?> FromXml<'d> for $type $(where $d: $a)? {
            fn from_xml(node: Node<'d>) -> Result<Self> {
                from_one_node(node)
            }

            #[inline]
            fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
                Self::from_text_source(source)
            }

            $($extra)?
        }
    };
}

/// Implements [`ToXml`] through [`ToText`].
macro_rules! write_leaf {
    ($type:ty, $name:expr $(, $extra:item)*) => {
        impl ToXml for $type {
            #[inline]
            fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
                write_text_element(self, out, tag, $name)
            }

            #[inline]
            fn is_empty_xml(&self) -> bool {
                self.is_empty_text()
            }

            $($extra)*
        }
    };
}

read_leaf!(String);
read_leaf!(Box<str>);
read_leaf!(Rc<str>);
read_leaf!(Arc<str>);
read_leaf!(Cow<'a, str> where 'd: 'a);
read_leaf!(&'a str where 'd: 'a);

write_leaf!(str, "String");
write_leaf!(String, "String");
write_leaf!(Cow<'_, str>, "String");

macro_rules! leaf {
    ($($type:ident),*) => {$(
        read_leaf!($type);
        write_leaf!($type, stringify!($type));
    )*};
}

leaf!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize, f32, f64, bool, char);

read_leaf!(
    u8,
    fn list_from_source(
        source: Source<'_, 'd>,
        _read_each: impl FnOnce(Source<'_, 'd>) -> Result<Vec<u8>>,
    ) -> Result<Option<Vec<u8>>> {
        Vec::from_text_source(source)
    }
);

write_leaf!(
    u8,
    "u8",
    fn as_byte(&self) -> Option<u8> {
        Some(*self)
    },
    fn is_byte() -> bool {
        true
    }
);
