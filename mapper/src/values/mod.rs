//! The types that the library maps itself: text, names, maps and open content.

mod attribute;
mod binary;
mod crates;
mod element;
mod leaves;
mod map;
mod name;
mod qname;
mod raw;
mod registry;
mod standard;
mod subtree;
pub(crate) mod text_type;
mod tracked;

pub use attribute::Attribute;
#[cfg(feature = "base64")]
pub use binary::Base64;
pub use binary::Hex;
pub use element::Element;
pub use qname::QName;
pub use raw::RawXml;
pub use registry::Registry;
pub use tracked::Tracked;
