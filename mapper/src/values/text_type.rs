//! The one way in which a type that is text gets all four traits.

/// Implements `FromXml` and `ToXml` for a type that has `FromText` and `ToText`. `$name` names its
/// element where nothing else does.
macro_rules! element_of_text {
    ($name:expr, $type:ty $(, $parameter:ident $(: $bound:path)?)?) => {
        impl<'d $(, $parameter $(: $bound)?)?> $crate::read::FromXml<'d> for $type
        where
            Self: $crate::text::FromText<'d>,
        {
            fn from_xml(node: arborxml_dom::Node<'d>) -> arborxml_dom::Result<Self> {
                $crate::read::from_one_node(node)
            }

            #[inline]
            fn from_source(
                source: $crate::source::Source<'_, 'd>,
            ) -> arborxml_dom::Result<Option<Self>> {
                $crate::text::FromText::from_text_source(source)
            }
        }

        impl<$($parameter $(: $bound)?)?> $crate::write::ToXml for $type
        where
            Self: $crate::text::ToText,
        {
            fn to_xml(
                &self,
                out: &mut arborxml_dom::Output,
                tag: &$crate::write::Tag<'_>,
            ) -> arborxml_dom::Result<()> {
                $crate::write::encode::write_text_element(self, out, tag, $name)
            }

            fn is_empty_xml(&self) -> bool {
                $crate::text::ToText::is_empty_text(self)
            }
        }
    };
}

/// Implements the text and the element traits from functions that read and write the text, and
/// perhaps one that tells `omitempty` when to leave a value out.
macro_rules! text_type {
    ($name:expr, $type:ty, read: $read:expr, write: $write:expr $(, is_empty: $is_empty:expr)? $(,)?) => {
        impl $crate::text::FromText<'_> for $type {
            fn from_text(text: std::borrow::Cow<'_, str>) -> arborxml_dom::Result<Self> {
                let read: fn(&str) -> arborxml_dom::Result<Self> = $read;
                read(&text)
            }
        }

        impl $crate::text::ToText for $type {
            fn to_text(&self) -> arborxml_dom::Result<Option<std::borrow::Cow<'_, str>>> {
                let write: fn(&Self) -> arborxml_dom::Result<std::borrow::Cow<'_, str>> = $write;
                write(self).map(Some)
            }

            $(fn is_empty_text(&self) -> bool {
                let is_empty: fn(&Self) -> bool = $is_empty;
                is_empty(self)
            })?
        }

        $crate::values::text_type::element_of_text!($name, $type);
    };
}

/// [`text_type`] for a type whose `FromStr` and `Display` already have the right spelling.
macro_rules! displayed_type {
    ($name:expr, $type:ty) => {
        $crate::values::text_type::text_type!(
            $name,
            $type,
            read: |text| $crate::display::from_text(text).map_err(arborxml_dom::Error::custom),
            write: |value| Ok(value.to_string().into()),
        );
    };
}

pub(crate) use {displayed_type, element_of_text, text_type};
