//! serde models, with quick-xml as the oracle for its conventions.

mod buffered;
mod conventions;
mod faults;
mod hidden_names;
mod neighbours;
mod oracle;
mod together;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Child<T> {
    f: T,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Attribute<T> {
    #[serde(rename = "@a")]
    a: T,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Text<T> {
    #[serde(rename = "$text")]
    text: T,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Content<T> {
    #[serde(rename = "$value")]
    value: T,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
enum Choice {
    Unit,
    Number(u8),
    List(Vec<u8>),
    Pair(u8, String),
    Fields {
        f: u8,
    },
    #[serde(rename = "$text")]
    Text(String),
}

#[track_caller]
fn read<T: DeserializeOwned>(xml: &str) -> T {
    arborxml::serde::from_str(xml).unwrap()
}

#[track_caller]
fn refusal<T: DeserializeOwned + std::fmt::Debug>(xml: &str) -> String {
    arborxml::serde::from_str::<T>(xml).unwrap_err().to_string()
}
