//! What the types that keep their text have in common.

/// Gives a type with a `text` field and `FromStr` its other ways to and from text.
macro_rules! spelled {
    ($type:ident $(, is_empty: $is_empty:expr)?) => {
        impl $type {
            /// The text as it was read, without the white space around it.
            pub fn as_str(&self) -> &str {
                &self.text
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(&self.text)
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(formatter, "{}({})", stringify!($type), self.text)
            }
        }

        $crate::values::text_type::text_type!(
            stringify!($type),
            $type,
            read: str::parse,
            write: |value| Ok(value.as_str().into()),
            $(is_empty: $is_empty)?
        );
    };
}

pub(super) use spelled;
