//! XML to JSON and CSV, and JSON to XML, through the library.

mod from_json;
mod round_trip;
mod tables;
mod to_json;

use arborxml::Document;
use arborxml::convert::{Columns, FromJson, Outline, Shape, ToJson};

fn json_with(mut converter: ToJson<'_>, xml: &str) -> String {
    let mut json = Vec::new();
    converter.write(Document::parse(xml).unwrap().root(), &mut json).unwrap();
    String::from_utf8(json).unwrap()
}

fn json(shape: Shape, xml: &str) -> String {
    json_with(ToJson::new(shape), xml)
}

// Converters can be shared between threads.
const _: fn() = || {
    fn is_shareable<T: Clone + Send + Sync>() {}
    is_shareable::<(ToJson<'_>, FromJson, Columns<'_>, Outline)>();
};
