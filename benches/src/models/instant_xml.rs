use instant_xml::{FromXml, ToXml};

use crate::Outcome;

#[derive(FromXml, ToXml)]
#[xml(rename = "people")]
pub struct People {
    person: Vec<Person>,
}

#[derive(FromXml, ToXml)]
#[xml(rename = "person")]
struct Person {
    #[xml(attribute)]
    id: u64,
    #[xml(attribute)]
    active: bool,
    name: Name,
    age: u8,
    score: f64,
    addresses: Addresses,
    note: String,
}

#[derive(FromXml, ToXml)]
#[xml(rename = "name")]
struct Name {
    first: String,
    last: String,
}

#[derive(FromXml, ToXml)]
#[xml(rename = "addresses")]
struct Addresses {
    address: Vec<Address>,
}

#[derive(FromXml, ToXml)]
#[xml(rename = "address")]
struct Address {
    #[xml(attribute, rename = "type")]
    kind: String,
    street: String,
    city: String,
}

impl super::Model for People {
    fn read(text: &str) -> Outcome<Self> {
        Ok(instant_xml::from_str(text)?)
    }

    fn write(&self) -> Outcome<String> {
        Ok(instant_xml::to_string(self)?)
    }
}
