//! Content whose names are not known when a type is written.

mod attribute;
mod element;
mod map;
mod name;
mod registry;

pub use attribute::{Attribute, ReadAttributes, WriteAttributes};
pub use element::Element;
pub use name::NameValue;
pub use registry::Registry;
