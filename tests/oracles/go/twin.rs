//! Types that exist in both languages, declared once so that both get the very same tags.

use arborxml::{Attribute, Name};
use serde_json::{Value, json};

/// A Rust type with a counterpart in Go.
pub trait Twin {
    fn go_type() -> String;

    /// The value in the form that `oracle.go` prints.
    fn describe(&self) -> Value;
}

macro_rules! scalars {
    ($($rust:ty => $go:literal),*) => {$(
        impl Twin for $rust {
            fn go_type() -> String {
                $go.into()
            }

            fn describe(&self) -> Value {
                json!(self)
            }
        }
    )*};
}

scalars!(String => "string", bool => "bool", u8 => "byte", i8 => "int8", u16 => "uint16");
scalars!(i64 => "int64", u64 => "uint64", f64 => "float64");

impl<T: Twin> Twin for Vec<T> {
    fn go_type() -> String {
        format!("[]{}", T::go_type())
    }

    fn describe(&self) -> Value {
        self.iter().map(T::describe).collect()
    }
}

impl<T: Twin> Twin for Option<T> {
    fn go_type() -> String {
        format!("*{}", T::go_type())
    }

    fn describe(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::describe)
    }
}

impl<T: Twin> Twin for Box<T> {
    fn go_type() -> String {
        T::go_type()
    }

    fn describe(&self) -> Value {
        T::describe(self)
    }
}

impl Twin for Name {
    fn go_type() -> String {
        "xml.Name".into()
    }

    fn describe(&self) -> Value {
        json!([self.namespace().unwrap_or(""), self.local()])
    }
}

impl Twin for Attribute {
    fn go_type() -> String {
        "xml.Attr".into()
    }

    fn describe(&self) -> Value {
        json!([self.name().describe(), self.value()])
    }
}

/// One line of a Go struct. A flattened field is an embedded one.
pub fn go_field<T: Twin>(name: &str, tag: &str, flag: &str) -> String {
    let name = if flag == "flatten" { "" } else { name };
    format!("\t{name} {} `xml:\"{tag}\"`\n", T::go_type())
}

/// Declares structs, and `go_types`, which gives their Go source. A field is
/// `Name: Type = "tag"`, then `name` or `flatten` for what Go says without a tag.
macro_rules! twins {
    ($($name:ident { $($field:ident: $type:ty = $tag:literal $($flag:ident)?),* $(,)? })*) => {
        $(
            #[allow(non_snake_case)]
            #[derive(Default, arborxml::FromXml, arborxml::ToXml)]
            #[xml(default)]
            struct $name { $(#[xml($tag $(, $flag)?)] $field: $type),* }

            impl $crate::twin::Twin for $name {
                fn go_type() -> String {
                    stringify!($name).into()
                }

                fn describe(&self) -> serde_json::Value {
                    serde_json::json!([$(self.$field.describe()),*])
                }
            }
        )*

        pub fn go_types() -> String {
            let mut source = String::new();
            $(
                source += concat!("type ", stringify!($name), " struct {\n");
                $(source += &$crate::twin::go_field::<$type>(
                    stringify!($field), $tag, stringify!($($flag)?),
                );)*
                source += "}\n";
            )*
            source
        }
    };
}
pub(crate) use twins;
