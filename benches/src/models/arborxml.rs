use arborxml::{FromXml, ToXml};

use crate::Outcome;

#[derive(FromXml, ToXml)]
#[xml("people")]
pub struct People {
    person: Vec<Person>,
}

#[derive(FromXml, ToXml)]
#[xml("person")]
struct Person {
    #[xml("id,attr")]
    id: u64,
    #[xml("active,attr")]
    active: bool,
    name: Name,
    age: u8,
    score: f64,
    addresses: Addresses,
    note: String,
}

#[derive(FromXml, ToXml)]
#[xml("name")]
struct Name {
    first: String,
    last: String,
}

#[derive(FromXml, ToXml)]
#[xml("addresses")]
struct Addresses {
    address: Vec<Address>,
}

#[derive(FromXml, ToXml)]
#[xml("address")]
struct Address {
    #[xml("type,attr")]
    kind: String,
    street: String,
    city: String,
}

impl super::Model for People {
    fn read(text: &str) -> Outcome<Self> {
        Ok(arborxml::from_str(text)?)
    }

    fn write(&self) -> Outcome<String> {
        Ok(arborxml::to_string(self)?)
    }
}
