//! The types that the library maps itself: text, names, maps and open content.

mod attribute;
mod element;
mod leaves;
mod map;
mod name;
mod registry;

pub use attribute::Attribute;
pub use element::Element;
pub use registry::Registry;
