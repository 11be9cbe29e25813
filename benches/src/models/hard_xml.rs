use hard_xml::{XmlRead, XmlWrite};

use crate::Outcome;

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "people")]
pub struct People {
    #[xml(child = "person")]
    person: Vec<Person>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "person")]
struct Person {
    #[xml(attr = "id")]
    id: u64,
    #[xml(attr = "active")]
    active: bool,
    #[xml(child = "name")]
    name: Name,
    #[xml(flatten_text = "age")]
    age: u8,
    #[xml(flatten_text = "score")]
    score: f64,
    #[xml(child = "addresses")]
    addresses: Addresses,
    #[xml(flatten_text = "note")]
    note: String,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "name")]
struct Name {
    #[xml(flatten_text = "first")]
    first: String,
    #[xml(flatten_text = "last")]
    last: String,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "addresses")]
struct Addresses {
    #[xml(child = "address")]
    address: Vec<Address>,
}

#[derive(XmlRead, XmlWrite)]
#[xml(tag = "address")]
struct Address {
    #[xml(attr = "type")]
    kind: String,
    #[xml(flatten_text = "street")]
    street: String,
    #[xml(flatten_text = "city")]
    city: String,
}

impl super::Model for People {
    fn read(text: &str) -> Outcome<Self> {
        Ok(Self::from_str(text)?)
    }

    fn write(&self) -> Outcome<String> {
        Ok(self.to_string()?)
    }
}
