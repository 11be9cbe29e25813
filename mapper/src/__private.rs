//! What the derives expand to. Not part of the public API: it changes without notice.

pub use std::borrow::Cow;
pub use std::convert::identity;
pub use std::default::Default;
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::{Err, Ok};

pub use arborxml_dom::Result;

pub use crate::probe::{Probe, ProbeFallback};
pub use crate::read::decode::{
    AsAttributes, AsList, AsName, AsSendList, AsText, AsWords, AsXml, Decode, ElementWith, Fit,
    FitDecoder, Optional, Repeated, TextWith, with_text,
};
pub use crate::read::enums::{read_choice, read_tagged, read_text_enum};
pub use crate::read::fields::{FieldReader, ReadFields, merge_struct, read_struct};
pub use crate::read::unborrowed::{AsUnborrowed, Unborrowed};
pub use crate::read::{ReadAttributes, from_one_node};
pub use crate::schema::{Field, Label, Naming, Rule, Schema, Variants};
pub use crate::source::Source;
pub use crate::space::trimmed;
pub use crate::text::{List, NameValue, Prefixed, TextBuffer};
pub use crate::write::WriteAttributes;
pub use crate::write::encode::{
    Encoded, Encoder, FitEncoder, Unpack, Words, names_in, word, write_text_element,
};
pub use crate::write::enums::{
    Selected, inheriting, newtype_tag, skipped_variant, write_text_enum, write_text_variant,
};
pub use crate::write::fields::{FieldWriter, WriteFields, write_struct};
pub use crate::write::styled::{Nil, NilFallback, Styled};
