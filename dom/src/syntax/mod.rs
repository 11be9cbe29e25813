//! XML as text: decoding, scanning, the DTD, tokens and escaping. Nothing here knows of trees.

mod attribute;
pub(crate) mod decode;
pub(crate) mod dtd;
pub(crate) mod escape;
pub(crate) mod event;
pub(crate) mod grammar;
pub(crate) mod outside;
pub(crate) mod scan;
mod spelling;
mod token;

pub(crate) use attribute::Attribute;
pub use dtd::{Doctype, ExternalDtd, Notation};
pub use escape::escape;
pub(crate) use spelling::{Irregular, Provenance, Spelling};
pub(crate) use token::TokenAttribute;
pub use token::{EndTag, StartTag, Token};
