//! The records of `people.xml` in each mapper's notation. All have the same fields and own their
//! strings.

pub mod arborxml;
pub mod hard_xml;
pub mod instant_xml;
pub mod quick_xml;
pub mod through_serde;

use crate::Outcome;

pub trait Model: Sized {
    fn read(text: &str) -> Outcome<Self>;
    fn write(&self) -> Outcome<String>;
}
