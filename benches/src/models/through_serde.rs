//! The structs of the quick-xml model, through `arborxml::serde`.

use super::quick_xml;
use crate::Outcome;

pub struct People(quick_xml::People);

impl super::Model for People {
    fn read(text: &str) -> Outcome<Self> {
        Ok(Self(arborxml::serde::from_str(text)?))
    }

    fn write(&self) -> Outcome<String> {
        Ok(arborxml::serde::to_string(&self.0)?)
    }
}
