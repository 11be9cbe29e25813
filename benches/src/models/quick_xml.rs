use serde::{Deserialize, Serialize};

use crate::Outcome;

#[derive(Deserialize, Serialize)]
#[serde(rename = "people")]
pub struct People {
    person: Vec<Person>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename = "person")]
struct Person {
    #[serde(rename = "@id")]
    id: u64,
    #[serde(rename = "@active")]
    active: bool,
    name: Name,
    age: u8,
    score: f64,
    addresses: Addresses,
    note: String,
}

#[derive(Deserialize, Serialize)]
#[serde(rename = "name")]
struct Name {
    first: String,
    last: String,
}

#[derive(Deserialize, Serialize)]
#[serde(rename = "addresses")]
struct Addresses {
    address: Vec<Address>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename = "address")]
struct Address {
    #[serde(rename = "@type")]
    kind: String,
    street: String,
    city: String,
}

impl super::Model for People {
    fn read(text: &str) -> Outcome<Self> {
        Ok(quick_xml::de::from_str(text)?)
    }

    fn write(&self) -> Outcome<String> {
        Ok(quick_xml::se::to_string(self)?)
    }
}
